// Builds yangls.vsix.
//   npm run package                  with a server that cargo builds now
//   npm run package -- BINARY        with that server
//   npm run package -- --no-server   for any platform, with no server
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";

function buildServer() {
  const command = ["build", "--release", "--locked", "--bin", "yangls", "--message-format=json-render-diagnostics"];
  const output = execFileSync("cargo", command, { encoding: "utf8", stdio: ["ignore", "pipe", "inherit"], maxBuffer: Infinity });
  return output.trim().split("\n").map((line) => JSON.parse(line).executable).findLast(Boolean);
}

const { values, positionals } = parseArgs({ options: { "no-server": { type: "boolean" } }, allowPositionals: true });

fs.rmSync("dist", { recursive: true, force: true });
await build({
  entryPoints: ["src/extension.ts"],
  outfile: "dist/extension.js",
  bundle: true,
  minify: true,
  platform: "node",
  external: ["vscode"],
});

let target;
if (!values["no-server"]) {
  // npm runs scripts in this package's folder, not in the one where the path was typed.
  const binary = path.resolve(process.env.INIT_CWD ?? ".", positionals[0] ?? buildServer());
  fs.copyFileSync(binary, process.platform === "win32" ? "dist/yangls.exe" : "dist/yangls");
  target = `${process.platform}-${process.arch}`;
}
await createVSIX({ packagePath: "yangls.vsix", target, dependencies: false, allowMissingRepository: true, skipLicense: true });

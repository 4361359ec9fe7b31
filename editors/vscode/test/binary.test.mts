import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { after, it } from "node:test";
import { findServer, type Places } from "../src/binary.ts";

const root = fs.mkdtempSync(path.join(os.tmpdir(), "yangls-"));
for (const folder of ["bundle", "path", "workspace"]) {
  fs.mkdirSync(path.join(root, folder));
  fs.writeFileSync(path.join(root, folder, "yangls"), "", { mode: 0o755 });
}
process.chdir(root);
after(() => {
  fs.rmSync(root, { recursive: true });
});

/** The folder whose binary is chosen. */
function chosen(places: Partial<Places>): string {
  const defaults = { setting: "", bundle: root, workspace: undefined, searchPath: path.resolve("path") };
  return path.basename(path.dirname(findServer({ ...defaults, ...places })));
}

it("prefers the setting, then the bundled binary, then PATH", () => {
  const bundle = path.resolve("bundle");
  assert.equal(chosen({ bundle, setting: path.resolve("workspace/yangls") }), "workspace");
  assert.equal(chosen({ bundle, setting: "yangls" }), "path");
  assert.equal(chosen({ bundle }), "bundle");
  assert.equal(chosen({}), "path");
});

it("resolves a relative path only in a trusted workspace", () => {
  assert.equal(chosen({ setting: "workspace/yangls", workspace: root }), "workspace");
  assert.throws(() => chosen({ setting: "workspace/yangls" }), /not an executable file/);
  assert.equal(chosen({ searchPath: ["workspace", path.resolve("path")].join(path.delimiter) }), "path");
});

it("says how to install a missing server", () => {
  assert.throws(() => chosen({ searchPath: "" }), /cargo install/);
  assert.throws(() => chosen({ setting: path.resolve("path") }), /not an executable file/);
});

// Derives yangls.schema.json and the settings in package.json from `yangls schema`.
//   npm run settings -- [--check] BINARY
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";

const { values, positionals } = parseArgs({ options: { check: { type: "boolean" } }, allowPositionals: true });
if (positionals.length !== 1) throw new Error("usage: npm run settings -- [--check] BINARY");
const binary = path.resolve(process.env.INIT_CWD ?? ".", positionals[0]);
const schema = JSON.parse(execFileSync(binary, ["schema"], { encoding: "utf8" }));

/** VS Code does not follow `$ref` in a setting. */
function inline(node) {
  if (Array.isArray(node)) return node.map(inline);
  if (node === null || typeof node !== "object") return node;
  const { $ref, allOf = [], ...rest } = node;
  const target = $ref?.split("/").slice(1).reduce((parent, key) => parent[key], schema);
  const own = Object.entries(rest).map(([key, value]) => [key, inline(value)]);
  return Object.assign({}, inline(target), ...inline(allOf), Object.fromEntries(own));
}

/** One setting for each key, with tables of fixed keys spelled out as `table.key`. */
function settings(prefix, { properties }) {
  return Object.entries(properties).flatMap(([key, { description, ...property }]) => {
    const name = `${prefix}.${key}`;
    if (property.properties && !property.additionalProperties) return settings(name, property);
    if (!description) throw new Error(`${name} has no description`);
    const markdownDescription = description.replace(/(?<!\n)\n(?!\n)/g, " ");
    if (property.type === "string") property.default ??= "";
    // The settings editor would show the first choice for one that is not made.
    if (property.enum && property.default === "") property.enum = ["", ...property.enum];
    return [[name, { ...property, scope: "resource", markdownDescription }]];
  });
}

const manifest = JSON.parse(fs.readFileSync("package.json", "utf8"));
const section = manifest.contributes.configuration.find(({ title }) => title === "Modules");
section.properties = Object.fromEntries(settings("yangls", inline(schema)));

for (const [file, value] of [["package.json", manifest], ["yangls.schema.json", schema]]) {
  const text = `${JSON.stringify(value, null, 2)}\n`;
  if (!values.check) fs.writeFileSync(file, text);
  else if (fs.readFileSync(file, "utf8") !== text) {
    console.error(`${file} is out of date: run \`npm run settings -- BINARY\` in editors/vscode`);
    process.exitCode = 1;
  }
}

import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { it } from "node:test";
import { appearance, namesData } from "../src/appearance.ts";

it("tells data by its start", () => {
  const cases = [
    ["json", '{\n  "acme:li', "data"],
    ["jsonc", '// edge\n{"acme-links:links": {}}', "data"],
    ["json", '{"name": "shop", "scripts": {"build:fast": "make"}}', "other"],
    ["xml", "<rpc xmlns:nc='urn:ietf:params:xml:ns:netconf:base:1.0'>", "data"],
    ["xml", '<system xmlns="http://openconfig.net/yang/system">', "data"],
    ["xml", '<project xmlns="http://maven.apache.org/POM/4.0.0">', "namespaced"],
    ["xml", "<project>", "other"],
  ] as const;
  for (const [language, start, expected] of cases) assert.equal(appearance(language, start), expected, start);
});

it("looks for [[data]] in the nearest settings", async (test) => {
  const root = fs.mkdtempSync(path.join(os.tmpdir(), "yangls-"));
  test.after(() => {
    fs.rmSync(root, { recursive: true });
  });
  assert.equal(await namesData(path.join(root, "edge/a.json")), false);
  fs.writeFileSync(path.join(root, "yangls.toml"), '[[data]]\nfiles = ["edge/*"]\n');
  assert.equal(await namesData(path.join(root, "edge/a.json")), true);
  fs.mkdirSync(path.join(root, "edge"));
  fs.writeFileSync(path.join(root, "edge/yangls.toml"), "# [[data]]\n");
  assert.equal(await namesData(path.join(root, "edge/a.json")), false);
});

// Run by editors/test.sh, in a git repository of editors/test/workspace.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { after, afterEach, before, describe, it } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { VsCode, type Options } from "./vscode.mts";

const filesOf = (module: string) => fs.readdirSync(".").filter((file) => file.startsWith(module));

/** Has the workspace ask for a binary of its own, and returns a count of that binary's starts. */
function chooseBinaryInWorkspace(folder = "."): () => number {
  const binary = path.resolve(folder, ".vscode/server");
  fs.mkdirSync(path.dirname(binary), { recursive: true });
  fs.writeFileSync(`${binary}.starts`, "");
  const real = path.join(import.meta.dirname, "../dist/yangls");
  fs.writeFileSync(binary, `#!/bin/sh\nprintf x >>"$0.starts"\nexec "${real}" "$@"\n`, { mode: 0o755 });
  const settings = { "yangls.server.path": binary, "yangls.editor.code_lens": true };
  fs.writeFileSync(path.join(folder, ".vscode/settings.json"), JSON.stringify(settings));
  return () => fs.statSync(`${binary}.starts`).size;
}

async function eventually(condition: () => boolean): Promise<void> {
  for (let tries = 0; tries < 450 && !condition(); tries++) await sleep(100);
  assert.ok(condition());
}

function session(options: Options): VsCode {
  const code = new VsCode();
  before(() => code.start(options));
  afterEach(async ({ name }) => {
    await code.screenshot(name.replace(/\W+/g, "-"));
    await code.page.keyboard.press("Escape");
  });
  after(() => code.stop());
  return code;
}

describe("a trusted workspace", () => {
  before(() => {
    fs.copyFileSync("../shop/package.json", "package.json");
  });
  const code = session({ trusted: true });
  const press = (key: string) => code.page.keyboard.press(key);

  const problems = (errors: number) => code.see('[id="status.problems"]', new RegExp(`^\\s*${String(errors)}\\s`));

  it("checks XML before any module is open", async () => {
    await code.open("links.xml", "9000");
    await code.see(".squiggly-error");
    // The server would complain of a default that it does not accept.
    assert.equal(await code.page.locator(".notification-toast", { hasText: /yangls|setting/ }).count(), 0);
    await (await code.see(".view-line span span", /^mtu$/)).hover();
    await code.see(".monaco-hover .markdown-hover", "The largest frame");
  });

  it("is no formatter of XML", async () => {
    await press("Control+Shift+i");
    await code.see(".monaco-dialog-box, .notification-toast", "no formatter");
  });

  it("checks JSON, and follows an unsaved must in both", async () => {
    await code.open("links.json", '"mtu"');
    await problems(2);
    await code.select('mtu"');
    await press("ArrowLeft");
    await press("F12");
    await code.see(".tab.active", "acme-links.yang");
    await code.see(".active-line-number", "12");
    await code.select("1500");
    await code.page.keyboard.type("9216");
    await problems(0);
    await code.command("File: Revert File");
    await problems(2);
  });

  it("completes and fixes JSON, which its own server still formats", async () => {
    await code.open("links.json", '"mtu"');
    await code.select("full");
    await code.page.keyboard.type("ha");
    await press("Control+Space");
    await code.see(".suggest-widget .monaco-list-row.focused", "half");
    await press("Enter");
    await code.see(".view-line", '"duplex-mode": "half",');
    await code.select("-mode");
    await code.page.keyboard.type("-mod");
    await problems(3);
    await code.quickFix("duplex-mode");
    await problems(2);
    await code.select(" 9000");
    await code.page.keyboard.type("1000");
    await code.see(".view-line", '"mtu":1000');
    // With two formatters, VS Code would ask which.
    await press("Control+Shift+i");
    await code.see(".view-line", /"mtu":\s1000/);
    await code.command("File: Revert File");
  });

  it("says nothing of package.json, and forgets closed data", async () => {
    await code.command("View: Close All Editors");
    await code.open("package.json", "shop");
    await problems(0);
    await code.command("View: Close All Editors");
  });

  it("shows an import range that admits no version", async () => {
    await code.open("acme-ports.yang");
    await code.see(".squiggly-error");
    await code.select("1-2");
    await code.command("Show or Focus Hover");
    await code.see(".monaco-hover", /2\.1\.0.*import-versions-unsatisfied/s);
  });

  it("completes a tag", async () => {
    await code.select("ietf:hardware");
    await code.page.keyboard.type("ietf:rout");
    await press("Control+Space");
    await code.see(".suggest-widget .monaco-list-row.focused", "ietf:routing");
    await code.screenshot("completion");
    await press("Enter");
    await code.see(".view-line", 'tags:module-tag "ietf:routing";');
    await press("Control+s");
  });

  it("gives the status reason on hover", async () => {
    await code.select("speed-mbps");
    await code.command("Show or Focus Hover");
    await code.see(".monaco-hover .markdown-hover", "Too coarse for slow links");
  });

  it("goes to a definition", async () => {
    await press("F12");
    await code.see(".tab.active", "acme-types@2.1.0.yang");
  });

  it("renames a file", async () => {
    await code.open("acme-clock@1.0.0.yang");
    await code.see(".squiggly-error");
    await press("F8");
    await code.see(".marker-widget", "file-name-mismatch");
    await code.quickFix("Rename");
    await code.see(".tab.active", "acme-clock@1.1.0.yang");
    assert.deepEqual(filesOf("acme-clock"), ["acme-clock@1.1.0.yang"]);
    // The one left is the import range: the old name's error went with its file.
    await code.see('[id="status.problems"]', /^\s*1\s/);
  });

  it("shows a live tree diagram, where a click jumps to the node", async () => {
    await code.open("acme-vlans@1.2.0.yang");
    await code.command("View: Close Other Editors in Group");
    await code.see('[id="status.problems"]', /^\s*0\s/);
    await code.command("YANG: Show Tree Diagram");
    await (await code.see(".view-line", /\+--ro\sframes/)).click();
    await code.see(".editor-group-container:not(.active) .active-line-number", "31");
    await code.command("View: Focus First Editor Group");
    await code.select("frames");
    await code.page.keyboard.type("packets");
    await code.see(".view-line", /\+--ro\spackets/);
    await code.command("File: Revert File");
    await code.see(".view-line", /\+--ro\sframes/);
  });

  it("shows the version that a breaking change needs", async () => {
    await code.see(".statusbar-item", /1\.2\.0\s*$/);
    await code.select("4094");
    await code.page.keyboard.type("1000");
    await code.see(".statusbar-item", "1.2.0, needs 2.0.0");
    await code.see(".squiggly-warning");
    await press("Control+b");
    await press("F8");
    await code.see(".marker-widget", "breaking-change");
    await code.screenshot("vscode");
    await press("Control+b");
  });

  it("compares with the baseline", async () => {
    await code.command("YANG: Compare with Baseline");
    await code.page.frameLocator("iframe.webview").frameLocator("#active-frame").getByText("narrowed").first().waitFor();
  });

  it("releases the change", async () => {
    await code.command("View: Close Editor");
    await code.command("View: Focus First Editor Group");
    await code.quickFix("Release as 2.0.0");
    await code.see(".tab.active", "acme-vlans@2.0.0.yang");
    await press("Control+s");
    await code.see(".statusbar-item", /^\s*2\.0\.0\s*$/);
    assert.deepEqual(filesOf("acme-vlans"), ["acme-vlans@2.0.0.yang"]);
    // The diagram follows the renamed file.
    await code.select("frames");
    await code.page.keyboard.type("octets");
    await code.see(".view-line", /\+--ro\soctets/);
    await press("Control+s");
  });

  it("may choose the binary, and restarts it", async () => {
    const starts = chooseBinaryInWorkspace();
    await code.command("Developer: Reload Window");
    await eventually(() => starts() === 1);
    await code.open("acme-types@2.1.0.yang");
    await code.see(".statusbar-item", "2.1.0");
    await code.command("YANG: Restart Server");
    await eventually(() => starts() === 2);
  });

  it("lists the references behind a code lens", async () => {
    await (await code.see(".codelens-decoration a", /1\sreference/)).click();
    await code.see(".peekview-title", "acme-ports.yang");
  });

  // The log's text needs a native module that is not built here.
  it("shows the log", async () => {
    await code.command("YANG: Show Log");
    await code.see(".part.panel select", "yangls");
    await code.page.waitForFunction('document.querySelector(".part.panel select").value === "yangls"');
  });

  it("starts nothing in another kind of project, until a text looks like data", async () => {
    const starts = chooseBinaryInWorkspace("../shop");
    await code.openFolder(path.resolve("../shop"));
    await code.open("pom.xml", "artifactId");
    await code.open("package.json", "shop");
    await code.select("scripts");
    await code.page.keyboard.type("\\q");
    // The JSON server has found that, so the extensions for JSON are active.
    await code.see(".squiggly-error");
    await sleep(1000);
    assert.equal(starts(), 0);
    await code.command("File: Revert File");
    await code.select("name");
    await code.page.keyboard.type("acme:name");
    await eventually(() => starts() === 1);
  });
});

describe("a workspace that is not trusted", () => {
  let starts: () => number;
  before(() => (starts = chooseBinaryInWorkspace()));
  const code = session({ trusted: false });

  it("is checked, but cannot choose the binary", async () => {
    await code.see(".statusbar-item", "Restricted Mode");
    await code.open("acme-ports.yang");
    await code.see(".squiggly-error");
    assert.equal(starts(), 0);
  });
});

describe("a workspace of several folders", () => {
  const workspace = path.resolve("../several.code-workspace");
  before(() => {
    fs.mkdirSync("../lenient/.vscode", { recursive: true });
    fs.writeFileSync("../lenient/.vscode/settings.json", JSON.stringify({ "yangls.rules": { "unknown-type": "warning" } }));
    for (const [folder, name] of [[".", "first"], ["../lenient", "second"]] as const) {
      fs.writeFileSync(`${folder}/${name}.yang`, `module ${name} { namespace urn:${name}; prefix p; leaf a { type t; } }`);
    }
    fs.writeFileSync(workspace, JSON.stringify({ folders: [{ path: process.cwd() }, { path: "lenient" }] }));
  });
  const code = session({ trusted: true, workspace });

  it("gives each folder its own settings", async () => {
    await code.open("first.yang");
    await code.see(".squiggly-error");
    await code.open("second.yang");
    await code.see(".squiggly-warning");
    assert.equal(await code.page.locator(".squiggly-error").count(), 0);
  });
});

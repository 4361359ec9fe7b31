import { execFileSync, spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { createInterface } from "node:readline";
import { chromium, type Browser, type Locator, type Page } from "playwright-core";

const USER_SETTINGS = {
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Default Dark Modern",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "chat.disableAIFeatures": true,
  "editor.minimap.enabled": false,
  "git.blame.statusBarItem.enabled": false,
  "editor.stickyScroll.enabled": false,
  "editor.scrollBeyondLastLine": false,
  "files.autoSave": "off",
  "security.workspace.trust.startupPrompt": "never",
};

function required(variable: string): string {
  const value = process.env[variable];
  if (!value) throw new Error(`${variable} is not set: run editors/test.sh`);
  return value;
}

export interface Options {
  trusted: boolean;
  /** A .code-workspace file to open instead of the current folder. */
  workspace?: string;
}

/** VS Code with yangls.vsix installed and the current folder open: code-server, seen through Chromium. */
export class VsCode {
  page!: Page;
  private server: ChildProcess | undefined;
  private browser: Browser | undefined;

  async start({ trusted, workspace }: Options): Promise<void> {
    const data = fs.mkdtempSync(path.join(os.homedir(), "vscode-"));
    fs.mkdirSync(path.join(data, "User"));
    fs.writeFileSync(path.join(data, "User/settings.json"), JSON.stringify(USER_SETTINGS));
    const env = { ...process.env, EXTENSIONS_GALLERY: "{}" };
    const common = [required("CODE_SERVER"), "--user-data-dir", data, "--extensions-dir", path.join(data, "extensions")];
    const extension = path.join(import.meta.dirname, "../yangls.vsix");
    execFileSync(process.execPath, [...common, "--install-extension", extension], { env, stdio: "pipe" });

    const flags = ["--auth=none", "--bind-addr=127.0.0.1:0", "--disable-telemetry", "--disable-update-check", "--disable-proxy"];
    if (trusted) flags.push("--disable-workspace-trust");
    const server = (this.server = spawn(process.execPath, [...common, ...flags], { env, stdio: ["ignore", "pipe", "ignore"] }));
    let address;
    for await (const line of createInterface(server.stdout)) {
      address = /http:\/\/127\.0\.0\.1:\d+/.exec(line)?.[0];
      if (address) break;
    }
    if (!address) throw new Error("code-server did not start");
    server.stdout.resume();

    this.browser = await chromium.launch({
      executablePath: required("CHROMIUM"),
      args: ["--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
    });
    this.page = await this.browser.newPage({ viewport: { width: 1560, height: 760 } });
    this.page.setDefaultTimeout(45_000);
    const opened = new URLSearchParams(workspace ? { workspace } : { folder: process.cwd() });
    await this.page.goto(`${address}/?${opened.toString()}`);
    await this.see(".explorer-folders-view", "acme-ports.yang");
  }

  async openFolder(folder: string): Promise<void> {
    await this.page.goto(new URL(`?${new URLSearchParams({ folder }).toString()}`, this.page.url()).href);
  }

  async stop(): Promise<void> {
    await this.browser?.close();
    if (this.server?.kill()) await once(this.server, "exit");
  }

  /** Waits for a visible element that holds the text. */
  async see(selector: string, text: string | RegExp = ""): Promise<Locator> {
    const element = this.page.locator(selector).filter({ hasText: text, visible: true }).first();
    await element.waitFor();
    return element;
  }

  async command(title: string): Promise<void> {
    await this.page.keyboard.press("F1");
    await (await this.see(".quick-input-box input")).fill(`>${title}`);
    await (await this.see(".quick-input-list .monaco-list-row", title)).click();
  }

  async open(file: string, text = `module ${file.replace(/[@.].*/, "")}`): Promise<void> {
    await (await this.see(".explorer-folders-view .monaco-list-row", file)).dblclick();
    await this.see(".editor-group-container.active .view-line", text);
  }

  /** Selects the next occurrence of the text in the active editor. */
  async select(text: string): Promise<void> {
    await this.page.keyboard.press("Control+f");
    await (await this.see(".find-widget.visible .find-part textarea")).fill(text);
    await this.see(".find-widget .matchesCount", /\d of \d/);
    await this.page.keyboard.press("Escape");
  }

  async quickFix(title: string): Promise<void> {
    const row = this.page.locator(".action-widget .monaco-list-row.action", { hasText: title }).first();
    // VS Code drops the request if its own, for the light bulb, starts just after.
    for (let tries = 0; tries < 10 && !(await row.isVisible()); tries++) {
      await this.page.keyboard.press("Control+.");
      await row.waitFor({ timeout: 4000 }).catch(() => undefined);
    }
    // The menu ignores the mouse until it has moved.
    await row.hover({ force: true });
    await row.click();
  }

  async screenshot(name: string): Promise<void> {
    const folder = process.env.YANGLS_SCREENSHOTS;
    if (folder) await this.page.screenshot({ path: path.join(folder, `${name}.png`), animations: "disabled" });
  }
}

import * as vscode from "vscode";
import { isModule } from "./documents.ts";
import type { Server } from "./server.ts";
import { LiveView } from "./view.ts";

const NO_BASELINE =
  "This module has no baseline. Commit it to git, keep its preceding revision in the workspace, " +
  "or set `yangls.baseline` to a git ref or a folder.";

/** Sets up comparisons, and returns the command that shows one beside its module. */
export function comparisons(context: vscode.ExtensionContext, server: Server) {
  const view = new LiveView(context, server, "yangls-compare", " changes.md", async (module) => {
    const comparison = await server.ask("yangls/compare", module);
    return comparison?.markdown ?? NO_BASELINE;
  });
  return (module: vscode.Uri) => vscode.commands.executeCommand("markdown.showPreviewToSide", view.uriFor(module));
}

/** Shows the active module's version in the status bar, and the version that its changes need. */
export function showVersionStatus(context: vscode.ExtensionContext, server: Server): void {
  const item = vscode.window.createStatusBarItem("yangls.version", vscode.StatusBarAlignment.Left);
  item.name = "YANG Module Version";
  item.command = "yangls.compare";
  let latest = 0;

  async function update(): Promise<void> {
    const request = ++latest;
    const document = vscode.window.activeTextEditor?.document;
    // A server that is down has been reported already.
    const status =
      document && isModule(document) ? await server.ask("yangls/versionStatus", document.uri).catch(() => null) : null;
    if (request !== latest) return;
    const current = status?.version ?? status?.revision;
    if (!status || !current) {
      item.hide();
      return;
    }
    const needed = status.requiredVersion === current ? null : status.requiredVersion;
    item.text = `$(tag) ${plain(current)}${needed ? `, needs ${plain(needed)}` : ""}`;
    item.backgroundColor = needed ? new vscode.ThemeColor("statusBarItem.warningBackground") : undefined;
    const change = status.class ? `Since the baseline: ${status.class}. Click to compare.` : "It has no baseline.";
    item.tooltip = `${status.module ?? "This module"}, revision ${status.revision ?? "none"}\n${change}`;
    item.show();
  }

  context.subscriptions.push(item, server.onDidChange(update), vscode.window.onDidChangeActiveTextEditor(update));
}

/** The status bar would draw `$(name)` in a module's text as an icon. */
function plain(text: string): string {
  return text.replaceAll("$(", "\\$(");
}

import * as vscode from "vscode";
import { isModule } from "./documents.ts";
import { Server } from "./server.ts";
import { startOnDemand } from "./startup.ts";
import { treeDiagrams } from "./tree.ts";
import { comparisons, showVersionStatus } from "./versions.ts";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const server = (running = new Server(context));
  showVersionStatus(context, server);
  context.subscriptions.push(
    moduleCommand("yangls.showTree", treeDiagrams(context, server)),
    moduleCommand("yangls.compare", comparisons(context, server)),
    vscode.commands.registerCommand("yangls.restart", () => server.restart()),
    vscode.commands.registerCommand("yangls.showLog", () => {
      server.log.show();
    }),
  );
  startOnDemand(context, server);
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}

/** A command on the module whose title bar was clicked, or else on the active one. */
function moduleCommand(name: string, run: (module: vscode.Uri) => Thenable<unknown>): vscode.Disposable {
  return vscode.commands.registerCommand(name, (clicked: unknown) => {
    if (clicked instanceof vscode.Uri) return run(clicked);
    const document = vscode.window.activeTextEditor?.document;
    return document && isModule(document) ? run(document.uri) : vscode.window.showErrorMessage("Open a YANG module first.");
  });
}

import * as path from "node:path";
import * as vscode from "vscode";
import { messageOf, type Server } from "./server.ts";

/** Read-only documents that are computed from a module, and follow it as it changes. */
export class LiveView implements vscode.TextDocumentContentProvider {
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changed.event;

  constructor(
    context: vscode.ExtensionContext,
    server: Server,
    readonly scheme: string,
    private readonly ending: string,
    private readonly render: (module: vscode.Uri) => Promise<string>,
  ) {
    context.subscriptions.push(
      this.changed,
      vscode.workspace.registerTextDocumentContentProvider(scheme, this),
      server.onDidChange(() => {
        for (const { uri } of vscode.workspace.textDocuments) {
          if (uri.scheme === scheme) this.changed.fire(uri);
        }
      }),
    );
  }

  uriFor(module: vscode.Uri): vscode.Uri {
    const title = path.posix.basename(module.path).replace(/\.(yang|yin)$/, "") + this.ending;
    return vscode.Uri.from({ scheme: this.scheme, path: `/${title}`, query: module.toString() });
  }

  moduleOf(view: vscode.Uri): vscode.Uri {
    return vscode.Uri.parse(view.query);
  }

  provideTextDocumentContent(view: vscode.Uri): Promise<string> {
    return this.render(this.moduleOf(view)).catch(messageOf);
  }
}

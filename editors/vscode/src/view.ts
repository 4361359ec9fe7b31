import * as path from "node:path";
import * as vscode from "vscode";
import { messageOf, type Server } from "./server.ts";

/** Read-only documents that are computed from a module, and follow it as it changes. */
export class LiveView implements vscode.TextDocumentContentProvider {
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changed.event;
  /** Where a view's module is now, by the view's URI: a release renames the file. */
  private readonly moved = new Map<string, vscode.Uri>();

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
        for (const view of this.open()) this.changed.fire(view);
      }),
      vscode.workspace.onDidRenameFiles(({ files }) => {
        for (const view of this.open()) {
          const rename = files.find(({ oldUri }) => oldUri.toString() === this.moduleOf(view).toString());
          if (rename) this.moved.set(view.toString(), rename.newUri);
        }
      }),
      vscode.workspace.onDidCloseTextDocument(({ uri }) => this.moved.delete(uri.toString())),
    );
  }

  uriFor(module: vscode.Uri): vscode.Uri {
    const title = path.posix.basename(module.path).replace(/([@#].*)?\.(yang|yin)$/, "") + this.ending;
    return vscode.Uri.from({ scheme: this.scheme, path: `/${title}`, query: module.toString() });
  }

  moduleOf(view: vscode.Uri): vscode.Uri {
    return this.moved.get(view.toString()) ?? vscode.Uri.parse(view.query);
  }

  provideTextDocumentContent(view: vscode.Uri): Promise<string> {
    return this.render(this.moduleOf(view)).catch(messageOf);
  }

  private open(): vscode.Uri[] {
    return vscode.workspace.textDocuments.map(({ uri }) => uri).filter(({ scheme }) => scheme === this.scheme);
  }
}

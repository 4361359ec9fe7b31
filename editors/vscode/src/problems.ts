import * as fs from "node:fs";
import * as vscode from "vscode";

/**
 * The server's diagnostics. The client library leaves those of a closed file to the workspace
 * report, so they would stay for ever where that report is off, the file was renamed, or it is data.
 */
export class Problems {
  readonly collection = vscode.languages.createDiagnosticCollection("yangls");

  readonly provider = {
    create: () => this.collection,
    dispose: () => {
      this.collection.clear();
    },
  };

  forget(closed: Iterable<vscode.Uri>): void {
    for (const uri of closed) {
      const reported = vscode.workspace.getConfiguration("yangls", uri).get<boolean>("editor.workspace_diagnostics");
      if (!reported || !/\.(yang|yin)$/i.test(uri.path) || !fs.existsSync(uri.fsPath)) this.collection.delete(uri);
    }
  }
}

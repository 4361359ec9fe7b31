import * as vscode from "vscode";
import { DataFinder, isModule } from "./documents.ts";
import type { Server } from "./server.ts";

/** Starts the server for the first module or likely data, as any XML or JSON activates the extension. */
export function startOnDemand(context: vscode.ExtensionContext, server: Server): void {
  const finder = new DataFinder();

  async function consider(document: vscode.TextDocument, isOpened: boolean): Promise<void> {
    if (isModule(document)) return server.need("module");
    if (server.isNeeded) return;
    if ((await finder.looksLikeData(document)) || (isOpened && (await finder.isNamedInSettings(document)))) {
      await server.need("data");
    }
  }

  context.subscriptions.push(
    vscode.workspace.onDidOpenTextDocument((document) => consider(document, true)),
    vscode.workspace.onDidChangeTextDocument(({ document }) => consider(document, false)),
  );
  for (const document of vscode.workspace.textDocuments) void consider(document, true);
}

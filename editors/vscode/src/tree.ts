import * as vscode from "vscode";
import type { Server } from "./server.ts";
import { LiveView } from "./view.ts";

/** Sets up tree diagrams, and returns the command that shows one beside its module. */
export function treeDiagrams(context: vscode.ExtensionContext, server: Server) {
  const view = new LiveView(context, server, "yangls-tree", ".yangtree", async (module) => {
    const tree = await server.ask("yangls/tree", module);
    return tree?.text.trim() ? tree.text : "This module has no schema nodes.";
  });

  async function nodeAt(diagram: vscode.Uri, line: number): Promise<vscode.Location | undefined> {
    const node = (await server.ask("yangls/tree", view.moduleOf(diagram)))?.lines[line];
    if (!node) return undefined;
    const { start, end } = node.range;
    const range = new vscode.Range(start.line, start.character, end.line, end.character);
    return new vscode.Location(vscode.Uri.parse(node.uri), range);
  }

  context.subscriptions.push(
    vscode.languages.registerDefinitionProvider(
      { scheme: view.scheme },
      { provideDefinition: ({ uri }, { line }) => nodeAt(uri, line) },
    ),
    vscode.window.onDidChangeTextEditorSelection(async ({ textEditor: diagram, kind }) => {
      const clicked = kind === vscode.TextEditorSelectionChangeKind.Mouse && diagram.selection.isEmpty;
      if (!clicked || diagram.document.uri.scheme !== view.scheme) return;
      const node = await nodeAt(diagram.document.uri, diagram.selection.active.line);
      if (!node) return;
      const other = vscode.window.visibleTextEditors.find(
        ({ viewColumn }) => viewColumn !== undefined && viewColumn !== diagram.viewColumn,
      );
      await vscode.window.showTextDocument(node.uri, {
        viewColumn: other?.viewColumn ?? vscode.ViewColumn.Beside,
        selection: node.range,
        preserveFocus: true,
      });
    }),
  );

  return (module: vscode.Uri) =>
    vscode.window.showTextDocument(view.uriFor(module), {
      viewColumn: vscode.ViewColumn.Beside,
      preserveFocus: true,
      preview: false,
    });
}

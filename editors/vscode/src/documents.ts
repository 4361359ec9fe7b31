import * as vscode from "vscode";
import { appearance, namesData } from "./appearance.ts";

export const MODULES = [
  { language: "yang", scheme: "file" },
  { language: "yang", scheme: "untitled" },
  { pattern: "**/*.yin", scheme: "file" },
];

export const XML_AND_JSON = ["xml", "json", "jsonc"].flatMap((language) =>
  ["file", "untitled"].map((scheme) => ({ language, scheme })),
);

/** Whose data a document is shows within so many characters. */
const TELLING_LENGTH = 65_536;

export function isModule(document: vscode.TextDocument): boolean {
  return vscode.languages.match(MODULES, document) > 0;
}

/** Tells which XML and JSON is worth starting the server for. Only the server knows whether it is data. */
export class DataFinder {
  /** One search for each window: opening a module starts the server anyway. */
  private hasModules: Thenable<boolean> | undefined;

  looksLikeData(document: vscode.TextDocument): boolean | Thenable<boolean> {
    if (!vscode.languages.match(XML_AND_JSON, document)) return false;
    const start = document.getText(new vscode.Range(new vscode.Position(0, 0), document.positionAt(TELLING_LENGTH)));
    const found = appearance(document.languageId, start);
    if (found !== "namespaced") return found === "data";
    return (this.hasModules ??= vscode.workspace
      .findFiles("**/{*.yang,*.yin,yangls.toml}", "**/node_modules", 1)
      .then((files) => files.length > 0));
  }

  async isNamedInSettings(document: vscode.TextDocument): Promise<boolean> {
    const { uri } = document;
    if (uri.scheme !== "file" || !vscode.languages.match(XML_AND_JSON, document)) return false;
    return vscode.workspace.getConfiguration("yangls", uri).get<unknown[]>("data", []).length > 0 || namesData(uri.fsPath);
  }
}

import * as vscode from "vscode";
import type { LanguageClient, Location, Position, StaticFeature } from "vscode-languageclient/node";

/** Makes the reference counts above definitions clickable: the protocol has no command for that. */
export function referenceLenses({ protocol2CodeConverter: convert }: LanguageClient): StaticFeature {
  let command: vscode.Disposable | undefined;
  const show = (uri: string, position: Position, locations: Location[]) =>
    vscode.commands.executeCommand(
      "editor.action.showReferences",
      convert.asUri(uri),
      convert.asPosition(position),
      locations.map((location) => convert.asLocation(location)),
    );
  return {
    fillClientCapabilities(capabilities) {
      capabilities.experimental = { yanglsShowReferences: true };
    },
    initialize() {
      command?.dispose();
      command = vscode.commands.registerCommand("yangls.showReferences", show);
    },
    clear: () => void command?.dispose(),
    getState: () => ({ kind: "static" }),
  };
}

import {
  CodeActionKind,
  CodeActionRequest,
  LanguageClient,
  type DynamicFeature,
  type StaticFeature,
} from "vscode-languageclient/node";
import { XML_AND_JSON } from "./documents.ts";

const IN_DATA = ["didOpen", "didChange", "didSave", "didClose", "diagnostic", "completion", "hover", "definition"].map(
  (feature) => `textDocument/${feature}`,
);

/** By name for XML, because YIN has the language `xml` too, and would get each fix twice. */
const FIXED_IN_DATA = XML_AND_JSON.map((filter) =>
  filter.language === "xml" && filter.scheme === "file" ? { ...filter, pattern: "**/*.[xX][mM][lL]" } : filter,
);

/**
 * A client that extends a few features to XML and JSON. With them in its document selector, it
 * would also be their formatter and their provider of outlines, folding and colours.
 */
export class Client extends LanguageClient {
  override registerFeature(feature: StaticFeature | DynamicFeature<unknown>): void {
    const method = "registrationType" in feature ? feature.registrationType.method : "";
    const initialize = feature.initialize.bind(feature);
    feature.initialize = (capabilities, selector = []) => {
      initialize(capabilities, IN_DATA.includes(method) ? [...selector, ...XML_AND_JSON] : selector);
      if (method !== CodeActionRequest.method) return;
      // Other kinds would add "Refactor" and "Source Action" to the menus of these languages.
      const registerOptions = { documentSelector: FIXED_IN_DATA, codeActionKinds: [CodeActionKind.QuickFix] };
      this.getFeature(method).register({ id: "data-fixes", registerOptions });
    };
    super.registerFeature(feature);
  }
}

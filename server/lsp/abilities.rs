//! What the client says that it can do.

use serde_json::{Value, json};
use tower_lsp_server::ls_types::InitializeParams;

use super::positions::Encoding;

#[derive(Debug, Default)]
pub struct Abilities {
    pub encoding: Encoding,
    /// It can also be asked to pull again. Else a change to an import would never show.
    pub pulls_diagnostics: bool,
    pub related_information: bool,
    pub deprecated_diagnostics: bool,
    pub unnecessary_diagnostics: bool,
    pub hover_markdown: bool,
    pub completion_markdown: bool,
    pub completion_tags: bool,
    pub later_completion_kinds: bool,
    pub resolves_documentation: bool,
    pub snippets: bool,
    pub preselects: bool,
    pub parameter_offsets: bool,
    pub applies_edits: bool,
    pub definition_links: bool,
    pub type_definition_links: bool,
    pub nested_symbols: bool,
    pub outline_tags: bool,
    pub symbol_tags: bool,
    pub folding_limit: Option<usize>,
    pub preferred_actions: bool,
    pub document_changes: bool,
    pub change_annotations: bool,
    pub renames_files: bool,
    pub creates_files: bool,
    pub watches_files: bool,
    pub configuration: bool,
    pub registers_configuration: bool,
    pub progress: bool,
    pub show_document: bool,
    pub shows_references: bool,
    pub refreshes_inlay_hints: bool,
    pub refreshes_semantic_tokens: bool,
    pub refreshes_code_lenses: bool,
}

/// Moves the capabilities in the parameters of `initialize` to where they stay plain JSON. The
/// protocol types would refuse the whole client for one capability that lacks a field.
pub fn keep_untyped(params: &mut Value) {
    if params.is_object() {
        params["capabilities"] = json!({ "experimental": params["capabilities"].take() });
    }
}

impl Abilities {
    /// `params` have been through `keep_untyped`.
    pub fn new(params: &InitializeParams) -> Abilities {
        let declared = params.capabilities.experimental.as_ref().unwrap_or(&Value::Null);
        let at = |path: &str| path.split('.').fold(declared, |value, key| &value[key]);
        let has = |path: &str| at(path) == true;
        let lists =
            |path: &str, item: Value| at(path).as_array().is_some_and(|it| it.contains(&item));
        let markdown = |path: &str| lists(path, "markdown".into());
        let file_operation = |name: &str| {
            lists("workspace.workspaceEdit.resourceOperations", name.into())
                || has("experimental.yanglsFileOperations")
        };
        // The specification has the plural, and Helix the singular.
        let refreshes_diagnostics = has("workspace.diagnostics.refreshSupport")
            || has("workspace.diagnostic.refreshSupport");
        let can_pull = at("textDocument.diagnostic").is_object();
        // LSP 3.17 has a capability for the tags of pushed diagnostics only. Later clients may have
        // one for pulled ones too.
        let diagnostic_tag = |tag: i32| {
            let paths = ["publishDiagnostics", "diagnostic"]
                .map(|kind| format!("textDocument.{kind}.tagSupport.valueSet"));
            paths.iter().any(|path| lists(path, tag.into()))
                || can_pull && paths.iter().all(|path| at(path).is_null())
        };
        let item = |name: &str| format!("textDocument.completion.completionItem.{name}");
        let utf8 = lists("general.positionEncodings", "utf-8".into());
        Abilities {
            encoding: if utf8 { Encoding::Utf8 } else { Encoding::Utf16 },
            pulls_diagnostics: can_pull && refreshes_diagnostics,
            related_information: has("textDocument.publishDiagnostics.relatedInformation")
                || has("textDocument.diagnostic.relatedInformation"),
            unnecessary_diagnostics: diagnostic_tag(1),
            deprecated_diagnostics: diagnostic_tag(2),
            hover_markdown: markdown("textDocument.hover.contentFormat"),
            completion_markdown: markdown(&item("documentationFormat")),
            completion_tags: lists(&item("tagSupport.valueSet"), 1.into()),
            later_completion_kinds: at("textDocument.completion.completionItemKind.valueSet")
                .is_array(),
            resolves_documentation: lists(
                &item("resolveSupport.properties"),
                "documentation".into(),
            ),
            snippets: has(&item("snippetSupport")),
            preselects: has(&item("preselectSupport")),
            parameter_offsets: has(
                "textDocument.signatureHelp.signatureInformation.parameterInformation.labelOffsetSupport",
            ),
            applies_edits: has("workspace.applyEdit"),
            definition_links: has("textDocument.definition.linkSupport"),
            type_definition_links: has("textDocument.typeDefinition.linkSupport"),
            nested_symbols: has("textDocument.documentSymbol.hierarchicalDocumentSymbolSupport"),
            outline_tags: lists("textDocument.documentSymbol.tagSupport.valueSet", 1.into()),
            symbol_tags: lists("workspace.symbol.tagSupport.valueSet", 1.into()),
            folding_limit: at("textDocument.foldingRange.rangeLimit")
                .as_u64()
                .map(|it| it as usize),
            preferred_actions: has("textDocument.codeAction.isPreferredSupport"),
            document_changes: has("workspace.workspaceEdit.documentChanges"),
            change_annotations: at("workspace.workspaceEdit.changeAnnotationSupport").is_object(),
            renames_files: file_operation("rename"),
            creates_files: file_operation("create"),
            watches_files: has("workspace.didChangeWatchedFiles.dynamicRegistration"),
            configuration: has("workspace.configuration"),
            registers_configuration: has("workspace.didChangeConfiguration.dynamicRegistration"),
            progress: has("window.workDoneProgress"),
            show_document: has("window.showDocument.support"),
            shows_references: has("experimental.yanglsShowReferences"),
            refreshes_inlay_hints: has("workspace.inlayHint.refreshSupport"),
            refreshes_semantic_tokens: has("workspace.semanticTokens.refreshSupport"),
            refreshes_code_lenses: has("workspace.codeLens.refreshSupport"),
        }
    }
}

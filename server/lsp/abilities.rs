//! What the client says that it can do.

use serde_json::Value;
use tower_lsp_server::ls_types::{ClientCapabilities, InitializeParams};

use super::convert::Encoding;

#[derive(Debug, Default)]
pub struct Abilities {
    pub declared: ClientCapabilities,
    pub encoding: Encoding,
    pub pulls_diagnostics: bool,
    pub related_information: bool,
    pub deprecated_diagnostics: bool,
    pub unnecessary_diagnostics: bool,
    pub hover_markdown: bool,
    pub completion_markdown: bool,
    pub snippets: bool,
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
    pub refreshes_diagnostics: bool,
    pub refreshes_inlay_hints: bool,
    pub refreshes_semantic_tokens: bool,
    pub refreshes_code_lenses: bool,
}

impl Abilities {
    pub fn new(params: &InitializeParams) -> Abilities {
        let declared = serde_json::to_value(&params.capabilities).unwrap_or_default();
        let at = |path: &str| path.split('.').fold(&declared, |value, key| &value[key]);
        let has = |path: &str| at(path) == true;
        let lists =
            |path: &str, item: Value| at(path).as_array().is_some_and(|it| it.contains(&item));
        let markdown = |path: &str| lists(path, "markdown".into());
        // A client may declare these under either kind of diagnostics.
        let diagnostic_tag = |tag: i32| {
            lists("textDocument.publishDiagnostics.tagSupport.valueSet", tag.into())
                || lists("textDocument.diagnostic.tagSupport.valueSet", tag.into())
        };
        let file_operation = |name: &str| {
            lists("workspace.workspaceEdit.resourceOperations", name.into())
                || has("experimental.yanglsFileOperations")
        };
        let refreshes_diagnostics = has("workspace.diagnostics.refreshSupport");
        // Neovim 0.11 pulls only for the buffer being edited and cannot be told to pull again,
        // which would leave the diagnostics of importers stale.
        let is_neovim = params.client_info.as_ref().is_some_and(|it| it.name == "Neovim");
        let utf8 = lists("general.positionEncodings", "utf-8".into());
        Abilities {
            declared: params.capabilities.clone(),
            encoding: if utf8 { Encoding::Utf8 } else { Encoding::Utf16 },
            pulls_diagnostics: at("textDocument.diagnostic").is_object()
                && (refreshes_diagnostics || !is_neovim),
            related_information: has("textDocument.publishDiagnostics.relatedInformation")
                || has("textDocument.diagnostic.relatedInformation"),
            unnecessary_diagnostics: diagnostic_tag(1),
            deprecated_diagnostics: diagnostic_tag(2),
            hover_markdown: markdown("textDocument.hover.contentFormat"),
            completion_markdown: markdown(
                "textDocument.completion.completionItem.documentationFormat",
            ),
            snippets: has("textDocument.completion.completionItem.snippetSupport"),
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
            refreshes_diagnostics,
            refreshes_inlay_hints: has("workspace.inlayHint.refreshSupport"),
            refreshes_semantic_tokens: has("workspace.semanticTokens.refreshSupport"),
            refreshes_code_lenses: has("workspace.codeLens.refreshSupport"),
        }
    }
}

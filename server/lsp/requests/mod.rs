//! One file for each request. Most handlers are plain functions of a snapshot and the parameters.

pub mod code_actions;
pub mod code_lens;
pub mod commands;
pub mod compare;
pub mod completion;
mod data_fixes;
pub mod definition;
pub mod document_links;
pub mod folding;
pub mod formatting;
pub mod highlights;
pub mod hover;
pub mod inlay_hints;
pub mod outline;
pub mod references;
pub mod rename;
pub mod selection;
pub mod semantic_tokens;
pub mod signature_help;
pub mod tree;
pub mod type_definition;
pub mod type_hierarchy;
pub mod version_status;
pub mod workspace_symbols;

use serde::Deserialize;
use tower_lsp_server::ls_types::TextDocumentIdentifier;

/// The parameters of a custom request about a whole document.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct DocumentParams {
    pub text_document: TextDocumentIdentifier,
}

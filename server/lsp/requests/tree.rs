//! `yangls/tree`, and the action that opens the diagram in any editor.

use tower_lsp_server::ls_types::*;

use crate::lsp::{Result, Snapshot};

pub const COMMAND: &str = "yangls.openTree";

pub type TreeParams = super::DocumentParams;

pub fn tree(_snapshot: &Snapshot, _params: TreeParams) -> Result<Option<LSPAny>> {
    Ok(None)
}

pub fn code_action(
    _snapshot: &Snapshot,
    _file: &std::sync::Arc<crate::workspace::SourceFile>,
) -> Option<CodeAction> {
    None
}

/// Writes the diagram to a file, for the editor to open.
pub fn execute(_snapshot: &Snapshot, _arguments: Vec<LSPAny>) -> Result<std::path::PathBuf> {
    Err(crate::lsp::refusal("there is no tree diagram"))
}

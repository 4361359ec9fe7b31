//! `textDocument/prepareRename` and `textDocument/rename`.

use tower_lsp_server::ls_types::*;

use crate::lsp::{Result, Snapshot};

pub fn prepare(
    _snapshot: &Snapshot,
    _params: TextDocumentPositionParams,
) -> Result<Option<PrepareRenameResponse>> {
    Ok(None)
}

pub fn rename(_snapshot: &Snapshot, _params: RenameParams) -> Result<Option<WorkspaceEdit>> {
    Ok(None)
}

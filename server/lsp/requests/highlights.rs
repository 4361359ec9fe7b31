//! `textDocument/documentHighlight`.

use tower_lsp_server::ls_types::*;

use crate::lsp::{Result, Snapshot};

pub fn highlights(
    _snapshot: &Snapshot,
    _params: DocumentHighlightParams,
) -> Result<Option<Vec<DocumentHighlight>>> {
    Ok(None)
}

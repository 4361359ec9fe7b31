//! `textDocument/documentLink`.

use tower_lsp_server::ls_types::*;

use crate::lsp::{Result, Snapshot};

pub fn document_links(
    _snapshot: &Snapshot,
    _params: DocumentLinkParams,
) -> Result<Option<Vec<DocumentLink>>> {
    Ok(None)
}

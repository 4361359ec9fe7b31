//! `textDocument/inlayHint`.

use tower_lsp_server::ls_types::*;

use crate::lsp::{Result, Snapshot};

pub fn inlay_hints(
    _snapshot: &Snapshot,
    _params: InlayHintParams,
) -> Result<Option<Vec<InlayHint>>> {
    Ok(None)
}

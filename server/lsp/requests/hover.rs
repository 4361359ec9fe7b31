//! `textDocument/hover`.

use tower_lsp_server::ls_types::*;

use crate::lsp::{Result, Snapshot};

pub fn hover(_snapshot: &Snapshot, _params: HoverParams) -> Result<Option<Hover>> {
    Ok(None)
}

//! `textDocument/references`.

use tower_lsp_server::ls_types::*;

use crate::lsp::{Result, Snapshot};

pub fn references(_snapshot: &Snapshot, _params: ReferenceParams) -> Result<Option<Vec<Location>>> {
    Ok(None)
}

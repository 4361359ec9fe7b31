//! `yangls/versionStatus`.

use tower_lsp_server::ls_types::*;

use crate::lsp::{Result, Snapshot};

pub fn version_status(
    _snapshot: &Snapshot,
    _params: super::DocumentParams,
) -> Result<Option<LSPAny>> {
    Ok(None)
}

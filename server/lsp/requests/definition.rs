//! `textDocument/definition`.

use tower_lsp_server::ls_types::*;

use crate::lsp::{Result, Snapshot};

pub fn definition(
    _snapshot: &Snapshot,
    _params: GotoDefinitionParams,
) -> Result<Option<GotoDefinitionResponse>> {
    Ok(None)
}

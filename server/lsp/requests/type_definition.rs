//! `textDocument/typeDefinition`.

use tower_lsp_server::ls_types::*;

use crate::lsp::{Result, Snapshot};

pub fn type_definition(
    _snapshot: &Snapshot,
    _params: GotoDefinitionParams,
) -> Result<Option<GotoDefinitionResponse>> {
    Ok(None)
}

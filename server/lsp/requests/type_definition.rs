//! `textDocument/typeDefinition`.

use tower_lsp_server::ls_types::*;

use super::definition::response;
use crate::ide::navigation;
use crate::lsp::{Result, Snapshot};

pub fn type_definition(
    snapshot: &Snapshot,
    params: GotoDefinitionParams,
) -> Result<Option<GotoDefinitionResponse>> {
    let (file, offset) = snapshot.file_at(&params.text_document_position_params)?;
    let found = navigation::type_definition(&snapshot.workspace, &file, offset);
    Ok(found.and_then(|(span, targets)| {
        let origin = snapshot.positions(&file).range(span);
        response(snapshot, origin, &targets, snapshot.client.type_definition_links)
    }))
}

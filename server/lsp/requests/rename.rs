//! `textDocument/prepareRename` and `textDocument/rename`.

use tower_lsp_server::ls_types::*;

use crate::ide;
use crate::lsp::{Result, Snapshot, refusal};

pub fn prepare(
    snapshot: &Snapshot,
    params: TextDocumentPositionParams,
) -> Result<Option<PrepareRenameResponse>> {
    let (file, offset) = snapshot.file_at(&params)?;
    let subject = ide::rename::subject(&snapshot.workspace, &file, offset).map_err(refusal)?;
    Ok(subject.map(|(span, symbol)| PrepareRenameResponse::RangeWithPlaceholder {
        range: snapshot.positions(&file).range(span),
        placeholder: symbol.name().to_owned(),
    }))
}

pub fn rename(snapshot: &Snapshot, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
    let (file, offset) = snapshot.file_at(&params.text_document_position)?;
    let change = ide::rename::rename(&snapshot.workspace, &file, offset, &params.new_name);
    snapshot.workspace_edit(&change.map_err(refusal)?).map(Some)
}

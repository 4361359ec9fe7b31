//! `textDocument/hover`.

use tower_lsp_server::ls_types::*;

use crate::ide;
use crate::lsp::{Result, Snapshot};

pub fn hover(snapshot: &Snapshot, params: HoverParams) -> Result<Option<Hover>> {
    let (file, offset) = snapshot.file_at(&params.text_document_position_params)?;
    Ok(ide::hover::hover(&snapshot.workspace, &file, offset).map(|found| Hover {
        contents: HoverContents::Markup(snapshot.hover_markup(&found.markup)),
        range: Some(snapshot.positions(&file).range(found.span)),
    }))
}

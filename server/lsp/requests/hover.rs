//! `textDocument/hover`.

use tower_lsp_server::ls_types::*;

use crate::ide;
use crate::lsp::{Result, Snapshot};

pub fn hover(snapshot: &Snapshot, params: HoverParams) -> Result<Option<Hover>> {
    let place = &params.text_document_position_params;
    let (found, positions) = match snapshot.data_file_at(place) {
        Some((file, positions, offset)) => {
            (ide::hover::data::hover(&snapshot.workspace, &file, offset), positions)
        }
        None => {
            let (file, offset) = snapshot.file_at(place)?;
            (ide::hover::hover(&snapshot.workspace, &file, offset), snapshot.positions(&file))
        }
    };
    Ok(found.map(|found| Hover {
        contents: HoverContents::Markup(snapshot.hover_markup(&found.markup)),
        range: Some(positions.range(found.span)),
    }))
}

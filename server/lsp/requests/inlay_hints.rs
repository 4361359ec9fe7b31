//! `textDocument/inlayHint`.

use tower_lsp_server::ls_types::*;

use crate::ide::navigation::linkage;
use crate::lsp::{Result, Snapshot};

pub fn inlay_hints(snapshot: &Snapshot, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
    let file = snapshot.file(&params.text_document.uri)?;
    if !snapshot.workspace.settings(&file.path).editor.inlay_hints {
        return Ok(Some(Vec::new()));
    }
    let positions = snapshot.positions(&file);
    let visible = positions.span(params.range);
    let hint = |(offset, label): (usize, String)| InlayHint {
        position: positions.position(offset),
        label: label.into(),
        kind: None,
        text_edits: None,
        tooltip: None,
        padding_left: Some(true),
        padding_right: None,
        data: None,
    };
    let hints = linkage::version_hints(&snapshot.workspace, &file).into_iter();
    Ok(Some(hints.filter(|(offset, _)| visible.touches(*offset)).map(hint).collect()))
}

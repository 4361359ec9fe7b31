//! `textDocument/documentHighlight`.

use tower_lsp_server::ls_types::*;

use crate::ide::navigation;
use crate::lsp::{Result, Snapshot};

pub fn highlights(
    snapshot: &Snapshot,
    params: DocumentHighlightParams,
) -> Result<Option<Vec<DocumentHighlight>>> {
    let (file, offset) = snapshot.file_at(&params.text_document_position_params)?;
    let positions = snapshot.positions(&file);
    let highlight = |(span, is_declaration)| {
        let kind =
            if is_declaration { DocumentHighlightKind::WRITE } else { DocumentHighlightKind::READ };
        DocumentHighlight { range: positions.range(span), kind: Some(kind) }
    };
    let found = navigation::highlights(&snapshot.workspace, &file, offset);
    Ok(Some(found.into_iter().map(highlight).collect()))
}

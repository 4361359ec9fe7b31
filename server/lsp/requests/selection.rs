//! `textDocument/selectionRange`.

use tower_lsp_server::ls_types::*;

use crate::ide::selection::selections;
use crate::lsp::{Result, Snapshot};

/// Each step nests the answer one level deeper, and JSON readers limit the depth.
const MAX_STEPS: usize = 100;

pub fn selection(
    snapshot: &Snapshot,
    params: SelectionRangeParams,
) -> Result<Option<Vec<SelectionRange>>> {
    let file = snapshot.file(&params.text_document.uri)?;
    let positions = snapshot.positions(&file);
    let around = |position| {
        let offset = positions.offset(position);
        let steps = selections(&file.tree, offset).into_iter().take(MAX_STEPS);
        let innermost = steps.rfold(None, |parent: Option<SelectionRange>, span| {
            Some(SelectionRange { range: positions.range(span), parent: parent.map(Box::new) })
        });
        innermost.unwrap_or_default()
    };
    Ok(Some(params.positions.into_iter().map(around).collect()))
}

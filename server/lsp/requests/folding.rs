//! `textDocument/foldingRange`.

use std::cmp::Reverse;

use tower_lsp_server::ls_types::*;

use crate::ide::folding::{Fold, FoldKind, folds};
use crate::lsp::{Result, Snapshot};

pub fn folding(
    snapshot: &Snapshot,
    params: FoldingRangeParams,
) -> Result<Option<Vec<FoldingRange>>> {
    let file = snapshot.file(&params.text_document.uri)?;
    let range = |Fold { lines, kind }| FoldingRange {
        start_line: *lines.start() as u32,
        end_line: *lines.end() as u32,
        kind: match kind {
            FoldKind::Statement => None,
            FoldKind::Comment => Some(FoldingRangeKind::Comment),
            FoldKind::Imports => Some(FoldingRangeKind::Imports),
        },
        ..FoldingRange::default()
    };
    let mut ranges: Vec<FoldingRange> = folds(&file.tree).into_iter().map(range).collect();
    if let Some(limit) = snapshot.client.folding_limit.filter(|&limit| limit < ranges.len()) {
        ranges.sort_by_key(|range| Reverse(range.end_line - range.start_line));
        ranges.truncate(limit);
        ranges.sort_by_key(|range| range.start_line);
    }
    Ok(Some(ranges))
}

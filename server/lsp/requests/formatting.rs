//! `textDocument/formatting` and `textDocument/rangeFormatting`.
//!
//! The editor's tab size is not used: the `[format]` settings decide, so that `yangls fmt` agrees.

use tower_lsp_server::ls_types::*;

use crate::lsp::{Result, Snapshot, refusal};
use crate::render::format::{Refusal, format_edits};
use crate::syntax::Span;

pub fn document(
    snapshot: &Snapshot,
    params: DocumentFormattingParams,
) -> Result<Option<Vec<TextEdit>>> {
    edits(snapshot, &params.text_document.uri, None)
}

pub fn range(
    snapshot: &Snapshot,
    params: DocumentRangeFormattingParams,
) -> Result<Option<Vec<TextEdit>>> {
    edits(snapshot, &params.text_document.uri, Some(params.range))
}

fn edits(snapshot: &Snapshot, uri: &Uri, range: Option<Range>) -> Result<Option<Vec<TextEdit>>> {
    let file = snapshot.file(uri)?;
    let positions = snapshot.positions(&file);
    let span = range.map_or(Span::new(0, file.tree.text().len()), |range| positions.span(range));
    match format_edits(&file.tree, snapshot.workspace.settings(&file.path).format, span) {
        Ok(edits) => Ok(Some(edits.iter().map(|edit| positions.text_edit(edit)).collect())),
        Err(Refusal::Yin) => Ok(None),
        Err(reason @ Refusal::Syntax(error)) => {
            let line = file.tree.lines().line_of(error.span.start()) + 1;
            Err(refusal(format!("{reason} (line {line})")))
        }
    }
}

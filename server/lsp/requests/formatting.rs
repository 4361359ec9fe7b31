//! `textDocument/formatting` and `textDocument/rangeFormatting`.

use tower_lsp_server::ls_types::*;

use crate::lsp::{Result, Snapshot};

pub fn document(
    _snapshot: &Snapshot,
    _params: DocumentFormattingParams,
) -> Result<Option<Vec<TextEdit>>> {
    Ok(None)
}

pub fn range(
    _snapshot: &Snapshot,
    _params: DocumentRangeFormattingParams,
) -> Result<Option<Vec<TextEdit>>> {
    Ok(None)
}

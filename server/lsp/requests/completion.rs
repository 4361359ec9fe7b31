//! `textDocument/completion` and `completionItem/resolve`.

use tower_lsp_server::ls_types::*;

use crate::lsp::{Result, Snapshot};

pub const TRIGGER_CHARACTERS: &[&str] = &[];

pub fn completion(
    _snapshot: &Snapshot,
    _params: CompletionParams,
) -> Result<Option<CompletionResponse>> {
    Ok(None)
}

pub fn resolve(_snapshot: &Snapshot, item: CompletionItem) -> Result<CompletionItem> {
    Ok(item)
}

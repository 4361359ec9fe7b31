//! `textDocument/codeLens` and `codeLens/resolve`.

use tower_lsp_server::ls_types::*;

use crate::lsp::{Result, Snapshot};

pub fn code_lens(_snapshot: &Snapshot, _params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
    Ok(None)
}

pub fn resolve(_snapshot: &Snapshot, item: CodeLens) -> Result<CodeLens> {
    Ok(item)
}

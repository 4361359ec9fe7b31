//! Semantic tokens, of a document or a range.

use tower_lsp_server::ls_types::*;

use crate::lsp::{Result, Snapshot};

pub fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend::default()
}

pub fn full(
    _snapshot: &Snapshot,
    _params: SemanticTokensParams,
) -> Result<Option<SemanticTokensResult>> {
    Ok(None)
}

pub fn range(
    _snapshot: &Snapshot,
    _params: SemanticTokensRangeParams,
) -> Result<Option<SemanticTokensRangeResult>> {
    Ok(None)
}

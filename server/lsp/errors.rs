//! The ways in which a request fails.

pub use tower_lsp_server::jsonrpc::Result;
use tower_lsp_server::jsonrpc::{Error, ErrorCode};
use tower_lsp_server::ls_types::error_codes::REQUEST_FAILED;

pub const REFUSED: ErrorCode = ErrorCode::ServerError(REQUEST_FAILED);

/// The error of a valid request that cannot be met. Editors show `reason` to the user.
pub fn refusal(reason: impl Into<String>) -> Error {
    Error { code: REFUSED, message: reason.into().into(), data: None }
}

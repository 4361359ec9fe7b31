//! What the parsers report.

use super::{Edit, Span};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub kind: SyntaxErrorKind,
    pub span: Span,
    pub message: String,
    /// Edits that mend the error, or none where the intent is unclear.
    pub repair: Vec<Edit>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SyntaxErrorKind {
    /// The statements around the error are a guess.
    Malformed,
    /// A curly quote or a special space, read as the plain character.
    Typography,
    /// The `<CODE BEGINS>` and `<CODE ENDS>` lines of an RFC, which are skipped.
    CodeMarker,
    /// Parsing stopped at a limit.
    Limit,
}

impl SyntaxError {
    pub(super) fn new(kind: SyntaxErrorKind, span: Span, message: impl Into<String>) -> Self {
        SyntaxError { kind, span, message: message.into(), repair: Vec::new() }
    }

    pub(super) fn malformed(span: Span, message: impl Into<String>) -> Self {
        SyntaxError::new(SyntaxErrorKind::Malformed, span, message)
    }

    pub(super) fn repaired_by(mut self, edit: Edit) -> Self {
        self.repair.push(edit);
        self
    }
}

//! The rules of RFC 7950 and RFC 6020, and of the standard data extensions.

mod text;

pub(super) use text::{LIMIT_EXCEEDED, report_oversize};

use super::Rule;

/// All that is said of a file that holds no module, or that was not read to its end.
pub(super) static OF_UNREADABLE_FILES: &[&Rule] = &[&text::SYNTAX_ERROR, &text::INVALID_ENCODING, &LIMIT_EXCEEDED];

pub(super) static RULES: &[&Rule] = &[
    &text::SYNTAX_ERROR,
    &text::INVALID_ENCODING,
    &text::INVALID_CHARACTER,
    &text::TYPOGRAPHIC_CHARACTER,
    &text::CODE_MARKER,
    &text::INVALID_QUOTING,
    &LIMIT_EXCEEDED,
];

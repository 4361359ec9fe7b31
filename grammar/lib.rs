//! A tree-sitter grammar for YANG 1 and 1.1.
//!
//! Every statement is a `statement` node with the fields `keyword`, `argument` and `body`.
//! A missing `;` or `}` is a `MISSING` node, and a missing closing quote an `unclosed_string`.

use tree_sitter_language::LanguageFn;

unsafe extern "C" {
    fn tree_sitter_yang() -> *const ();
}

/// The language, for `tree_sitter::Parser::set_language`.
// SAFETY: tree-sitter generated this function, in src/parser.c.
pub const LANGUAGE: LanguageFn = unsafe { LanguageFn::from_raw(tree_sitter_yang) };

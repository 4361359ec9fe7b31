//! What several versioning rules need.

use crate::schema::Decl;
use crate::syntax::Span;
use crate::workspace::Known;

/// Which extension `statement` is. A broken one is left to the language rules.
pub fn known_with_argument(statement: Decl) -> Option<Known> {
    let is_readable = statement.has_arg() && !statement.is_damaged();
    statement.file().known_extension(*statement).filter(|_| is_readable)
}

/// The argument without its quotes, unless they are all there is.
pub fn value_of(statement: Decl) -> Span {
    if statement.arg().is_empty() { statement.arg_span() } else { statement.value_span() }
}

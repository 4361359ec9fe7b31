//! A YANG compiler with two fronts: a language server and a command line.
//!
//! Each folder uses only those declared above it. `docs/architecture.md` gives their invariants.

mod syntax;

mod workspace;

mod schema;

mod module_set;

mod data;

mod versioning;

mod render;

mod rules;

mod ide;

mod lsp;

mod cli;

#[cfg(test)]
mod fixture;

#[cfg(fuzzing)]
pub mod fuzzing;

pub use cli::run;
pub use syntax::grammar::LANGUAGE;

/// The stack of every thread that analyses. Recursion is bounded by the limits on nesting, and only
/// the part that is used takes memory.
const STACK_SIZE: usize = 256 << 20;

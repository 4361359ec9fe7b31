//! Text to statements. Nothing here knows of another file, and no input makes it fail.

pub mod argument;
pub mod data;
mod definitions;
pub mod draft;
pub mod editing;
mod error;
pub mod grammar;
pub mod head;
mod holdings;
mod ignore_comment;
mod incremental;
pub mod instance;
mod keyword;
mod layout;
mod lexer;
pub mod library;
mod lines;
mod nearest;
mod parser;
mod path_names;
pub mod quoting;
mod recovery;
mod referrers;
mod shapes;
mod span;
mod stamps;
mod statement;
pub mod substatements;
#[cfg(test)]
mod tests;
mod tree;
mod yin;

pub use error::{SyntaxError, SyntaxErrorKind};
pub use ignore_comment::IgnoreComment;
pub use incremental::{Buffer, Delta};
pub use keyword::{ArgumentKind, Keyword};
use lexer::has_unusual_bytes;
pub use lines::{LineIndex, indentation_at, line_ending, line_start, width};
pub use nearest::nearest;
pub use span::{Edit, Span};
pub use statement::{Children, Stmt, StmtId};
pub use tree::{Format, Tree, YangVersion};
pub use yin::YinArgument;

//! What an editor asks for: byte offsets in, plain data out.

mod change;
pub mod completion;
pub mod data;
pub mod fixes;
pub mod folding;
pub mod highlighting;
pub mod hover;
mod importer;
mod markup;
pub mod navigation;
pub mod outline;
pub mod refactor;
pub mod release;
pub mod rename;
pub mod selection;
pub mod signature;
mod site;
mod snippet;
pub mod symbols;

use std::sync::Arc;

pub use change::{Action, ActionKind, Change, FileOperation};
pub use markup::{Markup, Piece};
pub use snippet::Snippet;

use crate::syntax::Span;
use crate::workspace::SourceFile;

#[derive(Clone)]
pub struct Location {
    pub file: Arc<SourceFile>,
    pub span: Span,
}

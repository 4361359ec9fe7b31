//! What a module says of its versions, tags and retired definitions, and what follows from that.
//!
//! An extension is known by its defining module, never by the prefix that a file gives it.

pub mod compare;
pub mod constraints;
pub mod history;
pub mod impact;
pub mod naming;
pub mod removal;
pub mod report;
pub mod status;
pub mod tags;

use crate::syntax::{Keyword, Stmt};
use crate::workspace::{Known, SourceFile};

/// The substatements of `parent` that are extensions of a versioning scheme.
pub fn known_children<'a>(
    file: &'a SourceFile,
    parent: Stmt<'a>,
) -> impl Iterator<Item = (Known, Stmt<'a>)> {
    parent.children_of(Keyword::Prefixed).filter_map(|it| Some((file.known_extension(it)?, it)))
}

/// The substatements of `parent` that are the extension `wanted`.
pub fn children_known_as<'a>(
    file: &'a SourceFile,
    parent: Stmt<'a>,
    wanted: Known,
) -> impl Iterator<Item = Stmt<'a>> {
    known_children(file, parent).filter(move |it| it.0 == wanted).map(|it| it.1)
}

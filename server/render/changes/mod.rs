//! A report of changes, as text or as Markdown.

pub mod impacts;
mod markdown;
mod text;
mod wording;

use std::path::Path;

pub use markdown::markdown;
pub use text::text;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    /// The totals, and a line for each module that has a breaking change.
    Summary,
    Full,
}

/// How the user would write a path of the old side, or with `true` of the new.
pub type Namer<'a> = &'a dyn Fn(&Path, bool) -> String;

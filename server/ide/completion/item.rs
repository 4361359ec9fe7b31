//! One thing that can be typed.

use super::documentation::Documentation;
use crate::ide::Snippet;
use crate::schema::{Decl, Status};
use crate::syntax::{Edit, Keyword};

pub struct Item {
    pub label: String,
    pub kind: ItemKind,
    pub detail: String,
    pub documentation: Documentation,
    /// What an editor without snippets inserts.
    pub text: String,
    pub snippet: Option<Snippet>,
    pub is_deprecated: bool,
    /// Adds the import that the item needs.
    pub import: Option<Edit>,
    pub(super) rank: Rank,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ItemKind {
    Keyword,
    Skeleton,
    Module,
    Type,
    Grouping,
    Identity,
    Feature,
    /// A schema node that holds others.
    Branch,
    Leaf,
    Function,
    Member,
    Value,
}

/// The best first. Items of one rank keep the order in which they were offered.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Rank {
    Likely,
    Usual,
    Unlikely,
    Last,
}

impl Item {
    pub(super) fn new(label: impl Into<String>, kind: ItemKind) -> Item {
        let label = label.into();
        Item {
            text: label.clone(),
            label,
            kind,
            detail: String::new(),
            documentation: Documentation::None,
            snippet: None,
            is_deprecated: false,
            import: None,
            rank: Rank::Usual,
        }
    }

    /// Stands for what `definition` defines.
    pub(super) fn of(label: impl Into<String>, kind: ItemKind, definition: Decl) -> Item {
        let base_type = definition.child_arg(Keyword::Type).unwrap_or_default();
        Item {
            documentation: Documentation::of(definition.file(), *definition),
            is_deprecated: definition.status() != Status::Current,
            ..Item::new(label, kind)
        }
        .detail(format!("{} {base_type}", definition.keyword_text()).trim_end())
    }

    pub(super) fn detail(self, detail: impl Into<String>) -> Item {
        Item { detail: detail.into(), ..self }
    }

    pub(super) fn explained(self, text: impl Into<String>) -> Item {
        Item { documentation: Documentation::Text(text.into()), ..self }
    }

    pub(super) fn rank(self, rank: Rank) -> Item {
        Item { rank, ..self }
    }
}

//! One thing that can be typed.

use super::documentation::Documentation;
use crate::ide::Snippet;
use crate::schema::{Decl, NodeKind, Status};
use crate::syntax::{Edit, Keyword, Stmt};
use crate::workspace::SourceFile;

pub struct Item {
    pub label: String,
    pub kind: ItemKind,
    pub detail: String,
    pub documentation: Documentation,
    /// What an editor without snippets inserts.
    pub text: String,
    pub snippet: Option<Snippet>,
    pub is_deprecated: bool,
    /// Where the text that the snippet replaces ends, if that is past the word.
    pub snippet_end: Option<usize>,
    /// Elsewhere in the file: adds the import that the item needs, or the prefix of an import.
    pub further_edit: Option<Edit>,
    /// How usual it is in such a place, on the scale of `USUAL`.
    pub(super) prior: f32,
    /// A factor on its odds, whatever the file's habits are.
    pub(super) fit: f32,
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

impl ItemKind {
    pub(super) fn of_node(kind: NodeKind) -> ItemKind {
        if kind.has_children() { ItemKind::Branch } else { ItemKind::Leaf }
    }
}

pub(super) const LIKELY: f32 = 12.0;
pub(super) const USUAL: f32 = 3.0;
pub(super) const UNLIKELY: f32 = 0.3;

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
            snippet_end: None,
            further_edit: None,
            prior: USUAL,
            fit: 1.0,
        }
    }

    /// Stands for what `definition` defines.
    pub(super) fn of(label: impl Into<String>, kind: ItemKind, definition: Decl) -> Item {
        Item::in_file(label, kind, definition.file(), *definition)
    }

    pub(super) fn in_file(
        label: impl Into<String>,
        kind: ItemKind,
        file: &SourceFile,
        definition: Stmt,
    ) -> Item {
        let base_type = definition.child_arg(Keyword::Type).unwrap_or_default();
        Item {
            documentation: Documentation::of(file, definition),
            is_deprecated: definition.child_arg(Keyword::Status).map(Status::from_name)
                > Some(Status::Current),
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

    pub(super) fn prior(self, prior: f32) -> Item {
        Item { prior, ..self }
    }

    pub(super) fn fit(self, factor: f32) -> Item {
        Item { fit: self.fit * factor, ..self }
    }
}

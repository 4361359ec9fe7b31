//! The grammar's last tree of a document, with the edits since.

use std::sync::Arc;

use ropey::Rope;
use tree_sitter::InputEdit;

use crate::syntax::Tree;
use crate::syntax::grammar::{self, Parse};

#[derive(Clone)]
pub(super) enum Backlog {
    /// Another thread is still building the tree.
    Awaited(Arc<Parse>, Vec<InputEdit>),
    /// The tree has been told of the edits. There is none past a limit.
    Edited(Option<tree_sitter::Tree>),
}

impl Backlog {
    pub fn of(tree: &Tree) -> Backlog {
        match tree.grammar.is_under_way() {
            true => Backlog::Awaited(tree.grammar.clone(), Vec::new()),
            false => Backlog::Edited(tree.grammar_tree().cloned()),
        }
    }

    pub fn with(self, newer: Vec<InputEdit>) -> Backlog {
        let (mut tree, edits) = match self {
            Backlog::Edited(tree) => (tree, newer),
            Backlog::Awaited(parse, mut edits) => {
                edits.extend(newer);
                let Some(tree) = parse.outcome() else { return Backlog::Awaited(parse, edits) };
                (tree.cloned(), edits)
            }
        };
        if let Some(tree) = &mut tree {
            edits.iter().for_each(|edit| tree.edit(edit));
        }
        Backlog::Edited(tree)
    }
}

/// The tree of `rope`. `before` is an earlier one that has been told of all edits.
pub(super) fn catch_up(before: &tree_sitter::Tree, rope: &Rope) -> Option<tree_sitter::Tree> {
    let read = |offset| {
        let (chunk, start, ..) = rope.chunk_at_byte(offset);
        &chunk.as_bytes()[offset - start..]
    };
    grammar::parse(rope.len_bytes(), read, Some(before))
}

//! The text of an open document, with the edits that its tree has yet to see.

use std::sync::Arc;

use ropey::Rope;
use tree_sitter::{InputEdit, Point};

use super::backlog::{Backlog, catch_up};
use super::kept::Kept;
use super::{indexes, lowering};
use crate::syntax::grammar::Parse;
use crate::syntax::span::Replacement;
use crate::syntax::tree::TreeBuilder;
use crate::syntax::{Format, Span, Tree, recovery};

#[derive(Clone)]
pub struct Buffer {
    rope: Rope,
    edits: Vec<InputEdit>,
    /// While the grammar has not parsed the text of the last tree.
    backlog: Option<Backlog>,
}

impl Buffer {
    pub fn new(text: &str) -> Buffer {
        Buffer { rope: Rope::from_str(text), edits: Vec::new(), backlog: None }
    }

    pub fn rope(&self) -> &Rope {
        &self.rope
    }

    /// `span` starts and ends between two characters.
    pub fn replace(&mut self, span: Span, text: &str) {
        let (start_position, old_end_position) = (self.point(span.start()), self.point(span.end()));
        let start = self.rope.byte_to_char(span.start());
        self.rope.remove(start..self.rope.byte_to_char(span.end()));
        self.rope.insert(start, text);
        let new_end_byte = span.start() + text.len();
        self.edits.push(InputEdit {
            start_byte: span.start(),
            old_end_byte: span.end(),
            new_end_byte,
            start_position,
            old_end_position,
            new_end_position: self.point(new_end_byte),
        });
    }

    /// Replaces only the part that differs, for clients that send the whole text each time.
    pub fn replace_all(&mut self, new: &str) {
        let old = String::from(&self.rope);
        let same = |(a, b): &(u8, u8)| a == b;
        let start = old.floor_char_boundary(old.bytes().zip(new.bytes()).take_while(same).count());
        let backwards = old[start..].bytes().rev().zip(new[start..].bytes().rev());
        let end = old.ceil_char_boundary(old.len() - backwards.take_while(same).count());
        self.replace(Span::new(start, end), &new[start..new.len() - (old.len() - end)]);
    }

    /// For a text that has no tree.
    pub fn forget_edits(&mut self) {
        self.edits.clear();
    }

    fn point(&self, offset: usize) -> Point {
        let row = self.rope.byte_to_line(offset);
        Point { row, column: offset - self.rope.line_to_byte(row) }
    }

    /// The tree of the text. `old` is that of the text when it was new, or when this was last called.
    pub fn parse(&mut self, old: &Tree) -> Tree {
        let edits = std::mem::take(&mut self.edits);
        let each = edits.iter().map(|edit| Replacement {
            start: edit.start_byte,
            old_end: edit.old_end_byte,
            new_end: edit.new_end_byte,
        });
        let whole = each.reduce(Replacement::followed_by);
        let Some(replaced) = whole.filter(|_| old.format() == Format::Yang) else {
            self.backlog = None;
            return Tree::parse(String::from(&self.rope), old.format());
        };
        let mut text = String::with_capacity(self.rope.len_bytes());
        text.push_str(&old.text()[..replaced.start]);
        text.extend(self.rope.byte_slice(replaced.start..replaced.new_end).chunks());
        text.push_str(&old.text()[replaced.old_end..]);

        let (mut builder, parse) = self.statements(&text, &Kept::new(old, replaced, &text), edits);
        let moves = std::mem::take(&mut builder.moves);
        let mut tree = builder.finish(text, Format::Yang);
        tree.grammar = Arc::new(parse);
        indexes::carry_over(old, &mut tree, replaced, &moves);
        tree
    }

    fn statements(
        &mut self,
        text: &str,
        kept: &Kept,
        edits: Vec<InputEdit>,
    ) -> (TreeBuilder, Parse) {
        let follows_grammar = self.backlog.is_none() && kept.old.errors().is_empty();
        let backlog = self.backlog.take().unwrap_or_else(|| Backlog::of(kept.old)).with(edits);
        let read = || recovery::parse(text, Some(kept));
        match backlog {
            Backlog::Edited(None) => (read(), Parse::finished(None)),
            Backlog::Edited(Some(before)) if follows_grammar => {
                let after = catch_up(&before, &self.rope);
                let lowered =
                    after.as_ref().and_then(|it| lowering::lower(text, &before, it, kept));
                (lowered.unwrap_or_else(read), Parse::finished(after))
            }
            // Nothing reads the grammar's tree of a text with an error, and most edits leave one.
            backlog => match (read(), backlog) {
                (builder, Backlog::Edited(Some(before))) if builder.errors.is_empty() => {
                    (builder, Parse::finished(catch_up(&before, &self.rope)))
                }
                (builder, backlog) => {
                    self.backlog = Some(backlog);
                    (builder, Parse::default())
                }
            },
        }
    }
}

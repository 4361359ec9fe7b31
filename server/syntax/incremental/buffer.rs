//! The text of an open document, with the edits that its tree has yet to see.

use ropey::Rope;
use tree_sitter::{InputEdit, Point};

use super::kept::Kept;
use super::{indexes, lowering};
use crate::syntax::span::Replacement;
use crate::syntax::{Format, Span, Tree, grammar, recovery};

#[derive(Clone)]
pub struct Buffer {
    rope: Rope,
    edits: Vec<InputEdit>,
}

impl Buffer {
    pub fn new(text: &str) -> Buffer {
        Buffer { rope: Rope::from_str(text), edits: Vec::new() }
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
            return Tree::parse(String::from(&self.rope), old.format());
        };
        let mut text = String::with_capacity(self.rope.len_bytes());
        text.push_str(&old.text()[..replaced.start]);
        text.extend(self.rope.byte_slice(replaced.start..replaced.new_end).chunks());
        text.push_str(&old.text()[replaced.old_end..]);

        let kept = Kept::new(old, replaced);
        let parsed = old.grammar_tree().and_then(|before| self.parse_with_grammar(before, &edits));
        let lowered = parsed
            .as_ref()
            .and_then(|(before, after)| lowering::lower(&text, before, after, &kept));
        let mut builder = lowered.unwrap_or_else(|| recovery::parse(&text, Some(&kept)));
        let moves = std::mem::take(&mut builder.moves);
        let mut tree = builder.finish(text, Format::Yang);
        tree.grammar = parsed.map(|(_, after)| after).into();
        indexes::carry_over(old, &mut tree, replaced, &moves);
        tree
    }

    /// The old tree with the edits applied, and the new one.
    fn parse_with_grammar(
        &self,
        old: &tree_sitter::Tree,
        edits: &[InputEdit],
    ) -> Option<(tree_sitter::Tree, tree_sitter::Tree)> {
        let mut before = old.clone();
        edits.iter().for_each(|edit| before.edit(edit));
        let read = |offset| {
            let (chunk, start, ..) = self.rope.chunk_at_byte(offset);
            &chunk.as_bytes()[offset - start..]
        };
        let after = grammar::parse(self.rope.len_bytes(), read, Some(&before))?;
        Some((before, after))
    }
}

//! Text taken from a draft in pieces, which remembers where each was.

use std::ops::Range;

use crate::syntax::Span;

#[derive(Default)]
pub struct Excerpt {
    pub text: String,
    /// Where each piece starts in `text`, and in the draft.
    pieces: Vec<(usize, usize)>,
}

impl Excerpt {
    /// Empty lines that stand for no text of the draft.
    pub(super) fn of_empty_lines(count: usize) -> Excerpt {
        Excerpt { text: "\n".repeat(count), pieces: Vec::new() }
    }

    pub(super) fn push(&mut self, text: &str, origin: usize) {
        if !text.is_empty() {
            self.pieces.push((self.text.len(), origin));
            self.text.push_str(text);
        }
    }

    pub(super) fn push_from(&mut self, other: &Excerpt, range: Range<usize>) {
        let mut start = range.start;
        while start < range.end {
            let next = other.pieces.get(other.pieces.partition_point(|piece| piece.0 <= start));
            let end = next.map_or(range.end, |piece| piece.0.min(range.end));
            self.push(&other.text[start..end], other.origin_of(start));
            start = end;
        }
    }

    pub(super) fn origin_of(&self, offset: usize) -> usize {
        let index = self.pieces.partition_point(|piece| piece.0 <= offset).saturating_sub(1);
        self.pieces.get(index).map_or(0, |&(start, origin)| origin + offset.saturating_sub(start))
    }

    /// Where a span of the text is in the draft.
    pub fn place(&self, span: Span) -> Span {
        let start = self.origin_of(span.start());
        // The empty lines before the first piece stand for no text of the draft.
        if span.is_empty() || self.pieces.first().is_none_or(|first| span.end() <= first.0) {
            return Span::empty(start);
        }
        Span::new(start, self.origin_of(span.end() - 1) + 1)
    }
}

//! Byte ranges of a file, and replacements of them.

use std::ops::Range;

/// A range of bytes in a file's text. Files are limited to well under 4 GiB.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(start: usize, end: usize) -> Span {
        Span { start: start as u32, end: end as u32 }
    }

    pub fn empty(offset: usize) -> Span {
        Span::new(offset, offset)
    }

    pub fn start(self) -> usize {
        self.start as usize
    }

    pub fn end(self) -> usize {
        self.end as usize
    }

    pub fn range(self) -> Range<usize> {
        self.start()..self.end()
    }

    pub fn is_empty(self) -> bool {
        self.start == self.end
    }

    /// Whether a cursor at `offset` is inside the span or at either edge.
    pub fn touches(self, offset: usize) -> bool {
        self.start() <= offset && offset <= self.end()
    }

    pub fn encloses(self, other: Span) -> bool {
        self.start <= other.start && other.end <= self.end
    }

    /// Whether the spans overlap or share an edge.
    pub fn meets(self, other: Span) -> bool {
        self.start <= other.end && other.start <= self.end
    }

    pub fn cover(self, other: Span) -> Span {
        Span { start: self.start.min(other.start), end: self.end.max(other.end) }
    }
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Span {
        Span::new(range.start, range.end)
    }
}

/// Where two texts differ: what ran from `start` to `old_end` now runs to `new_end`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Replacement {
    pub start: usize,
    pub old_end: usize,
    pub new_end: usize,
}

impl Replacement {
    /// One that covers both. `next` is in the text that this one gave.
    pub fn followed_by(self, next: Replacement) -> Replacement {
        let end_between = self.new_end.max(next.old_end);
        Replacement {
            start: self.start.min(next.start),
            old_end: end_between - self.new_end + self.old_end,
            new_end: end_between - next.old_end + next.new_end,
        }
    }

    /// It wraps around when the text has shrunk.
    pub fn growth(self) -> u32 {
        (self.new_end as u32).wrapping_sub(self.old_end as u32)
    }

    /// Where a byte of the new text stood, if the old one had it.
    pub fn old_offset(self, offset: usize) -> Option<usize> {
        let after = || Some(offset.checked_sub(self.new_end)? + self.old_end);
        if offset < self.start { Some(offset) } else { after() }
    }

    /// Where an offset after the replaced part is now.
    pub fn new_offset(self, offset: usize) -> Option<usize> {
        Some(offset.checked_sub(self.old_end)? + self.new_end)
    }
}

/// Replaces `span` with `text`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edit {
    pub span: Span,
    pub text: String,
}

impl Edit {
    pub fn replace(span: Span, text: impl Into<String>) -> Edit {
        Edit { span, text: text.into() }
    }

    pub fn insert(offset: usize, text: impl Into<String>) -> Edit {
        Edit::replace(Span::empty(offset), text)
    }

    pub fn delete(span: Span) -> Edit {
        Edit::replace(span, "")
    }

    /// `text` after `edits`, or `None` if two overlap or one lies outside it. Insertions at one
    /// offset keep their order.
    pub fn apply(text: &str, edits: &[Edit]) -> Option<String> {
        let mut ordered: Vec<&Edit> = edits.iter().collect();
        ordered.sort_by_key(|edit| edit.span);
        let mut result = String::with_capacity(text.len());
        let mut done = 0;
        for edit in ordered {
            result.push_str(text.get(done..edit.span.start())?);
            result.push_str(&edit.text);
            done = edit.span.end();
        }
        result.push_str(text.get(done..)?);
        Some(result)
    }
}

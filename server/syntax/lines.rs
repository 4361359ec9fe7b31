//! Lines of a text. They end at LF, CRLF or CR, as in LSP.

use std::sync::OnceLock;

use super::Span;
use super::span::Replacement;

/// The bytes between two counts of characters.
const STRIDE: usize = 1024;

#[derive(Debug)]
pub struct LineIndex {
    starts: Vec<u32>,
    text_len: usize,
    /// The characters before each multiple of `STRIDE`. Only long lines need them.
    counts: OnceLock<Vec<u32>>,
}

impl LineIndex {
    pub fn new(text: &str) -> LineIndex {
        let starts = std::iter::once(0).chain(starts_after(text, 0..text.len())).collect();
        LineIndex { starts, text_len: text.len(), counts: OnceLock::new() }
    }

    /// The index of `text`, which differs from the indexed one as `replaced` says.
    pub(super) fn after(&self, replaced: Replacement, text: &str) -> LineIndex {
        // The byte before may be a CR that has gained or lost its LF.
        let from = replaced.start.saturating_sub(1);
        let mut starts = Vec::with_capacity(self.starts.len() + 1);
        starts.extend_from_slice(&self.starts[..=self.line_of(from)]);
        starts.extend(starts_after(text, from..replaced.new_end));
        let later = self.starts[self.line_of(replaced.old_end) + 1..].iter();
        starts.extend(later.map(|start| start.wrapping_add(replaced.growth())));
        LineIndex { starts, text_len: text.len(), counts: OnceLock::new() }
    }

    pub fn count(&self) -> usize {
        self.starts.len()
    }

    /// The line that holds `offset`, from 0.
    pub fn line_of(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start as usize <= offset) - 1
    }

    /// The line and the column in characters, both from 0, of `offset` in the indexed `text`.
    pub fn line_and_column(&self, text: &str, offset: usize) -> (usize, usize) {
        let offset = text.floor_char_boundary(offset);
        let line = self.line_of(offset);
        let start = self.starts[line] as usize;
        if offset - start <= STRIDE {
            return (line, text[start..offset].chars().count());
        }
        let between = |from, to| {
            text[text.floor_char_boundary(from)..text.floor_char_boundary(to)].chars().count()
        };
        let counts = self.counts.get_or_init(|| {
            let mut count = 0;
            let count_to = |at: usize| {
                count += between(at.saturating_sub(STRIDE), at) as u32;
                count
            };
            (0..=text.len()).step_by(STRIDE).map(count_to).collect()
        });
        let before = |at: usize| counts[at / STRIDE] as usize + between(at - at % STRIDE, at);
        (line, before(offset) - before(start))
    }

    /// A line with its line break. A line past the end is empty, at the end of the text.
    pub fn span(&self, line: usize) -> Span {
        let start_of = |line: usize| self.starts.get(line).map_or(self.text_len, |&at| at as usize);
        Span::new(start_of(line), start_of(line.saturating_add(1)))
    }
}

/// The starts of the lines that follow the line breaks which end in `range`.
fn starts_after(text: &str, range: std::ops::Range<usize>) -> impl Iterator<Item = u32> {
    let bytes = text.as_bytes();
    let breaks = memchr::memchr2_iter(b'\n', b'\r', &bytes[range.clone()]);
    (breaks.map(move |at| range.start + at))
        .filter(|&at| bytes[at] == b'\n' || bytes.get(at + 1) != Some(&b'\n'))
        .map(|at| at as u32 + 1)
}

pub fn line_start(text: &str, offset: usize) -> usize {
    memchr::memrchr2(b'\n', b'\r', &text.as_bytes()[..offset]).map_or(0, |at| at + 1)
}

/// The offset of the line break that follows `offset`, or the end of the text.
pub(super) fn line_end(text: &str, offset: usize) -> usize {
    memchr::memchr2(b'\n', b'\r', &text.as_bytes()[offset..]).map_or(text.len(), |at| offset + at)
}

/// The blanks that start the line which holds `offset`.
pub fn indentation_at(text: &str, offset: usize) -> &str {
    let line = &text[line_start(text, offset)..];
    &line[..line.len() - line.trim_start_matches([' ', '\t']).len()]
}

/// The columns that `text` takes. A tab is eight, as in RFC 7950 section 6.1.3.
pub fn width(text: &str) -> usize {
    text.chars().map(|c| if c == '\t' { 8 } else { 1 }).sum()
}

/// The line break that `text` uses first, which inserted text should use too.
pub fn line_ending(text: &str) -> &'static str {
    match text.as_bytes()[line_end(text, 0)..] {
        [b'\r', b'\n', ..] => "\r\n",
        [b'\r', ..] => "\r",
        _ => "\n",
    }
}

#[test]
fn columns_on_a_long_line_count_characters() {
    let text = format!("é\n{}", "aé“😀".repeat(STRIDE));
    let lines = LineIndex::new(&text);
    for (index, (offset, _)) in text.char_indices().skip(2).enumerate() {
        assert_eq!(lines.line_and_column(&text, offset), (1, index));
    }
    assert_eq!(lines.line_and_column(&text, usize::MAX), (1, 4 * STRIDE));
}

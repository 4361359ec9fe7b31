//! Between an argument's source and its value (RFC 7950 section 6.1.3).

use std::ops::Range;

use smallvec::SmallVec;

use super::lexer::{self, Lexer};
use super::lines::{line_end, line_start, width};
use super::recovery;
use super::tree::Value;
use super::{Format, Span, Stmt};

/// One quoted string of an argument.
#[derive(Clone, Copy, Debug)]
pub struct Part {
    /// With the quotes.
    pub span: Span,
    pub content: Span,
    pub double_quoted: bool,
}

impl Part {
    /// Whether the text between the two quotes is the value, as it is for most strings.
    pub(super) fn holds_its_value(self, text: &str) -> bool {
        let content = &text.as_bytes()[self.content.range()];
        self.span.start + 1 == self.content.start
            && self.content.end + 1 == self.span.end
            && memchr::memchr3(b'\\', b'\n', b'\r', content).is_none()
    }
}

/// The quoted strings that `+` joins in `argument`; none if it is unquoted.
pub fn parts(text: &str, argument: Span) -> impl Iterator<Item = Part> {
    let mut lexer = Lexer::new(&text[..argument.end()], argument.start());
    std::iter::from_fn(move || {
        let mut part = lexer.quoted()?;
        if part.span.end < argument.end {
            recovery::cut_unclosed_string(&mut lexer, &mut part, argument);
        }
        lexer.skip_trivia(&mut lexer::Discard);
        lexer.eat(b'+');
        lexer.skip_trivia(&mut lexer::Discard);
        Some(part)
    })
}

/// Whether the strings in `span` of `old` keep their values when that text stands at `start` of `new`.
/// The value of one that has several lines depends on the column in which it starts.
pub(super) fn keeps_margin(old: &str, span: Span, new: &str, start: usize) -> bool {
    line_end(&old[..span.end()], span.start()) == span.end()
        || old[line_start(old, span.start())..span.start()] == new[line_start(new, start)..start]
}

/// `value` as a double-quoted string on one line.
pub fn quote(value: &str) -> String {
    let escaped = value.replace('\\', r"\\").replace('"', "\\\"");
    format!("\"{}\"", escaped.replace('\n', r"\n").replace('\t', r"\t"))
}

/// Whether `value` keeps its meaning without quotes.
pub fn can_stand_unquoted(value: &str) -> bool {
    let is_plain = |c: char| c.is_ascii_graphic() && !"\"';{}".contains(c);
    !value.is_empty()
        && value.chars().all(is_plain)
        && !["//", "/*", "*/"].iter().any(|delimiter| value.contains(delimiter))
}

pub(super) fn decode(text: &str, argument: Span) -> String {
    let mut value = String::with_capacity(argument.range().len());
    for part in parts(text, argument) {
        decode_part(text, part, &mut |_, piece| value.push_str(piece));
    }
    value
}

/// Calls `emit` with each stretch of the value and its source. Every line break becomes LF, so that
/// the way a file was saved does not change its meaning.
fn decode_part(text: &str, part: Part, emit: &mut impl FnMut(Range<usize>, &str)) {
    let (mut at, end) = (part.content.start(), part.content.end());
    let bytes = &text.as_bytes()[..end];
    let mut margin = None;
    loop {
        let line_end = memchr::memchr2(b'\n', b'\r', &bytes[at..]).map_or(end, |found| at + found);
        let mut line = &text[at..line_end];
        if !part.double_quoted {
            emit(at..line_end, line);
        } else {
            if line_end < end {
                line = line.trim_end_matches([' ', '\t']);
            }
            unescape(line, at, emit);
        }
        if line_end == end {
            return;
        }
        at = line_end + if bytes[line_end..].starts_with(b"\r\n") { 2 } else { 1 };
        emit(line_end..at, "\n");
        if part.double_quoted {
            let start = part.content.start();
            let margin =
                *margin.get_or_insert_with(|| width(&text[line_start(text, start)..start]));
            at = skip_margin(bytes, at, margin, emit);
        }
    }
}

fn skip_margin(
    bytes: &[u8],
    mut at: usize,
    margin: usize,
    emit: &mut impl FnMut(Range<usize>, &str),
) -> usize {
    let mut column = 0;
    while column < margin && matches!(bytes.get(at), Some(b' ' | b'\t')) {
        column += if bytes[at] == b'\t' { 8 } else { 1 };
        at += 1;
    }
    // A tab that crosses the margin leaves spaces, unless they would be trailing ones.
    let first_visible = bytes[at..].iter().find(|byte| !matches!(byte, b' ' | b'\t'));
    if column > margin && !matches!(first_visible, Some(b'\n' | b'\r')) {
        emit(at - 1..at, &"        "[..column - margin]);
    }
    at
}

/// An unknown escape stays as it is written, which is how YANG 1 tools read it.
fn unescape(line: &str, start: usize, emit: &mut impl FnMut(Range<usize>, &str)) {
    let mut done = 0;
    for backslash in memchr::memchr_iter(b'\\', line.as_bytes()) {
        let meaning = match line.as_bytes().get(backslash + 1) {
            _ if backslash < done => continue,
            Some(b'n') => "\n",
            Some(b't') => "\t",
            Some(b'"') => "\"",
            Some(b'\\') => "\\",
            _ => continue,
        };
        emit(start + done..start + backslash, &line[done..backslash]);
        done = backslash + 2;
        emit(start + backslash..start + done, meaning);
    }
    emit(start + done..start + line.len(), &line[done..]);
}

/// Maps offsets in an argument's value to the file and back, across quotes, escapes and joins.
#[derive(Debug)]
pub struct ArgumentMap {
    /// Never empty, and in order.
    stretches: SmallVec<[Stretch; 1]>,
}

#[derive(Debug)]
struct Stretch {
    value: Range<usize>,
    source: Range<usize>,
}

impl Stretch {
    /// An offset inside an escape goes to `edge`.
    fn source_offset(&self, offset: usize, edge: usize) -> usize {
        if offset >= self.value.end {
            self.source.end
        } else if self.value.len() == self.source.len() {
            self.source.start + offset - self.value.start
        } else {
            edge
        }
    }
}

impl ArgumentMap {
    pub(super) fn new(statement: Stmt) -> ArgumentMap {
        let (text, record) = (statement.tree().text(), statement.record());
        let source = record.argument.range();
        let mut stretches = SmallVec::new();
        let mut length = 0;
        let mut push = |source: Range<usize>, piece: &str| {
            stretches.push(Stretch { value: length..length + piece.len(), source });
            length += piece.len();
        };
        match record.value {
            Value::Absent | Value::Bare => push(source.clone(), statement.arg()),
            Value::Quoted => push(source.start + 1..source.end - 1, statement.arg()),
            Value::Decoded(_) if statement.tree().format() == Format::Yin => {
                align_xml(text, source.clone(), statement.arg(), &mut push);
            }
            Value::Decoded(_) => {
                parts(text, record.argument).for_each(|part| decode_part(text, part, &mut push));
            }
        }
        if stretches.is_empty() {
            stretches.push(Stretch { value: 0..0, source });
        }
        ArgumentMap { stretches }
    }

    pub fn span_of(&self, range: Range<usize>) -> Span {
        let stretch = |index: usize| &self.stretches[index.min(self.stretches.len() - 1)];
        let first = stretch(self.stretches.partition_point(|it| it.value.end <= range.start));
        let start = first.source_offset(range.start, first.source.start);
        if range.is_empty() {
            return Span::empty(start);
        }
        let last = stretch(self.stretches.partition_point(|it| it.value.end < range.end));
        Span::new(start, last.source_offset(range.end, last.source.end).max(start))
    }

    /// The offset in the value of a cursor at `offset` in the file, if that is within the quotes.
    pub fn value_offset(&self, offset: usize) -> Option<usize> {
        let index = self.stretches.partition_point(|it| it.source.start <= offset);
        let stretch = &self.stretches[index.checked_sub(1)?];
        if offset >= stretch.source.end {
            let is_inside = offset == stretch.source.end || index < self.stretches.len();
            is_inside.then_some(stretch.value.end)
        } else if stretch.value.len() == stretch.source.len() {
            Some(stretch.value.start + offset - stretch.source.start)
        } else {
            Some(stretch.value.start)
        }
    }
}

/// Pairs each character of a YIN argument with its XML source: itself, a reference or a CRLF.
fn align_xml(
    text: &str,
    source: Range<usize>,
    value: &str,
    emit: &mut impl FnMut(Range<usize>, &str),
) {
    let mut at = source.start;
    for (index, character) in value.char_indices() {
        let rest = &text[at..source.end];
        let length = match rest.chars().next() {
            Some('&') => {
                rest.bytes().take(12).position(|byte| byte == b';').map_or(1, |end| end + 1)
            }
            Some('\r') if rest.starts_with("\r\n") => 2,
            other => other.map_or(0, char::len_utf8),
        };
        emit(at..at + length, &value[index..index + character.len_utf8()]);
        at += length;
    }
}

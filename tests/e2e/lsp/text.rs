//! Positions and edits, worked out apart from the server's own code.

use serde_json::{Value, json};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    Utf16,
}

/// A text, with the byte range of each line less its line break.
pub struct Lines<'a> {
    text: &'a str,
    lines: Vec<std::ops::Range<usize>>,
    encoding: Encoding,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str, encoding: Encoding) -> Lines<'a> {
        let mut lines = Vec::new();
        let mut start = 0;
        while let Some(end) = text[start..].find(['\r', '\n']).map(|length| start + length) {
            lines.push(start..end);
            start = end + if text[end..].starts_with("\r\n") { 2 } else { 1 };
        }
        lines.push(start..text.len());
        Lines { text, lines, encoding }
    }

    fn width(&self, character: char) -> usize {
        if self.encoding == Encoding::Utf8 { character.len_utf8() } else { character.len_utf16() }
    }

    pub fn position(&self, offset: usize) -> Value {
        let line = self.lines.partition_point(|line| line.start <= offset) - 1;
        let before = &self.text[self.lines[line].start..offset.min(self.lines[line].end)];
        json!({ "line": line, "character": before.chars().map(|it| self.width(it)).sum::<usize>() })
    }

    pub fn range(&self, start: usize, end: usize) -> Value {
        json!({ "start": self.position(start), "end": self.position(end) })
    }

    /// `None` if the position is outside the text or inside a character.
    pub fn offset(&self, position: &Value) -> Option<usize> {
        let line = self.lines.get(position["line"].as_u64()? as usize)?;
        let mut columns = position["character"].as_u64()? as usize;
        let mut rest = self.text[line.clone()].chars();
        while columns > 0 {
            columns = columns.checked_sub(self.width(rest.next()?))?;
        }
        Some(line.end - rest.as_str().len())
    }

    /// `None` also if the range runs backwards.
    pub fn span(&self, range: &Value) -> Option<std::ops::Range<usize>> {
        let (start, end) = (self.offset(&range["start"])?, self.offset(&range["end"])?);
        (start <= end).then_some(start..end)
    }

    /// The text after an array of `TextEdit`s.
    pub fn edited(&self, edits: &Value) -> String {
        let located = |edit: &Value| {
            let span = self.span(&edit["range"]).expect("an edit within the text");
            (span, edit["newText"].as_str().unwrap().to_owned())
        };
        let mut edits: Vec<_> = edits.as_array().expect("edits").iter().map(located).collect();
        edits.sort_by_key(|(span, _)| (span.start, span.end));
        let (mut result, mut done) = (String::new(), 0);
        for (span, text) in edits {
            result += self.text.get(done..span.start).expect("edits that do not overlap");
            result += &text;
            done = span.end;
        }
        result + &self.text[done..]
    }
}

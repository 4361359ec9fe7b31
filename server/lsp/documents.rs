//! The text of an open document, as the client's edits leave it.

use std::sync::{Arc, Mutex};

use tower_lsp_server::ls_types::{Position, TextDocumentContentChangeEvent, Uri};

use super::history::Moment;
use super::open_data::OpenData;
use super::positions::Encoding;
use crate::rules::Memory;
use crate::syntax::{Buffer, Span};

#[derive(Clone)]
pub struct Document {
    pub uri: Uri,
    pub version: i32,
    pub text: Buffer,
    pub changed_at: Moment,
    pub is_edited: bool,
    /// If it is XML or JSON, which the workspace knows nothing of.
    pub data: Option<OpenData>,
    /// What its last check left for the next, whichever snapshot that was of.
    pub memory: Arc<Mutex<Option<Arc<Memory>>>>,
}

impl Document {
    pub fn new(uri: Uri, version: i32, text: &str, changed_at: Moment) -> Document {
        let (text, memory) = (Buffer::new(text), Arc::default());
        Document { uri, version, text, changed_at, is_edited: false, data: None, memory }
    }

    pub fn apply(&mut self, change: &TextDocumentContentChangeEvent, encoding: Encoding) {
        self.is_edited = true;
        let Some(range) = change.range else {
            return self.text.replace_all(&change.text);
        };
        let (start, end) = (self.offset(range.start, encoding), self.offset(range.end, encoding));
        self.text.replace(Span::new(start.min(end), start.max(end)), &change.text);
    }

    pub fn has_byte_order_mark(&self) -> bool {
        self.text.rope().get_char(0) == Some('\u{FEFF}')
    }

    /// A position past the end is the end.
    fn offset(&self, position: Position, encoding: Encoding) -> usize {
        let rope = self.text.rope();
        let Some(line) = rope.get_line(position.line as usize) else {
            return rope.len_bytes();
        };
        let offset = encoding.offset_in_line(line.chars(), position.character as usize);
        rope.line_to_byte(position.line as usize) + line.char_to_byte(line.byte_to_char(offset))
    }
}

#[cfg(test)]
mod tests {
    use tower_lsp_server::ls_types::Range;

    use super::*;

    /// Replaces the range with `_`.
    fn check(encoding: Encoding, text: &str, [a, b, c, d]: [u32; 4], expected: &str) {
        let uri = "untitled:a".parse().unwrap();
        let mut document = Document::new(uri, 1, text, 0);
        let range = Some(Range::new(Position::new(a, b), Position::new(c, d)));
        let change = TextDocumentContentChangeEvent { range, range_length: None, text: "_".into() };
        document.apply(&change, encoding);
        assert_eq!(document.text.rope(), expected);
    }

    #[test]
    fn columns_count_code_units() {
        check(Encoding::Utf16, "é😀ab", [0, 3, 0, 4], "é😀_b");
        check(Encoding::Utf8, "é😀ab", [0, 6, 0, 7], "é😀_b");
    }

    #[test]
    fn lines_end_at_lf_crlf_and_cr_only() {
        check(
            Encoding::Utf16,
            "a\rb\r\nc\u{2028}\u{c}d\ne",
            [3, 0, 3, 1],
            "a\rb\r\nc\u{2028}\u{c}d\n_",
        );
    }

    #[test]
    fn odd_ranges_are_clamped() {
        check(Encoding::Utf16, "ab\r\nc", [0, 9, 0, 9], "ab_\r\nc");
        check(Encoding::Utf16, "ab\nc", [1, 0, 7, 7], "ab\n_");
        check(Encoding::Utf16, "abc", [0, 2, 0, 1], "a_c");
        check(Encoding::Utf16, "a😀", [0, 2, 0, 2], "a_😀");
    }
}

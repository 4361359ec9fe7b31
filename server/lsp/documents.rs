//! The text of an open document, as the client's edits leave it.

use ropey::Rope;
use tower_lsp_server::ls_types::{Position, TextDocumentContentChangeEvent, Uri};

use super::history::Moment;
use super::positions::Encoding;

#[derive(Clone)]
pub struct Document {
    pub uri: Uri,
    pub version: i32,
    pub text: Rope,
    pub changed_at: Moment,
}

impl Document {
    pub fn apply(&mut self, change: &TextDocumentContentChangeEvent, encoding: Encoding) {
        let Some(range) = change.range else {
            self.text = Rope::from_str(&change.text);
            return;
        };
        let (start, end) = (self.index(range.start, encoding), self.index(range.end, encoding));
        self.text.remove(start.min(end)..start.max(end));
        self.text.insert(start.min(end), &change.text);
    }

    pub fn has_byte_order_mark(&self) -> bool {
        self.text.get_char(0) == Some('\u{FEFF}')
    }

    /// In characters. A position past the end is the end.
    fn index(&self, position: Position, encoding: Encoding) -> usize {
        let Some(line) = self.text.get_line(position.line as usize) else {
            return self.text.len_chars();
        };
        let offset = encoding.offset_in_line(line.chars(), position.character as usize);
        self.text.line_to_char(position.line as usize) + line.byte_to_char(offset)
    }
}

#[cfg(test)]
mod tests {
    use tower_lsp_server::ls_types::Range;

    use super::*;

    /// Replaces the range with `_`.
    fn check(encoding: Encoding, text: &str, [a, b, c, d]: [u32; 4], expected: &str) {
        let uri = "untitled:a".parse().unwrap();
        let mut document = Document { uri, version: 1, text: text.into(), changed_at: 0 };
        let range = Some(Range::new(Position::new(a, b), Position::new(c, d)));
        let change = TextDocumentContentChangeEvent { range, range_length: None, text: "_".into() };
        document.apply(&change, encoding);
        assert_eq!(document.text, expected);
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

//! Byte offsets as lines and columns, in the encoding agreed with the client.

use std::cell::OnceCell;
use std::sync::Arc;

use tower_lsp_server::ls_types::{Position, Range, TextEdit};

use crate::syntax::data::Document;
use crate::syntax::{Edit, LineIndex, Span};
use crate::workspace::SourceFile;

/// Columns further into a line than this many bytes are looked up rather than counted.
const BLOCK: usize = 512;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    #[default]
    Utf16,
}

impl Encoding {
    /// The code units in UTF-8 `bytes`, which may start or end inside a character.
    fn length(self, bytes: &[u8]) -> usize {
        let units = |&byte: &u8| usize::from(byte & 0xC0 != 0x80) + usize::from(byte >= 0xF0);
        match self {
            Encoding::Utf8 => bytes.len(),
            Encoding::Utf16 => bytes.iter().map(units).sum(),
        }
    }

    /// The bytes of `line` before `column`. A column past the end is the end, and one inside a
    /// character is its start.
    pub fn offset_in_line(self, line: impl Iterator<Item = char>, column: usize) -> usize {
        let mut units = 0;
        let is_before = |character: &char| {
            units +=
                if self == Encoding::Utf8 { character.len_utf8() } else { character.len_utf16() };
            units <= column && !matches!(character, '\r' | '\n')
        };
        line.take_while(is_before).map(char::len_utf8).sum()
    }
}

/// A module, or a document of data.
pub trait Text {
    fn text(&self) -> &str;
    fn lines(&self) -> &LineIndex;
}

impl Text for SourceFile {
    fn text(&self) -> &str {
        self.tree.text()
    }

    fn lines(&self) -> &LineIndex {
        self.tree.lines()
    }
}

impl Text for Document {
    fn text(&self) -> &str {
        self.source()
    }

    fn lines(&self) -> &LineIndex {
        Document::lines(self)
    }
}

/// Converts the positions of one file.
pub struct Positions {
    file: Arc<dyn Text>,
    encoding: Encoding,
    /// The columns of a byte order mark that the client's text has and the file's lacks.
    mark_width: usize,
    /// The code units before each block of the text.
    block_starts: OnceCell<Vec<usize>>,
}

impl Positions {
    pub fn new(file: Arc<dyn Text>, encoding: Encoding, lacks_mark: bool) -> Positions {
        let mark_width = if lacks_mark { encoding.length("\u{FEFF}".as_bytes()) } else { 0 };
        Positions { file, encoding, mark_width, block_starts: OnceCell::new() }
    }

    pub fn offset(&self, position: Position) -> usize {
        let line = self.file.lines().span(position.line as usize);
        let column = (position.character as usize).saturating_sub(self.margin(position.line));
        let characters = self.file.text()[line.range()].chars();
        line.start() + self.encoding.offset_in_line(characters, column)
    }

    pub fn span(&self, range: Range) -> Span {
        Span::empty(self.offset(range.start)).cover(Span::empty(self.offset(range.end)))
    }

    pub fn position(&self, offset: usize) -> Position {
        let (text, lines) = (self.file.text(), self.file.lines());
        let mut offset = text.floor_char_boundary(offset);
        if text[..offset].ends_with('\r') && text[offset..].starts_with('\n') {
            offset -= 1;
        }
        let line = lines.line_of(offset);
        let start = lines.span(line).start();
        let column = if offset - start <= BLOCK {
            self.encoding.length(&text.as_bytes()[start..offset])
        } else {
            self.units_before(offset) - self.units_before(start)
        };
        Position::new(line as u32, (self.margin(line as u32) + column) as u32)
    }

    pub fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start()), self.position(span.end()))
    }

    pub fn text_edit(&self, edit: &Edit) -> TextEdit {
        TextEdit::new(self.range(edit.span), edit.text.clone())
    }

    /// The columns that `text` takes.
    pub fn length(&self, text: &str) -> u32 {
        self.encoding.length(text.as_bytes()) as u32
    }

    fn margin(&self, line: u32) -> usize {
        if line == 0 { self.mark_width } else { 0 }
    }

    fn units_before(&self, offset: usize) -> usize {
        let bytes = self.file.text().as_bytes();
        let block_starts = self.block_starts.get_or_init(|| {
            let ends = bytes.chunks(BLOCK).scan(0, |units, block| {
                *units += self.encoding.length(block);
                Some(*units)
            });
            std::iter::once(0).chain(ends).collect()
        });
        block_starts[offset / BLOCK] + self.encoding.length(&bytes[offset - offset % BLOCK..offset])
    }
}

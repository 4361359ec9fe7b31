//! Formatted text. Its structure is kept apart from its words, so that words from a module can
//! never become a link, an image or HTML.

use super::Location;

#[derive(Clone, Default)]
pub struct Markup {
    pub pieces: Vec<Piece>,
}

#[derive(Clone)]
pub enum Piece {
    Text(String),
    Bold(String),
    Code(String),
    /// YANG source, as a block of its own.
    CodeBlock(String),
    /// A tree diagram, as a block of its own.
    Diagram(String),
    Link(String, Location),
    /// Starts a new line.
    Line,
    /// Starts an item of a list.
    Item,
    /// Starts a new paragraph.
    Paragraph,
    /// A horizontal line between two sections.
    Rule,
}

impl Markup {
    pub fn is_empty(&self) -> bool {
        self.pieces.is_empty()
    }

    pub fn text(&mut self, text: impl Into<String>) -> &mut Markup {
        self.push(Piece::Text(text.into()))
    }

    pub fn bold(&mut self, text: impl Into<String>) -> &mut Markup {
        self.push(Piece::Bold(text.into()))
    }

    pub fn code(&mut self, code: impl Into<String>) -> &mut Markup {
        self.push(Piece::Code(code.into()))
    }

    pub fn code_block(&mut self, source: impl Into<String>) -> &mut Markup {
        self.push(Piece::CodeBlock(source.into()))
    }

    pub fn diagram(&mut self, text: impl Into<String>) -> &mut Markup {
        self.push(Piece::Diagram(text.into()))
    }

    pub fn link(&mut self, text: impl Into<String>, target: Location) -> &mut Markup {
        self.push(Piece::Link(text.into(), target))
    }

    pub fn line(&mut self) -> &mut Markup {
        self.push(Piece::Line)
    }

    pub fn item(&mut self) -> &mut Markup {
        self.push(Piece::Item)
    }

    pub fn paragraph(&mut self) -> &mut Markup {
        self.push(Piece::Paragraph)
    }

    pub fn rule(&mut self) -> &mut Markup {
        self.push(Piece::Rule)
    }

    fn push(&mut self, piece: Piece) -> &mut Markup {
        self.pieces.push(piece);
        self
    }
}

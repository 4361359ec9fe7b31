//! Instance data in XML or JSON, read without a schema into one kind of tree that knows its places.
//!
//! The tokens come from `quick-xml` and `jsonc-parser`. The tree is built here, because half-typed
//! text has to give one too.

mod element;
mod framing;
mod json;
#[cfg(test)]
mod tests;
mod xml;

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

pub use element::{Attribute, Element, Form};
use framing::Framing;
pub use xml::is_usual_in_captures;

use super::{Edit, LineIndex, Span, SyntaxError, SyntaxErrorKind};

pub const MAX_DEPTH: usize = 500;
pub const MAX_ELEMENTS: usize = 16_000_000;
const MAX_ERRORS: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Xml,
    Json,
}

impl Encoding {
    /// By the first character, where `#` starts a chunk of NETCONF.
    pub fn of(text: &str) -> Option<Encoding> {
        match text.chars().find(|&c| !c.is_whitespace() && c != '\u{feff}')? {
            '<' | '#' => Some(Encoding::Xml),
            '{' | '[' | '/' => Some(Encoding::Json),
            _ => None,
        }
    }
}

/// All spans are in `text`, which lacks the marks between NETCONF's chunks. `in_source` places them.
pub struct Document {
    text: String,
    encoding: Encoding,
    framing: Option<Framing>,
    lines: OnceLock<LineIndex>,
    content: Content,
}

/// What a reader makes of a text.
#[derive(Default)]
struct Content {
    /// In the order of the text. The first is the root, which has no name.
    records: Vec<Record>,
    /// In the order of their elements.
    attributes: Vec<AttributeRecord>,
    bindings: Vec<Binding>,
    /// The namespaces of XML, or the module names of JSON, each once.
    namespaces: Vec<Box<str>>,
    namespace_ids: FxHashMap<Box<str>, u32>,
    /// The names that have escapes, by where they start.
    names: FxHashMap<u32, Box<str>>,
    /// The values that have escapes, by element.
    values: FxHashMap<u32, Box<str>>,
    /// By element, the first text that stands beside its children.
    stray_texts: FxHashMap<u32, Span>,
    errors: Vec<SyntaxError>,
    first_damage: Option<usize>,
    has_stopped: bool,
}

/// Stands for no namespace and for no binding.
const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Record {
    span: Span,
    name: Span,
    content: Span,
    parent: u32,
    /// The index after the last descendant.
    end: u32,
    namespace: u32,
    /// The innermost `Binding`.
    scope: u32,
    form: Form,
    is_qualified: bool,
    is_damaged: bool,
    has_escapes: bool,
    has_attributes: bool,
}

struct AttributeRecord {
    element: u32,
    span: Span,
    name: Span,
    content: Span,
    namespace: u32,
    value: Box<str>,
}

/// One `xmlns` attribute.
struct Binding {
    /// Empty for the default namespace.
    prefix: Span,
    namespace: u32,
    place: Span,
    outer: u32,
}

impl Document {
    pub fn parse(text: String, encoding: Encoding) -> Document {
        let (text, framing) = match encoding {
            Encoding::Xml => Framing::remove(text),
            Encoding::Json => (text, None),
        };
        let content = match encoding {
            Encoding::Xml => xml::read(&text),
            Encoding::Json => json::read(&text),
        };
        Document { text, encoding, framing, lines: OnceLock::new(), content }
    }

    pub fn encoding(&self) -> Encoding {
        self.encoding
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The text as it was given.
    pub fn source(&self) -> &str {
        self.framing.as_ref().map_or(&self.text, Framing::source)
    }

    /// Of `source`.
    pub fn lines(&self) -> &LineIndex {
        self.lines.get_or_init(|| LineIndex::new(self.source()))
    }

    pub fn in_source(&self, span: Span) -> Span {
        self.framing.as_ref().map_or(span, |it| it.in_source(span))
    }

    /// An edit would make the sizes of its chunks wrong.
    pub fn has_chunks(&self) -> bool {
        self.framing.is_some()
    }

    /// It holds the top-level elements or members.
    pub fn root(&self) -> Element<'_> {
        Element::new(self, 0)
    }

    /// In the order of the text, without the root.
    pub fn elements(&self) -> impl Iterator<Item = Element<'_>> {
        self.root().descendants()
    }

    /// All that XML declares, or the module names that qualify JSON members.
    pub fn namespaces(&self) -> impl Iterator<Item = &str> {
        self.content.namespaces.iter().map(|it| &**it)
    }

    pub fn errors(&self) -> &[SyntaxError] {
        &self.content.errors
    }

    /// From here on, which element holds which is a guess.
    pub fn first_damage(&self) -> Option<usize> {
        self.content.first_damage
    }

    /// The innermost element that a cursor at `offset` is in, or at the end of if it is unfinished.
    pub fn element_at(&self, offset: usize) -> Element<'_> {
        let started = self.content.records[1..].partition_point(|it| it.span.start() < offset);
        let holds = |it: &Element| {
            offset < it.span().end() || (offset == it.span().end() && it.is_open_ended())
        };
        Element::new(self, started as u32).with_ancestors().find(holds).unwrap_or(self.root())
    }
}

impl Content {
    fn new(text: &str, form: Form, expected_elements: usize) -> Content {
        let mut content = Content::default();
        content.records.reserve(expected_elements.min(MAX_ELEMENTS) + 1);
        let all = Span::new(0, text.len());
        content.records.push(Record { span: all, content: all, ..Record::new(form, NONE, 0) });
        content
    }

    fn add(&mut self, record: Record) -> u32 {
        if self.records.len() > MAX_ELEMENTS {
            self.stop(
                record.name,
                format!("the data has more nodes than the limit of {MAX_ELEMENTS}"),
            );
        }
        self.records.push(Record { end: self.records.len() as u32 + 1, ..record });
        self.records.len() as u32 - 1
    }

    /// Says that all records since `id` are inside it.
    fn close(&mut self, id: u32, content_end: usize, end: usize) {
        let after_last = self.records.len() as u32;
        let record = &mut self.records[id as usize];
        (record.end, record.content.end, record.span.end) =
            (after_last, content_end as u32, end as u32);
    }

    fn intern(&mut self, namespace: &str) -> u32 {
        if let Some(&known) = self.namespace_ids.get(namespace) {
            return known;
        }
        self.namespaces.push(namespace.into());
        self.namespace_ids.insert(namespace.into(), self.namespaces.len() as u32 - 1);
        self.namespaces.len() as u32 - 1
    }

    /// An error that leaves the structure certain.
    fn flaw(&mut self, span: Span, message: impl Into<String>, repair: Option<Edit>) {
        if self.errors.len() >= MAX_ERRORS {
            self.stop(span, format!("reading stops at the limit of {MAX_ERRORS} syntax errors"));
        } else if !self.has_stopped {
            let repair = repair.into_iter().collect();
            self.errors.push(SyntaxError { repair, ..SyntaxError::malformed(span, message) });
        }
    }

    /// An error after which the structure is a guess. One that follows may be due to that guess, so
    /// only the first is told.
    fn damage(&mut self, span: Span, message: impl Into<String>, repair: Option<Edit>) {
        if self.first_damage.is_none() {
            self.flaw(span, message, repair);
        }
        self.first_damage = Some(self.first_damage.unwrap_or(usize::MAX).min(span.start()));
    }

    fn stop(&mut self, span: Span, message: String) {
        if !std::mem::replace(&mut self.has_stopped, true) {
            self.errors.push(SyntaxError::new(SyntaxErrorKind::Limit, span, message));
            self.first_damage.get_or_insert(span.start());
        }
    }

    fn stop_if_too_deep(&mut self, depth: usize, span: Span) {
        if depth > MAX_DEPTH {
            self.stop(span, format!("the data nests deeper than the limit of {MAX_DEPTH}"));
        }
    }
}

impl Record {
    fn new(form: Form, parent: u32, start: usize) -> Record {
        let here = Span::empty(start);
        Record {
            span: here,
            name: here,
            content: here,
            parent,
            end: 1,
            namespace: NONE,
            scope: NONE,
            form,
            is_qualified: false,
            is_damaged: false,
            has_escapes: false,
            has_attributes: false,
        }
    }
}

/// Where `part`, which is a slice of `text`, stands in it.
fn span_in(text: &str, part: &str) -> Span {
    let start = part.as_ptr().addr() - text.as_ptr().addr();
    Span::new(start, start + part.len())
}

/// A mark that an editor has left in the text.
fn after_byte_order_mark(text: &str) -> usize {
    text.len() - text.trim_start_matches('\u{feff}').len()
}

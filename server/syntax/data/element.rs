//! Views of a document's elements and attributes.

use super::{AttributeRecord, Binding, Document, NONE, Record};
use crate::syntax::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    Xml,
    Object,
    /// Its children are its entries, which have its name.
    Array,
    String,
    Number,
    Boolean,
    Null,
    /// A JSON value that is missing or cannot be read.
    Broken,
}

/// An element of XML. In JSON, a member or an entry of an array.
#[derive(Clone, Copy)]
pub struct Element<'a> {
    document: &'a Document,
    id: u32,
}

/// An XML attribute that is not a namespace declaration.
#[derive(Clone, Copy)]
pub struct Attribute<'a> {
    document: &'a Document,
    record: &'a AttributeRecord,
}

fn local_part(name: &str) -> &str {
    name.split_once(':').map_or(name, |(_, local)| local)
}

impl Document {
    pub fn element(&self, id: u32) -> Element<'_> {
        Element::new(self, id)
    }

    fn namespace(&self, id: u32) -> Option<&str> {
        self.content.namespaces.get(id as usize).map(|it| &**it)
    }
}

impl<'a> Element<'a> {
    pub(super) fn new(document: &'a Document, id: u32) -> Element<'a> {
        Element { document, id }
    }

    fn record(self) -> &'a Record {
        &self.document.content.records[self.id as usize]
    }

    pub fn document(self) -> &'a Document {
        self.document
    }

    pub fn id(self) -> u32 {
        self.id
    }

    pub fn form(self) -> Form {
        self.record().form
    }

    /// With its prefix or its module's name.
    pub fn written_name(self) -> &'a str {
        let (record, names) = (self.record(), &self.document.content.names);
        let escaped = (!names.is_empty()).then(|| names.get(&record.name.start)).flatten();
        escaped.map_or(&self.document.text[record.name.range()], |it| it)
    }

    /// Without either. That of JSON metadata keeps its `@`, and is whole.
    pub fn name(self) -> &'a str {
        if self.is_qualified() { local_part(self.written_name()) } else { self.written_name() }
    }

    pub fn is_qualified(self) -> bool {
        self.record().is_qualified
    }

    /// Its own or the one that it inherits. In JSON, a module's name.
    pub fn namespace(self) -> Option<&'a str> {
        self.document.namespace(self.record().namespace)
    }

    /// The place of `namespace` among the document's.
    pub fn namespace_index(self) -> Option<usize> {
        Some(self.record().namespace).filter(|&it| it != NONE).map(|it| it as usize)
    }

    /// In JSON, a member's starts with its name.
    pub fn span(self) -> Span {
        self.record().span
    }

    /// Of `written_name`, without quotes. An entry has that of its array.
    pub fn name_span(self) -> Span {
        self.record().name
    }

    /// The name in the end tag.
    pub fn closing_name_span(self) -> Option<Span> {
        let (start, name) = (self.content_span().end() + "</".len(), self.written_name());
        let tag = self.document.text.get(self.content_span().end()..self.span().end())?;
        tag.strip_prefix("</")?.starts_with(name).then(|| Span::new(start, start + name.len()))
    }

    /// Between the tags, the quotes or the brackets.
    pub fn content_span(self) -> Span {
        self.record().content
    }

    /// The smallest span that shows the value: with its quotes or brackets, or else the name.
    pub fn value_span(self) -> Span {
        let content = self.content_span();
        match self.form() {
            Form::String | Form::Object | Form::Array if self.id > 0 => {
                Span::new(content.start() - 1, self.span().end())
            }
            _ if content.is_empty() => self.name_span(),
            _ => content,
        }
    }

    /// What stands for the whole element: its name, or the start of an entry, which has none.
    pub fn anchor(self) -> Span {
        let start = self.span().start();
        match self.form() {
            _ if self.id == 0 => {
                let start = self.document.text.len() - self.document.text.trim_start().len();
                Span::new(start, self.document.text.ceil_char_boundary(start + 1))
            }
            _ if !self.is_entry() => self.name_span(),
            Form::Object | Form::Array => Span::new(start, start + 1),
            _ => self.span(),
        }
    }

    pub fn is_entry(self) -> bool {
        self.parent().is_some_and(|it| it.form() == Form::Array)
    }

    /// The text, with its escapes resolved. Only for an element without children.
    pub fn value(self) -> &'a str {
        match self.record().has_escapes {
            true => &self.document.content.values[&self.id],
            false => &self.document.text[self.content_span().range()],
        }
    }

    /// The first text beside the children of an XML element.
    pub fn stray_text(self) -> Option<Span> {
        let all = &self.document.content.stray_texts;
        (!all.is_empty()).then(|| all.get(&self.id).copied())?
    }

    /// Whether a syntax error makes its name or its content a guess.
    pub fn is_damaged(self) -> bool {
        self.record().is_damaged
    }

    /// Whether typing at its end adds to it.
    pub fn is_open_ended(self) -> bool {
        self.content_span().end == self.span().end
            && (self.form() != Form::Xml || self.is_damaged())
    }

    pub fn parent(self) -> Option<Element<'a>> {
        Some(Element { id: self.record().parent, ..self }).filter(|it| it.id != NONE)
    }

    pub fn with_ancestors(self) -> impl Iterator<Item = Element<'a>> {
        std::iter::successors(Some(self), |it| it.parent())
    }

    pub fn has_children(self) -> bool {
        self.record().end > self.id + 1
    }

    pub fn children(self) -> impl Iterator<Item = Element<'a>> + Clone {
        let inside = move |id| (id < self.record().end).then_some(Element { id, ..self });
        std::iter::successors(inside(self.id + 1), move |it| inside(it.record().end))
    }

    /// The first with this `name`, in any namespace.
    pub fn child(self, name: &str) -> Option<Element<'a>> {
        self.children().find(|it| it.name() == name)
    }

    /// The entries of an array, or else the element itself.
    pub fn instances(self) -> impl Iterator<Item = Element<'a>> {
        let is_array = self.form() == Form::Array;
        self.children().take_while(move |_| is_array).chain((!is_array).then_some(self))
    }

    pub fn descendants(self) -> impl ExactSizeIterator<Item = Element<'a>> {
        (self.id + 1..self.record().end).map(move |id| Element { id, ..self })
    }

    pub fn attributes(self) -> impl Iterator<Item = Attribute<'a>> {
        let all =
            if self.record().has_attributes { &self.document.content.attributes[..] } else { &[] };
        let own = all[all.partition_point(|it| it.element < self.id)..].iter();
        own.take_while(move |it| it.element == self.id)
            .map(move |record| Attribute { document: self.document, record })
    }

    fn bindings(self) -> impl Iterator<Item = (&'a str, &'a Binding)> {
        let (all, text) = (&self.document.content.bindings, &self.document.text);
        let innermost = all.get(self.record().scope as usize);
        std::iter::successors(innermost, |it| all.get(it.outer as usize))
            .map(|it| (&text[it.prefix.range()], it))
    }

    /// What an XML prefix means here. The empty one is the default namespace.
    pub fn namespace_of(self, prefix: &str) -> Option<&'a str> {
        self.document.namespace(self.bindings().find(|it| it.0 == prefix)?.1.namespace)
    }

    /// A prefix that means `namespace` here, which is empty for the default namespace.
    pub fn prefix_of(self, namespace: &str) -> Option<&'a str> {
        let means_it = |it: &Binding| self.document.namespace(it.namespace) == Some(namespace);
        let mut prefixes = self.bindings().filter(|it| means_it(it.1)).map(|it| it.0);
        prefixes.find(|it| self.namespace_of(it) == Some(namespace))
    }

    /// The value of the `xmlns` attribute that gives the element its namespace, if its own tag has it.
    pub fn own_declaration(self) -> Option<Span> {
        let prefix = self.written_name().split_once(':').map_or("", |it| it.0);
        let (_, binding) = self.bindings().find(|it| it.0 == prefix)?;
        (binding.place.start > self.span().start).then_some(binding.place)
    }
}

impl PartialEq for Element<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id && std::ptr::eq(self.document, other.document)
    }
}

impl<'a> Attribute<'a> {
    pub fn name(self) -> &'a str {
        local_part(&self.document.text[self.record.name.range()])
    }

    pub fn namespace(self) -> Option<&'a str> {
        self.document.namespace(self.record.namespace)
    }

    pub fn value(self) -> &'a str {
        &self.record.value
    }

    pub fn span(self) -> Span {
        self.record.span
    }

    pub fn name_span(self) -> Span {
        self.record.name
    }

    pub fn value_span(self) -> Span {
        Some(self.record.content).filter(|it| !it.is_empty()).unwrap_or(self.record.span)
    }
}

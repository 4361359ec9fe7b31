//! Reads YIN (RFC 7950 section 13) into the same statements as YANG, with positions in the XML.

mod extensions;
mod prefixes;
#[cfg(test)]
mod tests;

use std::ops::Range;
use std::sync::OnceLock;

use roxmltree::{Document, Error, Node, ParsingOptions};
use rustc_hash::FxHashSet;

use super::argument::is_space;
use super::argument::uri::YIN_NAMESPACE;
use super::tree::{Format, TreeBuilder, Value};
use super::{ArgumentKind, Keyword, Span, StmtId, SyntaxError, SyntaxErrorKind, Tree};
use extensions::Definers;
pub use extensions::YinArgument;
pub(super) use extensions::YinExtension;
use prefixes::Prefixes;

/// Elements, comments and the text between them.
const MAX_XML_NODES: u32 = 8_000_000;

impl Tree {
    /// Whether this is YIN whose meaning depends on the modules that define extensions.
    pub fn has_yin_extensions(&self) -> bool {
        !self.yin_extensions.is_empty()
    }

    /// This YIN read again, knowing the namespaces and the extensions of `modules`. `None` if that
    /// changes nothing.
    pub fn reread_with(&self, modules: &[&Tree]) -> Option<Tree> {
        let again = parse(self.text.clone(), modules);
        (again.yin_extensions != self.yin_extensions || again.errors() != self.errors())
            .then_some(again)
    }
}

pub(super) fn parse(text: String, modules: &[&Tree]) -> Tree {
    let mut builder = TreeBuilder::default();
    // Without a DTD, which this parser refuses, there are no entities to expand.
    let options = ParsingOptions { nodes_limit: MAX_XML_NODES, ..ParsingOptions::default() };
    match Document::parse_with_options(&text, options) {
        Ok(document) => {
            let root = document.root_element();
            let definers = Definers::new(modules);
            let prefixes = Prefixes::new(root, &definers);
            let (text, builder, strangers) = (&text, &mut builder, FxHashSet::default());
            Reader { text, root, definers, prefixes, strangers, builder }.document(&document);
        }
        Err(error) => builder.errors.push(xml_error(&text, &error)),
    }
    builder.finish(text, Format::Yin)
}

fn xml_error(text: &str, error: &Error) -> SyntaxError {
    let position = error.pos();
    let limit = |message: String| SyntaxError::new(SyntaxErrorKind::Limit, Span::empty(0), message);
    let start = match error {
        Error::DtdDetected => {
            let start = text.find("<!DOCTYPE").unwrap_or(0);
            let span = Span::new(start, text.ceil_char_boundary(start + "<!DOCTYPE".len()));
            return SyntaxError::malformed(
                span,
                "a YIN file with a document type declaration is not read: remove it",
            );
        }
        Error::NodesLimitReached => {
            return limit(format!("the XML has more nodes than the limit of {MAX_XML_NODES}"));
        }
        Error::AttributesLimitReached | Error::NamespacesLimitReached => {
            return limit("the XML has more attributes or namespaces than can be read".into());
        }
        Error::UnclosedRootNode | Error::UnexpectedEndOfStream => {
            text.floor_char_boundary(text.trim_end().len().saturating_sub(1))
        }
        _ => {
            let line: usize =
                text.split_inclusive('\n').take(position.row as usize - 1).map(str::len).sum();
            let column = text[line..].char_indices().nth(position.col as usize - 1);
            column.map_or(text.len(), |(offset, _)| line + offset)
        }
    };
    let cause = error.to_string().replace(&format!(" at {position}"), "");
    let span = Span::new(start, text.ceil_char_boundary(start + 1));
    SyntaxError::malformed(span, format!("the XML is not well-formed: {cause}"))
}

struct Reader<'a> {
    text: &'a str,
    root: Node<'a, 'a>,
    definers: Definers<'a>,
    prefixes: Prefixes<'a>,
    /// The namespaces that have been reported as no module's.
    strangers: FxHashSet<&'a str>,
    builder: &'a mut TreeBuilder,
}

impl<'a> Reader<'a> {
    fn document(&mut self, document: &'a Document<'a>) {
        let comments = document.descendants().filter(Node::is_comment);
        self.builder.comments.extend(comments.map(|comment| Span::from(comment.range())));
        if namespace(self.root) != YIN_NAMESPACE {
            let message = format!("the elements of YIN are in the namespace \"{YIN_NAMESPACE}\"");
            self.builder.errors.push(SyntaxError::malformed(self.name_span(self.root), message));
        }
        if let Err(error) = self.statement(self.root) {
            self.builder.errors.push(error);
        }
    }

    /// Fails only at a limit.
    fn statement(&mut self, element: Node<'a, 'a>) -> Result<(), SyntaxError> {
        let name = self.name_span(element);
        if let Some(message) = self.builder.limit_reached().or(self.builder.too_many_errors()) {
            return Err(SyntaxError::new(SyntaxErrorKind::Limit, name, message));
        }
        let keyword = self.open(element, name);
        let holder = self.argument_element(element, keyword);
        if let Some(holder) = holder {
            self.element_argument(holder);
        }
        self.attribute_argument(element, keyword);
        for child in element.children().filter(|&child| Some(child) != holder) {
            if child.is_element() {
                self.statement(child)?;
            } else if child.is_text() && !child.text().unwrap_or_default().chars().all(is_space) {
                let source = &self.text[child.range()];
                let start = child.range().end - source.trim_start().len();
                let line = source.trim().lines().next().unwrap_or_default();
                self.damage(
                    Span::new(start, start + line.len()),
                    format!("unexpected text: {}", shape(keyword)),
                );
            }
        }
        self.builder.close(element.range().end);
        Ok(())
    }

    fn open(&mut self, element: Node<'a, 'a>, name: Span) -> Keyword {
        let local_name = element.tag_name().name();
        // A root in the wrong namespace has its error; its descendants need none.
        let is_builtin = [YIN_NAMESPACE, namespace(self.root)].contains(&namespace(element));
        let keyword = if is_builtin { Keyword::from_name(local_name) } else { Keyword::Prefixed };
        let id = self.builder.open(keyword, Span::new(element.range().start, name.end()));
        if !is_builtin {
            self.name_extension(id, element, name);
        }
        keyword
    }

    fn name_extension(&mut self, id: StmtId, element: Node<'a, 'a>, name: Span) {
        let (uri, written) = (namespace(element), &self.text[name.range()]);
        let prefix = self.prefixes.of(uri, written.split_once(':').map(|it| it.0));
        let keyword =
            prefix.map_or(written.into(), |it| format!("{it}:{}", element.tag_name().name()));
        self.builder.yin_extensions.insert(id, YinExtension { keyword, argument: None });
        if prefix.is_none() {
            if self.strangers.insert(uri) {
                self.damage(name, self.prefixes.why_unknown(uri));
            }
            if let Some(record) = self.builder.current() {
                (record.keyword, record.damaged) = (Keyword::Unknown, true);
            }
        }
    }

    fn note_argument(&mut self, form: impl FnOnce() -> YinArgument) {
        let id = self.builder.open.last().map(|&index| StmtId(index));
        if let Some(extension) = id.and_then(|id| self.builder.yin_extensions.get_mut(&id)) {
            extension.argument = Some(form());
        }
    }

    /// The child that holds the argument, if the statement has one.
    fn argument_element(
        &mut self,
        element: Node<'a, 'a>,
        keyword: Keyword,
    ) -> Option<Node<'a, 'a>> {
        let first = element.first_element_child()?;
        if keyword == Keyword::Prefixed {
            // Statements hold no text, so only an empty argument could be mistaken for one. Without
            // the definition, it is one if it has an end tag on its line, as writers give it.
            let has_text = first
                .children()
                .any(|child| child.is_text() && !self.text[child.range()].chars().all(is_space));
            let holds_text = has_text
                || match self.definers.argument(namespace(element), element.tag_name().name()) {
                    Some(form) => {
                        form == Some(YinArgument::Element(first.tag_name().name().into()))
                    }
                    None => self.content(first).is_some_and(|it| !self.text[it].contains('\n')),
                };
            let is_bare = |node| own_attributes(node).next().is_none();
            let is_argument = holds_text
                && namespace(first) == namespace(element)
                && is_bare(element)
                && is_bare(first)
                && first.first_element_child().is_none();
            return is_argument.then_some(first);
        }
        let is_holder =
            |child: &Node| child.is_element() && child.tag_name().name() == keyword.yin_argument();
        let holder = keyword.has_yin_element().then(|| element.children().find(is_holder))??;
        if holder != first {
            self.damage(
                self.name_span(holder),
                "the element with the argument has to be the first child".into(),
            );
        }
        Some(holder)
    }

    fn element_argument(&mut self, holder: Node) {
        if let Some(inner) = holder.first_element_child() {
            self.damage(
                self.name_span(inner),
                "an argument holds only text: write `<` as `&lt;`".into(),
            );
        }
        let value: String =
            holder.children().filter(Node::is_text).filter_map(|text| text.text()).collect();
        let end = holder.range().end;
        let mut source = self.content(holder).unwrap_or(end..end);
        let written = &self.text[source.clone()];
        if written.starts_with("<![CDATA[") && written.ends_with("]]>") {
            source = source.start + "<![CDATA[".len()..source.end - "]]>".len();
        }
        self.set_argument(source, &value);
        self.note_argument(|| YinArgument::Element(holder.tag_name().name().into()));
    }

    fn attribute_argument(&mut self, element: Node, keyword: Keyword) {
        let is_expected = |name: &str| {
            !keyword.is_builtin() || (name == keyword.yin_argument() && !keyword.has_yin_element())
        };
        for attribute in own_attributes(element) {
            let has_argument = self.builder.current().is_some_and(|it| it.value != Value::Absent);
            if has_argument || !is_expected(attribute.name()) {
                let message =
                    format!("unexpected attribute `{}`: {}", attribute.name(), shape(keyword));
                self.damage(attribute.range_qname().into(), message);
            }
            if !has_argument && keyword.argument() != ArgumentKind::None {
                let source = attribute.range();
                let quote = self.text[source.clone()].find(['"', '\'']).unwrap_or(0);
                self.set_argument(source.start + quote + 1..source.end - 1, attribute.value());
                self.note_argument(|| YinArgument::Attribute(attribute.name().into()));
            }
        }
    }

    fn set_argument(&mut self, source: Range<usize>, value: &str) {
        let is_verbatim = self.text[source.clone()] == *value;
        let value = if is_verbatim {
            Value::Bare
        } else {
            self.builder.decoded(OnceLock::from(Box::from(value)))
        };
        self.builder.set_argument(source.into(), value);
    }

    /// Reports the first mistake in the current statement.
    fn damage(&mut self, span: Span, message: String) {
        if self.builder.current().is_some_and(|it| !std::mem::replace(&mut it.damaged, true)) {
            self.builder.errors.push(SyntaxError::malformed(span, message));
        }
    }

    fn name_span(&self, element: Node) -> Span {
        let start = element.range().start + 1;
        let length = self.text[start..].find(|c| is_space(c) || matches!(c, '/' | '>'));
        Span::new(start, start + length.unwrap_or(0))
    }

    /// The source between the two tags, if there are two.
    fn content(&self, element: Node) -> Option<Range<usize>> {
        let Range { start, end } = element.range();
        let end_tag = start + self.text[start..end].rfind("</")?;
        let attributes_end = element.attributes().map(|attribute| attribute.range().end).max();
        let from = attributes_end.unwrap_or(start);
        Some(from + self.text.get(from..end_tag)?.find('>')? + 1..end_tag)
    }
}

fn namespace<'a>(element: Node<'a, '_>) -> &'a str {
    element.tag_name().namespace().unwrap_or_default()
}

/// An attribute with a namespace, such as `xml:lang`, is never an argument.
fn own_attributes<'a, 'input>(
    element: Node<'a, 'input>,
) -> impl Iterator<Item = roxmltree::Attribute<'a, 'input>> {
    element.attributes().filter(|attribute| attribute.namespace().is_none())
}

/// How the statement is written.
fn shape(keyword: Keyword) -> String {
    match keyword.yin_argument() {
        _ if !keyword.is_builtin() => {
            "an argument is one attribute, or the first child element".into()
        }
        "" => format!("`{keyword}` takes no argument"),
        name if keyword.has_yin_element() => {
            format!("the argument of `{keyword}` is the child element <{name}>")
        }
        name => format!("the argument of `{keyword}` is the attribute `{name}`"),
    }
}

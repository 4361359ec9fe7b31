//! XML to elements. There may be several at the top, and no entity is expanded.

use quick_xml::Reader;
use quick_xml::escape::unescape;
use quick_xml::events::Event;
use quick_xml::events::attributes::{AttrError, Attributes};

use super::{
    AttributeRecord, Binding, Content, Form, MAX_ERRORS, NONE, Record, after_byte_order_mark,
    span_in,
};
use crate::syntax::argument::is_space;
use crate::syntax::{Edit, Span, SyntaxError};

/// Of one element, and of the namespace declarations around it. Looking one up is a scan.
const MAX_ATTRIBUTES: usize = 5_000;

const END_OF_MESSAGE: &str = "]]>]]>";
const XML_NAMESPACE: &str = "http://www.w3.org/XML/1998/namespace";

struct XmlReader<'a> {
    text: &'a str,
    content: Content,
    /// The root first.
    open: Vec<Open>,
}

#[derive(Clone, Copy)]
struct Open {
    id: u32,
    scope: u32,
    declarations: usize,
    default_namespace: u32,
    first_text: Option<Span>,
}

pub(super) fn read(text: &str) -> Content {
    let tags = memchr::memchr_iter(b'<', text.as_bytes()).count();
    let root =
        Open { id: 0, scope: NONE, declarations: 0, default_namespace: NONE, first_text: None };
    let content = Content::new(text, Form::Xml, tags / 2);
    let mut reader = XmlReader { text, content, open: vec![root] };
    let mut next = Some(after_byte_order_mark(text));
    while let Some(start) = next {
        next = reader.read_from(start);
    }
    reader.abandon(1, text.len());
    reader.content.close(0, text.len(), text.len());
    reader.content
}

fn is_name(name: &str) -> bool {
    let is_start = |byte: u8| byte.is_ascii_alphabetic() || byte == b'_' || !byte.is_ascii();
    let is_part = |part: &str| {
        part.bytes().next().is_some_and(is_start)
            && part
                .bytes()
                .all(|it| is_start(it) || it.is_ascii_digit() || it == b'-' || it == b'.')
    };
    name.split_once(':').map_or_else(|| is_part(name), |(a, b)| is_part(a) && is_part(b))
}

impl<'a> XmlReader<'a> {
    fn top(&mut self) -> &mut Open {
        self.open.last_mut().expect("the root stays open")
    }

    /// Returns where to go on, if a tag is unfinished.
    fn read_from(&mut self, base: usize) -> Option<usize> {
        // The tokenizer would skip such a mark without counting it.
        let base = base + after_byte_order_mark(&self.text[base..]);
        let mut tokens = Reader::from_str(&self.text[base..]);
        let config = tokens.config_mut();
        (config.check_end_names, config.allow_unmatched_ends) = (false, true);
        config.allow_dangling_amp = true;
        while !self.content.has_stopped {
            let start = base + tokens.buffer_position() as usize;
            let Ok(event) = tokens.read_event() else { return self.unfinished_markup(start) };
            let span = Span::new(start, base + tokens.buffer_position() as usize);
            let source = &self.text[span.range()];
            match event {
                Event::Start(_) | Event::Empty(_) | Event::End(_) if source[1..].contains('<') => {
                    return self.unfinished_markup(start);
                }
                Event::Start(_) => self.start_tag(span, &source[1..source.len() - 1], true),
                Event::Empty(_) => {
                    self.start_tag(span, &source[1..source.len() - 2], true);
                    self.close(span.end(), span.end());
                }
                Event::End(_) => self.end_tag(span, source[2..source.len() - 1].trim_end()),
                Event::Text(_) => self.characters(source),
                Event::CData(text) if text.chars().all(is_space) => {}
                Event::CData(_) => self.note_text(span),
                Event::GeneralRef(_) => self.reference(source),
                Event::DocType(_) => {
                    let message = "a document type declaration is not read, and its entities are \
                                   not expanded: remove it";
                    let keyword = Span::new(start, start + "<!DOCTYPE".len());
                    self.content.flaw(keyword, message, Some(Edit::delete(span)));
                }
                Event::Comment(_) | Event::Decl(_) | Event::PI(_) => {}
                Event::Eof => break,
            }
        }
        None
    }

    fn unfinished_markup(&mut self, start: usize) -> Option<usize> {
        let rest = self.text.get(start..).filter(|it| it.starts_with('<'))?;
        if rest.starts_with("<!") || rest.starts_with("<?") {
            let message = "this comment, section or declaration is malformed or never ends";
            self.content.damage(Span::new(start, start + 2), message, None);
            return None;
        }
        let end = start + 1 + rest[1..].find('<').unwrap_or(rest.len() - 1);
        let tag = self.text[start..end].trim_end();
        let span = span_in(self.text, tag);
        let (message, repair) = match tag {
            _ if tag[1..].starts_with(|c: char| !c.is_alphabetic() && c != '/' && c != '_')
                || tag == "<" =>
            {
                let sign = Span::new(start, start + 1);
                ("\"<\" starts no tag; in a value, write \"&lt;\"", Edit::replace(sign, "&lt;"))
            }
            _ => ("the tag lacks its \">\" or a quote", Edit::insert(span.end(), ">")),
        };
        self.content.damage(span, message, Some(repair));
        let parent = self.top().id;
        self.content.records[parent as usize].is_damaged = true;
        if !tag.starts_with("</") {
            self.start_tag(span, &tag[1..], false);
            self.close(span.end(), span.end());
        }
        Some(end)
    }

    /// `inside` is what stands between the brackets.
    fn start_tag(&mut self, span: Span, inside: &'a str, is_finished: bool) {
        let name = &inside[..inside.bytes().position(|it| it <= b' ').unwrap_or(inside.len())];
        let (outer, name_span) = (*self.top(), span_in(self.text, name));
        let mut record = Record::new(Form::Xml, outer.id, span.start());
        (record.name, record.content) = (name_span, Span::empty(span.end()));
        record.is_damaged = !is_finished || !is_name(name);
        if record.is_damaged {
            self.content.damage(span, format!("\"{name}\" is not the name of an element"), None);
        }
        let id = self.content.records.len() as u32;
        self.open.push(Open { id, first_text: None, ..outer });
        self.content.stop_if_too_deep(self.open.len() - 1, name_span);
        if name.len() < inside.len() {
            self.attributes(inside, name.len(), &mut record);
        }
        let Open { scope, default_namespace, .. } = *self.top();
        let prefix = name.split_once(':').map(|it| it.0);
        let namespace = prefix.map_or(Some(default_namespace), |it| self.resolve(it));
        (record.scope, record.namespace) = (scope, namespace.unwrap_or(NONE));
        record.is_qualified = prefix.is_some();
        record.is_damaged |= namespace.is_none();
        self.content.add(record);
    }

    fn attributes(&mut self, inside: &'a str, from: usize, record: &mut Record) {
        let (element, first) = (self.top().id, self.content.attributes.len());
        for (count, attribute) in Attributes::new(inside, from).enumerate() {
            if count.max(self.top().declarations) >= MAX_ATTRIBUTES {
                let message =
                    format!("there are more attributes than the limit of {MAX_ATTRIBUTES}");
                return self.content.stop(record.name, message);
            }
            match attribute {
                Ok(it) => self.attribute(element, it.key.0, span_in(self.text, &it.value)),
                Err(error) => {
                    self.bad_attribute(inside, &error);
                    record.is_damaged |= !matches!(error, AttrError::Duplicated(..));
                    break;
                }
            }
        }
        // A declaration may follow the attribute that uses it.
        let mut own = self.content.attributes.split_off(first);
        own.retain_mut(|it| {
            let prefix = self.text[it.name.range()].split_once(':').map(|it| it.0);
            let namespace = prefix.map_or(Some(NONE), |prefix| self.resolve(prefix));
            namespace.inspect(|&namespace| it.namespace = namespace).is_some()
        });
        record.has_attributes = !own.is_empty();
        self.content.attributes.append(&mut own);
    }

    fn bad_attribute(&mut self, inside: &str, error: &AttrError) {
        let (at, message) = match *error {
            AttrError::Duplicated(at, _) => (at, "the element has this attribute twice"),
            AttrError::UnquotedValue(at) => (at, "an attribute's value needs straight quotes"),
            AttrError::ExpectedEq(at)
            | AttrError::ExpectedValue(at)
            | AttrError::ExpectedQuote(at, _) => {
                (at, "expected an attribute such as name=\"value\"")
            }
        };
        let at = inside.floor_char_boundary(at.min(inside.len() - 1));
        let length =
            inside[at..].find([' ', '=']).filter(|&it| it > 0).unwrap_or(inside.len() - at);
        let span = span_in(self.text, &inside[at..at + length]);
        match error {
            AttrError::Duplicated(..) => self.content.flaw(span, message, None),
            _ => self.content.damage(span, message, None),
        }
    }

    fn attribute(&mut self, element: u32, name: &'a str, content: Span) {
        let (raw, name_span) = (&self.text[content.range()], span_in(self.text, name));
        let value = unescape(raw).unwrap_or_else(|_| {
            self.content.flaw(content, "\"&\" starts no known reference; write \"&amp;\"", None);
            raw.into()
        });
        let prefix = match name.strip_prefix("xmlns") {
            Some(rest) if rest.is_empty() || rest.starts_with(':') => rest.trim_start_matches(':'),
            _ => {
                let span = Span::new(name_span.start(), content.end() + 1);
                let (name, value) = (name_span, value.into());
                let record =
                    AttributeRecord { element, span, name, content, namespace: NONE, value };
                return self.content.attributes.push(record);
            }
        };
        let namespace = if value.is_empty() { NONE } else { self.content.intern(&value) };
        let (outer, id) = (self.top().scope, self.content.bindings.len() as u32);
        let binding =
            Binding { prefix: span_in(self.text, prefix), namespace, place: content, outer };
        self.content.bindings.push(binding);
        let open = self.top();
        (open.scope, open.declarations) = (id, open.declarations + 1);
        if prefix.is_empty() {
            open.default_namespace = namespace;
        }
    }

    fn resolve(&mut self, prefix: &'a str) -> Option<u32> {
        let mut scope = self.top().scope;
        while let Some(binding) = self.content.bindings.get(scope as usize) {
            if self.text[binding.prefix.range()] == *prefix {
                return Some(binding.namespace);
            }
            scope = binding.outer;
        }
        if prefix == "xml" {
            return Some(self.content.intern(XML_NAMESPACE));
        }
        let message =
            format!("the prefix \"{prefix}\" is not declared; add xmlns:{prefix}=\"...\"");
        // Each use of it has the same cause.
        if !self.content.errors.iter().any(|it| it.message == message) {
            self.content.flaw(span_in(self.text, prefix), message, None);
        }
        None
    }

    fn name_of(&self, open: &Open) -> &'a str {
        &self.text[self.content.records[open.id as usize].name.range()]
    }

    fn end_tag(&mut self, span: Span, name: &str) {
        if let Some(depth) = self.open.iter().rposition(|it| it.id > 0 && self.name_of(it) == name)
        {
            self.abandon(depth + 1, span.start());
            return self.close(span.start(), span.end());
        }
        let (top, name_span) = (*self.top(), span_in(self.text, name));
        if top.id == 0 {
            self.content.damage(
                span,
                format!("</{name}> closes no element"),
                Some(Edit::delete(span)),
            );
        } else if self.content.first_damage.is_none() {
            let expected = self.name_of(&top);
            let message = format!("expected </{expected}>, found </{name}>");
            self.content.damage(name_span, message, Some(Edit::replace(name_span, expected)));
            self.close(span.start(), span.end());
        }
    }

    /// Ends at `at` the elements that are open from `depth` on.
    fn abandon(&mut self, depth: usize, at: usize) {
        while self.open.len() > depth {
            let top = *self.top();
            let (name, record) = (self.name_of(&top), &mut self.content.records[top.id as usize]);
            record.is_damaged = true;
            let (name_span, rest) = (record.name, &self.text[record.content.start()..at]);
            let value = rest[..rest.find('<').unwrap_or(rest.len())].trim_end();
            let end =
                span_in(self.text, if value.is_empty() { rest.trim_end() } else { value }).end();
            let repair = Edit::insert(end, format!("</{name}>"));
            self.content.damage(name_span, format!("<{name}> is never closed"), Some(repair));
            self.close(at, at);
        }
    }

    fn close(&mut self, content_end: usize, end: usize) {
        let Some(Open { id, first_text, .. }) = self.open.pop() else { return };
        self.content.close(id, content_end, end);
        let record = &mut self.content.records[id as usize];
        let raw = &self.text[record.content.range()];
        if record.end > id + 1 {
            self.content.stray_texts.extend(first_text.map(|span| (id, span)));
        } else if raw.bytes().any(|it| matches!(it, b'&' | b'<' | b'\r')) {
            record.has_escapes = true;
            self.content.values.insert(id, decoded(raw).into());
        }
    }

    fn characters(&mut self, text: &'a str) {
        if text.bytes().all(|it| is_space(it.into())) {
            return;
        }
        if self.open.len() == 1 {
            let mut pieces = text.split(END_OF_MESSAGE).map(|it| it.trim_matches(is_space));
            let stray = pieces.find(|it| !it.is_empty());
            return stray.into_iter().for_each(|it| self.note_text(span_in(self.text, it)));
        }
        self.note_text(span_in(self.text, text.trim_matches(is_space)));
        if !text.bytes().any(|it| it == b'&' || it == b']') {
            return;
        }
        text.matches('&').for_each(|it| self.bare_ampersand(span_in(self.text, it)));
        if let Some(span) = text.matches("]]>").next().map(|it| span_in(self.text, it)) {
            let message = "\"]]>\" cannot stand in a value; write \"]]&gt;\"";
            self.content.flaw(span, message, Some(Edit::replace(span, "]]&gt;")));
        }
    }

    fn note_text(&mut self, span: Span) {
        self.top().first_text.get_or_insert(span);
        if self.open.len() == 1 && self.top().first_text == Some(span) {
            self.content.flaw(span, TEXT_OUTSIDE, None);
        }
    }

    fn reference(&mut self, source: &'a str) {
        let span = span_in(self.text, source);
        if !unescape(source).is_ok_and(|it| it.chars().all(is_space)) {
            self.note_text(span);
        }
        let name = source.trim_start_matches('&').trim_end_matches(';');
        if unescape(source).is_ok() {
            return;
        } else if name.starts_with('#') {
            self.content.flaw(span, format!("{source} is not a character"), None);
        } else if is_name(name) {
            let message = format!(
                "the entity {source} is not expanded; XML itself has &lt; &gt; &amp; &apos; and &quot;"
            );
            self.content.flaw(span, message, None);
        } else {
            return self.bare_ampersand(Span::new(span.start(), span.start() + 1));
        }
        let id = self.top().id;
        self.content.records[id as usize].is_damaged = true;
    }

    fn bare_ampersand(&mut self, span: Span) {
        // A hello has hundreds, which must not stop the reading.
        if self.content.errors.len() < MAX_ERRORS / 2 {
            self.content.flaw(span, BARE_AMPERSAND, Some(Edit::replace(span, "&amp;")));
        }
    }
}

const BARE_AMPERSAND: &str = "a bare \"&\" is written \"&amp;\"";
const TEXT_OUTSIDE: &str = "text cannot stand outside the elements";

/// Devices leave the ampersands of a capability bare, and logs keep a prompt after the reply.
pub fn is_usual_in_captures(error: &SyntaxError) -> bool {
    [BARE_AMPERSAND, TEXT_OUTSIDE].contains(&error.message.as_str())
}

/// The text of content that has no elements.
fn decoded(raw: &str) -> String {
    let raw = raw.replace("\r\n", "\n").replace('\r', "\n");
    let mut value = raw[..after_byte_order_mark(&raw)].to_owned();
    let mut tokens = Reader::from_str(&raw[value.len()..]);
    tokens.config_mut().allow_dangling_amp = true;
    loop {
        match tokens.read_event() {
            Ok(Event::Text(text)) => value.push_str(&text),
            Ok(Event::CData(text)) => value.push_str(&text),
            Ok(Event::GeneralRef(name)) => {
                let source = format!("&{};", &*name);
                value.push_str(unescape(&source).as_deref().unwrap_or(&source));
            }
            Ok(Event::Eof) | Err(_) => return value,
            Ok(_) => {}
        }
    }
}

//! YANG instance data, XML or JSON (RFC 7951), read into one kind of tree without a schema.

use std::collections::VecDeque;

use serde_json::Value;

/// The same as the JSON parser's.
const MAX_DEPTH: usize = 128;

/// What the namespace of an IETF module starts with. Its name follows.
pub const IETF_NAMESPACES: &str = "urn:ietf:params:xml:ns:yang:";

/// A container, a leaf, or one entry of a list or leaf-list.
#[derive(Debug, Default)]
pub struct Element {
    pub name: String,
    /// An IETF module's name or any other namespace. In JSON only where it changes.
    module: Option<String>,
    /// Without the space around it.
    pub text: String,
    children: Vec<Element>,
}

impl Element {
    /// An element without a name that holds the document's top-level ones.
    pub fn parse(text: &str) -> Result<Element, String> {
        match text.trim_start().chars().next() {
            Some('{' | '[') => match serde_json::from_str(text) {
                Ok(value) => Ok(Element { children: of_json("", value), ..Element::default() }),
                Err(error) => Err(format!("the JSON cannot be read: {error}")),
            },
            Some('<' | '#') => of_xml(text),
            Some(_) => Err("it starts with neither \"<\" for XML nor \"{\" for JSON".into()),
            None => Err("the file is empty".into()),
        }
    }

    pub fn children<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Element> {
        self.children.iter().filter(move |child| child.name == name)
    }

    /// The values of a leaf-list.
    pub fn values<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a str> {
        self.children(name).map(|child| child.text.as_str())
    }

    /// The value of a leaf, unless it is empty.
    pub fn value<'a>(&'a self, name: &'a str) -> Option<&'a str> {
        self.values(name).find(|value| !value.is_empty())
    }

    /// This element and all inside it, the shallowest first, so whatever envelope is around them.
    pub fn all(&self) -> impl Iterator<Item = &Element> {
        let mut pending = VecDeque::from([self]);
        std::iter::from_fn(move || pending.pop_front().inspect(|it| pending.extend(&it.children)))
    }

    /// Whether this may be the node `name` of the IETF's `module`. Captures often lose namespaces.
    pub fn is(&self, module: &str, name: &str) -> bool {
        let is_of_envelope = |it: &str| it.starts_with("urn:ietf:params:xml:ns:netconf:base:");
        self.name == name
            && self.module.as_deref().is_none_or(|it| it == module || is_of_envelope(it))
    }
}

fn of_json(member: &str, value: Value) -> Vec<Element> {
    let (text, children) = match value {
        Value::Array(entries) => {
            // A null among them is an entry with nothing in it.
            let entries = entries.into_iter().map(|it| if it.is_null() { "".into() } else { it });
            return entries.flat_map(|entry| of_json(member, entry)).collect();
        }
        Value::Object(members) => {
            let children = members.into_iter().flat_map(|(name, value)| of_json(&name, value));
            (String::new(), children.collect())
        }
        Value::Null => return Vec::new(),
        Value::String(text) => (text.trim().to_owned(), Vec::new()),
        other => (other.to_string(), Vec::new()),
    };
    let (module, name) = member.split_once(':').map_or((None, member), |it| (Some(it.0), it.1));
    vec![Element { name: name.into(), module: module.map(Into::into), text, children }]
}

fn of_xml(text: &str) -> Result<Element, String> {
    let text = as_one_document(&unframed(text))?;
    let document = roxmltree::Document::parse(&text).map_err(|error| {
        let cause = error.to_string().replace(&format!(" at {}", error.pos()), "");
        format!("the XML is not well-formed on line {}: {cause}", error.pos().row)
    })?;
    Ok(of_xml_element(document.root_element()))
}

fn of_xml_element(element: roxmltree::Node) -> Element {
    let namespace = element.tag_name().namespace().filter(|it| !it.is_empty());
    let text: String =
        element.children().filter(|it| it.is_text()).filter_map(|it| it.text()).collect();
    Element {
        name: element.tag_name().name().into(),
        module: namespace.map(|it| it.strip_prefix(IETF_NAMESPACES).unwrap_or(it).into()),
        text: text.trim().into(),
        children: element.children().filter(|it| it.is_element()).map(of_xml_element).collect(),
    }
}

/// Without the marks of either NETCONF framing (RFC 6242 section 4), which captures often keep.
fn unframed(text: &str) -> String {
    let mut unframed = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        let is_size = |it: &str| !it.is_empty() && it.bytes().all(|byte| byte.is_ascii_digit());
        if line.trim_end().strip_prefix('#').is_some_and(|it| it == "#" || is_size(it)) {
            let before = unframed.strip_suffix('\n').unwrap_or(&unframed);
            unframed.truncate(before.strip_suffix('\r').unwrap_or(before).len());
        } else {
            unframed.push_str(line);
        }
    }
    unframed.replace("]]>]]>", "")
}

/// Puts one element around all the top-level ones, of which instance data may have several, and
/// drops their XML declarations. It also applies the limits that the recursive parser lacks.
fn as_one_document(text: &str) -> Result<String, String> {
    let cut_short = || "the XML ends before its elements are closed".to_owned();
    let (mut document, mut rest, mut depth) = (String::from("<data>"), text, 0usize);
    while let Some(start) = rest.find('<') {
        let markup = &rest[start..];
        let through = |end: &str| markup.find(end).map(|at| at + end.len());
        let length = match markup.as_bytes() {
            [_, b'?', ..] => through("?>"),
            [_, b'!', b'-', ..] => through("-->"),
            [_, b'!', b'[', ..] => through("]]>"),
            [_, b'!', ..] => {
                return Err("a document type declaration is not read: remove it".into());
            }
            [_, b'/', ..] => through(">").inspect(|_| depth = depth.saturating_sub(1)),
            _ => tag_length(markup)
                .inspect(|&it| depth += usize::from(!markup[..it].ends_with("/>"))),
        };
        if depth > MAX_DEPTH {
            return Err(format!("elements nest deeper than the limit of {MAX_DEPTH}"));
        }
        let end = start + length.ok_or_else(cut_short)?;
        push_text(&mut document, &rest[..start]);
        document.push_str(if markup.starts_with("<?") { "" } else { &rest[start..end] });
        rest = &rest[end..];
    }
    if depth > 0 { Err(cut_short()) } else { Ok(document + "</data>") }
}

/// Devices and their logs often leave the ampersands of a capability bare.
fn push_text(document: &mut String, text: &str) {
    let mut pieces = text.split('&');
    document.extend(pieces.next());
    for piece in pieces {
        let after_name = piece.trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '#');
        document.extend([if after_name.starts_with(';') { "&" } else { "&amp;" }, piece]);
    }
}

/// Through the first `>` that is outside the attributes' values.
fn tag_length(markup: &str) -> Option<usize> {
    let mut quote = None;
    let end = markup.bytes().position(|byte| {
        match (quote, byte) {
            (None, b'"' | b'\'') => quote = Some(byte),
            (Some(open), _) if open == byte => quote = None,
            _ => {}
        }
        quote.is_none() && byte == b'>'
    });
    Some(end? + 1)
}

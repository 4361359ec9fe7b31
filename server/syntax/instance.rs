//! The few kinds of instance data that are read without a schema, such as a library, as a plain tree.

use std::collections::VecDeque;

use super::data::{self, Document, Encoding, Form};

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
        let encoding = Encoding::of(text).ok_or(match text.trim() {
            "" => "the file is empty",
            _ => "it starts with neither \"<\" for XML nor \"{\" for JSON",
        })?;
        // A tool's export may be an array of replies.
        let is_array = text.trim_start().starts_with('[');
        let document = Document::parse(
            if is_array { format!("{{\"\":{text}}}") } else { text.into() },
            encoding,
        );
        let Some(error) = document.errors().iter().find(|it| !data::is_usual_in_captures(it))
        else {
            return Ok(Element::of(document.root()));
        };
        let line = document.lines().line_of(document.in_source(error.span).start()) + 1;
        let encoding = if encoding == Encoding::Xml { "XML" } else { "JSON" };
        Err(format!("the {encoding} is not well-formed on line {line}: {}", error.message))
    }

    pub fn of(element: data::Element) -> Element {
        let namespace =
            element.namespace().filter(|_| element.form() == Form::Xml || element.is_qualified());
        let has_text = !element.has_children()
            && !matches!(element.form(), Form::Null | Form::Object | Form::Array);
        Element {
            name: element.name().into(),
            module: namespace.map(|it| it.strip_prefix(IETF_NAMESPACES).unwrap_or(it).into()),
            text: if has_text { element.value().trim().into() } else { String::new() },
            children: children_of(element),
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

/// JSON's `null` is nothing, but in an array it is an entry with nothing in it.
fn children_of(parent: data::Element) -> Vec<Element> {
    let members = parent.children().filter(|it| it.form() != Form::Null);
    members.flat_map(data::Element::instances).map(Element::of).collect()
}

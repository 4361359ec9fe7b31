//! A node as a snippet, with its namespace, its keys and its mandatory children.

use std::cell::RefCell;

use super::site::{Role, Site};
use crate::data::Shape;
use crate::data::write::examples;
use crate::ide::Snippet;
use crate::schema::{Node, NodeKind};
use crate::syntax::data::{Encoding, Form};

pub(super) struct Skeleton<'s, 'a> {
    site: &'s Site<'a>,
    has_state: bool,
    /// The leaf that each key so far refers to, with the key's placeholder and text.
    mirrored: RefCell<Vec<(Node<'a>, usize, &'a str)>>,
}

impl<'s, 'a> Skeleton<'s, 'a> {
    pub fn new(site: &'s Site<'a>, has_state: bool) -> Self {
        Skeleton { site, has_state, mirrored: RefCell::default() }
    }

    /// A leaf that a key refers to changes with the key.
    fn value(&self, snippet: &mut Snippet, shape: &'a Shape<'a>, text: &'a str) {
        let mut mirrored = self.mirrored.borrow_mut();
        if let Some(&(_, number, text)) = mirrored.iter().find(|it| Some(it.0) == shape.node) {
            snippet.copy_of(number, text);
            return;
        }
        let number = snippet.placeholder(text).placeholders();
        mirrored.extend(shape.key_target().map(|it| (it, number, text)));
    }

    fn is_xml(&self) -> bool {
        self.site.holder.document().encoding() == Encoding::Xml
    }

    /// The one that the document has for the node's namespace. It is empty for the default namespace.
    pub fn prefix(&self, shape: &Shape<'a>) -> Option<&'a str> {
        self.site.holder.prefix_of(shape.namespace?.uri)
    }

    /// `is_top` if it is at the top of its payload, where JSON names every module.
    pub fn name(&self, shape: &Shape<'a>, is_top: bool) -> String {
        match self.prefix(shape) {
            Some(prefix) if !prefix.is_empty() => format!("{prefix}:{}", shape.name),
            _ if self.is_xml() => shape.name.to_owned(),
            _ if is_top => format!("{}:{}", shape.module_name(), shape.name),
            _ => shape.qualified_name(),
        }
    }

    pub fn node(&self, shape: &'a Shape<'a>, is_top: bool) -> Snippet {
        let mut snippet = Snippet::default();
        if self.site.role == Role::Gap {
            snippet.text(if self.is_xml() { "<" } else { "\"" });
        }
        match self.is_xml() {
            true => self.element(&mut snippet, shape, self.site.holder.namespace_of(""), 0),
            false => self.member(&mut snippet, shape, &self.name(shape, is_top), 0),
        }
        snippet.text(self.site.comma());
        snippet
    }

    /// One more entry of a list in JSON.
    pub fn entry(&self, list: &'a Shape<'a>) -> Snippet {
        let mut snippet = Snippet::default();
        self.object(&mut snippet, list, 0);
        snippet.text(self.site.comma());
        snippet
    }

    fn needed(&self, parent: &'a Shape<'a>) -> Vec<&'a Shape<'a>> {
        let is_demanded = |it: &'a Shape<'a>| {
            let is_unconditional = it.case.is_none()
                && it.conditions.is_empty()
                && it.lack.is_none()
                && (self.has_state || !it.is_state);
            is_unconditional
                && (it.is_mandatory()
                    || (it.is_always_there()
                        && it.members().demands_anything(self.has_state)
                        && !self.needed(it).is_empty()))
        };
        let others = parent
            .children()
            .iter()
            .filter(|it| !it.is_key() && (it.serves_a_key() || is_demanded(it)));
        parent.keys().chain(others).collect()
    }

    fn line(&self, snippet: &mut Snippet, depth: usize) {
        snippet.text("\n").text(&self.site.indent().repeat(depth));
    }

    /// Without its first `<`.
    fn element(
        &self,
        snippet: &mut Snippet,
        shape: &'a Shape<'a>,
        default_namespace: Option<&'a str>,
        depth: usize,
    ) {
        let (name, mut namespace) = (self.name(shape, false), default_namespace);
        snippet.text(&name);
        if let Some(own) =
            shape.namespace.filter(|it| Some(it.uri) != namespace && !name.contains(':'))
        {
            namespace = Some(own.uri);
            snippet.text(&format!(" xmlns=\"{}\"", quick_xml::escape::escape(own.uri)));
        }
        if shape.kind.has_value()
            && shape.alternatives().iter().all(|it| it.json_form() == Form::Null)
        {
            snippet.text("/>");
            return;
        }
        snippet.text(">");
        if shape.kind.has_value() {
            let default = shape.defaults().first().filter(|it| !it.text.contains([':', '<', '&']));
            self.value(snippet, shape, default.map_or("", |it| it.text));
        } else {
            let needed = self.needed(shape);
            for &child in &needed {
                self.line(snippet, depth + 1);
                self.element(snippet.text("<"), child, namespace, depth + 1);
            }
            if needed.is_empty() {
                self.line(snippet, depth + 1);
                snippet.placeholder("");
            }
            self.line(snippet, depth);
        }
        snippet.text(&format!("</{name}>"));
    }

    /// Without its first quote.
    fn member(&self, snippet: &mut Snippet, shape: &'a Shape<'a>, name: &str, depth: usize) {
        snippet.text(&format!("{name}\": "));
        match shape.kind {
            NodeKind::Leaf => self.scalar(snippet, shape),
            NodeKind::LeafList => {
                self.scalar(snippet.text("["), shape);
                snippet.text("]");
            }
            NodeKind::List => {
                self.line(snippet.text("["), depth + 1);
                self.object(snippet, shape, depth + 1);
                self.line(snippet, depth);
                snippet.text("]");
            }
            _ => self.object(snippet, shape, depth),
        }
    }

    fn object(&self, snippet: &mut Snippet, shape: &'a Shape<'a>, depth: usize) {
        let needed = self.needed(shape);
        snippet.text("{");
        for (index, child) in needed.iter().enumerate() {
            self.line(snippet.text(if index == 0 { "" } else { "," }), depth + 1);
            self.member(snippet.text("\""), child, &child.qualified_name(), depth + 1);
        }
        if needed.is_empty() {
            self.line(snippet, depth + 1);
            snippet.placeholder("");
        }
        self.line(snippet, depth);
        snippet.text("}");
    }

    /// What has no quotes gets an example, so that the document stays JSON.
    fn scalar(&self, snippet: &mut Snippet, shape: &'a Shape<'a>) {
        let default = shape.defaults().first().filter(|it| !it.text.contains(['"', '\\', '\n']));
        match default
            .map(|it| it.alternative)
            .or(shape.alternatives().first())
            .map(|it| it.json_form())
        {
            Some(Form::Null) => _ = snippet.text("[null]"),
            Some(Form::Number | Form::Boolean) => {
                self.value(snippet, shape, examples(shape).next().map_or("0", |it| it.text))
            }
            _ => {
                self.value(snippet.text("\""), shape, default.map_or("", |it| it.text));
                snippet.text("\"");
            }
        }
    }
}

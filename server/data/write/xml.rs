//! The XML encoding of RFC 7950, with annotations as attributes.

use std::fmt::Write;

use quick_xml::escape::{escape, partial_escape};

use super::{Content, Output, Spelling};
use crate::data::model::Model;
use crate::data::values::requalified;
use crate::syntax::argument::name::QName;

pub(super) fn text<'a>(model: &'a Model<'a>, tops: &[Output<'a>]) -> String {
    let mut xml = String::new();
    tops.iter().for_each(|it| element(model, it, "", 0, &mut xml));
    // Tools take an empty file for a mistake.
    if xml.is_empty() { "<!-- no data -->\n".into() } else { xml }
}

/// The prefixes that one element declares, each with its namespace.
struct Prefixes<'a> {
    model: &'a Model<'a>,
    declared: Vec<(String, &'a str)>,
}

fn element<'a>(
    model: &'a Model<'a>,
    node: &Output<'a>,
    inherited: &str,
    depth: usize,
    xml: &mut String,
) {
    let (Output { name, module: (module, namespace), .. }, indent) = (node, "  ".repeat(depth));
    let mut prefixes = Prefixes { model, declared: Vec::new() };
    let mut attributes = String::new();
    for annotation in &node.annotations {
        let (prefix, value) =
            (prefixes.declare(annotation.module), prefixes.value(annotation, module));
        let value =
            escape(value).replace('\n', "&#10;").replace('\t', "&#9;").replace('\r', "&#13;");
        let _ = write!(attributes, " {prefix}:{}=\"{value}\"", annotation.name);
    }
    let value = partial_escape(prefixes.value(node, module)).replace('\r', "&#13;");
    let _ = write!(xml, "{indent}<{name}");
    if *namespace != inherited {
        let _ = write!(xml, " xmlns=\"{}\"", escape(*namespace));
    }
    for (prefix, namespace) in prefixes.declared {
        let _ = write!(xml, " xmlns:{prefix}=\"{}\"", escape(namespace));
    }
    let _ = match &node.content {
        Content::Children(children) if !children.is_empty() => {
            let _ = writeln!(xml, "{attributes}>");
            children.iter().for_each(|it| element(model, it, namespace, depth + 1, xml));
            writeln!(xml, "{indent}</{name}>")
        }
        _ if value.is_empty() => writeln!(xml, "{attributes}/>"),
        _ => writeln!(xml, "{attributes}>{value}</{name}>"),
    };
}

impl<'a> Prefixes<'a> {
    fn declare(&mut self, (module, namespace): (&str, &'a str)) -> String {
        if let Some((prefix, _)) = self.declared.iter().find(|it| it.1 == namespace) {
            return prefix.clone();
        }
        let own = match module {
            "ietf-netconf" => "nc",
            "ietf-netconf-with-defaults" => "wd",
            _ => self.model.named(module).map_or(module, |it| it.prefix),
        };
        // XML reserves the names that start so.
        let mut prefix = if own.to_ascii_lowercase().starts_with("xml") {
            format!("_{own}")
        } else {
            own.to_owned()
        };
        while self.declared.iter().any(|it| it.0 == prefix) {
            prefix.push('_');
        }
        self.declared.push((prefix.clone(), namespace));
        prefix
    }

    fn of(&mut self, module: &str) -> Option<String> {
        self.model.named(module).map(|it| self.declare((it.name, it.uri)))
    }

    /// `holder` is the module of the element.
    fn value(&mut self, node: &Output<'a>, holder: &str) -> String {
        let Content::Value(text, spelling) = node.content else { return String::new() };
        let mut qualify = |own: Option<&str>, inherited: Option<&str>| self.of(own.or(inherited)?);
        match spelling {
            Spelling::Plain(_) => text.to_owned(),
            Spelling::Path => requalified(text, None, &mut qualify),
            Spelling::Keys => {
                requalified(&format!("*{text}"), Some(holder), &mut qualify)[1..].to_owned()
            }
            Spelling::Identity => {
                let name = QName::split(text, 0);
                let of_annotation = name.prefix == Some(node.module.0) && node.module.0 != holder;
                let prefix = if of_annotation {
                    Some(self.declare(node.module))
                } else {
                    qualify(name.prefix, None)
                };
                prefix.map_or(text.to_owned(), |it| format!("{it}:{}", name.name))
            }
        }
    }
}

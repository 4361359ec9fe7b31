//! Instance data of IETF modules, from its JSON encoding to XML (RFC 7951, RFC 7950 section 7).

use serde_json::Value;

use crate::render::convert::yin::{escape, is_xml_char};
use crate::syntax::instance::IETF_NAMESPACES;

/// The one module whose identities we write.
const DATASTORES: &str = "ietf-datastores";

pub fn of(data: &Value) -> String {
    let mut xml = String::new();
    members(data, 0, &mut xml);
    xml
}

fn members(object: &Value, depth: usize, xml: &mut String) {
    for (member, value) in object.as_object().into_iter().flatten() {
        let entries = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
        entries.iter().for_each(|entry| element(member, entry, depth, xml));
    }
}

fn element(member: &str, value: &Value, depth: usize, xml: &mut String) {
    let indent = "  ".repeat(depth);
    let (name, mut attributes) = match member.split_once(':') {
        Some((module, name)) => (name, format!(" xmlns=\"{IETF_NAMESPACES}{module}\"")),
        None => (member, String::new()),
    };
    let mut content = String::new();
    match value {
        Value::Object(_) => {
            content.push('\n');
            members(value, depth + 1, &mut content);
            content += &indent;
        }
        Value::String(text) => content = escaped(text),
        other => content = other.to_string(),
    }
    if name == "name" && content.split_once(':').is_some_and(|it| it.0 == DATASTORES) {
        attributes += &format!(" xmlns:{DATASTORES}=\"{IETF_NAMESPACES}{DATASTORES}\"");
    }
    *xml += &format!("{indent}<{name}{attributes}>{content}</{name}>\n");
}

fn escaped(text: &str) -> String {
    escape(&text.replace(|c| !is_xml_char(c), "\u{fffd}"), "")
}

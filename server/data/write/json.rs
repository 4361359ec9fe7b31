//! RFC 7951, with the metadata of RFC 7952 section 5.2.

use serde_json::{Map, Value, json};

use super::{Content, Output, Spelling};
use crate::syntax::data::Form;

pub(super) fn text(tops: &[Output]) -> String {
    format!("{:#}\n", Value::Object(object(tops, "")))
}

fn object(children: &[Output], own_module: &str) -> Map<String, Value> {
    let mut members = Map::new();
    for child in children {
        let name = match child.module.0 == own_module {
            true => child.name.to_owned(),
            false => format!("{}:{}", child.module.0, child.name),
        };
        let mut metadata =
            (!child.annotations.is_empty()).then(|| Value::Object(object(&child.annotations, "")));
        let value = match &child.content {
            Content::Value(text, spelling) => scalar(text, *spelling),
            Content::Children(inside) => {
                let own = metadata.take().map(|it| ("@".to_owned(), it));
                Value::Object(own.into_iter().chain(object(inside, child.module.0)).collect())
            }
        };
        if !child.is_entry {
            members.insert(name.clone(), value);
            members.extend(metadata.map(|it| (format!("@{name}"), it)));
            continue;
        }
        let position = append(&mut members, name.clone(), value, 0);
        if let Some(metadata) = metadata {
            append(&mut members, format!("@{name}"), metadata, position);
        }
    }
    members
}

/// To the array `name`, after as many nulls as bring it to `least_position`. Gives its position.
fn append(
    members: &mut Map<String, Value>,
    name: String,
    value: Value,
    least_position: usize,
) -> usize {
    let Value::Array(entries) = members.entry(name).or_insert(json!([])) else { return 0 };
    entries.resize(entries.len().max(least_position), Value::Null);
    entries.push(value);
    entries.len() - 1
}

fn scalar(text: &str, spelling: Spelling) -> Value {
    match spelling {
        Spelling::Plain(Form::Null) => json!([null]),
        Spelling::Plain(Form::Number | Form::Boolean) => {
            text.parse().unwrap_or_else(|_| text.into())
        }
        _ => text.into(),
    }
}

//! Writes data: a document in the other encoding, and samples.

mod convert;
mod example;
mod json;
mod sample;
mod xml;

pub use convert::convert;
pub use example::examples;
pub use sample::{Extent, sample};

use super::model::{Model, Shape};
use super::values::{Alternative, Convention};
use crate::schema::Builtin;
use crate::syntax::data::{Encoding, Form};

/// A node to write, in either encoding.
struct Output<'a> {
    /// The name and the XML namespace of its module.
    module: (&'a str, &'a str),
    name: &'a str,
    /// Of a list or a leaf-list.
    is_entry: bool,
    content: Content<'a>,
    /// Each has a value, and nothing else.
    annotations: Vec<Output<'a>>,
}

enum Content<'a> {
    /// In the order of XML.
    Children(Vec<Output<'a>>),
    /// As JSON has it.
    Value(&'a str, Spelling),
}

#[derive(Clone, Copy, PartialEq)]
enum Spelling {
    Plain(Form),
    Identity,
    /// An instance-identifier or an XPath expression.
    Path,
    /// Predicates on the keys of the node that has this annotation.
    Keys,
}

impl Spelling {
    fn of(alternative: Option<&Alternative>) -> Spelling {
        match alternative {
            Some(it) if it.is(Builtin::Identityref) => Spelling::Identity,
            Some(it)
                if it.is(Builtin::InstanceIdentifier) || it.convention == Convention::XPath =>
            {
                Spelling::Path
            }
            _ => Spelling::Plain(alternative.map_or(Form::String, Alternative::json_form)),
        }
    }
}

impl<'a> Output<'a> {
    fn new(module: (&'a str, &'a str), name: &'a str, content: Content<'a>) -> Output<'a> {
        Output { module, name, is_entry: false, content, annotations: Vec::new() }
    }

    fn of(shape: &'a Shape<'a>, content: Content<'a>) -> Output<'a> {
        let module = shape.namespace.map_or(("", ""), |it| (it.name, it.uri));
        Output { is_entry: shape.is_repeated(), ..Output::new(module, shape.name, content) }
    }
}

fn text_of<'a>(model: &'a Model<'a>, tops: &[Output<'a>], encoding: Encoding) -> String {
    match encoding {
        Encoding::Xml => xml::text(model, tops),
        Encoding::Json => json::text(tops),
    }
}

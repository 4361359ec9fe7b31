//! Values that a leaf could have.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use crate::data::model::Shape;
use crate::data::values::{self, Alternative, Lexeme, Names, Value, default_of};
use crate::schema::{Builtin, Node, Type};
use crate::syntax::Keyword;
use crate::syntax::argument::number::format_scaled;
use crate::syntax::argument::pattern::{self, Constraint};
use crate::syntax::data::Form;

/// Of one member of a union.
const MAX_EXAMPLES: usize = 16;

/// The first that a string's restrictions admit is taken. The addresses are those for documentation.
const FAMILIAR: [&str; 9] = [
    "example",
    "192.0.2.1",
    "192.0.2.0/24",
    "2001:db8::1",
    "2001:db8::/32",
    "00:00:5e:00:53:01",
    "2025-01-01T00:00:00Z",
    "2025-01-01",
    "example.com",
];

/// The default first. A leafref gets what its target gets, so that the two agree. They may repeat.
pub fn examples<'a>(shape: &'a Shape<'a>) -> impl Iterator<Item = Value<'a>> {
    const MAX_LEAFREFS: usize = 16;
    let targets = std::iter::successors(shape.node, |it| it.leafref_target()).take(MAX_LEAFREFS);
    let defaults = targets
        .last()
        .into_iter()
        .flat_map(Node::defaults)
        .filter_map(move |it| default_of(shape, it));
    let texts = shape.alternatives().iter().flat_map(move |it| candidates(shape, it));
    let parse = move |text| {
        let lexeme = Lexeme {
            text: shape.model.keep(text),
            form: Form::Xml,
            names: Names::Json(shape.namespace),
        };
        values::parse(shape.model, shape.alternatives(), lexeme).ok()
    };
    shape.defaults().iter().copied().chain(defaults).chain(texts.filter_map(parse))
}

fn candidates<'a>(
    shape: &'a Shape<'a>,
    alternative: &'a Alternative<'a>,
) -> Box<dyn Iterator<Item = String> + 'a> {
    let Some(value_type) = alternative.value_type else { return Box::new(std::iter::empty()) };
    let least_length = value_type.length().map_or(0, |it| it.min()).clamp(3, 1 << 16) as usize;
    match value_type.builtin() {
        Builtin::Boolean => Box::new(["true", "false"].map(String::from).into_iter()),
        Builtin::Empty => Box::new([String::new()].into_iter()),
        Builtin::Enumeration | Builtin::Bits => {
            Box::new(value_type.members().map(|it| it.decl.arg().to_owned()))
        }
        Builtin::Identityref => Box::new(
            alternative
                .identities(shape.model)
                .map(|(module, it)| format!("{}:{}", module.name, it.arg())),
        ),
        Builtin::Binary => {
            Box::new([least_length, 2, 1, 0].map(|it| STANDARD.encode(vec![0; it])).into_iter())
        }
        Builtin::InstanceIdentifier => Box::new(shape.with_ancestors().skip(1).map(Shape::path)),
        Builtin::String => {
            let numbered =
                (2..MAX_EXAMPLES).flat_map(|it| [format!("example-{it}"), format!("192.0.2.{it}")]);
            let found = std::iter::once_with(move || matching(value_type)).flatten();
            Box::new(FAMILIAR.map(String::from).into_iter().chain(found).chain(numbered))
        }
        _ => {
            let digits = value_type.fraction_digits();
            let one = 10i128.pow(digits.into());
            let intervals = value_type.range().map_or(&[][..], |it| it.intervals()).iter();
            let numbers = intervals
                .flat_map(move |&(low, high)| (one.clamp(low, high)..=high).take(MAX_EXAMPLES));
            Box::new(numbers.map(move |it| format_scaled(it, digits)))
        }
    }
}

fn matching(value_type: Type) -> Option<String> {
    let constraints: Vec<_> = value_type
        .patterns()
        .map(|it| Constraint { pattern: it.arg(), inverted: it.child(Keyword::Modifier).is_some() })
        .collect();
    pattern::example(&constraints, value_type.length()?)
}

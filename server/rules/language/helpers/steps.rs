//! The steps of a `must`, a `when` or a leafref's `path`.

use super::targets::spelling;
use crate::rules::suggest::did_you_mean;
use crate::rules::{Context, Fix};
use crate::schema::{Decl, Node, Outcome, Place, XPathStep};
use crate::syntax::Span;

/// The node that a `..` reaches. What lies beyond a grouping differs from use to use.
pub fn climbed_to<'a>(step: &XPathStep<'a>) -> Option<Node<'a>> {
    match (step.name, step.outcome, step.from) {
        (None, Outcome::Reached(Place::Node(node)), _) => Some(node),
        (None, Outcome::Reached(Place::Root), Place::Node(top)) => top.ancestors().last(),
        _ => None,
    }
}

pub fn describe_missing<'a>(
    context: &Context<'a>,
    node: Node<'a>,
    statement: Decl<'a>,
    step: &XPathStep<'a>,
) -> (Span, String, Option<Fix>) {
    let span = statement.span_of(step.range.clone());
    let Some(name) = step.name else {
        return (span, "this `..` goes above the root".to_owned(), None);
    };
    let module = name
        .prefix
        .and_then(|it| statement.unit().module_of(Some(it)).ok())
        .unwrap_or(node.module());
    let parent = step.from.node().map_or(module.root(), |it| it.xpath_parent(node));
    let candidates: Vec<Node> =
        if context.wants_suggestions() { parent.data_children().collect() } else { Vec::new() };
    let (mut hint, fix) =
        did_you_mean(span, spelling(statement, parent, name, &candidates).as_deref());
    let has_it =
        |place: Place| place.node().is_some_and(|it| it.data_child(module, name.name).is_some());
    if hint.is_empty() && parent.parent().map(Place::of).is_some_and(has_it) {
        hint = "; there is one a level up".to_owned();
    }
    (span, format!("no node \"{name}\" in {parent}{hint}"), fix)
}

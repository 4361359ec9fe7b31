//! A schema node.

use super::{
    amenders, arguments, device, documentation, heading, link_to, listed, modules, status, types,
};
use crate::ide::Markup;
use crate::ide::navigation::{Meaning, Resolver};
use crate::schema::{Config, Node, NodeKind};
use crate::syntax::Keyword;
use crate::versioning::status::Retirement;

pub fn node<'a>(markup: &mut Markup, resolver: &mut Resolver<'a>, meaning: Meaning<'a>) {
    let decl = meaning.decl;
    // Inside a grouping this is the node of its template, which no single use has changed.
    let node = meaning.node.or_else(|| decl.node());
    match node.filter(|it| it.is_implicit()) {
        Some(implicit) if implicit.kind() == NodeKind::Case => heading(markup, decl),
        Some(parameters) => drop(markup.code_block(parameters.name())),
        None => heading(markup, decl),
    }
    modules::origin(markup, decl.module());
    let Some(node) = node.map(|it| shorthand(it).unwrap_or(it)) else {
        status::retirement(markup, Retirement::of(decl), None);
        return documentation(markup, |keyword| decl.child(keyword));
    };
    let mut instances = vec![node];
    if node.is_in_template() {
        instances = resolver.instances.of(decl).iter().map(|it| it.node).collect();
        instances.retain(|it| !it.is_in_template());
    }
    status::retirement(markup, Retirement::inherited_by(node), Some(node));
    device::node(markup, node, &instances);
    documentation(markup, |keyword| node.property(keyword));
    markup.rule();
    places(markup, node, &instances);
    if node.is_in_template() && !instances.is_empty() && resolver.instances.is_truncated {
        markup.text(", among others");
    }
    properties(markup, node);
    if let Some(target) = instances.first().unwrap_or(&node).leafref_target() {
        listed(markup, "Target", target.decl(), |it, decl| link_to(it, &target.path(), decl));
    }
    amenders::describe(markup, &instances);
}

/// The node that stands for a case which is not written out.
fn shorthand(case: Node) -> Option<Node> {
    (case.is_implicit() && case.kind() == NodeKind::Case).then(|| case.children().next())?
}

fn places(markup: &mut Markup, node: Node, instances: &[Node]) {
    let config = |node: Node| match node.config() {
        Config::True => " (config true)",
        Config::False => " (config false)",
        Config::Ignored | Config::Unknown => "",
    };
    if let Some(template) = node.ancestors().last().filter(|_| node.is_in_template()) {
        markup.item().text("In ");
        markup.text(format!("{template}{}", if instances.is_empty() { config(node) } else { "" }));
    }
    let label = if node.is_in_template() { "Used at" } else { "Path" };
    listed(markup, label, instances, |markup, &instance| {
        markup.code(instance.path()).text(config(instance));
    });
}

pub fn properties(markup: &mut Markup, node: Node) {
    node.property(Keyword::Type).inspect(|&it| types::describe(markup, it));
    arguments(markup, "Default", node.defaults());
    arguments(markup, "Units", node.units());
    if node.is_key() {
        markup.item().text("A key of its list");
    }
    for (label, keyword) in [
        ("Key", Keyword::Key),
        ("Mandatory", Keyword::Mandatory),
        ("Presence", Keyword::Presence),
        ("Fewest entries", Keyword::MinElements),
        ("Most entries", Keyword::MaxElements),
        ("Ordered by", Keyword::OrderedBy),
    ] {
        arguments(markup, label, node.property(keyword));
    }
    arguments(markup, "If feature", node.conditions(Keyword::IfFeature));
    arguments(markup, "When", node.conditions(Keyword::When));
}

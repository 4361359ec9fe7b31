//! Why the device of the `library` setting lacks something.

use super::{MAX_LISTED, link_to};
use crate::ide::Markup;
use crate::module_set::{Absence, ModuleSet};
use crate::schema::{Decl, Node};

/// Of a statement with `if-feature`, such as a `uses` or an `identity`.
pub fn statement(markup: &mut Markup, statement: Decl) {
    let absence = device_of(statement).and_then(|it| it.absence_of_statement(statement));
    absence.inspect(|&it| explain(markup, it, None));
}

/// `instances` are those of `node`, which is one of them unless it is in a template.
pub fn node<'a>(markup: &mut Markup, node: Node<'a>, instances: &[Node<'a>]) {
    let Some(device) = node.decl().and_then(device_of) else { return };
    if let Some(everywhere) = device.absence(node) {
        return explain(markup, everywhere, None);
    }
    let absent = instances.iter().filter_map(|&it| Some((it, device.absence(it)?)));
    absent.take(MAX_LISTED).for_each(|(it, absence)| explain(markup, absence, Some(it)));
}

fn device_of(statement: Decl) -> Option<ModuleSet> {
    let schema = statement.schema();
    ModuleSet::of_library(schema.workspace(), &schema.unit().file().path)
}

fn explain(markup: &mut Markup, absence: Absence, only_at: Option<Node>) {
    markup.paragraph().bold("Not on the device");
    only_at.map(|node| markup.text(" at ").code(node.path()));
    link_to(markup.text(": "), &absence.to_string(), absence.cause);
}

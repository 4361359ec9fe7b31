//! Replaces a `uses` with the nodes of its grouping (RFC 7950 section 7.13).
//!
//! A [`Plan`] says how the grouping's statements change, and [`Printer`] writes them so.

mod plan;
mod printer;

use super::requalify::Requalifier;
use super::{Rewrite, is_editable, is_node, treats_uses_as_nodes};
use crate::schema::{Decl, Node};
use crate::syntax::Edit;
use plan::Plan;
use printer::Printer;

pub fn uses(uses: Decl) -> Option<Rewrite> {
    let grouping = uses.target()?;
    let nodes: Vec<Decl> = grouping.children().filter(|&it| is_node(it)).collect();
    let is_possible = !nodes.is_empty()
        && is_editable(grouping.tree())
        && grouping.unit().yang_version() == uses.unit().yang_version()
        && !grouping.contains(*uses)
        && !grouping.children().any(|it| !it.keyword().is_builtin())
        && treats_uses_as_nodes(uses.parent()?)
        && (grouping.module() == uses.module() || !brings_status_rules(uses));
    if !is_possible {
        return None;
    }
    let mut requalifier = Requalifier::new(uses, grouping);
    let mut plan = Plan::default();
    for statement in nodes.iter().flat_map(|it| it.with_descendants()) {
        plan.respell(statement, requalifier.respell(statement)?);
    }
    plan.apply(uses, grouping, &nodes)?;
    let mut edits = Vec::from_iter(requalifier.imports());
    edits.push(Edit::replace(uses.span(), Printer::print(&plan, uses, grouping, &nodes)));
    Some(Rewrite { title: format!("Inline grouping \"{}\"", grouping.arg()), edits })
}

/// RFC 7950 section 7.21.2 forbids references to what is retired only within one module, so a key
/// or a leafref can become illegal by coming here.
fn brings_status_rules(uses: Decl) -> bool {
    let Some(parent) = uses.node() else { return true };
    let mut is_found = false;
    let mut check = |node: Node| {
        let is_more_retired =
            |other: Option<Node>| other.is_some_and(|it| it.status() > node.status());
        is_found |= is_more_retired(node.leafref_target())
            || (node.is_key() && node.parent().is_some_and(|list| list.status() < node.status()));
    };
    let is_brought = |node: &Node| node.vias().any(|via| via.statement() == uses);
    for node in parent.children().filter(is_brought) {
        check(node);
        node.walk(node.module(), &mut check);
    }
    is_found
}

//! The modules that augment or deviate a node.
//!
//! Their paths are compared with the node's as text, so that no other module is compiled.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::listed;
use crate::ide::navigation::sort_and_merge;
use crate::ide::{Location, Markup};
use crate::schema::Node;
use crate::syntax::argument::name::QName;
use crate::syntax::{Keyword, Stmt};
use crate::workspace::SourceFile;

/// `nodes` are the instances of one statement.
pub fn describe(markup: &mut Markup, nodes: &[Node]) {
    let (mut augments, mut deviations) = (Vec::new(), Vec::new());
    let mut add = |file: &Arc<SourceFile>, statement: Stmt| {
        let list = if statement.is(Keyword::Deviation) { &mut deviations } else { &mut augments };
        list.push(Location { file: file.clone(), span: statement.value_span() });
    };
    for node in nodes {
        let deviating = node.amendments().filter(|it| it.is(Keyword::Deviate));
        for statement in node.augments().chain(deviating.filter_map(|it| it.parent())) {
            add(statement.file(), *statement);
        }
    }
    let mut seen = FxHashSet::default();
    let roots = nodes.iter().filter_map(|node| node.module().main().root());
    for root in roots.filter(|root| seen.insert(root.key())) {
        for file in root.schema().workspace().importers(root.file()) {
            let is_target =
                |statement: &Stmt| nodes.iter().any(|&it| leads_to(&file, *statement, it));
            amendments(&file).filter(is_target).for_each(|it| add(&file, it));
        }
    }
    for (label, mut places) in [("Augmented by", augments), ("Deviated by", deviations)] {
        sort_and_merge(&mut places);
        places.dedup_by(|a, b| a.file.path == b.file.path);
        listed(markup, label, places, |markup, place| {
            markup.link(place.file.name().to_owned(), place);
        });
    }
}

fn amendments(file: &SourceFile) -> impl Iterator<Item = Stmt<'_>> {
    let may_amend = |it| matches!(it, Keyword::Augment | Keyword::Deviation | Keyword::Prefixed);
    file.tree.body(may_amend).filter(|it| {
        !it.is(Keyword::Prefixed)
            || file.extension(*it) == Some(("ietf-yang-structure-ext", "augment-structure"))
    })
}

fn leads_to(file: &SourceFile, statement: Stmt, node: Node) -> bool {
    let mut steps = statement.arg().trim().trim_start_matches('/').rsplit('/');
    let mut nodes = node.with_ancestors().filter(|it| it.parent().is_some());
    let is_named = |node: Node| {
        steps.next().map(|step| QName::split(step, 0)).is_some_and(|step| {
            let module = || file.module_of_prefix(step.prefix.or(file.own_prefix())?);
            step.name == node.name() && module() == Some(node.module().name())
        })
    };
    nodes.all(is_named) && steps.next().is_none()
}

//! A node that goes from one module and comes to another, at the same place, has moved.
//!
//! Its namespace is another, so the move breaks clients as a removal does, and no class changes.

use std::collections::BTreeMap;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::module::{Entry, ModuleReport};
use super::side::Side;
use crate::schema::{Node, Schema};
use crate::versioning::compare::{Change, Class, Comparison, Presence, Reached, Site};

/// A node that only one side has.
#[derive(Clone, Copy)]
struct Loose<'r> {
    /// The index of the report that has it.
    report: usize,
    node: &'r Reached,
}

struct Move {
    reports: [usize; 2],
    nodes: [Reached; 2],
    sites: [Site; 2],
    /// Such as `leaf "a"`.
    title: String,
    /// What else differs in and below the node.
    changes: Vec<Change>,
}

pub(super) fn find(sides: [&Side; 2], modules: &mut [ModuleReport]) {
    let mut tried = FxHashSet::default();
    // A part of a node that has moved may have gone to a third module.
    loop {
        let mut by_modules = BTreeMap::<_, Vec<_>>::new();
        for couple in candidates(modules) {
            if tried.insert(couple.map(|it| it.node.clone())) {
                by_modules.entry(couple.map(|it| owner(it.node))).or_default().push(couple);
            }
        }
        let groups = Vec::from_iter(by_modules);
        let each = groups
            .par_iter()
            .filter_map(|(names, couples)| confirmed(sides, modules, *names, couples));
        let moves: Vec<Move> = each.flatten_iter().collect();
        if moves.is_empty() {
            return;
        }
        let mut taken = FxHashSet::default();
        for it in moves {
            if it.nodes.iter().all(|node| !taken.contains(node)) {
                taken.extend(it.nodes.clone());
                record(modules, it);
            }
        }
    }
}

fn owner(node: &Reached) -> &str {
    node.steps().last().map_or("", |it| it.module)
}

fn candidates(modules: &[ModuleReport]) -> Vec<[Loose<'_>; 2]> {
    fn qualified(node: &Reached) -> impl Iterator<Item = (&str, &str)> {
        node.steps().filter(|it| it.is_in_data).map(|it| (it.module, it.name))
    }
    let mut by_place = FxHashMap::<Vec<&str>, [Vec<Loose>; 2]>::default();
    for (report, module) in modules.iter().enumerate() {
        // A deviation or a feature takes a node away without sending it anywhere.
        let entries =
            module.entries.iter().filter(|it| it.change.statements.iter().any(Option::is_none));
        for node in entries.flat_map(|it| &it.change.reach).chain(&module.top_nodes) {
            if node.presence != Presence::Both
                && node.steps().last().is_some_and(|it| it.is_in_data)
            {
                let sides = by_place.entry(qualified(node).map(|it| it.1).collect()).or_default();
                sides[usize::from(node.presence == Presence::OnlyNew)].push(Loose { report, node });
            }
        }
    }
    let mut couples = Vec::new();
    for [gone, come] in by_place.into_values() {
        let all = gone.iter().flat_map(|&old| come.iter().map(move |&new| [old, new]));
        couples.extend(all.filter(|[old, new]| !qualified(old.node).eq(qualified(new.node))));
    }
    couples.sort_by_cached_key(|it| it.map(|it| (it.report, it.node.path())));
    couples
}

/// Those of `couples`, whose nodes are in the modules `names`, that are one node.
fn confirmed(
    sides: [&Side; 2],
    modules: &[ModuleReport],
    names: [&str; 2],
    couples: &[[Loose; 2]],
) -> Option<Vec<Move>> {
    let reports = names.map(|name| modules.iter().find(|it| it.name == name));
    let (old, new) =
        (sides[0].schema(reports[0]?.old.as_ref()?), sides[1].schema(reports[1]?.new.as_ref()?));
    let devices = sides[0].device.as_deref().zip(sides[1].device.as_deref()).map(<[_; 2]>::from);
    let confirm = |couple: &[Loose; 2]| {
        let nodes = [node_at(&old, couple[0].node)?, node_at(&new, couple[1].node)?];
        is_alike(nodes).then_some(())?;
        Some(Move {
            reports: couple.map(|it| it.report),
            nodes: couple.map(|it| it.node.clone()),
            sites: [Site::of(nodes[0].decl()?), Site::of(nodes[1].decl()?)],
            title: nodes[0].to_string(),
            changes: Comparison::of_moved([&old, &new], nodes, devices).changes,
        })
    };
    Some(couples.iter().filter_map(confirm).collect())
}

fn node_at<'s>(schema: &'s Schema, node: &Reached) -> Option<Node<'s>> {
    let mut found: Option<Node> = None;
    for step in node.steps() {
        let module = schema.modules().find(|it| it.name() == step.module)?;
        found = Some(found.unwrap_or(module.root()).child(module, step.name)?);
    }
    found
}

/// Unrelated modules both have a container `state`, so the name alone does not tell.
fn is_alike([old, new]: [Node; 2]) -> bool {
    let names: FxHashSet<&str> = new.data_children().map(Node::name).collect();
    let (all, kept) = old
        .data_children()
        .fold((0, 0), |(all, kept), it| (all + 1, kept + usize::from(names.contains(it.name()))));
    old.kind() == new.kind() && 2 * kept >= all
}

fn record(modules: &mut [ModuleReport], Move { reports, nodes, sites, title, changes }: Move) {
    let [from, to] = nodes.each_ref().map(|it| owner(it).to_owned());
    let [old_path, new_path] = nodes.each_ref().map(Reached::path);
    let messages = match from == to {
        true => [
            format!("{title} moved with its parent, to {new_path}"),
            format!("{title} moved here with its parent, from {old_path}"),
        ],
        false => [
            format!("{title} moved to module \"{to}\", as {new_path}"),
            format!("{title} moved here from module \"{from}\""),
        ],
    };
    for ((report, node), message) in reports.into_iter().zip(nodes).zip(messages) {
        let report = &mut modules[report];
        let class =
            if node.presence == Presence::OnlyOld { Class::Breaking } else { Class::Compatible };
        let mut change = Change::new(node.path(), class, message, sites.clone());
        change.statements = sites.clone().map(Some);
        report.top_nodes.retain(|it| *it != node);
        if let Some(index) = report.entries.iter().position(|it| it.change.reach.contains(&node)) {
            let told = &mut report.entries[index].change;
            (change.class, change.is_inherited) = (told.class, told.is_inherited);
            (change.waiver, change.setting) = (told.waiver.clone(), told.setting);
            told.reach.retain(|it| *it != node);
            match told.reach.first() {
                Some(next) => told.path = next.path(),
                None => drop(report.entries.remove(index)),
            }
        }
        change.reach = vec![node];
        report.entries.push(change.into());
    }
    modules[reports[0]].entries.extend(changes.into_iter().map(Entry::from));
}

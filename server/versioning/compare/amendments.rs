//! The top-level `augment` and `deviation` statements, which change nodes from a distance.

use rustc_hash::FxHashSet;

use super::Class;
use super::differ::{Differ, Place, Subject, is_imported};
use super::pair::{Pair, matched, rematched};
use super::reach::Presence;
use super::sameness::source;
use crate::schema::{Decl, Node, Schema};
use crate::syntax::Keyword;

impl<'a> Differ<'a> {
    /// Marks the way to what the changed top-level augments and deviations reach. Returns those
    /// that reach into another module, with their targets.
    pub(super) fn changed_amendments(&mut self) -> Vec<(Decl<'a>, Node<'a>)> {
        let all = self.roots.map(|root| self.amendments_of(root));
        let mut changed = matched(all, source);
        // A module that is only imported has its deviations on one device and not on the other.
        let applies = |it: Decl<'a>| {
            let target = it.target_path().and_then(|path| path.target());
            target.is_some_and(|node| node.amendments().any(|deviate| deviate.parent() == Some(it)))
        };
        changed.retain(|pair| {
            let is_applied_alike =
                |it: Pair<Decl<'a>>| !is_imported(it.new) || it.map(applies).is_equal();
            !pair.both().is_some_and(|both| self.sameness.holds(both) && is_applied_alike(both))
        });
        let mut foreign = Vec::new();
        for pair in rematched(changed, |it| (it.keyword(), it.arg())) {
            if let Some(both) = pair.both().filter(|it| !is_imported(it.new)) {
                self.documentation(Place::of(both), both);
            }
            for statement in [pair.new, pair.old].into_iter().flatten() {
                let Some(target) = statement.target_path().and_then(|path| path.target()) else {
                    if !is_imported(statement) {
                        self.gap(statement, "the target was not found");
                    }
                    continue;
                };
                for node in target.with_ancestors() {
                    if !self.walk.touched.insert(node) {
                        break;
                    }
                }
                // The module's own nodes may hang under a node of another module.
                let mut upwards = target.with_ancestors();
                match upwards.find(|it| it.module() != statement.schema().module()) {
                    // On a device, the comparison of the target's module covers that.
                    Some(top)
                        if top == target
                            && self.devices.is_some()
                            && !statement.is_augmentation() => {}
                    Some(top) if top == target => foreign.push((statement, top)),
                    Some(top) => foreign.extend(
                        top.augments().find(|&it| !is_imported(it)).map(|augment| (augment, top)),
                    ),
                    None => {}
                }
            }
        }
        foreign
    }

    /// Those of the module and, on a device, the deviations of all others.
    fn amendments_of(&self, root: Decl<'a>) -> Vec<Decl<'a>> {
        let is_amendment = |it: &Decl| it.is_augmentation() || it.is(Keyword::Deviation);
        let others =
            root.schema().modules().filter(|it| self.devices.is_some() && *it != root.module());
        let deviations = others.flat_map(|it| it.top_level(Keyword::Deviation));
        root.module().body().filter(is_amendment).chain(deviations).collect()
    }

    /// A node of another module that this one deviates, or did.
    fn deviated(&mut self, place: Place<'a>, targets: Pair<Option<Node<'a>>>, target: Node<'a>) {
        let deviations = targets
            .map(|node| node?.amendments().filter(|&it| !is_imported(it)).find_map(Decl::parent));
        let holders = place.holders.zip(deviations).map(|(root, own)| own.unwrap_or(root));
        let place = Place { shares_import: true, ..place.inside(holders) };
        let is_removed = targets.map(|node| node.is_some_and(Node::is_removed));
        let (class, message) = match (targets.both(), is_removed.old, is_removed.new) {
            (_, true, true) => return,
            (None, ..) if targets.old.is_none() && self.releases.old.lacks(target) => {
                (Class::Compatible, format!("deviation of the new {target} added"))
            }
            (None, ..) if targets.new.is_none() && self.releases.new.lacks(target) => {
                (Class::Editorial, format!("deviation removed, as {target} is gone"))
            }
            (_, false, true) => (Class::Breaking, format!("{target} is no longer supported")),
            (_, true, false) => (Class::Compatible, format!("{target} is now supported")),
            (Some(nodes), ..) => return self.properties(place, nodes),
            (None, ..) => {
                let verb = if targets.new.is_some() { "added" } else { "removed" };
                return self.report_unproven(place, deviations, format!("deviation {verb}"));
            }
        };
        let presence = match class {
            Class::Breaking => Presence::OnlyOld,
            _ => Presence::Both,
        };
        self.report(Place { shares_import: false, presence, ..place }, class, deviations, message);
    }

    /// Compares what the module does to the nodes of others.
    pub(super) fn foreign_targets(&mut self, foreign_targets: Vec<(Decl<'a>, Node<'a>)>) {
        let mut visited = FxHashSet::default();
        for (statement, target) in foreign_targets {
            let targets = self.roots.map(|root| counterpart(target, root.schema()));
            if !visited.insert((targets, statement.is(Keyword::Deviation))) {
                continue;
            }
            let place = self.place_in_file_of(statement).about(Subject::Node(target));
            if statement.is(Keyword::Deviation) {
                self.deviated(place, targets, target);
            } else {
                let holders = place.holders.zip(targets).map(|(root, target)| {
                    let mut augments = target.into_iter().flat_map(Node::augments);
                    augments.find(|&it| !is_imported(it)).unwrap_or(root)
                });
                self.below(place.inside(holders), targets);
            }
        }
    }
}

/// The node with the same path in `schema`.
pub(super) fn counterpart<'a>(node: Node<'_>, schema: &'a Schema) -> Option<Node<'a>> {
    let module = schema.modules().find(|it| it.name() == node.module().name())?;
    match node.parent() {
        Some(parent) => counterpart(parent, schema)?.child(module, node.name()),
        None if node == node.module().root() => Some(module.root()),
        None => Some(module.structures()),
    }
}

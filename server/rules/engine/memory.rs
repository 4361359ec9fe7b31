//! What one check of an open document leaves for the next.
//!
//! It keeps no diagnostic, only which subjects had nothing to say. The others are always checked again,
//! so no message, range or fix can be stale.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::focus::{Depth, Focus};
use super::impact::Impact;
use crate::schema::{DeclId, Extent, Linkage, Schema};
use crate::syntax::{Delta, Keyword};

pub struct Memory {
    pub(super) linkage: Linkage,
    pub(super) extent: Extent,
    pub(super) unsettled: Unsettled,
}

/// The subjects of checks that found a fault, or looked for something and missed it.
#[derive(Default)]
pub(super) struct Unsettled {
    pub statements: Vec<DeclId>,
    /// By the statements that they come from.
    pub nodes: FxHashSet<DeclId>,
    pub definitions: bool,
}

/// What is left to do when the rest is remembered.
pub(super) struct Remainder<'a> {
    pub focus: Focus<'a>,
    pub extent: Extent,
    pub has_definitions: bool,
}

impl Memory {
    /// `schema` is linked as the remembered one was. `None` if the edits since may reach anything.
    pub(super) fn remainder<'a>(&'a self, schema: &'a Schema) -> Option<Remainder<'a>> {
        let mut impact = Impact::new(schema);
        let mut deltas = Vec::new();
        for (unit, old) in schema.units().zip(self.linkage.files()) {
            if !Arc::ptr_eq(unit.file(), old) {
                let delta = Delta::between(&old.tree, unit.tree())?;
                impact.add(unit, &old.tree, &delta)?;
                deltas.push((unit, delta));
            }
        }
        impact.follow_paths()?;
        let successor = |&id: &DeclId| match deltas.iter().find(|(unit, _)| id.is_in(*unit)) {
            Some((unit, delta)) => Some(unit.decl(delta.moves.successor(id.statement())?)),
            None => Some(schema.decl(id)),
        };
        let templates: Vec<DeclId> =
            self.extent.templates.iter().filter_map(successor).map(|it| it.key()).collect();
        let grow = || self.extent.grown(impact.growth, |id| Some(successor(&id)?.key()));
        let mut focus = impact.focus;
        if let Some(extent) = (!impact.is_structural).then(grow).flatten() {
            schema.assume_extent(extent);
        }
        let extent = schema.module().extent().ok()?;
        for &id in extent.templates.iter().filter(|id| templates.binary_search(id).is_err()) {
            focus.add_nodes(schema.decl(id), Depth::Whole);
        }
        // What a deviation breaks may be anywhere.
        let deviations = schema.unit().all(Keyword::Deviation);
        deviations.for_each(|it| focus.add_statement(it, Depth::Whole));
        for statement in self.unsettled.statements.iter().filter_map(successor) {
            focus.add_statement(statement, Depth::Itself);
        }
        for statement in self.unsettled.nodes.iter().filter_map(successor) {
            focus.add_nodes(statement, Depth::Itself);
        }
        Some(Remainder {
            focus,
            extent,
            has_definitions: impact.is_structural || self.unsettled.definitions,
        })
    }
}

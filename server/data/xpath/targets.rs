//! What a leafref or an instance-identifier points at.

use super::value::{Doubt, Few, Nodes, item_of};
use super::{Context, Evaluator};
use crate::data::model::{Lack, Shape};
use crate::data::path;
use crate::data::tree::{ItemId, ROOT, Trust};
use crate::data::values::{Names, Reference};
use crate::schema::Builtin;

/// A leafref's path may call `deref`, this many times over.
const MAX_DEPTH: usize = 250;

impl<'a> Evaluator<'_, 'a> {
    pub fn has_target(&mut self, id: ItemId) -> (bool, Doubt) {
        let (targets, doubt) = self.apart(|it| it.deref(id));
        (!targets.is_empty(), doubt)
    }

    pub fn target(&mut self, id: ItemId) -> Option<ItemId> {
        self.deref(id).first().map(|&it| item_of(it))
    }

    /// Up to `limit` of the values that `reference` could have at `id`, each with its item.
    pub fn targets(
        &mut self,
        id: ItemId,
        reference: &'a Reference<'a>,
        limit: usize,
    ) -> Vec<(&'a str, ItemId)> {
        let (nodes, _) = self.on_path(id, reference, |_, nodes| nodes);
        nodes.iter().take(limit).map(|&it| (self.tree[item_of(it)].value, item_of(it))).collect()
    }

    fn on_path<T>(
        &mut self,
        id: ItemId,
        reference: &'a Reference<'a>,
        then: impl FnOnce(&mut Self, Nodes<'a>) -> T,
    ) -> (T, Doubt) {
        let program = reference.program(self.tree[id].shape);
        self.within(program, id, None, |it| {
            let nodes = it.nodes(&program.expression, Context::at(id));
            then(it, nodes)
        })
    }

    pub(super) fn deref(&mut self, id: ItemId) -> Few {
        let item = self.tree[id];
        let reference = item.alternative.and_then(|it| it.reference.as_ref());
        let (targets, doubt) = match reference {
            _ if item.trust == Trust::Faulty => (Few::new(), Doubt::FAULTY),
            _ if self.frame.is_some_and(|it| it.depth > MAX_DEPTH) => (Few::new(), Doubt::UNKNOWN),
            Some(reference) => self.on_path(id, reference, |it, nodes| match it.by_value(&nodes) {
                Some(index) => index.nodes.get(item.value).cloned().unwrap_or_default(),
                None => nodes
                    .iter()
                    .copied()
                    .filter(|&node| it.tree[item_of(node)].value == item.value)
                    .collect(),
            }),
            None if item.alternative.is_some_and(|it| it.is(Builtin::InstanceIdentifier)) => {
                self.identified(item.shape, item.value)
            }
            None => (Few::new(), Doubt::NONE),
        };
        self.doubt |= doubt;
        targets
    }

    /// Configuration points at configuration only (RFC 7950 section 9.13).
    fn identified(&mut self, holder: &'a Shape<'a>, text: &str) -> (Few, Doubt) {
        let Ok(path) = path::identifier(holder.model, text, Names::Json(None), false) else {
            return (Few::new(), Doubt::UNKNOWN);
        };
        let mut here = ROOT;
        for mut step in path.0 {
            // The tree may have the output of an operation whose input the path was read with.
            let own = step
                .shape
                .namespace
                .and_then(|it| self.tree[here].shape.child(it, step.shape.name));
            let Some(own) = own else { return (Few::new(), Doubt::NONE) };
            step.shape = own;
            let step = &step;
            let written = self.tree.instances(here, step.shape);
            self.steps += written.len().min(64);
            let found = match step.position {
                _ if step.shape.is_state && holder.is_configuration() => {
                    return (Few::new(), Doubt::NONE);
                }
                Some(position) => written.get(position - 1).copied(),
                None if written.len() > 64 => self.entry(here, step),
                None => written.iter().copied().find(|&it| self.tree.fits(it, step)),
            };
            here = match (found, self.tree[here].trust) {
                (Some(found), _) => found,
                (None, Trust::Faulty) => return (Few::new(), Doubt::FAULTY),
                (None, Trust::Partial) => return (Few::new(), Doubt::OUTSIDE),
                _ if matches!(step.shape.lack, Some(Lack::NotImplemented))
                    && step.shape.is_allowed() =>
                {
                    return (Few::new(), Doubt::UNKNOWN);
                }
                _ if !self.tree.instances(here, step.shape).is_empty() => {
                    return (Few::new(), Doubt::NONE);
                }
                _ => {
                    let (mut implicit, doubt) = self.implicit(here, step.shape);
                    let Some(found) = implicit.find(|&it| self.tree.fits(it, step)) else {
                        return (Few::new(), doubt);
                    };
                    found
                }
            };
        }
        (Few::from_slice(&[here]), Doubt::NONE)
    }

    /// Of a long list, by an index of its keys.
    fn entry(&mut self, parent: ItemId, step: &path::Step<'a>) -> Option<ItemId> {
        let tree = &*self.tree;
        let keys =
            |&entry: &ItemId| (tree.identifying(entry).map(|it| tree[it].value).collect(), entry);
        let index = self
            .entries
            .entry((parent, step.shape.index))
            .or_insert_with(|| tree.instances(parent, step.shape).iter().map(keys).collect());
        index.get(&step.values.iter().map(|it| it.1.text).collect::<Vec<_>>()).copied()
    }
}

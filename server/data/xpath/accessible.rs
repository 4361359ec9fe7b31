//! The accessible tree (RFC 7950 sections 6.4.1 and 7.21.5): with what exists without being written,
//! without state where configuration asks, and altered while a `when` is evaluated.

use std::ops::Range;

use super::value::{Doubt, Few, NodeRef, TEXT, item_of};
use super::{Context, Evaluator};
use crate::data::model::{Lack, Shape};
use crate::data::tree::{Item, ItemId, Origin, Trust};
use crate::workspace::settings::DataType;

/// The `when` of one default may ask for another, this many times over.
const MAX_DEPTH: usize = 200;

/// What making an item counts as, so that the limit on steps also bounds memory.
const STEPS_PER_NEW_ITEM: usize = 20;

/// The instances under `parent` of the nodes with this condition are gone.
#[derive(Clone, Copy)]
pub(super) struct Alteration {
    pub parent: ItemId,
    condition: u32,
    dummy: Option<ItemId>,
}

impl<'a> Evaluator<'_, 'a> {
    /// One of the conditions of `parent`'s members. A node's own needs its `shape`.
    pub fn condition_holds(
        &mut self,
        parent: ItemId,
        index: u32,
        shape: Option<&'a Shape<'a>>,
    ) -> (bool, Doubt) {
        if self.frame.is_some_and(|it| it.depth > MAX_DEPTH) {
            return (false, Doubt::UNKNOWN);
        }
        let holder = self.tree[parent].shape;
        let condition = &holder.members().conditions[index as usize];
        let dummy = shape.filter(|_| condition.is_own).map(|shape| {
            let dummy = Item::new(shape, parent, Origin::Dummy);
            let id = self.spare_dummies.pop().unwrap_or_else(|| self.tree.add(dummy));
            self.tree[id] = dummy;
            id
        });
        let (program, context) = (condition.program(holder), dummy.unwrap_or(parent));
        let alteration = Some(Alteration { parent, condition: index, dummy });
        let verdict = self.within(program, context, alteration, |it| {
            it.evaluate(&program.expression, Context::at(context)).is_true()
        });
        self.spare_dummies.extend(dummy);
        verdict
    }

    /// The container without presence or the defaults in use, of a shape that `parent` has no instance of.
    pub fn implicit(&mut self, parent: ItemId, shape: &'a Shape<'a>) -> (Range<ItemId>, Doubt) {
        let is_possible =
            shape.lack.is_none() && !(shape.is_state && self.tree.data_type == DataType::Config);
        if !is_possible || (!shape.is_always_there() && shape.defaults().is_empty()) {
            return (0..0, Doubt::NONE);
        } else if let Some(known) = self.implicit.get(&(parent, shape.index)) {
            return known.clone();
        }
        // A circle of conditions ends here.
        self.implicit.insert((parent, shape.index), (0..0, Doubt::NONE));
        let mut doubt = Doubt::NONE;
        let exists = self.tree.is_in_force(parent, shape.case)
            && shape.conditions.iter().all(|&index| {
                let (holds, its_doubt) = self.condition_holds(parent, index, Some(shape));
                doubt |= its_doubt;
                holds && its_doubt.is_none()
            });
        let (item, start) = (Item::new(shape, parent, Origin::Implicit), self.tree.ids().end);
        let defaults = shape.defaults().iter().map(|&it| item.with(it));
        for item in defaults.chain(shape.is_always_there().then_some(item)).filter(|_| exists) {
            self.tree.add(item);
        }
        self.steps += STEPS_PER_NEW_ITEM;
        let found = (start..self.tree.ids().end, doubt);
        self.implicit.insert((parent, shape.index), found.clone());
        found
    }

    /// Adds the children of `parent` that have `shape`.
    pub(super) fn instances(&mut self, parent: ItemId, shape: &'a Shape<'a>, found: &mut Few) {
        let (frame, holder) = (self.frame(), &self.tree[parent]);
        let (trust, holder) = (holder.trust, holder.shape);
        self.steps += 1;
        if self.tree[parent].origin == Origin::Dummy {
            return self.doubt |= Doubt::TENTATIVE;
        } else if shape.is_state && !frame.program.sees_state {
            return;
        } else if let Some(altered) = frame.alteration.filter(|it| {
            shape.conditions.contains(&it.condition) && self.tree[it.parent].shape == holder
        }) {
            self.doubt |= Doubt::TENTATIVE;
            if altered.parent == parent {
                return found.extend(altered.dummy);
            }
        }
        let written = self.tree.instances(parent, shape);
        self.steps += written.len() / 8;
        found.extend_from_slice(written);
        if !written.is_empty() && !shape.is_repeated() {
            return;
        }
        let is_empty = written.is_empty();
        match (trust, shape.lack) {
            (Trust::Faulty, _) => self.doubt |= Doubt::FAULTY,
            (Trust::Partial, _) if !shape.is_operation() => self.doubt |= Doubt::OUTSIDE,
            (_, Some(Lack::NotImplemented))
                if is_empty
                    && holder.parent.is_none()
                    && !shape.model.modules.set.is_of_library() =>
            {
                self.doubt |= Doubt::UNKNOWN
            }
            _ if is_empty => {
                let (implicit, doubt) = self.implicit(parent, shape);
                self.doubt |= doubt;
                found.extend(implicit);
            }
            _ => {}
        }
    }

    /// Adds all children, in order.
    pub(super) fn children(&mut self, node: NodeRef, found: &mut Few) {
        let (item, start) = (self.tree[item_of(node)], found.len());
        if node & TEXT != 0 || self.is_exhausted() {
            return;
        } else if item.shape.is_any() && item.trust == Trust::Partial {
            return self.doubt |= Doubt::UNKNOWN;
        }
        found.extend((!item.value.is_empty()).then_some(node | TEXT));
        for shape in item.shape.children() {
            if shape.lack.is_none() || !self.tree.instances(node, shape).is_empty() {
                self.instances(node, shape, found);
            }
        }
        self.steps += found.len() - start;
        found[start..].sort_by_key(|&it| self.order(it));
    }

    /// What is not written comes right after its nearest ancestor that is.
    pub(super) fn order(&self, node: NodeRef) -> u64 {
        let mut placed = item_of(node);
        while let (Origin::Implicit | Origin::Dummy, Some(parent)) =
            (self.tree[placed].origin, self.tree[placed].parent())
        {
            placed = parent;
        }
        u64::from(placed) << 32 | u64::from(node.rotate_left(1))
    }
}

impl Alteration {
    pub fn is_dummy(self, node: NodeRef) -> bool {
        self.dummy == Some(node)
    }
}

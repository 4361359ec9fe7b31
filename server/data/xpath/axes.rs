//! What one step selects from one node, before its predicates.

use super::Evaluator;
use super::program::{Name, Step, Test};
use super::value::{Doubt, Few, NodeRef, TEXT, item_of};
use crate::data::tree::{ROOT, Trust};
use crate::schema::NodeKind;
use crate::syntax::argument::xpath::Axis;

impl<'a> Evaluator<'_, 'a> {
    pub(super) fn parent(&self, node: NodeRef) -> Option<NodeRef> {
        if node & TEXT == 0 { self.tree[node].parent() } else { Some(item_of(node)) }
    }

    /// Adds them in the order of the axis.
    pub(super) fn along(&mut self, step: &'a Step<'a>, node: NodeRef, found: &mut Few) {
        if let (Axis::Child, Test::Name(name)) = (step.axis, &step.test) {
            return self.named_children(node, name, found);
        }
        let mut all = Few::new();
        if matches!(step.axis, Axis::SelfNode | Axis::AncestorOrSelf | Axis::DescendantOrSelf) {
            all.push(node);
        }
        match step.axis {
            Axis::Child => self.children(node, &mut all),
            Axis::Parent => all.extend(self.parent(node)),
            Axis::Ancestor | Axis::AncestorOrSelf => {
                all.extend(std::iter::successors(self.parent(node), |&it| self.parent(it)))
            }
            Axis::Descendant | Axis::DescendantOrSelf => self.descendants(node, &mut all),
            Axis::FollowingSibling | Axis::PrecedingSibling => {
                all = self.siblings(node, &step.test, step.axis == Axis::FollowingSibling);
                if matches!(step.test, Test::Name(_)) {
                    return found.extend_from_slice(&all);
                }
            }
            Axis::Following | Axis::Preceding => {
                self.others(node, step.axis == Axis::Following, &mut all)
            }
            Axis::SelfNode | Axis::Attribute | Axis::Namespace => {}
        }
        self.steps += all.len();
        found.extend(all.into_iter().filter(|&it| self.passes(it, &step.test)));
    }

    fn named_children(&mut self, node: NodeRef, name: &'a Name<'a>, found: &mut Few) {
        if node & TEXT != 0 {
            return;
        }
        let holder = self.tree[node].shape;
        match name.child_of(holder) {
            Some(shape) => self.instances(node, shape, found),
            None if holder.members().is_open
                || (holder.is_any() && self.tree[node].trust == Trust::Partial) =>
            {
                self.doubt |= Doubt::UNKNOWN
            }
            // Modules also take a structure itself for the root of its document.
            None if node == ROOT => {
                let top = self
                    .tree
                    .with_ancestors(self.frame().current)
                    .find(|&it| self.tree[it].shape.kind == NodeKind::Structure);
                top.into_iter().for_each(|top| self.named_children(top, name, found));
            }
            None => {}
        }
    }

    fn passes(&self, node: NodeRef, test: &Test<'a>) -> bool {
        let shape = self.tree[item_of(node)].shape;
        match test {
            Test::Node => true,
            Test::Text => node & TEXT != 0,
            _ if node & TEXT != 0 || node == ROOT => false,
            Test::Name(it) => {
                it.name == shape.name && it.namespaces.iter().any(|&it| Some(it) == shape.namespace)
            }
            Test::Element(namespace) => namespace.is_none() || *namespace == shape.namespace,
            Test::Nothing => false,
        }
    }

    pub(super) fn descendants(&mut self, node: NodeRef, found: &mut Few) {
        let mut children = Few::new();
        self.children(node, &mut children);
        for child in children {
            found.push(child);
            self.descendants(child, found);
        }
    }

    /// The nearest first. With a name, only those that have it.
    fn siblings(&mut self, node: NodeRef, test: &'a Test<'a>, is_forward: bool) -> Few {
        let mut all = Few::new();
        match (self.parent(node), test) {
            (Some(parent), Test::Name(name)) => self.named_children(parent, name, &mut all),
            (Some(parent), _) => self.children(parent, &mut all),
            (None, _) => {}
        }
        let own = self.order(node);
        match is_forward {
            true => Few::from_slice(&all[all.partition_point(|&it| self.order(it) <= own)..]),
            false => all[..all.partition_point(|&it| self.order(it) < own)]
                .iter()
                .rev()
                .copied()
                .collect(),
        }
    }

    /// All that comes after the node or before it, the nearest first.
    fn others(&mut self, node: NodeRef, is_forward: bool, found: &mut Few) {
        let mut next = Some(node);
        while let Some(level) = next {
            for sibling in self.siblings(level, &Test::Node, is_forward) {
                let start = found.len();
                found.push(sibling);
                self.descendants(sibling, found);
                if !is_forward {
                    found[start..].reverse();
                }
            }
            next = self.parent(level);
        }
    }
}

//! Compares what two devices serve of a module: its nodes and values, with their features and
//! deviations applied.

use super::Class;
use super::amendments::counterpart;
use super::differ::{Differ, Place, Subject};
use super::pair::Pair;
use super::policy::Kind;
use super::reach::{Presence, top_nodes};
use crate::module_set::{Absence, ModuleSet};
use crate::schema::{Decl, Node, Status};

pub(super) type Devices<'a> = Pair<&'a ModuleSet>;

impl<'a> Differ<'a> {
    fn device_of(&self, statement: Decl<'a>) -> Option<&'a ModuleSet> {
        let is_new = std::ptr::eq(statement.schema(), self.roots.new.schema());
        self.devices.map(|it| if is_new { it.new } else { it.old })
    }

    /// Why the device lacks a node that its schema has.
    pub(super) fn absence(&self, node: Node<'a>) -> Option<Absence<'a>> {
        self.device_of(node.decl()?)?.absence(node)
    }

    pub(super) fn is_served(&self, node: Node<'a>) -> bool {
        !node.is_removed() && self.absence(node).is_none()
    }

    /// Of an identity, an enum or a bit.
    pub(super) fn is_supported(&self, item: Decl<'a>) -> bool {
        self.device_of(item).is_none_or(|it| it.absence_of_statement(item).is_none())
    }

    /// Reports the deprecated nodes that the old device served, for a new one that need not have them.
    pub(super) fn doubt_deprecated_nodes(&mut self) {
        for new in top_nodes(self.roots.new.module()) {
            self.doubt_below(Place::of(self.roots), new);
        }
    }

    fn doubt_below(&mut self, parent: Place<'a>, new: Node<'a>) {
        let old = counterpart(new, self.roots.old.schema());
        let Some(old) = old.filter(|&it| self.is_served(it) && self.is_served(new)) else { return };
        let statements = Pair { old, new }.map(Node::decl);
        match new.status() {
            Status::Current => {
                let own = new.children().filter(|it| it.module() == new.module());
                own.for_each(|child| self.doubt_below(parent, child));
            }
            Status::Deprecated => {
                let place =
                    Place { presence: Presence::OnlyOld, ..parent.about(Subject::Node(new)) };
                let place = place.of_kind(Kind::Unpromised);
                let message = format!("deprecated {new} may not be implemented");
                if let Some(change) = self.report(place, Class::Breaking, statements, message) {
                    change.is_unproven = true;
                }
            }
            Status::Obsolete => {}
        }
    }
}

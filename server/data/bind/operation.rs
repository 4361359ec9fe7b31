//! What type of data a payload turns out to be, and the way down to its operation (RFC 7950
//! sections 7.15.2 and 7.16.2).

use super::Binder;
use crate::data::fault::{Code, Fault};
use crate::data::tree::{ItemId, Origin, ROOT, Trust};
use crate::schema::NodeKind;
use crate::workspace::Severity;
use crate::workspace::settings::DataType;

impl Binder<'_, '_> {
    pub(super) fn conclude(&mut self) {
        let operation = self.operations.first().copied().filter(|_| !self.is(DataType::Filter));
        let own_type = operation.map(|it| match self.tree[it].shape.kind {
            NodeKind::Input => DataType::Rpc,
            NodeKind::Output => DataType::Reply,
            _ => DataType::Notif,
        });
        let data_type = self.data_type.or(own_type).or_else(|| self.partial_for_its_state());
        (self.tree.data_type, self.tree.operation) =
            (data_type.unwrap_or(DataType::Config), operation);
        let wanted = match self.tree.data_type {
            DataType::Rpc | DataType::Reply => Some("an rpc or an action"),
            DataType::Notif => Some("a notification"),
            _ => None,
        };
        let has_structure =
            self.tree.children(ROOT).iter().any(|&it| self.tree[it].shape.is_structure);
        if wanted.is_some() || has_structure || self.task.payload.is_envelope {
            self.tree[ROOT].trust = Trust::Partial;
        }
        let Some(wanted) = wanted else { return };
        let is_explained = self
            .tree
            .faults
            .iter()
            .any(|it| it.0.severity == Severity::Error || it.0.code == Code::Unchecked);
        match operation {
            Some(operation) if own_type == data_type => return self.check_way_to(operation),
            None if is_explained => {}
            _ => {
                let message = format!("expected {wanted}");
                let first = operation.or(self.tree.children(ROOT).first().copied()).unwrap_or(ROOT);
                self.tree
                    .report(first, Fault::new(Code::Envelope, self.tree.anchor(first), message));
            }
        }
        self.tree.operation = None;
    }

    fn partial_for_its_state(&mut self) -> Option<DataType> {
        let state = self.first_state?;
        let message = "this is state data, so the document is taken for partial, and its constraints are not \
                       checked; --type data checks them, and --type config refuses state";
        self.tree
            .report(state, Fault::new(Code::Unchecked, self.tree.anchor(state), message).info());
        Some(DataType::Get)
    }

    /// Its ancestors hold their keys and the way on, and nothing else.
    fn check_way_to(&mut self, operation: ItemId) {
        let way: Vec<ItemId> = self.tree.with_ancestors(operation).collect();
        for pair in way.windows(2) {
            let [next, ancestor] = [pair[0], pair[1]];
            if self.tree[ancestor].trust == Trust::Full {
                self.tree[ancestor].trust = Trust::Partial;
            }
            let is_extra = |&it: &ItemId| {
                it != next
                    && !self.tree[it].shape.is_key()
                    && self.tree[it].origin == Origin::Written
                    && self.tree[it].trust != Trust::Faulty
            };
            if let Some(extra) = self.tree.children(ancestor).iter().copied().find(is_extra) {
                let message = format!(
                    "{} cannot be here: the document is one operation, with the keys that lead to it",
                    self.tree[extra]
                        .shape
                        .schema_node()
                        .map(|it| it.to_string())
                        .unwrap_or_default()
                );
                self.tree.report(
                    extra,
                    Fault::new(Code::NotAllowed, self.tree.anchor(extra), message)
                        .see(self.tree.anchor(operation), "the operation"),
                );
            }
        }
    }
}

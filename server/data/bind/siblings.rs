//! What holds among the children of one item in any data tree: keys, one instance of each, one case
//! of each choice, and their order.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Binder;
use crate::data::fault::{Code, Fault, shown};
use crate::data::model::Shape;
use crate::data::tree::{ItemId, Origin, Tree, Trust};
use crate::data::values::Alternative;
use crate::schema::NodeKind;
use crate::syntax::Keyword;
use crate::syntax::data::Encoding;
use crate::workspace::Severity;
use crate::workspace::settings::DataType;

type Faults = Vec<(ItemId, Fault)>;

impl<'a> Binder<'_, 'a> {
    /// The children are `pending` from `start` on, in the order of the document.
    pub(super) fn check_siblings(&mut self, parent: ItemId, start: usize) {
        if self.is(DataType::Filter) {
            return;
        }
        let (tree, written, mut faults) = (&self.tree, &self.pending[start..], Faults::new());
        let may_lack_keys = tree[parent].origin != Origin::Written
            || (self.task.is_guessed && tree[parent].parent() == Some(tree.base));
        let has_keys = !may_lack_keys && keys(tree, parent, &mut faults);
        if self.encoding == Encoding::Xml
            && has_keys
            && written.iter().all(|&it| tree[it].origin == Origin::Written)
        {
            faults.extend(order(tree, parent, written));
        }
        let mut doubled = Vec::new();
        for group in tree.groups(parent).filter(|it| it.len() > 1) {
            let before = faults.len();
            // The operations of an edit apply in turn.
            duplicates(tree, group, self.is(DataType::Edit), &mut faults);
            if faults.len() > before && !tree[group[0]].shape.is_repeated() {
                doubled.extend_from_slice(group);
            }
        }
        if !tree[parent].shape.members().choices.is_empty() {
            cases(tree, parent, written, &mut faults);
        }
        // What one of them lacks, the other may have.
        doubled.into_iter().for_each(|it| self.tree[it].trust = Trust::Faulty);
        for (item, fault) in faults {
            if (fault.code, fault.severity) == (Code::Choice, Severity::Error) {
                self.tree[item].trust = Trust::Faulty;
            }
            self.tree.report(item, fault);
        }
    }
}

/// Whether it has them all.
fn keys(tree: &Tree, entry: ItemId, faults: &mut Faults) -> bool {
    let (shape, before) = (tree[entry].shape, faults.len());
    for key in shape
        .keys()
        .filter(|it| tree.instances(entry, it).is_empty() && tree[entry].trust != Trust::Faulty)
    {
        let fault = Fault::new(
            Code::Missing,
            tree.anchor(entry),
            format!("this entry of {shape} lacks its key \"{}\"", key.name),
        );
        faults.push((entry, fault.because_of(shape.property(Keyword::Key), "the keys")));
    }
    faults.len() == before
}

/// RFC 7950 sections 7.8.5 and 7.14.4.
fn order(tree: &Tree, parent: ItemId, written: &[ItemId]) -> Option<(ItemId, Fault)> {
    let shape = tree[parent].shape;
    let fault = |item: ItemId, message: String| {
        Some((item, Fault::new(Code::Nonstandard, tree.anchor(item), message)))
    };
    if let Some((key, _)) = shape.keys().zip(written).find(|(key, item)| tree[**item].shape != *key)
    {
        let names: Vec<_> = shape.keys().map(|it| it.name).collect();
        let message =
            format!("the keys of {shape} come first, in the order \"{}\"", names.join(" "));
        return fault(*tree.instances(parent, key).first()?, message);
    }
    let is_side = |it: &Shape| matches!(it.kind, NodeKind::Input | NodeKind::Output);
    if shape.is_configuration() || shape.is_state || !shape.with_ancestors().any(is_side) {
        return None;
    }
    let own = written
        .iter()
        .filter(|&&it| tree[it].shape.namespace == shape.namespace && !tree[it].shape.is_key());
    let (&early, &late) = own
        .clone()
        .zip(own.skip(1))
        .find(|(a, b)| tree[**a].shape.index > tree[**b].shape.index)?;
    fault(
        late,
        format!(
            "parameters come in the module's order, in which \"{}\" is before \"{}\"",
            tree[late].shape.name, tree[early].shape.name
        ),
    )
}

fn duplicates(tree: &Tree, group: &[ItemId], is_edit: bool, faults: &mut Faults) {
    let shape = tree[group[0]].shape;
    let count = match shape.kind {
        NodeKind::List if shape.keys().len() > 0 => shape.keys().len(),
        NodeKind::LeafList if shape.is_configuration() => 1,
        NodeKind::List | NodeKind::LeafList => return,
        _ => 0,
    };
    let mut seen = FxHashMap::with_capacity_and_hasher(group.len(), Default::default());
    for &item in group {
        let sound = tree.identifying(item).filter(|&it| tree[it].trust != Trust::Faulty);
        // In JSON, 1 and "1" are of different members of a union (RFC 7951 section 6.10).
        let values: SmallVec<[_; 2]> = sound
            .map(|it| (tree[it].value, tree[it].alternative.map(Alternative::json_form)))
            .collect();
        let first = if values.len() == count { *seen.entry(values).or_insert(item) } else { item };
        if first == item {
            continue;
        }
        let values: Vec<_> =
            tree.identifying(item).map(|it| format!("\"{}\"", shown(tree[it].value))).collect();
        let message = match shape.kind {
            NodeKind::List => {
                format!("{shape} already has an entry with the key {}", values.join(", "))
            }
            NodeKind::LeafList => format!("{shape} already has the value {}", values.concat()),
            _ => format!("{shape} is here twice, and has at most one instance"),
        };
        let place = |item| if shape.is_repeated() { tree.place(item) } else { tree.anchor(item) };
        let has_operation = |item| is_edit && tree.annotations_of(item).next().is_some();
        // Devices put an interface's address in a prefix type, and tell those of one subnet apart.
        let is_other_host = |(a, b): (ItemId, ItemId)| {
            tree[a].alternative.is_some_and(|it| it.convention.is_prefix())
                && !tree.written_value(a).eq_ignore_ascii_case(tree.written_value(b))
        };
        let is_clear = has_operation(item)
            || has_operation(first)
            || tree.identifying(item).zip(tree.identifying(first)).any(is_other_host);
        faults.push((
            item,
            Fault::new(Code::Duplicate, place(item), message)
                .see(place(first), "the first")
                .warning_if(is_clear),
        ));
    }
}

/// RFC 7950 section 7.9.
fn cases(tree: &Tree, parent: ItemId, written: &[ItemId], faults: &mut Faults) {
    let members = tree[parent].shape.members();
    let mut seen = SmallVec::<[(u32, u32, ItemId); 4]>::new();
    let is_no_data = |item| tree.is_deleted(item) || tree.is_hollow(item);
    for &item in written.iter().filter(|&&it| tree[it].shape.case.is_some()) {
        for (choice, case) in members.cases_around(tree[item].shape.case) {
            if seen.iter().any(|it| it.1 == case) {
                break;
            } else if let Some(&(_, other, first)) = seen.iter().find(|it| it.0 == choice) {
                let node = members.choices[choice as usize].node;
                let [own, other] = [case, other].map(|it| members.cases[it as usize].node.name());
                let message = format!(
                    "{} is in case \"{own}\" of {node}, and {} has chosen case \"{other}\"",
                    tree[item].shape, tree[first].shape
                );
                let fault = Fault::new(Code::Choice, tree.anchor(item), message)
                    .see(tree.anchor(first), "the other case");
                faults.push((
                    item,
                    fault
                        .because_of(node.decl(), "the choice")
                        .warning_if(is_no_data(item) || is_no_data(first)),
                ));
            }
            seen.push((choice, case, item));
        }
    }
}

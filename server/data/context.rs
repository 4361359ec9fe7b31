//! Puts the rest of a datastore around a subtree, an operation or a notification (RFC 7950
//! section 6.4.1).

use rustc_hash::{FxHashMap, FxHashSet};

use super::fault::{Code, Fault};
use super::tree::{Item, ItemId, Origin, ROOT, Tree, Trust};
use crate::schema::NodeKind;

pub fn surround<'a>(tree: &mut Tree<'a>, datastore: &Tree<'a>) {
    if tree[ROOT].trust == Trust::Partial {
        merge(tree, ROOT, datastore, Some(datastore.base).filter(|&it| it == ROOT));
    }
}

/// `twin` is the same node in the datastore, unless that is a container which is not written.
fn merge<'a>(tree: &mut Tree<'a>, item: ItemId, datastore: &Tree<'a>, twin: Option<ItemId>) {
    let own = tree.children(item).to_vec();
    let identity = |tree: &Tree<'a>, id: ItemId| {
        (tree[id].shape.index, tree.identifying(id).map(|it| tree[it].value).collect::<Vec<_>>())
    };
    let others = twin.map_or(&[][..], |it| datastore.children(it));
    let by_identity: FxHashMap<_, _> =
        others.iter().map(|&it| (identity(datastore, it), it)).collect();
    let mut twins = FxHashSet::default();
    for &child in &own {
        let (shape, found) = (tree[child].shape, by_identity.get(&identity(tree, child)).copied());
        twins.extend(found);
        if tree[child].trust != Trust::Partial {
            continue;
        } else if found.is_some() || shape.is_always_there() {
            merge(tree, child, datastore, found);
        } else if tree.identifying(child).count() == shape.keys().len() {
            // A notification may tell of what is gone.
            let is_action = tree.operation.is_some_and(|it| tree[it].shape.kind == NodeKind::Input);
            let message = format!("the operational datastore has no {}", tree.path(child));
            tree.report(
                child,
                Fault::new(Code::Reference, tree.anchor(child), message).warning_if(!is_action),
            );
        }
    }
    let members = tree[item].shape.members();
    let cases: FxHashSet<_> = own.iter().filter_map(|&it| tree[it].shape.case).collect();
    let is_replaced = |other: ItemId| {
        twins.contains(&other)
            || cases
                .iter()
                .any(|&it| members.exclude_each_other(Some(it), datastore[other].shape.case))
    };
    let others = others.iter().filter(|&&it| !is_replaced(it));
    let copies: Vec<_> = others.map(|&it| copy(tree, item, datastore, it)).collect();
    tree.set_children(item, &[own, copies].concat());
    tree[item].trust = Trust::Full;
}

fn copy<'a>(tree: &mut Tree<'a>, parent: ItemId, datastore: &Tree<'a>, original: ItemId) -> ItemId {
    let Item { shape, value, alternative, trust, .. } = datastore[original];
    let id = tree.add(Item::new(shape, parent, Origin::Context));
    (tree[id].value, tree[id].alternative, tree[id].trust) = (value, alternative, trust);
    let children: Vec<_> =
        datastore.children(original).iter().map(|&it| copy(tree, id, datastore, it)).collect();
    tree.set_children(id, &children);
    id
}

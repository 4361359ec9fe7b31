//! The nodes that can be added under an item.

use super::site::{Role, Site};
use super::skeleton::Skeleton;
use crate::data::{Evaluator, ItemId, Shape, Tree};
use crate::ide::completion::{Item, ItemKind};
use crate::schema::Status;
use crate::syntax::data::{Encoding, Form};
use crate::syntax::{Edit, Keyword};
use crate::workspace::settings::DataType;

pub(super) fn offer<'a>(tree: &mut Tree<'a>, parent: ItemId, site: &Site<'a>) -> Vec<Item> {
    let own = site.own.and_then(|it| tree.item_of(it.instances().next().unwrap_or(it)));
    // An empty array has no item.
    let is_written = |shape: &Shape| {
        let mut arrays =
            site.holder.children().filter(|it| it.form() == Form::Array && Some(*it) != site.own);
        shape.is_repeated()
            && arrays
                .any(|it| it.name() == shape.name && it.namespace() == Some(shape.module_name()))
    };
    let mut shapes: Vec<_> = tree[parent]
        .shape
        .children()
        .iter()
        .filter(|it| has_room(tree, parent, it, own) && !is_written(it))
        .collect();
    // Only a whole datastore or operation tells what a `when` reads.
    if !matches!(tree.data_type, DataType::Get | DataType::Edit | DataType::Filter) {
        let mut evaluator = Evaluator::new(tree);
        shapes.retain(|shape| {
            shape
                .conditions
                .iter()
                .map(|&it| evaluator.condition_holds(parent, it, Some(shape)))
                .all(|(holds, doubt)| holds || !doubt.is_none())
        });
    }
    let is_retired = |it: &Shape| it.node.is_some_and(|it| it.status() != Status::Current);
    shapes.sort_by_key(|it| {
        (!it.is_key(), it.lack.is_some(), is_retired(it), it.is_operation(), !it.is_mandatory())
    });
    let has_state = !matches!(tree.data_type, DataType::Config | DataType::Edit);
    shapes
        .into_iter()
        .filter_map(|shape| item(shape, site, has_state, parent == tree.base))
        .collect()
}

/// `own` is the item whose name is being typed, which does not count.
fn has_room<'a>(
    tree: &Tree<'a>,
    parent: ItemId,
    shape: &'a Shape<'a>,
    own: Option<ItemId>,
) -> bool {
    let is_first =
        tree.children(parent).iter().all(|&it| Some(it) == own || tree[it].shape.is_key());
    let is_bare = parent == tree.base && tree.holder.parent().is_none();
    let suits_the_type = match tree.data_type {
        _ if shape.is_structure => is_first && is_bare,
        DataType::Config if shape.is_operation() => is_first && is_bare,
        DataType::Config | DataType::Edit => !shape.is_state && !shape.is_operation(),
        DataType::Data | DataType::Get | DataType::Filter => !shape.is_operation(),
        _ if tree[parent].shape.with_ancestors().any(Shape::is_operation) => true,
        DataType::Notif => shape.reply.is_none() && (shape.kind.has_children() || shape.is_key()),
        DataType::Rpc | DataType::Reply => {
            shape.is_operation() == shape.reply.is_some()
                && (shape.kind.has_children() || shape.is_key())
        }
    };
    let count = tree.instances(parent, shape).iter().filter(|&&it| Some(it) != own).count() as u64;
    // JSON has one member for all the entries.
    let most = match shape.is_repeated() && tree.document.encoding() == Encoding::Xml {
        true => shape.max_elements().unwrap_or(u64::MAX),
        false => 1,
    };
    let members = tree[parent].shape.members();
    let mut others = tree.groups(parent).map(|it| it[0]).filter(|&it| Some(it) != own);
    let is_excluded = shape.case.is_some()
        && others.any(|it| members.exclude_each_other(shape.case, tree[it].shape.case));
    shape.is_allowed() && suits_the_type && count < most && !is_excluded
}

fn item<'a>(shape: &'a Shape<'a>, site: &Site<'a>, has_state: bool, is_top: bool) -> Option<Item> {
    let skeleton = Skeleton::new(site, has_state);
    let label = skeleton.name(shape, is_top);
    let kind = if shape.kind.has_children() { ItemKind::Branch } else { ItemKind::Leaf };
    let node = shape.schema_node()?;
    let notes = [
        Some(node.kind().name()),
        shape.property(Keyword::Type).map(|it| it.arg()),
        shape.is_key().then_some("(key)").or(shape.is_mandatory().then_some("(mandatory)")),
        shape.parent.filter(|it| it.namespace != shape.namespace).map(|_| shape.module_name()),
    ];
    let mut item = Item::of(&label, kind, node.decl()?)
        .detail(notes.into_iter().flatten().collect::<Vec<_>>().join(" "));
    item.is_deprecated = node.status() != Status::Current;
    if site.role == Role::OldName {
        let own = site.own?;
        item.further_edit = own.closing_name_span().map(|it| Edit::replace(it, &label));
        // The rest of the tag stays, so the name has to be right in the namespace that it has.
        let is_right = own.document().encoding() == Encoding::Json
            || skeleton.prefix(shape).is_some()
            || shape.namespace.map(|it| it.uri) == own.namespace();
        return is_right.then_some(item);
    }
    let snippet = skeleton.node(shape, is_top);
    item.further_edit = site.missing_comma().map(|at| Edit::insert(at, ","));
    (item.text, item.snippet) = (snippet.plain().to_owned(), Some(snippet));
    Some(item)
}

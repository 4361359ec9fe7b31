//! The values that a leaf can have: enums, bits, identities, and the targets that the document has.

use rustc_hash::FxHashSet;

use super::site::{Role, Site};
use super::skeleton::Skeleton;
use crate::data::{Alternative, Evaluator, ItemId, Shape, Tree, spell_identity};
use crate::ide::completion::{Item, ItemKind};
use crate::schema::{Builtin, NodeKind};
use crate::syntax::data::{Element, Encoding, Form};
use crate::syntax::{Edit, Span};
use crate::workspace::settings::DataType;

/// Of a leafref, before what is typed narrows them.
const MAX_TARGETS: usize = 200_000;

pub(super) fn offer<'a>(tree: &mut Tree<'a>, mut item: ItemId, site: &mut Site<'a>) -> Vec<Item> {
    if let Some(array) = site.own {
        let is_it =
            |it: &&Shape| !array.is_qualified() || Some(it.module_name()) == array.namespace();
        let Some(shape) = tree[item]
            .shape
            .members()
            .named(array.name())
            .filter(is_it)
            .find(|it| it.is_repeated())
        else {
            return Vec::new();
        };
        if shape.kind == NodeKind::List {
            return vec![entry(
                shape,
                site,
                !matches!(tree.data_type, DataType::Config | DataType::Edit),
            )];
        }
        item = tree.stand_in(item, shape);
    }
    let shape = tree[item].shape;
    if !shape.kind.has_value() {
        return Vec::new();
    }
    let mut taken = FxHashSet::default();
    if shape.alternatives().iter().all(|it| it.is(Builtin::Bits)) {
        taken = narrow_to_one_bit(site);
    }
    let siblings = tree[item]
        .parent()
        .filter(|_| shape.is_repeated())
        .map_or(&[][..], |it| tree.instances(it, shape));
    taken.extend(siblings.iter().filter(|&&it| it != item).map(|&it| tree[it].value));
    let mut items = Vec::new();
    let is_quoted = site.holder.form() != Form::Xml && site.is_quoted();
    for alternative in
        shape.alternatives().iter().filter(|it| !is_quoted || it.json_form() == Form::String)
    {
        let values = values_of(tree, item, alternative).into_iter().filter(|it| taken.insert(it.0));
        items.extend(values.map(|(value, item)| spelled(tree, site, alternative, value, item)));
    }
    items
}

fn entry<'a>(list: &'a Shape<'a>, site: &Site<'a>, has_state: bool) -> Item {
    let snippet = Skeleton::new(site, has_state).entry(list);
    let mut item = Item::new(list.name, ItemKind::Skeleton).detail("a new entry");
    item.further_edit = site.missing_comma().map(|at| Edit::insert(at, ","));
    (item.text, item.snippet) = (snippet.plain().to_owned(), Some(snippet));
    item
}

/// The last word is completed. Gives the others.
fn narrow_to_one_bit<'a>(site: &mut Site<'a>) -> FxHashSet<&'a str> {
    let text = &site.holder.document().text()[site.span.range()];
    let others = text.trim_end_matches(|c: char| !c.is_whitespace());
    site.span = Span::new(site.span.start() + others.len(), site.span.end());
    others.split_whitespace().collect()
}

/// Each in canonical form, with an item that describes it.
fn values_of<'a>(
    tree: &mut Tree<'a>,
    item: ItemId,
    alternative: &'a Alternative<'a>,
) -> Vec<(&'a str, Item)> {
    let (model, plain) = (tree.model, |text: &'a str, detail: &str| {
        (text, Item::new(text, ItemKind::Value).detail(detail))
    });
    let Some(value_type) = alternative.value_type else { return Vec::new() };
    let mut values = Vec::new();
    if let Some(reference) = &alternative.reference {
        let targets = Evaluator::new(tree).targets(item, reference, MAX_TARGETS);
        let is_fit = |it: &ItemId| {
            tree[*it].alternative.is_some_and(|it| it.value_type == alternative.value_type)
        };
        values.extend(
            targets
                .into_iter()
                .filter(|it| it.1 != item && is_fit(&it.1))
                .map(|(text, it)| plain(text, &tree[it].shape.to_string())),
        );
        if alternative.needs_instance() && !values.is_empty() {
            return values;
        }
    }
    match value_type.builtin() {
        Builtin::Boolean => values.extend(["true", "false"].map(|it| plain(it, ""))),
        Builtin::Identityref => values.extend(alternative.identities(model).map(|(module, it)| {
            (
                model.keep(format!("{}:{}", module.name, it.arg())),
                Item::of("", ItemKind::Identity, it).detail(module.name),
            )
        })),
        _ => {
            let members =
                value_type.members().map(|it| it.decl).filter(|&it| model.absence_of(it).is_none());
            values.extend(members.map(|it| (it.arg(), Item::of("", ItemKind::Member, it))));
        }
    }
    let defaults =
        tree[item].shape.defaults().iter().filter(|it| std::ptr::eq(it.alternative, alternative));
    values.extend(defaults.map(|it| plain(it.text, "the default")));
    values
}

/// As the document has to write `value` at the site.
fn spelled<'a>(
    tree: &Tree<'a>,
    site: &Site<'a>,
    alternative: &Alternative,
    value: &str,
    mut item: Item,
) -> Item {
    let element: Element = site.holder;
    let identity = value.split_once(':').filter(|_| alternative.is(Builtin::Identityref));
    (item.label, item.further_edit) =
        match identity.and_then(|(module, name)| Some((tree.model.named(module)?, name))) {
            Some((namespace, name)) => spell_identity(element, namespace, name),
            None => (value.to_owned(), None),
        };
    let is_inside_quotes = element.form() == Form::String || site.is_quoted();
    item.text = match (
        tree.document.encoding(),
        serde_json::Value::from(item.label.as_str()).to_string(),
    ) {
        (Encoding::Xml, _) => quick_xml::escape::partial_escape(&item.label).into_owned(),
        _ if alternative.json_form() != Form::String && !is_inside_quotes => item.label.clone(),
        (_, quoted) if element.form() == Form::String => quoted[1..quoted.len() - 1].to_owned(),
        (_, quoted) => quoted[usize::from(is_inside_quotes)..].to_owned(),
    };
    if site.role == Role::Entry {
        item.text += site.comma();
        item.further_edit = site.missing_comma().map(|at| Edit::insert(at, ","));
    }
    item
}

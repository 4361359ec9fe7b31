//! Reads each item of a document with the old modules and the new, and tells where they differ.

use rustc_hash::{FxHashMap, FxHashSet};

use super::causes::{self, Causes, is_withdrawal};
use super::defaults::{DECIDING, Defaults, InUse};
use super::{Effect, Impact, written};
use crate::data::{Evaluator, Item, ItemId, Shape, Tree, Trust};
use crate::schema::{Builtin, Decl, Node, NodeKind, Status, Type};
use crate::syntax::Keyword;
use crate::versioning::compare::{Change, Class, Reached};
use crate::versioning::status::Retirement;

struct Reading<'t, 'a, 'r> {
    /// Of the old tree and the new.
    evaluators: [Evaluator<'t, 'a>; 2],
    /// The new items, by their elements.
    successors: FxHashMap<u32, ItemId>,
    defaults: Defaults<'a>,
    causes: &'t Causes<'r>,
    /// The places that are known to be invalid.
    invalid: FxHashSet<u32>,
    impacts: &'t mut Vec<Impact<'r>>,
}

pub(super) fn compare<'a, 'r>(
    old: &mut Tree<'a>,
    new: Option<&mut Tree<'a>>,
    causes: &Causes<'r>,
    has_all_modules: bool,
    impacts: &mut Vec<Impact<'r>>,
) {
    let invalid: FxHashSet<u32> = impacts.iter().map(|it| it.span.start).collect();
    let Some(new) = new else {
        let tops = old.children(old.base).iter().map(|&it| loss(old, it, causes));
        return impacts.extend(tops.filter(|it| !invalid.contains(&it.span.start)));
    };
    let successors = written(new).filter_map(|id| Some((new.element(id)?.id(), id))).collect();
    let used: FxHashSet<&str> =
        old.children(old.base).iter().map(|&it| old[it].shape.module_name()).collect();
    let (bases, evaluators) = ([old.base, new.base], [Evaluator::new(old), Evaluator::new(new)]);
    let mut reading =
        Reading { evaluators, successors, defaults: Defaults::default(), causes, invalid, impacts };
    reading.children(bases);
    if reading.items(bases)[0].trust == Trust::Full {
        reading
            .defaults_below(bases, &|shape| has_all_modules || used.contains(shape.module_name()));
    }
}

/// Of an item for which the new modules have no node.
fn loss<'a, 'r>(tree: &Tree<'a>, id: ItemId, causes: &Causes<'r>) -> Impact<'r> {
    let (shape, module) = (tree[id].shape, tree[id].shape.module_name());
    let cause = causes.around(shape, is_withdrawal);
    let message = match cause.is_none() && causes.is_removed(module) {
        true => format!("{shape} is gone with its module \"{module}\""),
        false => format!("{shape} no longer exists here"),
    };
    impact(tree, id, Effect::Invalid, message, cause)
}

fn impact<'r>(
    tree: &Tree,
    id: ItemId,
    effect: Effect,
    message: String,
    cause: Option<&'r Change>,
) -> Impact<'r> {
    let (span, node) =
        (tree.document.in_source(tree.anchor(id)), tree[id].shape.node.map(Reached::in_data));
    Impact { effect, span, path: tree.path(id), message, node, cause }
}

impl<'a, 'r> Reading<'_, 'a, 'r> {
    fn items(&self, ids: [ItemId; 2]) -> [Item<'a>; 2] {
        [0, 1].map(|side| self.evaluators[side].tree[ids[side]])
    }

    fn report(&mut self, old: ItemId, effect: Effect, message: String, cause: Option<&'r Change>) {
        self.impacts.push(impact(self.evaluators[0].tree, old, effect, message, cause));
    }

    fn is_invalid(&self, id: ItemId) -> bool {
        let tree = &*self.evaluators[0].tree;
        [tree.anchor(id), tree.place(id)]
            .iter()
            .any(|&it| self.invalid.contains(&tree.document.in_source(it).start))
    }

    fn children(&mut self, parents: [ItemId; 2]) {
        let mut previous = None;
        for old in self.evaluators[0].tree.children(parents[0]).to_vec() {
            let tree = &*self.evaluators[0].tree;
            let Some(element) = tree.element(old).filter(|_| tree[old].trust != Trust::Faulty)
            else {
                continue;
            };
            let Some(&new) = self.successors.get(&element.id()) else {
                if !self.is_invalid(old) {
                    self.impacts.push(loss(tree, old, self.causes));
                }
                continue;
            };
            let (ids, items) = ([old, new], self.items([old, new]));
            if items[1].trust == Trust::Faulty {
                continue;
            }
            if previous.replace(items[0].shape) != Some(items[0].shape)
                && items[0].shape.is_repeated()
            {
                self.entries(ids, tree.instances(parents[0], items[0].shape).len());
            }
            self.status(ids);
            self.declared_meaning(ids);
            if items[0].shape.kind.has_value() {
                self.value(ids);
            } else if items[0].shape.kind.has_children() {
                self.presence(ids);
                self.children(ids);
                self.defaults_below(ids, &|_| true);
            }
        }
    }

    fn status(&mut self, ids: [ItemId; 2]) {
        let shapes = self.items(ids).map(|it| it.shape);
        let status = |shape: Option<&Shape>| {
            shape.and_then(|it| it.node).map_or(Status::Current, Node::status)
        };
        let [old, new] = shapes.map(|it| status(Some(it)));
        let reasons = || reasons(shapes[1].node.and_then(Retirement::inherited_by));
        if let Some(cause) = self.causes.at(shapes[1], |it, _| it.is_doubt_of_deprecated()) {
            let message = format!(
                "{} is deprecated, and the new library says that such nodes are not implemented",
                shapes[1]
            );
            self.report(ids[0], Effect::Unsupported, message + &reasons(), Some(cause));
        } else if new > old && new > status(shapes[1].parent) {
            let cause = self.causes.around(shapes[1], causes::of(&[Keyword::Status]));
            self.report(
                ids[0],
                effect_of(new),
                format!("{} is now {}{}", shapes[1], new.name(), reasons()),
                cause,
            );
        }
    }

    /// An author can mark a new description as a change of meaning.
    fn declared_meaning(&mut self, ids: [ItemId; 2]) {
        let shape = self.items(ids)[1].shape;
        let is_prose = causes::of(&[
            Keyword::Description,
            Keyword::Reference,
            Keyword::Presence,
            Keyword::Prefixed,
        ]);
        let is_marked = |it: &Change, presence| {
            it.class == Class::Breaking
                && it.statements[1].is_some()
                && is_prose(it, presence)
                && (it.statements[0].is_some() || it.keyword() != Some(Keyword::Presence))
        };
        if let Some(cause) = self.causes.at(shape, is_marked) {
            self.report(
                ids[0],
                Effect::Meaning,
                format!("{shape} has another meaning, its authors say"),
                Some(cause),
            );
        }
    }

    fn presence(&mut self, ids: [ItemId; 2]) {
        let shapes = self.items(ids).map(|it| it.shape);
        let [had, has] = shapes.map(|it| it.kind == NodeKind::Container && !it.is_always_there());
        let is_empty = self.evaluators[0].tree.children(ids[0]).is_empty();
        if had != has && is_empty && shapes[0].kind == shapes[1].kind {
            let message = format!(
                "the empty {} {} something by being there",
                shapes[1],
                if has { "now means" } else { "no longer means" }
            );
            self.report(
                ids[0],
                Effect::Meaning,
                message,
                self.causes.at(shapes[1], causes::of(&[Keyword::Presence])),
            );
        }
    }

    /// For the first of a list's or a leaf-list's `count` entries.
    fn entries(&mut self, ids: [ItemId; 2], count: usize) {
        let shapes = self.items(ids).map(|it| it.shape);
        let [was_ordered, is_ordered] =
            shapes.map(|it| it.property(Keyword::OrderedBy).is_some_and(|it| it.arg() == "user"));
        if was_ordered != is_ordered && count > 1 && !shapes[1].is_state {
            let message = format!(
                "the order of the entries of {} {}",
                shapes[1],
                if is_ordered { "now matters" } else { "is no longer kept" }
            );
            self.report(
                ids[0],
                Effect::Meaning,
                message,
                self.causes.at(shapes[1], causes::of(&[Keyword::OrderedBy])),
            );
        }
        let [old, new] = shapes.map(|it| it.keys().map(|it| it.name).collect::<Vec<_>>().join(" "));
        if old != new && !self.is_invalid(ids[0]) {
            let message =
                format!("the entries of {} are now known by \"{new}\", not \"{old}\"", shapes[1]);
            self.report(
                ids[0],
                Effect::Meaning,
                message,
                self.causes.at(shapes[1], causes::of(&[Keyword::Key])),
            );
        }
    }

    fn value(&mut self, ids: [ItemId; 2]) {
        let items = self.items(ids);
        let (shape, value) = (items[1].shape, items[0].value);
        let [Some(old), Some(new)] = items.map(|it| it.alternative) else { return };
        let is_written = self.evaluators[0].tree.element(ids[0]).is_some();
        let what = if is_written {
            format!("\"{value}\" in {shape}")
        } else {
            format!("the default \"{value}\" of {shape}")
        };
        let units = items.map(|it| it.shape.node.and_then(Node::units).map(|it| it.arg()));
        if let [Some(was), Some(is)] = units
            && was != is
        {
            let cause = self.causes.at(shape, causes::of(&[Keyword::Units]));
            self.report(
                ids[0],
                Effect::Meaning,
                format!("{what} is now in {is}, not {was}"),
                cause,
            );
        }
        let [Some(old_type), Some(new_type)] = [old, new].map(|it| it.value_type) else { return };
        let targets = [0, 1].map(|side| {
            let path = [old, new][side].reference.as_ref()?.path;
            Some(data_path(items[side].shape.node?.path_target(path)?))
        });
        let is_union = items.iter().any(|it| it.shape.alternatives().len() > 1);
        let are_numbers = old_type.range().is_some() && new_type.range().is_some();
        let reads_otherwise = !are_numbers
            && (value != items[1].value || (is_union && old_type.builtin() != new_type.builtin()));
        if let [Some(was), Some(is)] = &targets
            && was != is
        {
            let cause = self.causes.at(shape, causes::of(&[Keyword::Path]));
            self.report(
                ids[0],
                Effect::Meaning,
                format!("{what} now refers to {is}, not {was}"),
                cause,
            );
        } else if reads_otherwise {
            let [was, is] = [old_type, new_type].map(|it| it.builtin().name());
            let message =
                format!("{what} is now read as the {is} \"{}\", not as the {was}", items[1].value);
            let is_retyping =
                |it: &Change, _| it.class == Class::Breaking && it.keyword() == Some(Keyword::Type);
            self.report(ids[0], Effect::Meaning, message, self.causes.at(shape, is_retyping));
        }
        if is_written {
            self.named_values(ids, [old_type, new_type]);
        }
    }

    /// The status of the enum, the bits or the identity.
    fn named_values(&mut self, ids: [ItemId; 2], types: [Type<'a>; 2]) {
        let item = self.items(ids)[1];
        let names = match types[1].builtin() {
            Builtin::Bits => item.value.split(' ').collect(),
            Builtin::Enumeration | Builtin::Identityref => vec![item.value],
            _ => return,
        };
        for name in names {
            let [old, new] = [0, 1].map(|side| match types[side].builtin() {
                Builtin::Identityref => self.evaluators[side].tree.model.identity(name),
                _ => types[side].member(name).map(|it| it.decl),
            });
            let Some(new) =
                new.filter(|it| it.status() > old.map_or(Status::Current, Decl::status))
            else {
                continue;
            };
            let is_its_status = |change: &Change| {
                let status = change.statements[1]
                    .as_ref()
                    .map(|it| it.statement())
                    .filter(|it| it.is(Keyword::Status));
                status
                    .and_then(|it| it.parent())
                    .is_some_and(|it| (it.keyword(), it.arg()) == (new.keyword(), new.arg()))
            };
            let cause = self
                .causes
                .at(item.shape, |it, _| is_its_status(it))
                .or_else(|| self.causes.of_identity(name, is_its_status));
            let message = format!(
                "{} \"{}\" is now {}{}",
                new.keyword(),
                new.arg(),
                new.status().name(),
                reasons(Retirement::of(new))
            );
            self.report(ids[0], effect_of(new.status()), message, cause);
        }
    }

    fn defaults_below(&mut self, parents: [ItemId; 2], is_wanted: &dyn Fn(&Shape) -> bool) {
        let (shapes, mut found) = (self.items(parents).map(|it| it.shape), Vec::new());
        self.defaults.collect(
            &mut self.evaluators,
            (shapes, parents.map(Some)),
            is_wanted,
            &mut found,
        );
        for InUse { shapes, items } in found {
            let values = [0, 1].map(|side| {
                items[side]
                    .iter()
                    .map(|&it| self.evaluators[side].tree[it].value)
                    .collect::<Vec<_>>()
            });
            let is_same =
                |(old, new): (&&str, &&str)| old == new || without_zeros(old) == without_zeros(new);
            if values[0].len() == values[1].len() && values[0].iter().zip(&values[1]).all(is_same) {
                self.value([items[0][0], items[1][0]]);
                continue;
            }
            let [old, new] = values.each_ref().map(|it| format!("\"{}\"", it.join("\", \"")));
            let change = match values.each_ref().map(Vec::is_empty) {
                [true, _] => format!("now has the default {new}"),
                [_, true] => format!("no longer has the default {old}"),
                _ => format!("its default changes from {old} to {new}"),
            };
            let side = usize::from(items[0].is_empty());
            let (message, cause) = (
                format!("{} is not set, and {change}", shapes[1]),
                self.causes.around(shapes[1], causes::of(DECIDING)),
            );
            self.impacts.push(impact(
                self.evaluators[side].tree,
                items[side][0],
                Effect::Meaning,
                message,
                cause,
            ));
        }
    }
}

fn effect_of(status: Status) -> Effect {
    if status == Status::Obsolete { Effect::Unsupported } else { Effect::Deprecated }
}

/// Each `status-description`, after a colon.
fn reasons(retirement: Option<Retirement>) -> String {
    let words = retirement
        .into_iter()
        .flat_map(Retirement::reasons)
        .flat_map(|it| it.arg().split_whitespace());
    words
        .enumerate()
        .flat_map(|(index, word)| [if index == 0 { ": " } else { " " }, word])
        .collect()
}

/// The same number is `1` as an integer and `1.0` as a decimal.
fn without_zeros(value: &str) -> &str {
    value.strip_suffix(".0").filter(|it| it.parse::<i128>().is_ok()).unwrap_or(value)
}

fn data_path(node: Node) -> String {
    let reached = Reached::in_data(node);
    reached.steps().filter(|it| it.is_in_data).flat_map(|it| ["/", it.name]).collect()
}

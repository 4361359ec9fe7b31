//! The data of one payload, with the shape and the canonical value of each item.

use rustc_hash::FxHashSet;

use super::fault::{Code, Fault, shown};
use super::model::{Model, Shape};
use super::path::{Step, predicate};
use super::values::{Alternative, Value};
use crate::schema::NodeKind;
use crate::syntax::Span;
use crate::syntax::data::{Document, Element};
use crate::workspace::Severity;
use crate::workspace::settings::DataType;

/// Of the errors of one payload, and of the rest. A generated file may repeat a mistake a million times.
const MAX_FAULTS: usize = 10_000;

/// Written items are numbered in the order of the document.
pub type ItemId = u32;

pub const ROOT: ItemId = 0;
const NONE: u32 = u32::MAX;

pub struct Tree<'a> {
    pub model: &'a Model<'a>,
    pub document: &'a Document,
    pub data_type: DataType,
    /// The element that holds the payload.
    pub holder: Element<'a>,
    /// The item that stands for `holder`: the root, or the end of the path that the payload is at.
    pub base: ItemId,
    /// In the order of the items.
    pub annotations: Vec<Annotation<'a>>,
    items: Vec<Item<'a>>,
    /// The children of each item, next to each other, by shape and then by document order.
    children: Vec<ItemId>,
    /// Each with its item, and the shape of a child that it is about. Keys may be read after it, so its
    /// path comes later.
    pub(super) faults: Vec<(Fault, ItemId, Option<&'a Shape<'a>>)>,
    /// The errors so far, and the others.
    counts: [usize; 2],
    said: FxHashSet<String>,
    /// The items with a child that is not in the tree, and that may be a case of their choices.
    pub(super) with_strangers: FxHashSet<ItemId>,
    /// The rpc, action or notification.
    pub operation: Option<ItemId>,
}

#[derive(Clone, Copy)]
pub struct Item<'a> {
    pub shape: &'a Shape<'a>,
    /// Canonical, unless there is no `alternative`.
    pub value: &'a str,
    pub alternative: Option<&'a Alternative<'a>>,
    pub origin: Origin,
    pub trust: Trust,
    parent: ItemId,
    element: u32,
    first_child: u32,
    child_count: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Origin {
    Written,
    /// The root, and the rest of the datastore around a subtree or an operation.
    Context,
    /// A default in use, or a container without presence.
    Implicit,
    /// What stands in for a node while its `when` is evaluated.
    Dummy,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Trust {
    Full,
    /// It may have children that are not in the tree.
    Partial,
    /// A fault of it has been reported, and nothing more is concluded from it.
    Faulty,
}

/// RFC 7952, and the attributes of NETCONF.
pub struct Annotation<'a> {
    pub item: ItemId,
    /// The name and the XML namespace of its module.
    pub module: (&'a str, &'a str),
    pub name: &'a str,
    pub value: &'a str,
    pub alternative: Option<&'a Alternative<'a>>,
}

impl<'a> std::ops::Index<ItemId> for Tree<'a> {
    type Output = Item<'a>;

    fn index(&self, id: ItemId) -> &Item<'a> {
        &self.items[id as usize]
    }
}

impl<'a> std::ops::IndexMut<ItemId> for Tree<'a> {
    fn index_mut(&mut self, id: ItemId) -> &mut Item<'a> {
        &mut self.items[id as usize]
    }
}

impl<'a> Item<'a> {
    pub(super) fn new(shape: &'a Shape<'a>, parent: ItemId, origin: Origin) -> Item<'a> {
        let trust = Trust::Full;
        Item {
            shape,
            value: "",
            alternative: None,
            origin,
            trust,
            parent,
            element: NONE,
            first_child: 0,
            child_count: 0,
        }
    }

    pub(super) fn written(shape: &'a Shape<'a>, parent: ItemId, element: Element) -> Item<'a> {
        Item { element: element.id(), ..Item::new(shape, parent, Origin::Written) }
    }

    pub(super) fn with(self, value: Value<'a>) -> Item<'a> {
        Item { value: value.text, alternative: Some(value.alternative), ..self }
    }

    pub fn parent(&self) -> Option<ItemId> {
        Some(self.parent).filter(|&it| it != NONE)
    }
}

impl<'a> Tree<'a> {
    pub(super) fn new(model: &'a Model<'a>, holder: Element<'a>, data_type: DataType) -> Tree<'a> {
        let expected = holder.descendants().len() + 1;
        // The rest is room for implicit items, which takes no memory until it is used.
        let mut items = Vec::with_capacity(expected * 2);
        items.push(Item::new(model.root(), NONE, Origin::Context));
        let (annotations, faults, counts, said, with_strangers, operation) = Default::default();
        let (document, children) = (holder.document(), Vec::with_capacity(expected));
        Tree {
            model,
            document,
            data_type,
            holder,
            base: ROOT,
            annotations,
            items,
            children,
            faults,
            counts,
            said,
            with_strangers,
            operation,
        }
    }

    pub fn ids(&self) -> std::ops::Range<ItemId> {
        0..self.items.len() as ItemId
    }

    pub(super) fn add(&mut self, item: Item<'a>) -> ItemId {
        self.items.push(item);
        self.items.len() as ItemId - 1
    }

    /// An item that could be a child of `parent`, to ask what would hold there.
    pub fn stand_in(&mut self, parent: ItemId, shape: &'a Shape<'a>) -> ItemId {
        self.add(Item::new(shape, parent, Origin::Dummy))
    }

    pub(super) fn set_children(&mut self, parent: ItemId, children: &[ItemId]) {
        let first = self.children.len();
        self.children.extend_from_slice(children);
        self.children[first..].sort_by_key(|&it| self.items[it as usize].shape.index);
        children.iter().for_each(|&it| self[it].parent = parent);
        (self[parent].first_child, self[parent].child_count) =
            (first as u32, children.len() as u32);
    }

    /// Those that are not implicit, in schema order.
    pub fn children(&self, parent: ItemId) -> &[ItemId] {
        let Item { first_child, child_count, .. } = self[parent];
        &self.children[first_child as usize..][..child_count as usize]
    }

    /// Those of `children` that have `shape`.
    pub fn instances(&self, parent: ItemId, shape: &Shape) -> &[ItemId] {
        let all = self.children(parent);
        let from = &all[all.partition_point(|&it| self[it].shape.index < shape.index)..];
        &from[..from.partition_point(|&it| self[it].shape.index == shape.index)]
    }

    /// `children`, in a slice for each shape.
    pub fn groups(&self, parent: ItemId) -> impl Iterator<Item = &[ItemId]> {
        let mut rest = self.children(parent);
        std::iter::from_fn(move || {
            let index = self[*rest.first()?].shape.index;
            let is_alone = rest.get(1).is_none_or(|&it| self[it].shape.index != index);
            rest.split_off(
                ..if is_alone {
                    1
                } else {
                    rest.partition_point(|&it| self[it].shape.index == index)
                },
            )
        })
    }

    pub fn with_ancestors(&self, id: ItemId) -> impl Iterator<Item = ItemId> {
        std::iter::successors(Some(id), |&it| self[it].parent())
    }

    /// Whether it is a container that means the same as if it were not written (RFC 7950 section 7.5.1).
    pub fn is_hollow(&self, id: ItemId) -> bool {
        self[id].trust == Trust::Full
            && self[id].shape.is_always_there()
            && self.children(id).iter().all(|&it| self.is_hollow(it))
    }

    /// The case of one of the parent's choices that has data.
    pub fn chosen_case(&self, parent: ItemId, choice: u32) -> Option<u32> {
        let members = self[parent].shape.members();
        let cases = self.groups(parent).filter_map(|group| {
            let (_, case) =
                members.cases_around(self[group[0]].shape.case).find(|it| it.0 == choice)?;
            Some((self.is_hollow(group[0]), case))
        });
        cases.min_by_key(|it| it.0).map(|it| it.1)
    }

    /// Whether `case` has data, or is the default where no other has (RFC 7950 section 7.9.3).
    pub fn is_in_force(&self, parent: ItemId, case: Option<u32>) -> bool {
        let members = self[parent].shape.members();
        members.cases_around(case).all(|(choice, case)| {
            self.chosen_case(parent, choice).or(members.choices[choice as usize].default)
                == Some(case)
        })
    }

    pub(super) fn annotations_of(&self, id: ItemId) -> impl Iterator<Item = &Annotation<'a>> {
        let from = &self.annotations[self.annotations.partition_point(|it| it.item < id)..];
        from.iter().take_while(move |it| it.item == id)
    }

    /// Whether it has an edit's operation that deletes it.
    pub(super) fn is_deleted(&self, id: ItemId) -> bool {
        self.annotations_of(id)
            .any(|it| it.module.0 == "ietf-netconf" && matches!(it.value, "delete" | "remove"))
    }

    /// Its value as the document spells it, where that is known.
    pub(super) fn written_value(&self, id: ItemId) -> &'a str {
        self.element(id).filter(|it| !it.has_children()).map_or(self[id].value, Element::value)
    }

    /// Of a written item.
    pub fn element(&self, id: ItemId) -> Option<Element<'a>> {
        (self[id].origin == Origin::Written).then(|| self.document.element(self[id].element))
    }

    /// The item of an element, or `base` for the holder.
    pub fn item_of(&self, element: Element) -> Option<ItemId> {
        let is_it =
            |&id: &ItemId| self[id].element == element.id() && self[id].origin == Origin::Written;
        self.ids().find(is_it).or((element == self.holder).then_some(self.base))
    }

    /// The name of the item, or of the nearest ancestor that is written.
    pub fn anchor(&self, id: ItemId) -> Span {
        let written = self.with_ancestors(id).find_map(|it| self.element(it));
        let first = || self.holder.children().next().filter(|_| self.holder.id() == 0);
        written.or_else(first).unwrap_or(self.holder).anchor()
    }

    /// Its value if that is written, and else its `anchor`.
    pub fn place(&self, id: ItemId) -> Span {
        let element = self.element(id).filter(|_| self[id].shape.kind.has_value());
        element.map_or_else(|| self.anchor(id), Element::value_span)
    }

    /// Those of a list entry's keys that it has, or the item itself in a leaf-list.
    pub fn identifying(&self, id: ItemId) -> impl Iterator<Item = ItemId> {
        let keys =
            self[id].shape.keys().filter_map(move |key| self.instances(id, key).first().copied());
        keys.chain((self[id].shape.kind == NodeKind::LeafList).then_some(id))
    }

    pub(super) fn fits(&self, id: ItemId, step: &Step<'a>) -> bool {
        let has = |wanted: &(&Shape<'a>, Value)| {
            self.identifying(id)
                .any(|it| self[it].shape.name == wanted.0.name && self[it].value == wanted.1.text)
        };
        step.values.iter().all(has)
    }

    /// As RFC 7951 writes an instance-identifier.
    pub fn path(&self, id: ItemId) -> String {
        let Some(parent) = self[id].parent() else { return "/".into() };
        let shape = self[id].shape;
        let mut path =
            format!("{}/{}", self.path(parent).trim_end_matches('/'), shape.qualified_name());
        for key in self.identifying(id) {
            path += &predicate(
                if key == id { "." } else { self[key].shape.name },
                &shown(self[key].value),
            );
        }
        if shape.kind == NodeKind::List && shape.keys().len() == 0 {
            let position = self.instances(parent, shape).binary_search(&id).ok();
            path.extend(position.map(|it| format!("[{}]", it + 1)));
        }
        path
    }

    /// Whether no more errors are taken, so that none is worth working out.
    pub(super) fn is_full(&self) -> bool {
        self.counts[0] > MAX_FAULTS
    }

    pub(super) fn report(&mut self, item: ItemId, fault: Fault) {
        self.report_below(item, None, fault);
    }

    pub(super) fn report_below(
        &mut self,
        item: ItemId,
        child: Option<&'a Shape<'a>>,
        mut fault: Fault,
    ) {
        let (is_error, span) = (fault.severity == Severity::Error, fault.span);
        let count = &mut self.counts[usize::from(!is_error)];
        if *count == MAX_FAULTS {
            let what = if is_error { "errors" } else { "warnings" };
            let message = format!("reporting stops at the limit of {MAX_FAULTS} {what}");
            fault = Fault::new(Code::Limit, span, message).warning_if(!is_error);
        }
        *count += 1;
        if *count <= MAX_FAULTS + 1 {
            self.faults.push((fault, item, child));
        }
    }

    /// For what has one cause wherever it occurs.
    pub(super) fn report_once(&mut self, item: ItemId, fault: Fault) {
        if self.said.insert(fault.message.clone()) {
            self.report(item, fault);
        }
    }

    /// With their paths.
    pub fn faults(&self) -> impl Iterator<Item = Fault> {
        self.faults.iter().map(|(fault, item, child)| {
            let path = self.path(*item);
            let below =
                child.map(|it| format!("{}/{}", path.trim_end_matches('/'), it.qualified_name()));
            Fault { path: below.unwrap_or(path), ..fault.clone() }
        })
    }
}

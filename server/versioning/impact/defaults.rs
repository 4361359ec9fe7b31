//! The defaults that a document relies on, and what becomes of them.

use rustc_hash::FxHashMap;

use crate::data::{Evaluator, ItemId, Shape};
use crate::schema::NodeKind;
use crate::syntax::Keyword;

/// The items that exist, on each side, for a leaf or leaf-list that is not written.
pub(super) struct InUse<'a> {
    pub shapes: [&'a Shape<'a>; 2],
    pub items: [Vec<ItemId>; 2],
}

#[derive(Default)]
pub(super) struct Defaults<'a> {
    /// For an old shape, the children that have a default on either side or hold one, with the new ones.
    holders: FxHashMap<*const Shape<'a>, Vec<[&'a Shape<'a>; 2]>>,
}

impl<'a> Defaults<'a> {
    /// Below `parents`, which have `shapes`. A container without presence may exist on one side only.
    pub fn collect(
        &mut self,
        evaluators: &mut [Evaluator<'_, 'a>; 2],
        (shapes, parents): ([&'a Shape<'a>; 2], [Option<ItemId>; 2]),
        is_wanted: &dyn Fn(&Shape) -> bool,
        found: &mut Vec<InUse<'a>>,
    ) {
        for shapes in self.holders_below(shapes).into_iter().filter(|it| is_wanted(it[0])) {
            if parents[0].is_some_and(|it| !evaluators[0].tree.instances(it, shapes[0]).is_empty())
            {
                continue;
            }
            let mut is_certain = true;
            let items = [0, 1].map(|side| {
                let Some(parent) = parents[side] else { return Vec::new() };
                let (items, doubt) = evaluators[side].implicit(parent, shapes[side]);
                is_certain &= doubt.is_none();
                items.collect()
            });
            if !is_certain || items.iter().all(Vec::is_empty) {
                continue;
            } else if shapes[0].kind.has_value() {
                found.push(InUse { shapes, items });
            } else {
                self.collect(
                    evaluators,
                    (shapes, items.map(|it| it.first().copied())),
                    &|_| true,
                    found,
                );
            }
        }
    }

    /// A list of a thousand entries would otherwise be searched as often for the same nothing.
    fn holders_below(&mut self, [old, new]: [&'a Shape<'a>; 2]) -> Vec<[&'a Shape<'a>; 2]> {
        if let Some(known) = self.holders.get(&std::ptr::from_ref(old)) {
            return known.clone();
        }
        let mut by_name = FxHashMap::<_, Vec<_>>::default();
        new.children().iter().for_each(|it| by_name.entry(it.name).or_default().push(it));
        let is_new = |shape: &Shape| {
            !old.children()
                .iter()
                .any(|it| (it.name, it.module_name()) == (shape.name, shape.module_name()))
        };
        // The node may have moved to another module.
        let successor = |shape: &'a Shape<'a>| {
            let mut namesakes = by_name.get(shape.name)?.iter().copied();
            let own = namesakes.clone().find(|it| it.module_name() == shape.module_name());
            own.or_else(|| namesakes.find(|it| old.parent.is_some() && is_new(it)))
        };
        let couples = old.children().iter().filter_map(|it| Some([it, successor(it)?]));
        let holders: Vec<_> = couples.filter(|&it| self.holds_default(it)).collect();
        self.holders.insert(old, holders.clone());
        holders
    }

    fn holds_default(&mut self, shapes: [&'a Shape<'a>; 2]) -> bool {
        // That a mandatory node is missing is the whole story.
        if shapes.iter().any(|it| it.lack.is_some() || it.is_state || it.kind != shapes[0].kind)
            || shapes[1].is_mandatory()
        {
            false
        } else if shapes[0].kind.has_value() {
            shapes.iter().any(|it| !it.defaults().is_empty())
        } else {
            shapes[0].kind == NodeKind::Container
                && shapes.iter().any(|it| it.is_always_there())
                && !self.holders_below(shapes).is_empty()
        }
    }
}

/// The statements that decide whether a default is in use.
pub(super) const DECIDING: &[Keyword] = &[Keyword::Default, Keyword::When, Keyword::Presence];

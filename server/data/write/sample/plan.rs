//! What the next draft of a sample does differently, so that its constraints hold.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::data::fault::Code;
use crate::data::model::Shape;
use crate::data::tree::{ItemId, Origin, Tree};
use crate::data::write::examples;
use crate::data::xpath::Evaluator;
use crate::schema::Node;

/// Of one leaf, so many values are tried on a `when`.
const MAX_TRIED: usize = 400;

/// Values are searched for so many conditions in a round.
const MAX_SEARCHES: usize = 200;

/// Nodes go by their paths, which are the same in every model.
#[derive(Default)]
pub(super) struct Plan {
    pub left_out: FxHashSet<String>,
    /// By `source_of` a leaf.
    pub values: FxHashMap<String, String>,
}

/// The leaf at the end of its leafrefs, whose value it shares.
pub(super) fn source_of(shape: &Shape) -> String {
    const MAX_LEAFREFS: usize = 16;
    let targets = std::iter::successors(shape.node, |it| it.leafref_target());
    targets.take(MAX_LEAFREFS).last().map(Node::path).unwrap_or_default()
}

impl Plan {
    /// It only grows.
    pub fn size(&self) -> usize {
        self.left_out.len() + self.values.len()
    }

    /// Values are chosen before anything is left out, since they decide what can stay.
    pub fn learn_from(&mut self, tree: &mut Tree) {
        let written = tree.faults.iter().filter(|it| tree[it.1].origin == Origin::Written);
        let faults: Vec<_> = written.map(|it| (it.0.code, it.1)).collect();
        let known = self.values.len();
        faults
            .iter()
            .filter(|it| it.0 == Code::When)
            .take(MAX_SEARCHES)
            .for_each(|it| self.satisfy(tree, it.1));
        if self.values.len() == known {
            faults.into_iter().for_each(|(code, item)| self.leave_out(code, tree[item].shape));
        }
    }

    /// Gives one leaf that the item's conditions read a value that makes them true.
    fn satisfy<'a>(&mut self, tree: &mut Tree<'a>, item: ItemId) {
        let (shape, Some(parent)) = (tree[item].shape, tree[item].parent()) else { return };
        let holder = tree[parent].shape;
        let holds = |tree: &mut Tree<'a>, index| {
            Evaluator::new(tree).condition_holds(parent, index, Some(shape)).0
        };
        let Some(&index) = shape.conditions.iter().find(|&&it| !holds(tree, it)) else { return };
        let condition = &holder.members().conditions[index as usize];
        let readings = Evaluator::new(tree)
            .readings(condition.program(holder), if condition.is_own { item } else { parent });
        for leaf in readings.into_iter().filter_map(|it| it.1) {
            let (original, source) = (tree[leaf], source_of(tree[leaf].shape));
            if original.origin != Origin::Written
                || !original.shape.kind.has_value()
                || self.values.contains_key(&source)
            {
                continue;
            }
            for value in examples(original.shape).take(MAX_TRIED) {
                tree[leaf] = original.with(value);
                if holds(tree, index) {
                    self.values.insert(source, value.text.to_owned());
                    return;
                }
            }
            tree[leaf] = original;
        }
    }

    fn leave_out<'a>(&mut self, code: Code, shape: &'a Shape<'a>) {
        let Some(parent) = shape.parent else { return };
        let is_optional = !shape.is_key() && !shape.is_mandatory();
        match code {
            Code::When => {
                let alike = parent
                    .children()
                    .iter()
                    .filter(|it| it.conditions.starts_with(&shape.conditions));
                self.left_out.extend(alike.map(Shape::path));
            }
            Code::Reference if shape.is_key() && !parent.is_mandatory() => {
                self.left_out.extend([parent.path()])
            }
            Code::Must | Code::Reference | Code::Value if is_optional => {
                self.left_out.extend([shape.path()])
            }
            _ => {}
        }
    }
}

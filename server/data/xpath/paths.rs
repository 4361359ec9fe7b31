//! Location paths, with the results and indexes that are kept.

use std::borrow::Cow;
use std::rc::Rc;

use super::program::{Expr, Lookup, Path, Segment, Start, Step};
use super::value::{Doubt, Few, Index, NodeRef, Nodes, Selection, Value, item_of, text_of};
use super::{Context, Evaluator, address};
use crate::data::tree::ROOT;
use crate::data::values::Convention;

/// A result is kept if it took more steps than this, or has more nodes.
const WORTH_KEEPING: usize = 24;

/// All kept results together have at most this many nodes for each item of the tree.
const KEPT_PER_ITEM: usize = 8;

impl<'a> Evaluator<'_, 'a> {
    pub(super) fn path(&mut self, path: &'a Path<'a>, context: Context) -> Nodes<'a> {
        let mut nodes = match &path.start {
            Start::Root => Nodes::one(ROOT),
            Start::Context => Nodes::one(context.node),
            Start::Current => Nodes::one(self.frame().current),
            Start::Filter(primary, predicates) => match self.nodes(primary, context) {
                nodes if predicates.is_empty() => nodes,
                nodes => Nodes::Few(self.filtered(Few::from_slice(&nodes), predicates)),
            },
        };
        for segment in &path.segments {
            nodes = match nodes[..] {
                [only] => self.segment(segment, only),
                _ => {
                    let mut all = Few::new();
                    nodes
                        .iter()
                        .for_each(|&node| all.extend_from_slice(&self.segment(segment, node)));
                    self.in_order(all)
                }
            };
        }
        nodes
    }

    pub(super) fn in_order(&mut self, mut nodes: Few) -> Nodes<'a> {
        self.steps += nodes.len();
        if nodes.len() > 1 && !nodes.is_sorted_by(|&a, &b| self.order(a) < self.order(b)) {
            nodes.sort_by_cached_key(|&it| self.order(it));
            nodes.dedup();
        }
        Nodes::Few(nodes)
    }

    fn segment(&mut self, segment: &'a Segment<'a>, node: NodeRef) -> Nodes<'a> {
        match segment {
            _ if self.is_exhausted() => Nodes::Few(Few::new()),
            Segment::Parent => Nodes::Few(self.parent(node).into_iter().collect()),
            Segment::Varying(step) => self.steps_from(node, std::slice::from_ref(step)),
            Segment::Fixed { steps, filters, lookups } => {
                let nodes = self.keeping((address(segment), node), |it| {
                    Value::Nodes(it.steps_from(node, steps))
                });
                let nodes = self.as_nodes(nodes);
                if filters.is_empty() {
                    return nodes;
                }
                let candidates =
                    lookups.iter().filter_map(|it| self.look_up(&nodes, it)).min_by_key(Few::len);
                Nodes::Few(
                    self.filtered(candidates.unwrap_or_else(|| Few::from_slice(&nodes)), filters),
                )
            }
        }
    }

    fn steps_from(&mut self, start: NodeRef, steps: &'a [Step<'a>]) -> Nodes<'a> {
        steps.iter().fold(Nodes::one(start), |nodes, step| {
            let mut all = Few::new();
            for &node in nodes.iter() {
                if self.is_exhausted() {
                    break;
                } else if step.predicates.is_empty() {
                    self.along(step, node, &mut all);
                } else {
                    let mut own = Few::new();
                    self.along(step, node, &mut own);
                    all.extend_from_slice(&self.filtered(own, &step.predicates));
                }
            }
            self.in_order(all)
        })
    }

    fn filtered(&mut self, mut nodes: Few, predicates: &'a [Expr<'a>]) -> Few {
        for predicate in predicates {
            if let Expr::Number(position) = *predicate {
                let index =
                    (position >= 1.0 && position.fract() == 0.0).then(|| position as usize - 1);
                nodes = index.and_then(|it| nodes.get(it)).into_iter().copied().collect();
                continue;
            }
            let (size, mut position) = (nodes.len(), 0);
            nodes.retain(|&mut node| {
                position += 1;
                match self.evaluate(predicate, Context { node, position, size }) {
                    Value::Number(number) => number == position as f64,
                    other => other.is_true(),
                }
            });
        }
        nodes
    }

    /// The result of `work`, which is not done again if it was costly.
    pub(super) fn keeping(
        &mut self,
        key: (usize, NodeRef),
        work: impl FnOnce(&mut Self) -> Value<'a>,
    ) -> Value<'a> {
        if let Some((value, doubt)) = self.kept.get(&key) {
            self.doubt |= *doubt;
            return value.clone();
        }
        let before = self.steps;
        let (mut value, doubt) = self.apart(work);
        self.doubt |= doubt;
        // A dummy's number is used again for other nodes.
        let is_lasting = !doubt.has(Doubt::TENTATIVE)
            && self.frame().alteration.is_none_or(|it| !it.is_dummy(key.1));
        if self.steps - before <= WORTH_KEEPING || !is_lasting {
            return value;
        }
        if let Value::Nodes(Nodes::Few(nodes)) = value {
            self.kept_nodes += nodes.len();
            value = Value::Nodes(Nodes::Kept(Rc::new(Selection { nodes, ..Selection::default() })));
        }
        self.kept_nodes += WORTH_KEEPING;
        if self.kept_nodes > KEPT_PER_ITEM * self.tree.ids().len().max(100_000) {
            self.kept.clear();
            self.kept_nodes = 0;
        }
        self.kept.insert(key, (value.clone(), doubt));
        value
    }

    /// Those of `nodes` for which the lookup's condition can hold, if an index tells.
    fn look_up(&mut self, nodes: &Nodes<'a>, lookup: &'a Lookup<'a>) -> Option<Few> {
        let Nodes::Kept(selection) = nodes else { return None };
        let probe = self.evaluate(&lookup.probe, Context::at(ROOT));
        let known = selection.by_key.borrow().get(&address(lookup)).cloned();
        let index =
            known.unwrap_or_else(|| Rc::new(self.index(&selection.nodes, Some(&lookup.key))));
        if !index.doubt.has(Doubt::TENTATIVE) {
            selection.by_key.borrow_mut().insert(address(lookup), index.clone());
        }
        let mut probes = Vec::<Cow<str>>::new();
        match probe {
            Value::Nodes(nodes) => nodes.iter().for_each(|&it| {
                probes.extend([self.canonical(it), self.tree.written_value(item_of(it)).into()])
            }),
            Value::Text(text) => {
                probes.extend(self.identities_meant(&text).map(Into::into).chain([text.clone()]))
            }
            Value::Number(number) if !index.has_non_integers => probes.push(text_of(number).into()),
            Value::Number(_) | Value::Boolean(_) => return None,
        }
        for convention in &index.conventions {
            let respelled: Vec<_> =
                probes.iter().map(|it| convention.canonical(it).into_owned().into()).collect();
            probes.extend(respelled);
        }
        // One faulty key among thousands does not make every look-up doubtful.
        self.doubt |= index.doubt.without(Doubt::FAULTY);
        let found = probes.iter().filter_map(|it| index.nodes.get(it)).flatten().copied().collect();
        Some(Few::from_slice(&self.in_order(found)))
    }

    /// By the values that `key` selects from each node, or else by their own.
    pub(super) fn index(&mut self, nodes: &[NodeRef], key: Option<&'a Expr<'a>>) -> Index<'a> {
        let mut index = Index::default();
        ((), index.doubt) = self.apart(|it| {
            for &node in nodes {
                for &holder in
                    key.map_or(Nodes::one(node), |key| it.nodes(key, Context::at(node))).iter()
                {
                    let (value_type, convention) = (
                        it.tree[item_of(holder)].alternative.and_then(|it| it.value_type),
                        it.convention(holder),
                    );
                    index.has_identities |= it.is_identity(holder);
                    index.has_non_integers |= value_type
                        .is_none_or(|it| it.range().is_none() || it.fraction_digits() > 0);
                    if convention != Convention::None && !index.conventions.contains(&convention) {
                        index.conventions.push(convention);
                    }
                    index.nodes.entry(it.canonical(holder)).or_default().push(node);
                }
            }
        });
        index
    }

    /// The index of a kept result by its own values.
    pub(super) fn by_value<'n>(&mut self, nodes: &'n Nodes<'a>) -> Option<&'n Index<'a>> {
        let Nodes::Kept(selection) = nodes else { return None };
        if selection.by_value.get().is_none() {
            let index = self.index(&selection.nodes, None);
            selection.by_value.get_or_init(|| index);
        }
        selection.by_value.get()
    }

    /// One node for each value, where that is known.
    pub(super) fn distinct(&mut self, nodes: &Nodes<'a>) -> Few {
        let found: Few = match self.by_value(nodes) {
            Some(index) => {
                self.doubt |= index.doubt;
                index.nodes.values().map(|it| it[0]).collect()
            }
            None => Few::from_slice(nodes),
        };
        self.steps += found.len();
        found
    }
}

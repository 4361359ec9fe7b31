//! The part of a module that a check has to look at.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::schema::{Decl, DeclId, Node, NodeKind, Schema, Unit};
use crate::syntax::Keyword;
use crate::syntax::argument::node_id;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Depth {
    /// Only on the way to nodes that are in focus.
    Passing,
    /// The statement or node, and only what else is in focus below it.
    Itself,
    Whole,
}

pub(super) struct Focus<'a> {
    schema: &'a Schema,
    statements: BTreeMap<DeclId, Depth>,
    /// The statements whose nodes are visited, and all those on the way to them.
    nodes: FxHashMap<DeclId, Depth>,
    /// The top-level augments among those.
    augments: Vec<Decl<'a>>,
    /// Whether a `uses` or an `augment` is in focus as a whole.
    has_whole_via: bool,
}

impl<'a> Focus<'a> {
    pub fn new(schema: &'a Schema) -> Focus<'a> {
        Focus {
            schema,
            statements: BTreeMap::new(),
            nodes: FxHashMap::default(),
            augments: Vec::new(),
            has_whole_via: false,
        }
    }

    pub fn add_statement(&mut self, statement: Decl, depth: Depth) {
        let known = self.statements.entry(statement.key()).or_insert(depth);
        *known = depth.max(*known);
    }

    /// Adds every node that comes from `statement`, wherever its grouping is used. What is whole may have
    /// changed, so the node in which it has its siblings is checked too.
    pub fn add_nodes(&mut self, statement: Decl<'a>, depth: Depth) {
        let is_via = statement.is(Keyword::Uses) || statement.is_augmentation();
        self.has_whole_via |= is_via && depth == Depth::Whole;
        let mut pending = vec![(statement, depth)];
        while let Some((holder, depth)) = pending.pop() {
            let known = self.depth_of(holder);
            if known >= Some(depth) {
                continue;
            }
            self.nodes.insert(holder.key(), depth);
            if known.is_none() && holder.is_augmentation() && holder.is_top_level() {
                self.augments.push(holder);
            }
            let is_scope = NodeKind::of(holder.keyword()).is_some_and(|it| !it.is_choice_or_case());
            let outer = match depth {
                Depth::Whole => Depth::Itself,
                Depth::Itself if !is_scope => Depth::Itself,
                _ => Depth::Passing,
            };
            match holder.keyword() {
                Keyword::Grouping => pending.extend(holder.users().map(|uses| (uses, outer))),
                _ => pending.extend(holder.parent().map(|parent| (parent, outer))),
            }
        }
    }

    /// In source order. None stands inside one that is whole.
    pub fn statements_of(&self, unit: Unit<'a>) -> impl Iterator<Item = (Decl<'a>, Depth)> {
        let (root, mut whole) = (unit.root(), None::<Decl>);
        let all = self.statements.iter().map(|(&id, &depth)| (self.schema.decl(id), depth));
        all.filter(move |&(statement, depth)| {
            let is_new = root.is_some_and(|it| it.contains(*statement))
                && statement.unit() == unit
                && !whole.is_some_and(|it| it.contains(*statement));
            whole = if is_new && depth == Depth::Whole { Some(statement) } else { whole };
            is_new
        })
    }

    pub fn depth_of(&self, statement: Decl) -> Option<Depth> {
        self.nodes.get(&statement.key()).copied()
    }

    pub fn depth_of_template(&self, grouping: Decl) -> Option<Depth> {
        let whole =
            grouping.ancestors().map(|it| self.depth_of(it)).find(|&it| it == Some(Depth::Whole));
        whole.unwrap_or(self.depth_of(grouping))
    }

    /// How much of `node` is in focus by its own statement, or by one that brings it.
    pub fn depth_of_node(&self, node: Node) -> Option<Depth> {
        let is_whole = |statement| self.depth_of(statement) == Some(Depth::Whole);
        if self.has_whole_via && node.direct_vias().any(|via| is_whole(via.statement())) {
            return Some(Depth::Whole);
        }
        self.nodes.get(&node.decl_id()?).copied()
    }

    /// The ways to the nodes of the module's augments that are in focus.
    pub fn routes(&self) -> Routes<'a> {
        let module = self.schema.module();
        let own = self.augments.iter().filter(|it| it.module() == module);
        let paths = own.clone().filter_map(|it| it.target_path());
        let steps: FxHashSet<Node> = paths.flat_map(|path| path.steps).map(|step| step.1).collect();
        // A path that fails in the first of two namesakes still adds its nodes to the second.
        let written = own.filter_map(|it| node_id::parse(it.arg(), 0).ok()).flat_map(|it| it.steps);
        let first_augment =
            |node: Node<'a>| node.augments().find(|it| it.module() == module && it.is_top_level());
        let foreign = steps.iter().filter(|it| it.module() != module);
        let mut starts: Vec<_> =
            foreign.filter_map(|&it| Some((first_augment(it)?.key(), it))).collect();
        starts.sort_by_key(|start| start.0);
        Routes {
            starts: starts.into_iter().map(|start| start.1).collect(),
            names: written.map(|step| step.name).collect(),
        }
    }
}

#[derive(Default)]
pub(super) struct Routes<'a> {
    /// The nodes of other modules on them that the module augments, in the order of a whole walk.
    pub starts: Vec<Node<'a>>,
    pub names: FxHashSet<&'a str>,
}

//! The part of a module that a check has to look at.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::schema::{Decl, DeclId, Node, Schema, Unit};
use crate::syntax::Keyword;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Depth {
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

    /// Adds every node that comes from `statement`, wherever its grouping is used.
    pub fn add_nodes(&mut self, statement: Decl<'a>, depth: Depth) {
        let mut pending = vec![statement];
        while let Some(start) = pending.pop() {
            for holder in start.with_ancestors() {
                if self.nodes.contains_key(&holder.key()) {
                    break;
                }
                self.nodes.insert(holder.key(), Depth::Itself);
                if holder.is(Keyword::Grouping) {
                    pending.extend(holder.users());
                    break;
                }
                if holder.is_augmentation() && holder.is_top_level() {
                    self.augments.push(holder);
                }
            }
        }
        if depth == Depth::Whole {
            self.nodes.insert(statement.key(), depth);
            self.has_whole_via |= statement.is(Keyword::Uses) || statement.is_augmentation();
        }
    }

    /// In source order. None stands inside one that is whole.
    pub fn statements_of(&self, unit: Unit<'a>) -> impl Iterator<Item = (Decl<'a>, Depth)> {
        let mut whole: Option<Decl> = None;
        let all = self.statements.iter().map(|(&id, &depth)| (self.schema.decl(id), depth));
        all.filter(move |&(statement, depth)| {
            let is_new =
                statement.unit() == unit && !whole.is_some_and(|it| it.contains(*statement));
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
        let paths = own.filter_map(|it| it.target_path()).filter(|it| it.failure.is_none());
        let steps: FxHashSet<Node> = paths.flat_map(|path| path.steps).map(|step| step.1).collect();
        let first_augment =
            |node: Node<'a>| node.augments().find(|it| it.module() == module && it.is_top_level());
        let foreign = steps.iter().filter(|it| it.module() != module);
        let mut starts: Vec<_> =
            foreign.filter_map(|&it| Some((first_augment(it)?.key(), it))).collect();
        starts.sort_by_key(|start| start.0);
        Routes {
            starts: starts.into_iter().map(|start| start.1).collect(),
            names: steps.into_iter().map(Node::name).collect(),
        }
    }
}

#[derive(Default)]
pub(super) struct Routes<'a> {
    /// The nodes of other modules on them that the module augments, in the order of a whole walk.
    pub starts: Vec<Node<'a>>,
    pub names: FxHashSet<&'a str>,
}

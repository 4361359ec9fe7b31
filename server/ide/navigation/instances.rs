//! The nodes that a statement in a grouping or typedef applies to, where those are used.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::schema::{Decl, MAX_DEPTH, Module, Node, NodeKind, Unit};
use crate::syntax::Keyword;
use crate::syntax::argument::node_id;

/// A node, and the namespace of the nodes that the statement puts under it.
#[derive(Clone, Copy)]
pub struct Instance<'a> {
    pub node: Node<'a>,
    pub namespace: Module<'a>,
}

/// Works upwards from the statement, so that only the nodes on the way to it are expanded.
pub struct Instances<'a> {
    /// For one statement. Their number can double with each level of groupings.
    limit: usize,
    pub is_truncated: bool,
    known: FxHashMap<Decl<'a>, Rc<[Instance<'a>]>>,
    /// The `uses` of each grouping and the `type` statements of each typedef.
    users: FxHashMap<Decl<'a>, Vec<Decl<'a>>>,
    indexed_modules: FxHashSet<(Module<'a>, Keyword)>,
    indexed_units: FxHashSet<(Unit<'a>, Keyword)>,
    /// Whether `users` is whole, and leaves out the uses that imported modules make for themselves.
    is_confined: bool,
}

/// Whether the statement stands in a grouping or typedef.
pub fn is_reusable(statement: Decl) -> bool {
    statement.ancestors().any(|it| it.is(Keyword::Grouping) || it.is(Keyword::Typedef))
}

impl<'a> Instances<'a> {
    pub fn new(limit: usize) -> Instances<'a> {
        Instances {
            limit,
            is_truncated: false,
            known: FxHashMap::default(),
            users: FxHashMap::default(),
            indexed_modules: FxHashSet::default(),
            indexed_units: FxHashSet::default(),
            is_confined: false,
        }
    }

    /// From now on, follows only the uses that start in `module`. Gives the groupings and typedefs
    /// of other modules that those bring in.
    pub fn confine_to(&mut self, module: Module<'a>) -> Vec<Decl<'a>> {
        *self = Instances { is_confined: true, ..Instances::new(self.limit) };
        let mut holders: Vec<Decl> = module.units().filter_map(Unit::root).collect();
        let (own_count, mut next) = (holders.len(), 0);
        while let Some(&holder) = holders.get(next) {
            for user in
                holder.descendants().filter(|it| it.is(Keyword::Uses) || it.is(Keyword::Type))
            {
                let Some(target) = user.target() else { continue };
                let users = self.users.entry(target).or_default();
                // One that is not at the top level is seen only from a holder around it.
                if users.is_empty() && target.module() != module && target.is_top_level() {
                    holders.push(target);
                }
                users.push(user);
            }
            next += 1;
        }
        holders.split_off(own_count)
    }

    /// Whether the statement has further instances, which the schema of its own module has too.
    pub fn omits_some_of(&self, statement: Decl) -> bool {
        self.is_confined && statement.module() != statement.schema().module()
    }

    /// As `Decl::node`, at each use in the schema. A grouping that has none gives its template.
    pub fn of(&mut self, statement: Decl<'a>) -> Rc<[Instance<'a>]> {
        self.within(statement, 2 * MAX_DEPTH)
    }

    fn within(&mut self, statement: Decl<'a>, depth: usize) -> Rc<[Instance<'a>]> {
        if let Some(known) = self.known.get(&statement) {
            return known.clone();
        }
        // This is what a circular definition finds.
        self.known.insert(statement, Rc::default());
        self.is_truncated |= depth == 0;
        let found = depth.checked_sub(1).map(|it| self.find(statement, it)).unwrap_or_default();
        self.known.insert(statement, found.clone());
        found
    }

    fn find(&mut self, statement: Decl<'a>, depth: usize) -> Rc<[Instance<'a>]> {
        let keyword = statement.keyword();
        if matches!(keyword, Keyword::Grouping | Keyword::Typedef) {
            return self.of_definition(statement, depth);
        }
        let is_outermost = statement.is_top_level() && !keyword.defines_schema_node();
        let Some(parent) = statement.parent().filter(|_| !is_outermost) else {
            return in_place(statement);
        };
        let around = self.within(parent, depth);
        let each = |step: &dyn Fn(Instance<'a>) -> Option<Node<'a>>| {
            around.iter().filter_map(|&it| Some(Instance { node: step(it)?, ..it })).collect()
        };
        match keyword {
            Keyword::Augment | Keyword::Refine => {
                let steps = node_id::parse(statement.arg(), 0).map_or(Vec::new(), |it| it.steps);
                each(&|it| {
                    steps.iter().try_fold(it.node, |node, step| node.child(it.namespace, step.name))
                })
            }
            _ if keyword.defines_schema_node() => each(&|it| defined_under(it, statement)),
            _ => around.clone(),
        }
    }

    fn of_definition(&mut self, definition: Decl<'a>, depth: usize) -> Rc<[Instance<'a>]> {
        let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
        for user in self.users_of(definition) {
            let instances = self.within(user, depth);
            found.extend(instances.iter().filter(|it| seen.insert((it.node, it.namespace))));
            if found.len() > self.limit {
                self.is_truncated = true;
                found.truncate(self.limit);
                break;
            }
        }
        if found.is_empty() && definition.is(Keyword::Grouping) {
            return in_place(definition);
        }
        found.into()
    }

    fn users_of(&mut self, definition: Decl<'a>) -> Vec<Decl<'a>> {
        let keyword = if definition.is(Keyword::Grouping) { Keyword::Uses } else { Keyword::Type };
        let home = definition.module();
        if !self.is_confined && self.indexed_modules.insert((home, keyword)) {
            let sees_it = |unit: &Unit<'a>| {
                unit.module() == home || unit.links().any(|link| link.unit == Some(home.main()))
            };
            let units = definition.schema().modules().flat_map(Module::units).filter(sees_it);
            for unit in units.filter(|&unit| self.indexed_units.insert((unit, keyword))) {
                for user in unit.all(keyword) {
                    if let Some(target) = user.target() {
                        self.users.entry(target).or_default().push(user);
                    }
                }
            }
        }
        self.users.get(&definition).cloned().unwrap_or_default()
    }
}

fn in_place(statement: Decl<'_>) -> Rc<[Instance<'_>]> {
    let namespace = statement.module();
    statement.node().map(|node| Instance { node, namespace }).into_iter().collect()
}

fn defined_under<'a>(parent: Instance<'a>, statement: Decl<'a>) -> Option<Node<'a>> {
    let name = if statement.has_arg() { statement.arg() } else { statement.keyword().name() };
    let node =
        parent.node.child(parent.namespace, name).filter(|it| it.decl() == Some(statement))?;
    let is_shorthand = node.is_implicit() && node.kind() == NodeKind::Case;
    if is_shorthand { node.children().next() } else { Some(node) }
}

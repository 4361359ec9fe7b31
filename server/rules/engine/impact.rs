//! Which checks can have something new to say after an edit.
//!
//! A check reads its subject, what that holds and stands in, the definitions that it names, and the
//! nodes that its paths name. So an edit reaches the statements around it, their users, and the paths
//! that give the name of a changed node. Where that cannot be bounded, the answer is `None`, and the
//! file is checked from the start.

use rustc_hash::{FxHashMap, FxHashSet};

use super::focus::{Depth, Focus};
use crate::schema::{Decl, NodeKind, Schema, Size, Unit};
use crate::syntax::argument::name::QName;
use crate::syntax::argument::node_id;
use crate::syntax::{Delta, Keyword, Stmt, Tree};

/// Past this, finding what each reaches takes longer than checking it all.
const MANY_CHANGES: usize = 256;

/// How far a change is followed from one path to the next.
const MAX_PATHS_IN_A_ROW: usize = 8;

pub(super) struct Impact<'a> {
    schema: &'a Schema,
    pub focus: Focus<'a>,
    /// Whether a `uses`, a grouping or a typedef came, went or changed.
    pub is_structural: bool,
    /// No more than this is added to the schema, unless the edit is structural.
    pub growth: Size,
    /// Those of the nodes that came, went or changed.
    names: FxHashSet<&'a str>,
    /// Those of them that have yet to be looked for in paths.
    unfollowed: Vec<&'a str>,
    /// Statements that mean something else than they did.
    pending: Vec<Decl<'a>>,
    changed: FxHashSet<Decl<'a>>,
    named_groupings: FxHashSet<Decl<'a>>,
    copies: FxHashMap<Decl<'a>, usize>,
}

impl<'a> Impact<'a> {
    pub fn new(schema: &'a Schema) -> Impact<'a> {
        Impact {
            schema,
            focus: Focus::new(schema),
            is_structural: false,
            growth: Size::default(),
            names: FxHashSet::default(),
            unfollowed: Vec::new(),
            pending: Vec::new(),
            changed: FxHashSet::default(),
            named_groupings: FxHashSet::default(),
            copies: FxHashMap::default(),
        }
    }

    /// All that can have a fault in the schema's own file: its statements, what they expand to, and
    /// the nodes of other files that use its definitions.
    pub fn of_own_file(schema: &'a Schema) -> Option<Focus<'a>> {
        let (mut impact, root) = (Impact::new(schema), schema.unit().root()?);
        impact.focus.add_statement(root, Depth::Whole);
        for statement in root.children() {
            match statement.keyword() {
                Keyword::Deviation => return None,
                _ if is_item(*statement) => impact.pending.push(statement),
                _ => impact.focus.add_nodes(statement, Depth::Whole),
            }
        }
        impact.spread()?;
        Some(impact.focus)
    }

    /// Takes in the edits that made `unit` out of `old`.
    pub fn add(&mut self, unit: Unit<'a>, old: &'a Tree, delta: &Delta) -> Option<()> {
        if delta.added.len() + delta.removed.len() > MANY_CHANGES {
            return None;
        }
        for statement in delta.entered.iter().map(|&id| unit.decl(id)) {
            self.focus.add_statement(statement, Depth::Itself);
        }
        for &(id, parent) in &delta.removed {
            let (parent, removed) = (unit.decl(parent), old.statement(id));
            // What a top-level augment added may have been a key or the default case.
            let target = || {
                parent.follow(None, &node_id::parse(removed.arg(), 0).ok()?.steps).target()?.decl()
            };
            let is_top_level_augment = removed.is(Keyword::Augment) && is_item(removed);
            let holder = is_top_level_augment.then(target).flatten().unwrap_or(parent);
            self.focus.add_nodes(holder, Depth::Itself);
            self.child_came_or_went(parent, removed)?;
        }
        for statement in delta.added.iter().map(|&id| unit.decl(id)) {
            self.focus.add_statement(statement, Depth::Whole);
            self.focus.add_nodes(statement, Depth::Whole);
            self.child_came_or_went(statement.parent()?, *statement)?;
            let count = 1 + statement.descendants().len();
            let nodes = count.saturating_mul(self.copies_of(statement));
            self.growth = self.growth.plus(Size { nodes, depth: count });
        }
        self.spread()
    }

    /// Takes in the paths that may lead somewhere else now, and those that lead to their nodes in turn.
    pub fn follow_paths(&mut self) -> Option<()> {
        let (mut is_structural, mut seen) = (self.is_structural, FxHashSet::default());
        for _ in 0..MAX_PATHS_IN_A_ROW {
            let names = std::mem::take(&mut self.unfollowed);
            for unit in self.schema.units().filter(|_| !names.is_empty()) {
                let paths = unit.tree().paths_through(&names).into_iter();
                for path in paths.map(|it| unit.decl(it.id())).filter(|&it| seen.insert(it)) {
                    // No other path decides what is expanded.
                    is_structural |= path.is_augmentation();
                    self.path_changed(path)?;
                }
                (seen.len() <= MANY_CHANGES).then_some(())?;
            }
            self.spread()?;
        }
        self.is_structural = is_structural;
        self.unfollowed.is_empty().then_some(())
    }

    fn path_changed(&mut self, path: Decl<'a>) -> Option<()> {
        let holder = path.parent()?;
        let is_constraint =
            matches!(path.keyword(), Keyword::Must | Keyword::When | Keyword::Unique);
        if !is_constraint || !holder.keyword().defines_schema_node() || holder.is_inside_opaque() {
            self.pending.push(path);
            return Some(());
        }
        // A constraint says nothing of what its node holds.
        self.focus.add_statement(path, Depth::Itself);
        self.focus.add_nodes(holder, Depth::Itself);
        // The check of one `when` reads those of the nodes that it names.
        if path.is(Keyword::When) {
            self.add_names(holder.parent()?, *holder);
        }
        Some(())
    }

    /// `child` is of the old tree or of the new one.
    fn child_came_or_went(&mut self, parent: Decl<'a>, child: Stmt<'a>) -> Option<()> {
        use Keyword::*;
        let keyword = child.keyword();
        let is_in_body = parent.with_ancestors().any(|it| is_item(*it));
        let holds_nodes = matches!(parent.keyword(), Module | Submodule | Grouping | Augment)
            || NodeKind::of(parent.keyword()).is_some_and(NodeKind::has_children);
        let mut inside = child.with_descendants();
        self.is_structural |= inside.any(|it| matches!(it.keyword(), Uses | Grouping | Typedef));
        if keyword == Prefixed {
            // Of several extensions that may stand only once, the first is right.
            parent.children_of(Prefixed).for_each(|it| self.focus.add_statement(it, Depth::Itself));
        }
        match keyword {
            _ if is_in_body && parent.with_ancestors().any(Decl::is_opaque) => {}
            Description | Reference | Contact | Organization if !parent.is(Type) => {}
            Prefixed if is_in_body && parent.unit().data_extension_of(child).is_none() => {}
            // With this argument it may be a misspelled `config`.
            Unknown if holds_nodes && child.arg() != "false" => {}
            Typedef | Grouping if holds_nodes => {
                for namesake in self.schema.unit().all(keyword).filter(|it| it.arg() == child.arg())
                {
                    self.focus.add_statement(namesake, Depth::Itself);
                }
                self.definition_changed(parent, child);
            }
            _ if holds_nodes && is_item(child) => self.add_names(parent, child),
            Deviation | Identity | Feature | Extension => return None,
            _ => self.pending.push(parent),
        }
        Some(())
    }

    /// Follows each change of meaning to the node or definition that it is part of, and on to its users.
    fn spread(&mut self) -> Option<()> {
        while let Some(statement) = self.pending.pop() {
            if statement.is_inside_opaque() && statement.ancestors().any(|it| is_item(*it)) {
                self.focus.add_statement(statement, Depth::Itself);
                continue;
            }
            let item = statement.with_ancestors().find(|it| is_item(**it))?;
            if !self.changed.insert(item) {
                continue;
            }
            self.focus.add_statement(item, Depth::Whole);
            self.focus.add_nodes(item, Depth::Whole);
            self.is_structural |= !item.keyword().defines_schema_node();
            match item.keyword() {
                Keyword::Typedef | Keyword::Grouping => {
                    self.definition_changed(item.parent()?, *item)
                }
                _ => self.add_names(item.parent()?, *item),
            }
        }
        Some(())
    }

    /// Whatever gives its name may mean another definition now, or none.
    fn definition_changed(&mut self, parent: Decl<'a>, definition: Stmt<'a>) {
        self.pending.extend(parent.referrers_to(definition.keyword(), definition.arg()));
        self.add_names(parent, definition);
    }

    /// Of the nodes that `statement` puts where it stands. A path to any node below goes through one.
    fn add_names(&mut self, scope: Decl<'a>, statement: Stmt<'a>) {
        let mut pending = vec![(scope, statement)];
        while let Some((scope, statement)) = pending.pop() {
            let keyword = statement.keyword();
            if keyword.defines_schema_node() {
                let name = if statement.has_arg() { statement.arg() } else { keyword.name() };
                self.unfollowed.extend(self.names.insert(name).then_some(name));
            }
            if keyword == Keyword::Uses {
                let name = QName::split(statement.arg(), 0);
                let nearest = scope.local_definition(Keyword::Grouping, name.name);
                let groupings = nearest.into_iter().chain(scope.resolve(Keyword::Grouping, name));
                let unseen = groupings.filter(|&it| self.named_groupings.insert(it));
                pending.extend(unseen.map(|it| (it, *it)));
            }
            use Keyword::{Augment, Case, Choice, Grouping, Uses};
            if matches!(keyword, Augment | Case | Choice | Grouping | Uses) {
                let inner = scope.unit().decl_of(statement).unwrap_or(scope);
                pending.extend(statement.children().map(|it| (inner, it)));
            }
        }
    }

    /// How often the schema may hold what `statement` defines.
    fn copies_of(&mut self, statement: Decl<'a>) -> usize {
        let Some(grouping) = statement.ancestors().find(|it| it.is(Keyword::Grouping)) else {
            return 1;
        };
        if let Some(&known) = self.copies.get(&grouping) {
            return known;
        }
        // This is the answer for a grouping that uses itself.
        self.copies.insert(grouping, usize::MAX);
        let copies = grouping.users().map(|it| self.copies_of(it)).fold(1, usize::saturating_add);
        self.copies.insert(grouping, copies);
        copies
    }
}

/// Whether a change in the statement's properties reaches only its own nodes, or its users.
fn is_item(statement: Stmt) -> bool {
    use Keyword::{Augment, Grouping, Typedef, Uses};
    match statement.keyword() {
        // In a `uses`, it is a property of that.
        Augment => statement.parent().is_some_and(|it| it.parent().is_none()),
        keyword => keyword.defines_schema_node() || matches!(keyword, Grouping | Typedef | Uses),
    }
}

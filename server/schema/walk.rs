//! Visits everything that one module contributes to the schema tree.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Decl, DeclId, Excess, Module, Node, NodeKind, Oversize, Schema, Size, Sizes};
use crate::syntax::Keyword;

/// What there is to visit in a module.
#[derive(Clone)]
pub struct Extent {
    /// Those of `Module::sizes`.
    own: Arc<Sizes>,
    /// With the templates.
    total: Size,
    /// In source order, the groupings that nothing in the module expands. Each is visited on its own,
    /// so that every statement is seen in some context.
    pub templates: Vec<DeclId>,
}

impl Extent {
    /// A bound of what this can have become by edits that added at most `growth` and changed no `uses`,
    /// unless that passes a limit.
    pub fn grown(
        &self,
        growth: Size,
        successor: impl Fn(DeclId) -> Option<DeclId>,
    ) -> Option<Extent> {
        let total = self.total.plus(growth);
        total.is_within_limits().then(|| Extent {
            own: Arc::new(self.own.grown(growth, &successor)),
            total,
            templates: self.templates.iter().copied().filter_map(&successor).collect(),
        })
    }
}

impl Schema {
    /// Spares counting the nodes of its module.
    pub fn assume_extent(&self, extent: Extent) {
        self.linkage.sizes.get_or_init(|| extent.own.clone());
        self.extent.get_or_init(|| extent);
    }
}

impl<'a> Node<'a> {
    /// Visits the descendants in the namespace of `module`, parents first.
    pub fn walk(self, module: Module, visit: &mut dyn FnMut(Node<'a>)) {
        for child in self.children().filter(|child| child.module() == module) {
            visit(child);
            child.walk(module, visit);
        }
    }

    fn walk_along(self, module: Module, ways: &FxHashSet<DeclId>, visit: &mut dyn FnMut(Node<'a>)) {
        for child in self.children().filter(|child| child.module() == module) {
            visit(child);
            if child.is_amended() || child.decl_id().is_some_and(|it| ways.contains(&it)) {
                child.walk_along(module, ways, visit);
            }
        }
    }
}

impl<'a> Module<'a> {
    /// The nodes under which this module's own begin: its two roots, and the nodes of other modules
    /// that it augments.
    pub fn attachment_points(self) -> Vec<Node<'a>> {
        let mut seen = FxHashSet::default();
        let targets = self.augmentations().filter_map(|it| it.target_path()?.target());
        let foreign = targets.filter(|&target| target.module() != self && seen.insert(target));
        [self.root(), self.structures()].into_iter().chain(foreign).collect()
    }

    /// Its top-level `augment` and `sx:augment-structure` statements.
    pub fn augmentations(self) -> impl Iterator<Item = Decl<'a>> {
        let may_augment = |it| matches!(it, Keyword::Augment | Keyword::Prefixed);
        self.body_where(may_augment).filter(|it| it.is_augmentation())
    }

    /// Visits every node in the module's namespace, and those of its templates. The attachment points
    /// and the templates are visited too, before their nodes.
    pub fn walk(self, visit: &mut dyn FnMut(Node<'a>)) -> Result<(), Excess<'a>> {
        let templates = self.extent()?.templates.into_iter();
        let templates = templates.map(|id| self.schema.decl(id).template());
        for start in self.attachment_points().into_iter().chain(templates) {
            visit(start);
            start.walk(self, visit);
        }
        Ok(())
    }

    /// The part of `walk` that leads to the nodes which `statements` define or bring, wherever their
    /// groupings are used, and to those that are deviated. It has the siblings of all that it has.
    pub fn walk_towards(
        self,
        statements: impl IntoIterator<Item = Decl<'a>>,
        visit: &mut dyn FnMut(Node<'a>),
    ) -> Result<(), Excess<'a>> {
        let (mut ways, mut pending) = (FxHashSet::default(), Vec::from_iter(statements));
        while let Some(statement) = pending.pop() {
            match statement.keyword() {
                _ if !ways.insert(statement.key()) => {}
                Keyword::Grouping => pending.extend(statement.users()),
                _ => pending.extend(statement.parent()),
            }
        }
        let templates = self.extent()?.templates.into_iter().filter(|it| ways.contains(it));
        let templates = templates.map(|id| self.schema.decl(id).template());
        for start in self.attachment_points().into_iter().chain(templates) {
            visit(start);
            start.walk_along(self, &ways, visit);
        }
        Ok(())
    }

    pub fn extent(self) -> Result<Extent, Excess<'a>> {
        if self != self.schema.module() {
            return self.measure();
        }
        let extent = self.schema.extent.get().cloned().map_or_else(|| self.measure(), Ok)?;
        Ok(self.schema.extent.get_or_init(|| extent).clone())
    }

    fn measure(self) -> Result<Extent, Excess<'a>> {
        let mut sizes = self.sizes()?;
        let own = Arc::new(sizes.clone());
        let groupings = self.units().flat_map(|unit| unit.all(Keyword::Grouping));
        let groupings: Vec<Decl> = groupings.filter(|it| !it.is_inside_opaque()).collect();
        let expanded =
            if groupings.is_empty() { Default::default() } else { self.expanded_groupings() };
        let mut templates = Vec::new();
        for grouping in groupings.into_iter().filter(|it| !expanded.contains(&it.key())) {
            match sizes.add(grouping) {
                Ok(()) => templates.push(grouping.key()),
                Err((_, Oversize::Endless)) => {}
                Err(excess) => return Err(excess),
            }
        }
        Ok(Extent { own, total: sizes.total(), templates })
    }

    fn expanded_groupings(self) -> FxHashSet<DeclId> {
        let mut expanded = FxHashSet::default();
        for uses in self.units().flat_map(|unit| unit.all(Keyword::Uses)) {
            let grouping = uses.target().map(Decl::key).filter(|it| !expanded.contains(it));
            expanded.extend(grouping.filter(|_| is_expanded(uses)));
        }
        expanded
    }
}

/// Whether `uses` puts its nodes in the module or in the grouping around it. A misplaced one does not.
fn is_expanded(uses: Decl) -> bool {
    use Keyword::*;
    let takes_nodes = |it: Node| {
        it.kind().has_children() && !matches!(it.kind(), NodeKind::Rpc | NodeKind::Action)
    };
    for (statement, holder) in uses.with_ancestors().zip(uses.ancestors()) {
        let is_taken = match (holder.keyword(), statement.keyword()) {
            (Rpc | Action, Input | Output) => true,
            (_, Input | Output) => false,
            (Uses | Module | Submodule, _) if statement.is_augmentation() => {
                statement.target_path().and_then(|path| path.target()).is_some_and(takes_nodes)
            }
            (Module | Submodule, _) if statement.is_structure() => true,
            (_, keyword) if keyword != Uses && !keyword.defines_schema_node() => false,
            (Module | Submodule | Grouping | Augment | Prefixed, _) => true,
            (keyword, _) => {
                matches!(keyword, Container | List | Choice | Case | Input | Output | Notification)
            }
        };
        if !is_taken || holder.is(Grouping) {
            return is_taken && !holder.is_inside_opaque();
        }
    }
    uses.unit().root().is_some_and(|root| root.contains(*uses))
}

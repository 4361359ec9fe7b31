//! Visits everything that one module contributes to the schema tree.

use rustc_hash::FxHashSet;

use super::{Decl, DeclId, Module, Node, NodeKind, Oversize, Size, Sizes};
use crate::syntax::Keyword;

/// What there is to visit in a module.
#[derive(Clone)]
pub struct Extent {
    pub size: Size,
    /// In source order, the groupings that nothing in the module expands. Each is visited on its own,
    /// so that every statement is seen in some context.
    pub templates: Vec<DeclId>,
}

impl<'a> Node<'a> {
    /// Visits the descendants in the namespace of `module`, parents first.
    pub fn walk(self, module: Module, visit: &mut dyn FnMut(Node<'a>)) {
        for child in self.children().filter(|child| child.module() == module) {
            visit(child);
            child.walk(module, visit);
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

    fn augmentations(self) -> impl Iterator<Item = Decl<'a>> {
        let may_augment = |it| matches!(it, Keyword::Augment | Keyword::Prefixed);
        self.body_where(may_augment).filter(|it| it.is_augmentation())
    }

    /// Visits every node in the module's namespace, and those of its templates. The attachment points
    /// and the templates are visited too, before their nodes.
    pub fn walk(self, visit: &mut dyn FnMut(Node<'a>)) -> Result<(), (Decl<'a>, Oversize)> {
        let templates = self.extent()?.templates.into_iter();
        let templates = templates.map(|id| self.schema.decl(id).template());
        for start in self.attachment_points().into_iter().chain(templates) {
            visit(start);
            start.walk(self, visit);
        }
        Ok(())
    }

    /// Or else the statement with which the module passes a limit.
    pub fn extent(self) -> Result<Extent, (Decl<'a>, Oversize)> {
        let mut sizes = Sizes::default();
        let mut add = |statement| sizes.add(statement).map_err(|oversize| (statement, oversize));
        self.body_where(|it| it != Keyword::Grouping).try_for_each(&mut add)?;
        let groupings = self.units().flat_map(|unit| unit.all(Keyword::Grouping));
        let groupings: Vec<Decl> = groupings.filter(|it| !it.is_inside_opaque()).collect();
        let expanded =
            if groupings.is_empty() { Default::default() } else { self.expanded_groupings() };
        let mut templates = Vec::new();
        for grouping in groupings.into_iter().filter(|it| !expanded.contains(&it.key())) {
            match add(grouping) {
                Ok(()) => templates.push(grouping.key()),
                Err((_, Oversize::Endless)) => {}
                Err(excess) => return Err(excess),
            }
        }
        Ok(Extent { size: sizes.total(), templates })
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

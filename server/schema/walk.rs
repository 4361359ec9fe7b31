//! Visits everything that one module contributes to the schema tree.

use rustc_hash::FxHashSet;

use super::{Decl, DeclId, Module, Node, Oversize, Size, Sizes};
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
            add(grouping)?;
            templates.push(grouping.key());
        }
        Ok(Extent { size: sizes.total(), templates })
    }

    fn expanded_groupings(self) -> FxHashSet<DeclId> {
        let has_target = |it: &Decl| it.target_path().is_some_and(|path| path.target().is_some());
        let lost: FxHashSet<Decl> = self.augmentations().filter(|it| !has_target(it)).collect();
        let mut expanded = FxHashSet::default();
        for uses in self.units().flat_map(|unit| unit.all(Keyword::Uses)) {
            let grouping = uses.target().map(Decl::key).filter(|it| !expanded.contains(it));
            let is_expanded =
                |_: &_| !uses.ancestors().any(|it| it.is_opaque() || lost.contains(&it));
            expanded.extend(grouping.filter(is_expanded));
        }
        expanded
    }
}

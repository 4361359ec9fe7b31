//! Visits everything that one module contributes to the schema tree.

use rustc_hash::FxHashSet;

use super::{Decl, Module, Node, Oversize, Sizes, Via};
use crate::syntax::Keyword;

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
        let targets = self
            .body()
            .filter(|it| it.is_augmentation())
            .filter_map(|it| it.target_path()?.target());
        let foreign = targets.filter(|&target| target.module() != self && seen.insert(target));
        [self.root(), self.structures()].into_iter().chain(foreign).collect()
    }

    /// Visits every node in the module's namespace, and the templates of those of its groupings that
    /// none of these nodes came from, so that each of its statements is seen in some context. The
    /// attachment points and the templates are visited too, before their nodes.
    ///
    /// Stops at a statement that would pass a limit, and returns it.
    pub fn walk(self, visit: &mut dyn FnMut(Node<'a>)) -> Result<(), (Decl<'a>, Oversize)> {
        let mut sizes = Sizes::default();
        for statement in self.body().filter(|it| !it.is(Keyword::Grouping)) {
            sizes.add(statement).map_err(|oversize| (statement, oversize))?;
        }
        let mut coverage = Coverage::default();
        for start in self.attachment_points() {
            coverage.walk(start, self, visit);
        }
        for grouping in self.groupings_outermost_first() {
            if !coverage.groupings.contains(&grouping) {
                sizes.add(grouping).map_err(|oversize| (grouping, oversize))?;
                coverage.walk(grouping.template(), self, visit);
            }
        }
        Ok(())
    }

    /// Those that nothing uses come first, as their templates cover the others.
    fn groupings_outermost_first(self) -> Vec<Decl<'a>> {
        let (mut groupings, mut used) = (Vec::new(), FxHashSet::default());
        for statement in self.units().flat_map(|unit| unit.decls()) {
            match statement.keyword() {
                Keyword::Grouping if !statement.is_inside_opaque() => groupings.push(statement),
                Keyword::Uses => used.extend(statement.target()),
                _ => {}
            }
        }
        groupings.sort_by_key(|grouping| used.contains(grouping));
        groupings
    }
}

/// The groupings whose nodes have been visited.
#[derive(Default)]
struct Coverage<'a> {
    groupings: FxHashSet<Decl<'a>>,
    vias: FxHashSet<Via<'a>>,
}

impl<'a> Coverage<'a> {
    fn walk(&mut self, start: Node<'a>, module: Module, visit: &mut dyn FnMut(Node<'a>)) {
        visit(start);
        start.walk(module, &mut |node| {
            let fresh = node.vias().take_while(|&via| self.vias.insert(via));
            self.groupings.extend(fresh.filter_map(Via::grouping));
            visit(node);
        });
    }
}

//! Finds the leafrefs that depend on a deviated node.

use std::cell::OnceCell;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Decl, Module, Node, NodeId, Outcome, Place, Schema, Type};
use crate::syntax::Keyword;

/// How far a chain of leafrefs is followed.
const MAX_CHAIN: usize = 64;

/// For each deviated node, the nodes that depend on it. It is made when first asked for.
#[derive(Default)]
pub(super) struct Dependents(OnceCell<FxHashMap<NodeId, Vec<NodeId>>>);

impl<'a> Node<'a> {
    /// If this node is deviated, the leafrefs outside it whose paths lead to it, into it or to a
    /// chain of leafrefs that does. They are in any module of the schema, and are not removed.
    pub fn dependent_leafrefs(self) -> impl Iterator<Item = Node<'a>> {
        let index = self.schema.dependents.0.get_or_init(|| index(self.schema));
        index.get(&self.id).into_iter().flatten().map(move |&id| self.schema.node(id))
    }

    /// The nodes that a leafref `path` of this node names, in predicates too, and then its target.
    pub fn trace(self, path: Decl<'a>) -> (SmallVec<[Node<'a>; 8]>, Option<Node<'a>>) {
        let mut named = SmallVec::new();
        let target = path.xpath().leafref_path().ok().and_then(|parsed| {
            let place = self.evaluate(path, parsed, &mut |step| {
                if let (Some(_), Outcome::Reached(Place::Node(node))) = (step.name, step.outcome) {
                    named.push(node);
                }
            });
            place.node()
        });
        (named, target)
    }
}

fn index(schema: &Schema) -> FxHashMap<NodeId, Vec<NodeId>> {
    let mut index = FxHashMap::<_, Vec<_>>::default();
    let mut visit = |node: Node| {
        for deviated in dependencies(node) {
            let dependents = index.entry(deviated.id).or_default();
            if dependents.last() != Some(&node.id) {
                dependents.push(node.id);
            }
        }
    };
    let mut search = Search::default();
    for module in schema.modules().filter(|it| it.data().namespace == it.id && it.sizes().is_ok()) {
        for start in module.attachment_points() {
            search.leafs_under(start, module, &mut visit);
        }
    }
    index
}

/// The deviated nodes that `node` depends on.
fn dependencies(node: Node) -> Vec<Node> {
    let mut reached = Vec::new();
    for path in node.indirect_type().into_iter().flat_map(Type::leafrefs).filter_map(Type::path) {
        let (named, target) = node.trace(path);
        reached.extend(named.into_iter().flat_map(Node::with_ancestors));
        reached.extend(std::iter::successors(target, |it| it.leafref_target()).take(MAX_CHAIN));
    }
    reached.retain(|&it| {
        it.amendments().any(|it| it.is(Keyword::Deviate))
            && !node.with_ancestors().any(|around| around == it)
    });
    reached
}

/// Most of a large module has no leafref, and its text shows that without being expanded.
#[derive(Default)]
struct Search<'a> {
    without_leafrefs: FxHashSet<Decl<'a>>,
    with_leafrefs: FxHashSet<Decl<'a>>,
}

impl<'a> Search<'a> {
    fn leafs_under(&mut self, parent: Node<'a>, module: Module, visit: &mut dyn FnMut(Node<'a>)) {
        for node in parent.children().filter(|it| it.module() == module && !it.is_removed()) {
            let is_amended = !node.data.overlays.is_empty();
            if node.kind().has_value() {
                visit(node);
            } else if is_amended || node.decl().is_some_and(|it| self.holds_leafref(it)) {
                self.leafs_under(node, module, visit);
            }
        }
    }

    fn holds_leafref(&mut self, statement: Decl<'a>) -> bool {
        let keyword = statement.keyword();
        if keyword == Keyword::Type {
            return statement.resolved_type().is_some_and(|it| it.leafrefs().next().is_some());
        }
        if self.with_leafrefs.contains(&statement) {
            return true;
        }
        if !self.without_leafrefs.insert(statement) {
            return false;
        }
        let is_part = |it: &Decl| {
            it.keyword().defines_schema_node()
                || matches!(it.keyword(), Keyword::Type | Keyword::Uses | Keyword::Augment)
        };
        let grouping = (keyword == Keyword::Uses).then(|| statement.target()).flatten();
        let holds =
            statement.children().filter(is_part).chain(grouping).any(|it| self.holds_leafref(it));
        self.with_leafrefs.extend(holds.then_some(statement));
        holds
    }
}

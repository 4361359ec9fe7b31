//! Follows XPath steps that select many nodes, such as `*` and `//`, where the schema gives up.

use rustc_hash::FxHashSet;

use crate::schema::{Decl, Node, Place};
use crate::syntax::argument::name::QName;
use crate::syntax::argument::xpath::{Axis, Expr, ExprKind, NodeTest, PathStart, Step};

/// Whether `expression` has such a step.
pub fn is_wide(expression: &Expr) -> bool {
    let is_narrow = |step: &Step| match step.axis {
        Axis::Child => matches!(step.test, NodeTest::Name(_) | NodeTest::Broken),
        axis => matches!(axis, Axis::Parent | Axis::SelfNode | Axis::Attribute),
    };
    let mut found = false;
    expression.walk(&mut |inner| {
        found |= matches!(&inner.kind, ExprKind::Path(path) if !path.steps.iter().all(is_narrow));
    });
    found
}

pub struct WideWalk<'a, 'w> {
    pub statement: Decl<'a>,
    /// As for `Node::evaluate`.
    pub origin: Node<'a>,
    pub current: Place<'a>,
    /// How many more nodes may be looked at.
    pub budget: &'w mut usize,
    /// Is shown where each named step starts, with each node that it selects.
    pub visit: &'w mut dyn FnMut(usize, Node<'a>),
}

impl<'a> WideWalk<'a, '_> {
    pub fn expression(&mut self, expression: &Expr, context: &[Place<'a>]) -> Vec<Place<'a>> {
        match &expression.kind {
            ExprKind::Call { name, .. } if name.name == "current" => return vec![self.current],
            ExprKind::Path(path) => {
                let start = match &path.start {
                    PathStart::Root => vec![Place::Root],
                    PathStart::Context => context.to_vec(),
                    PathStart::Filter { primary, .. } => self.expression(primary, context),
                };
                return path.steps.iter().fold(start, |from, step| self.step(step, &from));
            }
            _ => {}
        }
        expression.operands().for_each(|operand| drop(self.expression(operand, context)));
        Vec::new()
    }

    fn step(&mut self, step: &Step, from: &[Place<'a>]) -> Vec<Place<'a>> {
        let from = if step.test == NodeTest::Broken { &[] } else { from };
        let mut seen = FxHashSet::default();
        let mut reached: Vec<_> = from.iter().flat_map(|&it| self.along(step.axis, it)).collect();
        reached.retain(|place| seen.insert(place.node().map(Node::id)));
        if let NodeTest::Name(name) = step.test {
            reached.retain(|place| place.node().is_some_and(|it| self.is_named(it, name)));
            reached.iter().filter_map(|it| it.node()).for_each(|it| (self.visit)(name.start, it));
        }
        step.predicates.iter().for_each(|predicate| drop(self.expression(predicate, &reached)));
        reached
    }

    fn is_named(&self, node: Node, name: QName) -> bool {
        let module = name.prefix.map_or(Ok(self.origin.module()), |prefix| {
            self.statement.unit().module_of(Some(prefix))
        });
        node.name() == name.name && module.is_ok_and(|it| it.shares_namespace(node.module()))
    }

    fn along(&mut self, axis: Axis, from: Place<'a>) -> Vec<Place<'a>> {
        let parent = |place: &Place<'a>| {
            place.node()?.parent().map(Place::of).filter(|&it| it != Place::Unknown)
        };
        match axis {
            Axis::SelfNode => vec![from],
            Axis::Child => self.children(from),
            Axis::Parent => Vec::from_iter(parent(&from)),
            Axis::Ancestor => std::iter::successors(parent(&from), parent).collect(),
            Axis::AncestorOrSelf => std::iter::successors(Some(from), parent).collect(),
            Axis::FollowingSibling | Axis::PrecedingSibling => {
                parent(&from).map_or(Vec::new(), |it| self.children(it))
            }
            Axis::Descendant => self.subtree(from).split_off(1),
            Axis::DescendantOrSelf => self.subtree(from),
            Axis::Following | Axis::Preceding => self.subtree(Place::Root),
            Axis::Attribute | Axis::Namespace => Vec::new(),
        }
    }

    /// `top` first.
    fn subtree(&mut self, top: Place<'a>) -> Vec<Place<'a>> {
        let (mut places, mut next) = (vec![top], 0);
        while let Some(&place) = places.get(next) {
            places.extend(self.children(place));
            next += 1;
        }
        places
    }

    fn children(&mut self, place: Place<'a>) -> Vec<Place<'a>> {
        let parents = match place {
            Place::Root => self.statement.schema().modules().map(|it| it.root()).collect(),
            _ => Vec::from_iter(place.node().map(|it| it.xpath_parent(self.origin))),
        };
        let nodes = parents.into_iter().flat_map(Node::data_children);
        let children: Vec<_> = nodes.take(*self.budget).map(Place::Node).collect();
        *self.budget -= children.len();
        children
    }
}

//! Which statement answers for a property of a schema node.

use crate::rules::Context;
use crate::rules::context::NodeFault;
use crate::schema::{Decl, Node, NodeKind};
use crate::syntax::{Keyword, Span};

pub const VALUE_NODES: &[NodeKind] = &[NodeKind::Leaf, NodeKind::LeafList];

/// The node whose `config` statement `node` inherits, or `node` itself.
pub fn config_source(node: Node) -> Node {
    let mut candidates = node.with_ancestors();
    candidates
        .find(|it| it.property(Keyword::Config).is_some() || it.parent().is_none())
        .unwrap_or(node)
}

/// Of two clashing properties, the one that came last, which is a `refine` or `deviate` if either is.
pub fn later<'a>(node: Node<'a>, first: Decl<'a>, second: Decl<'a>) -> Decl<'a> {
    let order = |it: Decl| node.amendments().position(|holder| Some(holder) == it.parent());
    if order(first) > order(second) { first } else { second }
}

/// Where a fault of `path` is shown. A typedef's relative path means something else at each use.
pub fn leafref_fault<'a>(
    context: &Context<'a>,
    node: Node<'a>,
    path: Decl<'a>,
    span: Span,
) -> NodeFault<'a> {
    let is_own_and_fixed = path.module() == context.schema.module() && path.arg().starts_with('/');
    match node.property(Keyword::Type).filter(|it| !it.contains(*path) && !is_own_and_fixed) {
        Some(statement) => NodeFault::of(node, statement),
        None => NodeFault::of(node, path).at(span),
    }
}

//! Which statement answers for a property of a schema node.

use crate::rules::Context;
use crate::rules::context::NodeFault;
use crate::schema::{Config, Decl, Node, NodeKind, Outcome, Place, Unresolved, XPathStep};
use crate::syntax::argument::name::QName;
use crate::syntax::{Keyword, Span, YangVersion};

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

/// The case that the `default` of a choice names.
pub fn named_case<'a>(choice: Node<'a>, default: Decl) -> Option<Node<'a>> {
    let name = QName::split(default.arg(), 0);
    let is_meant = |case: Node| match default.unit().module_of(name.prefix) {
        Ok(module) => module == default.module() || module.shares_namespace(case.module()),
        Err(reason) => reason != Unresolved::UnknownPrefix,
    };
    choice.children().find(|&case| case.name() == name.name && is_meant(case))
}

/// The `config` in a `deviate` that `node` has or inherits, if that is what decides.
pub fn config_deviation(node: Node) -> Option<Decl> {
    let config = config_source(node).property(Keyword::Config)?;
    config.parent()?.is(Keyword::Deviate).then_some(config)
}

/// If an augment puts `added` in another module and may not, because it is mandatory: that augment,
/// and the node that makes it so (RFC 7950 section 7.17). Nodes that fail `counts` are passed over.
pub fn forbidden_addition<'a>(
    added: Node<'a>,
    counts: &impl Fn(Node<'a>) -> bool,
) -> Option<(Decl<'a>, Node<'a>)> {
    added.parent().filter(|it| !it.module().shares_namespace(added.module()))?;
    let via = added.direct_vias().last().filter(|via| via.statement().is(Keyword::Augment))?;
    let is_yang_1 = via.statement().unit().yang_version() == YangVersion::V1;
    if !is_yang_1 && via.conditions().any(|it| it.is(Keyword::When)) {
        return None;
    }
    let configuration = added.mandatory_node(&|it| it.config() == Config::True && counts(it));
    let mandatory =
        configuration.or_else(|| added.mandatory_node(&|it| is_yang_1 && counts(it)))?;
    Some((via.statement(), mandatory))
}

/// The rpc, action or notification that `node` is or lies in, if `origin` is outside it. Such nodes
/// are not in the accessible tree of `origin` (RFC 7950 section 6.4.1).
pub fn foreign_operation<'a>(node: Node<'a>, origin: Node<'a>) -> Option<Node<'a>> {
    if node.config() != Config::Ignored || origin.is_in_template() {
        return None;
    }
    let operation = node.with_ancestors().find(|it| it.kind().is_operation())?;
    origin.with_ancestors().all(|it| it != operation).then_some(operation)
}

/// The node that a `..` reaches. What lies beyond a grouping differs from use to use.
pub fn climbed_to<'a>(step: &XPathStep<'a>) -> Option<Node<'a>> {
    match (step.name, step.outcome, step.from) {
        (None, Outcome::Reached(Place::Node(node)), _) => Some(node),
        (None, Outcome::Reached(Place::Root), Place::Node(top)) => top.ancestors().last(),
        _ => None,
    }
}

//! The paths of leafrefs (RFC 7950 section 9.9).

use smallvec::SmallVec;

use super::helpers::{
    Advice, VALUE_NODES, climbed_to, config_deviation, describe_missing, foreign_operation,
    leafref_fault,
};
use crate::rules::{Category, Cause, Check, Context, Rule};
use crate::schema::{Config, Decl, Node, NodeKind, Outcome, Place, Type, XPathStep};
use crate::syntax::Keyword;
use crate::syntax::argument::xpath::{Expr, ExprKind, PathStart};
use crate::workspace::Severity;

/// A chain of leafrefs is followed this far in search of a cycle.
const MAX_CHAIN: usize = 256;

pub static INVALID_LEAFREF: Rule = Rule {
    code: "invalid-leafref",
    category: Category::Language,
    severity: Severity::Error,
    summary: "A leafref's `path` is malformed or does not lead to a suitable leaf",
    explanation: "The path leads through the data tree to a leaf or leaf-list, and not in a circle. A predicate \
        compares a key of a list with a leaf, once. Configuration that requires an instance cannot refer to state \
        data, and nothing outside an operation or notification can refer into it (RFC 7950 sections 6.4.1 and 9.9). \
        In a grouping or typedef that nothing here uses, a path that fails is a warning.",
    checks: &[Check::Statements(&[Keyword::Path], syntax), Check::Nodes(VALUE_NODES, paths)],
};

fn syntax<'a>(context: &mut Context<'a>, path: Decl<'a>) {
    if let Some(error) =
        path.xpath().leafref_path().err().filter(|_| path.has_arg() && !path.is_damaged())
    {
        context.report_inside(path, error);
    } else if path.arg().starts_with('/') && path.ancestors().any(|it| it.is(Keyword::Typedef)) {
        absolute_path_of_typedef(context, path);
    }
}

/// No leaf here may use the typedef, and another module may add the node, hence a warning.
fn absolute_path_of_typedef<'a>(context: &mut Context<'a>, path: Decl<'a>) {
    let (root, Ok(parsed)) = (path.module().root(), path.xpath().leafref_path()) else { return };
    let mut is_rooted = true;
    root.evaluate(path, parsed, &mut |step| {
        is_rooted &= step.name.is_some_and(|name| name.prefix.is_some());
        if is_rooted
            && step.outcome == Outcome::Missing
            && let Some((span, message, advice)) = describe_missing(context, root, path, &step)
        {
            advice.add_to(context.report(path.unit(), span, message).severity(Severity::Warning));
        }
    });
}

/// The leafrefs among the alternatives of the node's type, each with its `path`.
fn leafrefs<'a>(node: Node<'a>) -> SmallVec<[(Type<'a>, Decl<'a>); 1]> {
    let with_path = |it: Type<'a>| Some((it, it.path()?));
    node.indirect_type()
        .map_or_else(SmallVec::new, |it| it.leafrefs().filter_map(with_path).collect())
}

fn paths<'a>(context: &mut Context<'a>, node: Node<'a>) {
    for (leafref, path) in leafrefs(node).into_iter().filter(|_| !node.is_removed()) {
        let Some(parsed) = path.xpath().leafref_path().ok().filter(|_| !path.is_damaged()) else {
            continue;
        };
        let mut steps: SmallVec<[XPathStep; 8]> = SmallVec::new();
        let target = node.evaluate(path, parsed, &mut |step| steps.push(step));
        let outermost = steps.iter().filter_map(climbed_to).next_back().unwrap_or(node);
        let missing = steps.iter().find(|step| step.outcome == Outcome::Missing);
        let described = match missing {
            Some(step) => describe_missing(context, node, path, step),
            None => (unsuitable(node, leafref, target).map(|it| (0..path.arg().len(), it)))
                .or_else(|| bad_predicate(parsed, &steps))
                .map(|(range, message)| (path.span_of(range), message, Advice::default())),
        };
        let Some((span, message, mut advice)) = described else { continue };
        let fault = leafref_fault(context, node, path, span).against(outermost);
        let is_elsewhere = fault.statement != path;
        let is_doubtful = node.is_in_template() || target.node().is_some_and(Node::is_removed);
        let is_fixed = path.arg().starts_with('/')
            && (missing.is_some() || target.node().is_some_and(|it| !it.kind().has_value()))
            && has_prefixes(&steps);
        let cause = is_fixed.then(|| Cause::Typedef(path.file().clone(), span));
        let mut draft = context.report_node(fault, message).warning_if(is_doubtful);
        if is_elsewhere {
            advice.fix = None;
            draft = draft
                .related(path, "the type's path")
                .with(|it| it.cause = cause.or(it.cause.take()));
        }
        advice.add_to(draft);
    }
}

/// Whether the steps, up to one that is missing, name the same nodes wherever they are used.
fn has_prefixes(steps: &[XPathStep]) -> bool {
    let mut taken = steps.split_inclusive(|it| it.outcome == Outcome::Missing).take(1).flatten();
    taken.all(|step| step.name.is_some_and(|name| name.prefix.is_some()))
}

fn unsuitable<'a>(node: Node<'a>, leafref: Type, target: Place<'a>) -> Option<String> {
    // What a deviation of the checked module breaks is shown at that deviation.
    let is_reported_there = |cause: Decl<'a>| {
        cause.module() == cause.schema().module()
            && !node.is_in_template()
            && config_deviation(node) != Some(cause)
    };
    let target = match target {
        Place::Node(target) => target,
        Place::Root => return Some("the path has to end at a leaf or leaf-list".to_owned()),
        Place::Unknown => return None,
    };
    let mut chain = std::iter::successors(Some(target), |it| it.leafref_target()).take(MAX_CHAIN);
    if !target.kind().has_value() {
        Some(format!("the path has to end at a leaf or leaf-list, not at {target}"))
    } else if let Some(operation) = foreign_operation(target, node) {
        Some(format!("{target} is in {operation}, and cannot be referred to from outside it"))
    } else if node.config() == Config::True
        && target.config() == Config::False
        && leafref.requires_instance()
    {
        (!config_deviation(target).is_some_and(is_reported_there))
            .then(|| format!("{node} is configuration and cannot require the state data {target}"))
    } else if target.is_removed() {
        let mut deviates = target.with_ancestors().flat_map(Node::amendments);
        (!deviates.any(|it| it.arg() == "not-supported" && is_reported_there(it)))
            .then(|| format!("a deviation removes {target}"))
    } else if node.value_type() == Some(leafref) && chain.any(|it| it == node) {
        Some(format!("the path leads back to {node}, so it has no type"))
    } else {
        None
    }
}

fn bad_predicate(path: &Expr, steps: &[XPathStep]) -> Option<(std::ops::Range<usize>, String)> {
    let ExprKind::Path(path) = &path.kind else { return None };
    // Steps are visited in the order of the text.
    let ending = |operand: &Expr| {
        let step = steps[..steps.partition_point(|it| it.range.end <= operand.range.end)].last()?;
        let Outcome::Reached(Place::Node(node)) = step.outcome else { return None };
        Some((node, step.range.clone()))
    };
    if let PathStart::Filter { primary, .. } = &path.start
        && let Some((node, range)) = ending(primary)
        && (!node.kind().has_value()
            || node.value_type().is_some_and(|it| it.leafrefs().next().is_none()))
    {
        return Some((range, format!("deref() in a path needs a leafref, and {node} is none")));
    }
    for step in &path.steps {
        let mut compared = Vec::new();
        for predicate in &step.predicates {
            let ExprKind::Chain { first, rest } = &predicate.kind else { continue };
            let Some((key, range)) = ending(first) else { continue };
            if let Some(holder) = key.parent().filter(|_| !key.is_key()) {
                let has_keys =
                    holder.kind() == NodeKind::List && holder.property(Keyword::Key).is_some();
                let fault = if has_keys {
                    format!("{key} is not a key of {holder}")
                } else {
                    format!("{holder} has no keys")
                };
                return Some((range, format!("a predicate compares a key, and {fault}")));
            } else if compared.contains(&key) {
                return Some((range, format!("{key} is compared twice")));
            } else if let Some((other, range)) = rest
                .first()
                .and_then(|(_, it)| ending(it))
                .filter(|(it, _)| it.kind() != NodeKind::Leaf)
            {
                return Some((range, format!("a key is compared with a leaf, not with {other}")));
            }
            compared.push(key);
        }
    }
    None
}

//! What to say of a step that names no node, in a schema path or in an expression.

use super::lost_augments::{Explanation, Gap, explain};
use crate::rules::context::Draft;
use crate::rules::suggest::{did_you_mean, nearest};
use crate::rules::{Cause, Context, Fix};
use crate::schema::{Decl, Node, PathFailure, Place, ResolvedPath, Unresolved, XPathStep};
use crate::syntax::argument::name::QName;
use crate::syntax::argument::xpath::{Axis, ExprKind, NodeTest};
use crate::syntax::argument::{is_space, node_id};
use crate::syntax::{Keyword, Span};

/// What a diagnostic has besides its span and its message.
#[derive(Default)]
pub struct Advice<'a> {
    pub fix: Option<Fix>,
    /// An augment of another file that would add the node, and the fault in its target.
    lost: Option<(Decl<'a>, Span)>,
}

type Description<'a> = (Span, String, Advice<'a>);

impl Advice<'_> {
    pub fn add_to(self, draft: Draft) {
        let draft = draft.fixes(self.fix);
        if let Some((augment, span)) = self.lost {
            draft
                .cause(Cause::Augment(augment.file().clone(), span))
                .related(augment, "this would add it, but its target is not found");
        }
    }
}

/// For the step of `path` that certainly names nothing. `None` if there is none to report.
pub fn describe_failure<'a>(
    context: &mut Context<'a>,
    statement: Decl<'a>,
    path: &ResolvedPath<'a>,
) -> Option<Description<'a>> {
    let Some(PathFailure { step, parent: Some(parent), reason: Unresolved::NotFound }) =
        path.failure
    else {
        return None;
    };
    let span = statement.span_of(step.range());
    let siblings: Vec<Node> = if context.wants_suggestions() {
        parent.children_through_choices().collect()
    } else {
        Vec::new()
    };
    let (hint, fix) = did_you_mean(span, spelling(statement, parent, step, &siblings).as_deref());
    let rest = statement.arg()[step.start..].split(is_space).next().unwrap_or_default();
    let steps = node_id::parse(rest, step.start).map_or(vec![step], |it| it.steps.to_vec());
    let gap = Gap { parent, module: statement.unit().module_of(step.prefix).ok()?, steps: &steps };
    unless_lost(
        context,
        statement,
        &gap,
        (span, format!("no node \"{step}\" in {parent}{hint}"), fix),
    )
}

/// For a missing step of an expression that constrains `node`. `None` if it is not at fault.
pub fn describe_missing<'a>(
    context: &mut Context<'a>,
    node: Node<'a>,
    statement: Decl<'a>,
    step: &XPathStep<'a>,
) -> Option<Description<'a>> {
    let span = statement.span_of(step.range.clone());
    let Some(name) = step.name else {
        return Some((span, "this `..` goes above the root".to_owned(), Advice::default()));
    };
    let module = name
        .prefix
        .and_then(|it| statement.unit().module_of(Some(it)).ok())
        .unwrap_or(node.module());
    let parent = step.from.node().map_or(module.root(), |it| it.xpath_parent(node));
    let candidates: Vec<Node> =
        if context.wants_suggestions() { parent.data_children().collect() } else { Vec::new() };
    let (mut hint, fix) =
        did_you_mean(span, spelling(statement, parent, name, &candidates).as_deref());
    let has_it =
        |place: Place| place.node().is_some_and(|it| it.data_child(module, name.name).is_some());
    if hint.is_empty() && parent.parent().map(Place::of).is_some_and(has_it) {
        hint = "; there is one a level up".to_owned();
    }
    let gap = Gap { parent, module, steps: &steps_from(statement, name) };
    unless_lost(
        context,
        statement,
        &gap,
        (span, format!("no node \"{name}\" in {parent}{hint}"), fix),
    )
}

/// The step `name` of an expression, and those that go on down from it.
fn steps_from<'a>(statement: Decl<'a>, name: QName<'a>) -> Vec<QName<'a>> {
    let mut found = vec![name];
    statement.xpath().tree().walk(&mut |part| {
        let ExprKind::Path(path) = &part.kind else { return };
        let names = path.steps.iter().map(|step| match (step.axis, &step.test) {
            (Axis::Child, &NodeTest::Name(name)) => Some(name),
            _ => None,
        });
        let later = names.skip_while(|it| it.is_none_or(|it| it.start != name.start)).skip(1);
        found.extend(later.map_while(|it| it));
    });
    found
}

/// A mistyped augment is one error, not one more for each path through its nodes.
fn unless_lost<'a>(
    context: &mut Context<'a>,
    statement: Decl<'a>,
    gap: &Gap<'a, '_>,
    (span, message, fix): (Span, String, Option<Fix>),
) -> Option<Description<'a>> {
    match explain(context, gap) {
        None => Some((span, message, Advice { fix, lost: None })),
        Some(Explanation::Augment(augment, _)) if context.covers(augment.unit()) => None,
        Some(Explanation::Augment(augment, fault)) => {
            Some((span, message, Advice { fix: None, lost: Some((augment, fault)) }))
        }
        Some(Explanation::LaterStep(step, holder)) => {
            let message =
                format!("no node \"{step}\" in {} \"{}\"", holder.keyword(), holder.arg());
            Some((statement.span_of(step.range()), message, Advice::default()))
        }
    }
}

/// How to write the path from `parent` to the one of `candidates` that `step` most likely means.
fn spelling(statement: Decl, parent: Node, step: QName, candidates: &[Node]) -> Option<String> {
    let is_data_path =
        matches!(statement.keyword(), Keyword::Path | Keyword::Must | Keyword::When | Keyword::Key);
    let named = |name: &str| candidates.iter().copied().find(|it| it.name() == name);
    let meant = named(step.name)
        .or_else(|| named(nearest(step.name, candidates.iter().map(|it| it.name()))?))?;
    let mut nodes: Vec<Node> = std::iter::once(meant)
        .chain(meant.ancestors().take_while(|&it| it != parent && !is_data_path))
        .collect();
    nodes.reverse();
    let written = nodes.into_iter().map(|node| {
        let is_local = node.module() == statement.module()
            || node.is_in_template()
            || statement.ancestors().any(|it| it.is(Keyword::Grouping) && step.prefix.is_none());
        if is_local && step.prefix.is_none() {
            return Some(node.name().to_owned());
        }
        Some(format!(
            "{}:{}",
            statement.file().prefix_of_module(node.module().name())?,
            node.name()
        ))
    });
    Some(written.collect::<Option<Vec<_>>>()?.join("/")).filter(|it| *it != step.to_string())
}

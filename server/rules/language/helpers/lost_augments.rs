//! An `augment` whose target is mistyped adds nothing. The paths through its nodes are not at fault.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use crate::rules::Context;
use crate::rules::suggest::nearest;
use crate::schema::{Decl, Module, Node, NodeKind, ResolvedPath, Unresolved};
use crate::syntax::argument::name::QName;
use crate::syntax::argument::node_id;
use crate::syntax::{Keyword, Span};

/// With more than these in a module, a further error makes no difference.
const MAX_LOST: usize = 100;

/// A step that names nothing, with those that follow it.
pub struct Gap<'a, 's> {
    pub parent: Node<'a>,
    /// The namespace of the first step.
    pub module: Module<'a>,
    pub steps: &'s [QName<'a>],
}

pub enum Explanation<'a> {
    /// The path would be right if this augment's were, whose fault is at the span.
    Augment(Decl<'a>, Span),
    /// It would still fail at this step, in the node of that statement.
    LaterStep(QName<'a>, Decl<'a>),
}

pub fn explain<'a>(context: &mut Context<'a>, gap: &Gap<'a, '_>) -> Option<Explanation<'a>> {
    let (first, rest) = gap.steps.split_first()?;
    let lost = lost_in(context, gap.module);
    let is_added = |name: &str| lost.iter().any(|&it| matches!(child(it, name), Ok(Some(_))));
    let (augment, span, mut holder) = lost.iter().find_map(|&augment| {
        let added = child(augment, first.name).ok()??;
        let (steps, path) = read(augment);
        // One that fails for want of another's node is not reported, so it cannot stand for others.
        let failure = path.failure.map(|it| it.step);
        let is_reported = failure.is_none_or(|step| !is_added(step.name));
        let span = failure.map_or(augment.arg_span(), |step| augment.span_of(step.range()));
        // A path in the data tree skips the choice or case that may be the target.
        let below =
            gap.parent.children_through_choices().filter(|it| it.kind().is_choice_or_case());
        let mut targets = std::iter::once(gap.parent).chain(below);
        (is_reported && targets.any(|it| may_mean(augment, &steps, &path, it)))
            .then_some((augment, span, added))
    })?;
    for &step in rest {
        match child(holder, step.name) {
            Ok(Some(next)) => holder = next,
            Ok(None) if !may_be_amended(augment, holder, step.name) => {
                return Some(Explanation::LaterStep(step, holder));
            }
            _ => break,
        }
    }
    Some(Explanation::Augment(augment, span))
}

/// The augments of `module` whose path is malformed or certainly leads nowhere.
fn lost_in<'a>(context: &mut Context<'a>, module: Module<'a>) -> Rc<[Decl<'a>]> {
    let is_lost = |augment: &Decl| {
        let is_in_place = augment.is_top_level() || augment.path_start().is_some();
        let is_certain = |path: ResolvedPath| match path.failure {
            Some(failure) => failure.reason != Unresolved::Unavailable,
            None => node_id::parse(augment.arg(), 0).is_err(),
        };
        is_in_place
            && !augment.is_damaged()
            && !augment.is_inside_opaque()
            && is_certain(read(*augment).1)
    };
    let augments = module.units().flat_map(|unit| unit.all(Keyword::Augment));
    let find = || augments.filter(is_lost).take(MAX_LOST).collect();
    context.lost_augments.entry(module).or_insert_with(find).clone()
}

/// The steps and how far they lead, with stray slashes, blanks and predicates passed over.
fn read(augment: Decl<'_>) -> (Vec<QName<'_>>, ResolvedPath<'_>) {
    let (mut steps, mut start) = (Vec::new(), 0);
    for piece in augment.arg().split('/') {
        let name = piece.split('[').next().unwrap_or_default();
        let blanks = name.len() - name.trim_start().len();
        steps.extend((!name.trim().is_empty()).then(|| QName::split(name.trim(), start + blanks)));
        start += piece.len() + 1;
    }
    let path = augment.follow(augment.path_start(), &steps);
    (steps, path)
}

/// Whether `steps`, which lead as far as `path` says, look like a slip for the way to `target`.
fn may_mean(augment: Decl, steps: &[QName], path: &ResolvedPath, target: Node) -> bool {
    let mut lineage: Vec<Node> = target.with_ancestors().collect();
    lineage.pop();
    lineage.reverse();
    let is_like = |names: &[Node]| {
        let Some((reached, meant)) = names.split_at_checked(path.steps.len()) else { return false };
        let written = &steps[reached.len()..];
        let is_alike = |(step, node): (&QName, &Node)| is_slip(step.name, node.name());
        // Steps may have been left out, as those of choices often are.
        let mut nodes = meant.iter().rev();
        let is_misspelled = written.last().zip(meant.last()).is_some_and(is_alike)
            && written.iter().rev().all(|step| nodes.any(|node| is_alike((step, node))));
        let has_better_guess = |step: &QName| {
            let mut siblings =
                path.failure.and_then(|it| it.parent).into_iter().flat_map(Node::children);
            siblings.any(|it| is_slip(step.name, it.name()))
        };
        let is_misnamed = || {
            written.len() == meant.len()
                && written.iter().zip(meant).skip(1).all(is_alike)
                && !written.first().is_some_and(has_better_guess)
        };
        reached.iter().zip(steps).all(|(node, step)| node.name() == step.name)
            && (is_misspelled || is_misnamed())
    };
    match augment.parent().filter(|it| it.is(Keyword::Uses)) {
        None => is_like(&lineage),
        Some(uses) => {
            let is_brought = |it: &Node| it.direct_vias().any(|via| via.statement() == uses);
            lineage.iter().rposition(is_brought).is_some_and(|start| is_like(&lineage[start..]))
        }
    }
}

fn is_slip(written: &str, name: &str) -> bool {
    written == name || nearest(written, [name]).is_some()
}

/// The statement of the node called `name` that `holder` has, through groupings, choices and cases.
fn child<'a>(holder: Decl<'a>, name: &str) -> Result<Option<Decl<'a>>, Unresolved> {
    let (mut pending, mut seen, mut is_open) = (vec![holder], FxHashSet::default(), false);
    while let Some(holder) = pending.pop() {
        for child in holder.children() {
            let kind = NodeKind::of(child.keyword());
            if kind.is_some_and(|it| name == if child.has_arg() { child.arg() } else { it.name() })
            {
                return Ok(Some(child));
            } else if kind.is_some_and(NodeKind::is_choice_or_case) {
                pending.push(child);
            } else if child.is(Keyword::Uses) {
                is_open |= child.target().is_none();
                pending.extend(child.target().filter(|&it| seen.insert(it)));
            }
        }
    }
    if is_open { Err(Unresolved::Unavailable) } else { Ok(None) }
}

/// Whether `holder` may have a child `name` that its statement does not show: an implicit case,
/// input or output, the parameter of an operation, or what an augment in a `uses` or from elsewhere adds.
fn may_be_amended(augment: Decl, holder: Decl, name: &str) -> bool {
    let is_operation = matches!(holder.keyword(), Keyword::Action | Keyword::Rpc);
    let mut augments = augment.schema().units().flat_map(|unit| unit.all(Keyword::Augment));
    is_operation
        || holder.arg() == name
        || augments.any(|it| matches!(child(it, name), Ok(Some(_))))
}

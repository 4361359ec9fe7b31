//! Runs the checks of single statements.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::focus::{Depth, Focus};
use super::plan::{Plan, run};
use crate::rules::language::LIMIT_EXCEEDED;
use crate::rules::{Context, Front};
use crate::schema::{Decl, DeclId, Schema, Unit};
use crate::syntax::Keyword;
use crate::workspace::threads::{idle_cores, with_helpers};

/// Below this, a thread costs more than it saves.
const MIN_FOR_THREADS: usize = 4_000;

/// How many statements a thread takes at a time.
const SHARE: usize = 1024;

/// Without a focus, all those of `units`. Returns those that are unsettled.
pub(super) fn visit<'a>(
    context: &mut Context<'a>,
    plan: &Plan,
    units: &[Unit<'a>],
    focus: Option<&Focus<'a>>,
) -> Vec<DeclId> {
    let mut unsettled = Vec::new();
    for (unit, root) in units.iter().filter_map(|&unit| Some((unit, unit.root()?))) {
        let parts: Vec<_> =
            focus.map_or(vec![(root, Depth::Whole)], |it| it.statements_of(unit).collect());
        for (first, depth) in parts {
            let inside =
                first.descendants().take(if depth == Depth::Whole { usize::MAX } else { 0 });
            visit_run(context, plan, std::iter::once(first).chain(inside), &mut unsettled);
        }
    }
    unsettled
}

/// Each of `statements` is the one after the last in its file.
fn visit_run<'a>(
    context: &mut Context<'a>,
    plan: &Plan,
    statements: impl Iterator<Item = Decl<'a>>,
    unsettled: &mut Vec<DeclId>,
) {
    let mut statements = statements.peekable();
    let mut opaque =
        statements.peek().and_then(|first| first.ancestors().filter(|it| it.is_opaque()).last());
    for statement in statements {
        let keyword = statement.keyword();
        opaque = opaque.filter(|it| it.contains(*statement));
        let (_, is_settled) = context.observe(|context| {
            run(context, &plan.any_statement, statement);
            if opaque.is_none() {
                run(context, &plan.every_statement, statement);
            }
            if opaque.is_none() || !keyword.is_builtin() {
                run(context, &plan.statements[keyword as usize], statement);
            }
            if keyword == Keyword::Prefixed
                && statement.file().known_extension(*statement).is_some()
            {
                run(context, &plan.known_extensions, statement);
            }
        });
        unsettled.extend((!is_settled).then(|| statement.key()));
        opaque = opaque.or(statement.is_opaque().then_some(statement));
    }
}

pub(super) fn threads_for(units: &[Unit]) -> usize {
    idle_cores(
        units.iter().map(|unit| unit.tree().statements().len()).sum::<usize>() / MIN_FOR_THREADS,
    )
}

/// Does `work`, while other threads look through all the statements of `units` for the unsettled ones.
/// Checking only those then gives the same diagnostics, in the same order, as checking all.
/// There is no focus without `threads`.
pub(super) fn screened_during<'a, T>(
    schema: &'a Schema,
    front: Front,
    units: &[Unit<'a>],
    threads: usize,
    work: impl FnOnce() -> T,
) -> (T, Option<Focus<'a>>) {
    let roots = || units.iter().filter_map(|unit| unit.root());
    if threads == 0 {
        return (work(), None);
    }
    let starts = |root: Decl<'a>| {
        (0..=root.descendants().len()).step_by(SHARE).map(move |at| (root.key(), at))
    };
    let (shares, next): (Vec<_>, _) = (roots().flat_map(starts).collect(), AtomicUsize::new(0));
    let screen = |schema: &Schema| {
        let mut context = Context::new(schema, front, &LIMIT_EXCEEDED);
        let (plan, mut unsettled) = (Plan::for_settings(&context.settings), Vec::new());
        while let Some(&(root, at)) = shares.get(next.fetch_add(1, Ordering::Relaxed)) {
            visit_run(
                &mut context,
                &plan,
                schema.decl(root).subtree(at..at + SHARE),
                &mut unsettled,
            );
        }
        unsettled
    };
    let (workspace, linkage) = (schema.workspace(), schema.linkage());
    let help = || screen(&Schema::linked_as(workspace, linkage.clone()));
    let ((outcome, own), others) = with_helpers(threads, help, || (work(), screen(schema)));
    let mut focus = Focus::new(schema);
    for id in own.into_iter().chain(others.into_iter().flatten()) {
        focus.add_statement(schema.decl(id), Depth::Itself);
    }
    (outcome, Some(focus))
}

//! Runs the rules on one file.
//!
//! Three things spare work, and each skips only checks that would say nothing new: a grouping's nodes
//! are visited once for all like uses, a submodule visits only what can have a fault in it, and an open
//! document only what its edits can reach. The rest runs in the order of a whole walk, so the
//! diagnostics are always those of one.

mod deviated;
mod focus;
mod impact;
mod memory;
mod nodes;
mod plan;
mod statements;
#[cfg(test)]
mod tests;

use std::sync::Arc;

pub use memory::Memory;

use super::context::MAX_OF_ONE_RULE;
use super::ignore::Ignores;
use super::language::{self, LIMIT_EXCEEDED};
use super::{Context, Diagnostic, Front};
use crate::schema::{Schema, Unit};
use crate::syntax::{Format, SyntaxErrorKind};
use crate::workspace::threads::Busy;
use crate::workspace::{SourceFile, Workspace};
use impact::Impact;
use memory::{Remainder, Unsettled};
use plan::{Plan, run, run_on_module};

pub struct Report {
    /// The files that were reported on.
    pub files: Vec<Arc<SourceFile>>,
    /// In order of file and position.
    pub diagnostics: Vec<Diagnostic>,
    /// For `check_again`. There is none if the check could not go through all nodes.
    pub memory: Option<Memory>,
}

pub fn check(workspace: &Workspace, file: &Arc<SourceFile>, front: Front) -> Report {
    let _busy = Busy::enter();
    check_schema(&Schema::new(workspace, file), front, None)
}

/// As `check` in an editor. `memory` is from any other check of the same document there.
pub fn check_again(workspace: &Workspace, file: &Arc<SourceFile>, memory: &Memory) -> Report {
    let Some(linkage) = memory.linkage.refreshed(workspace, file) else {
        return check(workspace, file, Front::Editor);
    };
    let schema = Schema::linked_as(workspace, linkage);
    check_schema(&schema, Front::Editor, memory.remainder(&schema))
}

fn check_schema<'a>(schema: &'a Schema, front: Front, remainder: Option<Remainder<'a>>) -> Report {
    let mut context = Context::new(schema, front, &LIMIT_EXCEEDED);
    let units: Vec<Unit> = schema.module().units().filter(|&unit| context.covers(unit)).collect();
    let tree = schema.unit().tree();
    // With half of a file unread, all that the other rules would say is noise.
    let was_cut_short = tree.errors().iter().any(|error| error.kind == SyntaxErrorKind::Limit);
    let (plan, memory);
    if was_cut_short || tree.root().is_none() {
        plan = Plan::for_unreadable_file(&context.settings);
        memory = None;
    } else {
        plan = Plan::for_settings(&context.settings);
        memory = match remainder {
            Some(remainder) => Some(check_remainder(&mut context, &plan, &units, remainder)),
            None => check_from_start(&mut context, &plan, &units),
        };
    }
    let diagnostics = finish(context, &plan, &units);
    Report { files: units.iter().map(|unit| unit.file().clone()).collect(), diagnostics, memory }
}

fn check_from_start<'a>(
    context: &mut Context<'a>,
    plan: &Plan,
    units: &[Unit<'a>],
) -> Option<Memory> {
    let (schema, module) = (context.schema, context.schema.module());
    let threads = statements::threads_for(units);
    let (visited, screened) =
        statements::screened_during(schema, context.front, units, threads, || {
            let extent = module.extent().inspect_err(|&(statement, oversize)| {
                context.rule = &LIMIT_EXCEEDED;
                language::report_oversize(context, statement, oversize);
            });
            let extent = extent.ok()?;
            let focus =
                (units.len() < module.units().len()).then(|| Impact::of_own_file(schema)).flatten();
            let nodes = nodes::visit(context, plan, &extent, focus.as_ref());
            deviated::visit(context, plan);
            Some((extent, nodes))
        });
    let statements = statements::visit(context, plan, units, screened.as_ref());
    let (_, is_settled) = context.observe(|context| run_on_module(context, &plan.definitions));
    let (extent, nodes) = visited?;
    let unsettled = Unsettled { statements, nodes, definitions: !is_settled };
    Some(Memory { linkage: schema.linkage().clone(), extent, unsettled })
}

fn check_remainder<'a>(
    context: &mut Context<'a>,
    plan: &Plan,
    units: &[Unit<'a>],
    Remainder { focus, extent, has_definitions }: Remainder<'a>,
) -> Memory {
    let nodes = nodes::visit(context, plan, &extent, Some(&focus));
    deviated::visit(context, plan);
    let statements = statements::visit(context, plan, units, Some(&focus));
    let definitions =
        has_definitions && !context.observe(|it| run_on_module(it, &plan.definitions)).1;
    let unsettled = Unsettled { statements, nodes, definitions };
    Memory { linkage: context.schema.linkage().clone(), extent, unsettled }
}

/// Runs the checks that are never skipped, and applies the settings and the ignore comments.
fn finish<'a>(mut context: Context<'a>, plan: &Plan, units: &[Unit<'a>]) -> Vec<Diagnostic> {
    for &unit in units {
        run(&mut context, &plan.file, unit);
    }
    run_on_module(&mut context, &plan.module);
    context.rule = &LIMIT_EXCEEDED;
    for (rule, unit, span) in std::mem::take(&mut context.overflows) {
        let message = format!("after {MAX_OF_ONE_RULE} of them, no more `{}` are shown", rule.code);
        context.report(unit, span, message).severity(rule.severity);
    }
    let (mut diagnostics, settings) = (context.diagnostics, context.settings);
    diagnostics.sort_by(|a, b| {
        (&a.file.path, a.span, a.rule.code).cmp(&(&b.file.path, b.span, b.rule.code))
    });
    let mut ignores: Option<(Arc<SourceFile>, Ignores)> = None;
    diagnostics.retain_mut(|diagnostic| {
        match settings.severity_of(diagnostic.rule.code) {
            Some(Some(severity)) => diagnostic.severity = severity,
            Some(None) => return false,
            None => {}
        }
        // Fixes are written in YANG syntax.
        if diagnostic.file.tree.format() == Format::Yin {
            diagnostic.fixes.retain(|fix| fix.edits.is_empty());
        }
        ignores.take_if(|(file, _)| !Arc::ptr_eq(file, &diagnostic.file));
        let (_, ignores) = ignores.get_or_insert_with(|| {
            (diagnostic.file.clone(), Ignores::of(&diagnostic.file.tree, &settings))
        });
        !ignores.silence(diagnostic.rule.code, diagnostic.span)
    });
    diagnostics
}

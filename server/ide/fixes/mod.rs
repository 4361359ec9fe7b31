//! The fixes of diagnostics, as actions.

mod create;
mod missing;
mod qualify;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use similar::{Algorithm, DiffTag};

pub use missing::ways_out;

use super::{Action, ActionKind, Change, FileOperation};
use crate::rules::{self, Diagnostic, Fix, Front};
use crate::syntax::{Edit, Span, Tree};
use crate::workspace::{SourceFile, Workspace};

/// One fix may reveal the next, or wait for one that it overlaps. Fixes that undo each other stop here.
pub const MAX_ROUNDS: usize = 10;
/// After this long, the edits are larger than they need be.
const DIFF_PATIENCE: Duration = Duration::from_millis(200);

pub fn quick_fix(file: &Arc<SourceFile>, fix: &Fix) -> Option<Action> {
    let mut change = Change::in_file(file, fix.edits.clone());
    match fix.file_operation.clone() {
        Some(rules::FileOperation::Rename(to)) => {
            change.file_operations.push(FileOperation::Rename { from: file.path.clone(), to });
            change.file_operations_are_optional = !fix.edits.is_empty();
        }
        Some(rules::FileOperation::Copy(path)) => {
            let text = Edit::apply(file.tree.text(), &fix.edits)?;
            change.file_operations.push(FileOperation::Create { path, text });
        }
        None => {}
    }
    Some(Action::quick_fix(fix.title.clone(), change))
}

/// Editors apply this on saving, so it moves no file. `diagnostics` are those of `file`.
pub fn fix_all(
    workspace: &Workspace,
    file: &Arc<SourceFile>,
    diagnostics: &[Diagnostic],
) -> Option<Action> {
    let round = |file: &SourceFile, diagnostics: &[Diagnostic]| {
        let safe = diagnostics.iter().filter_map(|it| it.fixes.iter().find(|fix| fix.is_safe));
        let chosen = Some(compatible(safe)).filter(|chosen| !chosen.is_empty())?;
        applied(file, &chosen)
    };
    let mut text = round(file, diagnostics)?;
    let mut trial = workspace.clone();
    for _ in 1..MAX_ROUNDS {
        trial.set_buffer(&file.path, text.clone());
        let fixed = trial.load(&file.path).ok()?;
        let diagnostics = rules::check(&trial, &fixed, Front::Editor).diagnostics;
        let Some(next) = round(&fixed, &diagnostics) else { break };
        text = next;
    }
    Some(Action {
        title: "Apply all safe fixes".to_owned(),
        kind: ActionKind::Source,
        change: Change::in_file(file, changed_lines(file.tree.text(), &text)),
        notice: None,
    })
}

/// The text after `fixes`, unless they would break its syntax.
pub fn applied(file: &SourceFile, fixes: &[&Fix]) -> Option<String> {
    let edits: Vec<Edit> = fixes.iter().flat_map(|fix| fix.edits.clone()).collect();
    let keeps_syntax = |new: &String| {
        !file.tree.is_well_formed() || Tree::parse(new.clone(), file.tree.format()).is_well_formed()
    };
    Edit::apply(file.tree.text(), &edits).filter(keeps_syntax)
}

/// One edit of the whole text would lose the editor's cursor and marks.
fn changed_lines(old: &str, new: &str) -> Vec<Edit> {
    let [old, new] = [old, new].map(|text| Vec::from_iter(text.split_inclusive('\n')));
    let deadline = Some(Instant::now() + DIFF_PATIENCE);
    let mut edits = Vec::new();
    let mut offset = 0;
    for step in similar::capture_diff_slices_deadline(Algorithm::Myers, &old, &new, deadline) {
        let start = offset;
        offset += old[step.old_range()].iter().map(|line| line.len()).sum::<usize>();
        if step.tag() != DiffTag::Equal {
            edits.push(Edit::replace(Span::new(start, offset), new[step.new_range()].concat()));
        }
    }
    edits
}

/// The fixes that only edit text and do not touch an earlier one.
pub fn compatible<'a>(fixes: impl IntoIterator<Item = &'a Fix>) -> Vec<&'a Fix> {
    let mut ends_by_start = BTreeMap::new();
    let mut chosen = Vec::new();
    for fix in fixes.into_iter().filter(|fix| fix.file_operation.is_none()) {
        let is_free = |edit: &Edit| {
            let before = ends_by_start.range(..=edit.span.end).next_back();
            before.is_none_or(|(&start, &end)| {
                // Deleting neighbouring lines commutes, where two insertions at one place do not.
                let only_abuts = end == edit.span.start && start < end && !edit.span.is_empty();
                end < edit.span.start || only_abuts
            })
        };
        if fix.edits.iter().all(is_free) {
            ends_by_start.extend(fix.edits.iter().map(|edit| (edit.span.start, edit.span.end)));
            chosen.push(fix);
        }
    }
    chosen
}

//! The fixes of diagnostics, as actions.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::{Action, ActionKind, Change, FileOperation};
use crate::rules::{self, Diagnostic, Fix};
use crate::syntax::Edit;
use crate::workspace::SourceFile;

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
    Some(Action { title: fix.title.clone(), kind: ActionKind::QuickFix, change, notice: None })
}

/// Editors apply this on saving, so it moves no file.
pub fn fix_all(file: &Arc<SourceFile>, diagnostics: &[Diagnostic]) -> Option<Action> {
    let safe = diagnostics.iter().filter_map(|it| it.fixes.iter().find(|fix| fix.is_safe));
    let edits: Vec<Edit> = compatible(safe).iter().flat_map(|fix| fix.edits.clone()).collect();
    (!edits.is_empty()).then(|| Action {
        title: "Apply all safe fixes".to_owned(),
        kind: ActionKind::Source,
        change: Change::in_file(file, edits),
        notice: None,
    })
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

#[test]
fn fixes_that_touch_wait_for_the_next_round() {
    let fix = |start, end| {
        Fix::new(format!("{start}-{end}"), [Edit::delete(crate::syntax::Span::new(start, end))])
    };
    let fixes = [fix(0, 4), fix(2, 3), fix(4, 6), fix(8, 8), fix(8, 8), fix(7, 9)];
    let titles: Vec<_> = compatible(&fixes).iter().map(|fix| fix.title.as_str()).collect();
    assert_eq!(titles, ["0-4", "4-6", "8-8"]);
}

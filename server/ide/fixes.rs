//! The fixes of diagnostics, as actions.

use std::sync::Arc;

use super::{Action, ActionKind, Change, FileOperation};
use crate::rules::{self, Diagnostic, Fix};
use crate::syntax::{Edit, Span};
use crate::workspace::SourceFile;

pub fn quick_fix(file: &Arc<SourceFile>, fix: &Fix) -> Option<Action> {
    let mut change = Change::in_file(file, fix.edits.clone());
    match fix.file_operation.clone() {
        Some(rules::FileOperation::Rename(to)) => {
            change.file_operations.push(FileOperation::Rename { from: file.path.clone(), to });
        }
        Some(rules::FileOperation::Copy(path)) => {
            let text = Edit::apply(file.tree.text(), &fix.edits)?;
            change.file_operations.push(FileOperation::Create { path, text });
        }
        None => {}
    }
    Some(Action { title: fix.title.clone(), kind: ActionKind::QuickFix, change, notice: None })
}

/// The safe fix of each diagnostic, but for those that touch an earlier fix or move files: editors
/// apply this on saving.
pub fn fix_all(file: &Arc<SourceFile>, diagnostics: &[Diagnostic]) -> Option<Action> {
    let is_wanted = |fix: &&Fix| fix.is_safe && fix.file_operation.is_none();
    let extent = |fix: &Fix| fix.edits.iter().map(|edit| edit.span).reduce(Span::cover);
    let fixes = diagnostics.iter().filter_map(|it| it.fixes.iter().find(is_wanted));
    let mut fixes: Vec<_> = fixes.filter_map(|fix| Some((extent(fix)?, fix))).collect();
    fixes.sort_by_key(|(extent, _)| *extent);
    fixes.dedup_by(|(later, _), (kept, _)| later == kept || later.start < kept.end);
    let edits: Vec<Edit> = fixes.iter().flat_map(|(_, fix)| fix.edits.clone()).collect();
    (!edits.is_empty()).then(|| Action {
        title: "Apply all safe fixes".to_owned(),
        kind: ActionKind::Source,
        change: Change::in_file(file, edits),
        notice: None,
    })
}

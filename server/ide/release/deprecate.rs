//! "Deprecate with reason"

use std::sync::Arc;

use crate::ide::{Action, ActionKind, Change};
use crate::syntax::substatements::Substatements;
use crate::syntax::{Edit, Keyword, Span, Stmt, editing};
use crate::versioning::compare::keyword_for;
use crate::versioning::status::reason_keyword;
use crate::workspace::{Known, SourceFile, Workspace};

/// For the innermost definition around `span`, if that is current.
pub(super) fn action(workspace: &Workspace, file: &Arc<SourceFile>, span: Span) -> Option<Action> {
    let innermost = file.tree.statement_at(span.start())?;
    let takes_status = |it: &Stmt| {
        it.keyword().is_builtin() && Substatements::of(*it).slot(Keyword::Status).is_some()
    };
    let definition = innermost.with_ancestors().find(takes_status)?;
    let status = definition.child(Keyword::Status);
    if definition.is_damaged() || status.is_some_and(|it| it.arg() != "current") {
        return None;
    }
    let mut edits = Vec::new();
    let keyword = reason_keyword(workspace, file)
        .or_else(|| keyword_for(file, Known::StatusDescription, &mut edits))?;
    let title = match edits.is_empty() {
        true => "Deprecate with reason",
        false => "Deprecate with reason, importing ietf-semver",
    };
    let reason = format!("{keyword} \"TODO: why, and what to use instead.\";");
    match status {
        Some(status) => edits.extend([
            Edit::replace(status.arg_span(), "deprecated"),
            editing::insert_child(status, Keyword::Prefixed, &reason),
        ]),
        None => {
            let source = format!("status deprecated {{\n\t{reason}\n}}");
            edits.push(editing::insert_child(definition, Keyword::Status, &source));
        }
    }
    let change = Change::in_file(file, edits);
    Some(Action { title: title.to_owned(), kind: ActionKind::Rewrite, change, notice: None })
}

//! "Deprecate", with a reason where the module can give one.

use std::sync::Arc;

use crate::ide::{Action, ActionKind, Change};
use crate::syntax::substatements::Substatements;
use crate::syntax::{Edit, Keyword, Span, Stmt, editing};
use crate::versioning::compare::keyword_for;
use crate::versioning::status::reason_keyword;
use crate::workspace::{Known, SourceFile, Workspace};

/// For the definition whose keyword or name `span` is on, if that is current.
pub(super) fn actions(
    workspace: &Workspace,
    file: &Arc<SourceFile>,
    span: Span,
) -> Option<Vec<Action>> {
    let definition = file.tree.statement_at(span.start())?;
    let is_on_heading =
        definition.keyword_span().cover(definition.arg_span()).touches(span.start());
    let takes_status = definition.keyword().is_builtin()
        && Substatements::of(definition).slot(Keyword::Status).is_some();
    let is_current = definition.child_arg(Keyword::Status).is_none_or(|it| it == "current");
    if !is_on_heading || !takes_status || !is_current || definition.is_damaged() {
        return None;
    }
    let action = |title: &str, keyword: Option<String>, mut edits: Vec<Edit>| {
        edits.extend(deprecation(definition, keyword));
        let change = Change::in_file(file, edits);
        Action { title: title.to_owned(), kind: ActionKind::Rewrite, change, notice: None }
    };
    let mut import = Vec::new();
    let keyword = reason_keyword(workspace, file)
        .or_else(|| keyword_for(file, Known::StatusDescription, &mut import));
    Some(match keyword {
        Some(_) if import.is_empty() => vec![action("Deprecate with reason", keyword, import)],
        Some(_) => vec![
            action("Deprecate", None, Vec::new()),
            action("Deprecate with reason, importing ietf-semver", keyword, import),
        ],
        None => vec![action("Deprecate", None, Vec::new())],
    })
}

/// `keyword` is how the file writes `status-description`, if there is to be one.
fn deprecation(definition: Stmt, keyword: Option<String>) -> Vec<Edit> {
    let reason = keyword.map(|it| format!("{it} \"TODO: why, and what to use instead.\";"));
    let Some(status) = definition.child(Keyword::Status) else {
        let ending = reason.map_or(";".to_owned(), |it| format!(" {{\n\t{it}\n}}"));
        return vec![editing::insert_child(
            definition,
            Keyword::Status,
            &format!("status deprecated{ending}"),
        )];
    };
    let reason = reason.map(|it| editing::insert_child(status, Keyword::Prefixed, &it));
    [Edit::replace(status.arg_span(), "deprecated")].into_iter().chain(reason).collect()
}

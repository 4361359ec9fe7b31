//! What a statement may hold, and in which version of YANG.

use crate::rules::{Context, Fix};
use crate::schema::{Decl, Link};
use crate::syntax::argument::date::is_calendar_date;
use crate::syntax::substatements::Substatements;
use crate::syntax::{Edit, Keyword, Span, editing};
use crate::workspace::Unmet;

/// The statements that name definitions.
pub const REFERRING: &[Keyword] =
    &[Keyword::Type, Keyword::Uses, Keyword::Base, Keyword::IfFeature, Keyword::Prefixed];

/// The table for a statement's children, if we know what they may be.
#[inline]
pub fn table_of(statement: Decl) -> Option<&'static Substatements> {
    match statement.keyword() {
        keyword if keyword.is_builtin() => Some(Substatements::of(*statement)),
        _ => statement.data_extension()?.substatements(),
    }
}

/// Whether a missing substatement may be one that is misspelled or cut off.
pub fn has_unreadable_part(statement: Decl) -> bool {
    statement.is_damaged()
        || statement.children().any(|it| it.is(Keyword::Unknown) || it.is_damaged())
}

/// The `revision-date` of an import or include, if no file has that revision.
pub fn missing_revision(link: Link<'_>) -> Option<Decl<'_>> {
    link.unmet.filter(|it| matches!(it, Unmet::RevisionDate))?;
    link.statement.child(Keyword::RevisionDate).filter(|date| is_calendar_date(date.arg()))
}

pub fn report_newer<'a>(context: &mut Context<'a>, statement: Decl<'a>, span: Span, what: &str) {
    let root = statement.unit().root().filter(|_| context.wants_suggestions());
    let edit = root.map(|root| match root.child(Keyword::YangVersion) {
        Some(version) => Edit::replace(version.arg_span(), "1.1"),
        None => editing::insert_child(*root, Keyword::YangVersion, "yang-version 1.1;"),
    });
    context
        .report(statement.unit(), span, format!("{what} needs `yang-version 1.1`"))
        .fixes(edit.map(|edit| Fix::new("Set `yang-version 1.1`", [edit])));
}

//! Faults in other files that leave this one only partly checked.

use std::collections::VecDeque;

use rustc_hash::FxHashSet;

use super::helpers::missing_revision;
use crate::rules::{Category, Cause, Check, Context, Related, Rule};
use crate::schema::{Link, Unit};
use crate::workspace::Severity;

pub static BROKEN_DEPENDENCY: Rule = Rule {
    code: "broken-dependency",
    category: Category::Language,
    severity: Severity::Warning,
    summary: "Something imported or included has a syntax error, or itself imports what is not found",
    explanation: "What is readable of that file is used, and what depends on the rest is not checked here. Other \
        tools will refuse this module until that is mended. Check that file itself to see all its errors. \
        `yangls check` reports each such fault once in a run.",
    checks: &[Check::Module(broken_dependencies)],
};

/// Each fault is reported once, at the import or include that is nearest to it.
fn broken_dependencies(context: &mut Context) {
    let covered: Vec<Unit> =
        context.schema.module().units().filter(|&it| context.covers(it)).collect();
    let own_links = || covered.iter().flat_map(|unit| unit.links());
    let mut absent: FxHashSet<_> = own_links().filter_map(absence).collect();
    let mut seen: FxHashSet<Unit> = covered.iter().copied().collect();
    let mut pending: VecDeque<(Link, Unit)> =
        own_links().filter_map(|it| Some((it, it.unit?))).collect();
    while let Some((entry, unit)) = pending.pop_front() {
        if !seen.insert(unit) {
            continue;
        }
        let (file, tree) = (unit.file(), unit.tree());
        let place = if entry.unit == Some(unit) {
            String::new()
        } else {
            format!("in \"{}\", ", file.name())
        };
        let mut report = |statement, span, fault: String, cause| {
            let message =
                format!("\"{}\" cannot be compiled: {place}{fault}", entry.statement.arg());
            let related = Related { file: file.clone(), span, message: fault };
            context
                .report_caused_by(entry.statement, statement, message)
                .cause(cause)
                .with(|it| it.related.push(related));
        };
        if let Some(error) = tree.errors().first().filter(|_| !tree.is_well_formed()) {
            report(
                unit.root(),
                error.span,
                error.message.clone(),
                Cause::Syntax(file.clone(), error.span),
            );
        }
        for link in unit.links() {
            if let Some((name, revision)) = absence(link).filter(|&it| absent.insert(it)) {
                let (what, key) = match revision {
                    Some(date) => (format!("revision {date} of "), format!("{name}@{date}")),
                    None => (String::new(), name.to_owned()),
                };
                let fault = format!("{what}\"{name}\" is not found");
                report(Some(link.statement), link.statement.arg_span(), fault, Cause::Absent(key));
            }
            pending.extend(link.unit.map(|next| (entry, next)));
        }
    }
}

/// The name of what is not found, with the revision if only that is missing.
fn absence(link: Link<'_>) -> Option<(&str, Option<&str>)> {
    let revision = link.file.and(missing_revision(link)).map(|date| date.arg());
    (link.file.is_none() || revision.is_some()).then(|| (link.statement.arg(), revision))
}

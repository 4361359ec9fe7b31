//! Ways out of a diagnostic about something that is missing: to import it, or to create it.
//!
//! They search the workspace or change other files, so they are worked out when an editor asks for
//! them, and not by the rules on each keystroke.

use super::{create, qualify};
use crate::ide::Action;
use crate::ide::navigation::value_types;
use crate::rules::{Category, Diagnostic};
use crate::schema::{Decl, Reference, Schema, Unresolved};
use crate::syntax::argument::name::QName;
use crate::syntax::{Format, Keyword, Span};
use crate::workspace::Workspace;

/// They add to the diagnostic's own fixes. The likeliest comes first.
pub fn ways_out(workspace: &Workspace, diagnostic: &Diagnostic) -> Vec<Action> {
    let Diagnostic { file, span, .. } = diagnostic;
    let has_its_import = diagnostic.rule.code == "unknown-prefix" && !diagnostic.fixes.is_empty();
    if has_its_import
        || diagnostic.rule.category != Category::Language
        || file.tree.format() != Format::Yang
    {
        return Vec::new();
    }
    let schema = Schema::new(workspace, file);
    let statement = schema.unit().decl_at(span.start()).filter(|it| !it.is_damaged());
    let mut actions = statement.map_or(Vec::new(), |it| at(it, *span));
    actions.retain(|action| diagnostic.fixes.iter().all(|fix| fix.title != action.title));
    actions
}

fn at(statement: Decl, span: Span) -> Vec<Action> {
    let is_undefined = |it: &Reference| {
        it.name.is_valid()
            && it.span().meets(span)
            && it.from.resolve(it.kind, it.name).is_err_and(|why| why != Unresolved::Unavailable)
    };
    let bases = bases_of_default(statement);
    if let Some(reference) = references(statement, &bases).into_iter().find(is_undefined) {
        let mut actions = qualify::definition(reference);
        // A mistyped keyword is far likelier than an extension that is yet to be written.
        if !statement.is(Keyword::Unknown) {
            actions.extend(create::definition(reference, &bases));
        }
        return actions;
    }
    match statement.keyword() {
        Keyword::Key | Keyword::Unique => Vec::from_iter(create::listed_leaf(statement, span)),
        _ => qualify::path(statement, span),
    }
}

/// What the statement names or may mean to, in its values too.
fn references<'a>(from: Decl<'a>, bases: &[Decl]) -> Vec<Reference<'a>> {
    let identity = |name| Reference { from, kind: Keyword::Identity, name };
    match from.keyword() {
        Keyword::Unknown => {
            vec![Reference {
                from,
                kind: Keyword::Extension,
                name: QName::split(from.keyword_text(), 0),
            }]
        }
        Keyword::Default if !bases.is_empty() => vec![identity(QName::split(from.arg(), 0))],
        Keyword::Must | Keyword::When => {
            let mut found = Vec::new();
            from.xpath()
                .tree()
                .walk(&mut |part| found.extend(part.identity_literal().map(identity)));
            found
        }
        _ => from.references().into_vec(),
    }
}

/// The identities that a `default` has to derive from, if its type is an identityref.
fn bases_of_default(statement: Decl<'_>) -> Vec<Decl<'_>> {
    let Some(holder) = statement.parent().filter(|_| statement.is(Keyword::Default)) else {
        return Vec::new();
    };
    let node = holder.node().filter(|_| !holder.is(Keyword::Typedef));
    let written = holder.child(Keyword::Type).and_then(Decl::resolved_type);
    let types =
        written.or_else(|| node?.value_type()).into_iter().flat_map(|it| value_types(it, node));
    let mut bases = types.map(|it| it.bases().filter_map(Decl::target).collect::<Vec<_>>());
    bases.find(|it| !it.is_empty()).unwrap_or_default()
}

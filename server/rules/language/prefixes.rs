//! Prefixes that the file does not declare.

use std::ops::Range;
use std::time::Duration;

use super::helpers::REFERRING;
use crate::rules::suggest::nearest;
use crate::rules::{Category, Check, Context, Fix, Rule};
use crate::schema::{Decl, Unresolved};
use crate::syntax::argument::name::{QName, is_identifier, words};
use crate::syntax::argument::node_id;
use crate::syntax::argument::xpath::{ExprKind, NodeTest};
use crate::syntax::{Edit, Keyword, Span, editing};
use crate::workspace::{Entry, Severity};

/// How many of the modules that a prefix may mean are read, and how many of those are offered.
const MAX_READ: usize = 12;
const MAX_OFFERED: usize = 3;

pub static UNKNOWN_PREFIX: Rule = Rule {
    code: "unknown-prefix",
    category: Category::Language,
    severity: Severity::Error,
    summary: "A prefix is neither the module's own nor that of an import",
    explanation: "A prefix means something only in the file that declares it (RFC 7950 section 7.1.4). If a module \
        on the search path uses the prefix for itself, or others import it so, the fix imports it.",
    checks: &[
        Check::Statements(REFERRING, prefixes_of_references),
        Check::Statements(
            &[
                Keyword::Augment,
                Keyword::Deviation,
                Keyword::Refine,
                Keyword::Key,
                Keyword::Unique,
                Keyword::Prefixed,
            ],
            prefixes_of_paths,
        ),
        Check::Statements(&[Keyword::Must, Keyword::When, Keyword::Path], prefixes_of_expression),
    ],
};

fn is_unknown(statement: Decl, prefix: &str) -> bool {
    statement.unit().module_of(Some(prefix)).err() == Some(Unresolved::UnknownPrefix)
        && is_identifier(prefix)
        && !statement.is_damaged()
}

fn prefixes_of_references<'a>(context: &mut Context<'a>, statement: Decl<'a>) {
    for reference in statement.references() {
        if let Some(prefix) = reference.name.prefix.filter(|prefix| is_unknown(statement, prefix)) {
            let span = reference.prefix_span().unwrap_or_default();
            report_prefix(context, statement, prefix, &[span]);
        } else if statement.is(Keyword::Prefixed)
            && !reference.name.is_valid()
            && !statement.is_damaged()
        {
            context.report_keyword(statement, "an extension is written `prefix:name`");
        }
    }
}

fn prefixes_of_paths<'a>(context: &mut Context<'a>, statement: Decl<'a>) {
    if statement.is(Keyword::Prefixed) && !statement.is_augmentation() {
        return;
    }
    let paths = words(statement.arg()).filter_map(|(start, word)| node_id::parse(word, start).ok());
    check_prefixes(
        context,
        statement,
        paths.flat_map(|path| path.steps).filter_map(|step| prefix_of(&step)),
    );
}

fn prefixes_of_expression<'a>(context: &mut Context<'a>, statement: Decl<'a>) {
    let Ok(parsed) = statement.xpath().valid() else {
        return;
    };
    let mut found = Vec::new();
    parsed.walk(&mut |part| {
        found.extend(part.identity_literal().filter(QName::is_valid).as_ref().and_then(prefix_of));
        let ExprKind::Path(path) = &part.kind else { return };
        found.extend(path.steps.iter().filter_map(|step| match &step.test {
            NodeTest::Name(name) => prefix_of(name),
            NodeTest::Wildcard { prefix } => prefix.clone(),
            _ => None,
        }));
    });
    check_prefixes(context, statement, found);
}

fn prefix_of<'a>(name: &QName<'a>) -> Option<(&'a str, Range<usize>)> {
    name.prefix.zip(name.prefix_range())
}

/// Reports the first of an argument's prefixes that is unknown; the rest tend to be the same.
fn check_prefixes<'a>(
    context: &mut Context<'a>,
    statement: Decl<'a>,
    prefixes: impl IntoIterator<Item = (&'a str, Range<usize>)>,
) {
    let mut unknown = prefixes.into_iter().filter(|(prefix, _)| is_unknown(statement, prefix));
    let Some((prefix, first)) = unknown.next() else { return };
    let repeats = unknown.filter(|(other, _)| *other == prefix).map(|(_, range)| range);
    let spans: Vec<Span> =
        [first].into_iter().chain(repeats).map(|it| statement.span_of(it)).collect();
    report_prefix(context, statement, prefix, &spans);
}

/// `spans` are where the statement has `prefix`, of which the first is underlined.
fn report_prefix<'a>(context: &mut Context<'a>, statement: Decl<'a>, prefix: &str, spans: &[Span]) {
    let (unit, Some(root)) = (statement.unit(), statement.unit().root()) else { return };
    // A header or an import that lacks its prefix has been reported, and may be the one meant.
    let holders =
        || root.children().filter(|it| it.is(Keyword::Import) || it.is(Keyword::BelongsTo));
    let lacks_prefix = |it: Decl| !it.child_arg(Keyword::Prefix).is_some_and(is_identifier);
    if unit.file().own_prefix().is_none()
        || unit
            .links()
            .any(|link| link.statement.is(Keyword::Import) && lacks_prefix(link.statement))
    {
        return;
    }
    let change = |declared: &str| {
        let edits = spans.iter().map(|&span| Edit::replace(span, declared));
        (
            format!("; did you mean \"{declared}\"?"),
            Fix::new(format!("Change to \"{declared}\""), edits),
        )
    };
    let import = |module: &str| {
        let edit = editing::add_import(*root, module, prefix);
        (format!("; import \"{module}\""), Fix::new(format!("Import \"{module}\""), [edit]))
    };
    let mut ways = Vec::new();
    if context.wants_suggestions() {
        for module in modules_meant(context, statement, prefix, spans[0]) {
            ways.push(
                unit.file().prefix_of_module(&module).map_or_else(|| import(&module), change),
            );
        }
        let declared =
            std::iter::once(root).chain(holders()).filter_map(|it| it.child_arg(Keyword::Prefix));
        let near = nearest(prefix, declared).map(change);
        ways.extend(near.filter(|(hint, _)| ways.iter().all(|it| it.0 != *hint)));
    }
    let hint = ways.first().map_or("", |(hint, _)| hint);
    context
        .report(unit, spans[0], format!("prefix \"{prefix}\" is not defined{hint}"))
        .fixes(ways.into_iter().map(|(_, fix)| fix));
}

/// The modules that are known by `prefix` and that the file can name. If some of them have the name
/// that follows `span`, only those.
fn modules_meant(context: &Context, statement: Decl, prefix: &str, span: Span) -> Vec<String> {
    let (workspace, own) = (context.workspace(), statement.module().name());
    let catalog = workspace.catalog(&statement.file().path);
    let mut entries = catalog.with_prefix(prefix);
    if !entries.is_empty() {
        let dependents = catalog.dependents(own);
        entries.retain(|it| it.name() == own || !dependents.contains(it.name()));
        entries.truncate(MAX_READ);
    }
    if entries.len() > 1 {
        workspace.read_exports(entries.iter().copied(), Duration::MAX);
        let is_in_name = |it: char| it.is_ascii_alphanumeric() || "_-.".contains(it);
        let rest = statement.tree().text()[span.end()..].trim_start_matches(':');
        let name = rest.split(|it| !is_in_name(it)).next().unwrap_or_default();
        let has_name = |entry: &&Entry| entry.exports().iter().any(|it| *it.name == *name);
        if entries.iter().any(has_name) {
            entries.retain(has_name);
        }
    }
    entries.iter().take(MAX_OFFERED).map(|it| it.name().to_owned()).collect()
}

//! Findings for people, in the manner of rustc.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use annotate_snippets::{AnnotationKind, Element, Group, Level, Origin, Renderer, Snippet};
use rayon::prelude::*;

use super::Denial;
use super::finding::{Excerpt, Finding, Place};
use crate::cli::output::{self, counted, terminal_safe};
use crate::workspace::Severity;

/// With more findings than this, they are counted by rule at the end.
const FEW_FINDINGS: usize = 10;

/// How many related places of one finding are shown. The other formats have them all.
const MAX_RELATED: usize = 4;

pub fn render(findings: &[Finding], files: usize, denial: &Denial) -> String {
    let renderer = if output::wants_colours() { Renderer::styled() } else { Renderer::plain() };
    let each = findings.par_iter().map(|finding| renderer.render(&groups(finding)) + "\n\n");
    each.collect::<String>() + &counts_by_rule(findings) + &summary(findings, files, denial)
}

fn groups(finding: &Finding) -> Vec<Group<'_>> {
    let level = match finding.severity {
        Severity::Error => Level::ERROR,
        Severity::Warning => Level::WARNING,
        Severity::Info => Level::INFO,
        Severity::Hint => Level::HELP.with_name("hint"),
    };
    let title = level.primary_title(terminal_safe(&finding.message)).id(finding.code);
    let help = finding.fix.as_ref().map(|fix| {
        let by_flag = if fix.is_safe { " (--fix does this)" } else { "" };
        Level::HELP.message(format!("{}{by_flag}", terminal_safe(&fix.title)))
    });
    let related = finding.related.iter().take(MAX_RELATED).map(|(place, message)| {
        Level::NOTE.secondary_title(terminal_safe(message)).element(source(place))
    });
    let rest =
        finding.related.len().checked_sub(MAX_RELATED).filter(|&count| count > 0).map(|count| {
            let text = format!("and {}", counted(count, "more place", "more places"));
            Group::with_title(Level::NOTE.secondary_title(text))
        });
    let path = finding.path.as_deref().filter(|it| *it != "/");
    let path = path.map(|it| Level::NOTE.with_name("path").message(terminal_safe(it)));
    [title.element(source(&finding.place)).elements(path).elements(help)]
        .into_iter()
        .chain(related)
        .chain(rest)
        .collect()
}

/// The gravest first, and among those the most frequent.
fn counts_by_rule(findings: &[Finding]) -> String {
    if findings.len() <= FEW_FINDINGS {
        return String::new();
    }
    let mut counts = BTreeMap::<_, usize>::new();
    for finding in findings {
        *counts.entry((finding.severity, finding.code)).or_default() += 1;
    }
    let mut rows: Vec<_> = counts.into_iter().collect();
    rows.sort_by_key(|&((severity, _), count)| (severity, Reverse(count)));
    let width = findings.len().to_string().len();
    let row = |((severity, code), count): ((Severity, &str), usize)| {
        format!("{count:>width$}  {:7}  {code}\n", severity.name())
    };
    rows.into_iter().map(row).collect::<String>() + "\n"
}

fn source(place: &Place) -> Element<'_> {
    let file = terminal_safe(&place.file);
    let Some(Excerpt { line, span }) = &place.excerpt else {
        return Origin::path(file).line(place.start.line).char_column(place.start.column).into();
    };
    let [start, end] = [span.start(), span.end()].map(|at| terminal_safe(&line[..at]).len());
    // An empty source would lose its line number.
    let line = if line.is_empty() { " ".into() } else { terminal_safe(line) };
    let snippet = Snippet::source(line).line_start(place.start.line).path(file);
    snippet.annotation(AnnotationKind::Primary.span(start..end)).into()
}

fn summary(findings: &[Finding], files: usize, denial: &Denial) -> String {
    let kinds = [
        (Severity::Error, "error", "errors"),
        (Severity::Warning, "warning", "warnings"),
        (Severity::Info, "info", "infos"),
        (Severity::Hint, "hint", "hints"),
    ];
    let counts = kinds.into_iter().filter_map(|(severity, one, many)| {
        let count = findings.iter().filter(|it| it.severity == severity).count();
        (count > 0).then(|| counted(count, one, many))
    });
    let counts: Vec<_> = counts.collect();
    let found = match output::warning_count() {
        _ if !counts.is_empty() => counts.join(", "),
        0 => "no problems".into(),
        count => format!("{} on standard error", counted(count, "warning", "warnings")),
    };
    let fixable = match findings.iter().filter(|it| it.is_fixable()).count() {
        0 => String::new(),
        count => format!(" --fix can mend {count}."),
    };
    // An error needs no word on why the run fails.
    let denied =
        findings.iter().filter(|it| it.severity > Severity::Error && denial.denies(it.code));
    let denied = match Vec::from_iter(denied.map(|it| it.code).collect::<BTreeSet<_>>()) {
        codes if codes.is_empty() => String::new(),
        codes => format!(" --deny fails on {}.", codes.join(", ")),
    };
    format!("Checked {}: {found}.{denied}{fixable}\n", counted(files, "file", "files"))
}

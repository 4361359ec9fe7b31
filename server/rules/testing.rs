//! Checks rules against fixtures; `crate::fixture` has their syntax.

use super::{Category, Diagnostic, Front, Rule};
use crate::fixture::Fixture;
use crate::syntax::{Edit, Span};
use crate::workspace::SourceFile;

pub fn diagnostics(fixture: &Fixture) -> Vec<Diagnostic> {
    let of_file = |file| super::check(&fixture.workspace, &file, Front::Editor).diagnostics;
    fixture.modules().into_iter().flat_map(of_file).collect()
}

/// The fixture's files have exactly the diagnostics that its carets label with a code. A severity
/// other than the rule's default follows the code, and a part of the message may follow a colon.
/// Rules outside the language count only if the fixture labels one of their category.
#[track_caller]
pub fn check(text: &str) {
    let fixture = Fixture::new(text);
    let labelled: Vec<Category> =
        fixture.annotations.iter().map(|it| rule_of(&it.label).category).collect();
    check_only(&fixture, |it| {
        it.rule.category == Category::Language || labelled.contains(&it.rule.category)
    });
}

/// In each case, the text between `«` and `»` has the diagnostic `label`. Nothing else has that rule's
/// or, if it is a language rule, any other language rule's.
#[track_caller]
pub fn check_rule(label: &str, cases: &[&str]) {
    let rule = rule_of(label);
    let is_language = |it: &Rule| it.category == Category::Language;
    let failures = cases.iter().filter_map(|case| {
        let mut fixture = Fixture::new(case);
        fixture.annotations.iter_mut().for_each(|it| it.label = label.to_owned());
        let found = complaints(&fixture, |it| {
            it.rule.code == rule.code || (is_language(rule) && is_language(it.rule))
        });
        (!found.is_empty()).then(|| format!("\n{case}\n{found}\n"))
    });
    let failures: String = failures.collect();
    assert!(failures.is_empty(), "{failures}");
}

fn rule_of(label: &str) -> &'static Rule {
    label.split([' ', ':']).next().and_then(super::by_code).expect("a label starts with a code")
}

/// As `check`, for the diagnostics that `counts`.
#[track_caller]
pub fn check_only(fixture: &Fixture, counts: impl Fn(&Diagnostic) -> bool) {
    let complaints = complaints(fixture, counts);
    assert!(complaints.is_empty(), "\n{complaints}");
}

fn complaints(fixture: &Fixture, counts: impl Fn(&Diagnostic) -> bool) -> String {
    let mut unexpected: Vec<Diagnostic> = diagnostics(fixture).into_iter().filter(counts).collect();
    let mut complaints = Vec::new();
    for annotation in &fixture.annotations {
        let (label, words) = annotation.label.split_once(": ").unwrap_or((&annotation.label, ""));
        let fits = |it: &Diagnostic| {
            it.file.path == annotation.path
                && it.span == annotation.span
                && label_of(it) == label
                && it.message.contains(words)
        };
        match unexpected.iter().position(fits) {
            Some(index) => drop(unexpected.remove(index)),
            None => {
                let file = fixture.workspace.load(&annotation.path).unwrap();
                complaints.push(format!(
                    "missing {} {}",
                    place(&file, annotation.span),
                    annotation.label
                ));
            }
        }
    }
    complaints.extend(
        unexpected.iter().map(|it| {
            format!("found {} {}: {}", place(&it.file, it.span), label_of(it), it.message)
        }),
    );
    complaints.join("\n")
}

/// Applying the fix whose title holds `title` gives a file that holds `expected`, and no longer has
/// that diagnostic.
#[track_caller]
pub fn check_fix(text: &str, title: &str, expected: &str) {
    let mut fixture = Fixture::new(text);
    let before = diagnostics(&fixture);
    let offered = || {
        before
            .iter()
            .flat_map(|diagnostic| diagnostic.fixes.iter().map(move |fix| (diagnostic, fix)))
    };
    let Some((diagnostic, fix)) = offered().find(|(_, fix)| fix.title.contains(title)) else {
        panic!("no such fix among {:?}", offered().map(|(_, fix)| &fix.title).collect::<Vec<_>>());
    };
    let fixed =
        Edit::apply(diagnostic.file.tree.text(), &fix.edits).expect("the edits do not overlap");
    assert!(fixed.contains(expected), "the fix gave\n{fixed}");
    fixture.workspace.set_buffer(&diagnostic.file.path, fixed);
    let count =
        |all: &[Diagnostic]| all.iter().filter(|it| it.rule.code == diagnostic.rule.code).count();
    assert!(count(&diagnostics(&fixture)) < count(&before), "the fix left the diagnostic");
}

fn label_of(diagnostic: &Diagnostic) -> String {
    if diagnostic.severity == diagnostic.rule.severity {
        return diagnostic.rule.code.to_owned();
    }
    format!("{} {:?}", diagnostic.rule.code, diagnostic.severity).to_lowercase()
}

fn place(file: &SourceFile, span: Span) -> String {
    let text = file.tree.text().get(span.range()).unwrap_or("?");
    format!("{}:{} `{text}`", file.path.display(), file.tree.lines().line_of(span.start()) + 1)
}

//! Whatever is offered has to keep the data tree and bring no error; `faults` checks that.

mod corpus;
mod extract;
mod inline;

use std::sync::Arc;

use super::actions;
use crate::fixture::Fixture;
use crate::ide::Action;
use crate::rules::{self, Front};
use crate::schema::Schema;
use crate::syntax::{Edit, Span};
use crate::versioning::compare::{Class, Comparison};
use crate::workspace::{Severity, SourceFile, Workspace};

fn edited(file: &SourceFile, action: &Action) -> String {
    Edit::apply(file.tree.text(), &action.change.edits[0].1).expect("the edits do not overlap")
}

/// New errors, changes that `yangls diff` finds in the meaning or in a text, and lost comments.
fn faults(workspace: &Workspace, file: &Arc<SourceFile>, action: &Action) -> Vec<String> {
    let mut after = workspace.clone();
    after.set_buffer(&file.path, edited(file, action));
    let new = after.load(&file.path).unwrap();
    let errors = |workspace: &Workspace, file| {
        let all = rules::check(workspace, file, Front::Editor).diagnostics.into_iter();
        all.filter(|it| it.severity == Severity::Error).map(|it| it.message).collect::<Vec<_>>()
    };
    let (old_errors, mut faults) = (errors(workspace, file), errors(&after, &new));
    faults.retain(|message| !old_errors.contains(message));
    let comparison = Comparison::of(&Schema::new(workspace, file), &Schema::new(&after, &new));
    for change in comparison.changes {
        let is_new_definition = !change.path.starts_with('/') && change.class == Class::Compatible;
        let rewords = ["description", "reference", "error-message"].iter().any(|keyword| {
            let texts = [&change.old, &change.new].map(|it| it.statement());
            texts.iter().all(|it| it.keyword_text() == *keyword) && texts[0].arg() != texts[1].arg()
        });
        if (change.class > Class::Editorial && !is_new_definition) || rewords {
            faults.push(format!("{}: {}", change.path, change.message));
        }
    }
    let first_lines = |file: &SourceFile| -> Vec<String> {
        let first_line = |it: &Span| file.tree.text()[it.range()].lines().next().map(String::from);
        file.tree.comments().iter().filter_map(first_line).collect()
    };
    let kept = first_lines(&new);
    faults.extend(first_lines(file).into_iter().filter(|comment| !kept.contains(comment)));
    faults
}

/// The file after the action whose title starts with `title`, if it is offered.
#[track_caller]
fn apply(text: &str, title: &str) -> Option<String> {
    let fixture = Fixture::new(text);
    let (file, span) = fixture.selection();
    let offered = actions(&fixture.workspace, &file, span);
    let action = offered.iter().find(|it| it.title.starts_with(title))?;
    let result = edited(&file, action);
    assert_eq!(faults(&fixture.workspace, &file, action), [""; 0], "in\n{result}");
    Some(result)
}

/// With LF and with CRLF, the action gives a file that holds each of `expected`.
#[track_caller]
fn check(text: &str, title: &str, expected: &[&str]) {
    let text = text.strip_prefix('\n').unwrap_or(text);
    for line_ending in ["\n", "\r\n"] {
        let result = apply(&text.replace('\n', line_ending), title).expect("it is offered");
        for part in expected {
            assert!(result.contains(&part.replace('\n', line_ending)), "no\n{part}\nin\n{result}");
        }
    }
}

#[track_caller]
fn check_refused(text: &str, title: &str) {
    assert_eq!(apply(text, title), None);
}

#[test]
fn a_wrong_rewrite_has_faults() {
    let fixture = Fixture::new("@ leaf a { type int8; $0/* c */ units m; description d;$0 }");
    let (file, span) = fixture.selection();
    for wrong in [
        "units m; description d;",
        "/* c */ units km; description d;",
        "/* c */ units m; description e;",
        "/* c */ units m; description d; if-feature f;",
    ] {
        let change = crate::ide::Change::in_file(&file, vec![Edit::replace(span, wrong)]);
        let kind = crate::ide::ActionKind::Inline;
        let action = Action { title: String::new(), kind, change, notice: None };
        assert!(!faults(&fixture.workspace, &file, &action).is_empty(), "{wrong}");
    }
}

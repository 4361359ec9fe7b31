//! `yangls check --deny`

use crate::support::{Project, module};

fn with_an_unused_import() -> Project {
    let project = Project::new("");
    project.write("m.yang", module("m", "import ietf-yang-types { prefix y; }"));
    project
}

#[test]
fn only_the_named_rules_fail_the_run() {
    let project = with_an_unused_import();
    assert_eq!(project.run(&["check", "--deny", "breaking-change"]).status, 0);
    let run = project.run(&["check", "--deny", "breaking-change, unused-import"]);
    assert!(run.status == 1 && run.stdout.contains("--deny fails on unused-import."), "{run:?}");
}

#[test]
fn a_misspelt_code_stops_the_run() {
    let run = with_an_unused_import().run(&["check", "--deny", "unused-imports"]);
    assert!(run.status == 2 && run.stderr.contains("did you mean \"unused-import\"?"), "{run:?}");
}

#[test]
fn a_denied_rule_runs_though_it_is_off() {
    let project = with_an_unused_import();
    project.write("yangls.toml", "[rules]\nunused-import = 'off'");
    assert_eq!(project.findings(&[]), [""; 0]);
    assert_eq!(project.findings(&["--deny", "unused-import"]), ["m.yang:4 unused-import"]);
    assert_eq!(project.run(&["check", "--deny", "guideline-documentation"]).status, 1);
}

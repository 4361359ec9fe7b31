//! `yangls check`, `rules`, `schema` and `completions`.

use std::process::Stdio;

use expect_test::expect;
use serde_json::json;

use crate::support::{Project, module};

const FAULTY: &str = r#"
//- a.yang
module a {
  namespace "urn:a";
  prefix a;
  leaf x { description "é"; type strin; }
  leaf x { type string; }
}
"#;

#[test]
fn text_shows_the_source_and_related_places() {
    let run = Project::new(FAULTY).run(&["check"]);
    assert_eq!((run.status, run.stderr.as_str()), (1, ""));
    expect![[r#"
        error[unknown-type]: no type "strin" in module "a"; did you mean "string"?
         --> a.yang:4:34
          |
        4 |   leaf x { description "é"; type strin; }
          |                                  ^^^^^
          |
          = help: Change to "string"

        error[duplicate-node]: there is already a leaf "x" here
         --> a.yang:5:8
          |
        5 |   leaf x { type string; }
          |        ^
          |
        note: the first one
         --> a.yang:4:8
          |
        4 |   leaf x { description "é"; type strin; }
          |        ^

        Checked 1 file: 2 errors.
    "#]]
    .assert_eq(&run.stdout);
}

#[test]
fn json_counts_lines_and_characters_from_one() {
    let mut first =
        Project::new(FAULTY).run(&["check", "--format", "json", "a.yang"]).json()[0].take();
    assert!(first["message"].take().as_str().unwrap().contains("strin"));
    let expected = json!({
        "file": "a.yang", "line": 4, "column": 34, "end_line": 4, "end_column": 39,
        "severity": "error", "category": "language", "code": "unknown-type", "message": null,
    });
    assert_eq!(first, expected);
}

#[test]
fn users_text_stays_text_in_every_format() {
    let project = Project::new("");
    project.write(
        "a b,c/a.yang",
        module("a", "leaf x { type int8; default '[a](b){0}%\n::error::\x1b[2J'; }"),
    );
    let print = |format| project.run(&["check", "--format", format]);

    assert!(!print("text").stdout.contains('\x1b'));
    let github = print("github").stdout;
    assert!(github.lines().all(|line| line.contains(" file=a b%2Cc/a.yang,line=")), "{github}");
    assert!(github.contains("{0}%25") && !github.contains('\x1b'), "{github}");

    let sarif = print("sarif").json();
    let result = &sarif["runs"][0]["results"][0];
    assert_eq!(
        result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"],
        "a%20b%2Cc/a.yang"
    );
    assert!(result["message"]["text"].as_str().unwrap().contains(r"\[a\](b){{0}}"), "{result}");
    let rules = sarif["runs"][0]["tool"]["driver"]["rules"].as_array().unwrap();
    assert!(rules.iter().any(|rule| rule["id"] == result["ruleId"]));
}

#[test]
fn the_exit_status_follows_the_severities() {
    let project = Project::new("");
    project.write("a.yang", module("a", "leaf x { type missing; }"));
    for (severity, plain, denying) in
        [("error", 1, 1), ("warning", 0, 1), ("hint", 0, 0), ("off", 0, 0)]
    {
        project.write("yangls.toml", format!("[rules]\nunknown-type = '{severity}'"));
        assert_eq!(project.run(&["check"]).status, plain, "{severity}");
        assert_eq!(project.run(&["check", "--deny-warnings"]).status, denying, "{severity}");
    }
}

#[test]
fn what_cannot_run_exits_with_two_and_prints_no_result() {
    let project = Project::new(FAULTY);
    project.write("notes.txt", "No modules here.");
    let check = |arguments: &[&str], cause: &str| {
        let run = project.run(&[&["check"], arguments].concat());
        assert_eq!((run.status, run.stdout.as_str()), (2, ""), "{run:?}");
        assert!(run.stderr.contains(cause), "{run:?}");
    };
    check(&["gone.yang"], "gone.yang: no such file");
    check(&["notes.txt"], "notes.txt: expected a module");
    check(&["--library", "notes.txt"], "notes.txt: ");
    check(&["--baseline", ""], "--baseline");
    check(&["--baseline", "main"], "not in a repository");
    project.commit();
    check(&["--baseline", "v9"], "no such commit");
    check(&["--baseline=--output=stolen"], "no such commit");
    check(&["--baseline", "HEAD\nHEAD"], "no such commit");
    let without_git =
        project.command().env("PATH", "").args(["check", "--baseline", "HEAD"]).output();
    assert!(String::from_utf8_lossy(&without_git.unwrap().stderr).contains("git cannot be run"));
}

#[test]
fn imports_come_from_the_flag_and_the_environment() {
    let project = Project::new("");
    project.write("src/a.yang", module("a", "import b { prefix b; } leaf x { type b:t; }"));
    project.write("lib/deep/b.yang", module("b", "typedef t { type string; }"));
    assert_eq!(project.findings(&["src"]), ["src/a.yang:4 module-not-found"]);
    let list = std::env::join_paths(["src", "lib"]).unwrap();
    assert_eq!(project.run(&["check", "src/a.yang", "-p", list.to_str().unwrap()]).status, 0);
    assert!(
        project
            .command()
            .env("YANG_MODPATH", "lib")
            .args(["check", "src"])
            .output()
            .unwrap()
            .status
            .success()
    );
}

#[test]
fn a_commit_hook_that_names_one_file_finds_imports_in_the_repository() {
    let project = Project::new("");
    project.write("src/a.yang", module("a", "import b { prefix b; } leaf x { type b:t; }"));
    project.write("lib/b.yang", module("b", "typedef t { type string; }"));
    project.commit();
    assert_eq!(project.findings(&["src/a.yang"]), [""; 0]);
}

#[test]
fn a_submodule_is_reported_once_however_it_is_reached() {
    let project = Project::new(
        "//- s.yang\nsubmodule s { belongs-to m { prefix m; } leaf x { type missing; } }",
    );
    for date in ["2025-01-01", "2026-01-01"] {
        project
            .write(&format!("m@{date}.yang"), module("m", &format!("include s; revision {date};")));
    }
    for arguments in [&["."][..], &["s.yang"], &["m@2025-01-01.yang"], &["s.yang", ".", "./s.yang"]]
    {
        assert_eq!(project.findings(arguments), ["s.yang:1 unknown-type"], "{arguments:?}");
    }
}

#[test]
fn fix_applies_safe_fixes_and_reports_the_rest() {
    let project = Project::new("");
    project.write(
        "a.yang",
        module(
            "a",
            "leaf x { description “one”; type strin; }\nleaf y { units “two”; type int8; }",
        ),
    );
    assert_eq!(project.findings(&["--fix"]), ["a.yang:4 unknown-type"]);
    assert_eq!(
        project.read("a.yang"),
        module(
            "a",
            "leaf x { description \"one\"; type strin; }\nleaf y { units \"two\"; type int8; }"
        )
    );
}

#[test]
fn faults_in_the_settings_are_warned_of_and_the_check_goes_on() {
    let project = Project::new(FAULTY);
    project.write(
        "yangls.toml",
        "gidelines = true\n[rules]\nunknown-typ = 'off'\nduplicate-node = 'off'",
    );
    let run = project.run(&["check"]);
    assert!(run.stdout.ends_with("Checked 1 file: 1 error.\n"), "{run:?}");
    expect![[r#"
        warning: yangls.toml: the setting "gidelines" is ignored: unknown key `gidelines`, expected one of `path`, `exclude`, `baseline`, `library`, `guidelines`, `rules`, `tags`, `data`, `format`, `editor`, `compatibility`
        warning: yangls.toml: there is no rule "unknown-typ"; did you mean "unknown-type"?
    "#]].assert_eq(&run.stderr);
}

#[test]
fn a_closed_pipe_changes_nothing() {
    let project = Project::new(FAULTY);
    let (reader, writer) = std::io::pipe().unwrap();
    drop(reader);
    let output =
        project.command().arg("check").stdout(writer).stderr(Stdio::piped()).output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(1), Vec::new()));
}

#[test]
fn rules_schema_and_completions_describe_the_tool() {
    let project = Project::new("");
    assert!(project.run(&["rules"]).stdout.lines().any(|line| line.starts_with("unknown-type ")));
    assert!(
        project
            .run(&["rules", "unknown-type"])
            .stdout
            .starts_with("unknown-type (language, error)")
    );
    assert_eq!(project.run(&["rules", "no-such-rule"]).status, 2);
    assert_eq!(project.run(&["schema"]).json()["properties"]["guidelines"]["type"], "boolean");
    assert!(project.run(&["completions", "bash"]).stdout.contains("--deny-warnings"));
}

//! `yangls diff`

use expect_test::expect;
use serde_json::json;

use crate::support::{Project, module};

fn versioned(versions: &[&str], body: &str) -> String {
    let revision = |(index, version)| {
        format!("  revision 202{index}-01-01 {{ s:module-version {version}; }}\n")
    };
    let history: String = versions.iter().enumerate().rev().map(revision).collect();
    module("m", &format!("  import ietf-semver {{ prefix s; }}\n{history}  {body}"))
}

fn narrowed(version: &str) -> Project {
    let project = Project::new("");
    project.write("old/m.yang", versioned(&["1.0.0"], "leaf a { type uint8 { range 1..9; } }"));
    project.write(
        "new/m.yang",
        versioned(&["1.0.0", version], "leaf a { type uint8 { range 2..9; } }"),
    );
    project
}

#[test]
fn the_exit_status_tells_whether_the_version_understates_the_change() {
    let run = narrowed("1.1.0").run(&["diff", "old/m.yang", "new/m.yang"]);
    assert_eq!(run.status, 1);
    expect![[r#"
        m 1.0.0 to 1.1.0: breaking
          breaking    /m:a: range narrowed from 1..9 to 2..9
                      old/m.yang:6 -> new/m.yang:7
          editorial   module m: revision "2021-01-01" added
                      old/m.yang:1 -> new/m.yang:5
        Required version: 2.0.0. The declared version understates the change.
    "#]]
    .assert_eq(&run.stdout);

    let run = narrowed("2.0.0").run(&["diff", "--format", "json", "old/m.yang", "new/m.yang"]);
    let found = run.json();
    assert_eq!(
        (run.status, &found["class"], &found["required_version"]),
        (0, &json!("breaking"), &json!("2.0.0"))
    );
    let change = json!({
        "path": "/m:a", "class": "breaking", "message": "range narrowed from 1..9 to 2..9",
        "inherited": false, "unproven": false,
        "old": { "file": "old/m.yang", "line": 6, "column": 25 },
        "new": { "file": "new/m.yang", "line": 7, "column": 25 },
    });
    assert_eq!(found["changes"][1], change);
}

#[test]
fn folders_resolve_their_own_imports() {
    let project = Project::new("");
    for (folder, range) in [("old", "1..9"), ("new", "1..20")] {
        let write = |name: &str, body: &str| {
            project.write(&format!("{folder}/{name}.yang"), module(name, body))
        };
        write("types", &format!("typedef t {{ type uint8 {{ range \"0 | {range}\"; }} }}"));
        write("user", "import types { prefix t; } leaf a { type t:t; }");
        write("same", "");
        write(&format!("only-{folder}"), "");
    }
    let run = project.run(&["diff", "--format", "markdown", "old", "new"]);
    expect![[r#"
        5 modules: 1 breaking, 2 compatible, 2 unchanged.

        ### `only-new` (no revision): added

        ### `only-old` (no revision): removed

        ### `types` (no revision) to (no revision): compatible

        Derived version: 1.1.0, after 1.0.0. There is no new revision.

        | Class | Path | Change | Old | New |
        |---|---|---|---|---|
        | compatible | `typedef t` | range widened from 0..9 to 0..20 (reaches 1 node) | `types.yang:4` | `types.yang:4` |
    "#]].assert_eq(&run.stdout);
    let found = project.run(&["diff", "--format", "json", "old", "new"]).json();
    assert_eq!((&found["class"], &found["modules"][0]["old"]), (&json!("breaking"), &json!(null)));
}

#[test]
fn a_modules_words_stay_text() {
    let project = Project::new("");
    project.write("old.yang", module("m", "leaf a { type string; }"));
    project.write("new.yang", module("m", "leaf a { type string; units '<b>|[x](y)\u{1b}'; }"));
    let markdown = project.run(&["diff", "--format", "markdown", "old.yang", "new.yang"]).stdout;
    assert!(markdown.contains(r#"units "&lt;b>\|\[x\]\(y) " added"#), "{markdown}");
    assert!(!project.run(&["diff", "old.yang", "new.yang"]).stdout.contains('\u{1b}'));
}

#[test]
fn a_version_is_derived_from_the_revisions_at_hand() {
    let project = Project::new("");
    let mut history = String::new();
    for (year, body) in [(2020, "feature a;"), (2021, ""), (2022, "feature b;")] {
        history.insert_str(0, &format!("revision {year}-01-01; "));
        project.write(&format!("m@{year}-01-01.yang"), module("m", &format!("{history}{body}")));
    }
    let found =
        project.run(&["diff", "--format", "json", "m@2021-01-01.yang", "m@2022-01-01.yang"]).json();
    assert_eq!(
        (&found["derived_version"], &found["required_version"]),
        (&json!("2.1.0"), &json!(null))
    );
}

#[test]
fn a_version_that_another_branch_has_is_not_required() {
    let project = Project::new("");
    for (date, version, body) in
        [("2020", "1.0.0", ""), ("2021", "1.1.0", "feature b;"), ("2022", "1.0.1", "feature c;")]
    {
        let header = format!(
            "import ietf-yang-semver {{ prefix v; }} revision {date}-01-01 {{ v:version {version}; }}"
        );
        project.write(&format!("m@{version}.yang"), module("m", &format!("{header} {body}")));
    }
    let found = project.run(&["diff", "--format", "json", "m@1.0.0.yang", "m@1.0.1.yang"]).json();
    assert_eq!(found["required_version"], "1.0.1_compatible");
}

#[test]
fn what_cannot_be_compared_is_named() {
    let project = narrowed("2.0.0");
    project.write("broken/m.yang", "module m {\n  leaf a { type string }\n}");
    for (old, new, cause) in [
        ("old/m.yang", "broken/m.yang", "m.yang:2: "),
        ("old", "broken", "m.yang:2: "),
        ("old", "new/m.yang", "two files or two folders"),
        ("old/m.yang", "nowhere.yang", "nowhere.yang"),
    ] {
        let run = project.run(&["diff", old, new]);
        assert!(run.status == 2 && run.stderr.contains(cause), "{run:?}");
    }
}

#[test]
fn swapped_arguments_are_pointed_out() {
    let run = narrowed("2.0.0").run(&["diff", "new/m.yang", "old/m.yang"]);
    assert!(
        run.stderr.contains("revision 2020-01-01 is earlier than 2021-01-01"),
        "{}",
        run.stderr
    );
}

#[test]
fn only_another_branch_takes_a_version() {
    let project = Project::new("");
    project.write("m@1.0.0.yang", versioned(&["1.0.0"], ""));
    project.write("m@1.1.0.yang", versioned(&["1.0.0", "1.1.0"], "feature f;"));
    let newest = versioned(&["1.0.0", "1.1.0", "1.2.0"], "feature f; feature g;");
    let branched = newest.replace("revision 2021-01-01 { s:module-version 1.1.0; }", "");
    for (text, required) in [(newest, "1.1.0"), (branched, "1.2.0")] {
        project.write("m@1.2.0.yang", text);
        let run = project.run(&["diff", "--format", "json", "m@1.0.0.yang", "m@1.2.0.yang"]);
        assert_eq!(run.json()["required_version"], required);
    }
}

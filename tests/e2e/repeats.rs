//! One mistake is one finding of a run, however many files suffer from it.

use crate::support::{Project, module};

/// `lib.yang`, and the modules `a`, `b` and `c`, which use its grouping `g`.
fn users_of(library: &str) -> Project {
    let project = Project::new("");
    project.write("lib.yang", module("lib", library));
    for name in ["a", "b", "c"] {
        let body = "import lib { prefix l; }\ncontainer top { uses l:g; }";
        project.write(&format!("{name}.yang"), module(name, body));
    }
    project
}

fn only_finding(project: &Project, paths: &[&str]) -> (serde_json::Value, i32) {
    let run = project.run(&[&["check", "--format", "json"], paths].concat());
    let mut found = run.json();
    assert_eq!(found.as_array().unwrap().len(), 1, "{found:#}");
    (found[0].take(), run.status)
}

#[test]
fn an_error_in_a_grouping_is_shown_there_or_else_at_its_first_user() {
    for (content, code) in [
        ("list l { key z; leaf k { type string; } }", "invalid-key"),
        ("leaf x { type nope; }", "unknown-type"),
        ("uses nope;", "unknown-grouping"),
    ] {
        let project = users_of(&format!("grouping g {{ {content} }}"));
        assert_eq!(project.findings(&[]), [format!("lib.yang:4 {code}")]);
        let (found, status) = only_finding(&project, &["a.yang", "b.yang", "c.yang"]);
        assert_eq!((&found["file"], &found["code"], status), (&"a.yang".into(), &code.into(), 1));
        assert!(found["message"].as_str().unwrap().contains("3 modules use"), "{found}");
        assert_eq!(found["related"].as_array().unwrap().len(), 3);
    }
}

#[test]
fn a_doubt_in_a_grouping_is_an_error_once_it_is_used() {
    let project = users_of("grouping g { leaf x { type leafref { path /lib:gone; } } }");
    assert_eq!(only_finding(&project, &["lib.yang"]).1, 0);
    let (found, status) = only_finding(&project, &[]);
    assert_eq!((&found["file"], status), (&"lib.yang".into(), 1));
}

#[test]
fn a_fault_of_each_use_is_shown_at_each() {
    let project = users_of("grouping g { list l { leaf k { type string; } } }");
    assert_eq!(project.findings(&[]), ["a", "b", "c"].map(|it| format!("{it}.yang:5 missing-key")));
}

#[test]
fn an_absent_module_is_named_once_with_how_many_need_it() {
    let project = users_of("import gone { prefix g; } grouping g { uses g:g; }");
    project.write("other.yang", module("other", "import gone { prefix g; } uses g:g;"));
    let (found, status) = only_finding(&project, &[]);
    assert_eq!(
        (&found["file"], &found["code"], status),
        (&"lib.yang".into(), &"module-not-found".into(), 1)
    );
    assert!(found["message"].as_str().unwrap().contains("(5 modules need it)"), "{found}");
    assert_eq!(found["related"][0]["file"], "other.yang");

    let (found, status) = only_finding(&project, &["a.yang", "b.yang"]);
    assert_eq!((&found["code"], status), (&"broken-dependency".into(), 0));
    assert!(found["message"].as_str().unwrap().contains("(2 modules need it)"), "{found}");
}

#[test]
fn a_syntax_error_is_not_repeated_at_the_imports() {
    let project = users_of("grouping g { leaf x { type string } }");
    assert_eq!(project.findings(&[]), ["lib.yang:4 syntax-error"]);
    assert_eq!(project.findings(&["a.yang", "b.yang"]), ["a.yang:4 broken-dependency"]);
}

#[test]
fn a_large_run_ends_with_counts_by_rule() {
    let project = Project::new("");
    let leafs: String = (0..10).map(|n| format!("leaf l{n} {{ type t{n}; }}\n")).collect();
    project.write("a.yang", module("a", &format!("container c {{ must z; }} uses g; {leafs}")));
    let text = project.run(&["check"]).stdout;
    let end = "\n\n10  error    unknown-type\n 1  error    unknown-grouping\n 1  warning  xpath-names-nothing\n\n\
        Checked 1 file: 11 errors, 1 warning.\n";
    assert!(text.ends_with(end), "{text}");
}

#[test]
fn no_finding_has_more_related_places_than_github_takes() {
    let project = Project::new("");
    for name in (0..1_002).map(|number| format!("m{number}")) {
        let body = "import gone { prefix g; } leaf a { type g:t; }";
        project.write(&format!("{name}.yang"), module(&name, body));
    }
    let (found, _) = only_finding(&project, &[]);
    assert!(found["message"].as_str().unwrap().contains("1002 modules"), "{}", found["message"]);
    assert_eq!(found["related"].as_array().unwrap().len(), 1_000);
}

#[test]
fn a_fault_in_a_typedef_is_shown_there_or_else_at_its_first_user() {
    for (content, code, status_of_users) in [
        ("type leafref { path /lib:gone; }", "invalid-leafref", 1),
        ("type int8; default 999;", "invalid-default", 0),
    ] {
        let project = users_of(&format!("typedef t {{ {content} }}"));
        for name in ["a", "b", "c"] {
            let body = "import lib { prefix l; }\nleaf x { type l:t; } leaf y { type l:t; }";
            project.write(&format!("{name}.yang"), module(name, body));
        }
        let (found, status) = only_finding(&project, &[]);
        assert_eq!((&found["file"], &found["code"], status), (&"lib.yang".into(), &code.into(), 1));
        let (found, status) = only_finding(&project, &["a.yang", "b.yang"]);
        assert_eq!((&found["file"], status), (&"a.yang".into(), status_of_users));
        assert!(found["message"].as_str().unwrap().contains("2 modules use this type"), "{found}");
    }
}

#[test]
fn an_absent_revision_breaks_a_dependency_as_an_absent_module_does() {
    let project =
        users_of("import z { prefix z; revision-date 2020-01-01; } grouping g { uses z:g; }");
    project.write("z.yang", module("z", "revision 2021-01-01; grouping g;"));
    assert_eq!(project.findings(&["a.yang", "b.yang"]), ["a.yang:4 broken-dependency"]);
    assert_eq!(project.findings(&[]), ["lib.yang:4 module-not-found"]);
}

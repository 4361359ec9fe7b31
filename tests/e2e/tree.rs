//! `yangls tree`

use std::process::Command;

use crate::support::{Project, corpus};

const MODULES: &str = "
//- a.yang
module a { namespace urn:a; prefix a; import b { prefix b; }
  augment /b:top { leaf added { type string; } }
  deviation /b:top/b:gone { deviate not-supported; } }
//- lib/b.yang
module b { namespace urn:b; prefix b; container top { container gone; container kept { container deep; } } }
//- lib/c.yang
module c { namespace urn:c; prefix c; container c { uses missing; } }";

#[test]
fn modules_given_together_are_drawn_together() {
    let project = Project::new(MODULES);
    let alone = project.run(&["tree", "-p", "lib", "a.yang"]);
    assert_eq!(alone.stdout, "module: a\n\n  augment /b:top:\n    +--rw added?   string\n");
    let together = project.run(&["tree", "a.yang", "lib/b.yang", "--depth", "2"]);
    assert_eq!(
        together.stdout,
        "module: b\n  +--rw top\n     +--rw kept\n     |     ...\n     +--rw a:added?   string\n"
    );
}

#[test]
fn a_path_selects_a_subtree_or_fails() {
    let project = Project::new(MODULES);
    let found = project.run(&["tree", "--path", "/b:top/gone", "lib/b.yang"]);
    assert_eq!(found.stdout, "module: b\n  +--rw top\n     +--rw gone\n");
    let missing = project.run(&["tree", "--path", "/top/other", "lib/b.yang"]);
    assert!(missing.status == 2 && missing.stderr.contains("/top/other"), "{missing:?}");
}

#[test]
fn a_faulty_module_is_drawn_with_its_errors() {
    let run = Project::new(MODULES).run(&["tree", "lib/c.yang"]);
    assert_eq!((run.status, run.stdout.as_str()), (1, "module: c\n  +--rw c\n"));
    assert!(run.stderr.contains("c.yang:1:") && run.stderr.contains("missing"), "{run:?}");
}

/// pyang takes minutes for all published modules, so these stand for them.
#[test]
#[ignore = "needs ../shared/corpus and pyang"]
fn diagrams_are_those_of_pyang() {
    let project = Project::new("");
    for name in [
        "ietf-ip@2018-02-22",
        "ietf-netconf@2011-06-01",
        "ietf-subscribed-notifications@2019-09-09",
        "ietf-alarms@2019-09-11",
    ] {
        let file = corpus().join(format!("ietf/{name}.yang"));
        let theirs = Command::new("pyang").args(["-f", "tree"]).arg(&file).output().unwrap();
        let ours = project.run(&["tree", file.to_str().unwrap()]);
        assert_eq!(
            (ours.status, ours.stdout),
            (0, String::from_utf8(theirs.stdout).unwrap()),
            "{name}"
        );
    }
}

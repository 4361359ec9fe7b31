//! The commands of docs/versioning.md, run as they are written there.

#![cfg(unix)]

use std::path::Path;

use crate::report::releases;
use crate::support::{Project, Run, module};

const PAGE: &str = include_str!("../../docs/versioning.md");

fn blocks(heading: &str, language: &str) -> Vec<&'static str> {
    let section = PAGE.split("\n## ").find(|it| it.starts_with(heading)).unwrap();
    section.split("```").filter_map(|it| it.strip_prefix(language)?.strip_prefix('\n')).collect()
}

/// Holds the section to what its commands print in one shell. Gives the exit statuses of `yangls`.
#[track_caller]
fn follow(project: &Project, heading: &str) -> String {
    let transcript = blocks(heading, "console").concat();
    let step = |line: &str| {
        let note = if line.starts_with("yangls") {
            "printf %s $? >> ../statuses"
        } else {
            "test $? = 0 || exit"
        };
        format!("printf '$ %s\\n' '{}'\n{line}\n{note}\n", line.replace('\'', r"'\''"))
    };
    let script: String =
        transcript.lines().filter_map(|it| it.strip_prefix("$ ")).map(step).collect();
    let folder = Path::new(env!("CARGO_BIN_EXE_yangls")).parent().unwrap();
    let mut shell = project.isolated("sh");
    shell.env("PATH", format!("{}:{}", folder.display(), std::env::var("PATH").unwrap()));
    let run = Run::of(shell.args(["-c", &format!("exec 2>&1\n{script}")]), b"");
    assert!(run.stdout == transcript, "the commands print:\n{}", run.stdout);
    project.read("../statuses")
}

#[test]
fn the_maintainers_gate() {
    let text = |version: &str, revision: &str, least: u32| {
        let body = format!(
            "  import openconfig-extensions {{ prefix oc; }}
  oc:openconfig-version {version};{revision}
  revision 2019-01-01 {{ reference 1.2.0; }}
  revision 2018-01-01 {{ reference 1.2.0; }}
  leaf mtu {{ type uint16 {{ range {least}..9000; }} }}"
        );
        module("acme-ports", &body)
    };
    let project = Project::new("");
    let extension = "extension openconfig-version { argument semver; }";
    project.write("models/openconfig-extensions.yang", module("openconfig-extensions", extension));
    let next = "\n  revision 2026-03-01 { reference 1.3.0; }";
    project.write("models/acme-ports.yang", text("1.2.0", "", 1));
    project.commit();
    project.git(&["update-ref", "refs/remotes/origin/main", "HEAD"]);
    project.write("models/acme-ports.yang", text("1.3.0", next, 68));
    assert_eq!(follow(&project, "For maintainers"), "1100");
}

#[test]
fn the_operators_upgrade() {
    let project = releases(&[
        (
            "acme-ports",
            r#"import ietf-semver { prefix s; }
«|revision 2026-03-01 { s:module-version 2.0.0; }»
revision 2025-01-01 { s:module-version 1.4.0; }
feature poe;
container ports { list port { key name; leaf name { type string; }
  leaf mtu { type uint16 { range 68..«9216|9000»; } }
  leaf lldp { type boolean; default «true|false»; }
  leaf poe { if-feature poe; type boolean; }
  leaf duplex { type string; «|status deprecated { s:status-description "Use speed."; }» }
  leaf errors { config false; type «uint32|uint64»; } } }"#,
        ),
        ("acme-clock", "revision 2025-01-01; «|revision 2026-03-01; leaf zone { type string; }»"),
        ("acme-telnet", "«revision 2020-01-01; leaf enabled { type boolean; }|»"),
    ]);
    for (side, release, features) in
        [("old", "7.1", "acme-ports:poe"), ("new", "7.2", "acme-ports:")]
    {
        std::fs::rename(project.path(side), project.path(release)).unwrap();
        project.write(
            &format!("{release}.json"),
            project.run(&["library", release, "-F", features]).stdout,
        );
    }
    project.write(
        "edge-1.xml",
        "<ports xmlns='urn:acme-ports'>\n<port>\n<name>eth0</name>\n<mtu>9216</mtu>\n<duplex>full</duplex>\n</port>\n</ports>\n",
    );
    assert_eq!(follow(&project, "For operators"), "001");
}

#[test]
fn the_settings_for_openconfig() {
    let project = releases(&[(
        "m",
        "«|revision 2021-01-01;» revision 2020-01-01; «anyxml a; anyxml b; grouping g;|anyxml b; anyxml a;»",
    )]);
    assert_eq!(project.run(&["diff", "old", "new"]).status, 1);
    project.write("yangls.toml", blocks("Your team's policy", "toml")[0]);
    let run = project.run(&["diff", "old", "new"]);
    assert_eq!((run.status, run.stderr.as_str()), (0, ""), "{run:?}");
    assert!(run.stdout.contains("(editorial by compatibility.reordering)"), "{run:?}");
}

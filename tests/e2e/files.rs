//! Files as people save them.

use std::fs;

use crate::support::{Project, module};

/// A way to save text, and whether YANG allows it.
type Saving = (fn(&str) -> Vec<u8>, bool);

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

const SAVINGS: [Saving; 8] = [
    (|text| format!("\u{feff}{text}").into(), true),
    (|text| text.replace('\n', "\r\n").into(), true),
    (|text| text.replace('\n', "\r").into(), true),
    (|text| text.trim_end().into(), true),
    (|text| utf16(&format!("\u{feff}{text}"), u16::to_le_bytes), false),
    (|text| utf16(&format!("\u{feff}{text}"), u16::to_be_bytes), false),
    (|text| utf16(text, u16::to_le_bytes), false),
    (|text| encoding_rs::WINDOWS_1252.encode(text).0.into(), false),
];

#[test]
fn every_saving_gives_the_same_results() {
    for (save, is_allowed) in SAVINGS {
        let project = Project::new("");
        let importer =
            module("a", "import b { prefix b; } // é\nleaf x { type b:t; default 300; }");
        project.write("my módels/a.YANG", save(&importer));
        project.write("lïb/b.Yang", save(&module("b", "typedef t { type uint8; }")));
        project.write("yangls.toml", save("# Settings\npath = ['lïb']\n"));
        let mut findings = project.findings(&["my módels"]);
        let count = findings.len();
        findings.retain(|finding| !finding.ends_with("invalid-encoding"));
        assert_eq!(findings, ["my módels/a.YANG:5 invalid-default"]);
        assert!(count <= if is_allowed { 1 } else { 2 });
    }
}

#[test]
fn fix_keeps_the_encoding_and_the_line_endings() {
    for (save, _) in SAVINGS {
        let project = Project::new("");
        project.write("a.yang", save(&module("a", "description “café”;")));
        project.run(&["check", "--fix"]);
        assert_eq!(
            fs::read(project.path("a.yang")).unwrap(),
            save(&module("a", "description \"café\";"))
        );
    }
}

#[test]
fn a_file_past_the_size_limit_gets_one_diagnostic() {
    let project = Project::new("");
    fs::File::create(project.path("a.yang")).unwrap().set_len((128 << 20) + 1).unwrap();
    assert_eq!(project.findings(&["a.yang"]), ["a.yang:1 limit-exceeded"]);
}

#[cfg(unix)]
#[test]
fn links_are_followed_once_and_loops_get_one_message() {
    let project = Project::new("");
    project.write(
        "real/a@2026-01-01.yang",
        module("a", "revision 2026-01-01; leaf x { type missing; }"),
    );
    for (link, target) in [
        ("real/a.yang", "a@2026-01-01.yang"),
        ("alias", "real"),
        ("real/up", ".."),
        ("b.yang", "b.yang"),
    ] {
        std::os::unix::fs::symlink(target, project.path(link)).unwrap();
    }
    assert_eq!(
        project.findings(&[]),
        ["b.yang:1 file-unreadable", "real/a@2026-01-01.yang:4 unknown-type"]
    );
    let warning =
        "warning: real/up: skipped: the symbolic link is a loop, to a folder that holds it\n";
    assert_eq!(project.run(&["check"]).stderr, warning);
}

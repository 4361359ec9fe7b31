//! A case is the body of module `m`, in which `«old|new»` marks what differs between the two
//! revisions, and then a line `= class path: start of the message` for each change. Blank lines
//! separate the cases. Where the text has a `|` of its own, `¦` divides the two. Other files follow the body as in any fixture.

mod definitions;
mod false_alarms;
mod nodes;
mod policy;
mod types;

use super::{Assessment, Change};
use crate::fixture::Fixture;
use crate::schema::Schema;

fn side(case: &str, is_new: bool) -> Schema {
    let mut pieces = case.split('«');
    let mut text = format!("@{}", pieces.next().unwrap());
    for piece in pieces {
        let (choice, rest) = piece.split_once('»').unwrap();
        let (old, new) = choice.split_once('¦').or(choice.split_once('|')).unwrap();
        text.extend([if is_new { new } else { old }, rest]);
    }
    let fixture = Fixture::new(&text);
    Schema::new(&fixture.workspace, &fixture.file("m.yang"))
}

fn assess(case: &str) -> Assessment {
    Assessment::of(&side(case, false), &side(case, true))
}

fn show(change: &Change) -> String {
    let inherited = if change.is_inherited { "inherited " } else { "" };
    let unproven = if change.is_unproven { "unproven " } else { "" };
    let waived = if change.waiver.is_some() { "waived " } else { "" };
    format!(
        "{inherited}{waived}{unproven}{} {}: {}",
        change.class.name(),
        change.path,
        change.message
    )
}

#[track_caller]
fn check(cases: &str) {
    let mut complaints = Vec::new();
    for case in cases.trim().split("\n\n") {
        let (expected, source): (Vec<_>, Vec<_>) =
            case.lines().map(str::trim).partition(|line| line.starts_with("= "));
        let found: Vec<String> =
            assess(&source.join("\n")).comparison.changes.iter().map(show).collect();
        let fits = |(found, expected): (&String, &&str)| found.starts_with(&expected[2..]);
        if found.len() != expected.len() || !found.iter().zip(&expected).all(fits) {
            complaints.push(format!("{case}\nbut found {found:#?}"));
        }
    }
    assert!(complaints.is_empty(), "\n{}", complaints.join("\n\n"));
}

/// The old and the new statement of the only change.
#[track_caller]
fn check_sites(case: &str, expected: [&str; 2]) {
    let changes = assess(case).comparison.changes;
    assert_eq!(changes.len(), 1, "{changes:?}");
    assert_eq!(
        [&changes[0].old, &changes[0].new].map(|it| format!("{:?}", it.statement())),
        expected
    );
}

#[test]
fn a_change_is_located_where_the_author_made_it() {
    check_sites(
        "leaf a { type uint8 { range «1..9|2..9»; } }",
        [r#"range "1..9""#, r#"range "2..9""#],
    );
    check_sites("container c { «anydata a;|» }", [r#"anydata "a""#, r#"container "c""#]);
    check_sites(
        "grouping g { anydata a; } container c { «uses g;|» }",
        [r#"uses "g""#, r#"container "c""#],
    );
    check_sites(
        "typedef wide { type uint8; } typedef narrow { type uint8 { range 1; } } leaf a { type «wide|narrow»; }",
        [r#"type "wide""#, r#"type "narrow""#],
    );
}

#[test]
fn a_grouping_is_compared_once_however_often_it_is_used() {
    let level = |n| {
        format!(
            "grouping g{n} {{ container a {{ uses g{0}; }} container b {{ uses g{0}; }} }}",
            n - 1
        )
    };
    let case = |depth| {
        let levels: String = (1..=depth).map(level).collect();
        format!("grouping g0 {{ leaf x {{ type «int8|int16»; }} }} {levels} uses g{depth};")
    };
    let changes = assess(&case(17)).comparison.changes;
    assert_eq!(
        changes.iter().map(|it| &it.message).collect::<Vec<_>>(),
        ["type changed from int8 to int16"]
    );
    let too_large = assess(&case(60)).comparison;
    assert_eq!(too_large.gaps[0].message, "this expands to too many nodes");
    assert!(too_large.changes[0].is_unproven);
}

#[test]
fn many_siblings_take_linear_time() {
    let leafs: String =
        (0..30_000).map(|n| format!("leaf a{n} {{ type «int8|int16»; }}")).collect();
    assert_eq!(assess(&format!("container c {{ {leafs} }}")).comparison.changes.len(), 30_000);
}

#[test]
fn the_declaration_is_held_against_the_change() {
    const YSV: &str = "import ietf-yang-semver { prefix v; }";
    const REV: &str = "import ietf-yang-revisions { prefix r; }";
    const BOTH: &str =
        "import ietf-yang-semver { prefix v; } import ietf-yang-revisions { prefix r; }";
    for (imports, old, new, is_understated) in [
        ("", "", "", true),
        (REV, "", "r:non-backwards-compatible;", false),
        (REV, "r:non-backwards-compatible;", "", true),
        (YSV, "v:version 1.0.0;", "v:version 1.1.0;", true),
        (YSV, "v:version 1.0.0;", "", true),
        (YSV, "v:version 1.0.0;", "v:version 2.0.0;", false),
        (YSV, "v:version 1.0.0;", "v:version 1.0.1_non_compatible;", false),
        (BOTH, "v:version 1.0.0;", "v:version 2.0.0;", true),
        (BOTH, "v:version 1.0.0;", "v:version 1.1.0; r:non-backwards-compatible;", true),
        (BOTH, "v:version 1.0.0;", "v:version 2.0.0; r:non-backwards-compatible;", false),
        (BOTH, "v:version 0.1.0;", "v:version 0.1.1;", false),
    ] {
        let case = format!(
            "{imports} «|revision 2026-02-01 {{ {new} }}» revision 2026-01-01 {{ {old} }} «feature f;|»"
        );
        assert_eq!(assess(&case).is_understated(), is_understated, "{case}");
    }
}

#[test]
fn a_definition_that_uses_itself_is_entered_once() {
    let compare = || check("typedef t { type t; } leaf a { type t; }");
    std::thread::Builder::new().stack_size(1 << 20).spawn(compare).unwrap().join().unwrap();
}

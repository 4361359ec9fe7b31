use expect_test::{Expect, expect};

use super::*;
use crate::fixture::Fixture;
use crate::ide::Piece;

/// Shows a link as `[text](file:line)`, and any break as a new line.
fn shown(text: &str) -> String {
    let fixture = Fixture::new(text);
    let (file, offset) = fixture.cursor();
    let pieces = hover(&fixture.workspace, &file, offset).map_or(Vec::new(), |it| it.markup.pieces);
    let show = |piece: &Piece| match piece {
        Piece::Text(text) => text.clone(),
        Piece::Bold(text) => format!("*{text}*"),
        Piece::Code(code) => format!("`{code}`"),
        Piece::CodeBlock(code) => format!("\n# {code}\n"),
        Piece::Diagram(text) => format!("\n{text}\n"),
        Piece::Link(text, to) => {
            let line = to.file.tree.lines().line_of(to.span.start()) + 1;
            format!("[{text}]({}:{line})", to.file.name())
        }
        Piece::Item => "\n- ".to_owned(),
        Piece::Line | Piece::Paragraph | Piece::Rule => "\n".to_owned(),
    };
    let text: String = pieces.iter().map(show).collect();
    text.lines().filter(|line| !line.is_empty()).map(|line| format!("{line}\n")).collect()
}

#[track_caller]
fn check(text: &str, expected: Expect) {
    expected.assert_eq(&shown(text));
}

#[test]
fn a_type_down_to_the_built_in() {
    check(
        r#"
//- t.yang
@ import ietf-semver { prefix sv; } revision 2026-01-01 { sv:module-version 1.2.0; }
typedef small { type uint8 { range 1..100; } units ms; default 5; }
typedef delay { type small; description "How long."; reference "RFC 0"; }
//- m.yang
@ import t { prefix t; } leaf a { type t:$0delay { range min..9; } }"#,
        expect![[r#"
            # typedef delay
            Module `t`, 1.2.0 (2026-01-01)
            How long.
            Reference: RFC 0
            - Type: [delay](t:3) → [small](t:2) → `uint8`
            - Range: `1..9`
            - Default: `5`
            - Units: `ms`
        "#]],
    );
}

#[test]
fn a_node_with_those_who_augment_or_deviate_it() {
    check(
        r#"
//- m.yang
@ feature f; grouping g { list $0l { key k; leaf k; if-feature f; } }
container config { uses g; } container state { config false; uses g; }
//- more.yang
@ import m { prefix p; } augment /p:config/p:l { leaf x; }
//- less.yang
@ import m { prefix p; } deviation /p:state/p:l { deviate not-supported; }
//- other.yang
@ import m { prefix p; } augment /p:config; container config { list l; } augment /config/l;"#,
        expect![[r##"
            # list l
            Module `m`
            - In grouping "g"
            - Used at: `/m:config/l` (config true), `/m:state/l` (config false)
            - Key: `k`
            - If feature: `f`
            - Augmented by: [more](more:1)
            - Deviated by: [less](less:1)
        "##]],
    );
    check(
        "@ leaf a { type enumeration { enum on; enum off { value 7; } } default on; }
         leaf b { must ../$0a; }",
        expect![[r#"
            # leaf a
            Module `m`
            - Path: `/m:a` (config true)
            - Type: `enumeration`
            - Enums: `on` (0), `off` (7)
            - Default: `on`
        "#]],
    );
}

#[test]
fn every_reason_on_a_reference_with_links_to_siblings() {
    check(
        r#"
//- a.yang
@ import ietf-semver { prefix x; } container c {
  container speed { leaf v; status deprecated {
    x:status-description "Too coarse: use rate-bps. Not speed or c."; x:status-description "Goes in 3.0."; } }
  choice how { leaf rate-bps; }
}
//- m.yang
@ import a { prefix a; } leaf r { must /a:c/a:speed/a:$0v; }"#,
        expect![[r#"
            # leaf v
            Module `a`
            *Deprecated* with container [speed](a:2): Too coarse: use [rate-bps](a:4). Not speed or c.
            Goes in 3.0.
            - Path: `/a:c/speed/v` (config true)
        "#]],
    );
}

const VERSIONS: &str = "
//- t@1.1.0.yang\n@ import ietf-semver { prefix s; } revision 2020-01-01 { s:module-version 1.1.0; }
//- t@2.0.0.yang\n@ import ietf-semver { prefix s; } revision 2021-01-01 { s:module-version 2.0.0; }
//- m.yang\n@ import ietf-semver { prefix s; }";

#[test]
fn an_import_range_in_words_with_the_versions_found() {
    check(
        &format!("{VERSIONS} import t {{ prefix t; s:import-versions \"[1$0-2)\"; }}"),
        expect![[r#"
        Asks for a version that is at least 1.0.0 and below 2.0.0.
        Found:
        - 2.0.0 (2021-01-01) in [t@2.0.0.yang](t:1): not admitted
        - 1.1.0 (2020-01-01) in [t@1.1.0.yang](t:1): *chosen*
    "#]],
    );
    check(
        &format!("{VERSIONS} import $0t {{ prefix t; s:import-versions \"[3\"; }}"),
        expect![[r#"
        # module t
        2.0.0 (2021-01-01)
        Asks for a version that is at least 3.0.0.
        Found:
        - 2.0.0 (2021-01-01) in [t@2.0.0.yang](t:1): *chosen*, as no revision is what the import asks for
        - 1.1.0 (2020-01-01) in [t@1.1.0.yang](t:1): not admitted
        - Namespace: `urn:t`
        - File: [t@2.0.0.yang](t:1)
    "#]],
    );
}

#[test]
fn short_answers() {
    let tags = "//- yangls.toml\n[tags]\n'user:lab' = 'In the lab.'\n//- m.yang
@ import ietf-module-tags { prefix t; }";
    for (case, expected) in [
        ("@ $0leaf a;", "holds one value.\nRFC 7950 section 7.6"),
        ("@ leaf a { type $0int8; }", "RFC 7950 section 9.2\n- Range: `-128..127`"),
        ("@ leaf a { must \"$0count(.)\"; }", "`count(node-set)`"),
        ("@ import ietf-inet-types { prefix i; } leaf a { type i:$0host; }", "built-in summary"),
        ("@ import ietf-inet-types { prefix i; } leaf a { type $0i:host; }", "# module ietf-inet-types"),
        ("@ identity a; identity $0b { base a; }", "Derived from: [a](m:1)"),
        ("@ grouping g { leaf a; leaf b; } uses $0g;", "+--rw a?\n+--rw b?"),
        ("@ extension e { argument name; } m:$0e x;", "Argument: `name`"),
        ("@ leaf a; leaf $0b { type leafref { path ../a; } }", "Target: [/m:a](m:1)"),
        (
            "@ import ietf-semver { prefix s; } typedef u;
             typedef $0t { status obsolete { s:status-description \"See u.\"; } }",
            "*Obsolete*: See [u](m:1).",
        ),
        (
            "@ import ietf-yang-semver { prefix s; } revision 2021-01-01 { s:version $01.0.1_compatible; }
             revision 2020-01-01 { s:version 1.0.0; }",
            "hold compatible changes too\nFollows 1.0.0 (2020-01-01).",
        ),
        ("//- m.yang\n@ include $0s;\n//- s.yang\nsubmodule s { description Part; belongs-to m; }", "Part"),
        (&format!("{tags} t:module-tag $0ietf:qos;"), "About quality of service.\nRFC 8819"),
        (&format!("{tags} t:module-tag $0user:lab;"), "In the lab."),
        (&format!("{tags} t:module-tag $0ietf:nope;"), "no such tag"),
        ("module m {\n  feature f { description Fast; }\n  leaf a {\n    if-feature \"$0f or", "Fast"),
    ] {
        assert!(shown(case).contains(expected), "{case}\n{}", shown(case));
    }
}

#[test]
fn why_the_device_lacks_a_node() {
    let device = r#"//- yangls.toml
library = "hello.xml"
//- hello.xml
<hello xmlns="urn:ietf:params:xml:ns:netconf:base:1.0"><capabilities>
<capability>urn:m?module=m&amp;deviations=less</capability></capabilities></hello>
//- less.yang
@ import m { prefix m; } deviation /m:b/m:x { deviate not-supported; }
//- m.yang
@ feature f; container a { uses g; } container b { uses g; }"#;
    let lacks_feature = "*Not on the device*: [the device does not support feature \"f\"](m:1)";
    for (body, expected) in [
        ("container c { if-feature f; leaf $0x; }", lacks_feature),
        ("grouping g; uses $0g { if-feature f; }", lacks_feature),
        ("augment /$0a { if-feature f; }", lacks_feature),
        ("grouping g { leaf $0x; }", "*Not on the device* at `/m:b/x`: [a deviation in \"less\""),
    ] {
        let text = shown(&format!("{device} {body}"));
        assert!(text.contains(expected), "{body}\n{text}");
    }
}

#[test]
fn nothing_to_say() {
    for case in
        ["@ leaf a { description $0b; }", "@ leaf a { $0 }", "@ leaf /* $0 */ a;", "@ uses $0g;"]
    {
        assert_eq!(shown(case), "", "{case}");
    }
}

#[test]
fn a_uses_shows_the_tree_that_it_brings() {
    let text = "@ feature f;
grouping g { list port { key id; leaf id { type string; } container stats { config false; } } leaf mtu { type int8; } }
container c { leaf other { type int8; }
  uses g { refine mtu { mandatory true; } augment port { leaf up { if-feature f; type empty; } } } }";
    check(
        &text.replace("uses g", "uses $0g"),
        expect![[r#"
        # grouping g
        Module `m`
        +--rw port* [id]
        |  +--rw id       string
        |  +--ro stats
        |  +--rw up?      empty {f}?
        +--rw mtu     int8
    "#]],
    );
    check(
        &text.replace("uses g", "us$0es g"),
        expect![[r#"
        # uses
        Copies the nodes of a grouping to this place.
        RFC 7950 section 7.13
        +--rw port* [id]
        |  +--rw id       string
        |  +--ro stats
        |  +--rw up?      empty {f}?
        +--rw mtu     int8
    "#]],
    );
}

#[test]
fn a_large_tree_is_cut() {
    let leafs = |count| (0..count).map(|n| format!("leaf l{n};")).collect::<String>();
    let wide = shown(&format!("@ grouping g {{ container c {{ {} }} }} uses $0g;", leafs(500)));
    assert!(wide.contains("l38?\n...\n") && !wide.contains("l39"), "{wide}");
    let deep = format!("container c {{ {} }} {}", leafs(500), leafs(20));
    let deep = shown(&format!("@ grouping g {{ {deep} }} uses $0g;"));
    assert!(deep.contains("+--rw c\n|     ...\n+--rw l0") && deep.ends_with("l19?\n"), "{deep}");
    assert!(shown("@ grouping g { container c { uses g; } } uses $0g;").contains("+--rw c"));
}

#[test]
fn a_pattern_shows_a_string_that_matches() {
    let leaf = |restrictions: &str| {
        shown(&format!(
            "@ typedef t {{ type string {{ pattern '.*x'; }} }} leaf a {{ type {restrictions} }}"
        ))
    };
    for (restrictions, ending) in [
        (r"string { pattern '$0[A-Z]{2}-\d+'; }", "- Example: `AA-0`\n"),
        ("string { pat$0tern '[0-9]+'; length 3; }", "- Example: `000`\n"),
        ("t { pattern '$0b.+'; }", "- Example: `bx`\n"),
        ("$0t { length 2; }", "- Example: `ax`\n"),
        ("t { pattern '$0[0-9]'; }", "- Matches this pattern: `0`\n"),
        ("string { pattern '$0'; }", "- Example: `\"\"`\n"),
        ("string { pattern '$0('; }", "# pattern (\n"),
        (
            "t { pattern '$0x.*' { modifier invert-match; } }",
            "- Matches, and so is refused: `x`\n- Example: `ax`\n",
        ),
    ] {
        assert!(leaf(restrictions).ends_with(ending), "{}", leaf(restrictions));
    }
}

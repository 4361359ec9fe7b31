//! `yangls diff --data`

use expect_test::{Expect, expect};

use crate::report::releases;
use crate::support::{Project, Run};

fn diff(project: &Project, arguments: &str) -> Run {
    project.run(
        &["diff", "old", "new", "--data"]
            .into_iter()
            .chain(arguments.split(' '))
            .collect::<Vec<_>>(),
    )
}

/// `body` is that of module `m`, and `data` has the members of its container `c`, one a line from line 2.
#[track_caller]
fn check(body: &str, data: &[&str], status: i32, expected: Expect) {
    let project =
        releases(&[("m", &format!("yang-version 1.1; import ietf-semver {{ prefix s; }} {body}"))]);
    project
        .write("d.json", format!("{{\"m:c\": {{\n{}\n}}}}", data.join(",\n").replace('\'', "\"")));
    let run = diff(&project, "d.json");
    expected.assert_eq(&run.stdout.replace(" (new/m.yang:4)", ""));
    assert_eq!((run.status, run.stderr.as_str()), (status, ""));
}

#[test]
fn what_becomes_invalid_is_told_at_its_line_with_its_cause() {
    check(
        "identity base; «identity old { base base; }|» container c { leaf a { type uint8 { range «1..9|2..9»; } } «leaf b { type string; }|» \
         leaf e { type enumeration { enum x; «enum y;|» } } leaf i { type identityref { base base; } } \
         leaf-list l { type uint8; «|max-elements 1;» } leaf s { type string; «|config false;» } \
         container p { presence on; «|must 'not(x)';» leaf x { type empty; } container q { «|leaf n { type string; mandatory true; }» } } }",
        &[
            "'a': 1",
            "'b': 'x'",
            "'e': 'y'",
            "'i': 'old'",
            "'l': [1, 2]",
            "'s': 'x'",
            "'p': {'x': [null]}",
        ],
        1,
        expect![[r#"
            d.json:2: invalid: /m:c/a: the value 1 of leaf "a" is outside the range 2..9
              because of /m:c/a: range narrowed from 1..9 to 2..9
            d.json:3: invalid: /m:c/b: leaf "b" no longer exists here
              because of /m:c/b: leaf "b" removed
            d.json:4: invalid: /m:c/e: the value "y" of leaf "e" is not among the enums: x
              because of /m:c/e: enum "y" removed
            d.json:5: invalid: /m:c/i: the value "old" of leaf "i" names no identity of "m"
              because of identity old: identity "old" removed (new/m.yang:1)
            d.json:6: invalid: /m:c/l[.='2']: leaf-list "l" has 2 entries, and can have at most 1
              because of /m:c/l: max-elements lowered from unbounded to 1
            d.json:7: invalid: /m:c/s: leaf "s" is state data, which no configuration holds
              because of /m:c/s: changed from configuration to state
            d.json:8: invalid: /m:c/p: container "p" breaks its must "not(x)" (x is "")
              because of /m:c/p: must "not(x)" added
            d.json:8: invalid: /m:c/p/q/n: the mandatory leaf "n" is missing in "q"
              because of /m:c/p/q/n: mandatory leaf "n" added
            d.json: 8 invalid.
        "#]],
    );
}

#[test]
fn what_silently_changes_its_meaning() {
    check(
        "typedef port { type uint16; default «22|830»; } container c { container deep { leaf port { type port; } } \
         leaf delay { type uint8; units «s|ms»; } leaf wait { type uint8; default 5; units «s|ms»; } \
         leaf u { type union { «|type enumeration { enum auto; }» type string; } } \
         leaf-list order { type string; «ordered-by user;|» } container on { «presence on;|» } \
         choice how { default «a|b»; leaf a { type uint8; default 1; } leaf b { type uint8; default 2; } } \
         list l { key k; leaf k { type string; } leaf d { type boolean; default «true|false»; } } }",
        &[
            "'delay': 5",
            "'u': 'auto'",
            "'order': ['b', 'a']",
            "'on': {}",
            "'l': [{'k': 'set', 'd': true}",
            "{'k': 'unset'}]",
        ],
        1,
        expect![[r#"
            d.json:1: meaning: /m:c/deep/port: leaf "port" is not set, and its default changes from "22" to "830"
              because of typedef port: default changed from "22" to "830"
            d.json:1: meaning: /m:c/wait: the default "5" of leaf "wait" is now in ms, not s
              because of /m:c/wait: units changed from "s" to "ms"
            d.json:1: meaning: /m:c/a: leaf "a" is not set, and no longer has the default "1"
              because of /m:c/how: default changed from "a" to "b"
            d.json:1: meaning: /m:c/b: leaf "b" is not set, and now has the default "2"
              because of /m:c/how: default changed from "a" to "b"
            d.json:2: meaning: /m:c/delay: "5" in leaf "delay" is now in ms, not s
              because of /m:c/delay: units changed from "s" to "ms"
            d.json:3: meaning: /m:c/u: "auto" in leaf "u" is now read as the enumeration "auto", not as the string
              because of /m:c/u: union member "enumeration" added before "string", whose values it may take
            d.json:4: meaning: /m:c/order[.='b']: the order of the entries of leaf-list "order" is no longer kept
              because of /m:c/order: ordered-by "user" removed
            d.json:5: meaning: /m:c/on: the empty container "on" no longer means something by being there
              because of /m:c/on: presence "on" removed
            d.json:7: meaning: /m:c/l[k='unset']/d: leaf "d" is not set, and its default changes from "true" to "false"
              because of /m:c/l/d: default changed from "true" to "false"
            d.json: 9 with another meaning.
        "#]],
    );
}

#[test]
fn what_is_deprecated_is_told_with_its_reason_and_fails_nothing() {
    check(
        "identity base; identity old { base base; «|status deprecated;» } container c { \
         container box { «|status deprecated { s:status-description 'Use crate.'; }» leaf x { type string; } } \
         leaf e { type enumeration { enum x { «|status deprecated { s:status-description 'Use y.'; }» } enum y; } } \
         leaf i { type identityref { base base; } } leaf long { type string; status deprecated; } }",
        &["'box': {'x': 'a'}", "'e': 'x'", "'i': 'old'", "'long': 'ago'"],
        0,
        expect![[r#"
            d.json:2: deprecated: /m:c/box: container "box" is now deprecated: Use crate.
              because of /m:c/box: status changed from current to deprecated
            d.json:3: deprecated: /m:c/e: enum "x" is now deprecated: Use y.
              because of /m:c/e: status changed from current to deprecated
            d.json:4: deprecated: /m:c/i: identity "old" is now deprecated
              because of identity old: status changed from current to deprecated
            d.json: 3 deprecated.
        "#]],
    );
    check(
        "container c { leaf a { type string; status «deprecated|obsolete»; } }",
        &["'a': 'x'"],
        1,
        expect![[r#"
            d.json:2: unsupported: /m:c/a: leaf "a" is now obsolete
              because of /m:c/a: status changed from deprecated to obsolete
            d.json: 1 unsupported.
        "#]],
    );
}

#[test]
fn breaks_that_do_not_touch_the_data_are_left_out() {
    check(
        "container c { leaf a { type uint8 { range «1..9|2..9»; } default «3|4»; } «leaf b { type string; default x; }|» \
         leaf n { type «uint8|uint16»; } «|leaf fresh { type uint8; default 1; }» \
         container off { presence on; leaf d { type uint8; default «1|2»; } «|anydata m { mandatory true; }» } \
         leaf w { when '../a = 9'; type uint8; default «1|2»; } leaf st { config false; type uint8; default «1|2»; } \
         choice how { leaf x { type empty; } leaf y { type uint8; default «1|2»; } } }",
        &["'a': 5", "'n': 1", "'x': [null]"],
        0,
        expect![[r#"
            d.json: it stays valid, with the same meaning.
        "#]],
    );
}

fn with_several_modules() -> Project {
    let project = releases(&[
        (
            "m",
            "feature f; container c { «leaf moved { type string; }|» leaf opt { if-feature f; type string; } \
               leaf old { type string; «|status deprecated;» } leaf d { type uint8; default «1|2»; } }",
        ),
        ("n", "«|import m { prefix m; } augment /m:c { leaf moved { type string; } }»"),
        ("gone", "«leaf g { type string; }|»"),
        (
            "unused",
            "leaf d { type uint8; default «1|2»; } «|leaf needed { type string; mandatory true; }»",
        ),
    ]);
    let data = "<c xmlns='urn:m'>\n<moved>x</moved>\n<opt>x</opt>\n<old>x</old>\n</c>\n<g xmlns='urn:gone'>x</g>";
    let netconf = "xmlns='urn:ietf:params:xml:ns:netconf:base:1.0'";
    project.write("bare.xml", data);
    project.write(
        "reply.xml",
        format!("<rpc-reply message-id='1' {netconf}><data>{data}</data></rpc-reply>"),
    );
    project
}

#[test]
fn modules_that_go_or_take_over_a_node_in_any_envelope_and_format() {
    let project = with_several_modules();
    let text = diff(&project, "bare.xml").stdout;
    expect![[r#"
        bare.xml:1: meaning: /m:c/d: leaf "d" is not set, and its default changes from "1" to "2"
          because of /m:c/d: default changed from "1" to "2" (new/m.yang:4)
        bare.xml:2: invalid: /m:c/moved: leaf "moved" is in the namespace "urn:n", and here it has "urn:m"
          because of /m:c/moved: leaf "moved" moved to module "n", as /m:c/n:moved (new/n.yang:4)
        bare.xml:4: deprecated: /m:c/old: leaf "old" is now deprecated
          because of /m:c/old: status changed from current to deprecated (new/m.yang:4)
        bare.xml:6: invalid: /gone:g: leaf "g" is gone with its module "gone"
        bare.xml: 2 invalid, 1 with another meaning, 1 deprecated.
    "#]].assert_eq(&text);
    assert_eq!(diff(&project, "reply.xml").stdout, text.replace("bare.xml", "reply.xml"));
    let markdown = diff(&project, "bare.xml --format markdown --only breaking --under /m:c").stdout;
    assert_eq!(markdown.matches("`bare.xml:").count(), 2, "{markdown}");
    let report = diff(&project, "bare.xml --data reply.xml --format json").json();
    let impact = &report["files"][1]["impacts"][1];
    assert_eq!(
        [&impact["place"], &impact["effect"], &impact["cause"]["path"]],
        ["reply.xml:2", "invalid", "/m:c/moved"]
    );
}

#[test]
fn libraries_say_which_modules_and_features_the_data_meets() {
    let project = with_several_modules();
    project.write("old.json", project.run(&["library", "old"]).stdout);
    project.write(
        "new.json",
        project
            .run(&["library", "new", "-F", "m:", "--with", "ietf-semver", "--no-deprecated-nodes"])
            .stdout,
    );
    let run = diff(&project, "bare.xml --old-library old.json --new-library new.json");
    let lines: Vec<&str> = run.stdout.lines().filter(|it| it.starts_with("bare")).collect();
    expect![[r#"
        bare.xml:1: invalid: /unused:needed: the mandatory leaf "needed" is missing
        bare.xml:1: meaning: /m:c/d: leaf "d" is not set, and its default changes from "1" to "2"
        bare.xml:1: meaning: /unused:d: leaf "d" is not set, and its default changes from "1" to "2"
        bare.xml:2: invalid: /m:c/moved: leaf "moved" is in the namespace "urn:n", and here it has "urn:m"
        bare.xml:3: invalid: /m:c/opt: leaf "opt" is not available: the device does not support feature "f"
        bare.xml:4: unsupported: /m:c/old: leaf "old" is deprecated, and the new library says that such nodes are not implemented
        bare.xml:6: invalid: /gone:g: leaf "g" is gone with its module "gone"
        bare.xml: 4 invalid, 1 unsupported, 2 with another meaning."#]].assert_eq(&lines.join("\n"));
}

#[test]
fn data_that_cannot_be_judged_is_never_called_fine() {
    let project = with_several_modules();
    for (text, cause) in [
        ("<c xmlns='urn:m'>\n<opt>x</c>", "d.xml:2: "),
        ("", "the file is empty"),
        ("hello", "d.xml:1: text"),
        ("<x xmlns='urn:other'/>", "no data of the old modules"),
    ] {
        project.write("d.xml", text);
        let run = diff(&project, "d.xml");
        assert!(run.status == 2 && run.stdout.is_empty() && run.stderr.contains(cause), "{run:?}");
    }
    assert!(diff(&project, "gone.xml").stderr.contains("gone.xml: no such file"));
    project.write("d.xml", "<c xmlns='urn:m'><d>1</d>\n<typo/></c>");
    let run = diff(&project, "d.xml");
    assert!(
        run.status == 0 && run.stderr.contains("d.xml:2:") && run.stdout.contains("apart from"),
        "{run:?}"
    );
}

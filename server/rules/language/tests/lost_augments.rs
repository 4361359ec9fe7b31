//! A mistyped target is one error, and hides no other.

use crate::fixture::Fixture;
use crate::rules::Cause;
use crate::rules::testing::{check_rule, diagnostics};

const NET: &str = "//- n.yang
@ container ports { list port { key id; leaf id { type string; } choice how { case auto; } } container pool; }
  container other { container port; }
//- m.yang
@ import n { prefix n; } grouping g { container box { leaf size { type int8; } } }\n";

/// Paths of each kind through what `uses g` adds to a port.
const PATHS: &str = "
  augment /n:ports/n:port/box { container inner; }
  augment /n:ports/n:port/m:box/m:inner { leaf deep { type int8; } }
  deviation /n:ports/n:port/m:box/m:size { deviate add { units m; } }
  typedef t { type leafref { path /n:ports/n:port/m:box/m:size; } }
  leaf r { type t; must '/n:ports/n:port/m:box/m:inner/m:deep > 1'; }
  augment /n:ports/n:port { leaf s { when ../box; type leafref { path ../box/size; } } }";

fn codes(body: &str) -> Vec<&'static str> {
    diagnostics(&Fixture::new(&format!("{NET}{body}"))).iter().map(|it| it.rule.code).collect()
}

#[test]
fn paths_through_its_nodes_are_no_further_errors() {
    assert_eq!(codes(&format!("augment /n:ports/n:port {{ uses g; }} {PATHS}")), [""; 0]);
    for (target, code) in [
        ("/n:ports/n:prot", "unknown-target"),
        ("/n:prots/n:port", "unknown-target"),
        ("/n:ports/n:interface", "unknown-target"),
        ("/n:ports/port", "unknown-target"),
        ("/ports/port", "unknown-target"),
        ("/n:port", "unknown-target"),
        ("/n:ports/x:port", "unknown-prefix"),
        ("/n:ports/n:port/", "invalid-argument"),
    ] {
        assert_eq!(codes(&format!("augment '{target}' {{ uses g; }} {PATHS}")), [code], "{target}");
    }
    check_rule(
        "unknown-target",
        &[
            &format!(
                "{NET} augment /n:ports/n:port/n:how/«n:atuo» {{ uses g; }}
              leaf r {{ type leafref {{ path /n:ports/n:port/m:box/m:size; }} }}"
            ),
            "@ grouping g { container box; } list l { config false; unique box/x;
               uses g { augment «bxo» { leaf x { type int8; } } } }",
        ],
    );
}

#[test]
fn other_faults_are_still_reported() {
    let lost = format!("{NET} augment /n:ports/«n:prot» {{ uses g; }}");
    let cases = [
        "augment /n:ports/n:port/«m:bax» { container c; }",
        "augment /n:ports/n:port/«n:box» { container c; }",
        "augment /n:ports/n:pool/«m:box» { container c; }",
        "augment /n:other/n:port/«m:box» { container c; }",
        "augment /n:ports/n:port/m:box/«m:nothing» { container c; }",
        "augment /n:ports/«n:prot» { container c; }",
    ];
    check_rule(
        "unknown-target",
        &cases.map(|it| format!("{lost} {it}")).each_ref().map(String::as_str),
    );
    check_rule(
        "unknown-target",
        &[
            "@ container c; augment /c/«x» { container x; }",
            "@ container c; augment /c/«x» { container y; } augment /c/«y» { container x; }",
        ],
    );
    let leafref = "leaf r { type leafref { path /n:ports/n:port/m:box/m:sise; } }";
    assert_eq!(
        codes(&format!("augment /n:ports/n:prot {{ uses g; }} {leafref}")),
        ["unknown-target", "invalid-leafref"]
    );
}

#[test]
fn another_file_keeps_its_error_with_the_augment_as_the_cause() {
    let found = diagnostics(&Fixture::new(&format!(
        "{NET} augment /n:ports/n:prot {{ uses g; }}
//- u.yang\n@ import n {{ prefix n; }} import m {{ prefix m; }} augment /n:ports/n:port/m:box {{ container c; }}"
    )));
    let [original, repeat] = &found[..] else { panic!("{} diagnostics", found.len()) };
    assert!(
        matches!(&repeat.cause, Some(Cause::Augment(file, span)) if file.name() == "m" && *span == original.span)
    );
}

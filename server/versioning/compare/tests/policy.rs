//! `[compatibility]`, and waivers.

use super::{assess, check};
use crate::versioning::compare::Class;

#[track_caller]
fn class_with(setting: &str, case: &str) -> Class {
    assess(&format!("{case}\n//- yangls.toml\n[compatibility]\n{setting}")).class
}

#[test]
fn each_key_gives_its_kind_a_class_and_no_other_kind() {
    let cases = [
        ("groupings", "«grouping g { anydata a; }|»"),
        ("reordering", "container c { «anydata a; anydata b;|anydata b; anydata a;» }"),
        ("implicit_values", "leaf a { type enumeration { «enum x; enum y;|enum y; enum x;» } }"),
        ("units", "leaf a { type int8; units «s|seconds»; }"),
        ("mandatory_state", "container c { config false; «|anydata a { mandatory true; }» }"),
        ("undeprecating", "anydata a { «status deprecated;|» }"),
        ("obsoleting", "anydata a { «|status obsolete;» }"),
        ("yang_version", "«1|»"),
        ("unproven", "anydata a { must '«x = y|y = z»'; }"),
    ];
    for (kind, case) in cases {
        for (key, _) in cases {
            let expected = if key == kind { Class::Compatible } else { Class::Breaking };
            assert_eq!(
                class_with(&format!("{key} = 'compatible'"), case),
                expected,
                "{key}: {case}"
            );
        }
    }
    assert_eq!(
        class_with("units = 'breaking'", "leaf a { type int8; «|units s;» }"),
        Class::Breaking
    );
}

#[test]
fn a_key_does_not_hide_what_clients_feel() {
    let all = "groupings = 'editorial'\nmandatory_state = 'editorial'\nimplicit_values = 'editorial'\nunproven = 'editorial'";
    for case in [
        "grouping g { «anydata a;|» } uses g;",
        "grouping inner { «anydata a;|» } grouping g { uses inner; }\n//- user.yang\n@ import m { prefix m; } uses m:g;",
        "grouping g { container c { «|anydata a { mandatory true; }» } }
         container state { config false; uses g; } container config { uses g; }",
        "rpc r { input { «|anydata a { mandatory true; }» } }",
        "leaf a { type enumeration { enum x { «value 5;|» } } }",
        "leaf a { type «gone|lost»; }",
    ] {
        assert_eq!(class_with(all, case), Class::Breaking, "{case}");
    }
    let regrouped =
        "«grouping a { anydata x; }|grouping b { anydata x; }» container c { uses «a|b»; }";
    assert_eq!(class_with(all, regrouped), Class::Editorial);
}

#[test]
fn layout_and_comments_need_no_release_if_the_team_says_so() {
    let layout = "leaf a {«|  \n» type «string|'string'»; description 'one« |\n  »two'; must 'a«| »=«| »b'; }";
    let comment = "anydata a; /* «one|two» */";
    for (setting, case, expected) in [
        ("", layout, Class::Editorial),
        ("layout = 'unchanged'", layout, Class::Unchanged),
        ("layout = 'unchanged'", comment, Class::Editorial),
        ("layout = 'unchanged'", "anydata a { description '«one|two»'; }", Class::Editorial),
        ("layout = 'unchanged'", "«rpc a; rpc b;|rpc b; rpc a;»", Class::Editorial),
        ("layout = 'unchanged'", "leaf a { type string { pattern 'a«| »b'; } }", Class::Breaking),
        ("comments = 'unchanged'", comment, Class::Unchanged),
    ] {
        assert_eq!(class_with(setting, case), expected, "{setting}: {case}");
    }
}

#[test]
fn a_comment_with_a_reason_waives_the_change_that_it_stands_on() {
    check(
        r#"
        «|/* yangls: ignore[breaking-change] agreed */» container c { «anydata a;|anydata n;» } «anydata b;|»
        = compatible /m:c/n
        = waived breaking /m:c/a
        = breaking /m:b

        «|/* yangls: ignore[version-bump-too-small] agreed */» container c { «|anydata n;» }
        = waived compatible /m:c/n

        container c { «anydata a; anydata b;|anydata b; /* yangls: ignore[breaking-change] agreed */ anydata a;» }
        = waived breaking /m:c/b

        «anydata a;|» anydata b; «anydata c;|/* yangls: ignore[breaking-change] c never shipped */» anydata d;
        = breaking /m:a
        = waived breaking /m:c

        container c { anydata a; «anydata b;|/* yangls: ignore[breaking-change] unused */» } anydata d { «|mandatory true;» }
        = waived breaking /m:c/b
        = breaking /m:d

        «anydata a;|/* yangls: ignore[breaking-change] agreed */» anydata b { «|mandatory true;» }
        = waived breaking /m:b
        = breaking /m:a"#,
    );
}

#[test]
fn other_comments_waive_nothing() {
    check(
        r#"
        «|/* yangls: ignore[breaking-change] */» container c { «anydata a;|» }
        = breaking /m:c/a

        «|/* yangls: ignore[unused-import] agreed */» container c { «anydata a;|» }
        = breaking /m:c/a

        /* yangls: ignore[breaking-change] agreed last year */ container c { «anydata a;|» }
        = breaking /m:c/a

        leaf a { type int8 { /* yangls: ignore[breaking-change] agreed last year */ range «1..9|1..5»; } }
        = breaking /m:a

        /* yangls: ignore[breaking-change] agreed «last year|again» */ container c { «anydata a;|» }
        = waived breaking /m:c/a"#,
    );
}

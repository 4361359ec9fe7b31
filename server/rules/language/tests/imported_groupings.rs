//! Who answers for a fault in a grouping of another module.

use crate::fixture::Fixture;
use crate::rules::testing::{check_rule, diagnostics};

fn using(uses: &str, grouping: &str) -> String {
    format!(
        "@ import o {{ prefix o; }} container c {{ {uses} }}\n//- o.yang\n@ container top; grouping g {{ {grouping} }}"
    )
}

#[test]
fn a_warning_that_holds_wherever_it_is_used_stays_in_the_grouping() {
    check_rule(
        "xpath-names-nothing",
        &[
            &using("uses o:g;", "container a; container b { when «a»; }"),
            &using("uses o:g;", "container b { must /o:top/«o:z»; }"),
            &using("uses o:g;", "container b { must «o:z»; }"),
        ],
    );
    check_rule(
        "circular-when",
        &[&using(
            "uses o:g;",
            "container k { container a { when ../«b»; } container b { when ../«a»; } }",
        )],
    );
}

#[test]
fn a_warning_that_only_the_user_can_see_is_at_the_uses() {
    check_rule(
        "xpath-names-nothing",
        &[
            &using("uses «o:g»;", "container b { when ../a; }"),
            &using("uses «o:g»;", "container b { must /top; }"),
            &using("uses «o:g»;", "container b { must o:a; container a; }"),
        ],
    );
}

#[test]
fn a_cycle_through_the_users_node_is_at_the_uses() {
    let fixture =
        Fixture::new(&using("uses o:g;", "container a { when ../b; } container b { when ../a; }"));
    let found = diagnostics(&fixture);
    let cycles = found.iter().filter(|it| it.rule.code == "circular-when");
    assert_eq!(cycles.map(|it| it.file.name()).collect::<Vec<_>>(), ["m", "m"]);
}

#[test]
fn an_error_makes_the_user_invalid_too() {
    let uses = "uses «o:g»;";
    check_rule("invalid-key", &[&using(uses, "list l { key «z»; container a; }")]);
    check_rule(
        "unknown-type",
        &[
            &using(uses, "leaf a { type «t»; }"),
            &using(uses, "leaf a { type union { type string; type «t»; } }"),
            &using("", "leaf a { type «t»; }"),
        ],
    );
    check_rule(
        "unknown-grouping",
        &[&using(uses, "uses «h»;"), &using(uses, "container a { uses «h»; }")],
    );
}

use crate::rules::testing::{check_fix, check_rule};

#[test]
fn unused_imports() {
    let import = "@ import «ietf-inet-types» { prefix inet; } description 'Not even inet:host.';";
    check_rule(
        "unused-import",
        &[
            import,
            "@ import ietf-inet-types { prefix inet; } leaf a { type 'in' + 'et:host'; }",
            "@ import ietf-inet-types { prefix inet; } container c { must '1-inet:a'; }",
        ],
    );
    check_fix(import, "Remove the import", "prefix m; description");
}

#[test]
fn unused_definitions_and_revision_order() {
    check_rule(
        "unused-definition",
        &[
            "@ typedef exported { type string; } container c { typedef «t» { type string; } grouping «g»; }",
            "@ container c { typedef t { type string; } grouping g { leaf a { type t; } } uses g; }",
        ],
    );
    check_rule(
        "revision-order",
        &[
            "@ revision 2020-01-01; revision «2021-01-01»;",
            "@ revision 2021-01-01; revision 2020-01-01;",
        ],
    );
}

#[test]
fn guidelines_are_off_by_default() {
    check_rule("guideline-documentation", &["@ container c;"]);
}

#[test]
fn guidelines() {
    let header = "namespace 'urn:ietf:params:xml:ns:yang:ietf-m'; prefix m;";
    let long = "x".repeat(65);
    for (label, body) in [
        (
            "guideline-documentation",
            "organization o; contact c; description d; revision «2020-01-01»; container «c»;",
        ),
        ("guideline-boilerplate", "«description» 'It MUST work.';"),
        ("guideline-naming error", &format!("container «{long}»;")),
        (
            "guideline-explicit-default",
            "container c { config «true»; } grouping g { uses h { refine a { config true; } } }",
        ),
        ("guideline-order", "leaf a { description d; «type» string; }"),
        (
            "guideline-top-level-mandatory",
            "container «c» { leaf a { type string; mandatory true; } }",
        ),
        ("guideline-portability", "container c { must '«deref»(.)'; }"),
        (
            "guideline-submodule-revision",
            "include «s»; revision 2020-01-01; }\n//- s.yang\nsubmodule s { belongs-to ietf-m { prefix m; } revision 2021-01-01;",
        ),
    ] {
        check_rule(
            label,
            &[&format!(
                "//- yangls.toml\nguidelines = true\n//- ietf-m.yang\nmodule ietf-m {{ {header} {body} }}"
            )],
        );
    }
    check_rule(
        "guideline-naming",
        &[
            "//- yangls.toml\nguidelines = true\n//- m.yang\nmodule «m» { namespace «'urn:m'»; prefix m; }",
        ],
    );
}

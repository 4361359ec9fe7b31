use crate::rules::testing::{check, check_rule};

/// A submodule of `m`.
fn submodule(name: &str, version: &str, body: &str) -> String {
    format!(
        "\n//- {name}.yang\nsubmodule {name} {{ yang-version {version}; belongs-to m {{ prefix m; }} {body} }}"
    )
}

#[test]
fn a_missing_module_is_one_error() {
    check_rule(
        "module-not-found",
        &[
            "@ import «gone» { prefix g; } leaf a { type g:t; must '/g:x'; } uses g:u; g:e; augment /g:c { container d; }",
            "@ include «gone»; leaf a { type t; } augment /c { container d; }",
            "@ import o { prefix o; revision-date «2001-01-01»; }\n//- o.yang\n@ revision 2002-02-02;",
        ],
    );
    check_rule(
        "module-not-found warning",
        &["submodule s { yang-version 1.1; belongs-to «gone» { prefix g; } uses g:u; }"],
    );
    check_rule(
        "duplicate-prefix",
        &["@ import ietf-inet-types { prefix «m»; } leaf a { type m:host; }"],
    );
}

#[test]
fn imports_and_includes_name_the_right_kind_of_file() {
    check_rule(
        "invalid-linkage",
        &[
            &format!(
                "@ import «s» {{ prefix s; }} include t;{}{}",
                submodule("t", "1.1", ""),
                "\n//- o.yang\n@ include s;\n//- s.yang\nsubmodule s { yang-version 1.1; belongs-to o { prefix o; } }"
            ),
            "@ include «o»;\n//- o.yang\n@",
            "@ import «m» { prefix again; }",
            &format!("@ include «s»;{}", submodule("s", "1", "")),
            &format!(
                "@ include «s»;{}{}",
                submodule("s", "1.1", "include t;"),
                submodule("t", "1.1", "")
            ),
            &format!(
                "@1 include s;{}{}",
                submodule("s", "1", "include t;"),
                submodule("t", "1", "")
            ),
            "@1 import «o» { prefix o; revision-date 2002-02-02; }\n//- o.yang\n@ revision 2002-02-02;",
            "module m { namespace «urn:o»; prefix m; import o { prefix o; } }\n//- o.yang\n@",
        ],
    );
    check_rule(
        "circular-definition",
        &[
            "@ import «o» { prefix o; }\n//- o.yang\n@ import «m» { prefix m; }",
            &format!(
                "@1 include s;{}{}",
                submodule("s", "1", "include «t»;"),
                submodule("t", "1", "include «s»;")
            ),
        ],
    );
}

#[test]
fn yang_1_1_imports_two_revisions_side_by_side() {
    check_rule("unknown-type", &["\
@ import o { prefix a; revision-date 2001-01-01; } import o { prefix b; } leaf x { type a:old; } leaf y { type b:«old»; }
//- o@2001-01-01.yang
@ revision 2001-01-01; typedef old { type string; }
//- o@2002-02-02.yang
@ revision 2002-02-02;"]);
}

#[test]
fn what_a_submodule_sees_depends_on_the_version() {
    let with = |version: &str, body: &str| {
        let at = if version == "1" { "@1" } else { "@" };
        format!(
            "{at} include s; include t; grouping own;{}{}",
            submodule("s", version, body),
            submodule("t", version, "grouping g;")
        )
    };
    check_rule(
        "submodule-visibility",
        &[
            &with("1", "uses «g»;"),
            &with("1", "include t; uses g;"),
            &with("1.1", "uses g; uses own;"),
        ],
    );
    check_rule("submodule-visibility warning", &[&with("1", "uses «own»;")]);
    check_rule("duplicate-definition", &[&with("1.1", "grouping «own»;")]);
}

#[test]
fn a_broken_dependency_is_a_warning_at_the_import() {
    check(
        "@ import o { prefix o; }
//       ^ broken-dependency: missing `;`
//- o.yang
@ container c
//          ^ syntax-error",
    );
    check(
        "@ import a { prefix a; } leaf x { type a:t; default 1; }
//       ^ broken-dependency: in \"b\", \"gone\" is not found
//- a.yang
@ import b { prefix b; } typedef t { type b:t; }
//       ^ broken-dependency
//- b.yang
@ import gone { prefix g; } typedef t { type g:t; }
//       ^^^^ module-not-found",
    );
}

#[test]
fn a_fault_behind_several_imports_is_one_warning() {
    check(
        "@ import a { prefix a; } import b { prefix b; }
//                              ^ broken-dependency: \"b\" cannot be compiled: \"gone\" is not found
//- a.yang
@ import b { prefix b; }
//       ^ broken-dependency
//- b.yang
@ import gone { prefix g; }
//       ^^^^ module-not-found
//- direct.yang
@ import gone { prefix g; } import b { prefix b; }
//       ^^^^ module-not-found",
    );
}

#[test]
fn the_include_cycles_of_a_yang_1_1_module_are_one_warning() {
    check_rule(
        "circular-definition warning: 4 includes",
        &[&format!(
            "@ include s; include t; include u;{}{}{}",
            submodule("s", "1.1", "include «t»; include u;"),
            submodule("t", "1.1", "include s;"),
            submodule("u", "1.1", "include s;")
        )],
    );
}

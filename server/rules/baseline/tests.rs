use crate::fixture::Fixture;
use crate::rules::testing::{check_fix, check_only};

/// The folder `old` is the baseline of the files in `new`.
fn released(old: &str, new: &str) -> String {
    format!("//- yangls.toml\nbaseline = \"old\"\n//- old/m.yang\n{old}\n//- new/m.yang\n{new}")
}

#[track_caller]
fn check(text: &str) {
    check_only(&Fixture::new(text), |it| super::RULES.iter().any(|rule| rule.code == it.rule.code));
}

const OLD: &str = "@ import ietf-semver { prefix s; }
revision 2020-01-01 { s:module-version 1.0.0; }
container c { leaf a { type uint8 { range 1..9; } } anydata b; anydata d; }";

#[test]
fn each_breaking_statement_is_marked_until_it_is_declared() {
    check(&released(
        OLD,
        r#"@ import ietf-semver { prefix s; }
revision 2020-01-01 { s:module-version 1.0.0; }
//       ^^^^^^^^^^ revision-missing: the breaking changes since old need a new revision with version 2.0.0
container c { leaf a { type uint8 { range 2..9; } } }
//        ^ breaking-change: /m:c/b: anydata "b" removed; /m:c/d: anydata "d" removed
//                                        ^^^^ breaking-change: breaking since old: /m:c/a: range narrowed"#,
    ));
    check(&released(
        OLD,
        "@ import ietf-semver { prefix s; }
revision 2021-01-01 { s:module-version 2.0.0; } revision 2020-01-01 { s:module-version 1.0.0; }",
    ));
}

#[test]
fn the_version_has_to_match_the_change() {
    let text = released(
        OLD,
        r#"@ import ietf-semver { prefix s; }
revision 2021-01-01 { s:module-version 1.0.1; }
//                                     ^^^^^ version-bump-too-small: need version 1.1.0, not 1.0.1: feature f: feature "f" added
container c { leaf a { type uint8 { range 1..9; } } anydata b; anydata d; } feature f;"#,
    );
    check(&text);
    check_fix(&text, "Change the version to 1.1.0", r#"s:module-version "1.1.0";"#);
}

#[test]
fn a_module_without_versions_declares_with_the_marker() {
    let text = released(
        "@ revision 2020-01-01; feature f;",
        "@ revision 2021-01-01; revision 2020-01-01;",
    );
    check_fix(&text, "Declare the breaking change", "rev:non-backwards-compatible;");
    check_fix(&text, "Declare the breaking change", "import ietf-yang-revisions {");
}

#[test]
fn half_written_text_is_left_alone() {
    for (whole, half) in
        [("uint8", "uint"), ("1..9", "2.."), ("anydata b;", "anydata b"), ("anydata b;", "uses g;")]
    {
        check(&released(OLD, &OLD.replace(whole, half)));
    }
}

#[test]
fn line_endings_are_no_change() {
    check(
        &released(&OLD.replace('\n', "\r\n"), OLD)
            .replace("anydata d; }\n//- new", "anydata d; }\r\n//- new"),
    );
}

#[test]
fn a_submodule_has_a_history_of_its_own() {
    check(&released(
        "@ include s; revision 2020-01-01;
//- old/s.yang
submodule s { yang-version 1.1; belongs-to m { prefix m; } revision 2020-01-01; feature f; }",
        r#"@ include s; revision 2020-01-01;
//        ^ breaking-change: feature "f" removed
//                    ^^^^^^^^^^ revision-missing
//- new/s.yang
submodule s { yang-version 1.1; belongs-to m { prefix m; } revision 2020-01-01; }
//        ^ breaking-change: feature "f" removed
//                                                                  ^^^^^^^^^^ revision-missing"#,
    ));
}

#[test]
fn a_published_file_beside_its_predecessor_gets_one_note() {
    check(
        "
//- m@2020-01-01.yang
@ revision 2020-01-01; feature a; feature b; feature c; feature d;
//- m@2021-01-01.yang
@ revision 2021-01-01; revision 2020-01-01; feature e;
//         ^^^^^^^^^^ breaking-change info: and 1 more
//- m@2022-01-01.yang
@ revision 2022-01-01; // of another branch, for all that its history says
",
    );
}

#[test]
fn a_backport_is_compared_with_its_own_branch() {
    let file = |path: &str, newest: &str, body: &str| {
        format!(
            "//- {path}.yang\n@ import ietf-yang-semver {{ prefix v; }} {newest}
revision 2020-01-01 {{ v:version 1.0.0; }} {body}\n"
        )
    };
    let backport = "revision 2022-01-01 { v:version 1.0.1; }";
    for (settings, folder) in [("", "new"), ("baseline = \"old\"", "old")] {
        let major =
            file(&format!("{folder}/m@2.0.0"), "revision 2021-01-01 { v:version 2.0.0; }", "");
        let first = file(&format!("{folder}/m@1.0.0"), "", "feature f;");
        let others = format!("//- yangls.toml\n{settings}\n{major}");
        check(&format!("{others}{}", file("new/m@1.0.1", backport, "feature f;")));
        check(&format!("{others}{first}{}", file("new/m@1.0.1", backport, "feature f;")));
        let marked = format!(
            "\n{backport}\n//                              ^^^^^ version-bump-too-small: need version 1.1.0"
        );
        check(&format!("{others}{first}{}", file("new/m@1.0.1", &marked, "feature f; feature g;")));
    }
}

#[test]
fn a_version_written_over_the_released_one_is_no_revision() {
    check(&released(
        OLD,
        "@ import ietf-semver { prefix s; }
revision 2020-01-01 { s:module-version 2.0.0; }
//       ^^^^^^^^^^ revision-missing: with version 2.0.0",
    ));
}

#[test]
fn an_illegal_version_is_not_also_too_small() {
    let new = OLD.replace("revision", "revision 2021-01-01 { s:module-version 1.1; } revision");
    check(&released(OLD, &new));
}

#[test]
fn a_new_revision_with_a_date_that_is_not_new_is_told_so() {
    let old = "@ revision 2020-01-01 { description first; }";
    for (date, cause) in [
        ("2020-01-01", "reuses the date 2020-01-01"),
        ("2019-06-01", "date 2019-06-01 is before the released 2020-01-01"),
    ] {
        let text = released(
            old,
            &format!(
                "@ feature f;
revision {date} {{ description second; }} revision 2020-01-01 {{ description first; }}
//       ^^^^^^^^^^ revision-missing: {cause}"
            ),
        );
        check(&text);
        check_fix(&text, "Change the date to", "{ description second; } revision 2020-01-01 {");
    }
    check(&released(
        "@ import openconfig-extensions { prefix o; } o:openconfig-version 1.0.0; revision 2020-01-01;",
        "@ import openconfig-extensions { prefix o; } o:openconfig-version 1.1.0; feature f;
revision 2020-01-01;
//       ^^^^^^^^^^ revision-missing: version 1.1.0 has the date 2020-01-01",
    ));
}

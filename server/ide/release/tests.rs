use expect_test::{Expect, expect};

use crate::fixture::Fixture;
use crate::ide::FileOperation;
use crate::syntax::Edit;

/// Shows the first action whose title starts with `title`, and the file after it.
#[track_caller]
fn check(fixture: &str, title: &str, expected: Expect) {
    let fixture = Fixture::new(&format!("//- yangls.toml\nbaseline = \"old\"{fixture}"));
    let (file, span) = fixture.selection();
    let actions = super::actions(&fixture.workspace, &file, span);
    let Some(action) = actions.iter().find(|it| it.title.starts_with(title)) else {
        return expected.assert_eq("none");
    };
    let mut shown = format!("{} {:?}\n", action.title, action.notice);
    for operation in &action.change.file_operations {
        let FileOperation::Rename { to, .. } = operation else { panic!("{operation:?}") };
        shown += &format!("to {}\n", to.file_name().unwrap().display());
    }
    shown += &Edit::apply(file.tree.text(), &action.change.edits[0].1).unwrap();
    expected.assert_eq(&shown.replace(&jiff::ZonedDateTime::now().date().to_string(), "TODAY"));
}

#[test]
fn a_breaking_release_is_versioned_marked_described_and_renamed() {
    check(
        r#"
//- old/m@1.2.0.yang
module m { import ietf-yang-semver { prefix rev; } revision 2020-01-01 { rev:version 1.2.0; }
  leaf a { type string { pattern '\d+'; } } }
//- user.yang
@ import ietf-semver { prefix s; } import m { prefix m; s:import-versions "[1-2)"; }
//- m@1.2.0.yang
module m {$0
  import ietf-yang-semver { prefix rev; }

  revision 2020-01-01 { rev:version 1.2.0; }

  feature f;
  leaf a { type string { pattern '\d'; } }
}"#,
        "Release",
        expect![[r#"
    Release as 2.0.0 Some("outside the range of user [1-2)")
    to m@2.0.0.yang
    module m {
      import ietf-yang-semver { prefix rev; }
      import ietf-yang-revisions {
        prefix rev2;
      }

      revision TODAY {
        rev:version "2.0.0";
        rev2:non-backwards-compatible;
        description
          "Non-backwards-compatible changes:
           - /m:a: pattern changed from '\\d+' to '\\d', so that '00' is
             no longer valid.
           Backwards-compatible changes:
           - feature f: feature 'f' added.";
      }

      revision 2020-01-01 { rev:version 1.2.0; }

      feature f;
      leaf a { type string { pattern '\d'; } }
    }"#]],
    );
}

#[test]
fn a_revision_that_the_author_began_is_completed() {
    check(
        r#"
//- old/m.yang
module m { import ietf-semver { prefix s; } revision 2020-01-01 { s:module-version 1.2.0; } }
//- m.yang
module m {$0
  import ietf-semver { prefix s; }
  revision 2021-01-01;
  revision 2020-01-01 { s:module-version 1.2.0; }
}"#,
        "Release",
        expect![[r#"
    Release as 1.2.1 None
    to m@1.2.1.yang
    module m {
      import ietf-semver { prefix s; }
      revision 2021-01-01 {
        s:module-version "1.2.1";
        description
          "Editorial changes.";
      }
      revision 2020-01-01 { s:module-version 1.2.0; }
    }"#]],
    );
}

#[test]
fn a_released_date_is_not_used_again() {
    check(
        r#"
//- old/m.yang
module m { revision 2999-01-01; }
//- m@2999-01-01.yang
module m {$0
  revision 2999-01-01;
}"#,
        "Release",
        expect![[r#"
    Release as revision 2999-01-02 Some("dated 2999-01-02, after the last revision")
    to m@2999-01-02.yang
    module m {
      revision 2999-01-02 {
        description
          "Editorial changes.";
      }
      revision 2999-01-01;
    }"#]],
    );
}

#[test]
fn openconfig_has_its_version_at_module_level() {
    check(
        r#"
//- old/m.yang
module m { import openconfig-extensions { prefix oc; } oc:openconfig-version "1.2.0"; }
//- m.yang
module m {$0
  import openconfig-extensions { prefix oc; }
  oc:openconfig-version "1.2.0";
  feature f;
}"#,
        "Release",
        expect![[r#"
            Release as 1.3.0 None
            module m {
              import openconfig-extensions { prefix oc; }
              oc:openconfig-version "1.3.0";
              revision TODAY {
                description
                  "Backwards-compatible changes:
                   - feature f: feature 'f' added.";
                reference "1.3.0";
              }
              feature f;
            }"#]],
    );
}

#[test]
fn a_version_written_over_the_released_one_moves_to_the_new_revision() {
    check(
        r#"
//- old/m.yang
module m { import ietf-semver { prefix s; } revision 2020-01-01 { s:module-version 1.2.0; } }
//- pinned.yang
@ import m { prefix m; revision-date 2020-01-01; }
//- never.yang
@ import ietf-semver { prefix s; } import m { prefix m; s:import-versions "[7"; }
//- m.yang
module m {$0
  import ietf-semver { prefix s; }
  revision 2020-01-01 { s:module-version 1.5.0; }
}"#,
        "Release",
        expect![[r#"
    Release as 1.5.0 Some("outside the range of pinned 2020-01-01")
    to m@1.5.0.yang
    module m {
      import ietf-semver { prefix s; }
      revision TODAY {
        s:module-version "1.5.0";
        description
          "Editorial changes.";
      }
      revision 2020-01-01 { s:module-version "1.2.0"; }
    }"#]],
    );
}

#[test]
fn a_reason_does_not_make_a_module_a_versioned_one() {
    check(
        "
//- old/m.yang
module m { feature f { status deprecated; } revision 2020-01-01; }
//- m.yang
module m {$0
  import ietf-semver { prefix s; }
  revision 2020-01-01;
  feature f { status deprecated { s:status-description why; } }
}",
        "Release as 1",
        expect!["none"],
    );
}

#[test]
fn an_unchanged_module_is_not_released() {
    check("\n//- old/m.yang\nmodule m {}\n//- m.yang\nmodule m {$0}\n", "Release", expect!["none"]);
}

#[test]
fn deprecating() {
    check(
        "
//- m.yang
module m {
  prefix m;
  leaf $0a {
    type string;
    description d;
  }
}",
        "Deprecate with",
        expect![[r#"
    Deprecate with reason, importing ietf-semver None
    module m {
      prefix m;
      import ietf-semver {
        prefix semver;
      }
      leaf a {
        type string;
        status deprecated {
          semver:status-description "TODO: why, and what to use instead.";
        }
        description d;
      }
    }"#]],
    );
    check(
        "
//- m.yang
module m { import ietf-semver { prefix s; }
  feature $0f {
    status current;
  }
}",
        "Deprecate",
        expect![[r#"
    Deprecate with reason None
    module m { import ietf-semver { prefix s; }
      feature f {
        status deprecated {
          s:status-description "TODO: why, and what to use instead.";
        }
      }
    }"#]],
    );
    check("\n//- m.yang\n@ feature $0f { status obsolete; }", "Deprecate", expect!["none"]);
}

#[test]
fn deprecating_needs_no_import_and_is_offered_on_the_heading_only() {
    check(
        "\n//- m.yang\nmodule m { le$0af a { type string; } }",
        "Deprecate",
        expect![[r#"
            Deprecate None
            module m { leaf a { type string; status deprecated; } }"#]],
    );
    for inside in
        ["leaf a { ty$0pe string; }", "container c {  $0  }", "leaf a { description 'a$0b'; }"]
    {
        check(&format!("\n//- m.yang\n@ {inside}"), "Deprecate", expect!["none"]);
    }
}

#[test]
fn drafted_notes_follow_further_edits_and_keep_what_the_author_added() {
    let module = |notes: &str, body: &str| {
        format!(
            r#"
//- old/m.yang
module m {{ revision 2020-01-01; }}
//- m.yang
module m {{$0
  revision 2021-01-01 {{
    description
      "{notes}";
  }}
  revision 2020-01-01;
  {body}
}}"#
        )
    };
    let notes = r#"For the \"edge\" routers.

       Backwards-compatible changes:
       - feature f: feature 'f'
         added.
       - see also: the manual."#;
    check(&module(notes, "feature f;"), "Release", expect!["none"]);
    check(&module("Adds f.", "feature f; feature g;"), "Release", expect!["none"]);
    check(
        &module(notes, "feature g; anydata a;"),
        "Release",
        expect![[r#"
    Release as revision 2021-01-01 with redrafted notes None
    module m {
      revision 2021-01-01 {
        description
          "For the \"edge\" routers.

           Backwards-compatible changes:
           - feature g: feature 'g' added.
           - /m:a: anydata 'a' added.
           - see also: the manual.";
      }
      revision 2020-01-01;
      feature g; anydata a;
    }"#]],
    );
}

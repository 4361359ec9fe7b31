use super::{check, check_refused};

#[test]
fn selected_nodes_become_a_grouping() {
    check(
        r#"@
  // About the list.
  list port {
    key name;
$0    // About the name.
    leaf name {
      type string; // Any.
      description "First line,
                     indented.

                   Last.";
      reference 'kept
  as it is';
    }

    leaf speed { type uint8; } // Mb/s
$0    leaf other { type uint8; }
  }"#,
        "Extract grouping",
        &[r#"
  grouping port-group {
    // About the name.
    leaf name {
      type string; // Any.
      description "First line,
                     indented.

                   Last.";
      reference 'kept
  as it is';
    }

    leaf speed { type uint8; } // Mb/s
  }

  // About the list.
  list port {
    key name;
    uses port-group;
    leaf other"#],
    );
}

#[test]
fn the_cursor_picks_one_node() {
    check(
        "@\n  grouping a-group;\n  leaf $0a {\n    type int8;\n    description \"x\n\t\t y\n z\";\n  }",
        "Extract grouping",
        &["  grouping a-group-2 {\n    leaf a {\n      type int8;\n", "  }\n\n  uses a-group-2;"],
    );
    check(
        "@\n  container c { $0leaf a { type int8; } }",
        "Extract grouping",
        &["c { uses a-group; }"],
    );
}

#[test]
fn a_definition_stays_in_reach_of_what_it_names() {
    let text = "@\n  container c {\n    typedef t { type int8; }\n    container d {\n      leaf a { type t { range 1; } }\n    }\n  }";
    check(
        &text.replace("leaf a", "leaf $0a"),
        "Extract grouping",
        &["int8; }\n    grouping a-group {"],
    );
    check(&text.replace("range", "$0range"), "Extract typedef", &["int8; }\n    typedef a-type {"]);
}

#[test]
fn a_restricted_type_becomes_a_typedef() {
    check(
        "@\n  container c {\n    leaf size {\n      ty$0pe uint8 {\n        range 1..9; // Small.\n      }\n      default 2;\n    }\n  }",
        "Extract typedef",
        &[
            "  typedef size-type {\n    type uint8 {\n      range 1..9; // Small.\n    }\n  }\n\n  container c",
            "      type size-type;\n      default 2;",
        ],
    );
    check(
        "@\n  leaf a { type union { type int8; type $0enumeration { enum x; } } }",
        "Extract typedef",
        &["type union { type int8; type a-type; }"],
    );
    check(
        "@\n  leaf a { type int8; }\n  leaf b { type $0leafref { path ../a; } }",
        "Extract typedef",
        &["leaf b { type b-type; }"],
    );
}

#[test]
fn nothing_is_extracted_where_the_meaning_could_change() {
    for body in [
        "choice c { leaf $0a { type int8; } }",
        "choice c; augment /c { leaf $0a { type int8; } }",
        "container c { $0presence p; leaf a { type int8; }$0 }",
        "container c { leaf a { $0type int8; } leaf b {$0 type int8; } }",
        "extension e; m:e { leaf $0a { type int8 { range 1; } } }",
        "typedef t { type int8; status obsolete; } container c { status obsolete; leaf $0a { type t; } }",
        "typedef t { type $0int8 { range 1; } }",
        "leaf a { type $0int8; }",
        "leaf $0a { type unknown; }",
        "leaf $0a { type int8 }",
        "leaf a { type $0int8 { range 1; } description \"moves\n with the type\"; }",
    ] {
        check_refused(&format!("@\n  {body}"), "Extract");
    }
    check_refused("@1\n  $0notification n;", "Extract");
}

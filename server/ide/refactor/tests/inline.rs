use super::{check, check_refused};

#[test]
fn nodes_keep_their_comments_and_texts() {
    check(
        r#"@
  grouping g {
    description "Stays.";
    // First.
    leaf a {
      type int8;
      description "One,
                   two.";
    }

    leaf b { type int8; } // Second.
  }
  container c {
    container d {
      uses $0g {
        // Why.
        description "What for.";
      }
    }
  }"#,
        "Inline",
        &[r#"
    container d {
      // What for.
      // Why.
      // First.
      leaf a {
        type int8;
        description "One,
                     two.";
      }

      leaf b { type int8; } // Second.
    }"#],
    );
    check(
        "@\n  grouping g {\n    anydata a; // A.\n  }\n  container c { $0uses g; }",
        "Inline",
        &["// A.\n   }"],
    );
}

#[test]
fn refines_and_augments_are_applied() {
    check(
        r#"@
  feature f;
  grouping inner { leaf deep { type int8; } }
  grouping g {
    container c {
      leaf a { type int8; default 1; must ". > 0"; }
      uses inner;
    }
    choice h { leaf short { type int8; } }
  }
  uses $0g {
    refine c/a {
      // Changed.
      default 2;
      must ". < 9";
    }
    refine "c/deep" { mandatory true; }
    refine h/short/short { description "Short,
                                        really."; }
    augment c {
      when "a = 2";
      if-feature f;
      leaf extra { type int8; }
    }
  }"#,
        "Inline",
        &[r#"
  container c {
    leaf a {
      type int8;
      must ". > 0";
      must ". < 9";
      // Changed.
      default 2;
    }
    uses inner {
      refine "deep" { mandatory true; }
    }
    leaf extra {
      when "../a = 2";
      if-feature f;
      type int8;
    }
  }
  choice h {
    leaf short {
      type int8;
      description "Short,
                   really.";
    }
  }"#],
    );
}

#[test]
fn conditions_go_to_every_node() {
    check(
        r#"@
  feature f;
  grouping other { anydata o; }
  grouping g {
    anydata a;
    anydata b { when "../a"; }
    choice h;
    uses other;
  }
  container c {
    leaf on { type boolean; }
    $0uses g { when "./on = 'true' or /c[on = current()/on]"; if-feature f; status deprecated; }
  }"#,
        "Inline",
        &[
            "anydata a {\n      when \"../on = 'true' or /c[on = current()/../on]\";\n      if-feature f;\n      status deprecated;\n    }",
            "when \"(../on = 'true' or /c[on = current()/../on]) and (../a)\";",
            "choice h {\n      when \"./on = 'true' or /c[on = current()/on]\";",
            "uses other {\n      when \"./on",
        ],
    );
}

#[test]
fn names_from_another_module_are_rewritten() {
    check(
        r#"
//- base.yang
@ identity kind; identity eth { base kind; } extension mark; leaf top { type int8; }
//- lib.yang
@ import base { prefix b; }
  import ietf-inet-types { prefix net; }
  feature f; typedef t { type int8; } identity own { base b:kind; }
  grouping inner { leaf i { type t; } }
  grouping g {
    list l {
      key "lib:k";
      if-feature "f or lib:f";
      typedef local { type net:uri; }
      leaf k { type lib:local; b:mark; }
      leaf kind { type identityref { base b:kind; } default own; }
      leaf r {
        must "derived-from(../kind, 'own') or ../kind = 'b:eth' or /b:top = 1 and
              ../k = 'x'";
        type leafref { path "/b" + ":top"; }
      }
      uses inner { refine lib:i { default 1; } }
    }
  }
//- m.yang
@
  import lib { prefix base; }
  uses $0base:g;"#,
        "Inline",
        &[
            "import ietf-inet-types {\n    prefix inet;\n  }\n  import base {\n    prefix base2;\n  }",
            "key \"k\";\n    if-feature \"base:f or base:f\";\n    typedef local { type inet:uri; }",
            "leaf k { type local; base2:mark; }",
            "{ base base2:kind; } default base:own; }",
            "(../kind, 'base:own') or ../kind = 'base2:eth' or /base2:top = 1 and\n            ../k",
            "path \"/base2\" + \":top\";",
            "uses base:inner { refine i {",
        ],
    );
}

#[test]
fn nothing_is_inlined_where_the_meaning_could_change() {
    for body in [
        "grouping g { typedef t { type int8; } leaf a { type t; } } uses $0g;",
        "grouping g { container a { typedef t { type int8; } } } container c { typedef t { type int8; } uses $0g; }",
        "grouping g { anydata a; } container c { uses $0g { when \"string() = 'x'\"; } }",
        "grouping g { action a; } container c { uses $0g { when 1; } }",
        "grouping g { anydata a; } extension e; uses $0g { m:e; }",
        "grouping g { anydata a; } choice c; augment /c { uses $0g; }",
        "grouping g { anydata a; } uses $0g { refine missing { config false; } }",
        "grouping g { choice c { anydata a; } } uses $0g { refine c/a { description d; } }",
        "grouping i { anydata a; } grouping g { uses i { refine a { config true; } } } uses $0g { refine a { config false; } }",
        "grouping g { uses $0g; }",
        "grouping g; uses $0g;",
    ] {
        check_refused(&format!("@\n  {body}"), "Inline");
    }
    for library in [
        "@1 grouping g { anyxml a; }",
        "@ identity i; grouping g { anydata a { when \"../b = 'i'\"; } }",
        "@ extension e { argument a; } grouping g { anydata a { lib:e /lib:x; } }",
        "@ grouping g { list l { key k; leaf k { type int8; status deprecated; } } }",
    ] {
        let importer = "//- m.yang\n@ import lib { prefix l; } uses $0l:g;";
        check_refused(&format!("//- lib.yang\n{library}\n{importer}"), "Inline");
    }
}

use super::{check, check_as_written, check_edit};
use crate::fixture::Fixture;
use crate::ide::completion::complete;

const LIBRARY: &str = "
//- lib.yang
@ include part; revision 2020-01-01;
  typedef speed { type uint8; } typedef old { type int8; status deprecated; }
  grouping port; feature fast; extension note { argument text; }
  identity medium; identity fibre { base medium; }
//- part.yang
submodule part { belongs-to lib { prefix lib; } typedef width { type uint8; } }
//- m.yang
@";

fn importing(body: &str) -> String {
    format!("{LIBRARY}\n  import lib {{ prefix l; }}\n  {body}")
}

fn beside(body: &str) -> String {
    format!("{LIBRARY}\n  {body}")
}

#[test]
fn types_in_scope() {
    let scopes = "container x { typedef hidden { type int8; } }\n  typedef own { type int8; }\n  ";
    check(
        &importing(&format!("{scopes}leaf a {{\n    type $0;\n  }}")),
        "... own string l:speed l:width ~l:old !hidden inet:ip-address",
    );
    check(&importing("leaf a {\n    type l:$0;\n  }"), "l:speed l:width ~l:old");
    check(&importing("leaf a {\n    type \"l:w$0\";\n  }"), "l:width l:speed ~l:old");
    check(&importing("typedef t {\n    type $0;\n  }"), "... !t");
    check_edit(&importing("leaf a { type l:s$0ize; }"), "l:speed", &["type l:speed;"]);
    check_edit("@\n  leaf a { type $0 }", "leafref", &["type leafref {\n  path \"value\";\n}"]);
}

#[test]
fn groupings_identities_and_features() {
    check(&importing("grouping a;\n  grouping b {\n    uses $0;\n  }"), "a l:port");
    check(
        &importing("identity a { base b; }\n  identity b {\n    base $0;\n  }"),
        "l:medium l:fibre",
    );
    let leaf =
        |text: &str| importing(&format!("feature a;\n  leaf x {{\n    if-feature {text};\n  }}"));
    check(&leaf("$0"), "a l:fast");
    check(&leaf("\"a and (not $0)\""), "a l:fast not");
    check(&leaf("\"a $0\""), "and or");
    check(&leaf("\"a or \" + \"l:$0\""), "l:fast");
}

#[test]
fn extensions() {
    check(&importing("leaf a {\n    $0\n  }"), "... l:note");
    check(&importing("leaf a {\n    l:$0\n  }"), "l:note");
    check_edit(
        &beside("leaf a {\n    not$0\n  }"),
        "lib:note",
        &["import lib", "lib:note \"text\";"],
    );
}

#[test]
fn a_definition_of_another_module_brings_its_import() {
    let import = "import lib {\n";
    check(&beside("leaf a {\n    type lib:$0;\n  }"), "lib:speed lib:width ~lib:old");
    check_edit(&beside("leaf a { type wid$0 }"), "lib:width", &[import, "type lib:width"]);
    check_edit(&beside("uses po$0;"), "lib:port", &[import, "uses lib:port;"]);
    check_edit(&beside("identity a { base $0; }"), "lib:medium", &[import]);
    check_edit(&beside("leaf a { if-feature f$0; }"), "lib:fast", &[import]);
    check_edit("@\n  leaf a { type inet:$0 }", "inet:uri", &["import ietf-inet-types {"]);
}

#[test]
fn an_added_import_has_a_free_prefix_and_closes_no_circle() {
    let taken = beside("import ietf-yang-types { prefix lib; }\n  uses po$0;");
    check_edit(&taken, "lib2:port", &["prefix lib2;", "uses lib2:port;"]);
    let circle = "//- a.yang\n@ import b { prefix b; } grouping ga;\n\
        //- b.yang\n@ import m { prefix m; } grouping gb;\n//- c.yang\n@ grouping gc;\n//- m.yang\n@\n";
    check(&format!("{circle}  uses g$0;"), "c:gc");
    check(&format!("{circle}  import $0;"), "... c !a !b !m");
}

#[test]
fn modules_and_revisions() {
    check(&beside("import $0;"), "... lib ietf-inet-types !part !m");
    check(&importing("import $0;"), "... !lib");
    check_edit(&beside("import l$0"), "lib", &["import lib {\n  prefix lib;\n}"]);
    check_edit(&beside("import l$0 { prefix x; }"), "lib", &["import lib { prefix x; }"]);
    check(&beside("import lib {\n    prefix $0;\n  }"), "lib");
    check(&beside("import lib {\n    revision-date $0;\n  }"), "2020-01-01");
    let part = "//- s.yang\nsubmodule s { belongs-to m { prefix m; } }";
    check(&format!("{part}{}", beside("include $0;")), "s");
}

#[test]
fn defaults_come_from_the_type() {
    let leaf =
        |text: &str| importing(&format!("leaf a {{\n    type {text}\n    default \"$0\";\n  }}"));
    check(&leaf("boolean;"), "true false");
    check(&leaf("enumeration { enum a { status obsolete; } enum b; }"), "b ~a");
    check(&leaf("identityref { base l:medium; }"), "l:fibre");
    check(&leaf("union { type boolean; type int8 { range 1..9; } }"), "true false 1 9");
    check(&leaf("string;"), "");
    check("@\n  leaf a {\n    type bits { bit x; bit y; }\n    default \"x $0\";\n  }", "y");
    check(
        "@\n  leaf b { type boolean; }\n  leaf a {\n    type leafref { path ../b; }\n    default $0;\n  }",
        "true false",
    );
    check("@\n  choice c {\n    case x;\n    leaf y;\n    default $0;\n  }", "x y");
    check(
        "@\n  grouping g { leaf a { type boolean; } }\n  uses g {\n    refine a {\n      default $0;\n    }\n  }",
        "true false",
    );
    let spaced = "@\n  leaf a { type enumeration { enum \"a b\"; } default $0; }";
    check_edit(spaced, "a b", &["default \"a b\";"]);
}

#[test]
fn a_derived_enumeration_picks_from_its_base() {
    let base = "@\n  typedef e { type enumeration { enum a; enum b; } }\n";
    check_as_written(&format!("{base}  leaf x {{ type e {{ enum a; enum $0; }} }}"), "b");
}

#[test]
fn a_long_list_is_narrowed_by_the_word() {
    let typedefs: String = (0..5000).map(|n| format!("typedef t{n} {{ type int8; }}\n")).collect();
    let fixture = Fixture::new(&format!("@ {typedefs} leaf a {{ type t4999$0; }}"));
    let (file, offset) = fixture.cursor();
    let completions = complete(&fixture.workspace, &file, offset);
    assert!(completions.is_incomplete && completions.items.len() <= 500);
    assert_eq!(completions.items[0].label, "t4999");
}

#[test]
fn among_thousands_of_modules_the_prefix_finds_its_own() {
    let others: String = (0..3000).map(|n| format!("//- doc{n}.yang\n@ grouping g;\n")).collect();
    let wanted =
        "//- openconfig-ports.yang\nmodule openconfig-ports { prefix oc-pt; grouping port; }\n";
    check_as_written(&format!("{others}{wanted}//- m.yang\n@ uses oc-pt:$0"), "oc-pt:port");
}

#[test]
fn an_argument_may_stand_on_the_next_line() {
    check(&importing("uses\n    l:p$0 {\n    refine \"a\" { config false; }\n  }"), "l:port");
    check(&importing("leaf a {\n    type\n      l:s$0;\n    units \"m\";\n  }"), "... l:speed");
    check_as_written(&importing("uses\n  leaf$0 a { type int8; }"), "... leaf");
}

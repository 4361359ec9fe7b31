use super::{check, check_as_written, check_edit};

const TREE: &str = "
//- net.yang
@ identity kind; identity eth { base kind; }
  container ports {
    list port {
      key name;
      leaf name { type string; }
      leaf kind { type identityref { base kind; } }
      leaf old { type int8; status deprecated; }
      choice how { container auto { leaf on { type boolean; } } }
    }
  }
  rpc reset { input { leaf delay { type int8; } } }
//- m.yang
@";

fn importing(body: &str) -> String {
    format!("{TREE}\n  import net {{ prefix n; }}\n  {body}")
}

/// `statement` stands in a leaf that has siblings.
fn in_leaf(statement: &str) -> String {
    let siblings = "leaf mode { type enumeration { enum up; enum down; } }
    leaf port { type leafref { path /n:ports/n:port/n:name; } }";
    importing(&format!(
        "container c {{\n    {siblings}\n    leaf a {{\n      {statement}\n    }}\n  }}"
    ))
}

fn in_leafref(path: &str) -> String {
    in_leaf(&format!("type leafref {{\n        path {path};\n      }}"))
}

#[test]
fn augment_and_deviation_go_through_the_schema_tree() {
    check(&importing("container c;\n  leaf l;\n  augment \"/$0\";"), "m:c n:ports n:reset");
    check(&importing("augment /n:$0;"), "n:ports n:reset");
    check(&importing("augment \"/n:ports/n:port/$0\" {\n  }"), "n:how");
    check(&importing("augment \"/n:reset/$0\";"), "n:input n:output");
    check(&importing("deviation \"/n:ports/n:port/n:$0\";"), "n:name n:kind n:how ~n:old");
    check(&importing("deviation \"/n:ports\"\n    + \"/n:port/n:how/$0\";"), "n:auto");
    check(&importing("augment \"/n:nothing/$0\";"), "");
}

#[test]
fn a_step_replaces_only_itself() {
    check_edit(&importing("augment \"/n:p$0x/n:port\";"), "n:ports", &["\"/n:ports/n:port\""]);
    check_edit(&importing("augment \"$0\";"), "n:ports", &["\"/n:ports\""]);
    check_edit(&importing("augment \"/n:\" + \"p$0\";"), "ports", &["\"/n:\" + \"ports\""]);
    let not_imported = format!("{TREE}\n  augment \"/net:$0\";");
    check_edit(&not_imported, "net:ports", &["import net {", "\"/net:ports\""]);
}

#[test]
fn refine_key_and_unique() {
    let grouping = "@\n  grouping g { leaf a; container c { leaf b; } list l; }\n";
    check(&format!("{grouping}  uses g {{\n    refine $0;\n  }}"), "a c l");
    check(&format!("{grouping}  uses g {{\n    refine \"c/$0\";\n  }}"), "b");
    check(&format!("{grouping}  uses g {{\n    augment \"$0\";\n  }}"), "c l");
    let list =
        |text: &str| format!("{grouping}  list x {{\n    uses g;\n    leaf z;\n    {text};\n  }}");
    check(&list("key $0"), "a z");
    check(&list("key \"a $0\""), "z");
    check(&list("unique \"z $0\""), "a c");
    check(&list("unique \"z c/$0\""), "b");
    check_as_written("@\n  list x {\n    key \"$0\n    leaf a { description \"\"; }\n  }", "a");
}

#[test]
fn leafref_paths_go_through_the_data_tree() {
    check(&in_leafref("\"$0\""), ".. m:c n:ports");
    check(&in_leafref("\"../$0\""), "mode port .. a");
    check(&in_leafref("\"../../$0\""), "c n:ports");
    check(&in_leafref("\"/n:ports/n:port/$0\""), "n:name n:kind n:auto ~n:old");
    check(&in_leafref("\"/n:ports/n:port[$0]\""), "n:name");
    check(&in_leafref("\"/n:ports/n:port[n:name = $0]\""), "current");
    check(&in_leafref("\"/n:ports/n:port[n:name = current()/../$0]\""), "mode port .. a");
    check(&in_leafref("\"/n:ports/n:port[n:name = current()/../port]/n:auto/$0\""), "n:on");
}

#[test]
fn xpath_steps_functions_and_operators() {
    check(&in_leaf("must \"$0\";"), "... .. count derived-from !mode");
    check(&in_leaf("must \"not(../$0)\";"), "mode port .. a");
    check(&in_leaf("when \"../mode = 'up' $0\";"), "and or div mod");
    check(&in_leaf("when \"../mode = \\\"up\\\" and\n            ../$0\";"), "mode port .. a");
    check(&in_leaf("must 'count(/n:ports/n:port[$0]) > 1';"), "... n:kind current !mode");
    check(&in_leaf("must \"deref(../port)/../$0\";"), "n:name n:kind n:auto .. ~n:old");
    check("@1\n  leaf a {\n    must \"$0\";\n  }", "... current !derived-from");
    check_edit(&in_leaf("must \"cou$0\";"), "count", &["\"count()\""]);
    check_edit(&in_leaf("must \"cou$0(.)\";"), "count", &["\"count(.)\""]);
}

#[test]
fn an_earlier_mistake_does_not_stop_completion() {
    for before in ["../mode == 1 and", "../mode &&", "../nothing/ or", "a[] or f(a,) or", "a) or"] {
        check(&in_leaf(&format!("must \"{before} ../$0\";")), "mode port .. a");
    }
    check(&in_leaf("must \"(../mode) = '$0\";"), "up down");
    check(&in_leaf("must \"(/n:ports/n:port)[1]/n:auto/$0\";"), "n:on");
    check(&in_leaf("must \"count(/) $0\";"), "and or div mod");
}

#[test]
fn a_literal_has_the_values_of_the_other_side() {
    check(&in_leaf("when \"../mode != '$0'\";"), "up down");
    check(&in_leaf("when \"/n:ports/n:port[n:kind = '$0']\";"), "n:eth");
    check(&in_leaf("when \"derived-from(/n:ports/n:port/n:kind, '$0')\";"), "n:kind n:eth");
    check(&in_leaf("when \"../port = '../$0'\";"), "");
    let more = "//- more.yang\n@ import net { prefix n; } identity atm { base n:kind; }";
    let comparison = in_leaf("when \"/n:ports/n:port/n:kind = 'more:$0'\";");
    check_edit(&format!("{more}{comparison}"), "more:atm", &["import more {", "'more:atm'"]);
}

#[test]
fn the_context_of_when_is_the_target_or_the_parent() {
    check(&importing("augment /n:ports/n:port {\n    when \"$0\";\n  }"), "... n:kind n:auto");
    check("@\n  container c {\n    leaf a;\n    uses g {\n      when \"$0\";\n    }\n  }", "... a");
    let rpc = "@\n  rpc r {\n    input { leaf i; }\n    output {\n      leaf o {\n        must \"../$0\";\n      }\n    }\n  }";
    check(rpc, ".. o");
}

#[test]
fn paths_leave_a_grouping_where_it_is_used() {
    let grouping = |path: &str| {
        format!("  grouping g {{\n    leaf x;\n    leaf y {{\n      must \"{path}\";\n    }}\n  }}")
    };
    let uses = "  container top { leaf far; container c { leaf near; uses outer; } }\n  grouping outer { uses g; }\n";
    check(&format!("@\n{}", grouping("../$0")), "x .. y");
    check(&format!("@\n{}", grouping("../../$0")), "..");
    check(&format!("@\n{uses}{}", grouping("../$0")), "x .. near y");
    check(&format!("@\n{uses}{}", grouping("../../$0")), ".. far c");
}

#[test]
fn a_relative_path_in_a_typedef_starts_where_that_is_used() {
    check(
        "@\n  container c { leaf name { type string; } leaf r { type t; } }\n  \
         typedef t {\n    type leafref {\n      path \"../$0\";\n    }\n  }",
        "... name",
    );
}

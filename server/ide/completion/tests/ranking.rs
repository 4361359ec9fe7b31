use super::{check, check_as_written, check_edit};

#[test]
fn a_keyword_by_its_parent_and_its_neighbours() {
    check("@\n  leaf a {\n    $0\n  }", "type description ...");
    check("@\n  container c {\n    description d;\n    $0\n  }", "leaf container uses ...");
    check("@\n  list l {\n    $0\n  }", "key ...");
    check("@\n  choice c {\n    case a;\n    $0\n  }", "case ...");
    check("@\n  identity a;\n  $0", "identity ...");
    check_as_written("@ leaf a {\n $0\n type int8; description d; }", "when if-feature ...");
}

#[test]
fn a_keyword_by_what_the_file_writes_there() {
    let leafs =
        |second: &str| format!("  leaf a {{ type int8; {second} description d; }}\n").repeat(3);
    let last = "  leaf z {\n    type int8;\n    $0\n  }";
    check(&format!("@\n{}{last}", leafs("")), "description ...");
    check(&format!("@\n{}{last}", leafs("units m;")), "units ...");
    check(&format!("@ extension e;\n{}{last}", leafs("m:e;")), "m:e ...");
    let pair = "  container config { uses g; }\n  container state { config false; uses g; }\n";
    check(&format!("@\n{pair}  container state {{\n    $0\n  }}"), "config ...");
    check(&format!("@\n{pair}  container config {{\n    $0\n  }}"), "uses ...");
}

#[test]
fn a_type_by_custom_by_habit_and_by_the_name_of_its_leaf() {
    let leaf = |name: &str| format!("  leaf {name} {{\n    type $0;\n  }}");
    check(&format!("@\n{}", leaf("a")), "string uint32 ...");
    let others = "  leaf in-octets { type uint64; }\n  leaf is-up { type boolean; }\n";
    check(&format!("@\n{others}{}", leaf("out-octets")), "uint64 ...");
    check(&format!("@\n{others}{}", leaf("is-down")), "boolean ...");
    check(
        &format!("@ import ietf-yang-types {{ prefix y; }}\n{}", leaf("macAddress")),
        "y:mac-address ...",
    );
}

#[test]
fn a_grouping_that_is_unused_near_or_named_alike() {
    let groupings = "@\n  grouping a;\n  grouping b;\n  grouping c;\n";
    let user = |inside: &str| format!("  container x {{\n    {inside}\n    uses $0;\n  }}");
    check(&format!("{groupings}{}", user("")), "c b a");
    check(&format!("{groupings}  container y {{ uses c; }}\n{}", user("")), "b a c");
    check(&format!("{groupings}{}", user("uses b;")), "c a b");
    let parts = ["timers-config", "timers-state", "transport-config", "transport-state"];
    let groupings = parts.map(|it| format!("  grouping peer-{it};\n")).concat();
    check(
        &format!(
            "@\n{groupings}  container timers {{\n    container state {{\n      uses pe$0;\n    }}\n  }}"
        ),
        "peer-timers-state ...",
    );
}

#[test]
fn a_grouping_as_in_the_container_beside_and_never_in_a_circle() {
    let groupings = "@\n  grouping a-config;\n  grouping b-config;\n  grouping b-state;\n";
    let other = "  container y { container state { uses b-config; uses b-state; } }\n";
    let pair = "  container x {\n    container config { uses a-config; }\n    container state {\n      uses $0;\n    }\n  }";
    check(&format!("{groupings}{other}{pair}"), "a-config ...");
    let chain = "@\n  grouping free;\n  grouping top { uses middle; }\n  grouping middle { container c { uses low; } }\n";
    check(&format!("{chain}  grouping low {{\n    uses $0;\n  }}"), "free");
}

#[test]
fn the_likeliest_survive_the_cut_of_a_long_list() {
    let groupings: String = (0..5000).map(|n| format!("grouping g{n};\n")).collect();
    check_as_written(&format!("@ {groupings} container c {{ uses $0; }}"), "g4999 g4998 ...");
}

#[test]
fn a_step_by_the_paths_around_and_a_key_by_its_place() {
    let tree = "@\n  container a { container x; container y; }\n  container b;\n";
    check(&format!("{tree}  augment /m:b;\n  augment \"/$0\";"), "m:b m:a");
    check(&format!("{tree}  augment /m:a/m:y;\n  augment \"/m:a/$0\";"), "m:y m:x");
    check("@\n  list k { key b; }\n  list l {\n    leaf a; leaf b;\n    key $0;\n  }", "a b");
}

#[test]
fn a_module_that_a_prefix_waits_for_or_that_others_import() {
    let others =
        "//- aa.yang\n@\n//- ab.yang\n@\n//- ac.yang\n@ import ab { prefix b; }\n//- m.yang\n@\n";
    check_as_written(&format!("{others}  import a$0;"), "ab ...");
    check_as_written(&format!("{others}  import a$0;\n  leaf x {{ type ac:t; }}"), "ac ...");
}

#[test]
fn own_names_are_spelled_as_the_file_does() {
    let types = |earlier: &str, typed: &str| {
        format!(
            "@ typedef speed; typedef width;\n  leaf a {{ type {earlier}; }}\n  leaf b {{\n    type {typed}$0;\n  }}"
        )
    };
    check(&types("m:speed", ""), "... m:width !width");
    check(&types("m:speed", "wi"), "m:width ...");
    check(&types("speed", ""), "... width !m:width");
    check(&types("int8", "wi"), "width ...");
    check(&types("speed", "m"), "... m:width");

    let kinds = "@ identity k; identity x { base k; } identity y { base k; }
  leaf t { type identityref { base k; } }\n";
    let when = |earlier: &str| {
        format!(
            "{kinds}  leaf a {{ when \"{earlier}\"; }}\n  leaf b {{\n    when \"../t = '$0'\";\n  }}"
        )
    };
    check(&when("../t = 'x'"), "x y");
    check(&when("../t = 'm:x'"), "m:x m:y");
    check(&when("../t = 'other'"), "m:x m:y");
    let default = "leaf d { type identityref { base k; } default m:y; } leaf e { type identityref { base k; } default $0; }";
    check_as_written(&format!("{kinds}{default}"), "m:y m:x");

    let paths = |earlier: &str, typed: &str| {
        format!(
            "@ container c {{ leaf k; }}\n  leaf a {{ must \"{earlier}\"; }}\n  leaf b {{\n    must \"{typed}$0\";\n  }}"
        )
    };
    check(&paths("/c/k = ../m:c/m:k", "/c/"), "k");
    check(&paths("/c/k = ../m:c/m:k", "../c/"), "m:k");
    check_edit("@ container c; augment /c; augment \"$0\";", "c", &["augment \"/c\";"]);
}

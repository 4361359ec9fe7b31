use super::{check, check_as_written, check_edit};
use crate::ide::completion::versions::date_of_today;

#[test]
fn only_what_is_legal_and_not_used_up() {
    check(
        "@\n  leaf a {\n    units m;\n    $0\n  }",
        "type description default config mandatory reference must status when if-feature",
    );
    check("@\n  leaf a {\n    type int8;\n    de$0\n  }", "... description default !type !leaf");
    check("@\n  leaf a {\n    mandatory true;\n    $0\n  }", "... !default");
    check("@\n  leaf a { type int8; $0 }", "... units !type !container");
    check("@\n  leaf a { type int8; }\n  $0", "... container !units");
}

#[test]
fn the_yang_version_counts() {
    check("@\n  container c {\n    $0\n  }", "... action anydata notification");
    check("@1\n  container c {\n    $0\n  }", "... anyxml !action !anydata !notification");
}

#[test]
fn a_module_has_its_parts_in_order() {
    check("@\n  $0", "... import revision container !namespace !prefix !belongs-to");
    check("@\n  container c;\n  $0", "... typedef !import !revision");
    check_as_written("@\n  $0\n  revision 2020-01-01;", "... import revision !container");
}

#[test]
fn a_mistake_nearby_does_not_matter() {
    check("@\n  leaf a {\n    type int8\n    $0\n  }", "... units !type");
    check("@\n  leaf a {\n    description \"open;\n    un$0\n  }", "... units !description");
    check_as_written("@\n  leaf a {\n    $0\n  leaf b { type int8; }", "... type !leaf");
    check_as_written("@\n  leaf a {\n    type int8;\n  $0\n  leaf b { type int8; }", "... leaf");
}

#[test]
fn a_type_has_the_restrictions_of_its_kind() {
    let in_type = |name: &str| {
        format!(
            "@\n  typedef d {{ type decimal64; }}\n  leaf a {{\n    type {name} {{\n      $0\n    }}\n  }}"
        )
    };
    check(&in_type("string"), "length pattern");
    check(&in_type("decimal64"), "fraction-digits range");
    check(&in_type("d"), "range");
    check(&in_type("leafref"), "path require-instance");
}

#[test]
fn the_target_and_the_surroundings_count() {
    let start = "@\n  grouping g { leaf a { type int8; } }\n  choice c;\n  container k;\n";
    check(
        &format!("{start}  uses g {{\n    refine a {{\n      $0\n    }}\n  }}"),
        "... default !presence",
    );
    check(&format!("{start}  augment /c {{\n    $0\n  }}"), "... case !action");
    check(&format!("{start}  augment /k {{\n    $0\n  }}"), "... !case action");
    check("@\n  notification n {\n    container c {\n      $0\n    }\n  }", "... leaf !action");
}

#[test]
fn snippets_bring_the_required_children() {
    check_edit("@\n  le$0", "leaf", &["leaf name {\n  type string;\n}"]);
    check_edit("@\n  $0", "import", &["import module {\n  prefix prefix;\n}"]);
    check_edit("@\n  $0", "list", &["key \"id\";\n  leaf id {"]);
    check_edit("@\n  leaf a { $0 }", "description", &["{ description \"text\"; }"]);
    check_edit("@\n  le$0af a;", "leaf-list", &["\n  leaf-list a;"]);
}

#[test]
fn a_new_module_is_named_after_its_file() {
    check("//- acme-ports.yang\n$0", "module submodule");
    check("//- acme-ports.yang\n// Licence\nmod$0", "module submodule");
    let today = format!("revision {} {{", date_of_today());
    check_edit(
        "//- a-ports@1.0.0.yang\n$0",
        "module",
        &["module a-ports {", "prefix ports;", &today],
    );
    check_edit("//- a@2020-01-01.yang\n$0", "submodule", &["belongs-to", "revision 2020-01-01"]);
    check_as_written("module a {}\n$0", "");
    check("//- ports.yang\nmodule $0", "ports");
}

#[test]
fn enumerated_arguments() {
    check("@\n  leaf a {\n    status $0;\n  }", "deprecated current obsolete");
    check("@\n  leaf a {\n    config \"f$0\";\n  }", "false true");
    check("@\n  list a {\n    max-elements\n      $0;\n  }", "unbounded");
    check_edit("@\n  leaf a { status cu$0rrent; }", "obsolete", &["status obsolete;"]);
}

#[test]
fn nothing_in_comments_prose_and_new_names() {
    for line in [
        "// le$0",
        "/* le$0 */",
        "/$0",
        "description \"le$0\";",
        "description \"first\n     le$0\";",
        "description \"a\" + $0;",
        "config \"true\"$0;",
        "config true $0;",
        "leaf $0;",
    ] {
        check(&format!("@\n  container c {{\n    {line}\n  }}"), "");
    }
}

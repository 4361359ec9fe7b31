use super::{check, check_edit};
use crate::fixture::Fixture;
use crate::ide::completion::stray_semicolon;
use crate::syntax::Edit;

const MODULES: &str = "
//- net.yang
module net { prefix n; grouping top { container ports { list port; } } uses top; leaf flat; }
//- ip.yang
@ import net { prefix n; } augment /n:ports/n:port { container v4; }
//- user.yang
@ import m { prefix m; } container circle;
//- m.yang
@\n  ";

#[test]
fn a_module_brings_its_prefix() {
    let accepted =
        |text: &str, result: &str| check_edit(&format!("{MODULES}{text}"), "net", &[result]);
    accepted("import $0module {\n    prefix prefix;\n  }", "import net {\n    prefix n;\n  }");
    accepted("import ne$0 {\n    prefix;\n  }", "import net {\n    prefix n;\n  }");
    accepted("import ne$0 {\n    prefix mine;\n  }", "import net {\n    prefix mine;\n  }");
    accepted("import ne$0;\n  leaf a;", "import net {\n  prefix n;\n}\n  leaf a;");
    accepted("import ip { prefix n; }\n  import $0 {\n    prefix prefix;\n  }", "prefix n2;");
    check_edit(&format!("{MODULES}import net {{\n    $0\n  }}"), "prefix", &["prefix n;"]);
    let part = "//- s.yang\nsubmodule s {\n  belongs-to $0module {\n    prefix prefix;\n  }\n}";
    check_edit(&format!("{MODULES}\n{part}"), "net", &["belongs-to net {\n    prefix n;"]);
}

#[test]
fn among_thousands_of_modules_each_brings_its_prefix() {
    let others: String =
        (0..2000).map(|n| format!("//- doc{n}.yang\nmodule doc{n} {{ prefix d{n}; }}\n")).collect();
    check_edit(&format!("{others}//- m.yang\n@ import doc19$0;"), "doc1999", &["prefix d1999;"]);
}

#[test]
fn a_type_brings_what_it_needs_in_place_of_the_semicolon() {
    for (name, child) in [
        ("leafref", "path \"value\";"),
        ("decimal64", "fraction-digits 1;"),
        ("enumeration", "enum name;"),
        ("bits", "bit name;"),
        ("identityref", "base identity;"),
        ("union", "type string;"),
    ] {
        let result = format!("type {name} {{\n  {child}\n}} units m;");
        check_edit("@\n  leaf a { type $0string ; units m; }", name, &[&result]);
    }
    check_edit("@\n  leaf a { type $0 { path p; } }", "leafref", &["type leafref { path p; }"]);
    check_edit("@\n  leaf a { type \"$0\"; }", "leafref", &["type \"leafref\";"]);
    check_edit("@\n  deviation /a { deviate $0; }", "add", &["deviate add {\n  \n} }"]);
}

#[test]
fn a_semicolon_that_the_editor_left_is_removed() {
    let finished = |text: &str| {
        let (file, offset) = Fixture::new(text).cursor();
        Edit::apply(file.tree.text(), &[stray_semicolon(&file.tree, offset)?])
    };
    let text = finished("@ leaf a {\n type $0leafref {\n path p;\n };\n}").unwrap();
    assert!(text.contains("path p;\n }\n}"), "{text}");
    assert_eq!(finished("@ leaf a { type $0leafref { path p; } units m; }"), None);
    assert_eq!(finished("@ leaf a { type $0string; }"), None);
}

#[test]
fn the_nodes_of_other_modules_bring_their_import() {
    check(&format!("{MODULES}augment \"/$0\";"), "n:ports");
    check(&format!("{MODULES}deviation \"/f$0\";"), "n:flat");
    for typed in ["", "/", "/po", "/n", "/n:"] {
        let text = format!("{MODULES}augment \"{typed}$0\";");
        check_edit(&text, "n:ports", &["import net {\n  prefix n;", "augment \"/n:ports\";"]);
    }
    let deeper = format!("{MODULES}import net {{ prefix n; }}\n  augment \"/n:ports/n:port/$0\";");
    let namesake = "//- twin.yang\n@ import net { prefix n; } container ports { list port; }
        augment /ports/port { container other; }";
    check(&format!("{namesake}{deeper}"), "ip:v4");
    check_edit(&deeper, "ip:v4", &["import ip {", "/n:port/ip:v4\";"]);
    let leafref = format!("{MODULES}leaf a {{ type leafref {{ path \"/$0\"; }} }}");
    check_edit(&leafref, "n:flat", &["import net {", "path \"/n:flat\";"]);
}

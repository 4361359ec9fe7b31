use super::*;
use crate::fixture::Fixture;
use crate::rules::Category;

const OTHERS: &str = "
//- net.yang
module net { yang-version 1.1; namespace urn:net; prefix n; include part;
  grouping top { container ports { list port { key id; leaf id { type string; } } } } uses top;
  identity medium; identity fibre { base medium; } feature fast; extension note;
}
//- part.yang
submodule part { yang-version 1.1; belongs-to net { prefix n; } typedef width { type int8; } }
//- ip.yang
@ import net { prefix n; } typedef medium { type identityref { base n:medium; } }
  augment /n:ports/n:port { container v4 { leaf mtu { type int8; } } }
//- user.yang
@ import m { prefix m; } typedef circular { type int8; }
//- m.yang
@
  ";

fn faults(fixture: &Fixture) -> Vec<Diagnostic> {
    let found =
        rules::check(&fixture.workspace, &fixture.file("m.yang"), Front::Editor).diagnostics;
    found.into_iter().filter(|it| it.rule.category == Category::Language).collect()
}

fn actions(fixture: &Fixture) -> Vec<Action> {
    faults(fixture).iter().flat_map(|it| ways_out(&fixture.workspace, it)).collect()
}

/// The action `title` mends every fault of `body`, and gives a file that holds `expected`.
#[track_caller]
fn check(body: &str, title: &str, expected: &str) {
    let mut fixture = Fixture::new(&format!("{OTHERS}{body}"));
    let actions = actions(&fixture);
    let titles: Vec<_> = actions.iter().map(|it| &it.title).collect();
    let action =
        actions.iter().find(|it| it.title == title).unwrap_or_else(|| panic!("{titles:?}"));
    let [(file, edits)] = &action.change.edits[..] else { panic!("it changes several files") };
    let text = Edit::apply(file.tree.text(), edits).unwrap();
    assert!(text.contains(expected), "{text}");
    fixture.workspace.set_buffer(&file.path, text.clone());
    let left: Vec<_> = faults(&fixture).into_iter().map(|it| it.message).collect();
    assert!(left.is_empty(), "{left:?}\n{text}");
}

fn titles(body: &str) -> Vec<String> {
    actions(&Fixture::new(&format!("{OTHERS}{body}"))).into_iter().map(|it| it.title).collect()
}

#[test]
fn a_definition_is_created_from_its_use() {
    check(
        "container a;\n  container c {\n    uses g;\n  }",
        "Create grouping \"g\"",
        "container a;\n\n  grouping g {\n  }\n  container c",
    );
    check(
        "feature f;\n  grouping g;\n  leaf a { type m:t; }",
        "Create typedef \"t\"",
        "feature f;\n\n  typedef t {\n    type string;\n  }\n  grouping g;",
    );
    check(
        "feature a;\n  container c { if-feature 'a and not b'; }",
        "Create feature \"b\"",
        "feature a;\n\n  feature b;",
    );
    check(
        "revision 2020-01-01;\n  identity a { base b; }",
        "Create identity \"b\"",
        "\n  identity b;",
    );
    check("m:note text;", "Create extension \"note\"", "argument value;");
    check("container c { must \"derived-from(., 'x')\"; }", "Create identity \"x\"", "identity x;");
    check(
        "import net { prefix p; }\n  leaf a { type identityref { base p:medium; } default air; }",
        "Create identity \"air\"",
        "identity air {\n    base p:medium;\n  }",
    );
    check(
        "import ip { prefix ip; }\n  uses ip:g;",
        "Create grouping \"g\" in \"ip\"",
        "grouping g {",
    );
}

#[test]
fn a_new_typedef_allows_the_restrictions_of_its_use() {
    for (restriction, base) in [
        ("length 1..4;", "type string;"),
        ("range 1..max;", "type uint32;"),
        ("range -1..1;", "type int32;"),
        ("range 0..5000000000;", "type uint64;"),
        ("range 0.25..1;", "fraction-digits 2;"),
        ("enum a; enum 'b c';", "enum a;\n    enum \"b c\";"),
        ("bit a;", "type bits {"),
    ] {
        check(&format!("leaf a {{ type t {{ {restriction} }} }}"), "Create typedef \"t\"", base);
    }
}

#[test]
fn a_key_gets_its_leaf() {
    check(
        "list l {\n    key 'a b';\n    leaf a { type int8; }\n    container c;\n  }",
        "Create leaf \"b\"",
        "type int8; }\n    leaf b {\n      type string;\n    }\n    container c;",
    );
    check(
        "grouping g { list l { key id; } }\n  uses g;",
        "Create leaf \"id\"",
        "key id; leaf id {",
    );
}

#[test]
fn a_bare_name_is_qualified_and_imported() {
    for (body, module, name) in [
        ("leaf a { type ipv4-address; }", "ietf-inet-types", "inet:ipv4-address"),
        ("leaf a { type width; }", "net", "n:width"),
        ("import ip { prefix ip; } leaf a { type ip:width; }", "net", "n:width"),
        ("import ip { prefix n; } uses top;", "net", "n2:top"),
        ("leaf a { type nobody:width; }", "net", "n:width"),
        ("identity a { base medium; }", "net", "n:medium"),
        ("container c { if-feature 'not fast'; }", "net", "n:fast"),
        ("container c { note; }", "net", "n:note"),
        ("container c { must \"derived-from(., 'fibre')\"; }", "net", "n:fibre"),
    ] {
        check(body, &format!("Import \"{module}\" and change to \"{name}\""), name);
    }
    let unbound = "import ip { prefix ip; } leaf a { type ip:medium; default n:fibre; }";
    check(unbound, "Import \"net\" and change to \"n:fibre\"", "import net {");
    let default =
        "import net { prefix p; } leaf a { type identityref { base p:medium; } default fibre; }";
    check(default, "Change to \"p:fibre\"", "default p:fibre;");
}

#[test]
fn a_bare_path_is_qualified_and_imported() {
    check(
        "augment '/ports' + '/port' { container c; }",
        "Import \"net\" and change to \"/n:ports/n:port\"",
        "augment '/n:ports' + '/n:port'",
    );
    check(
        "deviation /ports/port/v4/mtu { deviate not-supported; }",
        "Import \"net\", \"ip\" and change to \"/n:ports/n:port/ip:v4/ip:mtu\"",
        "} import ip {",
    );
    check(
        "import net { prefix p; } augment /p:ports/port/v4 { container c; }",
        "Import \"ip\" and change to \"/p:ports/p:port/ip:v4\"",
        "import ip {",
    );
    let path = "/p:ports/p:port[p:id = current()/../b]/p:id";
    check(
        "import net { prefix p; } leaf b { type string; }
         leaf a { type leafref { path '/ports/port[id = current()/../b]/id'; } }",
        &format!("Change to \"{path}\""),
        path,
    );
}

#[test]
fn nothing_is_offered_that_would_not_mend_it() {
    assert_eq!(titles("leaf a { type circular; }"), ["Create typedef \"circular\""]);
    for body in [
        "augment /ports/nothing { container c; }",
        "import ietf-inet-types { prefix i; } leaf a { type i:nothing; }",
        "leaf a { type m:string; }",
        "contaner c;",
        "augment /n:ports { container c; }",
        "list l { key c; container c; }",
    ] {
        assert_eq!(titles(body), [""; 0], "{body}");
    }
}

#[test]
fn fixes_that_touch_wait_for_the_next_round() {
    let fix =
        |start, end| Fix::new(format!("{start}-{end}"), [Edit::delete(Span::new(start, end))]);
    let fixes = [fix(0, 4), fix(2, 3), fix(4, 6), fix(8, 8), fix(8, 8), fix(7, 9)];
    let titles: Vec<_> = compatible(&fixes).iter().map(|fix| fix.title.as_str()).collect();
    assert_eq!(titles, ["0-4", "4-6", "8-8"]);
}

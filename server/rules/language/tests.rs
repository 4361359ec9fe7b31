//! One line a case. `«»` marks exactly what is underlined, and a case without marks is valid.

use crate::fixture::Fixture;
use crate::rules::Front;
use crate::rules::testing::{check, check_fix, check_rule, diagnostics};

mod deviations;
mod imported_groupings;
mod leniency;
mod linkage;
mod lost_augments;
mod schema;
mod types;

#[test]
fn text() {
    check_rule(
        "syntax-error",
        &[
            "@ leaf a { type strin«g» }",
            "@ description two «words»;",
            "«container» c;",
            "module m { namespace 'urn:m'; prefix m; } «leaf» a;",
            "«»",
        ],
    );
    check_rule(
        "invalid-quoting",
        &[
            r#"@ description "a «\d» b \. c";"#,
            "@ description «o'clock»;",
            "@ description «a*/b»;",
            r#"@ description '\d' + "\\d";"#,
        ],
    );
    check_rule(
        "invalid-quoting warning",
        &[r#"@1 description "«\d»";"#, "@1 description «o'clock»;"],
    );
    check_rule(
        "invalid-character",
        &[
            "@ description 'a«\u{7}»';",
            "@ description '«\u{fffe}»';",
            "@ description '\u{fffd}😀';",
        ],
    );
    check_rule(
        "typographic-character",
        &[
            "@ description «“»two words”; leaf a { type “string”; }",
            "@ leaf«\u{a0}»a { type\u{a0}string; }",
        ],
    );
    check_rule("typographic-character warning", &["@ description «“»word”;"]);
    check_rule(
        "code-marker",
        &[
            "«<CODE BEGINS> file \"m.yang\"»\nmodule m { namespace 'urn:m'; prefix m; }\n<CODE ENDS>",
        ],
    );
    check_fix(r#"@ description "\d\.";"#, "Double", r#""\\d\\.""#);
    check_fix("@ description “it’s so”;", "plain", "\"it’s so\"");
}

#[test]
fn a_control_character_is_removed_only_where_the_syntax_survives() {
    check_fix("@ description 'a\u{4}b';", "Remove", "'ab'");
    let found = crate::rules::testing::diagnostics(&crate::fixture::Fixture::new("@ \u{4}{}"));
    let character = found.iter().find(|it| it.rule.code == "invalid-character").unwrap();
    assert!(character.fixes.is_empty());
}

#[test]
fn statements() {
    check_rule(
        "unknown-keyword",
        &["@ leaf a { «tpye» string; }", "@ extension e; m:e { «nonsense»; }"],
    );
    check_rule(
        "misplaced-statement",
        &[
            "@ leaf a { type string; «key» a; }",
            "@ container c; «revision» 2020-01-01;",
            "@ container c; deviation /c { deviate delete { «config» false; } }",
            "@ extension e; m:e { leaf a { key k; uses missing; } }",
        ],
    );
    check_rule("duplicate-statement", &["@ leaf a { type string; units a; «units» b; }"]);
    check_rule(
        "missing-statement",
        &["@ leaf «a»;", "module «m» { prefix m; }", "@ container c; «deviation» /c;"],
    );
    check_rule("missing-statement", &["@ rpc r { «input» { } }"]);
    check_rule("missing-statement warning", &["@ «list» l { config false; }"]);
    check_fix("@ leaf a { tpye string; }", "type", "{ type string; }");
    check_fix("@ leaf a { units m; }", "Insert", "{ type string; units m; }");
    check_fix(
        "@\n  container c;\n  revision 2020-01-01;",
        "Move",
        "  revision 2020-01-01;\n  container c;\n}",
    );
}

#[test]
fn yang_1_lacks_what_1_1_added() {
    check_rule(
        "needs-yang-1-1",
        &[
            "@1 «anydata» a;",
            "@1 container c { «action» a; «notification» n; }",
            "@1 identity a; identity b; identity c { base a; «base» b; }",
            "@1 feature a; container c { if-feature «'not a'»; }",
            "@1 leaf-list a { type string; «default» x; }",
            "@1 leaf a { type union { type «empty»; type string; } }",
            "@1 leaf a { type string; } leaf b { type leafref { path /a; «require-instance» false; } }",
            "@1 typedef t { type enumeration { enum a; enum b; } } leaf a { type t { «enum» a; } }",
            "@1 leaf a { type string; must \"«re-match»(., 'a') and deref(.)\"; }",
            "@1 choice a { «choice» b; }",
        ],
    );
    check_fix(
        "module m {\n  namespace 'urn:m';\n  prefix m;\n  anydata a;\n}",
        "1.1",
        "{\n  yang-version 1.1;\n  namespace",
    );
}

#[test]
fn arguments() {
    check_rule(
        "invalid-argument",
        &[
            "@ container «1st»;",
            "@ «container»;",
            "@ rpc r { input «i» { leaf a { type string; } } }",
            "@ revision «2023-02-29»; revision 2020-02-29;",
            "@ container c { config «True»; }",
            "@ leaf-list a { type string; max-elements «0»; min-elements «01»; }",
            "@ leaf a { type decimal64 { fraction-digits «19»; range 1..2; } default 1.5; }",
            "@ leaf a { type enumeration { enum a { value «2147483648»; } } }",
            "@ container c; augment «c» { container d; }",
            "@ grouping g { container c; } uses g { refine «/»c; }",
            "@ extension e { argument a; } extension f; «m:e»; m:f «x»;",
            "@1 container «XmlThing»;",
            "@ container xml;",
            "@ list l { key '« a»'; leaf a { type string; } }",
            "module m { namespace '«not a uri»'; prefix m; }",
        ],
    );
}

#[test]
fn an_unknown_prefix_finds_its_module_among_thousands() {
    let others: String = (0..2000).map(|n| format!("//- if{n}.yang\n@\n")).collect();
    let workspace = format!(
        "{others}//- a-net.yang\nmodule a-net {{ prefix if; typedef t; }}
//- b-net.yang\nmodule b-net {{ prefix if; container c; }}
//- Acme-native.yang\nmodule Acme-native {{ prefix ios; }}
//- x.yang\n@ import Acme-native {{ prefix nat; }}\n//- m.yang\n@"
    );
    let titles = |body: &str| {
        let fixture = Fixture::new(&format!("{workspace} {body}"));
        let found = crate::rules::check(&fixture.workspace, &fixture.file("m.yang"), Front::Editor);
        found
            .diagnostics
            .iter()
            .flat_map(|it| &it.fixes)
            .map(|it| it.title.clone())
            .collect::<Vec<_>>()
    };
    assert_eq!(titles("leaf a { type if:t; }"), ["Import \"a-net\""]);
    assert_eq!(titles("augment /if:c { container d; }"), ["Import \"b-net\""]);
    assert_eq!(titles("uses ios:g;"), ["Import \"Acme-native\""]);
    assert_eq!(titles("uses nat:g;"), ["Import \"Acme-native\""]);
}

#[test]
fn an_unknown_prefix_is_changed_if_its_module_is_imported_and_closes_no_circle() {
    let net = "//- net.yang\nmodule net { prefix if; container a { container b; } }\n//- m.yang\n@";
    let renamed =
        format!("{net} import net {{ prefix other; }} augment /if:a/if:b {{ container c; }}");
    check_fix(&renamed, "Change to \"other\"", "/other:a/other:b");
    let circle = Fixture::new(
        "//- m.yang\n@ uses user:g;\n//- user.yang\n@ import m { prefix m; } grouping g;",
    );
    assert!(diagnostics(&circle)[0].fixes.is_empty());
}

#[test]
fn an_empty_file_is_no_error_while_it_is_being_written() {
    let mut fixture = Fixture::new("@");
    let path = fixture.paths[0].clone();
    for (text, in_editor) in
        [("", 0), (" \n// Licence\n/* a */", 0), ("mod", 1), ("/* a", 1), ("}", 1)]
    {
        fixture.workspace.set_buffer(&path, text.to_owned());
        let file = fixture.workspace.load(&path).unwrap();
        let count = |front| crate::rules::check(&fixture.workspace, &file, front).diagnostics.len();
        assert_eq!((count(Front::Editor), count(Front::CommandLine)), (in_editor, 1), "{text:?}");
    }
}

#[test]
fn names() {
    check_rule(
        "unknown-prefix",
        &[
            "@ leaf a { type «x»:t; }",
            "@ «x»:e;",
            "@ container c { must '«x»:a = x:b'; }",
            "@ augment /«x»:a { container b; }",
        ],
    );
    check_rule(
        "unknown-type",
        &[
            "@ container c { typedef t { type string; } } leaf a { type «t»; }",
            "@ leaf a { type m:«string»; }",
        ],
    );
    check_rule(
        "unknown-grouping",
        &["@ list l { key a; uses «g»; } augment /l/b { container c; }"],
    );
    check_rule("unknown-identity", &["@ identity a { base «b»; }"]);
    check_rule(
        "unknown-feature",
        &["@ feature a; container c { if-feature 'a and ' + '(not «b»)'; }"],
    );
    check_rule("unknown-extension", &["@ m:«e»;"]);
    check_fix("@ leaf a { type strnig; }", "string", "type string;");
    check_fix("@ leaf a { type inet:host; }", "Import", "import ietf-inet-types {");
    check_fix(
        "@ import ietf-inet-types { prefix i; } leaf a { type host; }",
        "i:host",
        "type i:host;",
    );
}

#[test]
fn definitions() {
    check_rule(
        "duplicate-definition",
        &[
            "@ identity a; identity «a»; feature a;",
            "@ grouping g; container c { grouping «g»; }",
            "@ typedef «string» { type int8; }",
            "@ container c { grouping g; } container d { grouping g; }",
        ],
    );
    check_rule(
        "circular-definition",
        &[
            "@ typedef a { type «b»; } typedef b { type union { type «a»; type string; } } leaf l { type a; default x; }",
            "@ grouping a { container c { uses «a»; } } uses a;",
            "@ identity a { base «b»; } identity b { base «a»; } identity c { base a; }",
            "@ feature a { if-feature 'b or «a»'; } feature b;",
            "@ grouping a { container c; } uses a { augment c { uses a; } }",
            "@ grouping a { grouping b { uses a; } container c; }",
        ],
    );
    check_rule(
        "status-reference",
        &[
            "@ typedef t { type string; status deprecated; } leaf a { type «t»; }",
            "@ typedef t { type string; status deprecated; } container c { status obsolete; leaf a { type t; } }",
            "@ leaf a { type string; status obsolete; } leaf b { type leafref { path «../a»; } status deprecated; }",
        ],
    );
}

#[test]
fn status_of_keys_and_typedefs() {
    check_rule(
        "status-reference",
        &["@ list l { key k; leaf k { type string; status «obsolete»; } }"],
    );
    check_rule(
        "status-reference warning",
        &["@ typedef t { type string; status deprecated; } typedef u { type «t»; }"],
    );
}

#[test]
fn a_fault_that_depends_on_the_use_is_shown_at_the_uses() {
    let fixture = crate::fixture::Fixture::new(
        "@ grouping g { list l { leaf a { type string; } } } container state { config false; uses g; } container c { uses g; }",
    );
    let [found] = &crate::rules::testing::diagnostics(&fixture)[..] else {
        panic!("expected one diagnostic")
    };
    let text = found.file.tree.text();
    assert_eq!(Some(found.span.start()), text.rfind("g;"));
    assert_eq!(&text[found.related[0].span.range()], "l");
}

#[test]
fn one_rule_cannot_flood_a_file() {
    let fixture = crate::fixture::Fixture::new(&format!("@ {} uses h;", "m:e;\n".repeat(10_050)));
    let found = crate::rules::testing::diagnostics(&fixture);
    let count = |code: &str| found.iter().filter(|it| it.rule.code == code).count();
    assert_eq!(
        ["unknown-extension", "limit-exceeded", "unknown-grouping"].map(count),
        [10_000, 1, 1]
    );
}

#[test]
fn limits() {
    let doubling: String = (0..60)
        .map(|n| {
            format!(
                "grouping g{n} {{ container a {{ uses g{0}; }} container b {{ uses g{0}; }} }}",
                n + 1
            )
        })
        .collect();
    check_rule(
        "limit-exceeded",
        &[&format!("@ {doubling} grouping g60; container «top» {{ uses g0; }}")],
    );
    let chain: String =
        (0..20_000).map(|n| format!("typedef t{n} {{ type t{}; }}", n + 1)).collect();
    check(&format!(
        "@ {chain} typedef t20000 {{ type uint8; }}\nleaf a {{ type t0; default 256; }}\n//                        ^^^ invalid-default"
    ));
}

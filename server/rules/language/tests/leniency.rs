//! The edges of the rules: what has to pass, what must not, and what is said only once.

use crate::rules::testing::check_rule;

#[test]
fn what_other_tools_accept_is_no_error() {
    check_rule(
        "invalid-default warning",
        &[
            "@ feature f; leaf a { type union { type enumeration { enum a { if-feature f; } } type string; } default «a»; }",
            "@ typedef t { type instance-identifier; default «/a»; }",
            "@ leaf a { type int8; default x; } deviation /a { deviate not-supported; }",
            "@ leaf a { type string { pattern '[][a-z]+'; } default '[a]'; }",
            "@1 import o { prefix o; } deviation /o:a { deviate add { default z; } }\n//- o.yang\n@ leaf-list a { type string; }",
        ],
    );
    check_rule(
        "mandatory-augment warning",
        &[
            "@1 import o { prefix o; } augment /o:s { leaf a { type string; mandatory «true»; } }\n//- o.yang\n@ container s { config false; }",
        ],
    );
}

#[test]
fn a_bare_name_in_a_path_belongs_to_the_module_that_uses_it() {
    let other = "leaf x { type string; } grouping g { leaf r { type leafref { path /x; } } } typedef t { type leafref { path /x; } }";
    check_rule(
        "invalid-leafref",
        &[
            &format!(
                "@ import o {{ prefix o; }} uses «o:g»; leaf a {{ type «o:t»; }}\n//- o.yang\n@ {other}"
            ),
            &format!("@ import o {{ prefix o; }} leaf a {{ type o:t; }}\n//- o.yang\n@1 {other}"),
        ],
    );
}

#[test]
fn what_other_tools_refuse_is_an_error() {
    check_rule(
        "invalid-leafref",
        &[
            "@ anydata a; leaf r { type leafref { path ../a/«x»; } }",
            "@ leaf x { type string; } leaf r { type leafref { path 'deref(../«x»)/../x'; } }",
        ],
    );
    check_rule("invalid-default", &["@ choice c { default «zz:a»; container a; }"]);
    check_rule(
        "default-conflict",
        &["@ leaf-list a { type decimal64 { fraction-digits 2; } default 1.0; default «1.00»; }"],
    );
    check_rule(
        "invalid-refine",
        &["@ grouping g { notification n; } uses g { refine n { «must» 1; description d; } }"],
    );
}

#[test]
fn one_mistake_is_one_diagnostic() {
    check_rule(
        "unknown-keyword",
        &[
            "@ «typdef» t { type string; } leaf a { type t; }",
            "@ container c { «confg» false; list l { container a; } }",
        ],
    );
    check_rule(
        "config-conflict",
        &["@ container c { config false; container d { config «true»; list l { container a; } } }"],
    );
    check_rule("duplicate-node", &["@ grouping g { container a; container b; } uses g; uses «g»;"]);
    check_rule("invalid-argument", &["@ list l { key a; unique «/»l/a; leaf a { type string; } }"]);
    check_rule("syntax-error", &["@ reference http:«//»example.com/a;\n container c;"]);
    check_rule("invalid-xpath", &["@ container c { must 'count(«..»[c])'; }"]);
}

#[test]
fn derivation_is_remembered_correctly() {
    let leaf = |name: &str, default: &str| {
        format!("leaf {name} {{ type identityref {{ base a; }} default {default}; }}")
    };
    let leafs =
        [leaf("k", "d"), leaf("l", "c"), leaf("m", "«y»"), leaf("n", "e"), leaf("o", "«x»")]
            .concat();
    let identities =
        "identity a; identity b { base a; } identity c { base b; } identity d { base c; }
        identity x; identity y { base x; } identity e { base y; base d; }";
    check_rule("invalid-default", &[&format!("@ {identities} {leafs}")]);
}

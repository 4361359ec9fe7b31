//! Deviations that break nodes other than their targets.

use crate::rules::testing::check_rule;

const BREAKS: &str = "deviation-breaks-model";
const MAY_BREAK: &str = "deviation-breaks-model warning";

fn deviating(deviations: &str, other: &str) -> String {
    format!("@ import o {{ prefix o; }} {deviations}\n//- o.yang\n@ {other}")
}

fn remove(path: &str) -> String {
    format!("deviation {path} {{ deviate not-supported; }}")
}

fn wrongly_remove(path: &str) -> String {
    remove(path).replace("not-supported", "«not-supported»")
}

const TARGETS: &str = "container c { leaf a { type uint8; } } leaf b { type string; }
    list l { key k; leaf k { type string; } leaf v { type string; } } choice h { case s { leaf i { type string; } } }";

#[test]
fn removing_what_a_leafref_needs() {
    let case =
        |deviations: &str, referrer: &str| deviating(deviations, &format!("{TARGETS} {referrer}"));
    let to_a = "leaf r { type leafref { path /c/a; } }";
    check_rule(
        BREAKS,
        &[
            &case(&wrongly_remove("/o:c/o:a"), to_a),
            &case(&wrongly_remove("/o:c"), to_a),
            &case(&(wrongly_remove("/o:c") + &remove("/o:c/o:a")), to_a),
            &case(&wrongly_remove("/o:h/o:s"), "leaf r { type leafref { path ../i; } }"),
            &case(&wrongly_remove("/o:b"), "leaf r { type leafref { path '/l[k = current()/../b]/v'; } }"),
            &case(
                &wrongly_remove("/o:c"),
                "typedef t { type union { type int8; type leafref { path /c/a; require-instance false; } } }
                 grouping g { container d { leaf-list r { type t; } } } container e { uses g; } rpc f { input { uses g; } }",
            ),
            &case(&(wrongly_remove("/o:b") + "leaf r { type leafref { path /o:b; } }"), ""),
            &case(&(wrongly_remove("/o:b") + "deviation /o:c/o:a { deviate replace { type leafref { path /o:b; } } }"), ""),
            &case(&(remove("/o:c") + &remove("/o:r")), to_a),
            &case(&(remove("/o:c") + "deviation /o:r { deviate replace { type uint8; } }"), to_a),
            &case(&remove("/o:b"), to_a),
            &case(&remove("/o:d"), "container d { leaf x { type string; } leaf r { type leafref { path /d/x; } } }"),
            &case(&remove("/o:b"), "container d { must /b; }"),
        ],
    );
    check_rule(
        MAY_BREAK,
        &[
            &case(
                &wrongly_remove("/o:b"),
                "feature f; container d { if-feature f; leaf r { type leafref { path /b; } } }",
            ),
            &case(&wrongly_remove("/o:b"), "leaf r { status obsolete; type leafref { path /b; } }"),
            &case(
                &format!("import p {{ prefix p; }} {}", wrongly_remove("/o:b")),
                "\n//- p.yang\n@ import o { prefix o; } leaf r { type leafref { path /o:b; } }",
            ),
        ],
    );
}

#[test]
fn another_module_may_hold_the_deviation_that_mends_it() {
    let beside = |deviations: &str| {
        let other = format!("{TARGETS} container d {{ leaf r {{ type leafref {{ path /b; }} }} }}");
        format!(
            "{}\n//- n.yang\n@ import o {{ prefix x; }} {deviations}",
            deviating(&wrongly_remove("/o:b"), &other)
        )
    };
    check_rule(&format!("{MAY_BREAK}: unless the server has \"n\""), &[&beside(&remove("/x:d"))]);
    check_rule(BREAKS, &[&beside(&remove("/x:c")), &beside(&(remove("/x:d") + &remove("/x:b")))]);
}

#[test]
fn the_mending_module_need_not_import_the_module_of_the_leafref() {
    let deviations =
        format!("import p {{ prefix p; }} {} {}", remove("/p:z"), wrongly_remove("/o:b"));
    let case = format!(
        "{}
//- p.yang
@ import o {{ prefix o; }} container z; augment /o:d {{ leaf r {{ type leafref {{ path /o:b; }} }} }}
//- n.yang
@ import o {{ prefix o; }} {}",
        deviating(&deviations, &format!("{TARGETS} container d;")),
        remove("/o:d")
    );
    check_rule(&format!("{MAY_BREAK}: unless the server has \"n\""), &[&case]);
}

#[test]
fn making_state_of_what_configuration_requires() {
    let case = |deviations: &str, more: &str| {
        deviating(
            deviations,
            &format!("{TARGETS} leaf r {{ type leafref {{ path /c/a; {more} }} }}"),
        )
    };
    let state = |path: &str| format!("deviation {path} {{ deviate add {{ config false; }} }}");
    let wrongly = |path: &str| state(path).replace("false", "«false»");
    check_rule(
        BREAKS,
        &[
            &case(&wrongly("/o:c/o:a"), ""),
            &case(&wrongly("/o:c"), ""),
            &case(&(wrongly("/o:c") + "deviation /o:r { deviate add { units m; } }"), ""),
            &case(&state("/o:c"), "require-instance false;"),
            &case(&(state("/o:c") + &state("/o:r")), ""),
        ],
    );
}

#[test]
fn replacing_the_type_behind_a_default() {
    let case = |new: &str| {
        deviating(
            &format!("deviation /o:c/o:a {{ deviate replace {{ type {new}; }} }}"),
            &format!(
                "{TARGETS} leaf q {{ type leafref {{ path /c/a; }} }} leaf r {{ type leafref {{ path /q; }} default 200; }}"
            ),
        )
    };
    check_rule(BREAKS, &[&case("«int8»"), &case("int16")]);
}

#[test]
fn spoiling_a_unique() {
    let list = "list l { key k; unique 'a c/b'; leaf k { type string; } leaf a { type string; } container c { leaf b { type string; } } }";
    check_rule(
        BREAKS,
        &[
            &deviating(&wrongly_remove("/o:l/o:a"), list),
            &deviating(&wrongly_remove("/o:l/o:c"), list),
            &deviating("deviation /o:l/o:c { deviate add { config «false»; } }", list),
            &deviating("deviation /o:l { deviate add { config false; } }", list),
            &deviating(
                &(remove("/o:l/o:a") + "deviation /o:l { deviate delete { unique 'a c/b'; } }"),
                list,
            ),
        ],
    );
}

#[test]
fn spoiling_a_default_case() {
    let choice =
        "choice h { default s; case s { container c { leaf a { type string; } } } container t; }";
    check_rule(
        BREAKS,
        &[
            &deviating(&wrongly_remove("/o:h/o:s"), choice),
            &deviating(&remove("/o:h/o:t"), choice),
            &deviating(
                &(remove("/o:h/o:s") + "deviation /o:h { deviate replace { default t; } }"),
                choice,
            ),
        ],
    );
    check_rule(
        "default-conflict",
        &[&deviating("deviation /o:h/o:s/o:c/o:a { deviate add { mandatory «true»; } }", choice)],
    );
}

#[test]
fn making_an_augment_mandatory() {
    let case = |deviation: &str, added: &str| {
        format!(
            "@ import o {{ prefix o; }} import p {{ prefix p; }} deviation /o:c/p:d{deviation}
//- o.yang\n@ container c;\n//- p.yang\n@ import o {{ prefix o; }} augment /o:c {{ {added} }}"
        )
    };
    let (mandatory, wrongly) =
        ("/p:a { deviate add { mandatory true; } }", "/p:a { deviate add { mandatory «true»; } }");
    check_rule(
        BREAKS,
        &[
            &case(wrongly, "container d { leaf a { type string; } }"),
            &case(" { deviate add { min-elements «1»; } }", "leaf-list d { type string; }"),
            &case(
                " { deviate replace { config «true»; } }",
                "container d { config false; leaf a { type string; mandatory true; } }",
            ),
            &case(mandatory, "container d { presence p; leaf a { type string; } }"),
            &case(mandatory, "container d { config false; leaf a { type string; } }"),
            &case(mandatory, "when 1; container d { leaf a { type string; } }"),
        ],
    );
}

#[test]
fn config_reaches_the_nodes_that_other_modules_add() {
    check_rule(
        "missing-key",
        &["@ import o { prefix o; } import p { prefix p; } deviation «/o:c» { deviate replace { config true; } }
//- o.yang\n@ container c { config false; }\n//- p.yang\n@ import o { prefix o; } augment /o:c { list l { container a; } }"],
    );
}

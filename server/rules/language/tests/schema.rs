use crate::rules::testing::{check_fix, check_rule};

#[test]
fn siblings_and_ancestors() {
    check_rule(
        "duplicate-node",
        &[
            "@ container a; rpc «a»;",
            "@ choice c { container a; case b { container «a»; } } container «c»;",
            "@ choice c { case a; case «a»; }",
            "@ grouping g { container a; } container a; uses «g»;",
            "@ grouping unused { container a; container «a»; }",
            "@ container c { container a; } augment /c { container «a»; }",
            "@ import o { prefix o; } augment /o:c { container a; }\n//- o.yang\n@ container c { container a; }",
        ],
    );
    check_rule(
        "config-conflict",
        &[
            "@ container c { config false; container d { config «true»; } }",
            "@ grouping g { container d { config true; } } container c { config false; uses «g»; }",
            "@ notification n { container c { config false; container d { config true; } } }",
        ],
    );
    check_rule(
        "elements-conflict",
        &["@ leaf-list a { type string; max-elements 1; min-elements «2»; }"],
    );
    check_rule(
        "misplaced-operation",
        &[
            "@ list l { config false; container c { action «a»; } }",
            "@ grouping g { action a; } uses «g»;",
            "@ grouping g { notification n; } uses g; rpc r { input { uses «g»; } }",
            "@ grouping g { action a; } container c { choice x { case y { uses «g»; } } }",
        ],
    );
}

#[test]
fn lists() {
    check_rule(
        "missing-key",
        &[
            "@ list «l» { container a; } list s { config false; container a; } grouping g { list l { container a; } }",
            "@ grouping g { list l { container a; } } uses g { refine l { config false; } }",
        ],
    );
    check_rule(
        "invalid-key",
        &[
            "@ list l { key 'a «b» «c» «a»'; leaf a { type string; } container b; }",
            "@ list l { key a; leaf a { type string; config «false»; } }",
            "@ list l { key a; leaf a { «when» 1; type string; } }",
            "@ grouping g { leaf a { type string; } } list l { key a; uses g { «when» 1; } }",
            "@1 list l { key a; leaf a { when 1; type string; } } list e { key «a»; leaf a { type empty; } }",
        ],
    );
    let list = |unique: &str| {
        format!(
        "@ list l {{ key k; unique {unique}; leaf k {{ type string; }} leaf s {{ type string; config false; }}
           choice c {{ leaf a {{ type string; }} }} list inner {{ key k; leaf k {{ type string; }} }} }}"
    )
    };
    check_rule(
        "invalid-unique",
        &[&list("'k c/a/a'"), &list("«a»"), &list("«inner»/k"), &list("«'k s'»")],
    );
}

const OTHER: &str = "
//- o.yang
@ container c { leaf a { type uint8; default 1; must 1; } list l { key k; leaf k { type string; } } leaf x { type string; } } rpc r;";

fn amending(body: &str) -> String {
    format!("@ import o {{ prefix o; }} {body}{OTHER}")
}

#[test]
fn augments_and_refines() {
    check_rule(
        "unknown-target",
        &[
            &amending(
                "augment /o:c/b/d { container e; } augment /o:c/b { container d; } augment /o:c { container b; }",
            ),
            &amending(
                "augment /o:c/«l» { container e; } augment /o:r/o:input { container e; } deviation /«o:z» { deviate not-supported; }",
            ),
            "@ grouping g { choice c { container a; } } container z; uses g { refine «a»; refine c/a/a { presence p; } refine «z»; }",
            "@ extension action { argument name; } container c { m:action reset { input { container i; } } } augment /c/reset/input { container a; }",
        ],
    );
    check_fix(&amending("augment /o:c/l { container e; }"), "o:l", "/o:c/o:l ");
    check_fix("@ choice c { container a; } augment /a { container e; }", "c/a", "/c/a ");
    check_rule(
        "invalid-augment",
        &[&amending(
            "augment «/o:c/o:a» { container e; } augment «/o:r» { container e; } augment /o:c { «case» e; }",
        )],
    );
    let mandatory = "leaf e { type string; mandatory true; }";
    check_rule(
        "mandatory-augment",
        &[
            &amending("augment /o:c { container d { leaf e { type string; mandatory «true»; } } }"),
            &amending(&format!(
                "augment /o:c {{ when o:a; {mandatory} }} augment /o:r/o:input {{ {mandatory} }}"
            )),
            &amending(&format!(
                "augment /o:c {{ container p {{ presence p; {mandatory} }} container s {{ config false; {mandatory} }} }}"
            )),
            &format!(
                "@1 import o {{ prefix o; }} augment /o:c {{ when o:a; leaf e {{ type string; mandatory «true»; }} }}{OTHER}"
            ),
        ],
    );
    check_rule(
        "invalid-refine",
        &[
            "@ grouping g { leaf a { type string; } } uses g { refine a { «presence» p; default x; «default» y; } }",
        ],
    );
}

#[test]
fn deviations() {
    let deviating =
        |path: &str, deviates: &str| amending(&format!("deviation /o:c/{path} {{ {deviates} }}"));
    check_rule(
        "invalid-deviation",
        &[
            &deviating("o:a", "deviate add { «default» 2; must 1; units m; «max-elements» 1; }"),
            &deviating("o:a", "deviate replace { «units» m; config false; type int8; }"),
            &deviating("o:a", "deviate delete { must «2»; default 1; } deviate add { default 2; }"),
            &deviating("o:a", "deviate «not-supported»; deviate add { units m; }"),
            &deviating("o:l/o:k", "deviate «not-supported»;"),
        ],
    );
    check_rule("default-conflict", &[&deviating("o:a", "deviate add { mandatory «true»; }")]);
    check_rule(
        "invalid-default",
        &[&amending("deviation «/o:c/o:a» { deviate replace { type boolean; } }")],
    );
    check_rule("invalid-key", &[&deviating("o:l/o:k", "deviate add { config «false»; }")]);
}

#[test]
fn xpath() {
    let must = |expression: &str| {
        format!(
            "@ identity i; container c {{ must \"{expression}\"; leaf a {{ type string; }} choice x {{ container b; }} }}"
        )
    };
    check_rule(
        "invalid-xpath",
        &[
            &must("a = «=» 1"),
            &must("«size»(a)"),
            &must("«not»(a, b)"),
            &must("«position()»/a"),
            &must("«$v»"),
        ],
    );
    check_rule("invalid-xpath warning", &[&must("count(«1»)"), &must("a | «'b'»")]);
    check_rule(
        "xpath-names-nothing",
        &[
            &must("a and b and /c/a and ../c[a = current()/a] and //z and */z and ancestor::z/y"),
            &must("«x»/b or ../«a» or derived-from(a, '«j»') or derived-from(a, 'm:i')"),
            "@ grouping g { container b; } container c { leaf a { type string; } uses g { when 'a or «z»'; } choice x { when a; } }",
            "@ grouping g { container b { when ../a; } } container c { container a; uses g; } container d { uses «g»; }",
        ],
    );
    check_rule(
        "circular-when",
        &[
            "@ container a { when ../«b»; } container b { when ../«a»; } container c { when '../a and .'; }",
        ],
    );
}

#[test]
fn data_extensions() {
    let using = |body: &str| {
        format!(
        "@ import ietf-restconf {{ prefix rc; }} import ietf-yang-structure-ext {{ prefix sx; }}
           import ietf-yang-metadata {{ prefix md; }} import ietf-yang-schema-mount {{ prefix mnt; }} {body}
//- ietf-restconf.yang\n@ extension yang-data {{ argument name; }}
//- ietf-yang-structure-ext.yang\n@ extension structure {{ argument name; }} extension augment-structure {{ argument path; }}
//- ietf-yang-metadata.yang\n@ extension annotation {{ argument name; }}
//- ietf-yang-schema-mount.yang\n@ extension mount-point {{ argument label; }}"
    )
    };
    check_rule(
        "invalid-data-extension",
        &[
            &using(
                "rc:yang-data «two» { container a; container b; } rc:yang-data one { choice c { container a; container b; } }",
            ),
            &using(
                "container c { «sx:structure» s; mnt:mount-point a; «mnt:mount-point» b; } «mnt:mount-point» c;",
            ),
            &using(
                "sx:structure s { list l { leaf a { type string; } } leaf r { type leafref { path /s/l/a; } } } container s;",
            ),
        ],
    );
    check_rule(
        "unknown-target",
        &[&using(
            "sx:structure s { container c; } sx:augment-structure /s/c { container d; } sx:augment-structure /s/«z» { container d; }",
        )],
    );
    check_rule(
        "invalid-augment",
        &[&using("sx:structure s; sx:augment-structure «/s» { container d; }")],
    );
    check_rule("missing-statement", &[&using("md:annotation «a» { units m; }")]);
}

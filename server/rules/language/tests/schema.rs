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
            "@ container a { container x { when /b/«y»; } } container b { container y { when /a/«x»; } }",
            "@ container a { when /«b»/y; container x; } container b { when /c/«z»; container y; } container c { container z { when /«a»/x; } }",
            "@ container c { container a { when ../«b»; } } augment /c { when «a»; container b; }",
            "@ container a { when ../«b»; } choice c { case k { when «a»; container b; } }",
            "@ container a { when x; container x { when /a/y; } container y; }",
            "@ grouping g { container a; container b; } container c { uses g { when 'a or b'; } }",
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
                "sx:structure s { list l { leaf a { type string; } } leaf r { type leafref { path /s/l/a; } } }",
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
    check_rule(
        "duplicate-node",
        &[
            &using("container s; sx:structure «s» { container c; }"),
            &using("choice c { container s; } sx:structure «s» { container d; }"),
            &using("container s; rc:yang-data s { container c; }"),
        ],
    );
    check_rule("missing-statement", &[&using("md:annotation «a» { units m; }")]);
}

#[test]
fn an_operation_is_closed_to_what_is_outside_it() {
    let with = |body: &str| {
        format!(
            "@ notification n {{ leaf a {{ type string; }} }} rpc r {{ input {{ leaf i {{ type string; }} }} }} {body}"
        )
    };
    check_rule(
        "invalid-leafref",
        &[
            &with("leaf x { type leafref { path «/n/a»; } }"),
            &with("notification o { leaf x { type leafref { path «/r/i»; } } }"),
            &with("augment /n { leaf x { type leafref { path /n/a; } } }"),
            &with("grouping g { leaf x { type leafref { path /m:n/m:a; } } }"),
        ],
    );
    check_rule(
        "xpath-names-nothing",
        &[
            &with("container c { must /«n»/a; }"),
            &with("augment /n { container c { must /n/a; } }"),
        ],
    );
}

#[test]
fn deref_in_a_path_starts_at_a_leafref() {
    check_rule(
        "invalid-leafref",
        &["@ container c; leaf x { type leafref { path 'deref(../«c»)/../y'; } }"],
    );
}

#[test]
fn a_default_instance_identifier_names_a_schema_node() {
    check_rule(
        "invalid-default warning",
        &[
            "@ container c; leaf x { type instance-identifier; default /«m:d»; }",
            "@ container c; typedef t { type instance-identifier; default /m:c/«m:d»; } leaf x { type t; }",
            &amending("leaf x { type instance-identifier; default \"/o:c/o:l[o:k='1']/«o:z»\"; }"),
            &amending("leaf x { type instance-identifier; default \"/o:c/o:l[o:k='1']/o:k\"; }"),
        ],
    );
}

#[test]
fn a_choice_may_repeat_its_name_in_the_cases_added_to_another_module() {
    let adding = |cases: &str| {
        format!(
            "@ import o {{ prefix o; }} augment /o:c {{ {cases} }}\n//- o.yang\n@ choice c {{ container n; }}"
        )
    };
    check_rule(
        "duplicate-node warning",
        &[&adding("case a { choice p { container x; } } case b { choice «p» { container y; } }")],
    );
    check_rule(
        "duplicate-node",
        &[
            &adding("case a { container p; } case b { container «p»; }"),
            &adding("case a { choice p { container x; } choice «p» { container y; } }"),
            "@ choice c { case a { choice p { container x; } } case b { choice «p» { container y; } } }",
        ],
    );
}

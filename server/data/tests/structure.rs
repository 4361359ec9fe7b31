//! Names, keys, choices, features and annotations.

use super::{DataType, Set};

const SHOP: &str = "
//- m.yang
@ feature f;
  container shop {
    leaf name { type string; }
    list item { key 'id size'; leaf id { type uint8; } leaf size { type uint8; } leaf price { type uint8; } }
    choice pay { leaf cash { type empty; } case card { leaf number { type uint8; } choice kind { leaf credit { type empty; } leaf debit { type empty; } } } container later; }
    leaf extra { if-feature f; type uint8; }
    leaf stock { config false; type uint8; }
    leaf gone { type uint8; }
    anydata notes;
  }
  rpc close;
//- aug.yang
@ import m { prefix m; } augment /m:shop { container sign { leaf text { type string; } } }
  deviation /m:shop/m:gone { deviate not-supported; }
";

#[test]
fn a_wrong_name_or_namespace_is_one_fault_with_its_fix() {
    for set in [Set::of(SHOP), Set::of(SHOP).discovered()] {
        set.fixes(
            "<shop NS><item><di>1</di><size>1</size></item></shop>",
            "<shop NS><item><id>1</id><size>1</size></item></shop>",
        )
        .fixes(
            "<shop NS><sign><text/></sign></shop>",
            "<shop NS><sign xmlns=\"urn:aug\"><text/></sign></shop>",
        )
        .fixes("<shop NS><sign xmlns='urn:auf'/></shop>", "<shop NS><sign xmlns='urn:aug'/></shop>")
        .fixes(r#"{"m:shop": {"sign": {"text": ""}}}"#, r#"{"m:shop": {"aug:sign": {"text": ""}}}"#)
        .fixes(r#"{"m:shop": {"m:name": ""}}"#, r#"{"m:shop": {"name": ""}}"#)
        .check("Nonstandard warning", &[r#"{"m:shop": {"«m:»name": ""}}"#])
        .check("UnknownNode: there is one at /m:shop/item/price", &["<shop NS><«price»/></shop>"]);
    }
}

#[test]
fn a_module_that_is_not_there_is_an_error_only_in_a_set_that_was_given() {
    Set::of(SHOP).check("UnknownNode", &["<«x» xmlns='urn:vendor'/>"]);
    Set::of(SHOP).discovered().check(
        "Unchecked warning",
        &[
            "<«x» xmlns='urn:vendor'/><shop NS><y xmlns='urn:vendor'/></shop>",
            r#"{"«vendor:x»": {}, "vendor:y": 1}"#,
        ],
    );
}

#[test]
fn what_no_module_defines_is_said_once() {
    Set::of(SHOP).check("Unchecked info", &["<shop NS><«notes»><a/></notes></shop>"]);
    Set::of("
//- m.yang
@ import ietf-yang-schema-mount { prefix mnt; } list vm { key n; leaf n { type uint8; } container root { mnt:mount-point r; } }
  container open { uses missing; }
//- imports/ietf-yang-schema-mount.yang
@ extension mount-point { argument label; }")
        .check("Unchecked warning: mounted", &[r#"{"m:vm": [{"n": 1, "root": {"«x:y»": 1}}, {"n": 2, "root": {"x:y": 1}}]}"#])
        .check("Unchecked warning", &["<open NS><«anything»/></open>"]);
}

#[test]
fn keys_instances_and_cases() {
    Set::of(SHOP)
        .accepts(&[
            "<shop NS>&#10;<cash/><![CDATA[ ]]></shop>",
            r#"{"m:shop": {"item": [{"size": 1, "id": 11}, {"id": 1, "size": 11}]}}"#,
        ])
        .check(
            "Missing: key \"size\"",
            &[
                "<shop NS><«item»><id>1</id></item></shop>",
                r#"{"m:shop": {"item": [«{»"id": 1}]}}"#,
            ],
        )
        .check(
            "Nonstandard warning: come first",
            &["<shop NS><item><size>1</size><«id»>1</id></item></shop>"],
        )
        .check(
            "Duplicate",
            &[
                r#"{"m:shop": {"item": [{"id": 1, "size": 1}, «{»"id": 1, "size": 1}]}}"#,
                r#"{"m:shop": {"item": [], "«item»": []}}"#,
                "<shop NS/><«shop» NS/>",
            ],
        )
        .check(
            "Choice",
            &[
                "<shop NS><cash/><«credit»/><number>1</number></shop>",
                "<shop NS><credit/><«debit»/></shop>",
            ],
        )
        .check(
            "Encoding",
            &[
                "<shop NS>«text»<cash/></shop>",
                "<shop NS><notes>«text»</notes></shop>",
                "<shop NS><name><«b»/></name></shop>",
                r#"{"«m:shop»": []}"#,
            ],
        );
}

#[test]
fn what_the_set_or_the_type_rules_out() {
    let set = Set::of(SHOP).with_features("m:").typed(DataType::Config);
    set.check("NotAllowed: feature \"f\"", &["<shop NS><«extra»>1</extra></shop>"])
        .check("NotAllowed: deviation in \"aug\"", &["<shop NS><«gone»>1</gone></shop>"])
        .check("NotAllowed: state data", &["<shop NS><«stock»>1</stock></shop>"])
        .check("NotAllowed: in no datastore", &["<«close» NS/>"]);
    Set::of(SHOP)
        .check("Unchecked info: taken for partial", &["<shop NS><«stock»>1</stock></shop>"]);
}

#[test]
fn the_implemented_revision_is_the_one_that_imports_get() {
    Set::of(
        "
//- a.yang
@ import m { prefix m; } augment /m:c { leaf x { type m:t; } }
//- m@2020-01-01.yang
@ revision 2020-01-01; typedef t { type uint8; } container c;
//- imports/m@2024-01-01.yang
@ revision 2024-01-01; typedef t { type string; } container c;",
    )
    .check("Value", &["<c NS><x xmlns='urn:a'>«text»</x></c>"]);
}

#[test]
fn a_syntax_error_hides_what_it_could_have_caused() {
    let set = Set::of(SHOP);
    set.check(
        "Syntax",
        &[
            "<shop NS><«item»><id>1</id><name/></shop>",
            "<shop NS>«<na»\n<cash/></shop>",
            "{\"m:shop\": {«\"na»\n}}",
        ],
    );
    let codes: Vec<_> = set
        .faults("<shop NS><na\n<extra>x</extra></shop>")
        .iter()
        .map(|it| format!("{:?}", it.code))
        .collect();
    assert_eq!(codes, ["Syntax", "Value"]);
}

pub(super) const ANNOTATED: &str = "
//- m.yang
@ import ietf-yang-metadata { prefix md; } md:annotation rank { type uint8 { range 1..5; } }
  container c { leaf x { type uint8; } leaf-list all { type uint8; } }
//- imports/ietf-yang-metadata.yang
@ extension annotation { argument name; }";

#[test]
fn annotations_are_defined_typed_and_placed() {
    Set::of(ANNOTATED)
        .accepts(&[
            "<c NS xmlns:m='urn:m' m:rank='1' xml:lang='en'/>",
            r#"{"m:c": {"@": {"m:rank": 1}, "@x": {"m:rank": 2}, "x": 1, "all": [1, 2], "@all": [null, {"m:rank": 3}]}}"#,
        ])
        .check("Value", &["<c NS xmlns:m='urn:m' m:rank='«6»'/>"])
        .check("Annotation", &[
            "<c NS «rank»='1'/>",
 r#"{"m:c": {"x": 1, "@x": {"m:rank": 9}, "«@x»": {"m:rank": 1}}}"#,
            "<c NS xmlns:m='urn:m' «m:other»='1'/>",
            r#"{"m:c": {"«@x»": {"m:rank": 2}}}"#,
            r#"{"m:c": {}, "«@m:c»": {"m:rank": 2}}"#,
            r#"{"m:c": {"all": [1], "«@all»": [null, null]}}"#,
        ]);
}

#[test]
fn a_structure_is_a_document_of_its_own() {
    Set::of("
//- m.yang
@ import ietf-yang-structure-ext { prefix sx; } import ietf-restconf { prefix rc; }
  leaf needed { type uint8; mandatory true; }
  sx:structure book { leaf-list page { type uint8; } leaf mark { type leafref { path /book/page; } mandatory true; } }
  rc:yang-data template { container note { leaf text { type string; mandatory true; } } }
//- imports/ietf-yang-structure-ext.yang
@ extension structure { argument name; }
//- imports/ietf-restconf.yang
@ extension yang-data { argument name; }")
        .accepts(&[r#"{"m:book": {"page": [1], "mark": 1}}"#, "<note NS><text/></note>"])
        .check("Missing", &["<«book» NS/>", "<«note» NS/>"])
        .check("Reference", &[r#"{"m:book": {"mark": «1»}}"#]);
}

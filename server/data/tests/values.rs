//! RFC 7950 section 9, and RFC 7951 section 6.

use super::Set;

/// Each is the content of `<v>`.
#[track_caller]
fn check_type(body: &str, valid: &[&str], invalid: &[&str]) {
    let set =
        Set::of(&format!("@ import ietf-inet-types {{ prefix inet; }} leaf v {{ type {body} }}"));
    valid.iter().for_each(|it| _ = set.accepts(&[&format!("<v NS>{it}</v>")]));
    invalid.iter().for_each(|it| _ = set.check("Value", &[&format!("<v NS>«{it}»</v>")]));
}

#[test]
fn each_type_takes_its_lexical_forms_and_no_others() {
    check_type("int8;", &["-128", "+010", "-0"], &["128", "0x10", "1.0", "- 1", &"9".repeat(60)]);
    check_type("uint64 { range '5|max'; }", &["18446744073709551615"], &["6", "-5"]);
    check_type(
        "decimal64 { fraction-digits 2; range 0..2; }",
        &["1", "1.500", "+0.01"],
        &[".5", "1.", "1.234", "2.01"],
    );
    check_type(
        "string { length 2; }",
        &["é😀", "&lt;&#10;", "<![CDATA[<&]]>"],
        &["a", " ab", "a\u{fdd0}"],
    );
    check_type(
        "string { pattern 'a+'; pattern 'aa' { modifier invert-match; } }",
        &["aaa"],
        &["aa", "ab"],
    );
    check_type("boolean;", &["true"], &["1", "True", " true"]);
    check_type("enumeration { enum 'a b' { value 7; } }", &["a b"], &["7", "a"]);
    check_type("bits { bit a; bit b; }", &["", "b\n a"], &["a a", "c"]);
    check_type("binary { length 1..2; }", &["AAA="], &["AAAA", "AA", "A-_=", "AA A="]);
    check_type("empty;", &[""], &["x"]);
    check_type(
        "union { type int8; type inet:ip-address; }",
        &["5", "2001:db8::1"],
        &["500", "1.2.3"],
    );
}

#[test]
fn a_restriction_gives_its_own_message() {
    Set::of("@ leaf v { type uint8 { range 1..5 { error-message 'Too loud'; } } }")
        .check("Value: outside the range 1..5: Too loud", &["<v NS>«6»</v>"]);
}

#[test]
fn json_writes_each_type_in_one_form() {
    let set = Set::of(
        "@ leaf small { type uint8; } leaf large { type int64; } leaf flag { type boolean; } leaf mark { type empty; }
           leaf text { type string; } leaf either { type union { type uint8; type enumeration { enum 300; } } }
           leaf-list marks { type uint8; }",
    );
    set.accepts(&[
        r#"{"m:small": 1, "m:large": "1", "m:flag": false, "m:mark": [null], "m:either": "300"}"#,
    ])
    .fixes(r#"{"m:small": "1"}"#, r#"{"m:small": 1}"#)
    .fixes(r#"{"m:large": 1}"#, r#"{"m:large": "1"}"#)
    .fixes(r#"{"m:flag": "true"}"#, r#"{"m:flag": true}"#)
    .fixes(r#"{"m:text": 1.5}"#, r#"{"m:text": "1.5"}"#)
    .fixes(r#"{"m:either": 300}"#, r#"{"m:either": "300"}"#)
    .fixes(r#"{"m:mark": null}"#, r#"{"m:mark": [null]}"#)
    .fixes(r#"{"m:marks": 1}"#, r#"{"m:marks": [1]}"#)
    .check(
        "Encoding",
        &[r#"{"«m:text»": ["a"]}"#, r#"{"«m:small»": {}}"#, r#"{"m:marks": [1, «null»]}"#],
    );
}

#[test]
fn what_is_badly_written_but_clear_is_a_warning() {
    let set = Set::of(
        "@ leaf n { type uint8; } leaf e { type boolean; } leaf b { type binary; } leaf s { type string { pattern a; } }",
    );
    set.check(
        "Nonstandard warning",
        &[
            "<n NS>« 5 »</n>",
            "<e NS>«\n true\n»</e>",
            "<b NS>«AAAA\n AAAA»</b>",
            r#"{"m:n": «1e2»}"#,
        ],
    )
    .check("Value: whitespace", &["<s NS>«\n a\n»</s>"])
    .fixes("<s NS> a </s>", "<s NS>a</s>")
    .fixes(r#"{"m:n": 5.0}"#, r#"{"m:n": 5}"#);
}

#[test]
fn values_are_compared_in_canonical_form() {
    let set = Set::of(
        "@ import ietf-inet-types { prefix inet; } import ietf-yang-types { prefix yang; }
           leaf-list d { type decimal64 { fraction-digits 2; } } leaf-list a { type inet:ip-address; }
           leaf-list p { type inet:ip-prefix; } leaf-list mac { type yang:mac-address; }",
    );
    set.check(
        "Duplicate",
        &[
            r#"{"m:d": ["1.5", «"+01.50"»]}"#,
            r#"{"m:a": ["2001:db8::1", «"2001:DB8:0::1"»]}"#,
            r#"{"m:mac": ["00:00:5e:00:53:0a", «"00:00:5E:00:53:0A"»]}"#,
        ],
    )
    .check("Duplicate warning", &[r#"{"m:p": ["10.0.0.0/8", «"10.0.0.1/8"», "::/0", «"1::/0"»]}"#]);
    Set::of("@ leaf-list v { type union { type int8; type string; } }")
        .accepts(&[r#"{"m:v": [1, "1"]}"#]);
}

const MEDIA: &str = "
//- m.yang
@ import base { prefix b; } feature f; identity own { base b:media; if-feature f; } leaf v { type identityref { base b:media; } }
//- imports/base.yang
@ identity media; identity copper { base media; } identity other;
";

#[test]
fn an_identity_is_named_as_the_document_says_and_is_implemented() {
    let set = Set::of(MEDIA).discovered();
    set.accepts(&[
        "<v NS>own</v>",
        "<v NS xmlns:x='urn:base'>x:copper</v>",
        r#"{"m:v": "base:copper"}"#,
    ])
    .check("Value: not derived", &[r#"{"m:v": «"base:media"»}"#, r#"{"m:v": «"base:other"»}"#])
    .check("Unchecked warning", &[r#"{"m:v": «"vendor:gold"»}"#])
    .fixes(r#"{"m:v": "coper"}"#, r#"{"m:v": "base:copper"}"#)
    .fixes("<v NS>copper</v>", "<v xmlns:base=\"urn:base\" NS>base:copper</v>");
    Set::of(MEDIA).check("Value: only imported", &[r#"{"m:v": «"base:copper"»}"#]);
    Set::of(MEDIA).with_features("m:").check("Value: feature \"f\"", &["<v NS>«own»</v>"]);
}

#[test]
fn an_instance_identifier_names_one_instance() {
    let set = Set::of(
        "@ list l { key 'a b'; leaf a { type uint8; } leaf b { type string; } leaf d { type uint8; default 1; } }
           leaf v { type instance-identifier; } leaf loose { type instance-identifier { require-instance false; } }",
    );
    let with = |value: &str| format!(r#"{{"m:l": [{{"a": 1, "b": "x"}}], "m:v": {value}}}"#);
    set.accepts(&[&with(r#""/m:l[b='x'][a='01']/d""#), r#"{"m:loose": "/m:l[a='2'][b='y']"}"#])
        .check("Reference", &[&with(r#"«"/m:l[a='2'][b='x']"»"#)])
        .check(
            "Value",
            &[
                &with(r#"«"/m:l[a='1']"»"#),
                &with(r#"«"/l"»"#),
                &with(r#"«"/m:l[1]"»"#),
                "<loose NS>«/v»</loose>",
            ],
        )
        .check("Unchecked warning", &[r#"{"m:loose": «"/other:x"»}"#]);
}

//! RFC 7950 section 8.1.

use super::{DataType, Set};

#[test]
fn what_is_mandatory_is_missed_at_the_nearest_written_ancestor() {
    Set::of(
        "@ container c { presence on;
             container a { container b { leaf x { type uint8; mandatory true; } } }
             container p { presence on; leaf y { type uint8; mandatory true; } }
             leaf state { config false; type uint8; mandatory true; }
             leaf old { status obsolete; type uint8; mandatory true; } }
           container d { presence on;
             choice how { mandatory true; case one { leaf p { type uint8; } leaf-list q { type uint8; min-elements 2; max-elements 3; } } leaf r { type empty; } } }",
    )
    .accepts(&["{}", "<c NS><a><b><x>1</x></b></a></c><d NS><r/></d>"])
    .check("Missing: \"x\" is missing in \"a/b\"", &["<«c» NS/>"])
    .check("Missing", &["<«d» NS/>", "<«d» NS><p>1</p></d>", "<d NS><«q»>1</q></d>"])
    .check("TooMany", &[r#"{"m:d": {"q": [1, 2, 3, «4», 5]}}"#]);
}

#[test]
fn a_module_that_the_document_only_mentions_demands_nothing() {
    let modules = "//- m.yang\n@ leaf a { type string; }\n//- b.yang\n@ leaf needed { type uint8; mandatory true; }";
    Set::of(modules).discovered().accepts(&[r#"{"m:a": "b:x"}"#]);
    Set::of(modules).check("Missing", &[r#"{"«m:a»": "b:x"}"#]);
}

#[test]
fn a_must_tells_its_message_its_values_and_its_place() {
    let set = Set::of(
        "@ list l { key k; leaf k { type string; } leaf low { type uint8; } leaf high { type uint8; default 5; }
             container n { must '../low <= ../high' { error-message 'Low is\n above high'; } } }",
    );
    let [fault] = &set.faults(r#"{"m:l": [{"k": "a", "low": 5}, {"k": "b", "low": 6}]}"#)[..]
    else {
        panic!()
    };
    assert_eq!(fault.message, "Low is above high (../low is 6, ../high is 5 by default)");
    assert_eq!(fault.path, "/m:l[k='b']/n");
    let related: Vec<_> = fault
        .related
        .iter()
        .map(|it| (it.module.as_ref().map(|it| it.name()), it.message.as_str()))
        .collect();
    assert_eq!(related, [(Some("m"), "the must"), (None, "../low is 6")]);
}

#[test]
fn one_mistake_fails_no_constraint_that_reads_it() {
    let set = Set::of(
        "@ container c { leaf a { type uint8; mandatory true; } leaf b { type uint8; must '. < ../a'; when '../a > 0'; }
             list port { key name; leaf name { type string; } } leaf uplink { type leafref { path ../port/name; } must 'deref(.)'; } }",
    );
    set.check("Value", &["<c NS><a>«x»</a><b>1</b></c>"])
        .check(
            "UnknownNode",
            &[
                "<c NS><«A»>2</A><b>1</b></c>",
                "<c NS><a>1</a><port><«nmae»>p</nmae></port><uplink>p</uplink></c>",
            ],
        )
        .check("Reference", &["<c NS><a>1</a><uplink>«p»</uplink></c>"]);
}

#[test]
fn a_when_sees_the_altered_tree_and_decides_the_defaults() {
    Set::of(
        "@ grouping g { leaf u { type uint8; } leaf v { type uint8; } }
           container c { leaf k { type uint8; }
             leaf d { when '../k = 1'; type uint8; default 2; } leaf e { when '../d = 2'; type uint8; }
             leaf-list once { when 'count(../once) = 1 and . = \"\"'; type uint8; }
             uses g { when 'k = 3 and not(u)'; }
             leaf needed { when '../k = 4'; type uint8; mandatory true; } container empty { when '../k = 5'; } }",
    )
    .accepts(&["<c NS><k>1</k><e>1</e><once>1</once><once>2</once></c>", "<c NS><k>3</k><u>1</u></c>"])
    .check("When", &["<c NS><k>0</k><«e»>1</e></c>", "<c NS><«u»>1</u><v>1</v></c>"])
    .check("When warning", &["<c NS><«empty»/></c>"])
    .check("Missing", &["<«c» NS><k>4</k></c>"]);
}

#[test]
fn only_the_case_in_force_has_defaults() {
    Set::of(
        "@ container c { leaf sum { type uint8; must '. = sum(../p | ../q)'; }
             choice x { default p; leaf p { type uint8; default 1; } case two { leaf q { type uint8; default 2; } leaf r { type empty; } } } }",
    )
    .accepts(&["<c NS><sum>1</sum></c>", "<c NS><r/><sum>2</sum></c>"]);
}

#[test]
fn configuration_does_not_see_state() {
    Set::of("@ leaf a { type empty; must 'not(../s)'; } leaf s { config false; type empty; must '../a'; }")
        .typed(DataType::Data)
        .accepts(&["<a NS/><s NS/>"])
        .check("Must", &["<«s» NS/>"]);
}

#[test]
fn unique_counts_defaults_and_skips_what_is_absent() {
    Set::of("@ list l { key k; unique 'a n/b'; leaf k { type uint8; } leaf a { type uint8; } container n { leaf b { type uint8; default 1; } } }")
        .accepts(&[r#"{"m:l": [{"k": 1}, {"k": 2}, {"k": 3, "a": 1}, {"k": 4, "a": 1, "n": {"b": 2}}]}"#])
        .check("Duplicate: defaults included", &[r#"{"m:l": [{"k": 1, "a": 1, "n": {"b": 1}}, «{»"k": 2, "a": 1}]}"#]);
}

#[test]
fn a_leafref_needs_its_target_unless_a_later_member_takes_the_value() {
    Set::of(
        "@ list port { key name; leaf name { type string; } leaf-list vlan { type uint16; } }
           container c { presence on; leaf port { type leafref { path /port/name; } default lo; }
             leaf vlan { type union { type leafref { path '/port[name = current()/../port]/vlan'; } type uint8; } }
             leaf any { type leafref { path /port/name; require-instance false; } } }",
    )
    .accepts(&[r#"{"m:port": [{"name": "lo", "vlan": [300]}], "m:c": {"vlan": 300, "any": "x"}}"#, r#"{"m:port": [{"name": "lo"}], "m:c": {"vlan": 7}}"#])
    .check("Reference", &[r#"{"m:port": [{"name": "lo"}, {"name": "b", "vlan": [300]}], "m:c": {"vlan": «300»}}"#, r#"{"«m:c»": {}}"#])
    .fixes("<port NS><name>eth0</name></port><c NS><port>eht0</port></c>", "<port NS><name>eth0</name></port><c NS><port>eth0</port></c>");
}

#[test]
fn what_reads_a_module_that_is_not_found_is_not_an_error() {
    Set::of(
        "@ import gone { prefix g; } leaf a { type uint8; must '/g:x = 1'; } leaf b { type g:t; }",
    )
    .check("Unchecked warning", &["<«a» NS>1</a><b NS>«1»</b>"]);
}

#[test]
fn an_expression_sees_the_member_that_a_union_settles_on() {
    Set::of(
        "@ leaf z { type empty; must 'enum-value(../u) = 5'; } leaf t { type string; }
           leaf u { type union { type leafref { path ../t; } type enumeration { enum a { value 5; } } } }",
    )
    .accepts(&["<z NS/><u NS>a</u>"]);
}

#[test]
fn an_address_equals_any_spelling_of_it() {
    Set::of(
        "@ import ietf-inet-types { prefix inet; } import ietf-yang-types { prefix yang; }
           leaf a { type inet:ipv6-address; must \". = '2001:DB8::1' and . = ../s\"; } leaf s { type string; }
           leaf mac { type yang:mac-address; must \". != 'FF:FF:FF:FF:FF:FF'\"; }",
    )
    .accepts(&["<a NS>2001:DB8::1</a><s NS>2001:DB8::1</s>"])
    .check("Must", &["<mac NS>«FF:FF:FF:FF:FF:FF»</mac>"]);
}

#[test]
fn an_empty_container_is_no_case() {
    Set::of("@ container c { presence on; choice h { mandatory true; container a { leaf x { type uint8; } } leaf b { type empty; } } }")
        .check("Missing", &["<«c» NS><a/></c>"])
        .check("Choice warning", &["<c NS><a/><«b»/></c>"]);
}

#[test]
fn without_a_given_set_a_mention_implements_nothing_and_every_feature_is_on() {
    let modules = "
//- m.yang
@ import f { prefix f; } leaf a { if-feature f:x; type string; default off; } leaf b { type string; must '../a'; }
//- imports/f.yang
@ feature x;
//- imports/dev.yang
@ import m { prefix m; } identity own; deviation /m:b { deviate not-supported; }";
    Set::of(modules)
        .discovered()
        .accepts(&[r#"{"m:b": "dev:text"}"#, "<b NS xmlns:unused='urn:dev'/>"])
        .check("NotAllowed", &[r#"{"«m:b»": "dev:own"}"#]);
    Set::of(modules).check("NotAllowed: \"f\" is only imported", &["<«a» NS/>"]);
}

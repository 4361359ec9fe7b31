use super::check;

#[test]
fn ranges_and_lengths_are_sets() {
    check(
        r#"
        leaf a { type uint8 { range "«1..9¦1..4 | 5..9»"; } }
        = editorial /m:a: rewritten

        leaf a { type uint8 { range "«1..9¦1..4 | 6..20»"; } }
        = breaking /m:a: range changed from 1..9 to 1..4 | 6..20

        leaf a { type decimal64 { fraction-digits 2; range "«1..2|0.5..2.00»"; } }
        = compatible /m:a: range widened from 1.0..2.0 to 0.5..2.0

        leaf a { type binary «;|{ length 1..8; }» }
        = breaking /m:a: length narrowed from 0..max to 1..8

        leaf a { type «int8|int16»; }
        = breaking /m:a: type changed from int8 to int16

        leaf a { type uint8 { range 1 { error-app-tag «x|y»; error-message «x|y»; } } }
        = breaking /m:a: error-app-tag changed
        = editorial /m:a: error-message changed"#,
    );
}

#[test]
fn patterns_are_languages() {
    check(
        r#"
        leaf a { type string { pattern '«[a-z0-9]+|[a-z]+»'; } }
        = breaking /m:a: pattern changed from "[a-z0-9]+" to "[a-z]+", so that "0" is no longer valid

        leaf a { type string { pattern '[a-c]+'; «|pattern '[a-z]*';» } }
        = editorial /m:a: pattern "[a-z]*" added; the same strings

        leaf a { type string { length 1..2; pattern '«a+|a{1,3}»'; } }
        = editorial /m:a: pattern changed

        leaf a { type string { pattern '«a.*|ab.*»' { modifier invert-match; } } }
        = compatible /m:a: pattern changed

        leaf a { type string { pattern 'a' «;|{ modifier invert-match; }» } }
        = breaking /m:a: pattern inverted, so that "a"

        leaf a { type string { pattern '«[ab]*a[ab]{30}|[ab]*[ab]{30}»'; } }
        = unproven breaking /m:a: pattern changed"#,
    );
}

#[test]
fn enums_and_bits_keep_their_numbers() {
    check(
        r#"
        leaf a { type enumeration { «|enum w;» enum x; enum y; enum z; } }
        = compatible /m:a: enum "w" added
        = breaking /m:a: value of enum "x" changed from 0 to 1, as did that of 2 more

        leaf a { type enumeration { «enum x; enum y;|enum y { value 1; } enum x { value 0; }» } }
        = editorial /m:a: rewritten

        feature f; leaf a { type bits { bit x «;|{ if-feature f; }» bit y «;|{ status deprecated; }» } }
        = breaking /m:a: if-feature "f" added
        = compatible /m:a: status changed from current to deprecated

        typedef t { type enumeration { enum x; enum y; } } leaf a { type t «;|{ enum y; }» }
        = breaking /m:a: enum "x" removed"#,
    );
}

#[test]
fn unions_try_their_members_in_order() {
    check(
        r#"
        leaf a { type union { type uint8; «|type string;» } }
        = compatible /m:a: union member "string" added

        leaf a { type union { «|type string;» type uint8; } }
        = unproven breaking /m:a: union member "string" added before "uint8"

        leaf a { type union { «type uint8; type string;|type string; type uint8;» } }
        = unproven breaking /m:a: union member "string" moved before "uint8"

        leaf a { type union { «type uint8; type boolean;|type boolean; type uint8;» } }
        = editorial /m:a: rewritten

        typedef u { type union { type uint8; type boolean; } }
        leaf a { type union { «type uint8; type boolean;|type u;» type string; } }
        = editorial /m:a: rewritten

        leaf a { type union { type uint8 { range «1..9|1..5»; } type boolean; } }
        = breaking /m:a: range narrowed"#,
    );
}

#[test]
fn references() {
    check(
        r#"
        identity x; identity y { base x; } leaf a { type identityref { base «x|y»; } }
        = breaking /m:a: base changed from "x" to "y"

        identity x; identity y { base x; } leaf a { type identityref { base «y|x»; } }
        = compatible /m:a: base changed

        identity x; identity y; leaf a { type identityref { base x; «|base y;» } }
        = breaking /m:a: base "y" added

        leaf t { type int8; } leaf a { type leafref { path "«../t|/m:t»"; } }
        = editorial /m:a: path changed

        list l { key t; leaf t { type int8; } leaf a { type leafref { path "«../t|/l/t»"; } } }
        = compatible /m:l/a: path changed

        list l { key t; leaf t { type int8; } leaf a { type leafref { path "«/l/t|../t»"; } } }
        = breaking /m:l/a: path changed

        leaf a { type instance-identifier «{ require-instance false; }|;» }
        = breaking /m:a: the instance that it refers to must now exist"#,
    );
}

#[test]
fn a_typedef_is_reported_once() {
    check(
        r#"
        typedef t { type uint8 { range «1..9|1..5»; } default «1|2»; «|units m;» } typedef u { type t; }
        leaf a { type t; } leaf b { type u; } leaf c { type union { type u; type boolean; } }
        = breaking typedef t: range narrowed
        = compatible typedef t: units "m" added
        = breaking typedef t: default changed

        typedef u { type union { type t; type empty; } } typedef t { type uint8 { range «1..9|1»; } }
        = breaking typedef t: range narrowed

        typedef t { type uint8; } typedef u { type uint8 { range 1; } }
        leaf a { type «t|u»; } leaf b { type «t|u»; }
        = breaking /m:a: range narrowed
        = breaking /m:b: range narrowed

        container c { typedef t { type «int8|string»; } leaf a { type t; } leaf b { type t; } }
        = breaking /m:c/a: type changed"#,
    );
}

#[test]
fn defaults_are_values() {
    check(
        r#"
        leaf a { type uint8; default «16|0x10»; }
        = editorial /m:a: rewritten

        identity x; identity y { base x; } leaf a { type identityref { base x; } default «y|m:y»; }
        = editorial /m:a: rewritten

        leaf a { type bits { bit x; bit y; } default "«x y|y x»"; }
        = editorial /m:a: rewritten

        leaf a { type string; default «16|0x10»; }
        = breaking /m:a: default changed

        typedef t { type uint8; default 1; } leaf a { type t; «|default 2;» }
        = breaking /m:a: default changed from "1" to "2"

        typedef t { type uint8; default 1; units m; } leaf a { type t; «|default 1; units m;» }
        = editorial /m:a: rewritten

        leaf-list a { type uint8; «|default 1;» } choice c { «mandatory true;|default x;» anydata x; }
        = breaking /m:a: default "1" added
        = compatible /m:c: no longer mandatory
        = compatible /m:c: default "x" added

        leaf-list a { type uint8; ordered-by user; «default 1; default 2;|default 2; default 1;» }
        = breaking /m:a: the defaults are in another order"#,
    );
}

#[test]
fn a_length_counts_only_for_strings_that_the_patterns_admit() {
    check(
        r#"
        leaf a { type string { pattern '[a-z]{1,4}'; «|length 1..4;» } }
        = editorial /m:a: rewritten

        leaf a { type string { «pattern '[a-z]{1,4}';|pattern '[a-z]+'; length 1..4;» } }
        = editorial /m:a: pattern changed

        leaf a { type string { «pattern '[a-z]+'; length 1..4;|pattern '[a-z]{1,4}';» } }
        = editorial /m:a: pattern changed

        leaf a { type string { pattern '(ab)+'; length «1..4¦"2|4"»; } }
        = editorial /m:a: rewritten

        leaf a { type string { pattern '[a-z]{1,4}'; «|length 1..3;» } }
        = breaking /m:a: length narrowed

        leaf a { type string { pattern '[a-z]*'; «|length 1..max;» } }
        = breaking /m:a: length narrowed"#,
    );
}

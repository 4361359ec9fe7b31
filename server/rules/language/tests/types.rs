use crate::rules::testing::check_rule;

#[test]
fn restrictions() {
    check_rule(
        "invalid-restriction",
        &[
            "@ leaf a { type string { «range» 1..2; } }",
            "@ leaf a { type binary { «pattern» a; } }",
            "@ leaf a { type «decimal64»; } leaf b { type «leafref»; } leaf c { type «union»; } leaf d { type «bits»; }",
            "@ typedef t { type decimal64 { fraction-digits 2; } } leaf a { type t { «fraction-digits» 3; } }",
            "@ identity i; typedef t { type identityref { base i; } } leaf a { type t { «base» i; } }",
            "@ typedef t { type instance-identifier; } leaf a { type t { require-instance false; } }",
        ],
    );
    check_rule(
        "invalid-range",
        &[
            "@ leaf a { type uint8 { range '1..«256»'; } }",
            "@ typedef t { type int8 { range '1..3 | 5..9'; } } leaf a { type t { range '«2..6»'; } } leaf b { type t { range 'min..3|max'; } }",
            "@ leaf a { type string { length '«-1»..2'; } }",
            "@ leaf a { type decimal64 { fraction-digits 1; range '0.5..«1.25»'; } }",
        ],
    );
    check_rule(
        "invalid-pattern",
        &[
            "@ leaf a { type string { pattern 'a' + '«(»b'; } }",
            r"@ leaf a { type string { pattern '^\i[a-z-[x]]\p{IsBasicLatin}$'; } }",
        ],
    );
}

#[test]
fn enums_and_bits() {
    let base = "@ typedef t { type enumeration { enum a; enum b { value 7; } } }";
    check_rule(
        "invalid-member",
        &[
            "@ leaf a { type enumeration { enum a; enum «a»; } }",
            "@ leaf a { type enumeration { enum «' a'»; enum «''»; } }",
            "@ leaf a { type enumeration { enum a { value 5; } enum b; enum c { value «6»; } } }",
            "@ leaf a { type enumeration { enum a { value -2; } enum b; enum c { value 0; } } }",
            "@ leaf a { type bits { bit a { position 4294967295; } bit «b»; } }",
            &format!(
                "{base} leaf a {{ type t {{ enum «c»; enum b {{ value «1»; }} enum a {{ value 0; }} }} }}"
            ),
        ],
    );
}

#[test]
fn defaults_fit_their_types() {
    let identities = "@ identity a; identity b { base a; } identity c;";
    check_rule(
        "invalid-default",
        &[
            "@ leaf a { type uint8; default «256»; } leaf b { type uint8; default 0xff; } leaf c { type int8; default «1.0»; }",
            "@ leaf a { type decimal64 { fraction-digits 1; } default «0.25»; }",
            "@ leaf a { type boolean; default «1»; } leaf b { type empty; default «''»; }",
            "@ leaf a { type string { length 2; } default é1; } leaf b { type string { length 2; } default «abc»; }",
            "@ leaf a { type string { pattern 'a+'; } default «ab»; }",
            "@ leaf a { type string { pattern 'a+' { modifier invert-match; } } default «aa»; }",
            "@ leaf a { type binary { length 2; } default 'AAA='; } leaf b { type binary; default «'!'»; }",
            "@ leaf a { type bits { bit x; bit y; } default 'y x'; } leaf b { type bits { bit x; } default «'x z'»; }",
            "@ leaf a { type union { type uint8; type enumeration { enum x; } } default «y»; }",
            "@ leaf a { type instance-identifier; default «'a b'»; } leaf b { type instance-identifier; default /m:a; }",
            "@ leaf a { type uint8; } leaf b { type leafref { path ../a; } default «x»; }",
            "@ typedef t { type uint8; default «300»; } leaf a { type t { range 1..2; } }",
            "@ typedef t { type uint8; default 3; } typedef u { type «t» { range 1..2; } } leaf a { type «t» { range 4; } }",
            "@ leaf a { type int8; default ' +5'; }",
            "@ feature f; leaf a { type enumeration { enum x { if-feature f; } } default «x»; }",
            "@ grouping g { leaf a { type uint8; } } uses g { refine a { default «x»; } }",
            "@ grouping g { leaf a { type uint8; default «x»; } } container c { uses g; } container d { uses g; }",
            "@ choice c { default «x»; leaf a { type string; } } choice d { default b; leaf b { type string; } }",
            &format!("{identities} leaf l {{ type identityref {{ base a; }} default m:b; }}"),
            &format!(
                "{identities} leaf-list l {{ type identityref {{ base a; }} default «a»; default «c»; default «z»; }}"
            ),
        ],
    );
    check_rule(
        "invalid-default warning",
        &[
            "@ typedef t { type uint8; default 3; } leaf a { type «t» { range 4; } mandatory true; }",
        ],
    );
    check_rule(
        "default-conflict",
        &[
            "@ leaf-list a { type int8; default 3; default «0x3»; }",
            "@ leaf a { type string; mandatory true; default «x»; }",
            "@ leaf-list a { type string; min-elements 1; default «x»; }",
            "@ leaf-list a { type string; default x; default «x»; } leaf-list b { config false; type string; default x; default x; }",
            "@ choice c { default a; container a { leaf b { type string; mandatory «true»; } } }",
            "@ grouping g { leaf a { type string; default x; } } uses g { refine a { mandatory «true»; } }",
        ],
    );
}

#[test]
fn leafrefs() {
    check_rule("invalid-leafref warning", &["@ typedef t { type leafref { path /«m:a»; } }"]);
    let list = "@ list l { key k; leaf k { type string; } leaf v { type string; } } leaf s { type string; config false; }";
    let with_path = |path: &str| format!("{list} leaf r {{ type leafref {{ path '{path}'; }} }}");
    check_rule(
        "invalid-leafref",
        &[
            &with_path("/l[k = current()/../s]/v"),
            &with_path("/l/«x»"),
            &with_path("«/l»"),
            &with_path("«../s»"),
            &with_path("../«..»/l/k"),
            &with_path("/l[«v» = current()/../s]/k"),
            &with_path("/l[k = current()/../«l»]/k"),
            &with_path("«../r»"),
            &format!("{list} leaf r {{ type leafref {{ path /s; require-instance false; }} }}"),
            &format!(
                "{list} leaf r {{ type leafref {{ path /l/k; }} }} leaf d {{ type leafref {{ path 'deref(../r)/../«w»'; }} }}"
            ),
            "@ choice c { leaf a { type string; } } leaf r { type leafref { path /a; } }",
            "@ typedef t { type leafref { path ../a; } } leaf a { type string; } leaf b { type t; } container c { leaf d { type «t»; } }",
            "@ grouping g { leaf r { type leafref { path ../../a; } } } leaf a { type string; } container c { uses g; container d { uses «g»; } }",
            "@ grouping unused { leaf r { type leafref { path ../../a; } } }",
            "@ rpc r { input { leaf a { type string; } } output { leaf b { type leafref { path ../«a»; } } } }",
        ],
    );
}

use super::{assess, check};

#[test]
fn exported_definitions() {
    check(
        r#"
        «typedef t { type int8; } grouping g; identity i { status obsolete; }|»
        = breaking typedef t: typedef "t" removed
        = compatible identity i: obsolete identity "i" removed
        = breaking grouping g: grouping "g" removed

        container c { «typedef t { type int8; }|» }
        = editorial module m: text changed

        identity a; identity b { base a; } identity c { base «a|b»; }
        = compatible identity c: base "b" added
        = editorial identity c: base "a" is now indirect

        feature e; feature f { «|if-feature e;» }
        = breaking feature f: if-feature "e" added

        extension e { «|argument a;» } extension f { argument a { «|yin-element true;» } }
        = breaking extension e: argument "a" added
        = breaking extension f: yin-element "true" added

        import ietf-yang-metadata { prefix md; } md:annotation a { type «int8|string»; }
        = breaking md:annotation a: type changed"#,
    );
}

#[test]
fn the_header() {
    check(
        r#"
        «|contact c; revision 2026-01-01;» import o { prefix «o|p»; «|revision-date 2020-01-01;» }
        leaf a { type «o|p»:t; must "«o|p»:x = '«o|p»:i'"; }
        //- o.yang
        @ revision 2020-01-01; typedef t { type int8; }
        = editorial import o: prefix changed
        = compatible import o: revision-date "2020-01-01" added
        = editorial module m: revision "2026-01-01" added
        = editorial module m: contact added
        = editorial /m:a: rewritten

        import o { prefix «x|y»; } import p { prefix «y|x»; } leaf a { type x:t; }
        //- o.yang
        @ typedef t { type int8; }
        //- p.yang
        @ typedef t { type string; }
        = editorial import o
        = editorial import p
        = breaking /m:a: type changed from int8 to string"#,
    );
}

#[test]
fn changes_of_an_import_do_not_count() {
    check(
        r#"
        import o { prefix o; } leaf a { type o:t { range 1..max; } } container c { uses o:g; }
        //- o.yang
        @ typedef t { type uint8 { range «1..9|1..5»; } }
        grouping g { «anydata x;|» container y { «|anydata z { mandatory true; }» leaf w { type «int8|string»; } } }
        = inherited breaking /m:a: range narrowed
        = inherited breaking /m:c/y/z: mandatory
        = inherited breaking /m:c/y/w: type changed
        = inherited breaking /m:c/x: anydata "x" removed

        import o { prefix o; } leaf a { type union { type o:u; type boolean; } }
        //- o.yang
        @ typedef u { type union { type int8; «type empty;|» } }
        = inherited breaking /m:a: union member "empty" removed

        import o { prefix o; } leaf a { type o:«t|u»; } container c { uses o:«g|h»; }
        //- o.yang
        @ typedef t { type int8; } typedef u { type int8 { range 1; } }
        grouping g { container x { anydata y; } } grouping h { container x; }
        = breaking /m:a: range narrowed
        = breaking /m:c/x/y: anydata "y" removed

        import o { prefix o; } uses o:g { «refine a { mandatory false; }|» }
        //- o.yang
        @ grouping g { anydata a { mandatory true; } }
        = breaking /m:a: made mandatory"#,
    );
}

#[test]
fn markers_classify_what_changed_since_the_old_version() {
    let module = |body| {
        format!(
            "import ietf-yang-schema-comparison {{ prefix c; }} import ietf-yang-semver {{ prefix v; }}
            revision 2026-01-01 {{ v:version 1.1.0; }} extension e {{ argument a; }} {body}"
        )
    };
    for case in [
        "anydata a { must «x;|y { c:bc-change-at 1.2.0; }» }\n= compatible /m:a: must changed",
        "anydata a { when «x;|y { c:ed-change-at 1.1.1; }» }\n= editorial /m:a: when changed",
        "anydata a { must «x;|y { c:bc-change-at 1.1.0; }» }\n= unproven breaking",
        "anydata a { must «x|y» { c:bc-change-at 1.2.0; } }\n= unproven breaking",
        "anydata a { description «x;|y { c:nbc-change-at 2.0.0; }» }\n= breaking /m:a: description",
        "leaf a { type string { pattern «a;|b { c:bc-change-at 1.2.0; }» } }\n= compatible",
        "anydata a { m:e «x|y»; }\n= compatible /m:a: m:e changed",
        "anydata a { m:e «x;|y { c:nbc-change-at 2.0.0; }» }\n= breaking /m:a: m:e changed",
    ] {
        check(&module(case));
    }
}

#[test]
fn what_does_not_resolve_is_a_gap_only_if_it_changed() {
    let gaps =
        |case| assess(case).comparison.gaps.into_iter().map(|it| it.message).collect::<Vec<_>>();
    assert_eq!(gaps("leaf a { type x:t; «|units m;» }"), [""; 0]);
    assert_eq!(gaps("leaf a { type «int8|int»; }"), ["the type \"int\" could not be resolved"]);
    assert_eq!(gaps("grouping g { anydata a; } uses «g|h»;"), ["the grouping \"h\" was not found"]);
}

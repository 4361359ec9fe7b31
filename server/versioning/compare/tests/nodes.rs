use super::check;

#[test]
fn new_nodes_must_not_be_mandatory() {
    check(
        r#"
        «|container c { leaf a { type int8; mandatory true; } }»
        = breaking /m:c: container "c" added, with the mandatory leaf "a"

        «|feature f; leaf a { if-feature f; type int8; mandatory true; }»
        = compatible feature f: feature "f" added
        = compatible /m:a: leaf "a" added

        feature e; «|feature f; leaf a { if-feature "e or f"; type int8; mandatory true; }»
        = compatible feature f
        = breaking /m:a: mandatory leaf "a" added

        choice c { anydata a; «|case b { anydata b { mandatory true; } }» }
        = compatible /m:c/b: case "b" added

        choice c { case a { anydata a; «|anydata b { mandatory true; }» } }
        = breaking /m:c/a/b: mandatory anydata "b" added

        «|rpc r { input { anydata a { mandatory true; } } }»
        = compatible /m:r: rpc "r" added

        rpc r «;|{ input { leaf-list a { type int8; min-elements 1; } } }»
        = breaking /m:r/input/a: mandatory leaf-list "a" added"#,
    );
}

#[test]
fn equivalent_nodes_are_editorial() {
    check(
        r#"
        grouping g { anydata a; anydata b; } container c { «anydata a; anydata b;|uses g;» }
        = editorial module m: text changed

        choice c { «anydata a;|case a { anydata a; }» }
        = editorial module m: text changed

        container c { anydata a; «anydata b;|» } «|augment /c { anydata b; }»
        = editorial module m: text changed

        anydata t; grouping g { anydata a; } «anydata a { when "../t"; }|uses g { when "t"; }»
        = editorial /m:a: rewritten

        «container c; anydata a;|include s; container c;»
        //- s.yang
        submodule s { yang-version 1.1; belongs-to m { prefix m; } anydata a; }
        = editorial module m: submodule "s" added"#,
    );
}

#[test]
fn data_definitions_keep_their_order() {
    check(
        r#"
        container c { «anydata a; anydata b;|anydata b; anydata a;» }
        = breaking /m:c/b: anydata "b" moved before anydata "a"

        choice c { «case x; case y;|case y; case x;» }
        = breaking /m:c/y: case "y" moved before case "x"

        choice c { «anydata x; anydata y;|anydata y; anydata x;» }
        = breaking /m:c/y: case "y" moved before case "x"

        «rpc a; rpc b;|rpc b; rpc a;»
        = editorial module m: text changed"#,
    );
}

#[test]
fn status_and_config_are_reported_where_they_are_set() {
    check(
        r#"
        container c { «|status deprecated;» anydata a; }
        = compatible /m:c: status changed from current to deprecated

        container c { status «deprecated|obsolete»; anydata a; }
        = breaking /m:c: status changed from deprecated to obsolete

        anydata a { «status deprecated;|» }
        = breaking /m:a: status changed from deprecated to current

        grouping g { anydata a; anydata b; } uses g { «|status deprecated;» }
        = compatible /m:a: status changed

        container c { «|config false;» anydata a; anydata b { «config false;|» } }
        = breaking /m:c: changed from configuration to state
        = editorial /m:c/b: rewritten

        container c { «config false;|» anydata a { mandatory true; } }
        = breaking /m:c: changed from state to mandatory configuration

        grouping g { anydata a { «|config true;» } }
        = editorial grouping g/a: rewritten"#,
    );
}

#[test]
fn lists() {
    check(
        r#"
        list l { key "«a b|b a»"; leaf a { type int8; } leaf b { type int8; } }
        = breaking /m:l: key changed

        list l { key "«a|m:a»"; leaf a { type int8; «|mandatory true;» } }
        = editorial /m:l: rewritten
        = editorial /m:l/a: rewritten

        list l { config false; unique "«b|b c»"; leaf b { type int8; } leaf c { type int8; } }
        = compatible /m:l: unique changed

        leaf-list a { type int8; «|max-elements 5; ordered-by user;» }
        = breaking /m:a: max-elements lowered from unbounded to 5
        = breaking /m:a: ordered-by "user" added

        leaf-list a { type int8; config false; «|ordered-by user;» }
        = editorial /m:a: rewritten

        container c { «|presence p;» }
        = breaking /m:c: presence "p" added"#,
    );
}

#[test]
fn conditions_may_be_relaxed() {
    check(
        r#"
        anydata a { must "«x and y|y»"; when "«../x|../x or ../y»"; }
        = compatible /m:a: when changed from "../x" to "../x or ../y", which relaxes it
        = compatible /m:a: must changed

        anydata a { must "«. > 1|. >= 5»"; }
        = breaking /m:a: must changed from ". > 1" to ". >= 5", which tightens it

        anydata a { must "«count(x) = 1|2 > count(./m:x)»"; }
        = compatible /m:a: must changed

        anydata a { must "«x = 'a'|x = 'b'»"; }
        = unproven breaking /m:a: must changed

        anydata a { must "«x[k = current()]|x[k = .]»"; }
        = unproven breaking /m:a: must changed

        anydata a { «must x; must y;|must "y and x";» }
        = editorial /m:a: must changed
        = editorial /m:a: must "y" removed

        anydata a { when "derived-from(«../t, 'x'|current()/../m:t, 'm:x'»)"; }
        = editorial /m:a: rewritten

        grouping g { anydata a; anydata b; } container c { uses g { «|when x;» } }
        = breaking /m:c/a: when "x" added"#,
    );
}

#[test]
fn features_are_compared_by_implication() {
    check(
        r#"
        feature e; feature f; anydata a { if-feature "«e|e or f»"; }
        = compatible /m:a: if-feature changed

        feature e; feature f; anydata a { if-feature "«e or f|f»"; }
        = breaking /m:a: if-feature changed

        feature e; feature f; anydata a { if-feature "«not (e or f)|not f and not e»"; }
        = editorial /m:a: if-feature changed

        feature f; container c { if-feature f; anydata a { «|if-feature f;» } }
        = editorial /m:c/a: if-feature "f" added

        feature e; feature f { if-feature e; } anydata a { if-feature f; «|if-feature e;» }
        = editorial /m:a: if-feature "e" added

        feature f; anydata a { «if-feature f;|» mandatory true; }
        = breaking /m:a: if-feature "f" removed, on a mandatory node"#,
    );
}

#[test]
fn a_change_deep_below_unchanged_text_is_found() {
    check(
        r#"
        container c { container d { anydata a; } } «|augment /c/d { anydata b { mandatory true; } }»
        = breaking /m:c/d/b: mandatory

        container c { container d { anydata a; } } «|deviation /c/d/a { deviate not-supported; }»
        = breaking /m:c/d/a: anydata "a" removed

        grouping g { container d { anydata a; } } uses g { «|refine d/a { mandatory true; }» }
        = breaking /m:d/a: made mandatory

        container c {
        grouping g { container d { anydata a { «|mandatory true;» } } }
        container x { uses g { refine d/a { mandatory false; } } } container y { uses g; } }
        = editorial /m:c/x/d/a: rewritten
        = breaking /m:c/y/d/a: made mandatory

        grouping g { anydata a; «anydata b;|» } container x { uses g; } container y { uses g; }
        = breaking /m:x/b: anydata "b" removed

        grouping g { anydata a; } container x { «uses g;|» } container y { «uses g;|» }
        = breaking /m:x/a: anydata "a" removed
        = breaking /m:y/a: anydata "a" removed"#,
    );
}

#[test]
fn nodes_of_other_modules() {
    check(
        r#"
        import o { prefix o; } augment /o:c { anydata a; «anydata b;|» }
        //- o.yang
        @ container c;
        = breaking /o:c/m:b: anydata "b" removed

        import o { prefix o; } augment /o:c { container a; } «|augment /o:c/a { anydata b; }»
        //- o.yang
        @ container c;
        = compatible /o:c/m:a/b: anydata "b" added

        import o { prefix o; } deviation /o:a { deviate replace { type uint8 { range «1..5|1..9»; } } }
        «|deviation /o:b { deviate not-supported; }»
        //- o.yang
        @ leaf a { type uint8; } anydata b;
        = compatible /o:a: range widened
        = breaking /o:b: anydata "b" is no longer supported

        import ietf-yang-structure-ext { prefix sx; } sx:structure s { «anydata a;|» }
        = breaking /m:s/a: anydata "a" removed"#,
    );
}

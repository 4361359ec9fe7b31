//! What looks like a break, and concerns only nodes that one release lacks.

use super::check;

#[test]
fn a_condition_that_old_data_meets_is_compatible() {
    check(
        r#"
        container c { «|must "not(a and b)"; anydata a; anydata b;» }
        = compatible /m:c: must "not(a and b)" added, which constrains only new nodes
        = compatible /m:c/a
        = compatible /m:c/b

        container c { anydata o; «|must "not(n) or o"; anydata n;» }
        = compatible /m:c: must "not(n) or o" added, which constrains only new nodes
        = compatible /m:c/n

        container c { anydata o; must "«o|o and count(n/k) + 1 <= 3»"; «|list n { config false; leaf k { type int8; } }» }
        = compatible /m:c: must changed
        = compatible /m:c/n

        container c { «|must "low <= high"; leaf low { type int8; default 1; } leaf high { type int8; default 9; }» }
        = compatible /m:c: must "low <= high" added, which
        = compatible /m:c/low
        = compatible /m:c/high

        anydata o { «|when "not(../n = 'off')";» } «|leaf n { type string; }»
        = compatible /m:o: when "not(../n = 'off')" added, which
        = compatible /m:n

        grouping g { container c { «|must "not(n)"; anydata n;» } }
        = compatible grouping g/c: must "not(n)" added, which
        = compatible grouping g/c/n

        «|import o { prefix o; }» container c { «|must "not(/o:n)";» }
        //- o.yang
        @ «|anydata n;»
        = editorial module m: import
        = compatible /m:c: must "not(/o:n)" added, which"#,
    );
}

#[test]
fn a_condition_that_old_data_may_fail_is_breaking() {
    check(
        r#"
        container c { «|must "n > 0"; leaf n { type int8; }» }
        = breaking /m:c: must "n > 0" added, which is false until the new nodes are set
        = compatible /m:c/n

        container c { «|must "not(n)"; leaf n { type int8; default 1; }» }
        = breaking /m:c: must "not(n)" added, which is false
        = compatible /m:c/n

        container c { anydata o; «|must "n or o"; anydata n;» }
        = breaking /m:c: must "n or o" added
        = compatible /m:c/n

        container c { «|must "not(n)"; container n;» }
        = breaking /m:c: must "not(n)" added
        = compatible /m:c/n

        «|import o { prefix o; }» container c { «|must "not(/o:n)";» }
        //- o.yang
        @ anydata n;
        = editorial module m: import
        = breaking /m:c: must "not(/o:n)" added

        container c { «anydata o;|must "not(o)"; choice x { anydata o; }» }
        = breaking /m:c: must "not(o)" added
        = compatible /m:c/x
        = breaking /m:c/o"#,
    );
}

#[test]
fn amending_a_node_of_one_release_only_breaks_nobody() {
    check(
        r#"
        import o { prefix o; } «|deviation /o:c/o:n { deviate not-supported; }»
        //- o.yang
        @ container c { «|anydata n;» }
        = compatible /o:c/n: deviation of the new anydata "n" added

        «|import o { prefix o; } deviation /o:n { deviate replace { type int8; } }»
        //- o.yang
        @ «|leaf n { type string; }»
        = editorial module m: import
        = compatible /o:n: deviation of the new leaf "n" added

        «|import o { prefix o; } deviation /o:a { deviate not-supported; }»
        //- o.yang
        @ anydata a;
        = editorial module m: import
        = breaking /o:a: anydata "a" is no longer supported

        import o { prefix o; } «deviation /o:a { deviate add { mandatory true; } }|»
        //- o.yang
        @ «anydata a;|»
        = editorial /o:a: deviation removed, as anydata "a" is gone

        import o { prefix o; } «|augment /o:n { anydata a { mandatory true; } }»
        //- o.yang
        @ «|container n { presence on; }»
        = compatible /o:n/m:a: anydata "a" added

        import o { prefix o; } «|augment /o:n { anydata a { mandatory true; } }»
        //- o.yang
        @ «|container n;»
        = breaking /o:n/m:a: mandatory anydata "a" added"#,
    );
}

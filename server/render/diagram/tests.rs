use expect_test::{Expect, expect};

use super::*;
use crate::fixture::Fixture;

/// Draws the first file of `fixture`.
fn check(options: Options, fixture: &str, expected: Expect) {
    let fixture = Fixture::new(fixture);
    let schema = Schema::new(&fixture.workspace, &fixture.modules()[0]);
    let text = diagram(&schema, &options).map(|diagram| diagram.text);
    expected.assert_eq(&text.unwrap_or_else(|reason| reason));
}

const NODES: &str = "@
feature f; feature g;
grouping endpoint { leaf host { type string; } leaf port { type uint16; } }
container c {
  presence p;
  list l {
    key 'a  m:b';
    leaf a { type string; }
    leaf b { type leafref { path '/m:c/m:l/m:a'; } }
    choice how { leaf short { type empty; status deprecated; } case long { leaf-list names { type string; } } }
    uses endpoint { if-feature 'f or\n g'; refine port { mandatory true; } }
  }
  list log { config false; anydata entry { status obsolete; } }
}";

const OPERATIONS: &str = "
//- m.yang
@ import base { prefix b; }
augment /b:top { if-feature b:f; notification n { leaf x { type int8; } } }
augment /b:top/m:n { leaf y { type int8; } }
augment /b:reset/b:input/b:how { leaf hard { type empty; } }
rpc ping { output { leaf ms { type int8; } } }
notification up { leaf since { type int8; } }
//- base.yang
@ feature f; container top; rpc reset { input { container how; } }";

#[test]
fn data_nodes() {
    check(
        Options::default(),
        NODES,
        expect![[r#"
        module: m
          +--rw c!
             +--rw l* [a m:b]
             |  +--rw a              string
             |  +--rw b              -> /c/l/a
             |  +--rw (how)?
             |  |  x--:(short)
             |  |  |  x--rw short?   empty
             |  |  +--:(long)
             |  |     +--rw names*   string
             |  +--rw host?          string {f or g}?
             |  +--rw port           uint16 {f or g}?
             +--ro log* []
                o--ro entry?   <anydata>
    "#]],
    );
}

#[test]
fn sections() {
    check(
        Options::default(),
        OPERATIONS,
        expect![[r#"
        module: m

          augment /b:top:
            +---n n {b:f}?
               +-- x?   int8
               +-- y?   int8
          augment /b:reset/b:input/b:how:
            +-- hard?   empty

          rpcs:
            +---x ping
               +--ro output
                  +--ro ms?   int8

          notifications:
            +---n up
               +--ro since?   int8
    "#]],
    );
}

#[test]
fn all_flags_and_a_path_into_an_augment() {
    let options = |path: [&str; 2]| Options {
        all_flags: true,
        path: path.map(String::from).into(),
        ..Options::default()
    };
    check(
        options(["top", "n"]),
        OPERATIONS,
        expect![[r#"
        module: m

          augment /b:top:
            +---n n {b:f}?
               +--ro x?   int8
               +--ro y?   int8
    "#]],
    );
    check(
        options(["reset", "input"]),
        OPERATIONS,
        expect![[r#"
        module: m

          augment /b:reset/b:input/b:how:
            +---w hard?   empty
    "#]],
    );
}

#[test]
fn a_path_may_skip_choices_and_cases() {
    for path in ["c/l/short", "c/l/how/short", "c/l/how/short/short"] {
        let options =
            Options { path: path.split('/').map(String::from).collect(), ..Options::default() };
        check(
            options,
            NODES,
            expect![[r#"
            module: m
              +--rw c!
                 +--rw l* [a m:b]
                    +--rw (how)?
                       x--:(short)
                          x--rw short?   empty
        "#]],
        );
    }
}

#[test]
fn depth_and_groupings() {
    check(
        Options { depth: Some(2), groupings: true, ..Options::default() },
        NODES,
        expect![[r#"
        module: m
          +--rw c!
             +--rw l* [a m:b]
             |     ...
             +--ro log* []
                   ...

          grouping endpoint:
            +-- host?   string
            +-- port?   uint16
    "#]],
    );
}

#[test]
fn long_lines_wrap() {
    let options = || Options { line_length: Some(30), keep_uses: true, ..Options::default() };
    check(
        options(),
        NODES,
        expect![[r#"
        module: m
          +--rw c!
             +--rw l* [a m:b]
             |  +--rw a
             |  |       string
             |  +--rw b
             |  |       -> /c/l/a
             |  +--rw (how)?
             |  |  x--:(short)
             |  |  |  x--rw short?
             |  |  |          empty
             |  |  +--:(long)
             |  |     +--rw names*
             |  |             string
             |  +---u endpoint
             |          {f or g}?
             +--ro log* []
                o--ro entry?
                        <anydata>
    "#]],
    );
    check(
        Options { path: vec!["reset".into()], ..options() },
        OPERATIONS,
        expect![[r#"
        module: m

          augment /b:reset/b:input
                    /b:how:
            +-- hard?   empty
    "#]],
    );
}

#[test]
fn structures() {
    check(
        Options { structures: true, ..Options::default() },
        "@ import ietf-yang-structure-ext { prefix sx; }
         sx:structure book { leaf title { type string; } }
         sx:augment-structure /m:book { leaf year { type uint16; } }",
        expect![[r#"
            module: m

              structure book:
                +-- title?   string
                +-- year?    uint16
        "#]],
    );
}

#[test]
fn a_submodule_shows_its_own_part() {
    check(
        Options::default(),
        "
//- s.yang
submodule s { yang-version 1.1; belongs-to m { prefix m; } container own; augment /m:main { container added; } }
//- m.yang
@ include s; container main;",
        expect![[r#"
            submodule: s (belongs-to m)
              +--rw own

              augment /m:main:
                +--rw added
        "#]],
    );
}

#[test]
fn a_schema_past_the_limit_is_not_expanded() {
    let level = |n| {
        format!(
            "grouping g{n} {{ container a {{ uses g{0}; }} container b {{ uses g{0}; }} }}",
            n + 1
        )
    };
    let groupings: String = (0..60).map(level).collect();
    check(
        Options::default(),
        &format!("@ {groupings} grouping g60; uses g0;"),
        expect![[r#"there is no diagram, because uses "g0" expands to more nodes than the limit"#]],
    );
}

#[test]
fn a_path_gains_a_prefix_where_it_would_name_a_namesake() {
    let fixture = Fixture::new(
        "//- m.yang
@ import x { prefix x; } augment /x:a { leaf b { type int8; } leaf c { type int8; } }
leaf p { type leafref { path /x:a/x:b; } } leaf q { type leafref { path /x:a/b; } }
leaf r { type leafref { path /x:a/c; } }
//- x.yang
@ container a { leaf b { type int8; } }",
    );
    let schema = Schema::new(&fixture.workspace, &fixture.modules()[0]);
    let text = diagram(&schema, &Options::default()).unwrap().text;
    let paths: Vec<_> = text.lines().filter_map(|it| Some(it.split_once("-> ")?.1)).collect();
    assert_eq!(paths, ["/x:a/b", "/x:a/m:b", "/x:a/c"]);
}

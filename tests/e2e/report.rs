//! The report of `yangls diff` on two releases.

use expect_test::expect;
use serde_json::json;

use crate::support::{Project, module};

/// `«old|new»` marks what differs. A module that is empty on a side is absent there.
pub fn releases(modules: &[(&str, &str)]) -> Project {
    let project = Project::new("");
    for (side, folder) in ["old", "new"].into_iter().enumerate() {
        for (name, text) in modules {
            let choose = |(index, piece): (usize, &str)| match index % 2 {
                0 => piece.to_owned(),
                _ => piece.split('|').nth(side).unwrap().to_owned(),
            };
            let body: String = text.split(['«', '»']).enumerate().map(choose).collect();
            if !body.is_empty() {
                project.write(&format!("{folder}/{name}.yang"), module(name, &body));
            }
        }
    }
    project
}

fn shop() -> Project {
    releases(&[
        ("types", "typedef price { type uint8 { range «1..9|2..9»; } }"),
        (
            "shop",
            "import types { prefix t; }
grouping item { container item { leaf price { type t:price; } «anyxml note;|» } }
container shop { container front { uses item; «|anyxml sign;» } choice c { container stock { config false; uses item; } } }",
        ),
        ("till", "import types { prefix t; } leaf total { type t:price; }"),
        ("gone", "«container log { config false; }|»"),
        ("same", "anyxml a;"),
    ])
}

fn diff(project: &Project, arguments: &str) -> String {
    let arguments = ["diff", "old", "new"].into_iter().chain(arguments.split_whitespace());
    project.run(&arguments.collect::<Vec<_>>()).stdout.replace(std::path::MAIN_SEPARATOR, "/")
}

/// The paths of the changes, and the modules that are removed.
#[track_caller]
fn listed(project: &Project, arguments: &str) -> String {
    let report: serde_json::Value =
        serde_json::from_str(&diff(project, &format!("--format json {arguments}"))).unwrap();
    let mut paths = Vec::new();
    for module in report["modules"].as_array().unwrap() {
        paths.extend(module["new"].is_null().then(|| module["module"].as_str().unwrap()));
        let changes =
            module["changes"].as_array().unwrap().iter().filter(|it| it["listed_under"].is_null());
        paths.extend(changes.map(|it| it["path"].as_str().unwrap()));
    }
    for format in ["text", "markdown"] {
        let text = diff(project, &format!("--format {format} {arguments}"));
        let rows = text.lines().filter(|it| it.contains(".yang:") || it.ends_with(": removed"));
        assert_eq!(rows.count(), paths.len(), "{text}");
    }
    paths.join(", ")
}

#[test]
fn a_shared_change_is_listed_once_and_no_heading_hides_it() {
    expect![[r#"
        gone (no revision): removed

        shop (no revision) to (no revision): breaking
          breaking    /shop:shop/front/item/note: anyxml "note" removed (reaches 2 nodes)
                      old/shop.yang:5 -> new/shop.yang:5
          compatible  /shop:shop/front/sign: anyxml "sign" added
                      old/shop.yang:6 -> new/shop.yang:6
        1 change is listed under types.
        Derived version: 2.0.0, after 1.0.0.
        There is no new revision.

        till (no revision) to (no revision): inherits breaking changes from types
        1 change is listed under types.

        types (no revision) to (no revision): breaking
          breaking    typedef price: range narrowed from 1..9 to 2..9 (reaches 3 nodes in 2 modules)
                      old/types.yang:4 -> new/types.yang:4
        Derived version: 2.0.0, after 1.0.0.
        There is no new revision.

        5 modules: 3 breaking, 1 with inherited breaks, 1 unchanged.
    "#]]
    .assert_eq(&diff(&shop(), ""));
}

#[test]
fn a_summary_has_the_totals_and_the_modules_that_break() {
    let project = shop();
    expect![[r#"
        gone (no revision): removed
        shop (no revision) to (no revision): breaking (2 breaking changes, 1 of them inherited)
        till (no revision) to (no revision): inherits breaking changes from types (1 breaking change)
        types (no revision) to (no revision): breaking (1 breaking change)

        5 modules: 3 breaking, 1 with inherited breaks, 1 unchanged.
        3 changes: 2 breaking, 1 compatible.
    "#]].assert_eq(&diff(&project, "--summary"));
    expect![[r#"
        5 modules: 3 breaking, 1 with inherited breaks, 1 unchanged.

        The filter leaves 1 of 3 changes: 1 breaking.

        | Module | Step | Changes |
        |---|---|---|
        | `till` | (no revision) to (no revision): inherits breaking changes from types | 1 breaking change |
        | `types` | (no revision) to (no revision): breaking | 1 breaking change |
    "#]].assert_eq(&diff(&project, "--summary --format markdown --under /till:total"));
    let report: serde_json::Value =
        serde_json::from_str(&diff(&project, "--summary --format json")).unwrap();
    assert_eq!(
        report["totals"]["changes"],
        json!({ "breaking": 2, "compatible": 1, "editorial": 0, "waived": 0 })
    );
    assert_eq!(
        (report["modules"].as_array().unwrap().len(), &report["modules"][1]["changes"]),
        (4, &json!(null))
    );
}

#[test]
fn filters_follow_a_change_to_every_node_that_it_reaches() {
    let project = shop();
    for (arguments, expected) in [
        ("--only breaking", "gone, /shop:shop/front/item/note, typedef price"),
        ("--only compatible", "/shop:shop/front/sign"),
        ("--nodes state", "gone, /shop:shop/c/stock/stock/item/note, typedef price"),
        ("--nodes config --only breaking", "/shop:shop/front/item/note, typedef price"),
        ("--under /shop/stock/item/note", "/shop:shop/c/stock/stock/item/note"),
        ("--under /shop:shop/c/stock/stock/item[a='/']/price", "typedef price"),
        ("--under /gone:log --under /shop/front/sign", "gone, /shop:shop/front/sign"),
        ("--under /same:a", ""),
    ] {
        assert_eq!(listed(&project, arguments), expected, "{arguments}");
    }
    let run = project.run(&["diff", "old", "new", "--under", "/same:a"]);
    assert_eq!(run.status, 1, "a filter leaves the verdict alone");
    let run = project.run(&["diff", "old", "new", "--under", "/shop/fron"]);
    assert!(run.status == 2 && run.stderr.contains("neither side has such a node"), "{run:?}");
}

#[test]
fn variants_of_a_module_are_paired_by_their_files_and_the_rest_are_named() {
    let project = Project::new("");
    let variant = |date: &str, body: &str| module("d", &format!("revision {date}; {body}"));
    for (file, text) in [
        ("old/d", variant("2020-01-01", "anyxml a;")),
        ("new/d", variant("2020-01-01", "anyxml a;")),
        ("old/d-large", variant("2021-01-01", "anyxml b;")),
    ] {
        project.write(&format!("{file}.yang"), text);
    }
    let run = project.run(&["diff", "old", "new"]);
    assert!(run.status == 0 && run.stdout.ends_with(": unchanged\n"), "{run:?}");
    assert!(run.stderr.contains("d-large.yang with none"), "{run:?}");

    project.write(
        "new/d-large.yang",
        variant("2022-01-01", "revision 2021-01-01; anyxml b; anyxml c;"),
    );
    project.write("old/boxb/d.yang", variant("2020-01-01", "anyxml x; anyxml y;"));
    project.write("new/boxb/d.yang", variant("2020-01-01", "anyxml x;"));
    let (text, run) = (diff(&project, ""), project.run(&["diff", "old", "new"]));
    let headings: Vec<&str> = text.lines().filter(|it| it.starts_with("d ")).collect();
    assert_eq!(
        (headings, run.stderr.as_str()),
        (
            vec![
                "d in new/boxb/d.yang 2020-01-01 to 2020-01-01: breaking",
                "d in new/d-large.yang 2021-01-01 to 2022-01-01: compatible"
            ],
            ""
        )
    );
}

#[test]
fn a_node_that_goes_to_another_module_has_moved() {
    let project = releases(&[
        (
            "base",
            "container top { «container qos { must 'base:rate'; leaf rate { type int8; } anyxml map; anyxml lost; }|» } «container state { anyxml a; }|»",
        ),
        (
            "qos",
            "«|import base { prefix b; } augment /b:top { container qos { must 'qos:rate'; leaf rate { type uint8; } anyxml added; anyxml lost; } } container state { anyxml z; }»",
        ),
        (
            "maps",
            "«|import base { prefix b; } import qos { prefix q; } augment /b:top/q:qos { anyxml map; }»",
        ),
    ]);
    let text = diff(&project, "");
    let lines: Vec<&str> = text.lines().filter(|it| !it.contains(" -> ")).collect();
    expect![[r#"
        base (no revision) to (no revision): breaking
          breaking    /base:state: container "state" removed
          breaking    /base:top/qos: container "qos" moved to module "qos", as /base:top/qos:qos
          breaking    /base:top/qos:qos/rate: type changed from int8 to uint8
          breaking    /base:top/qos/map: anyxml "map" moved to module "maps", as /base:top/qos:qos/maps:map
          compatible  /base:top/qos:qos/added: anyxml "added" added
        Derived version: 2.0.0, after 1.0.0.
        There is no new revision.

        maps (no revision): added
          compatible  /base:top/qos:qos/maps:map: anyxml "map" moved here from module "base"

        qos (no revision): added
          compatible  /base:top/qos:qos: container "qos" moved here from module "base"

        3 modules: 1 breaking, 2 compatible."#]].assert_eq(&lines.join("\n"));
}

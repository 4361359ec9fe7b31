//! Holds `server/` to the structure that docs/architecture.md gives it.

mod modules;

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::path::Path;

use modules::{Crate, Use};

/// No file in or under one of these needs itself, by way of others.
const WITHOUT_CIRCLES: [&str; 4] = ["module_set/", "rules/language/", "ide/completion/", "lsp/"];

fn read(path: &str) -> Option<String> {
    std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join(path)).ok()
}

fn in_server(file: &str) -> Option<String> {
    read(&format!("server/{file}"))
}

/// The first column of the first table.
fn documented_folders() -> Vec<String> {
    let page = read("docs/architecture.md").unwrap();
    let table = page
        .lines()
        .skip_while(|it| !it.starts_with("| Folder"))
        .take_while(|it| it.starts_with('|'));
    table.filter_map(|row| Some(row.strip_prefix("| `")?.split_once("/`")?.0.to_owned())).collect()
}

fn folder_of(file: &str) -> Option<&str> {
    Some(file.split_once('/')?.0)
}

/// Each use of a folder that comes later in `order` than the user's own.
fn out_of_order(uses: &[Use], order: &[String]) -> BTreeSet<String> {
    let rank = |file: &str| order.iter().position(|it| Some(it.as_str()) == folder_of(file));
    let is_wrong = |it: &&Use| {
        rank(&it.from).is_some_and(|own| it.through.iter().any(|file| rank(file) > Some(own)))
    };
    uses.iter().filter(is_wrong).map(|it| format!("{} uses {}", it.from, it.path)).collect()
}

/// The shortest circle through each file of `folder` that is in one.
fn circles(uses: &[Use], folder: &str) -> BTreeSet<String> {
    let mut needs: BTreeMap<&str, BTreeSet<&str>> = BTreeMap::new();
    for Use { from, definer, .. } in uses.iter().filter(|it| it.from.starts_with(folder)) {
        needs.entry(from).or_default().extend(definer.as_deref().filter(|it| it != from));
    }
    let circle_through = |start: &str| {
        let (mut ways, mut seen) = (VecDeque::from([vec![start]]), BTreeSet::new());
        while let Some(mut way) = ways.pop_front() {
            let next = needs.get(way[way.len() - 1]).cloned().unwrap_or_default();
            if next.contains(start) {
                let first = (0..way.len()).min_by_key(|&index| way[index])?;
                way.rotate_left(first);
                return Some(format!("{} -> {}", way.join(" -> "), way[0]));
            }
            ways.extend(
                next.into_iter().filter(|it| seen.insert(*it)).map(|it| [&way[..], &[it]].concat()),
            );
        }
        None
    };
    needs.keys().filter_map(|start| circle_through(start)).collect()
}

#[test]
fn a_folder_uses_only_those_above_it() {
    let (server, order) = (Crate::new(&in_server), documented_folders());
    let folders: BTreeSet<_> = server.files().filter_map(folder_of).collect();
    assert_eq!(folders, order.iter().map(String::as_str).collect(), "the table lists every folder");
    let wrong = out_of_order(&server.uses(), &order);
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn files_need_each_other_in_no_circle() {
    let uses = Crate::new(&in_server).uses();
    for folder in WITHOUT_CIRCLES {
        assert!(uses.iter().any(|it| it.from.starts_with(folder)), "{folder} is gone");
    }
    let found: Vec<_> = WITHOUT_CIRCLES.iter().flat_map(|folder| circles(&uses, folder)).collect();
    assert!(found.is_empty(), "{found:#?}");
}

/// The faults in a small crate, with `addition` at the end of `file`.
fn faults_with(file: &str, addition: &str) -> Vec<String> {
    let files = BTreeMap::from([
        ("lib.rs", "mod low; mod high; pub use high::A;"),
        ("low/mod.rs", "pub struct Low;"),
        (
            "high/mod.rs",
            "mod a; mod b; pub use a::A; pub use b::B as Other; static ALL: [T] = [a::R, b::R];",
        ),
        ("high/a.rs", "use super::Other; use crate::low::Low; pub struct A;"),
        ("high/b.rs", "pub struct B;"),
    ]);
    let read =
        |name: &str| Some(files.get(name)?.to_string() + if name == file { addition } else { "" });
    let uses = Crate::new(&read).uses();
    out_of_order(&uses, &["low".into(), "high".into()])
        .into_iter()
        .chain(circles(&uses, "high/"))
        .collect()
}

#[test]
fn a_use_of_a_later_folder_is_found_however_it_is_written() {
    for addition in [
        "use crate::high::A;",
        "use crate::{low::Low as L, high::{self as h}};",
        "pub use super::high::Other;",
        "use crate::A;",
        "use crate::high::*;",
        "fn f() { println!(\"{}\", crate::high::A); }",
        "mod inner { use super::super::high::A; }",
    ] {
        let faults = faults_with("low/mod.rs", addition);
        assert!(
            faults.len() == 1 && faults[0].starts_with("low/mod.rs uses"),
            "{addition}: {faults:?}"
        );
    }
}

#[test]
fn a_circle_is_found_behind_a_re_export_too() {
    for addition in [
        "use super::a::A;",
        "use super::A;",
        "use crate::A as X;",
        "use super::*; fn f(_: A) {}",
        "use super::a; static S: T = a::R;",
    ] {
        assert_eq!(
            faults_with("high/b.rs", addition),
            ["high/a.rs -> high/b.rs -> high/a.rs"],
            "{addition}"
        );
    }
    assert_eq!(
        faults_with("high/b.rs", "use super::ALL;")[1],
        "high/b.rs -> high/mod.rs -> high/b.rs"
    );
}

#[test]
fn lists_comments_and_tests_are_no_fault() {
    for addition in [
        "",
        "/// Unlike crate::high::A.\nconst C: &str = \"crate::high::A\";",
        "#[cfg(test)] mod tests { use crate::high::A; }",
    ] {
        assert_eq!(
            [faults_with("low/mod.rs", addition), faults_with("high/b.rs", addition)].concat(),
            [""; 0]
        );
    }
}

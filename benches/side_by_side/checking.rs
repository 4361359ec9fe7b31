//! `yangls check` beside yanglint and pyang.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::generator::{self, Generator, Shape};
use crate::measure::{Cost, cost, heading};
use crate::{YANGLS, shared};

const COLUMNS: [&str; 5] =
    ["Work", "yangls", "yanglint, a process a file", "yanglint, one process", "pyang"];

fn command(program: &str, options: &[&str], folders: &[PathBuf], files: &[PathBuf]) -> Command {
    let mut command = Command::new(program);
    command.args(options);
    for folder in folders {
        command.arg("-p").arg(folder);
    }
    command.args(files);
    command
}

fn own_cost(folders: &[PathBuf], files: &[PathBuf]) -> Cost {
    cost(&mut [command(YANGLS, &["check"], folders, files)]).expect("yangls runs")
}

fn compare(work: &str, folders: &[PathBuf], files: &[PathBuf]) {
    let own = own_cost(folders, files);
    let yanglint = |files: &[PathBuf]| command("yanglint", &["-i"], folders, files);
    let peers = [
        cost(&mut files.chunks(1).map(yanglint).collect::<Vec<_>>()),
        cost(&mut [yanglint(files)]),
        cost(&mut [command("pyang", &[], folders, files)]),
    ];
    let cell = |peer: Cost| format!("{peer}: {:.1}×", peer.milliseconds / own.milliseconds);
    let cells = peers.map(|peer| peer.map_or("not installed".to_owned(), cell));
    println!("| {work} | {own} | {} |", cells.join(" | "));
}

/// The newest revision of each module under `folder` that the standards suite calls valid.
fn valid_modules(shared: &Path, folder: &str) -> Vec<PathBuf> {
    let suite = std::fs::read_to_string(shared.join("suites/standards.jsonl")).expect("the suite");
    let cases =
        suite.lines().map(|line| serde_json::from_str::<serde_json::Value>(line).expect("a case"));
    let mut files: Vec<String> = cases
        .filter(|case| case["expect"] == "valid")
        .filter_map(|case| Some(case["file"].as_str()?.to_owned()))
        .collect();
    files.retain(|file| file.starts_with(folder));
    files.sort();
    let by_name =
        files.iter().map(|file| (file.split('@').next(), shared.join("corpus").join(file)));
    by_name.collect::<BTreeMap<_, _>>().into_values().collect()
}

pub fn corpus(_: &Path) {
    let Some(shared) = shared() else { return };
    heading(&COLUMNS);
    for (name, folders) in [("ietf", ["ietf", "ieee"]), ("openconfig", ["openconfig", "ietf"])] {
        let files = valid_modules(&shared, name);
        let folders = folders.map(|folder| shared.join("corpus").join(folder));
        compare(&format!("{} modules of `corpus/{name}`", files.len()), &folders, &files);
    }
}

/// Each with what its size counts, and a size that a vendor's release has.
const SHAPES: [(&str, Shape, usize); 6] = [
    ("kB in one file", generator::one_large_file, 1300),
    ("chains of 40 groupings", generator::grouping_chains, 20),
    ("submodules", generator::submodules, 200),
    ("modules that augment one of 1 MB", generator::augmenters, 200),
    ("sibling leafs", generator::sibling_leafs, 20_000),
    ("typedefs in a chain", generator::typedef_chain, 10_000),
];

fn generate(scratch: &Path, name: &str, shape: Shape, size: usize) -> ([PathBuf; 1], Vec<PathBuf>) {
    let folder = scratch.join(format!("{size} {name}"));
    let files = shape(&mut Generator::new(&folder), size);
    ([folder], files)
}

/// The last two shapes are stress tests rather than vendors' habits, and are left to `scaling`.
pub fn shapes(scratch: &Path) {
    heading(&COLUMNS);
    for &(name, shape, size) in &SHAPES[..4] {
        let (folders, files) = generate(scratch, name, shape, size);
        compare(&format!("{size} {name}"), &folders, &files);
    }
}

pub fn scaling(scratch: &Path) {
    heading(&["Work", "As given", "Ten times as many", "Time", "Memory"]);
    for (name, shape, size) in SHAPES {
        let [small, large] = [size, 10 * size].map(|size| {
            let (folders, files) = generate(scratch, name, shape, size);
            own_cost(&folders, &files)
        });
        let (time, memory) =
            (large.milliseconds / small.milliseconds, large.megabytes / small.megabytes);
        println!("| {size} {name} | {small} | {large} | {time:.1}× | {memory:.1}× |");
    }
}

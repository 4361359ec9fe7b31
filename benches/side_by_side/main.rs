//! Times yangls beside its peers: `cargo bench [SECTION]...`. `docs/performance.md` has the method.
//!
//! A peer that is not on PATH is left out, and so is the corpus if `../shared` is absent.

mod checking;
mod client;
mod data;
mod devices;
mod editing;
mod generator;
mod measure;
mod ranking;
mod releases;

use std::path::{Path, PathBuf};

const YANGLS: &str = env!("CARGO_BIN_EXE_yangls");

type Section = fn(&Path);

const SECTIONS: [(&str, Section); 12] = [
    ("devices", devices::cold),
    ("typing", devices::typing),
    ("references", devices::references),
    ("corpus", checking::corpus),
    ("shapes", checking::shapes),
    ("scaling", checking::scaling),
    ("data", data::validation),
    ("releases", releases::diff),
    ("latency", editing::latency),
    ("requests", editing::requests),
    ("ranking", ranking::ranking),
    ("repository", editing::repository),
];

fn main() {
    let wanted: Vec<String> = std::env::args().skip(1).filter(|it| !it.starts_with('-')).collect();
    for (name, run) in SECTIONS {
        if wanted.is_empty() || wanted.iter().any(|it| it == name) {
            println!("\n## {name}\n");
            run(tempfile::tempdir().expect("a scratch folder").path());
        }
    }
}

fn shared() -> Option<PathBuf> {
    let found = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared").canonicalize().ok();
    if found.is_none() {
        println!("skipped: there is no ../shared");
    }
    found
}

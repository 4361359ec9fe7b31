//! What the tests of this folder share.

use std::path::Path;
use std::sync::Arc;

use proptest::test_runner::{Config, RngSeed};

use crate::syntax::Tree;
use crate::workspace::{Overrides, SourceFile, Workspace};

/// Every statement, with its depth and its argument's value.
pub fn statements(tree: &Tree) -> Vec<String> {
    let describe =
        |it: crate::syntax::Stmt| format!("{} {it:?} {}", it.ancestors().count(), it.has_arg());
    tree.statements().map(describe).collect()
}

pub fn seeded() -> Config {
    Config { rng_seed: RngSeed::Fixed(7950), failure_persistence: None, ..Config::default() }
}

/// The files of the corpus that have no syntax error.
pub fn corpus() -> (Workspace, Vec<Arc<SourceFile>>) {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/corpus");
    let workspace = Workspace::new(vec![root], Overrides::default());
    let files = workspace.files().into_iter().map(|path| workspace.load(&path).unwrap());
    let files: Vec<_> = files.filter(|file| file.tree.errors().is_empty()).collect();
    assert!(files.len() > 1000, "the corpus is missing");
    (workspace, files)
}

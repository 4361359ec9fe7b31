//! The inputs that the grammar is tested on. The server's parser is held to them too.

use std::fs;
use std::path::{Path, PathBuf};

/// One entry of a file in grammar/test/corpus, in the format of `tree-sitter test`.
pub struct Case {
    pub name: String,
    pub text: String,
    pub tree: String,
}

pub fn cases(repository: &Path) -> Vec<Case> {
    let rule = format!("{}\n", "=".repeat(40));
    let mut cases = Vec::new();
    for file in files(&repository.join("grammar/test/corpus")) {
        let content = read(&file).replace("\r\n", "\n");
        let sections: Vec<_> = content.split(&rule).skip(1).collect();
        assert!(!sections.is_empty(), "no case in {}", file.display());
        for section in sections.chunks(2) {
            let (text, tree) = section[1].split_once("\n---\n").unwrap();
            cases.push(Case {
                name: section[0].trim().to_owned(),
                text: text.to_owned(),
                tree: tree.split_whitespace().collect::<Vec<_>>().join(" "),
            });
        }
    }
    cases
}

/// Whether a tree, as an S-expression, shows any syntax error.
pub fn shows_error(tree: &str) -> bool {
    ["(ERROR", "(MISSING", "(unclosed_string"].iter().any(|node| tree.contains(node))
}

/// The published modules of ../shared/corpus, and the others that a suite calls valid.
pub fn valid_shared_files(repository: &Path) -> Vec<PathBuf> {
    let shared = repository.join("../shared");
    let corpus = shared.join("corpus");
    let mut paths: Vec<_> = ["ietf", "ieee", "openconfig", "versioning"]
        .iter()
        .flat_map(|folder| files(&corpus.join(folder)))
        .collect();
    for suite in ["drafts", "pyang-tests"] {
        for line in read(&shared.join(format!("suites/{suite}.jsonl"))).lines() {
            let case: serde_json::Value = serde_json::from_str(line).unwrap();
            if case["expect"] == "valid" {
                paths.push(corpus.join(case["file"].as_str().unwrap()));
            }
        }
    }
    paths.retain(|path| path.extension().is_some_and(|ending| ending == "yang"));
    assert!(!paths.is_empty(), "no module in {}", corpus.display());
    paths
}

pub fn files(folder: &Path) -> Vec<PathBuf> {
    let entries =
        fs::read_dir(folder).unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    let mut paths = Vec::new();
    for entry in entries {
        match entry.unwrap().path() {
            path if path.is_dir() => paths.extend(files(&path)),
            path => paths.push(path),
        }
    }
    paths.sort();
    paths
}

pub fn read(path: &Path) -> String {
    let bytes = fs::read(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()));
    String::from_utf8_lossy(&bytes).into_owned()
}

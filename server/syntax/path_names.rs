//! The names that the paths and expressions of a file give.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::Keyword::{self, *};
use super::{Stmt, Tree};

const ALWAYS: [Keyword; 7] = [Must, When, Path, Augment, Refine, Deviation, Unique];

/// An instance-identifier, or the target of an extension such as `sx:augment-structure`.
const PERHAPS: [Keyword; 2] = [Default, Prefixed];

/// Their hashes. Two names that share one only cost a needless check.
#[derive(Debug)]
pub(super) struct PathNames(FxHashSet<u64>);

impl PathNames {
    pub fn new(tree: &Tree) -> PathNames {
        PathNames(candidates(tree).flat_map(hashes_in).collect())
    }

    /// Whether `statement` would add no name.
    pub fn covers(&self, statement: Stmt) -> bool {
        hashes_in(statement).all(|hash| self.0.contains(&hash))
    }

    /// It reads the paths of `tree` only if one has such a name.
    pub fn find<'a>(&self, tree: &'a Tree, names: &[&str]) -> Vec<Stmt<'a>> {
        // A name that is no identifier counts if all of its words are there.
        let is_there = |name: &&&str| hashes(name).all(|hash| self.0.contains(&hash));
        let wanted: FxHashSet<u64> =
            names.iter().filter(is_there).filter_map(|name| hashes(name).next()).collect();
        if wanted.is_empty() {
            return Vec::new();
        }
        candidates(tree).filter(|&it| hashes_in(it).any(|hash| wanted.contains(&hash))).collect()
    }
}

fn candidates(tree: &Tree) -> impl Iterator<Item = Stmt<'_>> {
    ALWAYS.iter().chain(&PERHAPS).flat_map(|&keyword| tree.all(keyword))
}

fn hashes(text: &str) -> impl Iterator<Item = u64> {
    words(text).map(|word| FxBuildHasher.hash_one(word))
}

fn hashes_in(statement: Stmt<'_>) -> impl Iterator<Item = u64> {
    let is_path = ALWAYS.contains(&statement.keyword())
        || (PERHAPS.contains(&statement.keyword())
            && statement.arg().trim_start().starts_with('/'));
    hashes(if is_path { statement.arg() } else { "" })
}

/// Without the digits, dots and minus signs that may touch the start of a name in XPath.
fn words(text: &str) -> impl Iterator<Item = &[u8]> {
    let is_in_name =
        |byte: &u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b'.' | 0x80..);
    text.as_bytes().split(move |byte| !is_in_name(byte)).filter_map(|word| {
        let start = word.iter().position(|byte| !matches!(byte, b'0'..=b'9' | b'-' | b'.'))?;
        Some(&word[start..])
    })
}

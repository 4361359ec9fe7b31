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
        let statements = ALWAYS.iter().chain(&PERHAPS).flat_map(|&keyword| tree.all(keyword));
        PathNames(statements.flat_map(hashes_in).collect())
    }

    /// Whether `statement` would add no name.
    pub fn covers(&self, statement: Stmt) -> bool {
        hashes_in(statement).all(|hash| self.0.contains(&hash))
    }

    /// A name that is no identifier counts if all of its words are there.
    pub fn may_have(&self, name: &str) -> bool {
        let mut words = words(name).peekable();
        words.peek().is_some() && words.all(|word| self.0.contains(&FxBuildHasher.hash_one(word)))
    }
}

fn hashes_in(statement: Stmt<'_>) -> impl Iterator<Item = u64> {
    let is_path = ALWAYS.contains(&statement.keyword())
        || (PERHAPS.contains(&statement.keyword())
            && statement.arg().trim_start().starts_with('/'));
    words(if is_path { statement.arg() } else { "" }).map(|word| FxBuildHasher.hash_one(word))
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

//! Finds symbols by name across a workspace, and modules by tag.
//!
//! The index knows only which names each file has, and shares that between near-copies. Where the
//! symbols are comes from parsing the few files that have the best names.

use std::collections::BTreeMap;
use std::hash::{BuildHasher, Hash};
use std::path::PathBuf;
use std::sync::Arc;

use hashbrown::HashTable;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::outline;
use crate::syntax::Stmt;
use crate::workspace::{FileName, Known, SourceFile, Stamp};

const MAX_SYMBOLS: usize = 128;
const MAX_TAGGED_MODULES: usize = 1024;
/// Further copies of a symbol are listed only where no other symbol needs the room.
const FEW_COPIES: usize = 4;

/// Letters that a name has in this order, in any case. After `#`, the start of a tag.
pub struct Query {
    text: String,
}

/// Lower is better: how a name matches, then its length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Rank(u8, usize);

pub struct Match<'a> {
    pub rank: Rank,
    /// For a tag, the module.
    pub statement: Stmt<'a>,
    key: String,
}

impl Query {
    pub fn new(text: &str) -> Query {
        Query { text: text.trim().to_ascii_lowercase() }
    }

    /// The most matches that are worth showing.
    pub fn limit(&self) -> usize {
        if self.text.starts_with('#') { MAX_TAGGED_MODULES } else { MAX_SYMBOLS }
    }

    /// Cuts `ranked` down to the limit, in its order. Those with one `identity` are copies.
    pub fn keep_best<T, I: Hash + Eq>(&self, ranked: Vec<T>, identity: impl Fn(&T) -> I) -> Vec<T> {
        let mut counts = FxHashMap::<I, usize>::default();
        let with_precedence = |(index, item): (usize, T)| {
            let count = counts.entry(identity(&item)).or_default();
            *count += 1;
            (*count > FEW_COPIES, index, item)
        };
        let mut items: Vec<_> = ranked.into_iter().enumerate().map(with_precedence).collect();
        items.sort_by_key(|&(is_spare, ..)| is_spare);
        items.truncate(self.limit());
        items.sort_by_key(|&(_, index, _)| index);
        items.into_iter().map(|(.., item)| item).collect()
    }

    /// The best matches of a file.
    pub fn matches<'a>(&self, file: &'a SourceFile) -> Vec<Match<'a>> {
        let ranked =
            |(key, statement): (String, _)| Some(Match { rank: self.rank(&key)?, statement, key });
        let mut matches: Vec<Match> = keys(file).filter_map(ranked).collect();
        matches.sort_by_key(|it| it.rank);
        matches.truncate(self.limit());
        matches
    }

    fn rank(&self, key: &str) -> Option<Rank> {
        let is_tag = key.starts_with('#');
        let mut letters = key.bytes().map(|byte| byte.to_ascii_lowercase());
        if is_tag != self.text.starts_with('#')
            || !self.text.bytes().all(|it| letters.any(|letter| letter == it))
        {
            return None;
        }
        let way = match key.to_ascii_lowercase().find(&self.text) {
            Some(0) => 0,
            _ if is_tag => return None,
            Some(_) => 1,
            None => 2,
        };
        Some(Rank(way, key.len()))
    }
}

impl Match<'_> {
    /// Editors filter the results by the query again, so a tag has to be part of the label.
    pub fn label(&self) -> String {
        let name = outline::name(self.statement);
        if self.key.starts_with('#') { format!("{name} {}", self.key) } else { name }
    }

    /// The module, and the symbols between it and this one.
    pub fn container(&self) -> Option<String> {
        let around = self.statement.ancestors().filter(|it| outline::is_symbol(*it));
        let mut names: Vec<String> = around.map(outline::name).collect();
        names.reverse();
        (!names.is_empty()).then(|| names.join("/"))
    }
}

/// The names of a file's symbols, and its tags with `#` before them.
fn keys(file: &SourceFile) -> impl Iterator<Item = (String, Stmt<'_>)> {
    file.tree.statements().filter(|it| it.has_arg()).filter_map(|statement| {
        if outline::is_symbol(statement) {
            return Some((statement.arg().to_owned(), statement));
        }
        let is_tag = file.known_extension(statement) == Some(Known::ModuleTag);
        is_tag.then(|| Some((format!("#{}", statement.arg()), file.tree.root()?)))?
    })
}

type KeyId = u32;

#[derive(Default)]
pub struct Index {
    keys: Vec<Box<str>>,
    ids: HashTable<KeyId>,
    key_sets: FxHashSet<Arc<[KeyId]>>,
    files: BTreeMap<PathBuf, (Option<Stamp>, Arc<[KeyId]>)>,
}

impl Index {
    /// Forgets all but `files`, and returns those of them that are new or changed.
    pub fn outdated(
        &mut self,
        mut files: Vec<(Option<Stamp>, PathBuf)>,
    ) -> Vec<(Option<Stamp>, PathBuf)> {
        let stamps: FxHashMap<_, _> = files.iter().map(|(stamp, path)| (path, stamp)).collect();
        self.files.retain(|path, (stamp, _)| stamps.get(path) == Some(&&*stamp));
        self.key_sets.retain(|set| Arc::strong_count(set) > 1);
        files.retain(|(_, path)| !self.files.contains_key(path));
        files
    }

    /// `file` is `None` if it cannot be read.
    pub fn insert(&mut self, path: PathBuf, stamp: Option<Stamp>, file: Option<&SourceFile>) {
        let mut ids: Vec<KeyId> =
            file.into_iter().flat_map(keys).map(|(key, _)| self.intern(key)).collect();
        ids.sort_unstable();
        ids.dedup();
        let set = self.key_sets.get(&ids[..]).cloned().unwrap_or_else(|| ids.into());
        self.key_sets.insert(set.clone());
        self.files.insert(path, (stamp, set));
    }

    /// The files that hold the best matches.
    pub fn files_with(&self, query: &Query) -> Vec<PathBuf> {
        let ranks: Vec<Option<Rank>> = self.keys.iter().map(|key| query.rank(key)).collect();
        let best = |set: &[KeyId]| set.iter().filter_map(|&id| ranks[id as usize]).min();
        let best_of_set: FxHashMap<*const [KeyId], Option<Rank>> =
            self.key_sets.iter().map(|set| (Arc::as_ptr(set), best(set))).collect();
        let ranked = self
            .files
            .iter()
            .filter_map(|(path, (_, set))| Some((best_of_set[&Arc::as_ptr(set)]?, path)));
        let mut ranked: Vec<(Rank, &PathBuf)> = ranked.collect();
        ranked.sort_by_key(|(rank, _)| *rank);
        let kept = query.keep_best(ranked, |&(_, path)| FileName::of(path).map(|it| it.module));
        kept.into_iter().map(|(_, path)| path.clone()).collect()
    }

    fn intern(&mut self, key: String) -> KeyId {
        let keys = &mut self.keys;
        let hash = |key: &str| FxBuildHasher.hash_one(key);
        let entry = self.ids.entry(
            hash(&key),
            |&id| *keys[id as usize] == key,
            |&id| hash(&keys[id as usize]),
        );
        let add = || {
            keys.push(key.into());
            keys.len() as KeyId - 1
        };
        *entry.or_insert_with(add).get()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(query: &str, expected: &[&str]) {
        let mut keys = vec![
            "x-interface",
            "interfaces",
            "in-errors-face",
            "Interface",
            "mtu",
            "#ietf:interface",
        ];
        let query = Query::new(query);
        keys.retain(|key| query.rank(key).is_some());
        keys.sort_by_key(|key| query.rank(key));
        assert_eq!(keys, expected);
    }

    #[test]
    fn whole_names_come_before_starts_parts_and_letters() {
        check("interface", &["Interface", "interfaces", "x-interface"]);
        check("Face", &["Interface", "interfaces", "x-interface", "in-errors-face"]);
        check("ine", &["Interface", "interfaces", "x-interface", "in-errors-face"]);
        check("in-", &["in-errors-face"]);
    }

    #[test]
    fn a_tag_matches_by_its_start() {
        check("#ietf:int", &["#ietf:interface"]);
        check("#int", &[]);
    }
}

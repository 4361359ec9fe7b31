//! The modules that a file could import, by their headers. It is made when it is first asked for.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use rustc_hash::{FxHashMap, FxHashSet};

use super::exports::{self, Export};
use super::header::{DeclaredVersion, Header};
use super::neighbours::MAX_NEIGHBOURS;
use super::threads::warm;
use super::{SourceFile, Workspace, folder_of, summaries};
use crate::syntax::argument::name::is_identifier;

/// One file for each name: the nearest, and in its folder the last, whose date is the newest.
pub struct Catalog {
    saved: Arc<Saved>,
    /// These stand in for the saved files of their names.
    open: Vec<Entry>,
}

/// A module or a submodule.
pub struct Entry {
    pub path: PathBuf,
    /// How many of the catalog's files import or include it.
    pub users: usize,
    header: Arc<Header>,
}

pub(super) struct Saved {
    /// The most used first.
    entries: Vec<Entry>,
    /// For a name, the entries that import or include it.
    users: FxHashMap<String, Vec<usize>>,
    /// Whether there are more files, further away.
    is_cut: bool,
}

impl Entry {
    pub fn name(&self) -> &str {
        &self.header.name
    }

    /// The module that the file is, or is part of.
    pub fn module(&self) -> &str {
        self.header.module()
    }

    pub fn is_submodule(&self) -> bool {
        self.header.is_submodule
    }

    pub fn own_prefix(&self) -> Option<&str> {
        self.header.prefix.as_deref()
    }

    pub fn revision(&self) -> Option<&str> {
        self.header.revision.as_deref()
    }

    pub fn version(&self) -> Option<&DeclaredVersion> {
        self.header.version.as_ref()
    }

    pub fn is_summary(&self) -> bool {
        summaries::at(&self.path).is_some()
    }

    /// Empty until the workspace has read them.
    pub fn exports(&self) -> &[Export] {
        self.header.exports.get().map_or(&[], |it| it)
    }
}

impl Catalog {
    /// The open documents, and then the most used first.
    pub fn entries(&self) -> impl Iterator<Item = &Entry> {
        let open: FxHashSet<&str> = self.open.iter().map(Entry::name).collect();
        let closed = self.saved.entries.iter().filter(move |it| !open.contains(it.name()));
        self.open.iter().chain(closed)
    }

    /// Whether there are more modules than it holds.
    pub fn is_cut(&self) -> bool {
        self.saved.is_cut
    }

    /// The modules that give themselves `prefix`, have it as their name or are imported with it. The
    /// one that most files mean by it comes first.
    pub fn with_prefix(&self, prefix: &str) -> Vec<&Entry> {
        let mut votes = FxHashMap::<&str, usize>::default();
        for module in self.entries().filter_map(|it| it.header.imports.get(prefix)) {
            *votes.entry(module).or_default() += 1;
        }
        let support = |entry: &Entry| {
            let is_own = entry.own_prefix() == Some(prefix) || entry.name() == prefix;
            votes.get(entry.name()).unwrap_or(&0) + 2 * usize::from(is_own)
        };
        let mut found: Vec<_> =
            self.entries().filter(|it| !it.is_submodule() && support(it) > 0).collect();
        found.sort_by_key(|it| Reverse(support(it)));
        found
    }

    /// `module` and those that need it as they are saved, none of which it can import (RFC 7950
    /// section 5.1).
    pub fn dependents<'a>(&'a self, module: &'a str) -> FxHashSet<&'a str> {
        let (mut found, mut pending) = (FxHashSet::from_iter([module]), vec![module]);
        while let Some(name) = pending.pop() {
            let users = self.saved.users.get(name).into_iter().flatten();
            let names = users.map(|&index| self.saved.entries[index].name());
            pending.extend(names.filter(|name| found.insert(name)));
        }
        found
    }
}

impl Workspace {
    pub fn catalog(&self, from: &Path) -> Catalog {
        let folder = folder_of(from);
        let saved = self.derived.catalogs.get(folder, || Arc::new(self.read_catalog(folder)));
        let is_in_reach = |buffer: &&Arc<SourceFile>| {
            let is_near = folder_of(&buffer.path) == folder || self.root_of(&buffer.path).is_some();
            is_near && is_identifier(buffer.name())
        };
        let entry = |buffer: &Arc<SourceFile>| Entry {
            path: buffer.path.clone(),
            users: saved.users.get(buffer.name()).map_or(0, Vec::len),
            header: buffer.header.clone(),
        };
        let open = self.buffers.values().filter(is_in_reach).map(entry).collect();
        Catalog { saved, open }
    }

    fn read_catalog(&self, folder: &Path) -> Saved {
        let mut paths = self.nearest_files(folder, MAX_NEIGHBOURS + 1);
        let is_cut = paths.len() > MAX_NEIGHBOURS;
        paths.truncate(MAX_NEIGHBOURS);
        warm(&paths, |path| {
            self.stop_if_cancelled();
            drop(self.disk.header(path));
        });
        let on_disk = paths.into_iter().filter_map(|it| Some((self.disk.header(&it).ok()?, it)));
        let built_in = summaries::names().filter_map(summaries::of);
        let mut names = FxHashSet::default();
        let mut entries: Vec<Entry> = on_disk
            .chain(built_in.map(|it| (it.header.clone(), it.path.clone())))
            .filter(|(header, _)| is_identifier(&header.name) && names.insert(header.name.clone()))
            .map(|(header, path)| Entry { path, users: 0, header })
            .collect();
        let users = users_by_name(&entries);
        entries.iter_mut().for_each(|it| it.users = users.get(it.name()).map_or(0, Vec::len));
        entries.sort_by_key(|it| Reverse(it.users));
        Saved { users: users_by_name(&entries), entries, is_cut }
    }

    /// Reads the exports of `entries` in order, and starts on none after `patience`. They last as
    /// long as their file stays the same. Returns whether all are read.
    pub fn read_exports<'a>(
        &self,
        entries: impl IntoIterator<Item = &'a Entry>,
        patience: Duration,
    ) -> bool {
        let is_unread = |entry: &&Entry| entry.header.exports.get().is_none();
        let unread: Vec<&Entry> = entries.into_iter().filter(is_unread).collect();
        let started = Instant::now();
        let read = |entry: &&Entry| {
            self.stop_if_cancelled();
            if is_unread(entry) && started.elapsed() < patience {
                let file = self.read_uncached(&entry.path);
                _ = entry.header.exports.set(file.map(|it| exports::of(&it)).unwrap_or_default());
            }
        };
        warm(&unread, read);
        unread.iter().for_each(read);
        !unread.iter().any(is_unread)
    }
}

fn users_by_name(entries: &[Entry]) -> FxHashMap<String, Vec<usize>> {
    let mut users = FxHashMap::<_, Vec<_>>::default();
    for (index, entry) in entries.iter().enumerate() {
        entry.header.needs().for_each(|name| users.entry(name.to_owned()).or_default().push(index));
    }
    users
}

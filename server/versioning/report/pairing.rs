//! Which old file each new one succeeds, where several hold one module.
//!
//! Files are *revisions* of each other if their names agree up to the `@`, and else *variants*, such
//! as a vendor's deviations for each of its platforms.

use std::cmp::Reverse;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::versioning::history;
use crate::versioning::removal::Removal;
use crate::workspace::SourceFile;

type File = Arc<SourceFile>;

/// One side's files of the module.
#[derive(Clone, Copy)]
pub(super) struct Holders<'a> {
    pub top: &'a Path,
    pub files: &'a [File],
}

pub(super) struct Couple<'a> {
    pub old: &'a File,
    pub new: &'a File,
    /// False for a revision that a later one supersedes.
    pub is_current: bool,
}

impl<'a> Holders<'a> {
    fn place(self, file: &'a File) -> &'a Path {
        file.path.strip_prefix(self.top).unwrap_or(&file.path)
    }

    fn line(self, file: &'a File) -> (Option<&'a Path>, &'a str) {
        (self.place(file).parent(), file.stem())
    }

    fn at(self, place: &Path) -> Option<&'a File> {
        self.files.iter().find(|it| self.place(it) == place)
    }

    pub fn newest(self) -> Option<&'a File> {
        self.files.iter().max_by_key(|it| rank(it))
    }

    /// The files that are none of `compared`, nor copies or other revisions of one.
    pub fn others(self, compared: &[&File]) -> Vec<PathBuf> {
        let is_covered = |file: &File, by: &File| {
            file.is_copy_of(by)
                || (file.stem() == by.stem()
                    && (file.revision() < by.revision() || file.path.parent() == by.path.parent()))
        };
        let others =
            self.files.iter().filter(|file| !compared.iter().any(|by| is_covered(file, by)));
        others.map(|it| it.path.clone()).collect()
    }
}

/// The newest is the greatest, and of those the one with the module's name and the shortest path.
fn rank(file: &File) -> impl Ord + '_ {
    let version = file.version().map(|it| it.version.numbers());
    (file.revision(), version, file.stem() == file.name(), Reverse(file.path.components().count()))
}

/// The old revision that is gone, and the earlier one that is left in its place.
pub(super) fn rollback<'a>(old: Holders<'a>, new: Holders<'a>) -> Option<Couple<'a>> {
    let gone = old.files.iter().filter(|it| new.at(old.place(it)).is_none());
    let couples = gone.filter_map(|old| {
        Some(Couple { old, new: Removal::fallback(old, new.files)?, is_current: true })
    });
    couples.max_by_key(|it| rank(it.old))
}

/// At least one is current, unless a side has no file.
pub(super) fn couples<'a>(old: Holders<'a>, new: Holders<'a>) -> Vec<Couple<'a>> {
    let pairs = new.files.iter().filter_map(|file| Some((predecessor(file, old, new)?, file)));
    let pairs: Vec<(&File, &File)> = pairs.collect();
    let is_newest = |file: &File, is_rival: &dyn Fn(&'a File) -> bool| {
        // Of equals, the one that has stayed in its place.
        let key = |it: &(&'a File, &'a File)| (rank(it.1), old.place(it.0) == new.place(it.1));
        pairs
            .iter()
            .filter(|it| is_rival(it.1))
            .max_by_key(|it| key(it))
            .is_some_and(|it| Arc::ptr_eq(it.1, file))
    };
    let rollback = rollback(old, new);
    let couple = |&(before, file): &(&'a File, &'a File)| {
        let is_current = is_newest(file, &|_| true)
            || (before.stem() == file.stem() && is_newest(file, &|it| it.stem() == file.stem()))
            || (old.line(before) == new.line(file)
                && is_newest(file, &|it| new.line(it) == new.line(file)));
        let is_fallback = rollback.as_ref().is_some_and(|it| Arc::ptr_eq(it.new, file));
        Couple { old: before, new: file, is_current: is_current && !is_fallback }
    };
    let mut couples: Vec<Couple> = pairs.iter().map(couple).collect();
    couples.extend(rollback);
    if couples.is_empty() {
        couples.extend(old.newest().zip(new.newest()).map(|(old, new)| Couple {
            old,
            new,
            is_current: true,
        }));
    }
    couples
}

/// As `Workspace::baseline` chooses: the file in the same place, else one that the history lists.
fn predecessor<'a>(file: &'a File, old: Holders<'a>, new: Holders<'a>) -> Option<&'a File> {
    let same = old.at(new.place(file)).or_else(|| old.files.iter().find(|it| it.is_copy_of(file)));
    if same.is_some() {
        return same;
    }
    let dates: FxHashSet<&str> = history::revisions(file).iter().map(|it| it.date()).collect();
    let is_listed = |it: &File| it.revision().is_some_and(|date| dates.contains(date));
    let is_higher = |it: &File| {
        let versions = it.version().zip(file.version()).map(|(a, b)| (&a.version, &b.version));
        versions.is_some_and(|(old, new)| old.pre_release.is_none() && old.precedence(new).is_gt())
    };
    let is_possible = |it: &&'a File| {
        let is_kept_variant = it.stem() != file.stem() && new.at(old.place(it)).is_some();
        let is_of_other_branch =
            is_higher(it) && (!is_listed(it) || it.revision() == file.revision());
        it.revision() <= file.revision() && !is_kept_variant && !is_of_other_branch
    };
    let lines: FxHashSet<&str> = file.tree.text().lines().map(str::trim).collect();
    let likeness = |it: &File| match old.files.len() {
        1 => (0, Reverse(0)),
        _ => {
            let shared = it.tree.text().lines().filter(|line| lines.contains(line.trim())).count();
            (shared, Reverse(it.tree.lines().count()))
        }
    };
    old.files.iter().filter(is_possible).max_by_key(|it| {
        let is_of_line = old.line(it) == new.line(file);
        (is_of_line, it.stem() == file.stem(), is_listed(it), it.revision(), likeness(it), rank(it))
    })
}

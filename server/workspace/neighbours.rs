//! Questions about the whole workspace. In a huge one they are put to one release folder only.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};

use super::threads::warm;
use super::walk::Reach;
use super::{Known, SourceFile, Workspace, folder_of};
use crate::syntax::Keyword;

/// About the size of a router's release.
pub(super) const MAX_NEIGHBOURS: usize = 5_000;

/// Which files are neighbours.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Extent {
    /// With its subfolders, if there is a reach.
    folder: Option<(PathBuf, Option<Reach>)>,
    has_roots: bool,
}

/// The neighbours as they are saved, so that no keystroke changes them.
#[derive(Default)]
pub(super) struct Saved {
    files: Vec<PathBuf>,
    /// For a module's name, the indexes of the files that import or include it.
    users: OnceLock<FxHashMap<String, Vec<usize>>>,
    tags: OnceLock<Vec<(usize, Vec<String>)>>,
}

impl Workspace {
    /// The files that a question about `from` and the whole workspace considers: all of a small
    /// workspace, and of a huge one the largest folder around `from` that is not too large. Around a
    /// lone file they are those of its folder and subfolders.
    pub fn neighbours(&self, from: &Path) -> Vec<PathBuf> {
        let extent = self.extent(from);
        let mut files = self.saved(&extent).files.clone();
        files.extend(self.open_in(&extent, from).map(|buffer| buffer.path.clone()));
        files.sort();
        files.dedup();
        files
    }

    fn extent(&self, from: &Path) -> Extent {
        let fits =
            |top: &Path, reach: Reach| self.is_within(top, MAX_NEIGHBOURS, reach.max_folders(top));
        let roots_fit = || self.roots().iter().all(|root| fits(root, Reach::Workspace));
        let folder = folder_of(from);
        if !folder.has_root() || self.is_library(from) {
            return Extent { folder: None, has_roots: roots_fit() };
        }
        let root = self.root_of(folder);
        let reach = if root.is_some() { Reach::Workspace } else { Reach::Incidental };
        let around = folder.ancestors().take_while(|it| it.starts_with(root.unwrap_or(folder)));
        let top = around.take_while(|top| fits(top, reach)).last();
        Extent {
            folder: Some((top.unwrap_or(folder).to_owned(), top.map(|_| reach))),
            has_roots: (root.is_none() || top == root) && roots_fit(),
        }
    }

    fn saved(&self, extent: &Extent) -> Arc<Saved> {
        self.derived.neighbours.get(extent, || {
            let mut files = match &extent.folder {
                Some((top, Some(reach))) => self.own_files(top, &self.subtree(top, *reach)),
                Some((folder, None)) => self.own_files(folder, self.folder(folder).as_slice()),
                None => Vec::new(),
            };
            let roots = self.roots().iter().filter(|_| extent.has_roots);
            files.extend(roots.flat_map(|root| self.files_in(root)));
            files.sort();
            files.dedup();
            Arc::new(Saved { files, ..Saved::default() })
        })
    }

    fn open_in(&self, extent: &Extent, from: &Path) -> impl Iterator<Item = &Arc<SourceFile>> {
        self.buffers.values().filter(move |buffer| {
            let path = &buffer.path;
            let is_in_folder = extent.folder.as_ref().is_some_and(|(top, _)| path.starts_with(top));
            let is_inside = is_in_folder || (extent.has_roots && self.root_of(path).is_some());
            (is_inside && self.is_own(path)) || (path == from && !self.is_library(from))
        })
    }

    fn users<'a>(&self, saved: &'a Saved, module: &str) -> &'a [usize] {
        let users = saved.users.get_or_init(|| {
            warm(&saved.files, |path| {
                self.stop_if_cancelled();
                drop(self.disk.header(path));
            });
            let mut users = FxHashMap::<_, Vec<_>>::default();
            for (index, path) in saved.files.iter().enumerate() {
                let Some(header) = self.reporting(path, self.disk.header(path)) else { continue };
                for name in header.needs().collect::<FxHashSet<_>>() {
                    users.entry(name.to_owned()).or_default().push(index);
                }
            }
            users
        });
        users.get(module).map_or(&[], Vec::as_slice)
    }

    /// The neighbours that import or include this very file, in the order of their paths.
    pub fn importers(&self, file: &SourceFile) -> Vec<Arc<SourceFile>> {
        self.importers_in(&self.extent(&file.path), file)
    }

    fn importers_in(&self, extent: &Extent, file: &SourceFile) -> Vec<Arc<SourceFile>> {
        let saved = self.saved(extent);
        let mut closed: Vec<_> =
            self.users(&saved, file.name()).iter().map(|&it| &saved.files[it]).collect();
        closed.retain(|path| !self.buffers.contains_key(*path));
        let unparsed: Vec<_> = closed.iter().filter(|path| !self.disk.has_parsed(path)).collect();
        warm(&unparsed, |path| {
            self.stop_if_cancelled();
            drop(self.load(path));
        });
        let open = self.open_in(extent, &file.path).cloned();
        let mut found: Vec<_> = closed
            .iter()
            .filter_map(|path| self.reporting(path, self.load(path)))
            .chain(open)
            .collect();
        found.retain(|user| user.path != file.path && self.links_to(user, file));
        found.sort_by(|a, b| a.path.cmp(&b.path));
        found
    }

    /// Its importers, theirs, and so on, in the order of their paths.
    pub fn dependents(&self, file: &SourceFile) -> Vec<Arc<SourceFile>> {
        let extent = self.extent(&file.path);
        let mut found = BTreeMap::new();
        let mut pending = self.importers_in(&extent, file);
        while let Some(user) = pending.pop() {
            self.stop_if_cancelled();
            if user.path != file.path && !found.contains_key(&user.path) {
                pending.extend(self.importers_in(&extent, &user));
                found.insert(user.path.clone(), user);
            }
        }
        found.into_values().collect()
    }

    fn links_to(&self, user: &SourceFile, needed: &SourceFile) -> bool {
        let is_linkage = |keyword| matches!(keyword, Keyword::Import | Keyword::Include);
        let is_same = |file: Arc<SourceFile>| {
            folder_of(&file.path) == folder_of(&needed.path) && file.is_copy_of(needed)
        };
        user.header.needs().any(|name| name == needed.name())
            && (user.tree.body(is_linkage))
                .filter(|it| it.arg() == needed.name())
                .any(|linkage| self.resolve(user, linkage).file.is_some_and(is_same))
    }

    /// Each module tag among the neighbours of `from`, with how many files have it.
    pub fn tags_in_use(&self, from: &Path) -> Arc<BTreeMap<String, usize>> {
        let extent = self.extent(from);
        let saved = self.saved(&extent);
        let tagged = saved.tags.get_or_init(|| {
            let users = Known::ModuleTag.definitions().flat_map(|it| self.users(&saved, it.0));
            let read = |&index: &usize| {
                Some((index, tags_of(&*self.disk.file(&saved.files[index]).ok()?)))
            };
            users.filter_map(read).collect()
        });
        let closed =
            tagged.iter().filter(|(index, _)| !self.buffers.contains_key(&saved.files[*index]));
        let open = self.open_in(&extent, from).flat_map(|buffer| tags_of(buffer));
        let mut counts = BTreeMap::new();
        for tag in closed.flat_map(|(_, tags)| tags.clone()).chain(open) {
            *counts.entry(tag).or_default() += 1;
        }
        Arc::new(counts)
    }
}

fn tags_of(file: &SourceFile) -> Vec<String> {
    let extensions = file.tree.body(|it| it == Keyword::Prefixed);
    let tags = extensions.filter(|it| file.known_extension(*it) == Some(Known::ModuleTag));
    let mut tags: Vec<String> = tags.map(|it| it.arg().into()).collect();
    tags.sort();
    tags.dedup();
    tags
}

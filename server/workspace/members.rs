//! The workspace's own files, and which of them depend on which.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use rustc_hash::{FxHashMap, FxHashSet};

use super::memo::warm;
use super::places::file_count;
use super::walk::{Folder, Reach};
use super::{Settings, SourceFile, Workspace, file_name, folder_of, summaries};
use crate::syntax::Keyword;

/// About the size of a router's release.
const MAX_NEIGHBOURS: usize = 5_000;

impl Workspace {
    /// The modules in the roots, sorted, without those that settings or git's ignore files exclude.
    pub fn files(&self) -> Vec<PathBuf> {
        self.with_buffers(
            self.roots().iter().flat_map(|root| self.files_in(root)).collect(),
            self.roots(),
        )
    }

    /// The same for one folder, which need not be in a root.
    pub fn files_in(&self, top: &Path) -> Vec<PathBuf> {
        self.own_files(top, &self.subtree(top, Reach::Workspace))
    }

    fn own_files(&self, top: &Path, folders: &[Arc<Folder>]) -> Vec<PathBuf> {
        let root = self.root_of(top).unwrap_or(top);
        let above = top.ancestors().skip(1).take_while(|it| it.starts_with(root));
        let above: Vec<_> = above.filter_map(|path| self.folder(path)).collect();
        let ignores: FxHashMap<&Path, Gitignore> = (above.iter().chain(folders))
            .filter(|folder| folder.has_gitignore)
            .filter_map(|folder| Some((folder.path.as_path(), self.gitignore(&folder.path)?)))
            .collect();
        let mut files = Vec::new();
        for folder in folders.iter().filter(|folder| folder.file_count() > 0) {
            let settings = self.settings_in(&folder.path);
            let rules: Vec<_> = folder.path.ancestors().filter_map(|it| ignores.get(it)).collect();
            let is_ignored = |path: &Path| {
                let mut verdicts =
                    rules.iter().map(|it| it.matched_path_or_any_parents(path, false));
                verdicts
                    .find(|verdict| !verdict.is_none())
                    .is_some_and(|verdict| verdict.is_ignore())
            };
            files.extend(
                folder.paths().filter(|it| !self.excludes(&settings, it, false) && !is_ignored(it)),
            );
        }
        files.sort_unstable();
        files
    }

    fn gitignore(&self, folder: &Path) -> Option<Gitignore> {
        let mut builder = GitignoreBuilder::new(folder);
        for line in self.disk.text(&folder.join(".gitignore")).ok()?.lines() {
            // Git too passes over a line that it cannot read.
            let _ = builder.add_line(None, line);
        }
        builder.build().ok()
    }

    fn with_buffers(&self, mut files: Vec<PathBuf>, tops: &[PathBuf]) -> Vec<PathBuf> {
        let unsaved = self.buffers.keys().filter(|path| {
            let is_inside = tops.iter().any(|top| path.starts_with(top));
            is_inside && file_name::format_of(path).is_some() && !self.is_excluded(path)
        });
        files.extend(unsaved.cloned());
        files.sort();
        files.dedup();
        files
    }

    /// The files that a question about `from` and the whole workspace considers: all of a small
    /// workspace, and of a huge one the largest folder around `from` that is not too large. Around a
    /// lone file they are those of its folder and subfolders.
    pub fn neighbours(&self, from: &Path) -> Vec<PathBuf> {
        let folder = folder_of(from);
        let all_fit = || {
            let sizes =
                self.roots().iter().map(|it| file_count(&self.subtree(it, Reach::Workspace)));
            sizes.sum::<usize>() <= MAX_NEIGHBOURS
        };
        let root = self.root_of(folder);
        let reach = if root.is_some() { Reach::Workspace } else { Reach::Incidental };
        let around = folder.ancestors().take_while(|it| it.starts_with(root.unwrap_or(folder)));
        let top = around.take_while(|top| self.is_neighbourhood(top, reach)).last();
        let mut files = Vec::new();
        if folder.has_root() && !self.is_library(from) {
            files = match top {
                Some(top) => self.own_files(top, &self.subtree(top, reach)),
                None => self.own_files(folder, self.folder(folder).as_slice()),
            };
            files = self.with_buffers(files, &[top.unwrap_or(folder).to_owned()]);
        }
        if (root.is_none() || top == root || files.is_empty()) && all_fit() {
            files.extend(self.files());
        }
        files.extend(
            self.buffers.keys().filter(|path| *path == from && !self.is_library(from)).cloned(),
        );
        self.with_buffers(files, &[])
    }

    pub(super) fn is_neighbourhood(&self, top: &Path, reach: Reach) -> bool {
        file_count(&self.subtree(top, reach)) <= MAX_NEIGHBOURS
    }

    /// The neighbours that import or include `file`, directly or not, in the order of their paths.
    pub fn dependents(&self, file: &SourceFile) -> Vec<Arc<SourceFile>> {
        let neighbours = self.neighbours(&file.path);
        warm(&neighbours, |path| drop(self.header(path)));
        let headers: Vec<_> =
            neighbours.iter().filter_map(|it| Some((it, self.header(it).ok()?))).collect();
        let mut needing = FxHashMap::<&str, Vec<&Path>>::default();
        for (path, header) in &headers {
            header.needs().for_each(|name| needing.entry(name).or_default().push(path));
        }
        let mut seen = FxHashSet::from_iter([file.path.as_path()]);
        let mut found: Vec<Arc<SourceFile>> = Vec::new();
        let mut next = 0;
        let mut current = None;
        loop {
            let needed = current.as_deref().unwrap_or(file);
            let mut paths = needing.get(needed.name()).cloned().unwrap_or_default();
            paths.retain(|path| !seen.contains(path));
            warm(&paths, |path| drop(self.load(path)));
            for path in paths {
                let user = self.load(path).ok().filter(|user| self.links_to(user, needed));
                found.extend(user.filter(|_| seen.insert(path)));
            }
            current = found.get(next).cloned();
            next += 1;
            if current.is_none() {
                found.sort_by(|a, b| a.path.cmp(&b.path));
                return found;
            }
        }
    }

    fn links_to(&self, user: &SourceFile, needed: &SourceFile) -> bool {
        let linkages = user.tree.root().into_iter().flat_map(|root| root.children());
        linkages
            .filter(|it| {
                (it.is(Keyword::Import) || it.is(Keyword::Include)) && it.arg() == needed.name()
            })
            .filter_map(|linkage| self.resolve(user, linkage).file)
            .any(|file| folder_of(&file.path) == folder_of(&needed.path) && file.is_copy_of(needed))
    }

    pub(super) fn is_excluded(&self, path: &Path) -> bool {
        self.excludes(&self.settings(path), path, false)
    }

    /// A folder that was opened or named on purpose is not excluded.
    pub(super) fn excludes(&self, settings: &Settings, path: &Path, is_folder: bool) -> bool {
        settings.excludes(path, is_folder)
            && !self.root_of(path).is_some_and(|root| settings.excludes(root, true))
    }

    /// Whether `path` is someone else's: a summary, or on a search path and not among the files of
    /// the roots.
    pub fn is_library(&self, path: &Path) -> bool {
        if self.root_of(path).is_some() && !self.is_excluded(path) {
            return false;
        }
        let settings = self.settings(path);
        let project = settings.file.as_deref().map(folder_of).filter(|_| self.roots().is_empty());
        if project.is_some_and(|it| path.starts_with(it)) && !self.is_excluded(path) {
            return false;
        }
        let environment = &self.setup.environment;
        let mut tops =
            settings.path.iter().chain(&environment.module_path).chain(environment.installed());
        folder_of(path) == summaries::folder() || tops.any(|top| path.starts_with(top))
    }
}

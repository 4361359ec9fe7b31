//! Which files are the workspace's own.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use rustc_hash::FxHashMap;

use super::walk::{Folder, Reach};
use super::{Settings, Workspace, file_name, folder_of, summaries};

impl Workspace {
    /// The modules in the roots, sorted, without those that settings or git's ignore files exclude.
    pub fn files(&self) -> Vec<PathBuf> {
        let mut files: Vec<_> = self.roots().iter().flat_map(|root| self.files_in(root)).collect();
        let open = self.buffers.keys().filter(|it| self.root_of(it).is_some() && self.is_own(it));
        files.extend(open.cloned());
        files.sort();
        files.dedup();
        files
    }

    /// The same for one folder, which need not be in a root.
    pub fn files_in(&self, top: &Path) -> Vec<PathBuf> {
        self.own_files(top, &self.subtree(top, Reach::Workspace))
    }

    pub(super) fn own_files(&self, top: &Path, folders: &[Arc<Folder>]) -> Vec<PathBuf> {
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

    /// Of a buffer in a root.
    pub(super) fn is_own(&self, path: &Path) -> bool {
        file_name::format_of(path).is_some() && !self.is_excluded(path)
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

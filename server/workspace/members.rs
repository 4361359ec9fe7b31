//! Which files are the workspace's own.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::ignored::Ignores;
use super::walk::{Folder, Reach};
use super::{LoadError, Settings, Workspace, file_name, folder_of, summaries};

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
        let mut ignores = Ignores::new(self, top);
        let select = |wanted_in: &mut dyn FnMut(&Folder) -> Vec<PathBuf>| {
            let mut files = Vec::new();
            for folder in folders.iter().filter(|folder| folder.file_count() > 0) {
                let mut wanted = wanted_in(folder);
                if !wanted.is_empty() {
                    let settings = self.settings_in(&folder.path);
                    wanted.retain(|it| !self.excludes(&settings, it, false));
                }
                files.append(&mut wanted);
            }
            files
        };
        let mut files = select(&mut |folder| {
            let rules = ignores.inside(&folder.path);
            folder.paths().filter(|it| !ignores.ignore(&rules, it)).collect()
        });
        // A folder that was opened or named on purpose is read, however it is ignored.
        if files.is_empty() && self.root_of(top) == Some(top) && ignores.ignore_any_module_in(top) {
            files = select(&mut |folder| folder.paths().collect());
        }
        files.sort_unstable();
        files
    }

    /// The folders in the roots that may have modules of the workspace, and cannot be listed.
    pub fn unreadable_folders(&self) -> BTreeMap<PathBuf, LoadError> {
        self.roots().iter().for_each(|root| drop(self.subtree(root, Reach::Workspace)));
        let mut folders = self.unreadable();
        folders.retain(|path, _| {
            let is_own = |root| !Ignores::new(self, root).inside(path).cover_all;
            Workspace::is_folder(path)
                && !self.excludes(&self.settings(path), path, true)
                && self.root_of(path).is_some_and(is_own)
        });
        folders
    }

    /// Whether a search from any folder above `path` would leave it out for an `exclude` setting.
    pub fn is_excluded_from_above(&self, path: &Path) -> bool {
        let is_folder = Workspace::is_folder(path);
        path.ancestors().skip(1).any(|above| self.settings_in(above).excludes(path, is_folder))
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

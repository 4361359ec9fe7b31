//! The files that the `[[data]]` setting names.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::walk::Reach;
use super::{LoadError, Settings, Workspace, file_name};

impl Workspace {
    /// A pattern that matches nothing is a problem, since nothing of it would be checked.
    pub fn data_files(&self, settings: &Settings) -> BTreeSet<PathBuf> {
        let mut all = BTreeSet::new();
        for pattern in settings.data.iter().flat_map(|entry| &entry.patterns) {
            let depth = pattern.rest.as_ref().and_then(|it| it.1).unwrap_or(usize::MAX);
            let mut files = match self.folder(&pattern.top) {
                Some(_) => self.all_files_below(&pattern.top, depth),
                None => Vec::from_iter(self.exists(&pattern.top).then(|| pattern.top.clone())),
            };
            files.retain(|it| pattern.matches(it));
            if files.is_empty() {
                self.report(
                    settings.source(),
                    format!("\"{}\" in \"data\" matches no file", pattern.text),
                );
            }
            all.extend(files.into_iter().filter(|it| !self.excludes(settings, it, false)));
        }
        all
    }

    /// The XML and JSON files in a folder and below it, sorted.
    pub fn data_files_in(&self, folder: &Path) -> BTreeSet<PathBuf> {
        let all = self.all_files_below(folder, usize::MAX).into_iter();
        all.filter(|it| file_name::encoding_of(it).is_some()).collect()
    }

    fn all_files_below(&self, top: &Path, depth: usize) -> Vec<PathBuf> {
        let folders = match depth {
            1 => Arc::new(self.folder(top).into_iter().collect()),
            _ => self.subtree(top, Reach::Library),
        };
        let listed = folders.iter().flat_map(|folder| {
            let entries = self.reporting(&folder.path, self.disk.store.list(&folder.path));
            let files = entries.into_iter().flatten().filter(|it| !it.is_folder);
            let visible = files.filter(|it| !it.name.as_encoded_bytes().starts_with(b"."));
            visible.map(|it| folder.path.join(it.name))
        });
        listed.collect()
    }

    /// The modules in a folder that a flag or a setting names. `None` if it is no folder.
    pub fn modules_in(&self, folder: &Path) -> Option<Vec<PathBuf>> {
        self.folder(folder)?;
        let own = self.files_in(folder);
        let all =
            || self.subtree(folder, Reach::Library).iter().flat_map(|it| it.paths()).collect();
        // Vendor modules are often excluded from the workspace, or ignored by git.
        Some(if own.is_empty() { all() } else { own })
    }

    /// The text of a file that a setting names, which is kept until it changes.
    pub fn data_text(&self, path: &Path) -> Result<Arc<str>, LoadError> {
        self.text(path)
    }
}

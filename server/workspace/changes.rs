//! Changes to a workspace. Each leaves earlier clones as they were.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::settings::FromEditor;
use super::{
    FileName, Origin, Setup, SourceFile, Workspace, absolute, file_name, folder_of, summaries,
};
use crate::syntax::{Buffer, Format, Tree};

impl Workspace {
    /// `path` need not exist. That of an untitled buffer is any name without a folder.
    pub fn set_buffer(&mut self, path: &Path, text: String) {
        let format = file_name::format_of(path).unwrap_or(Format::Yang);
        self.set_buffer_tree(path, Tree::parse(text, format));
    }

    /// Parses what has been edited in `buffer`, whose earlier text is the one that `path` has here.
    pub fn edit_buffer(&mut self, path: &Path, buffer: &mut Buffer) {
        match self.buffers.get(path) {
            Some(old) => self.set_buffer_tree(path, buffer.parse(&old.tree)),
            None => self.set_buffer(path, buffer.rope().into()),
        }
    }

    fn set_buffer_tree(&mut self, path: &Path, tree: Tree) {
        // An editor shows a summary from a file, and it stays a summary.
        let origin = if summaries::at(path).is_some() { Origin::Summary } else { Origin::Buffer };
        let old = self.buffers.get(path).cloned();
        let new = Arc::new(SourceFile::new(path.to_owned(), origin, tree));
        let is_new_folder = old.is_none() && !self.has_buffer_in(folder_of(path));
        Arc::make_mut(&mut self.buffers).insert(path.to_owned(), new.clone());
        if let Some(old) = &old {
            // Otherwise every half-typed name would stay. Dropping an answer harms no snapshot.
            let needed: FxHashSet<_> = new.header.needs().collect();
            let dropped: FxHashSet<_> =
                old.header.needs().filter(|it| !needed.contains(it)).collect();
            if !dropped.is_empty() {
                self.choices.retain(|query, _| !dropped.contains(query.name.as_str()));
            }
        }
        match old {
            // The includes decide which revision of a module a submodule belongs to.
            Some(old)
                if old.header.identity() == new.header.identity()
                    && old.header.includes == new.header.includes => {}
            Some(old) => self.forget_choices(&[old.name(), new.name()]),
            None => self.buffer_came_or_went(&new, is_new_folder),
        }
    }

    pub fn close_buffer(&mut self, path: &Path) {
        if let Some(old) = Arc::make_mut(&mut self.buffers).remove(path) {
            // It may have been saved, with no word of that from the editor.
            self.refresh();
            self.buffer_came_or_went(&old, !self.has_buffer_in(folder_of(path)));
        }
    }

    pub(super) fn has_buffer_in(&self, folder: &Path) -> bool {
        self.buffers.keys().any(|path| folder_of(path) == folder)
    }

    /// The folders of buffers decide which settings are in use.
    fn buffer_came_or_went(&mut self, buffer: &SourceFile, is_alone_in_folder: bool) {
        if is_alone_in_folder {
            return self.forget_derived();
        }
        let saved = self.disk.header(&buffer.path).ok();
        let by_content = saved.as_ref().map_or("", |header| &header.name);
        let by_name = FileName::of(&buffer.path).map_or("", |name| name.module);
        self.forget_choices(&[buffer.name(), by_content, by_name]);
    }

    /// Files, folders or settings were created, changed or deleted.
    pub fn changed_on_disk(&mut self, paths: &[PathBuf]) {
        // Stamps catch what no event names: links to a changed file, and folders nobody watches.
        let stale = self.disk.stale();
        let named: FxHashSet<&Path> = paths.iter().map(PathBuf::as_path).collect();
        let holding: FxHashSet<&Path> = paths.iter().map(|path| folder_of(path)).collect();
        let is_stale =
            |path: &Path| stale.contains(path) || named.contains(path) || holding.contains(path);
        self.disk = Arc::new(self.disk.without(is_stale));
        self.forget_derived();
    }

    /// Looks whether anything that was read has changed, for editors that do not watch files.
    pub fn refresh(&mut self) -> bool {
        let stale = self.disk.stale();
        let has_changed = !stale.is_empty() || self.has_git_recovered();
        if has_changed {
            self.disk = Arc::new(self.disk.without(|path| stale.contains(path)));
            self.forget_derived();
        }
        has_changed
    }

    pub fn set_roots(&mut self, roots: Vec<PathBuf>) {
        self.change_setup(|setup| setup.roots = roots.iter().map(|root| absolute(root)).collect());
    }

    pub fn set_editor_settings(&mut self, settings: FromEditor) {
        self.change_setup(|setup| setup.editor_settings = settings);
    }

    /// Says which files will be asked about, as opening them does in an editor: the libraries that
    /// they import are read with their settings.
    pub fn set_entry_points(&mut self, files: &[PathBuf]) {
        let folders = files.iter().map(|file| folder_of(file).to_owned());
        self.change_setup(|setup| setup.entry_folders = folders.collect());
    }

    fn change_setup(&mut self, change: impl FnOnce(&mut Setup)) {
        change(Arc::make_mut(&mut self.setup));
        self.forget_derived();
    }

    fn forget_derived(&mut self) {
        self.derived = Arc::default();
        self.choices = Arc::default();
        self.resolutions = Arc::default();
    }

    fn forget_choices(&mut self, modules: &[&str]) {
        self.resolutions = Arc::default();
        self.choices = Arc::new(self.choices.copy(|query| !modules.contains(&query.name.as_str())));
    }
}

//! Which files git ignores (gitignore(5)).

use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::sync::Arc;

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use rustc_hash::FxHashMap;

use super::git::index;
use super::git::layout::{self, Folders, Location};
use super::{LoadError, Workspace};

/// What applies in a folder.
#[derive(Clone, Default)]
pub(super) struct Rules {
    /// The ignore files, the weightiest last.
    files: Vec<Rc<Gitignore>>,
    /// The folder is itself ignored, with all that is in it.
    pub cover_all: bool,
    /// Of the work tree that the rules belong to.
    top: Option<Rc<Path>>,
}

impl Rules {
    fn cover(&self, path: &Path, is_folder: bool) -> bool {
        let mut verdicts = self.files.iter().rev().map(|rules| rules.matched(path, is_folder));
        self.cover_all || verdicts.find(|it| !it.is_none()).is_some_and(|it| it.is_ignore())
    }
}

pub(super) struct Ignores<'w> {
    workspace: &'w Workspace,
    by_folder: FxHashMap<PathBuf, Rules>,
}

impl<'w> Ignores<'w> {
    /// For the folders from `top` down.
    pub fn new(workspace: &'w Workspace, top: &Path) -> Ignores<'w> {
        let root = workspace.root_of(top).unwrap_or(top);
        let mut ignores = Ignores { workspace, by_folder: FxHashMap::default() };
        let repository = layout::tops(root, &*workspace.disk.store).next();
        let above = root.ancestors().skip(1);
        let above = above.take_while(|it| repository.is_some_and(|top| it.starts_with(top)));
        let mut rules = Rules::default();
        for folder in above.collect::<Vec<_>>().into_iter().rev() {
            rules.cover_all = rules.cover(folder, true);
            rules = ignores.extended(rules, folder, Some(folder) == repository, true);
        }
        // A folder that git ignores was opened or named on purpose.
        if rules.cover(root, true) {
            rules = Rules { top: rules.top, ..Rules::default() };
        }
        ignores.by_folder.insert(root.to_owned(), ignores.entering(rules, root));
        ignores
    }

    pub fn inside(&mut self, folder: &Path) -> Rules {
        if let Some(known) = self.by_folder.get(folder) {
            return known.clone();
        }
        let outer = folder.parent().map(|parent| self.inside(parent)).unwrap_or_default();
        let is_submodule = || {
            self.workspace.folder(folder).is_some_and(|it| it.has_git)
                && self.is_tracked(&outer, folder)
        };
        let rules = match outer.cover(folder, true) && !is_submodule() {
            true => Rules { cover_all: true, ..outer },
            false => self.entering(outer, folder),
        };
        self.by_folder.insert(folder.to_owned(), rules.clone());
        rules
    }

    /// `rules` are those of the file's folder. Git ignores nothing that it tracks.
    pub fn ignore(&self, rules: &Rules, file: &Path) -> bool {
        rules.cover(file, false) && !self.is_tracked(rules, file)
    }

    /// Whether a folder of a work tree is ignored by a pattern for its content, such as `build/*`.
    pub fn ignore_any_module_in(&mut self, folder: &Path) -> bool {
        let rules = self.inside(folder);
        rules.top.as_deref() != Some(folder) && rules.cover(&folder.join("\u{1}.yang"), false)
    }

    /// The index is read only once a pattern has matched, and is not watched: it changes too often.
    fn is_tracked(&self, rules: &Rules, path: &Path) -> bool {
        let (workspace, Some(top)) = (self.workspace, rules.top.as_deref()) else { return false };
        let tracked = workspace.derived.tracked.get(top, || {
            let tracked = index::tracked(top, &*workspace.disk.store).inspect_err(|error| {
                let loss = "tracked modules that an ignore file matches are left out";
                workspace.report(top, format!("{loss}: git's index: {error}"));
            });
            Arc::new(tracked.unwrap_or_default())
        });
        path.strip_prefix(top).is_ok_and(|it| tracked.contains(it))
    }

    fn entering(&self, outer: Rules, folder: &Path) -> Rules {
        let Some(listed) = self.workspace.folder(folder) else { return outer };
        let is_top = listed.has_git && layout::is_top(folder, &*self.workspace.disk.store);
        self.extended(outer, folder, is_top, listed.has_gitignore)
    }

    fn extended(&self, mut rules: Rules, folder: &Path, is_top: bool, may_have_own: bool) -> Rules {
        if is_top {
            let location = Location::WorkTree(folder.to_owned());
            let common = Folders::of(&location, &*self.workspace.disk.store).common;
            let files = Vec::from_iter(self.read(&common.join("info/exclude"), folder));
            rules = Rules { files, cover_all: false, top: Some(folder.into()) };
        }
        if may_have_own && !rules.cover_all {
            rules.files.extend(self.read(&folder.join(".gitignore"), folder));
        }
        rules
    }

    fn read(&self, file: &Path, folder: &Path) -> Option<Rc<Gitignore>> {
        let text = self.workspace.disk.text(file).inspect_err(|error| {
            if *error != LoadError::NotFound {
                self.workspace.report(file, error.to_string());
            }
        });
        let mut builder = GitignoreBuilder::new(folder);
        for line in text.ok()?.trim_start_matches('\u{feff}').lines() {
            // Git too passes over a line that it cannot read.
            let _ = builder.add_line(None, line);
        }
        let rules = builder.build().inspect_err(|it| self.workspace.report(file, it.to_string()));
        rules.ok().filter(|rules| !rules.is_empty()).map(Rc::new)
    }
}

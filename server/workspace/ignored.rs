//! Which files git ignores (gitignore(5)).

use std::path::{Path, PathBuf};
use std::rc::Rc;

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use rustc_hash::FxHashMap;

use super::git::layout::{self, Folders, Location};
use super::{LoadError, Workspace};

/// The ignore files that apply in a folder, the weightiest last.
#[derive(Clone, Default)]
pub(super) struct Rules(Vec<Rc<Gitignore>>);

impl Rules {
    pub fn ignore(&self, path: &Path, is_folder: bool) -> bool {
        let mut verdicts = self.0.iter().rev().map(|rules| rules.matched(path, is_folder));
        verdicts.find(|verdict| !verdict.is_none()).is_some_and(|verdict| verdict.is_ignore())
    }
}

pub(super) struct Ignores<'w> {
    workspace: &'w Workspace,
    /// `None` for a folder that is ignored.
    by_folder: FxHashMap<PathBuf, Option<Rules>>,
}

impl<'w> Ignores<'w> {
    /// For the folders from `top` down.
    pub fn new(workspace: &'w Workspace, top: &Path) -> Ignores<'w> {
        let root = workspace.root_of(top).unwrap_or(top);
        let mut ignores = Ignores { workspace, by_folder: FxHashMap::default() };
        let repository = layout::tops(root, &*workspace.disk.store).next();
        let above = root.ancestors().skip(1);
        let above = above.take_while(|it| repository.is_some_and(|top| it.starts_with(top)));
        let mut rules = Some(Rules::default());
        for folder in above.collect::<Vec<_>>().into_iter().rev() {
            let outer = rules.filter(|rules| !rules.ignore(folder, true));
            rules = outer.map(|it| ignores.extended(it, folder, Some(folder) == repository, true));
        }
        // A folder that git ignores was opened or named on purpose.
        let rules = rules.filter(|rules| !rules.ignore(root, true)).unwrap_or_default();
        ignores.by_folder.insert(root.to_owned(), Some(ignores.entering(rules, root)));
        ignores
    }

    /// `None` if the folder is ignored, with all that is in it.
    pub fn inside(&mut self, folder: &Path) -> Option<Rules> {
        if let Some(known) = self.by_folder.get(folder) {
            return known.clone();
        }
        let outer = folder.parent().map_or(Some(Rules::default()), |parent| self.inside(parent));
        let outer = outer.filter(|rules| !rules.ignore(folder, true));
        let rules = outer.map(|rules| self.entering(rules, folder));
        self.by_folder.insert(folder.to_owned(), rules.clone());
        rules
    }

    fn entering(&self, outer: Rules, folder: &Path) -> Rules {
        match self.workspace.folder(folder) {
            Some(listed) => self.extended(outer, folder, listed.has_git, listed.has_gitignore),
            None => outer,
        }
    }

    fn extended(&self, mut rules: Rules, folder: &Path, is_top: bool, may_have_own: bool) -> Rules {
        if is_top {
            let location = Location::WorkTree(folder.to_owned());
            let common = Folders::of(&location, &*self.workspace.disk.store).common;
            rules = Rules(Vec::from_iter(self.read(&common.join("info/exclude"), folder)));
        }
        if may_have_own {
            rules.0.extend(self.read(&folder.join(".gitignore"), folder));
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

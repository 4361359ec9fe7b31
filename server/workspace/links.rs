//! The symbolic links that lead to a file, and would break if it were renamed.

use std::collections::VecDeque;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::git::layout;
use super::{Workspace, absolute, folder_of};

/// How many entries of folders a search looks at.
#[derive(Clone, Copy)]
pub enum Search {
    /// For the editor, which asks as the cursor moves.
    Quick = 20_000,
    Thorough = 1_000_000,
}

/// The links below one folder.
#[derive(Default)]
pub(super) struct Links {
    /// A target may itself be a link. Its folder has none in its path.
    by_target: FxHashMap<PathBuf, Vec<PathBuf>>,
    is_complete: bool,
}

impl Workspace {
    /// The links that name `file` itself, anywhere in its project: also in hidden, ignored and
    /// excluded folders, and under any name.
    pub fn links_leading_to(&self, file: &Path, search: Search) -> Vec<PathBuf> {
        let (folder, settings) = (folder_of(file), self.settings(file));
        let repository = layout::tops(folder, &*self.disk.store).last();
        let current = Some(absolute(Path::new("")))
            .filter(|it| self.roots().is_empty() && file.starts_with(it));
        let mut tops: Vec<&Path> =
            self.roots().iter().chain(&current).map(PathBuf::as_path).collect();
        tops.extend(repository.into_iter().chain(settings.file.as_deref().map(folder_of)));
        tops.extend(folder.has_root().then_some(folder));
        tops.sort();
        let target = self.in_real_folder(file);
        let (mut found, mut searched) = (Vec::new(), Vec::new());
        for top in tops {
            if searched.iter().any(|it| top.starts_with(it)) {
                continue;
            }
            let limit = search as usize;
            let links = self.derived.links.get(&(top.to_owned(), limit), || self.links(top, limit));
            found.extend(links.by_target.get(&target).into_iter().flatten().cloned());
            searched.extend(links.is_complete.then_some(top));
        }
        found.sort();
        found.dedup();
        found
    }

    /// The shallowest first. No listing is kept, as each would have to be watched.
    fn links(&self, top: &Path, limit: usize) -> Arc<Links> {
        let mut links = Links::default();
        let mut pending = VecDeque::from([top.to_owned()]);
        let mut seen = 0;
        while let Some(folder) = pending.pop_front_if(|_| seen < limit) {
            // A link in a folder that cannot be listed could not be changed either.
            for entry in self.disk.store.list(&folder).into_iter().flatten() {
                seen += 1;
                if entry.is_folder {
                    let is_wanted = !entry.is_link && entry.name != ".git";
                    pending.extend(is_wanted.then(|| folder.join(&entry.name)));
                } else if entry.is_link {
                    let link = folder.join(&entry.name);
                    let Ok(target) = fs::read_link(&link) else { continue };
                    let target = self.in_real_folder(&folder.join(target));
                    links.by_target.entry(target).or_default().push(link);
                }
            }
        }
        Arc::new(Links { is_complete: pending.is_empty(), ..links })
    }
}

//! Listing folders, each once, and walking the folders below one.

use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::file_name::{format_of, module_length};
use super::store::Entry;
use super::threads::warm;
use super::{LoadError, Workspace};

/// A folder's modules and subfolders, without the hidden ones.
pub(super) struct Folder {
    pub path: PathBuf,
    /// In the order of their modules' names.
    files: Vec<Entry>,
    subfolders: Vec<Entry>,
    pub has_gitignore: bool,
    /// It is the top of a git work tree.
    pub has_git: bool,
    /// Build tools mark their output with a `CACHEDIR.TAG`.
    is_cache: bool,
}

fn module_of(file_name: &OsStr) -> &[u8] {
    let bytes = file_name.as_encoded_bytes();
    &bytes[..module_length(bytes)]
}

impl Folder {
    pub fn new(path: &Path, mut entries: Vec<Entry>) -> Folder {
        let holds = |name: &str| entries.iter().any(|entry| entry.name == name);
        let [has_gitignore, has_git, is_cache] = [".gitignore", ".git", "CACHEDIR.TAG"].map(holds);
        entries.retain(|entry| {
            let is_wanted = match entry.is_folder {
                true => entry.name != "node_modules",
                false => format_of(Path::new(&entry.name)).is_some(),
            };
            is_wanted && !entry.name.as_encoded_bytes().starts_with(b".")
        });
        let (mut subfolders, mut files): (Vec<_>, Vec<_>) =
            entries.into_iter().partition(|entry| entry.is_folder);
        subfolders.sort_unstable_by(|a, b| a.name.cmp(&b.name));
        files.sort_unstable_by(|a, b| {
            (module_of(&a.name), &a.name).cmp(&(module_of(&b.name), &b.name))
        });
        Folder { path: path.to_owned(), files, subfolders, has_gitignore, has_git, is_cache }
    }

    pub fn file_count(&self) -> usize {
        self.files.len()
    }

    pub fn paths(&self) -> impl Iterator<Item = PathBuf> {
        self.files.iter().map(|file| self.path.join(&file.name))
    }

    /// What the file names say, with repeats.
    pub fn module_names(&self) -> impl Iterator<Item = &str> {
        self.files.iter().filter_map(|file| str::from_utf8(module_of(&file.name)).ok())
    }

    /// The files whose name says that they hold `module`.
    pub fn named(&self, module: &str) -> impl Iterator<Item = &Entry> {
        let first = self.files.partition_point(|file| module_of(&file.name) < module.as_bytes());
        self.files[first..].iter().take_while(|file| module_of(&file.name) == module.as_bytes())
    }
}

/// Why a folder is walked, which decides how far.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Reach {
    /// It is in a root. The `exclude` setting applies.
    Workspace,
    /// A setting or a flag names it.
    Library,
    /// A file happens to be in it, and it may be a home folder or a whole disk.
    Incidental,
}

impl Reach {
    pub fn max_folders(self, top: &Path) -> usize {
        let holds_everything =
            top.parent().is_none() || std::env::home_dir().is_some_and(|it| it == top);
        match self {
            Reach::Incidental => 1_000,
            Reach::Workspace if holds_everything => 10_000,
            Reach::Workspace | Reach::Library => 200_000,
        }
    }
}

/// A folder and those below it, the shallowest first.
pub(super) type Subtree = Vec<Arc<Folder>>;

/// A folder that a walk has yet to list.
struct Pending {
    path: PathBuf,
    real_path: PathBuf,
}

impl Workspace {
    pub(super) fn folder(&self, path: &Path) -> Option<Arc<Folder>> {
        self.disk.folder(path).ok()
    }

    pub(super) fn subtree(&self, top: &Path, reach: Reach) -> Arc<Subtree> {
        self.derived.subtrees.get(&(top.to_owned(), reach), || Arc::new(self.walk(top, reach)))
    }

    /// Links are followed last, so that a folder which has two names is known by its own.
    fn walk(&self, top: &Path, reach: Reach) -> Subtree {
        let settings = self.settings_in(top);
        let is_wanted = |path: &Path| match reach {
            Reach::Library => true,
            _ => !self.excludes(&settings, path, true) && !is_virtual(path),
        };
        let store = &self.disk.store;
        let mut subtree = Subtree::new();
        let mut seen = FxHashSet::<OsString>::default();
        let mut links = Vec::new();
        let limit = reach.max_folders(top);
        let mut level = vec![Pending { path: top.to_owned(), real_path: store.real_path(top) }];
        while !level.is_empty() {
            level.retain(|pending| seen.insert(pending.real_path.clone().into()));
            let room = limit.saturating_sub(subtree.len());
            if level.len() > room {
                self.complain(reach, top, format!("only the first {limit} folders are searched"));
                level.truncate(room);
            }
            let unlisted: Vec<_> =
                level.iter().filter(|it| !self.disk.has_listed(&it.path)).collect();
            warm(&unlisted, |pending| drop(self.disk.folder(&pending.path)));
            for Pending { path, real_path } in std::mem::take(&mut level) {
                let folder = match self.disk.folder(&path) {
                    Ok(folder) if folder.is_cache && path != top => continue,
                    Ok(folder) => folder,
                    Err(LoadError::NotFound) => continue,
                    Err(_) if reach == Reach::Incidental => continue,
                    Err(error) => {
                        self.report_unreadable(&path, &error);
                        continue;
                    }
                };
                for entry in &folder.subfolders {
                    let path = path.join(&entry.name);
                    if !is_wanted(&path) {
                        continue;
                    }
                    if !entry.is_link {
                        level.push(Pending { path, real_path: real_path.join(&entry.name) });
                        continue;
                    }
                    let target = store.real_path(&path);
                    if real_path.starts_with(&target) {
                        let message =
                            "skipped: the symbolic link is a loop, to a folder that holds it";
                        self.complain(reach, &path, message.into());
                    } else {
                        links.push(Pending { path, real_path: target });
                    }
                }
                subtree.push(folder);
            }
            if level.is_empty() {
                level = std::mem::take(&mut links);
            }
        }
        subtree
    }

    /// Whether at most `max_files` modules and `max_folders` folders are below `top`, links aside. It
    /// lists no more than it takes to tell.
    pub(super) fn is_within(&self, top: &Path, max_files: usize, max_folders: usize) -> bool {
        self.derived.sizes.get(&(top.to_owned(), max_files, max_folders), || {
            let settings = self.settings_in(top);
            let (mut files, mut folders) = (0, 0);
            let mut pending = vec![top.to_owned()];
            while let Some(path) = pending.pop() {
                let Some(folder) = self.folder(&path).filter(|it| !it.is_cache) else { continue };
                let below =
                    folder.subfolders.iter().filter(|it| !it.is_link).map(|it| path.join(&it.name));
                pending.extend(
                    below.filter(|it| !self.excludes(&settings, it, true) && !is_virtual(it)),
                );
                (files, folders) = (files + folder.file_count(), folders + 1);
                if files > max_files || folders + pending.len() > max_folders {
                    return false;
                }
            }
            true
        })
    }

    /// What lies around a lone file is not the user's concern.
    fn complain(&self, reach: Reach, path: &Path, message: String) {
        if reach != Reach::Incidental {
            self.report(path, message);
        }
    }
}

fn is_virtual(folder: &Path) -> bool {
    ["/proc", "/sys", "/dev"].iter().any(|it| folder.as_os_str() == *it)
}

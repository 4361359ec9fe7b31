//! The work tree as it was at a commit, with its submodules. There is nothing outside it.
//!
//! Paths are followed here and git is asked for ids alone, because it gives the same answer for a
//! path that was not there and for one whose object it lacks.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::layout::{self, Folders, Location};
use super::{Repositories, Repository};
use crate::workspace::memo::Memo;
use crate::workspace::store::{Entry, FileSystem, LoadError, MAX_FILE_SIZE, Store};
use crate::workspace::{file_name, folder_of};

/// As many as Linux follows.
const MAX_LINKS: usize = 40;

#[derive(Clone)]
pub struct Commit {
    root: Arc<Root>,
    repositories: Arc<Repositories>,
    /// By paths without links.
    trees: Arc<Memo<PathBuf, Result<Arc<Tree>, LoadError>>>,
    unreadable: Arc<Mutex<BTreeMap<PathBuf, LoadError>>>,
}

/// A commit of the superproject or of a submodule.
struct Root {
    repository: Arc<Repository>,
    top: PathBuf,
    id: String,
}

struct Tree {
    root: Arc<Root>,
    items: FxHashMap<String, Item>,
}

#[derive(Clone)]
struct Item {
    kind: Kind,
    id: Box<str>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    File,
    Folder,
    Link,
    Submodule,
}

impl Commit {
    pub fn new(
        repositories: Arc<Repositories>,
        repository: Arc<Repository>,
        top: PathBuf,
        id: String,
    ) -> Commit {
        let root = Arc::new(Root { repository, top, id });
        Commit { root, repositories, trees: Arc::default(), unreadable: Arc::default() }
    }

    pub fn id(&self) -> &str {
        &self.root.id
    }

    /// What was asked for, is in the commit, and could not be read.
    pub fn unreadable(&self) -> BTreeMap<PathBuf, LoadError> {
        self.unreadable.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// Whether git now gives some of that, as after a fetch.
    pub fn has_recovered(&self) -> bool {
        const MAX_TRIED: usize = 8;
        let unreadable = self.unreadable();
        let fresh = Commit { trees: Arc::default(), unreadable: Arc::default(), ..self.clone() };
        let tried = unreadable.iter().filter(|it| *it.1 != LoadError::TooLarge).take(MAX_TRIED);
        tried.map(|it| it.0).any(|path| fresh.tree(path).is_ok() || fresh.read(path, 0).is_ok())
    }

    /// Whether reading it again would give the same.
    pub fn is_still_right(&self) -> bool {
        let has_come = |(path, tree): &(PathBuf, Result<_, _>)| {
            matches!(tree, Err(LoadError::NotFound)) && layout::is_top(path, &FileSystem)
        };
        self.unreadable().is_empty() && !self.trees.entries().iter().any(has_come)
    }

    pub fn has_submodule(&self, path: &Path) -> bool {
        self.item(path).is_ok_and(|(_, item)| item.kind == Kind::Submodule)
    }

    fn noting<T>(&self, path: &Path, outcome: Result<T, LoadError>) -> Result<T, LoadError> {
        if let Some(error) = outcome.as_ref().err().filter(|it| **it != LoadError::NotFound) {
            let mut unreadable = self.unreadable.lock().unwrap_or_else(PoisonError::into_inner);
            unreadable.insert(path.to_owned(), error.clone());
        }
        outcome
    }

    /// `path` without links. It exists.
    fn resolve(&self, path: &Path) -> Result<PathBuf, LoadError> {
        self.follow(path)?.ok_or(LoadError::NotFound)
    }

    /// `None` if a link leads out of the repository.
    fn follow(&self, path: &Path) -> Result<Option<PathBuf>, LoadError> {
        let mut real = self.root.top.clone();
        let mut rest = path.strip_prefix(&real).map_err(|_| LoadError::NotFound)?.to_owned();
        let mut links = 0;
        loop {
            let mut parts = rest.components();
            let Some(part) = parts.next() else { return Ok(Some(real)) };
            let mut target = PathBuf::new();
            match part {
                Component::CurDir => {}
                Component::ParentDir if real != self.root.top => drop(real.pop()),
                Component::Normal(name) if links <= MAX_LINKS => {
                    real.push(name);
                    if self.item(&real)?.1.kind == Kind::Link {
                        target = String::from_utf8_lossy(&self.blob(&real)?).as_ref().into();
                        real.pop();
                        links += 1;
                    }
                }
                Component::Normal(_) => return Err(LoadError::NotFound),
                _ => return Ok(None),
            }
            rest = target.join(parts);
        }
    }

    fn item(&self, real: &Path) -> Result<(Arc<Root>, Item), LoadError> {
        let name = real.file_name().filter(|_| folder_of(real).starts_with(&self.root.top));
        let name = name.ok_or(LoadError::NotFound)?.to_string_lossy();
        let tree = self.tree(folder_of(real))?;
        let item = tree.items.get(name.as_ref()).ok_or(LoadError::NotFound)?;
        Ok((tree.root.clone(), item.clone()))
    }

    fn blob(&self, real: &Path) -> Result<Vec<u8>, LoadError> {
        match self.item(real)? {
            (root, Item { kind: Kind::File | Kind::Link, id }) => {
                self.noting(real, root.repository.content(&id))
            }
            _ => Err(LoadError::NotFound),
        }
    }

    fn tree(&self, real: &Path) -> Result<Arc<Tree>, LoadError> {
        self.trees.get(real, || {
            let of_root = |root: Arc<Root>| Tree::read(&format!("{}^{{tree}}", root.id), &root);
            let tree = match real == self.root.top {
                true => of_root(self.root.clone()),
                false => match self.item(real)? {
                    (root, Item { kind: Kind::Folder, id }) => Tree::read(&id, &root),
                    (root, Item { kind: Kind::Submodule, id }) => {
                        self.submodule(&root, real, &id).and_then(of_root)
                    }
                    _ => Err(LoadError::NotFound),
                },
            };
            self.noting(real, tree)
        })
    }

    /// The commit is in the repository that is checked out at `top` or, if the submodule has since
    /// moved or gone, in the one that `parent` keeps under its name.
    fn submodule(&self, parent: &Root, top: &Path, id: &str) -> Result<Arc<Root>, LoadError> {
        let checked_out = layout::is_top(top, &FileSystem).then(|| Location::WorkTree(top.into()));
        let kept = std::iter::once_with(|| self.kept_by(parent, top)).flatten();
        let mut cause = None;
        for location in checked_out.into_iter().chain(kept) {
            let repository = self.repositories.at(location, &parent.repository.untrusted);
            match repository.commit(id) {
                Ok(Some(id)) => return Ok(Arc::new(Root { repository, top: top.into(), id })),
                Ok(None) => cause = Some(format!("the submodule lacks its commit {id}; fetch it")),
                Err(failure) => cause = Some(failure),
            }
        }
        // One that was never checked out has no modules to compare.
        let has_files = || FileSystem.list(top).is_ok_and(|entries| !entries.is_empty());
        let gone = || has_files().then(|| "it was a submodule, whose repository is gone".into());
        Err(cause.or_else(gone).map_or(LoadError::NotFound, LoadError::Unreadable))
    }

    fn kept_by(&self, parent: &Root, top: &Path) -> Option<Location> {
        let gitmodules = self.read(&parent.top.join(".gitmodules"), MAX_FILE_SIZE).ok()?;
        let gitmodules = String::from_utf8_lossy(&gitmodules);
        let name = layout::submodule_name(&gitmodules, top.strip_prefix(&parent.top).ok()?)?;
        let Folders { own, common } = Folders::of(&parent.repository.location, &FileSystem);
        let mut folders = [own, common].into_iter().map(|it| it.join("modules").join(name));
        folders.find(|it| FileSystem.exists(&it.join("HEAD"))).map(Location::Module)
    }
}

impl Tree {
    /// A tree is a run of "MODE NAME", a zero byte and a binary id.
    fn read(name: &str, root: &Arc<Root>) -> Result<Arc<Tree>, LoadError> {
        let damaged = || LoadError::Unreadable("its tree object is damaged".into());
        let bytes = root.repository.content(name)?;
        let mut items = FxHashMap::default();
        let mut rest = bytes.as_slice();
        while !rest.is_empty() {
            let end = memchr::memchr(0, rest).ok_or_else(damaged)?;
            let head = String::from_utf8_lossy(&rest[..end]);
            let (mode, name) = head.split_once(' ').ok_or_else(damaged)?;
            let id;
            (id, rest) = rest[end + 1..].split_at_checked(root.id.len() / 2).ok_or_else(damaged)?;
            let kind = match mode.trim_start_matches('0') {
                "40000" => Kind::Folder,
                "120000" => Kind::Link,
                "160000" => Kind::Submodule,
                _ => Kind::File,
            };
            let digits = id.iter().flat_map(|byte| [byte >> 4, byte & 15]);
            let id = digits.filter_map(|digit| char::from_digit(digit.into(), 16)).collect();
            items.insert(name.to_owned(), Item { kind, id });
        }
        Ok(Arc::new(Tree { root: root.clone(), items }))
    }
}

impl Store for Commit {
    fn list(&self, folder: &Path) -> Result<Vec<Entry>, LoadError> {
        let real = self.resolve(folder)?;
        // A folder can have thousands of links to modules, which need not be read to list it.
        let leads_to_folder = |link: &Path| {
            file_name::format_of(link).is_none()
                && self.resolve(link).is_ok_and(|target| self.tree(&target).is_ok())
        };
        let entry = |(name, item): (&String, &Item)| Entry {
            name: name.into(),
            is_link: item.kind == Kind::Link,
            is_folder: match item.kind {
                Kind::File => false,
                Kind::Folder | Kind::Submodule => true,
                Kind::Link => leads_to_folder(&real.join(name)),
            },
        };
        Ok(self.tree(&real)?.items.iter().map(entry).collect())
    }

    fn read(&self, file: &Path, limit: u64) -> Result<Vec<u8>, LoadError> {
        let mut bytes = self.blob(&self.resolve(file)?)?;
        bytes.truncate(limit as usize);
        Ok(bytes)
    }

    fn exists(&self, path: &Path) -> bool {
        self.resolve(path).is_ok()
    }

    fn leads_outside(&self, path: &Path) -> bool {
        self.follow(path) == Ok(None)
    }

    fn real_path(&self, path: &Path) -> PathBuf {
        self.resolve(path).unwrap_or_else(|_| path.to_owned())
    }
}

//! Settings, finding and reading files, and import resolution. No other folder touches files.
//!
//! A `Workspace` is a snapshot whose caches fill on demand, in three layers: what was read
//! (`Disk`), what follows from that and the settings (`Derived`), and which file each import
//! chose. A change replaces the layers that it affects, so an earlier clone never writes to them.

mod baseline;
mod cache_folder;
mod catalog;
mod changes;
mod commits;
mod data_files;
mod departures;
mod device;
mod disk;
pub mod encoding;
mod eviction;
mod exports;
pub mod file_name;
mod git;
mod header;
mod ignored;
mod installed;
mod job;
mod known;
mod links;
mod members;
mod memo;
mod namespaces;
mod neighbours;
mod places;
mod resolutions;
mod resolve;
pub mod settings;
mod source_file;
mod store;
pub mod summaries;
#[cfg(test)]
mod tests;
pub mod threads;
mod walk;
pub mod write;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use crate::syntax::library::Listing;
pub use cache_folder::write_to_cache;
pub use catalog::{Catalog, Entry};
pub use departures::Departure;
pub use exports::Export;
pub use file_name::FileName;
pub use job::{Cancelled, Job};
pub use known::Known;
pub use links::Search;
pub use resolve::{Resolution, Unmet};
pub use settings::{Overrides, Settings, Severity};
pub use source_file::{Origin, SourceFile};
pub use store::{LoadError, Stamp, read_decoded, read_standard_input, read_text};
pub use threads::warm;

use baseline::Present;
use commits::{History, Tip};
use disk::Disk;
use installed::Environment;
use memo::Memo;
use resolve::{Choice, Query};
use store::Store;
use walk::{Reach, Subtree};

#[derive(Clone)]
pub struct Workspace {
    setup: Arc<Setup>,
    buffers: Arc<BTreeMap<PathBuf, Arc<SourceFile>>>,
    disk: Arc<Disk>,
    derived: Arc<Derived>,
    choices: Arc<Memo<Query, Option<Choice>>>,
    resolutions: Arc<resolutions::Resolutions>,
    history: Arc<History>,
    /// Only in the workspace of a baseline.
    present: Option<Arc<Present>>,
    job: Option<Arc<Job>>,
}

/// What the front that made the workspace has told it.
#[derive(Clone, Default)]
struct Setup {
    roots: Vec<PathBuf>,
    /// The folders of files that were asked about by name.
    entry_folders: BTreeSet<PathBuf>,
    flags: Overrides,
    editor_settings: settings::FromEditor,
    environment: Arc<Environment>,
    /// For a baseline, the folder that holds all of it.
    top: Option<PathBuf>,
}

/// Cheap to work out again from `Disk`, and so dropped whole when anything there changes.
#[derive(Default)]
struct Derived {
    settings_by_folder: Memo<PathBuf, Arc<Settings>>,
    /// By the settings file, the folder that the editor's paths start from, and the editor's scope.
    settings: Memo<(Option<PathBuf>, PathBuf, Option<PathBuf>), Arc<Settings>>,
    projects: std::sync::OnceLock<Vec<Arc<Settings>>>,
    devices: Memo<PathBuf, Result<Arc<Listing>, String>>,
    /// The libraries whose missing modules have been reported.
    checked_devices: Memo<PathBuf, ()>,
    subtrees: Memo<(PathBuf, Reach), Arc<Subtree>>,
    sizes: Memo<(PathBuf, usize, usize), bool>,
    /// By the top of a work tree.
    tracked: Memo<PathBuf, Arc<git::index::Tracked>>,
    /// For a folder, what its files could import.
    module_names: Memo<PathBuf, Arc<[String]>>,
    catalogs: Memo<PathBuf, Arc<catalog::Saved>>,
    /// For a folder, the files whose name is not that of their module, by module.
    misnamed: Memo<PathBuf, Arc<FxHashMap<String, Vec<PathBuf>>>>,
    /// By a folder and a namespace, the name of the saved module that has it.
    namespaces: Memo<(PathBuf, String), Option<String>>,
    /// For a folder, the modules in reach that import each module.
    importing: Memo<PathBuf, Arc<FxHashMap<String, BTreeSet<String>>>>,
    neighbours: Memo<neighbours::Extent, Arc<neighbours::Saved>>,
    /// By the folder that was searched, and the limit of the search.
    links: Memo<(PathBuf, usize), Arc<links::Links>>,
    /// The baselines that are folders, by path and name.
    pasts: Memo<(PathBuf, String), Workspace>,
    /// The baselines in git, by the repository's top and the ref.
    tips: Memo<(PathBuf, String), Tip>,
    unreadable: Mutex<BTreeMap<PathBuf, LoadError>>,
    problems: Mutex<BTreeSet<Problem>>,
}

/// Something wrong outside the modules, which the work goes on without.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Problem {
    pub path: PathBuf,
    pub message: String,
}

/// While it stays the same, so do the settings, the files on disk and the file that each import finds.
#[derive(Clone)]
pub struct Epoch(std::sync::Weak<Memo<Query, Option<Choice>>>);

impl PartialEq for Epoch {
    fn eq(&self, other: &Epoch) -> bool {
        self.0.ptr_eq(&other.0)
    }
}

impl Workspace {
    pub fn new(roots: Vec<PathBuf>, flags: Overrides) -> Workspace {
        let roots = roots.iter().map(|root| absolute(root)).collect();
        let environment = Arc::new(Environment::of_process());
        let setup = Setup { roots, flags, environment, ..Setup::default() };
        Workspace::over(Arc::new(store::FileSystem), setup)
    }

    /// The root is `/ws`, which relative paths start from. Of the machine it sees nothing.
    #[cfg(any(test, fuzzing))]
    pub fn in_memory(files: Vec<(PathBuf, String)>) -> Workspace {
        let root = PathBuf::from("/ws");
        let files = files.into_iter().map(|(path, text)| (root.join(path), text)).collect();
        let setup = Setup { roots: vec![root], ..Setup::default() };
        Workspace::over(Arc::new(store::Memory(files)), setup)
    }

    fn over(store: Arc<dyn Store>, setup: Setup) -> Workspace {
        Workspace {
            setup: Arc::new(setup),
            buffers: Arc::default(),
            disk: Arc::new(Disk::new(store)),
            derived: Arc::default(),
            choices: Arc::default(),
            resolutions: Arc::default(),
            history: Arc::default(),
            present: None,
            job: None,
        }
    }

    pub fn epoch(&self) -> Epoch {
        Epoch(Arc::downgrade(&self.choices))
    }

    pub fn roots(&self) -> &[PathBuf] {
        &self.setup.roots
    }

    pub fn flags(&self) -> &Overrides {
        &self.setup.flags
    }

    /// `path` is absolute, or that of a buffer. Buffers outrank the disk.
    pub fn load(&self, path: &Path) -> Result<Arc<SourceFile>, LoadError> {
        Ok(self.with_extensions_matched(self.load_alone(path)?))
    }

    /// Without a look at its imports.
    fn load_alone(&self, path: &Path) -> Result<Arc<SourceFile>, LoadError> {
        match self.buffers.get(path).cloned().or_else(|| summaries::at(path)) {
            Some(file) => Ok(file),
            None => self.disk.file(path),
        }
    }

    /// Like `load`, but a file that is not cached does not become so.
    pub fn read_uncached(&self, path: &Path) -> Result<Arc<SourceFile>, LoadError> {
        match self.buffers.get(path).cloned().or_else(|| summaries::at(path)) {
            Some(file) => Ok(file),
            None => self.disk.file_uncached(path),
        }
        .map(|file| self.with_extensions_matched(file))
    }

    /// Of the file on disk at this moment.
    pub fn stamp(&self, path: &Path) -> Option<Stamp> {
        self.disk.store.stamp(path)
    }

    /// `path` with symbolic links resolved.
    pub fn real_path(&self, path: &Path) -> PathBuf {
        self.disk.store.real_path(path)
    }

    pub fn is_link(path: &Path) -> bool {
        path.is_symlink()
    }

    pub fn is_folder(path: &Path) -> bool {
        path.is_dir()
    }

    pub fn exists(&self, path: &Path) -> bool {
        self.buffers.contains_key(path) || self.disk.store.exists(path)
    }

    /// Of a file that is not a module. A guessed encoding is a problem.
    fn text(&self, path: &Path) -> Result<Arc<str>, LoadError> {
        let (text, encoding) = self.disk.decoded(path)?;
        encoding.guess().into_iter().for_each(|guess| self.report(path, guess));
        Ok(text)
    }

    /// Of the modules that have been loaded.
    pub fn guessed_encodings(&self) -> BTreeSet<Problem> {
        let guesses = self.disk.guessed_encodings().into_iter();
        guesses.map(|(path, message)| Problem { path, message }).collect()
    }

    /// The top of the git work tree that holds `folder`.
    pub fn repository_of<'a>(&self, folder: &'a Path) -> Option<&'a Path> {
        git::layout::tops(folder, &*self.disk.store).next()
    }

    /// Those of the settings in use, and those met so far on the way to files.
    pub fn problems(&self) -> Vec<Problem> {
        for settings in self.settings_in_use() {
            self.check_device_of(settings);
        }
        let problems = self.derived.problems.lock().unwrap_or_else(PoisonError::into_inner);
        problems.iter().cloned().chain(self.unread_baselines()).collect()
    }

    /// The files and folders that a search has met and could not read.
    fn unreadable(&self) -> BTreeMap<PathBuf, LoadError> {
        self.derived.unreadable.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    /// For work that goes on without the file. One that exists and cannot be read is a problem.
    pub fn reporting<T>(&self, path: &Path, read: Result<T, LoadError>) -> Option<T> {
        if let Some(error) = read.as_ref().err().filter(|it| **it != LoadError::NotFound) {
            self.report_unreadable(path, error);
        }
        read.ok()
    }

    fn report_unreadable(&self, path: &Path, error: &LoadError) {
        self.report(path, error.to_string());
        let mut unreadable = self.derived.unreadable.lock().unwrap_or_else(PoisonError::into_inner);
        unreadable.insert(path.to_owned(), error.clone());
    }

    fn report(&self, path: &Path, message: impl Into<String>) {
        let problem = Problem { path: path.to_owned(), message: message.into() };
        self.derived.problems.lock().unwrap_or_else(PoisonError::into_inner).insert(problem);
    }

    /// The innermost root that holds `path`.
    fn root_of(&self, path: &Path) -> Option<&Path> {
        let holding = self.roots().iter().filter(|root| path.starts_with(root));
        holding.max_by_key(|root| root.as_os_str().len()).map(PathBuf::as_path)
    }
}

/// `path` from the current folder, without `.` and `..`. Symbolic links keep their names.
pub fn absolute(path: &Path) -> PathBuf {
    let path = if path.has_root() { path.to_owned() } else { current_folder().join(path) };
    let mut result = PathBuf::new();
    for component in path.components() {
        if component != Component::ParentDir {
            result.push(component);
            continue;
        }
        // The parent of a link is that of its target.
        if result.is_symlink() {
            result = dunce::canonicalize(&result).unwrap_or(result);
        }
        result.pop();
    }
    result
}

fn current_folder() -> PathBuf {
    std::env::current_dir().unwrap_or_default()
}

fn folder_of(file: &Path) -> &Path {
    file.parent().unwrap_or(Path::new(""))
}

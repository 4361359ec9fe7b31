//! What has been read from a store, and when it goes stale.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rustc_hash::FxHashSet;

use super::encoding::{Encoding, decode};
use super::header::Header;
use super::memo::Memo;
use super::store::{LoadError, MAX_FILE_SIZE, Stamp, Store};
use super::walk::Folder;
use super::{Origin, SourceFile};
use crate::syntax::{Format, Tree, head};

/// After parsing this much text, the files that nobody holds are dropped. A tree takes about three
/// times its text.
const TEXT_BUDGET: usize = 96 << 20;

/// Most headers end within this many bytes.
const FIRST_READ: u64 = 8 << 10;

pub(super) struct Disk {
    pub store: Arc<dyn Store>,
    /// Of everything below, taken before it was first read.
    stamps: Memo<PathBuf, Option<Stamp>>,
    folders: Memo<PathBuf, Result<Arc<Folder>, LoadError>>,
    files: Memo<PathBuf, Result<Arc<SourceFile>, LoadError>>,
    headers: Memo<PathBuf, Result<Arc<Header>, LoadError>>,
    texts: Memo<PathBuf, Result<(Arc<str>, Encoding), LoadError>>,
    /// The warning for each module whose encoding was guessed. It outlasts the module's tree.
    guesses: Memo<PathBuf, String>,
    parsed_bytes: AtomicUsize,
}

impl Disk {
    pub fn new(store: Arc<dyn Store>) -> Disk {
        Disk {
            store,
            stamps: Memo::default(),
            folders: Memo::default(),
            files: Memo::default(),
            headers: Memo::default(),
            texts: Memo::default(),
            guesses: Memo::default(),
            parsed_bytes: AtomicUsize::new(0),
        }
    }

    pub fn folder(&self, path: &Path) -> Result<Arc<Folder>, LoadError> {
        self.folders.get(path, || {
            self.watch(path);
            Ok(Arc::new(Folder::new(path, self.store.list(path)?)))
        })
    }

    pub fn exists(&self, path: &Path) -> bool {
        self.watch(path);
        self.store.exists(path)
    }

    pub fn has_listed(&self, path: &Path) -> bool {
        self.folders.peek(path).is_some()
    }

    pub fn file(&self, path: &Path) -> Result<Arc<SourceFile>, LoadError> {
        let file = self.files.get(path, || {
            let file = self.parse(path)?;
            if let Some(guess) = file.encoding().guess() {
                self.guesses.get(path, || guess);
            }
            self.parsed_bytes.fetch_add(file.tree.text().len(), Relaxed);
            Ok(Arc::new(file))
        });
        if self.parsed_bytes.load(Relaxed) > TEXT_BUDGET {
            self.parsed_bytes.store(0, Relaxed);
            self.drop_files(|_| true);
        }
        file
    }

    pub fn parsed(&self) -> Vec<Arc<SourceFile>> {
        self.files.entries().into_iter().filter_map(|(_, file)| file.ok()).collect()
    }

    /// One that somebody holds stays, as dropping it would free nothing.
    pub fn drop_files(&self, is_unneeded: impl Fn(&Path) -> bool) {
        self.files.retain(|path, file| {
            !is_unneeded(path) || file.as_ref().is_ok_and(|file| Arc::strong_count(file) > 1)
        });
    }

    pub fn has_parsed(&self, path: &Path) -> bool {
        self.files.peek(path).is_some()
    }

    pub fn file_uncached(&self, path: &Path) -> Result<Arc<SourceFile>, LoadError> {
        let parse = || Ok(Arc::new(parse(path, self.store.read(path, MAX_FILE_SIZE)?)));
        self.files.peek(path).unwrap_or_else(parse)
    }

    /// Reads and parses no more of the file than it must, and keeps no tree.
    pub fn header(&self, path: &Path) -> Result<Arc<Header>, LoadError> {
        self.headers.get(path, || match self.header_of_head(path) {
            Some(header) => Ok(Arc::new(header)),
            None => Ok(self.parse(path)?.header),
        })
    }

    fn header_of_head(&self, path: &Path) -> Option<Header> {
        for limit in [FIRST_READ, 8 * FIRST_READ, MAX_FILE_SIZE] {
            let bytes = self.read(path, limit).ok()?;
            // The lossy conversion is slow even where it has nothing to replace.
            let text =
                str::from_utf8(&bytes).map_or_else(|_| String::from_utf8_lossy(&bytes), Into::into);
            if let Some(head) = head::of(&text) {
                let tree = Tree::parse(head, Format::Yang);
                return (tree.is_well_formed() && tree.root().is_some()).then(|| Header::of(&tree));
            }
            if (bytes.len() as u64) < limit {
                break;
            }
        }
        None
    }

    /// A file that is not a module.
    pub fn text(&self, path: &Path) -> Result<Arc<str>, LoadError> {
        Ok(self.decoded(path)?.0)
    }

    pub fn decoded(&self, path: &Path) -> Result<(Arc<str>, Encoding), LoadError> {
        self.texts.get(path, || {
            let (text, encoding) = decode(self.read(path, MAX_FILE_SIZE)?);
            Ok((text.into(), encoding))
        })
    }

    pub fn guessed_encodings(&self) -> Vec<(PathBuf, String)> {
        self.guesses.entries()
    }

    fn parse(&self, path: &Path) -> Result<SourceFile, LoadError> {
        Ok(parse(path, self.read(path, MAX_FILE_SIZE)?))
    }

    fn read(&self, path: &Path, limit: u64) -> Result<Vec<u8>, LoadError> {
        self.watch(path);
        self.store.read(path, limit)
    }

    fn watch(&self, path: &Path) {
        self.stamps.get(path, || self.store.stamp(path));
    }

    /// The paths that are no longer as they were read.
    pub fn stale(&self) -> FxHashSet<PathBuf> {
        let changed =
            |(path, stamp): (PathBuf, _)| (self.store.stamp(&path) != stamp).then_some(path);
        self.stamps.entries().into_iter().filter_map(changed).collect()
    }

    pub fn without(&self, is_stale: impl Fn(&Path) -> bool) -> Disk {
        let kept = |path: &PathBuf| !is_stale(path);
        Disk {
            store: self.store.clone(),
            folders: self.folders.copy(kept),
            files: self.files.copy(kept),
            headers: self.headers.copy(kept),
            texts: self.texts.copy(kept),
            guesses: self.guesses.copy(kept),
            // Last, so that what other threads add meanwhile has its stamp.
            stamps: self.stamps.copy(kept),
            parsed_bytes: AtomicUsize::new(self.parsed_bytes.load(Relaxed)),
        }
    }
}

fn parse(path: &Path, bytes: Vec<u8>) -> SourceFile {
    let (text, encoding) = decode(bytes);
    SourceFile::parse(path.to_owned(), Origin::Disk, text).saved_as(encoding)
}

//! Where bytes come from: the file system, or something that stands in for it.

use std::ffi::OsString;
use std::fs;
use std::io::{self, ErrorKind, Read};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::encoding;

pub(super) const MAX_FILE_SIZE: u64 = 128 << 20;

/// Why a file or folder cannot be read. It displays without the path.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum LoadError {
    NotFound,
    TooLarge,
    Unreadable(String),
}

impl std::fmt::Display for LoadError {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            LoadError::NotFound => write!(formatter, "no such file or folder"),
            LoadError::TooLarge => {
                write!(formatter, "the file is larger than the limit of {} MB", MAX_FILE_SIZE >> 20)
            }
            LoadError::Unreadable(cause) => write!(formatter, "cannot be read: {cause}"),
        }
    }
}

impl From<io::Error> for LoadError {
    fn from(error: io::Error) -> LoadError {
        match error.kind() {
            ErrorKind::NotFound | ErrorKind::NotADirectory => LoadError::NotFound,
            _ => LoadError::Unreadable(error.to_string()),
        }
    }
}

pub(super) struct Entry {
    pub name: OsString,
    pub is_folder: bool,
    pub is_link: bool,
}

/// Differs whenever a file, or the list of a folder's entries, has changed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Stamp {
    modified: Option<SystemTime>,
    length: u64,
    /// Tells a replaced file from the original where the tool has kept the time.
    identity: (u64, i64, i64),
}

pub(super) trait Store: Send + Sync {
    fn list(&self, folder: &Path) -> Result<Vec<Entry>, LoadError>;

    /// At most the first `limit` bytes.
    fn read(&self, file: &Path, limit: u64) -> Result<Vec<u8>, LoadError>;

    fn exists(&self, path: &Path) -> bool;

    fn stamp(&self, _: &Path) -> Option<Stamp> {
        None
    }

    /// Whether a symbolic link leads from `path` to where the store cannot see.
    fn leads_outside(&self, _: &Path) -> bool {
        false
    }

    /// `path` with symbolic links resolved.
    fn real_path(&self, path: &Path) -> PathBuf {
        path.to_owned()
    }
}

pub(super) struct FileSystem;

impl Store for FileSystem {
    fn list(&self, folder: &Path) -> Result<Vec<Entry>, LoadError> {
        let mut entries = Vec::new();
        for entry in fs::read_dir(folder)? {
            let entry = entry?;
            let kind = match entry.file_type() {
                Err(error) if error.kind() == ErrorKind::NotFound => continue,
                kind => kind?,
            };
            let is_link = kind.is_symlink();
            let is_folder = kind.is_dir() || (is_link && entry.path().is_dir());
            entries.push(Entry { name: entry.file_name(), is_folder, is_link });
        }
        Ok(entries)
    }

    fn read(&self, file: &Path, limit: u64) -> Result<Vec<u8>, LoadError> {
        // Opening a named pipe would wait for ever.
        let metadata = fs::metadata(file)?;
        if !metadata.is_file() {
            return Err(LoadError::Unreadable("it is not a regular file".into()));
        }
        if metadata.len() > MAX_FILE_SIZE {
            return Err(LoadError::TooLarge);
        }
        let mut bytes = Vec::with_capacity(metadata.len().min(limit) as usize);
        fs::File::open(file)?.take(limit).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn exists(&self, path: &Path) -> bool {
        fs::symlink_metadata(path).is_ok()
    }

    fn stamp(&self, path: &Path) -> Option<Stamp> {
        let metadata = fs::metadata(path).ok()?;
        #[cfg(unix)]
        let identity = {
            use std::os::unix::fs::MetadataExt;
            (metadata.ino(), metadata.ctime(), metadata.ctime_nsec())
        };
        #[cfg(not(unix))]
        let identity = (0, 0, 0);
        Some(Stamp { modified: metadata.modified().ok(), length: metadata.len(), identity })
    }

    fn real_path(&self, path: &Path) -> PathBuf {
        dunce::canonicalize(path).unwrap_or_else(|_| path.to_owned())
    }
}

/// The text of any file that a user names, in whichever encoding it was saved.
pub fn read_text(path: &Path) -> Result<String, LoadError> {
    Ok(read_decoded(path)?.0)
}

pub fn read_standard_input() -> Result<(String, encoding::Encoding), LoadError> {
    let mut bytes = Vec::new();
    io::stdin().take(MAX_FILE_SIZE + 1).read_to_end(&mut bytes)?;
    if bytes.len() as u64 > MAX_FILE_SIZE {
        Err(LoadError::TooLarge)
    } else {
        Ok(encoding::decode(bytes))
    }
}

pub fn read_decoded(path: &Path) -> Result<(String, encoding::Encoding), LoadError> {
    Ok(encoding::decode(FileSystem.read(path, MAX_FILE_SIZE)?))
}

/// The entries of `folder`, given the paths of all files in order, from `folder` on.
#[cfg(any(test, fuzzing))]
fn entries_among<'a>(
    folder: &Path,
    files: impl Iterator<Item = &'a PathBuf>,
) -> Result<Vec<Entry>, LoadError> {
    let mut entries: Vec<Entry> = Vec::new();
    for inside in files.map_while(|file| file.strip_prefix(folder).ok()) {
        let mut names = inside.iter();
        let Some(name) = names.next() else { break };
        if entries.last().is_none_or(|last| last.name != name) {
            let is_folder = names.next().is_some();
            entries.push(Entry { name: name.to_owned(), is_folder, is_link: false });
        }
    }
    if entries.is_empty() { Err(LoadError::NotFound) } else { Ok(entries) }
}

#[cfg(any(test, fuzzing))]
pub(super) struct Memory(pub std::collections::BTreeMap<PathBuf, String>);

#[cfg(any(test, fuzzing))]
impl Store for Memory {
    fn list(&self, folder: &Path) -> Result<Vec<Entry>, LoadError> {
        entries_among(folder, self.0.range(folder.to_owned()..).map(|(path, _)| path))
    }

    fn read(&self, file: &Path, limit: u64) -> Result<Vec<u8>, LoadError> {
        Ok(self.0.get(file).ok_or(LoadError::NotFound)?.bytes().take(limit as usize).collect())
    }

    fn exists(&self, path: &Path) -> bool {
        self.0.keys().any(|file| file.starts_with(path))
    }
}

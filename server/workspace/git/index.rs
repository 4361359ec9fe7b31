//! The modules and submodules that a work tree tracks, read from its index (gitformat-index(5)).
//! Git is not asked: reading the index is what makes it run a file system monitor.

use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::layout::{Folders, Location};
use crate::workspace::file_name::format_of;
use crate::workspace::store::{LoadError, MAX_FILE_SIZE, Store};

/// Paths from the top of the work tree.
pub type Tracked = FxHashSet<PathBuf>;

/// Of SHA-1 and SHA-256. The index does not say which it has, but only one fits it.
const ID_LENGTHS: [usize; 2] = [20, 32];

const SUBMODULE_MODE: usize = 0o160_000;
const HAS_MORE_FLAGS: usize = 0x4000;
const NAME_LENGTH: usize = 0xfff;

pub fn tracked(top: &Path, store: &dyn Store) -> Result<Tracked, LoadError> {
    let folder = Folders::of(&Location::WorkTree(top.to_owned()), store).own;
    let read = |name: &str| {
        let bytes = store.read(&folder.join(name), MAX_FILE_SIZE)?;
        let index = ID_LENGTHS.into_iter().find_map(|length| Index::parse(&bytes, length));
        index.ok_or(LoadError::Unreadable("it is damaged, or of an unknown version".into()))
    };
    let mut index = match read("index") {
        Err(LoadError::NotFound) => return Ok(Tracked::default()),
        index => index?,
    };
    // A file that has left a split index may linger in the shared part, and is then still checked.
    if let Some(id) = &index.shared {
        index.tracked.extend(read(&format!("sharedindex.{id}"))?.tracked);
    }
    Ok(index.tracked)
}

#[derive(Default)]
struct Index {
    tracked: Tracked,
    /// The id of the file that has the rest of a split index.
    shared: Option<String>,
}

impl Index {
    fn parse(bytes: &[u8], id_length: usize) -> Option<Index> {
        let without_checksum = &bytes[..bytes.len().checked_sub(id_length)?];
        let mut rest = Cursor(without_checksum.strip_prefix(b"DIRC")?);
        let version = rest.number(4).filter(|it| (2..=4).contains(it))?;
        let (mut index, mut name) = (Index::default(), Vec::new());
        for _ in 0..rest.number(4)? {
            let mode = rest.entry(version, id_length, &mut name)?;
            let name = String::from_utf8_lossy(&name);
            let path = Path::new(name.as_ref());
            if mode == SUBMODULE_MODE || format_of(path).is_some() {
                index.tracked.insert(path.to_owned());
            }
        }
        while !rest.0.is_empty() {
            let (signature, size) = (rest.take(4)?, rest.number(4)?);
            let content = rest.take(size)?;
            if signature == b"link" {
                let id = content.get(..id_length)?;
                let digits = || id.iter().map(|byte| format!("{byte:02x}")).collect();
                index.shared = id.iter().any(|&byte| byte != 0).then(digits);
            }
        }
        Some(index)
    }
}

struct Cursor<'a>(&'a [u8]);

impl<'a> Cursor<'a> {
    /// Gives the entry's mode, and turns `name` from the previous entry's into its own.
    fn entry(&mut self, version: usize, id_length: usize, name: &mut Vec<u8>) -> Option<usize> {
        let before = self.0.len();
        // The mode lies between the times and the inode, and the owner, the size and the id.
        self.take(24)?;
        let mode = self.number(4)?;
        self.take(12 + id_length)?;
        let flags = self.number(2)?;
        self.take(if flags & HAS_MORE_FLAGS == 0 { 0 } else { 2 })?;
        let dropped = if version == 4 { self.varint()? } else { name.len() };
        name.truncate(name.len().checked_sub(dropped)?);
        name.extend_from_slice(self.take(memchr::memchr(0, self.0)?)?);
        self.take(if version == 4 { 1 } else { 8 - (before - self.0.len()) % 8 })?;
        (flags & NAME_LENGTH == name.len().min(NAME_LENGTH)).then_some(mode)
    }

    fn take(&mut self, length: usize) -> Option<&'a [u8]> {
        self.0.split_off(..length)
    }

    fn number(&mut self, length: usize) -> Option<usize> {
        Some(self.take(length)?.iter().fold(0, |high, &byte| high << 8 | usize::from(byte)))
    }

    /// The offset encoding of gitformat-pack(5).
    fn varint(&mut self) -> Option<usize> {
        let mut high = 0;
        loop {
            let byte = self.number(1)?;
            let value = high | (byte & 127);
            if byte < 128 {
                return Some(value);
            }
            high = value.checked_add(1)?.checked_mul(128)?;
        }
    }
}

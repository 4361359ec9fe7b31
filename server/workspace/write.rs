//! Changing files without ever losing one. Errors are messages without the path.

mod content;
mod names;

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

pub use names::{copy, rename};

use super::encoding::decode;
use super::folder_of;
use super::store::{FileSystem, MAX_FILE_SIZE, Store};

/// Replaces the text of a file that still holds `old`, through symbolic links. All else stays: its
/// encoding and byte order mark, owner, permissions, extended attributes and other names.
pub fn replace(path: &Path, old: &str, new: &str) -> Result<(), String> {
    let path = FileSystem.real_path(path);
    let bytes = FileSystem.read(&path, MAX_FILE_SIZE).map_err(|error| error.to_string())?;
    let (current, encoding) = decode(bytes.clone());
    let name = encoding.name();
    if current != old {
        return Err("not written: the file has changed since it was read".into());
    }
    if encoding.encode(&current).is_none_or(|encoded| encoded != bytes) {
        return Err(format!("not written: the file holds bytes that are not {name}"));
    }
    let Some(encoded) = encoding.encode(new) else {
        return Err(format!("not written: the new text has a character that {name} lacks"));
    };
    content::replace(&path, &bytes, &encoded).map_err(|error| format!("not written: {error}"))
}

/// The same for every name of a file.
#[derive(PartialEq, Eq, Hash)]
pub enum Identity {
    #[cfg(unix)]
    Inode(u64, u64),
    RealPath(PathBuf),
}

pub fn identity(path: &Path) -> Identity {
    #[cfg(unix)]
    if let Ok(metadata) = fs::metadata(path) {
        use std::os::unix::fs::MetadataExt;
        // A file with one name gets another inode when it is replaced.
        if metadata.nlink() > 1 {
            return Identity::Inode(metadata.dev(), metadata.ino());
        }
    }
    Identity::RealPath(FileSystem.real_path(path))
}

/// A temporary file beside `path`, ready to take its place.
pub(super) fn staged(
    path: &Path,
    bytes: &[u8],
    permissions: Option<fs::Permissions>,
) -> io::Result<NamedTempFile> {
    let mut file = NamedTempFile::new_in(folder_of(&super::absolute(path)))?;
    file.write_all(bytes)?;
    if let Some(permissions) = permissions {
        file.as_file().set_permissions(permissions)?;
    }
    Ok(file)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_is_left_alone_unless_nothing_would_be_lost() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.yang");
        for (bytes, old, new, refusal) in [
            (&b"edited"[..], "read", "new", "changed since"),
            (b"\xE9", "é", "→", "Windows-1252 lacks"),
            (b"\xFF\xFE\x00\xD8", "\u{FFFD}", "new", "not UTF-16"),
        ] {
            fs::write(&path, bytes).unwrap();
            assert!(replace(&path, old, new).unwrap_err().contains(refusal));
            assert_eq!(fs::read(&path).unwrap(), bytes);
        }
    }

    #[test]
    fn nothing_is_renamed_or_copied_over_a_file() {
        let folder = tempfile::tempdir().unwrap();
        let [a, b, c] = ["a", "b", "c"].map(|name| folder.path().join(name));
        fs::write(&a, "a").unwrap();
        fs::write(&b, "b").unwrap();
        assert_eq!(rename(&a, &b, &[]).unwrap_err(), "not renamed: b already exists");
        assert_eq!(copy(&a, &b).unwrap_err(), "not copied: b already exists");
        rename(&a, &c, &[]).unwrap();
        assert_eq!([a, b, c].map(|it| fs::read_to_string(it).unwrap_or_default()), ["", "b", "a"]);
    }

    #[cfg(unix)]
    #[test]
    fn links_permissions_and_the_encoding_stay() {
        use std::os::unix::fs::{PermissionsExt, symlink};
        let folder = tempfile::tempdir().unwrap();
        let [file, link] = ["file", "link"].map(|name| folder.path().join(name));
        fs::write(&file, b"\xFF\xFEa\0").unwrap();
        fs::set_permissions(&file, fs::Permissions::from_mode(0o640)).unwrap();
        symlink(&file, &link).unwrap();
        replace(&link, "a", "b").unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read(&file).unwrap(), b"\xFF\xFEb\0");
        assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o640);
    }
}

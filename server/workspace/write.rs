//! Changing files without ever losing one. Errors are messages without the path.

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::Path;

use tempfile::NamedTempFile;

use super::encoding::decode;
use super::folder_of;
use super::store::{FileSystem, MAX_FILE_SIZE, Store};

/// Replaces the text of a file that still holds `old`, atomically and through symbolic links. The
/// encoding, the byte order mark and the permissions stay.
pub fn replace(path: &Path, old: &str, new: &str) -> Result<(), String> {
    let path = FileSystem.real_path(path);
    let bytes = FileSystem.read(&path, MAX_FILE_SIZE).map_err(|error| error.to_string())?;
    let (current, encoding) = decode(bytes.clone());
    let name = encoding.name();
    if current != old {
        return Err("not written: the file has changed since it was read".into());
    }
    if encoding.encode(&current) != Some(bytes) {
        return Err(format!("not written: the file holds bytes that are not {name}"));
    }
    let Some(bytes) = encoding.encode(new) else {
        return Err(format!("not written: the new text has a character that {name} lacks"));
    };
    let write = || {
        let permissions = fs::metadata(&path)?.permissions();
        if permissions.readonly() {
            return Err(io::Error::other("the file is read-only"));
        }
        staged(&path, &bytes, Some(permissions))?.persist(&path)?;
        Ok(())
    };
    write().map_err(|error| format!("not written: {error}"))
}

/// Never over an existing file.
pub fn rename(from: &Path, to: &Path) -> Result<(), String> {
    // A link fails if `to` exists, where a rename would replace it.
    let linked = fs::hard_link(from, to).or_else(|_| copy_new(from, to));
    linked.and_then(|()| fs::remove_file(from)).map_err(|error| refusal("renamed", to, &error))
}

/// Never over an existing file.
pub fn copy(from: &Path, to: &Path) -> Result<(), String> {
    copy_new(from, to).map_err(|error| refusal("copied", to, &error))
}

fn copy_new(from: &Path, to: &Path) -> io::Result<()> {
    staged(to, &fs::read(from)?, Some(fs::metadata(from)?.permissions()))?.persist_noclobber(to)?;
    Ok(())
}

fn refusal(verb: &str, to: &Path, error: &io::Error) -> String {
    let name = to.file_name().unwrap_or_default().display();
    match error.kind() {
        ErrorKind::AlreadyExists => format!("not {verb}: {name} already exists"),
        _ => format!("not {verb} to {name}: {error}"),
    }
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
        assert_eq!(rename(&a, &b).unwrap_err(), "not renamed: b already exists");
        assert_eq!(copy(&a, &b).unwrap_err(), "not copied: b already exists");
        rename(&a, &c).unwrap();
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

//! Gives a file new bytes, and changes nothing else about it.

use std::fs::File;
use std::io::{self, Seek, Write};
use std::path::Path;

use tempfile::{Builder, NamedTempFile};

use crate::workspace::folder_of;

/// Atomically, where a new file can be made the same in every other respect.
pub(super) fn replace(path: &Path, old: &[u8], new: &[u8]) -> io::Result<()> {
    if path.metadata()?.permissions().readonly() {
        return Err(io::Error::other("the file is read-only"));
    }
    // Also for a rename, which would ask only whether the folder is writable.
    let mut file = File::options().write(true).open(path)?;
    let mut spare = Builder::new().prefix(".yangls-").tempfile_in(folder_of(path))?;
    if make_alike(spare.as_file(), &file).is_err() {
        return overwrite(&mut file, spare, old, new);
    }
    put(spare.as_file_mut(), new)?;
    spare.as_file().set_permissions(file.metadata()?.permissions())?;
    match spare.persist(path) {
        // A file that is mounted on its own, as in a container.
        Err(failure) if failure.error.kind() == io::ErrorKind::ResourceBusy => {
            overwrite(&mut file, failure.file, old, new)
        }
        outcome => Ok(outcome.map(drop)?),
    }
}

/// `backup` has the old bytes meanwhile, and stays if they cannot be put back.
fn overwrite(file: &mut File, mut backup: NamedTempFile, old: &[u8], new: &[u8]) -> io::Result<()> {
    put(backup.as_file_mut(), old)?;
    let Err(error) = put(file, new) else { return Ok(()) };
    if put(file, old).is_ok() {
        return Err(error);
    }
    backup.disable_cleanup(true);
    Err(io::Error::other(format!("{error}; the old text is in {}", backup.path().display())))
}

fn put(file: &mut File, bytes: &[u8]) -> io::Result<()> {
    // First, so that a limit on the size is met before anything has changed.
    file.set_len(bytes.len() as u64)?;
    file.rewind()?;
    file.write_all(bytes)?;
    // A network file system tells only now that it is full.
    file.sync_data()
}

/// Fails unless `copy` can take the place of `original`. On Linux an ACL is an extended attribute.
#[cfg(target_os = "linux")]
fn make_alike(copy: &File, original: &File) -> io::Result<()> {
    use std::os::unix::fs::{MetadataExt, fchown};
    use xattr::FileExt;

    let metadata = original.metadata()?;
    if metadata.nlink() > 1 {
        return Err(io::ErrorKind::TooManyLinks.into());
    }
    fchown(copy, Some(metadata.uid()), Some(metadata.gid()))?;
    let names = |file: &File| match file.list_xattr() {
        Err(error) if error.kind() == io::ErrorKind::Unsupported => Ok(Vec::new()),
        names => names.map(Vec::from_iter),
    };
    // Those of the copy come from its folder.
    for name in [names(copy)?, names(original)?].concat() {
        match original.get_xattr(&name)? {
            same if same == copy.get_xattr(&name)? => {}
            Some(value) => copy.set_xattr(&name, &value)?,
            None => copy.remove_xattr(&name)?,
        }
    }
    Ok(())
}

/// Elsewhere, only the file itself is sure to have its ACL.
#[cfg(not(target_os = "linux"))]
fn make_alike(_: &File, _: &File) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    #[test]
    fn the_old_text_is_kept_if_it_cannot_be_put_back() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a");
        fs::write(&path, "old").unwrap();
        let backup = NamedTempFile::new_in(&folder).unwrap();
        let kept = backup.path().to_owned();
        let error = overwrite(&mut File::open(&path).unwrap(), backup, b"old", b"new").unwrap_err();
        assert!(error.to_string().ends_with(kept.to_str().unwrap()));
        assert_eq!(fs::read(kept).unwrap(), b"old");
    }

    #[cfg(target_os = "linux")]
    #[test]
    fn the_owner_and_the_attributes_stay_and_none_is_inherited() {
        use std::os::unix::fs::{MetadataExt, chown};
        // Version 2, then a tag, permissions and an id for: owner, user 7, group, mask, others.
        let entries = [(1u16, 6u16, !0u32), (2, 6, 7), (4, 4, !0), (16, 6, !0), (32, 0, !0)];
        let entries = entries.map(|(tag, bits, id)| {
            [&tag.to_le_bytes()[..], &bits.to_le_bytes(), &id.to_le_bytes()].concat()
        });
        let acl = [vec![2, 0, 0, 0], entries.concat()].concat();
        let folder = tempfile::tempdir().unwrap();
        let [plain, marked] = ["plain", "marked"].map(|name| folder.path().join(name));
        fs::write(&plain, "old").unwrap();
        fs::write(&marked, "old").unwrap();
        // Each as far as this user and this file system allow.
        let _ = chown(&marked, Some(12), Some(34));
        let _ = xattr::set(&marked, "user.origin", b"vendor");
        let _ = xattr::set(&marked, "system.posix_acl_access", &acl);
        let _ = xattr::set(folder.path(), "system.posix_acl_default", &acl);
        let facts = |path: &Path| {
            let (metadata, names) = (path.metadata().unwrap(), xattr::list(path).into_iter());
            let values = names.flatten().map(|name| (xattr::get(path, &name).unwrap(), name));
            let values: std::collections::BTreeSet<_> = values.collect();
            (metadata.uid(), metadata.gid(), metadata.mode(), values)
        };
        for path in [plain, marked] {
            let before = facts(&path);
            replace(&path, b"old", b"newer").unwrap();
            assert_eq!((facts(&path), fs::read(&path).unwrap()), (before, b"newer".into()));
        }
    }
}

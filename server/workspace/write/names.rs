//! Renaming and copying, never over an existing file.

use std::fs;
use std::io::{self, ErrorKind};
#[cfg(unix)]
use std::os::unix::fs::symlink;
#[cfg(windows)]
use std::os::windows::fs::symlink_file as symlink;
use std::path::{Path, PathBuf};

use super::staged;
use crate::workspace::folder_of;

/// Within a folder. The symbolic `links` to the file follow it, or else everything stays as it was.
pub fn rename(from: &Path, to: &Path, links: &[PathBuf]) -> Result<(), String> {
    move_new(from, to).map_err(|error| refusal("renamed", to, &error))?;
    for (index, link) in links.iter().enumerate() {
        let Err(error) = retarget(link, to) else { continue };
        let cause = format!("the link {} cannot be changed: {error}", link.display());
        let restore = |()| links[..index].iter().try_for_each(|link| retarget(link, from));
        return Err(match move_new(to, from).and_then(restore) {
            Ok(()) => refusal("renamed", to, &io::Error::other(cause)),
            Err(error) => format!("{cause}, and the rename cannot be undone: {error}"),
        });
    }
    Ok(())
}

pub fn copy(from: &Path, to: &Path) -> Result<(), String> {
    let copy = || {
        let file = staged(to, &fs::read(from)?, Some(fs::metadata(from)?.permissions()))?;
        Ok(file.persist_noclobber(to).map(drop)?)
    };
    copy().map_err(|error| refusal("copied", to, &error))
}

fn move_new(from: &Path, to: &Path) -> io::Result<()> {
    // A link fails if `to` exists, where a rename would replace it.
    match fs::hard_link(from, to) {
        Ok(()) => fs::remove_file(from).or_else(|error| fs::remove_file(to).and(Err(error))),
        Err(_) if fs::symlink_metadata(to).is_ok() => Err(ErrorKind::AlreadyExists.into()),
        // Not every file system has hard links.
        Err(_) => fs::rename(from, to),
    }
}

/// The way to the folder stays as the link has it.
fn retarget(link: &Path, file: &Path) -> io::Result<()> {
    let target = fs::read_link(link)?.with_file_name(file.file_name().unwrap_or_default());
    let new = tempfile::Builder::new().make_in(folder_of(link), |path| symlink(&target, path))?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, lchown};
        let old = fs::symlink_metadata(link)?;
        // Only root may, and the owner of a link decides nothing.
        let _ = lchown(new.path(), Some(old.uid()), Some(old.gid()));
    }
    fs::rename(new.path(), link)
}

fn refusal(verb: &str, to: &Path, error: &io::Error) -> String {
    let name = to.file_name().unwrap_or_default().display();
    match error.kind() {
        ErrorKind::AlreadyExists => format!("not {verb}: {name} already exists"),
        _ => format!("not {verb} to {name}: {error}"),
    }
}

#[cfg(unix)]
#[test]
fn a_rename_is_undone_if_a_link_cannot_follow() {
    let folder = tempfile::tempdir().unwrap();
    let [old, new, link, gone] = ["old", "new", "link", "gone"].map(|it| folder.path().join(it));
    fs::write(&old, "text").unwrap();
    symlink("old", &link).unwrap();
    assert!(rename(&old, &new, &[link.clone(), gone]).unwrap_err().starts_with("not renamed"));
    assert_eq!(
        (fs::read(link).unwrap(), old.exists(), new.exists()),
        (b"text".into(), true, false)
    );
}

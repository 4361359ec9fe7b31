//! Where text of ours goes when an editor needs it as a file.

use std::path::{Component, Path, PathBuf};
use std::{env, fs, io};

use super::installed::variable;
use super::{absolute, folder_of, write};

pub(super) fn path() -> PathBuf {
    let in_home = if cfg!(target_os = "macos") { "Library/Caches" } else { ".cache" };
    let cache = variable("XDG_CACHE_HOME").or_else(|| variable("LOCALAPPDATA"));
    let cache = cache.or_else(|| Some(env::home_dir()?.join(in_home)));
    absolute(&cache.unwrap_or_else(env::temp_dir)).join("yangls")
}

/// `name` may start with subfolders, and cannot lead out of the cache.
pub fn write_to_cache(name: &str, text: &str) -> io::Result<PathBuf> {
    if !Path::new(name).components().all(|part| matches!(part, Component::Normal(_))) {
        return Err(io::Error::other(format!("{name:?} is not a file name")));
    }
    let file = path().join(name);
    if !fs::read(&file).is_ok_and(|written| written == text.as_bytes()) {
        fs::create_dir_all(folder_of(&file))?;
        write::staged(&file, text.as_bytes(), None)?.persist(&file)?;
    }
    Ok(file)
}

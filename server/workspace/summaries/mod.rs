//! Short stand-ins for the modules that nearly everyone imports, used where no real file is found.
//!
//! They have the real names and base types, and accept at least every value that any revision of
//! the real module does. They have no revision, and satisfy every constraint.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock, OnceLock};

use super::{Origin, SourceFile, cache_folder};

const SUBFOLDER: &str = "summaries";

const TEXTS: [(&str, &str); 6] = [
    ("ietf-inet-types", include_str!("ietf-inet-types.yang")),
    ("ietf-module-tags", include_str!("ietf-module-tags.yang")),
    ("ietf-semver", include_str!("ietf-semver.yang")),
    ("ietf-yang-revisions", include_str!("ietf-yang-revisions.yang")),
    ("ietf-yang-semver", include_str!("ietf-yang-semver.yang")),
    ("ietf-yang-types", include_str!("ietf-yang-types.yang")),
];

static PARSED: [OnceLock<Arc<SourceFile>>; TEXTS.len()] = [const { OnceLock::new() }; TEXTS.len()];

/// Where their paths are, in the user's cache. No file is there until `write_out` is called.
pub(super) fn folder() -> &'static Path {
    static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| cache_folder::path().join(SUBFOLDER));
    &FOLDER
}

pub fn names<'a>() -> impl Iterator<Item = &'a str> {
    TEXTS.iter().map(|(name, _)| *name)
}

pub(super) fn of(module: &str) -> Option<Arc<SourceFile>> {
    let index = names().position(|name| name == module)?;
    let parse = || {
        let path = folder().join(format!("{module}.yang"));
        Arc::new(SourceFile::parse(path, Origin::Summary, TEXTS[index].1.into()))
    };
    Some(PARSED[index].get_or_init(parse).clone())
}

pub(super) fn at(path: &Path) -> Option<Arc<SourceFile>> {
    let module = path.file_name()?.to_str()?.strip_suffix(".yang")?;
    (names().any(|name| name == module) && path.parent() == Some(folder())).then(|| of(module))?
}

/// Makes a summary's path a real file, so that an editor can open it. Other files are left alone.
pub fn write_out(file: &SourceFile) -> io::Result<()> {
    let Some(summary) = at(&file.path) else { return Ok(()) };
    let name = format!("{SUBFOLDER}/{}.yang", summary.name());
    cache_folder::write_to_cache(&name, summary.tree.text()).map(drop)
}

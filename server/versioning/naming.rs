//! The name that a module's file ought to have (draft-ietf-netmod-yang-module-filename section 2).

use std::path::PathBuf;

use crate::workspace::file_name::Label;
use crate::workspace::{FileName, SourceFile};

/// The path beside `file` for its module with `label`, a date or a version, after the `@`.
/// `None` for an untitled buffer, and if the module's name or the label is not legal.
pub fn path_with_label(file: &SourceFile, label: Option<&str>) -> Option<PathBuf> {
    FileName::of(&file.path).filter(|_| !file.is_untitled())?;
    Some(file.path.with_file_name(FileName::build(file.name(), label, file.tree.format())?))
}

/// `name@version.yang`, if the file declares a version.
pub fn versioned_path(file: &SourceFile) -> Option<PathBuf> {
    path_with_label(file, Some(&file.version()?.to_string()))
}

/// The path that agrees with the content, in the form that the file's name has now.
pub fn proper_path(file: &SourceFile) -> Option<PathBuf> {
    let version = file.version().map(ToString::to_string);
    path_for(file, file.revision(), version.as_deref())
}

/// As `proper_path`, once the newest revision has this date and version: a date in the name stays a
/// date, a version stays a version where there is one, and a bare name stays bare.
pub fn path_for(file: &SourceFile, date: Option<&str>, version: Option<&str>) -> Option<PathBuf> {
    let label = match FileName::of(&file.path)?.label {
        None => None,
        Some(Label::Date(_)) => date,
        Some(Label::Version(_) | Label::Other(_)) => version.or(date),
    };
    path_with_label(file, label)
}

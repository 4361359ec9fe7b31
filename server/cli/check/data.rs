//! The files of the `[[data]]` setting, which `check` validates too.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::batch::Checked;
use super::{Failure, Inputs};
use crate::cli::data::{DataFlags, Validator};

/// Those that are named, which it takes out of the modules, and those in the named folders.
pub fn take_files(inputs: &mut Inputs) -> Vec<PathBuf> {
    let workspace = &inputs.workspace;
    let all = workspace.settings_in_use().iter().flat_map(|it| workspace.data_files(it));
    let mut files: BTreeSet<_> =
        all.filter(|it| workspace.roots().iter().any(|root| it.starts_with(root))).collect();
    let is_data = |it: &mut PathBuf| {
        crate::workspace::file_name::format_of(it).is_none()
            && workspace.settings(it).data_of(it).is_some()
    };
    files.extend(inputs.files.extract_if(.., is_data));
    files.into_iter().collect()
}

pub fn check(inputs: &Inputs, files: &[PathBuf], checked: &mut Checked) -> Result<(), Failure> {
    if !files.is_empty() {
        checked.findings.extend(Validator::new(inputs, &DataFlags::default()).findings(files)?);
        checked.findings.sort_by(|a, b| a.key().cmp(&b.key()));
        checked.covered.extend(files.iter().cloned());
    }
    Ok(())
}

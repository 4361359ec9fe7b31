//! `--fix`

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashSet;

use super::batch::{self, Checked, Wanted};
use super::{Failure, Inputs, output};
use crate::ide::fixes::{MAX_ROUNDS, applied, compatible};
use crate::rules::{FileOperation, Fix};
use crate::workspace::{Search, SourceFile, write};

/// Applies safe fixes and checks again until none is left, and gives the last check, and how
/// many files could not be changed.
pub fn until_stable(inputs: &mut Inputs) -> Result<(Checked, usize), Failure> {
    let mut checked = batch::check(inputs, Wanted::Repairs)?;
    let mut refused = BTreeSet::new();
    let mut fixed = 0;
    for _ in 0..MAX_ROUNDS {
        let mut changed = Vec::new();
        let mut written = FxHashSet::default();
        for (path, (file, fixes)) in std::mem::take(&mut checked.repairs) {
            // A link to a file that has just been fixed is fixed too.
            let is_new = written.insert(write::identity(&path));
            if !is_new || refused.contains(&path) || !is_users_own(inputs, &path) {
                continue;
            }
            // A file is renamed or copied only once its text is final.
            let mut chosen = compatible(&fixes);
            if chosen.is_empty() {
                chosen.extend(fixes.first());
            }
            match apply(inputs, &file, &chosen, &mut changed) {
                Ok(()) => fixed += chosen.len(),
                Err(message) => {
                    output::error(&format!("{}: {message}", inputs.name(&path)));
                    refused.insert(path);
                }
            }
        }
        if changed.is_empty() {
            break;
        }
        inputs.workspace.changed_on_disk(&changed);
        checked = batch::check(inputs, Wanted::Repairs)?;
    }
    if fixed > 0 {
        output::note(&format!("Applied {}.", output::counted(fixed, "fix", "fixes")));
    }
    Ok((checked, refused.len()))
}

/// A submodule that was only found on the search path is reported on, and left as it is.
fn is_users_own(inputs: &Inputs, path: &Path) -> bool {
    !inputs.workspace.is_library(path) || inputs.files.iter().any(|it| it.parent() == path.parent())
}

fn apply(
    inputs: &mut Inputs,
    file: &SourceFile,
    fixes: &[&Fix],
    changed: &mut Vec<PathBuf>,
) -> Result<(), String> {
    let old = file.tree.text();
    let new = applied(file, fixes).ok_or("not written: the fixes would break the file's syntax")?;
    if new != old {
        write::replace(&file.path, old, &new)?;
        changed.push(file.path.clone());
    }
    for operation in fixes.iter().filter_map(|fix| fix.file_operation.as_ref()) {
        let (FileOperation::Rename(to) | FileOperation::Copy(to)) = operation;
        let mut links = Vec::new();
        let verb = if let FileOperation::Rename(_) = operation {
            links = inputs.workspace.links_leading_to(&file.path, Search::Thorough);
            write::rename(&file.path, to, &links)?;
            inputs.files.retain(|path| *path != file.path);
            "Renamed"
        } else {
            write::copy(&file.path, to)?;
            "Copied"
        };
        inputs.add_beside(&file.path, to);
        output::note(&format!("{verb} {} to {}.", inputs.name(&file.path), inputs.name(to)));
        for link in &links {
            output::note(&format!("The link {} now leads to it.", inputs.name(link)));
        }
        changed.extend(links.into_iter().chain([file.path.clone(), to.clone()]));
    }
    Ok(())
}

#[test]
fn a_file_is_renamed_after_its_edits_and_stays_among_the_inputs() {
    let folder = tempfile::tempdir().unwrap();
    let [old, new] = ["a.yang", "b.yang"].map(|name| folder.path().join(name));
    std::fs::write(&old, "module b { }").unwrap();
    let Ok((mut inputs, file)) = Inputs::open_file(&old, Default::default()) else { panic!() };
    let file_operation = Some(FileOperation::Rename(new.clone()));
    let fix =
        Fix { file_operation, ..Fix::new("", [crate::syntax::Edit::insert(11, "prefix b; ")]) };
    apply(&mut inputs, &file, &[&fix], &mut Vec::new()).unwrap();
    assert_eq!(std::fs::read_to_string(&new).unwrap(), "module b { prefix b; }");
    assert_eq!((old.exists(), inputs.files), (false, vec![new]));
}

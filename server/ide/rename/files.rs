//! The files behind a module: its copies, the links to it, and their names.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Refusal;
use crate::ide::{Change, FileOperation};
use crate::workspace::{FileName, Origin, SourceFile, Workspace};

/// Finds the identical files in one folder, such as `a.yang` and `a@1.0.0.yang`.
struct Copies<'w> {
    workspace: &'w Workspace,
    by_module: FxHashMap<PathBuf, Vec<PathBuf>>,
}

fn without_label(path: &Path) -> Option<PathBuf> {
    Some(path.with_file_name(FileName::of(path)?.module))
}

impl<'w> Copies<'w> {
    fn around(workspace: &'w Workspace, file: &SourceFile) -> Copies<'w> {
        let mut by_module = FxHashMap::<_, Vec<_>>::default();
        for path in workspace.neighbours(&file.path) {
            if let Some(module) = without_label(&path) {
                by_module.entry(module).or_default().push(path);
            }
        }
        Copies { workspace, by_module }
    }

    fn of(&self, file: &SourceFile) -> impl Iterator<Item = Arc<SourceFile>> {
        let paths = without_label(&file.path).and_then(|it| self.by_module.get(&it));
        let others = paths.into_iter().flatten().filter(|path| **path != file.path);
        others.filter_map(|path| self.workspace.load(path).ok()).filter(|it| it.is_copy_of(file))
    }
}

/// Copies are one module, so they change together.
pub fn include_copies(workspace: &Workspace, change: &mut Change) {
    let Some((first, _)) = change.edits.first() else { return };
    let copies = Copies::around(workspace, first);
    let mut index_of: FxHashMap<PathBuf, usize> =
        change.edits.iter().enumerate().map(|(index, it)| (it.0.path.clone(), index)).collect();
    for (file, edits) in change.edits.clone() {
        for copy in copies.of(&file) {
            let index = *index_of.entry(copy.path.clone()).or_insert_with(|| {
                change.edits.push((copy, Vec::new()));
                change.edits.len() - 1
            });
            let merged = &mut change.edits[index].1;
            merged.extend(edits.iter().cloned());
            merged.sort();
            merged.dedup();
        }
    }
}

/// A file with several paths is edited through one: an open one if there is any.
pub fn leave_out_links(workspace: &Workspace, change: &mut Change) {
    change.edits.sort_by_key(|(file, _)| file.origin != Origin::Buffer);
    let mut seen = FxHashSet::default();
    change.edits.retain(|(file, _)| seen.insert(workspace.real_path(&file.path)));
}

/// Of the files that are named after the module. What follows the name stays.
pub fn renames(
    workspace: &Workspace,
    file: &Arc<SourceFile>,
    new_name: &str,
) -> Result<Vec<FileOperation>, Refusal> {
    let copies = Copies::around(workspace, file);
    let mut operations = Vec::new();
    let mut seen = FxHashSet::default();
    for from in copies.of(file).chain([file.clone()]).map(|it| it.path.clone()) {
        let is_named_after_it = FileName::of(&from).is_some_and(|it| it.module == file.name());
        let old = from.file_name().and_then(|it| it.to_str());
        let Some(old) = old.filter(|_| is_named_after_it && !file.is_untitled()) else { continue };
        let new = format!("{new_name}{}", &old[file.name().len()..]);
        let to = from.with_file_name(&new);
        if workspace.exists(&to) {
            return Err(format!("the file {new} exists already"));
        } else if FileName::build(new_name, None, file.tree.format()).is_none() {
            return Err("the name is too long for a file".to_owned());
        } else if !seen.insert(workspace.real_path(&from)) {
            return Err(format!(
                "{old} has a second name through a symbolic link, which would break"
            ));
        }
        operations.push(FileOperation::Rename { from, to });
    }
    Ok(operations)
}

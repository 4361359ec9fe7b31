//! The set that flags or settings choose.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;

use super::features::Selection;
use super::remark::Remark;
use super::set::{Files, ModuleSet};
use crate::syntax::library::Listing;
use crate::workspace::Workspace;

impl ModuleSet {
    /// The device of the library at `path`, whose modules are found as imports in `from` would be.
    pub fn of_library_at(
        workspace: &Workspace,
        path: &Path,
        from: &Path,
    ) -> Result<ModuleSet, String> {
        let listing =
            workspace.device_at(path).map_err(|it| format!("{}: {it}", path.display()))?;
        Ok(ModuleSet::of_listing(workspace, listing, from))
    }

    pub fn of_listing(workspace: &Workspace, listing: Arc<Listing>, from: &Path) -> ModuleSet {
        ModuleSet::new(workspace, listing, Files::SeenFrom(from.into()))
    }

    /// Implements the modules that are at `paths` or in folders among them.
    pub fn of_paths(
        workspace: &Workspace,
        paths: &[PathBuf],
        features: &[Selection],
    ) -> Result<(ModuleSet, BTreeSet<Remark>), String> {
        let mut all = Vec::new();
        for path in paths {
            match workspace.modules_in(path) {
                Some(inside) if inside.is_empty() => {
                    return Err(format!(
                        "{}: the folder has no .yang or .yin file",
                        path.display()
                    ));
                }
                Some(inside) => all.extend(inside),
                None => all.push(module_named_by(workspace, path).unwrap_or_else(|| path.clone())),
            }
        }
        let load =
            |path: &PathBuf| workspace.load(path).map_err(|it| format!("{}: {it}", path.display()));
        let files = all
            .par_iter()
            .map(load)
            .collect::<Vec<_>>()
            .into_iter()
            .collect::<Result<Vec<_>, _>>()?;
        let (mut set, remarks) = ModuleSet::of_files(workspace, &files, &[]);
        if let Some(remark) = remarks.first().filter(|_| set.modules().is_empty()) {
            return Err(format!("no module can be used: {remark}"));
        }
        set.select_features(features)?;
        Ok((set, remarks))
    }
}

/// Where there is no such file, a bare name is that of a module, found as an import is.
fn module_named_by(workspace: &Workspace, path: &Path) -> Option<PathBuf> {
    let name = path.file_name()?.to_str().filter(|_| !workspace.exists(path))?;
    workspace.find(path, name, None).map(|it| it.path.clone())
}

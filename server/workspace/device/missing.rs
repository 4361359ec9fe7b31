//! The modules that a device lists and the workspace lacks.

use std::path::Path;

use crate::workspace::file_name::Label;
use crate::workspace::{FileName, Settings, Workspace, summaries};

/// A device may list thousands.
const MAX_NAMED: usize = 20;

/// Of the folders with these settings, so many are searched from.
const MAX_STARTS: usize = 8;

impl Workspace {
    /// Reads the library of `settings`, and makes one problem of all that it lists in vain.
    pub(in crate::workspace) fn check_device_of(&self, settings: &Settings) {
        let Some(path) = &settings.library else { return };
        let Ok(library) = self.device_at(path) else { return };
        library.looked_for.get_or_init(|| {
            let uses_it = |folder: &&Path| self.settings_in(folder).library == settings.library;
            let starts: Vec<&Path> =
                self.entry_folders().filter(uses_it).take(MAX_STARTS).collect();
            let listed = library.modules.iter().flat_map(|module| {
                let submodules = module.submodules.iter().map(|(name, revision)| (name, revision));
                std::iter::once((&module.name, &module.revision)).chain(submodules)
            });
            let mut missing: Vec<String> = listed
                .filter(|(name, revision)| {
                    !starts.iter().any(|folder| self.can_find(folder, name, revision.as_deref()))
                })
                .map(|(name, revision)| {
                    revision.as_ref().map_or(name.clone(), |it| format!("{name}@{it}"))
                })
                .collect();
            missing.sort();
            missing.dedup();
            if !missing.is_empty() {
                self.report(path, message(&missing));
            }
        });
    }

    /// Reads no more than headers, and none where the file name gives the revision.
    fn can_find(&self, folder: &Path, name: &str, revision: Option<&str>) -> bool {
        let holds_it = |path: &Path| match FileName::of(path).and_then(|it| it.label) {
            Some(Label::Date(date)) if Some(date) == revision => true,
            _ => self.header(path).is_ok_and(|header| {
                header.name == name
                    && (revision.is_none() || header.revision.as_deref() == revision)
            }),
        };
        let mut leads =
            self.places(folder).into_iter().flat_map(|it| self.leads(&it, folder, name));
        summaries::of(name).is_some() || leads.any(|lead| holds_it(&lead.path))
    }
}

fn message(missing: &[String]) -> String {
    let mut names = missing[..missing.len().min(MAX_NAMED)].join(", ");
    if missing.len() > MAX_NAMED {
        names += &format!(" and {} more", missing.len() - MAX_NAMED);
    }
    format!(
        "the device lists modules that are not found: {names}. Add their folder to `path` in \
         yangls.toml, or pass `-p DIR`"
    )
}

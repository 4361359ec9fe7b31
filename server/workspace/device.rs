//! The revisions that the `library` setting pins imports to, and those of them that are not found.
//! What a library means for a schema is in `module_set`.

use std::path::Path;
use std::sync::Arc;

use super::file_name::Label;
use super::{FileName, Settings, Workspace, summaries};
use crate::syntax::library::{self, Listing};

/// A device may list thousands.
const MAX_NAMED: usize = 20;

/// Of the folders with these settings, so many are searched from.
const MAX_STARTS: usize = 8;

impl Workspace {
    /// The library that the `library` setting names. One that cannot be read is a problem.
    pub fn device(&self, file: &Path) -> Option<Arc<Listing>> {
        if let Some(present) = &self.present {
            return present.workspace.device(&present.file);
        }
        self.device_at(self.settings(file).library.as_deref()?).ok()
    }

    /// Why the library that is set for `file` cannot be used.
    pub fn device_fault(&self, file: &Path) -> Option<String> {
        self.device_at(self.settings(file).library.as_deref()?).err()
    }

    pub fn device_at(&self, path: &Path) -> Result<Arc<Listing>, String> {
        self.derived.devices.get(path, || {
            let text = self.text(path).map_err(|error| error.to_string());
            let library = text.and_then(|text| library::parse(&text));
            let library = library.inspect_err(|message| self.report(path, message))?;
            library.left_out.iter().for_each(|message| self.report(path, message));
            Ok(Arc::new(library))
        })
    }

    /// Reads the library of `settings`, and makes one problem of all that it lists in vain.
    pub(super) fn check_device_of(&self, settings: &Settings) {
        let Some(path) = &settings.library else { return };
        let Ok(library) = self.device_at(path) else { return };
        self.derived.checked_devices.get(path, || {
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

//! The set that a server has which implements some files.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rayon::prelude::*;

use super::consequences::{Consequences, Entry};
use super::remark::Remark;
use super::set::{Files, Key, ModuleSet};
use crate::syntax::Keyword;
use crate::syntax::library::{ListedModule, Listing};
use crate::workspace::{Severity, SourceFile, Workspace};

fn key_of(file: &SourceFile) -> Key {
    (file.name().to_owned(), file.revision().map(Into::into))
}

fn age(file: &SourceFile) -> (Option<&str>, Option<[u32; 3]>) {
    (file.revision(), file.version().map(|it| it.version.numbers()))
}

impl ModuleSet {
    /// Implements the newest revision of each of `files`, or of the module of a submodule, unless
    /// `import_only` names it, and the modules whose nodes these need. All else is only imported.
    /// It has no features until some are selected.
    pub fn of_files(
        workspace: &Workspace,
        files: &[Arc<SourceFile>],
        import_only: &[String],
    ) -> (ModuleSet, BTreeSet<Remark>) {
        let found = Gathered::from(workspace, files, import_only);
        let modules = found.entries.iter().map(|(key, entry)| found.listed(key, entry)).collect();
        let listing = Arc::new(Listing::new(modules, Vec::new()));
        let files = found.entries.into_iter().map(|(key, entry)| (key, entry.file)).collect();
        (ModuleSet::new(workspace, listing, Files::Known(files)), found.remarks)
    }
}

#[derive(Default)]
struct Gathered {
    entries: BTreeMap<Key, Entry>,
    /// The key of the one implemented revision of each name.
    implemented: BTreeMap<String, Key>,
    /// For a module's name, the names of those that deviate it.
    deviations: BTreeMap<String, Vec<String>>,
    remarks: BTreeSet<Remark>,
}

impl Gathered {
    fn from(workspace: &Workspace, files: &[Arc<SourceFile>], import_only: &[String]) -> Gathered {
        let mut set = Gathered::default();
        let mut pending: Vec<_> =
            files.iter().filter_map(|it| set.module_of(workspace, it)).collect();
        let mut unwanted = import_only;
        while !pending.is_empty() {
            pending.sort_by(|a, b| (a.name(), age(b)).cmp(&(b.name(), age(a))));
            pending.dedup_by(|a, b| set.is_repeat(a, b));
            let chosen: Vec<bool> = pending.iter().map(|it| set.implement(it, unwanted)).collect();
            let found: Vec<_> = (pending.par_iter().zip(chosen))
                .map(|(file, is_implemented)| Consequences::of(workspace, file, is_implemented))
                .collect();
            let (mut required, mut imported) = (Vec::new(), Vec::new());
            for (file, found) in pending.iter().zip(found) {
                let (own, others): (Vec<_>, Vec<_>) =
                    found.entries.into_iter().partition(|it| Arc::ptr_eq(&it.file, file));
                set.entries.extend(own.into_iter().map(|it| (key_of(&it.file), it)));
                imported.extend(others);
                required.extend(found.required);
                for deviated in found.deviated {
                    set.deviations.entry(deviated).or_default().push(file.name().to_owned());
                }
                set.remarks.extend(found.remarks);
            }
            for entry in imported {
                set.entries.entry(key_of(&entry.file)).or_insert(entry);
            }
            required.retain(|it| !set.implemented.contains_key(it.name()));
            (pending, unwanted) = (required, &[]);
        }
        set.implemented.retain(|_, key| set.entries.contains_key(key));
        set
    }

    fn listed(&self, key: &Key, entry: &Entry) -> ListedModule {
        let implemented = self.implemented.get(&key.0) == Some(key);
        let deviations = self.deviations.get(&key.0).filter(|_| implemented).into_iter().flatten();
        ListedModule {
            name: key.0.clone(),
            revision: key.1.clone(),
            implemented,
            features: Vec::new(),
            deviations: deviations
                .filter(|it| self.implemented.contains_key(*it))
                .cloned()
                .collect(),
            submodules: entry.submodules.iter().map(|it| key_of(it)).collect(),
        }
    }

    fn module_of(
        &mut self,
        workspace: &Workspace,
        file: &Arc<SourceFile>,
    ) -> Option<Arc<SourceFile>> {
        let belongs_to = file.tree.root().and_then(|root| root.child(Keyword::BelongsTo));
        let Some(belongs_to) = belongs_to.filter(|_| file.is_submodule()) else {
            return Some(file.clone());
        };
        let module = workspace.resolve(file, belongs_to).file.filter(|it| !it.is_submodule());
        if module.is_none() {
            let message = format!("left out: its module \"{}\" is not found", belongs_to.arg());
            self.remarks.insert(Remark::new(Severity::Error, file, message));
        }
        module
    }

    fn is_repeat(&mut self, file: &SourceFile, kept: &SourceFile) -> bool {
        let is_repeat = !file.name().is_empty() && key_of(file) == key_of(kept);
        if is_repeat && !file.is_copy_of(kept) && file.tree.format() == kept.tree.format() {
            let message =
                format!("left out: {} has the same module and revision", kept.path.display());
            self.remarks.insert(Remark::new(Severity::Warning, file, message));
        }
        is_repeat
    }

    /// Whether `file` becomes the implemented revision of its module.
    fn implement(&mut self, file: &SourceFile, unwanted: &[String]) -> bool {
        let name = file.name();
        let is_chosen =
            !self.implemented.contains_key(name) && !unwanted.iter().any(|it| it == name);
        if is_chosen {
            self.implemented.insert(name.to_owned(), key_of(file));
        }
        is_chosen
    }
}

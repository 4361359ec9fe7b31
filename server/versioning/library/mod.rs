//! The YANG library that a server with a given set of modules would report.

mod consequences;
mod encode;
mod features;

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::sync::Arc;

use rayon::prelude::*;

pub use encode::{Augmentation, Encoding, Model};
pub use features::Selection;

use consequences::Consequences;

use crate::syntax::Keyword;
use crate::workspace::{Origin, Severity, SourceFile, Workspace};

/// A module's name and revision.
type Key = (String, Option<String>);

#[derive(Default)]
pub struct ModuleSet {
    entries: BTreeMap<Key, Entry>,
    /// The key of the one implemented revision of each name.
    implemented: BTreeMap<String, Key>,
    /// What is left out or in doubt.
    pub remarks: BTreeSet<Remark>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Remark {
    pub severity: Severity,
    /// `None` for a built-in summary.
    pub path: Option<PathBuf>,
    pub module: String,
    pub message: String,
}

struct Entry {
    file: Arc<SourceFile>,
    namespace: String,
    submodules: Vec<Arc<SourceFile>>,
    features: BTreeSet<String>,
    /// The names of the modules that deviate this one.
    deviations: BTreeSet<String>,
    has_deprecated_nodes: bool,
    has_obsolete_nodes: bool,
}

fn key_of(file: &SourceFile) -> Key {
    (file.name().to_owned(), file.revision().map(Into::into))
}

fn age(file: &SourceFile) -> (Option<&str>, Option<[u32; 3]>) {
    (file.revision(), file.version().map(|it| it.version.numbers()))
}

impl ModuleSet {
    /// Implements the newest revision of each of `files`, or of the module of a submodule, unless
    /// `import_only` names it, and the modules whose nodes these need. All else is only imported.
    pub fn new(
        workspace: &Workspace,
        files: &[Arc<SourceFile>],
        import_only: &[String],
    ) -> ModuleSet {
        let mut set = ModuleSet::default();
        let mut pending: Vec<_> =
            files.iter().filter_map(|it| set.module_of(workspace, it)).collect();
        let mut deviations = Vec::new();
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
                deviations
                    .extend(found.deviated.into_iter().map(|it| (it, file.name().to_owned())));
                set.remarks.extend(found.remarks);
            }
            for entry in imported {
                set.entries.entry(key_of(&entry.file)).or_insert(entry);
            }
            required.retain(|it| !set.implemented.contains_key(it.name()));
            (pending, unwanted) = (required, &[]);
        }
        set.implemented.retain(|_, key| set.entries.contains_key(key));
        for (deviated, by) in deviations {
            if set.implemented.contains_key(&by)
                && let Some(entry) = set.implemented_entry(&deviated)
            {
                entry.deviations.insert(by);
            }
        }
        set
    }

    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    pub fn has_module(&self, name: &str) -> bool {
        self.entries.keys().any(|key| key.0 == name)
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

    fn implemented_entry(&mut self, name: &str) -> Option<&mut Entry> {
        self.entries.get_mut(self.implemented.get(name)?)
    }

    fn is_implemented(&self, key: &Key) -> bool {
        self.implemented.get(&key.0) == Some(key)
    }
}

impl Remark {
    fn new(severity: Severity, file: &SourceFile, message: impl Into<String>) -> Remark {
        let path = (file.origin != Origin::Summary).then(|| file.path.clone());
        Remark { severity, path, module: file.name().into(), message: message.into() }
    }
}

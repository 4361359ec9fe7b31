//! What a set lists, and the way from an entry to its module.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use elsa::sync::FrozenMap;

use crate::schema::{Schema, Status};
use crate::syntax::Keyword;
use crate::syntax::library::{ListedModule, Listing};
use crate::workspace::{SourceFile, Workspace};

/// A module's name and revision.
pub(super) type Key = (String, Option<String>);

pub struct ModuleSet {
    pub(super) workspace: Workspace,
    pub(super) listing: Arc<Listing>,
    files: Files,
    /// Nobody has said which features there are, so all count, those of imports too.
    pub(super) has_every_feature: bool,
    compiled: FrozenMap<Key, Box<Option<Compiled>>>,
}

/// Where the listed modules are.
pub(super) enum Files {
    Known(BTreeMap<Key, Arc<SourceFile>>),
    /// Wherever an import in this file would find them.
    SeenFrom(PathBuf),
}

/// What is kept of a module's schema.
pub(super) struct Compiled {
    pub file: Arc<SourceFile>,
    pub namespace: String,
    /// Sorted by name.
    pub submodules: Vec<Arc<SourceFile>>,
    statuses: OnceLock<BTreeSet<Status>>,
}

impl ModuleSet {
    pub(super) fn new(workspace: &Workspace, listing: Arc<Listing>, files: Files) -> ModuleSet {
        ModuleSet {
            workspace: workspace.without_job(),
            listing,
            files,
            has_every_feature: false,
            compiled: FrozenMap::new(),
        }
    }

    /// The device whose library is set for `file`, if one is and it can be used. It reads no module.
    pub fn of_library(workspace: &Workspace, file: &Path) -> Option<ModuleSet> {
        Some(ModuleSet::new(workspace, workspace.device(file)?, Files::SeenFrom(file.into())))
    }

    /// Sorted by name and revision.
    pub fn modules(&self) -> &[ListedModule] {
        &self.listing.modules
    }

    /// The implemented revision, else the newest that is only imported.
    pub fn module(&self, name: &str) -> Option<&ListedModule> {
        self.listing.module(name)
    }

    pub fn implemented(&self, name: &str) -> Option<&ListedModule> {
        self.module(name).filter(|it| it.implemented)
    }

    /// `None` if the module is not found.
    pub(super) fn compiled(&self, module: &ListedModule) -> Option<&Compiled> {
        let key = (module.name.clone(), module.revision.clone());
        let known = self.compiled.get(&key);
        // Outside the map's lock, so that threads compile side by side.
        let compile = || self.compiled.insert(key.clone(), Box::new(self.compile(&key)));
        known.unwrap_or_else(compile).as_ref()
    }

    pub(super) fn file(&self, key: &Key) -> Option<Arc<SourceFile>> {
        match &self.files {
            Files::Known(files) => files.get(key).cloned(),
            Files::SeenFrom(path) => self.workspace.find(path, &key.0, key.1.as_deref()),
        }
    }

    /// Whether a device has said what it has, so that all else is certainly absent.
    pub fn is_of_library(&self) -> bool {
        matches!(self.files, Files::SeenFrom(_))
    }

    fn compile(&self, key: &Key) -> Option<Compiled> {
        let file = self.file(key)?;
        let schema = Schema::new(&self.workspace, &file);
        let units = schema.module().units().skip(1);
        let mut submodules: Vec<_> = units.map(|it| it.file().clone()).collect();
        submodules.sort_by(|a, b| a.name().cmp(b.name()));
        let namespace = file.tree.root()?.child_arg(Keyword::Namespace)?.to_owned();
        Some(Compiled { file, namespace, submodules, statuses: OnceLock::new() })
    }

    /// The first question expands the whole module.
    pub(super) fn has_nodes_that_are(&self, status: Status, module: &Compiled) -> bool {
        let statuses = module.statuses.get_or_init(|| {
            let (schema, mut found) = (Schema::new(&self.workspace, &module.file), BTreeSet::new());
            // Of a module that is too large to expand, the nodes before the limit count.
            let _ = schema.module().walk(&mut |node| {
                if node.module() == schema.module() && !node.is_in_template() {
                    found.insert(node.status());
                }
            });
            found
        });
        statuses.contains(&status)
    }
}

impl Compiled {
    /// The submodules, then the module.
    pub fn files(&self) -> impl Iterator<Item = &SourceFile> {
        self.submodules.iter().chain([&self.file]).map(|it| &**it)
    }
}

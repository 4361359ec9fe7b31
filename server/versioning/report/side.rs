//! The old or the new release.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;

use crate::module_set::ModuleSet;
use crate::schema::Schema;
use crate::syntax::SyntaxErrorKind;
use crate::workspace::{SourceFile, Workspace};

/// Each side is a workspace of its own, so that it finds its own imports first.
pub struct Side {
    pub workspace: Workspace,
    pub is_new: bool,
    /// The folder, or that of the one file.
    pub top: PathBuf,
    /// Without submodules, which are compared as parts of their modules.
    pub files: Vec<Arc<SourceFile>>,
    /// Whether one file was named, which is compared whatever module it holds.
    pub is_one_file: bool,
    /// On both sides or on neither.
    pub device: Option<Arc<ModuleSet>>,
}

/// Why a module cannot be compared.
pub struct Obstacle {
    pub is_in_new: bool,
    pub path: PathBuf,
    /// From 1.
    pub line: Option<usize>,
    pub message: String,
}

impl Side {
    /// A path from which imports find the side's modules.
    pub fn start(&self) -> PathBuf {
        self.top.join("_")
    }

    /// What a device has that implements all the side's files, with every feature.
    pub fn whole_set(&self) -> Result<ModuleSet, String> {
        // Of a module's variants, the one in the file of its own name.
        let is_named = |it: &&Arc<SourceFile>| it.stem() == it.name();
        let named: BTreeSet<&str> =
            self.files.iter().filter(is_named).map(|it| it.name()).collect();
        let files = self.files.iter().filter(|it| is_named(it) || !named.contains(it.name()));
        let files: Vec<_> = files.cloned().collect();
        let (mut set, _) = ModuleSet::of_files(&self.workspace, &files, &[]);
        set.select_features(&[])?;
        Ok(set)
    }

    pub(super) fn compile(&self, file: &Arc<SourceFile>) -> Result<Schema, Obstacle> {
        let schema = self.schema(file);
        schema.module().units().try_for_each(|unit| self.require_readable(unit.file()))?;
        Ok(schema)
    }

    pub(super) fn schema(&self, file: &Arc<SourceFile>) -> Schema {
        let schema = Schema::new(&self.workspace, file);
        // The deviations of a library are in every schema already.
        let Some(set) =
            self.device.as_ref().filter(|_| self.workspace.device(&file.path).is_none())
        else {
            return schema;
        };
        let listed = schema.modules().filter_map(|it| set.module(it.name()));
        let names: BTreeSet<&String> = listed.flat_map(|it| &it.deviations).collect();
        let deviating: Vec<_> = names.into_iter().filter_map(|it| self.served(it)).collect();
        match deviating.is_empty() {
            true => schema,
            false => Schema::with_companions(&self.workspace, file, &deviating),
        }
    }

    /// The file of a module that the device implements.
    pub(super) fn served(&self, name: &str) -> Option<Arc<SourceFile>> {
        let revision =
            self.device.as_ref()?.module(name).filter(|it| it.implemented)?.revision.as_deref();
        let is_it = |it: &&Arc<SourceFile>| {
            it.name() == name && (self.is_one_file || it.revision() == revision)
        };
        let own = self.files.iter().filter(is_it).min_by_key(|it| it.stem() != name).cloned();
        own.or_else(|| self.workspace.find(&self.start(), name, revision))
    }

    /// What the parser had to guess at would show as changes.
    pub(super) fn require_readable(&self, file: &SourceFile) -> Result<(), Obstacle> {
        let is_grave = |kind| matches!(kind, SyntaxErrorKind::Malformed | SyntaxErrorKind::Limit);
        let (line, message) = match file.tree.errors().iter().find(|error| is_grave(error.kind)) {
            Some(error) => (
                Some(file.tree.line_and_column(error.span.start()).0 + 1),
                error.message.to_string(),
            ),
            None if file.tree.root().is_none() => (None, "there is no module in it".to_owned()),
            None => return Ok(()),
        };
        Err(Obstacle { is_in_new: self.is_new, path: file.path.clone(), line, message })
    }
}

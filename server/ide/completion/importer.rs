//! Imports that an edit adds: under a prefix that is free, and never in a circle.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::syntax::argument::name::is_identifier;
use crate::syntax::{Keyword, Stmt};
use crate::workspace::{SourceFile, Workspace};

pub struct Importer<'a> {
    workspace: &'a Workspace,
    file: &'a SourceFile,
    /// The files that are known not to need the importer's module.
    independent: FxHashSet<std::path::PathBuf>,
}

impl<'a> Importer<'a> {
    pub fn new(workspace: &'a Workspace, file: &'a SourceFile) -> Importer<'a> {
        Importer { workspace, file, independent: FxHashSet::default() }
    }

    /// The prefix for a new import of `module`: its own if that is neither bound nor `reserved`.
    /// `None` if it cannot be imported.
    pub fn prefix_for(&mut self, module: &Arc<SourceFile>, reserved: &[&str]) -> Option<String> {
        let is_imported = linkages(self.file).any(|it| it.arg() == module.name());
        if is_imported || module.is_submodule() || !is_identifier(module.name()) {
            return None;
        }
        let own = module.own_prefix().filter(|it| is_identifier(it)).unwrap_or(module.name());
        let mut prefixes =
            std::iter::once(own.to_owned()).chain((2..).map(|n| format!("{own}{n}")));
        let is_free = |prefix: &String| {
            self.file.module_of_prefix(prefix).is_none() && !reserved.contains(&prefix.as_str())
        };
        prefixes.find(is_free).filter(|_| !self.leads_back(module))
    }

    /// Whether `module` is the importer's, or needs it (RFC 7950 section 5.1).
    pub fn leads_back(&mut self, module: &Arc<SourceFile>) -> bool {
        let own = self.file.belongs_to().unwrap_or(self.file.name());
        let mut seen = FxHashSet::default();
        let mut pending = vec![module.clone()];
        while let Some(next) = pending.pop() {
            if self.independent.contains(&next.path) || !seen.insert(next.path.clone()) {
                continue;
            }
            if next.name() == own || linkages(&next).any(|it| it.arg() == own) {
                return true;
            }
            pending.extend(linkages(&next).filter_map(|it| self.workspace.resolve(&next, it).file));
        }
        self.independent.extend(seen);
        false
    }
}

fn linkages(file: &SourceFile) -> impl Iterator<Item = Stmt<'_>> {
    file.tree.body(|it| matches!(it, Keyword::Import | Keyword::Include))
}

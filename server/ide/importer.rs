//! Imports that an edit adds: under a prefix that is free, and never in a circle.

use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::syntax::argument::name::is_identifier;
use crate::syntax::{Edit, Keyword, Stmt, editing};
use crate::workspace::{SourceFile, Workspace};

pub struct Importer<'a> {
    workspace: &'a Workspace,
    file: &'a SourceFile,
    /// The modules that `edit` imports, each with its prefix.
    planned: Vec<(String, String)>,
    /// The files that are known not to need the importer's module.
    independent: FxHashSet<PathBuf>,
}

impl<'a> Importer<'a> {
    pub fn new(workspace: &'a Workspace, file: &'a SourceFile) -> Importer<'a> {
        Importer { workspace, file, planned: Vec::new(), independent: FxHashSet::default() }
    }

    /// The prefix that means `module` once `edit` is applied. `None` if it cannot be imported.
    pub fn plan(&mut self, module: &str) -> Option<String> {
        let planned = self.planned.iter().find(|it| it.0 == module).map(|it| it.1.as_str());
        if let Some(prefix) = self.file.prefix_of_module(module).or(planned) {
            return Some(prefix.to_owned());
        }
        let found = self.workspace.find(&self.file.path, module, None)?;
        let prefix =
            self.can_import(&found).then(|| self.free_prefix(module, found.own_prefix()))?;
        self.planned.push((module.to_owned(), prefix.clone()));
        Some(prefix)
    }

    pub fn planned(&self) -> impl Iterator<Item = &str> {
        self.planned.iter().map(|(module, _)| module.as_str())
    }

    /// All planned imports as one edit, because several at one place have no certain order.
    pub fn edit(&self) -> Option<Edit> {
        let root = self.file.tree.root()?;
        let edits = self.planned.iter().map(|it| editing::add_import(root, &it.0, &it.1));
        edits.reduce(|all, next| Edit { text: all.text + &next.text, ..all })
    }

    /// For a new import: the module's `own` prefix, with a number if that is taken.
    pub fn free_prefix(&self, module: &str, own: Option<&str>) -> String {
        let own = own.filter(|it| is_identifier(it)).unwrap_or(module);
        let is_free = |prefix: &String| {
            self.file.module_of_prefix(prefix).is_none()
                && self.planned.iter().all(|(_, taken)| taken != prefix)
        };
        let numbered = (2..).map(|number| format!("{own}{number}"));
        std::iter::once(own.to_owned()).chain(numbered).find(is_free).unwrap_or_default()
    }

    pub fn can_import(&mut self, module: &Arc<SourceFile>) -> bool {
        is_identifier(module.name())
            && !module.is_submodule()
            && linkages(self.file).all(|it| it.arg() != module.name())
            && !self.leads_back(module)
    }

    /// Whether `module` is the importer's, or needs it (RFC 7950 section 5.1).
    fn leads_back(&mut self, module: &Arc<SourceFile>) -> bool {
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

//! One schema for all of a set.

use std::sync::Arc;

use super::set::ModuleSet;
use crate::schema::Linkage;
use crate::syntax::library::ListedModule;
use crate::workspace::{SourceFile, warm};

impl ModuleSet {
    fn file_of(&self, module: &ListedModule) -> Option<Arc<SourceFile>> {
        self.file(&(module.name.clone(), module.revision.clone())).filter(|it| !it.is_submodule())
    }

    /// For `Schema::linked_as`: the implemented modules with all their augments and deviations, and
    /// `others` as if they were imported. Threads share it. Features are not applied: ask `absence_in_whole`.
    pub fn linkage(&self, others: &[Arc<SourceFile>]) -> Linkage {
        warm(self.modules(), |module| drop(self.file_of(module)));
        let deviating = self.modules().iter().flat_map(|it| &it.deviations);
        let deviating: Vec<&String> =
            deviating.filter(|it| self.implemented(it).is_none()).collect();
        // The newest revision of a name comes first.
        let (implemented, imported): (Vec<_>, Vec<_>) = self
            .modules()
            .iter()
            .rev()
            .partition(|it| it.implemented || deviating.contains(&&it.name));
        let mut implemented: Vec<_> =
            implemented.into_iter().filter_map(|it| self.file_of(it)).collect();
        implemented.dedup_by(|older, newer| older.name() == newer.name());
        implemented.reverse();
        let imported: Vec<_> = imported.into_iter().filter_map(|it| self.file_of(it)).collect();
        Linkage::of_set(&self.workspace, &implemented, &imported, others)
    }

    /// The implemented modules whose files are not found.
    pub fn missing(&self) -> impl Iterator<Item = &ListedModule> {
        self.modules().iter().filter(|it| it.implemented && self.file_of(it).is_none())
    }
}

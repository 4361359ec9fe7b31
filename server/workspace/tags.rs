//! The module tags that the workspace uses.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::memo::warm;
use super::{Known, SourceFile, Workspace, folder_of};

/// The tags of each tagged file, as it is saved.
pub(super) type SavedTags = Vec<(PathBuf, Vec<String>)>;

impl Workspace {
    /// Each tag among the neighbours of `from` and the open files, with how many files have it.
    pub fn tags_in_use(&self, from: &Path) -> Arc<BTreeMap<String, usize>> {
        let saved = self.derived.tags.get(folder_of(from), || Arc::new(self.saved_tags(from)));
        let closed = saved.iter().filter(|(path, _)| !self.buffers.contains_key(path));
        let open = self.buffers.values().flat_map(|buffer| tags_of(buffer));
        let mut counts = BTreeMap::new();
        for tag in closed.flat_map(|(_, tags)| tags.clone()).chain(open) {
            *counts.entry(tag).or_default() += 1;
        }
        Arc::new(counts)
    }

    fn saved_tags(&self, from: &Path) -> SavedTags {
        let neighbours = self.neighbours(from);
        warm(&neighbours, |path| drop(self.disk.header(path)));
        let defines_tags = |module: &str| Known::ModuleTag.definitions().any(|it| it.0 == module);
        let tagged = neighbours.into_iter().filter_map(|path| {
            let header = self.disk.header(&path).ok()?;
            header.needs().any(defines_tags).then_some(())?;
            let tags = tags_of(&*self.disk.file(&path).ok()?);
            Some((path, tags))
        });
        tagged.collect()
    }
}

fn tags_of(file: &SourceFile) -> Vec<String> {
    let top_level = file.tree.root().into_iter().flat_map(|root| root.children());
    let tags = top_level.filter(|it| file.known_extension(*it) == Some(Known::ModuleTag));
    let mut tags: Vec<String> = tags.map(|it| it.arg().into()).collect();
    tags.sort();
    tags.dedup();
    tags
}

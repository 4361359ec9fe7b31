//! The modules that instance data may be of: by their XML namespace, and by what they import.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::neighbours::MAX_NEIGHBOURS;
use super::threads::warm;
use super::{FileName, SourceFile, Workspace, folder_of, summaries};

/// Found in the namespaces of Maven, SVG, Android and the like, which are not worth a search.
const NEVER_YANG: [&str; 16] = [
    "apache.org",
    "docbook.org",
    "eclipse.org",
    "freedesktop.org",
    "gradle.org",
    "jakarta.ee",
    "java.sun.com",
    "jcp.org",
    "jetbrains.com",
    "oasis-open.org",
    "openxmlformats.org",
    "schemas.android.com",
    "schemas.microsoft.com",
    "springframework.org",
    "urn:oasis:",
    "w3.org",
];

fn words(text: &str) -> impl Iterator<Item = String> {
    text.split(|c: char| !c.is_alphanumeric()).filter(|it| !it.is_empty()).map(str::to_lowercase)
}

impl Workspace {
    /// The revision that an import in `from` would get, if that has the namespace, or else another.
    pub fn module_with_namespace(&self, from: &Path, namespace: &str) -> Option<Arc<SourceFile>> {
        let has_it = |file: &Arc<SourceFile>| file.namespace() == Some(namespace);
        let name = match self.buffers.values().find(|it| has_it(it)) {
            Some(open) => open.name().to_owned(),
            None if NEVER_YANG.iter().any(|it| namespace.contains(it)) => return None,
            None => {
                let key = (folder_of(from).to_owned(), namespace.to_owned());
                self.derived.namespaces.get(&key, || self.search_namespace(&key.0, namespace))?
            }
        };
        let other = || self.candidates(from, &name).into_iter().find(has_it);
        self.find(from, &name, None).filter(has_it).or_else(other)
    }

    /// The names of the saved modules that import `module`, among as many near `from` as a device has.
    pub fn modules_importing(&self, from: &Path, module: &str) -> BTreeSet<String> {
        let all = self.derived.importing.get(folder_of(from), || {
            let subtrees: Vec<_> =
                self.places(folder_of(from)).iter().map(|it| self.folders_of(it)).collect();
            let mut seen = FxHashSet::default();
            let folders =
                subtrees.iter().flat_map(|it| it.iter()).filter(|it| seen.insert(&it.path));
            let paths: Vec<_> = folders.flat_map(|it| it.paths()).take(MAX_NEIGHBOURS).collect();
            warm(&paths, |path| drop(self.disk.header(path)));
            let mut all = FxHashMap::<String, BTreeSet<String>>::default();
            for header in paths.iter().filter_map(|path| self.disk.header(path).ok()) {
                for imported in header.imports.values() {
                    all.entry(imported.clone()).or_default().insert(header.module().to_owned());
                }
            }
            Arc::new(all)
        });
        all.get(module).cloned().unwrap_or_default()
    }

    /// A namespace nearly always spells out its module's name, so such files are read first, in all
    /// places. Of the others, as many are read as a device has.
    fn search_namespace(&self, folder: &Path, namespace: &str) -> Option<String> {
        let wanted: FxHashSet<String> = words(namespace).collect();
        let is_spelled_out = |name: &str| words(name).all(|it| wanted.contains(&it));
        let holder = |path: &PathBuf| {
            let header = self.disk.header(path).ok()?;
            (header.namespace.as_deref() == Some(namespace)).then(|| header.name.clone())
        };
        let (mut others, mut seen) = (Vec::new(), FxHashSet::default());
        for place in self.places(folder) {
            for folder in self.folders_of(&place).iter().filter(|it| seen.insert(it.path.clone())) {
                let mut names: Vec<_> =
                    folder.module_names().filter(|it| is_spelled_out(it)).collect();
                names.sort_by_key(|it| std::cmp::Reverse(it.len()));
                let mut likely = names.iter().flat_map(|it| folder.named(it));
                if let Some(found) = likely.find_map(|it| holder(&folder.path.join(&it.name))) {
                    return Some(found);
                }
                others.extend(folder.paths().take(MAX_NEIGHBOURS.saturating_sub(others.len())));
            }
        }
        if let Some(summary) =
            summaries::names().find(|it| is_spelled_out(it) && namespace.ends_with(it))
        {
            return Some(summary.to_owned());
        }
        let shared_words = |path: &PathBuf| {
            FileName::of(path)
                .map_or(0, |it| words(it.module).filter(|it| wanted.contains(it)).count())
        };
        others.sort_by_cached_key(|it| std::cmp::Reverse(shared_words(it)));
        const AT_ONCE: usize = 64;
        others.chunks(AT_ONCE).find_map(|paths| {
            warm(paths, |path| drop(self.disk.header(path)));
            paths.iter().find_map(holder)
        })
    }
}

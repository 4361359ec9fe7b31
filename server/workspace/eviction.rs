//! Keeps memory flat while documents come and go.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::disk::Disk;
use super::{SourceFile, Workspace};

/// Parsed files that no open document needs may have this much text, as the next one may need them.
pub(super) const SPARE_TEXT: usize = 1 << 20;

impl Workspace {
    /// Forgets the parsed files, of the present and of baselines, that no open document needs.
    pub fn drop_unneeded_files(&self) {
        for disk in self.history.disks().iter().chain([&self.disk]) {
            self.drop_unneeded_of(disk);
        }
    }

    /// Goes by the names of modules, so that nothing has to be read or resolved.
    fn drop_unneeded_of(&self, disk: &Disk) {
        let parsed = disk.parsed();
        let mut unneeded = FxHashMap::<&str, Vec<&Arc<SourceFile>>>::default();
        parsed.iter().for_each(|file| unneeded.entry(file.name()).or_default().push(file));
        let devices: Vec<_> = self.buffers.keys().filter_map(|path| self.device(path)).collect();
        let on_devices = devices.iter().flat_map(|it| &it.modules).map(|it| it.name.as_str());
        let mut needed: Vec<&str> =
            self.buffers.values().flat_map(|it| names_in(it)).chain(on_devices).collect();
        while let Some(name) = needed.pop() {
            needed.extend(unneeded.remove(name).into_iter().flatten().flat_map(|it| names_in(it)));
        }
        let unneeded = || unneeded.values().flatten();
        if unneeded().map(|file| file.tree.text().len()).sum::<usize>() > SPARE_TEXT {
            let paths: FxHashSet<_> = unneeded().map(|file| file.path.clone()).collect();
            drop(parsed);
            disk.drop_files(|path| paths.contains(path));
        }
    }
}

/// With its own, which its other revisions have too.
fn names_in(file: &SourceFile) -> impl Iterator<Item = &str> {
    file.header.needs().chain(file.belongs_to()).chain([file.name()])
}

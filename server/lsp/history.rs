//! Which modules changed when, to tell whether an earlier result still holds.

use std::hash::BuildHasher;
use std::path::Path;
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use crate::syntax::Keyword;
use crate::workspace::{FileName, SourceFile, Workspace};

/// Counts the changes since the server started.
pub type Moment = u64;

/// Past this many names, it is cheaper to count everything as changed.
const MAX_NAMES: usize = 1024;

/// The hash of a module's name. A collision costs only a needless check.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Name(u32);

impl Name {
    pub fn new(name: &str) -> Name {
        Name(FxBuildHasher.hash_one(name) as u32)
    }

    /// The module that a file's name announces.
    pub fn of_path(path: &Path) -> Option<Name> {
        FileName::of(path).map(|name| Name::new(name.module))
    }
}

#[derive(Clone, Default)]
pub struct History {
    pub now: Moment,
    everything_changed: Moment,
    changed: FxHashMap<Name, Moment>,
}

impl History {
    pub fn record_everything(&mut self) {
        self.now += 1;
        self.everything_changed = self.now;
        self.changed.clear();
    }

    /// The names change at a moment that has already been counted.
    pub fn record(&mut self, names: impl IntoIterator<Item = Name>, moment: Moment) {
        for name in names {
            let latest = self.changed.entry(name).or_default();
            *latest = moment.max(*latest);
        }
        if self.changed.len() > MAX_NAMES {
            self.record_everything();
        }
    }

    pub fn has_changed(&self, inputs: &Inputs, since: Moment) -> bool {
        let is_newer = |name| self.changed.get(name).is_some_and(|&moment| moment > since);
        match inputs {
            _ if self.everything_changed > since => true,
            Inputs::Everything => self.now > since,
            Inputs::AnyModule => self.changed.values().any(|&moment| moment > since),
            Inputs::Modules(names) => names.iter().any(is_newer),
        }
    }
}

/// What the results for a file can depend on.
pub enum Inputs {
    Everything,
    AnyModule,
    Modules(Box<[Name]>),
}

impl Inputs {
    pub fn of(workspace: &Workspace, file: &Arc<SourceFile>) -> Inputs {
        // Any module of a device may deviate this one.
        if workspace.device(&file.path).is_some() {
            return Inputs::Everything;
        }
        let is_linkage = |it| matches!(it, Keyword::Import | Keyword::Include | Keyword::BelongsTo);
        let mut names = FxHashSet::from_iter(Name::of_path(&file.path));
        names.insert(Name::new(file.name()));
        let mut seen = FxHashSet::from_iter([file.path.clone()]);
        let mut pending = vec![file.clone()];
        while let Some(file) = pending.pop() {
            for linkage in file.tree.body(is_linkage) {
                names.insert(Name::new(linkage.arg()));
                let found = workspace.resolve(&file, linkage).file;
                pending.extend(found.filter(|found| seen.insert(found.path.clone())));
            }
        }
        Inputs::Modules(names.into_iter().collect())
    }
}

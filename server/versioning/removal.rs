//! When a released module counts as removed, for `check` and `diff` alike.

use std::path::Path;
use std::sync::Arc;

use crate::syntax::Keyword;
use crate::workspace::{SourceFile, Workspace};

pub enum Removal {
    Module,
    /// Only earlier revisions are left, of which this is the newest.
    Revision(Arc<SourceFile>),
}

impl Removal {
    /// `old` is no longer at `path`, and `namesakes` are today's files of its module.
    pub fn of(
        workspace: &Workspace,
        path: &Path,
        old: &SourceFile,
        namesakes: &[Arc<SourceFile>],
    ) -> Option<Removal> {
        let retired = &workspace.settings(path).compatibility.retired;
        // What a submodule took with it is a change of its module.
        if old.is_submodule() || retired.iter().any(|it| it == old.name_or_stem()) {
            return None;
        } else if namesakes.is_empty() {
            return (!workspace.is_supplied(path, old)).then_some(Removal::Module);
        }
        Removal::fallback(old, namesakes).cloned().map(Removal::Revision)
    }

    /// The newest of `namesakes`, if all are earlier revisions than `old` and no variants of it.
    pub fn fallback<'n>(
        old: &SourceFile,
        namesakes: &'n [Arc<SourceFile>],
    ) -> Option<&'n Arc<SourceFile>> {
        let is_earlier = |it: &Arc<SourceFile>| {
            it.tree.is_well_formed() && !it.name().is_empty() && it.revision() < old.revision()
        };
        let of_line = namesakes.iter().filter(|it| it.stem() == old.stem());
        of_line.max_by_key(|it| it.revision()).filter(|_| namesakes.iter().all(is_earlier))
    }
}

/// The module among `today` that is `old` under another name, as far as its namespace or its file tell.
pub fn heir<'f>(
    old: &SourceFile,
    today: impl IntoIterator<Item = &'f Arc<SourceFile>>,
) -> Option<&'f Arc<SourceFile>> {
    fn namespace(file: &SourceFile) -> Option<&str> {
        file.tree.root()?.child_arg(Keyword::Namespace)
    }
    let is_heir = |it: &&Arc<SourceFile>| {
        it.name() != old.name()
            && namespace(it).is_some()
            && (namespace(it) == namespace(old) || it.stem() == old.stem())
    };
    today.into_iter().find(is_heir)
}

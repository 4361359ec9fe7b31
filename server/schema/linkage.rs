//! The linked files of a schema, which other threads and later versions of a document can share.

use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::Sizes;
use super::link::{self, Graph};
use crate::syntax::{Keyword, StmtId};
use crate::workspace::{Epoch, Origin, SourceFile, Workspace};

#[derive(Clone)]
pub struct Linkage {
    pub(super) graph: Arc<Graph>,
    /// By unit.
    pub(super) files: Box<[Arc<SourceFile>]>,
    epoch: Epoch,
    /// Of the subject's module, or bounds of them. Clones share them.
    pub(super) sizes: Arc<OnceLock<Arc<Sizes>>>,
    /// The last that `of_baseline` gave, for any version of the document.
    baseline: Arc<Mutex<Option<Linkage>>>,
}

impl Linkage {
    pub(super) fn new(
        workspace: &Workspace,
        file: &Arc<SourceFile>,
        companions: &[Arc<SourceFile>],
    ) -> Linkage {
        Linkage::of(workspace, link::link(workspace, file, companions))
    }

    fn of(workspace: &Workspace, (graph, files): (Graph, Vec<Arc<SourceFile>>)) -> Linkage {
        let (sizes, baseline) = Default::default();
        Linkage {
            graph: Arc::new(graph),
            files: files.into(),
            epoch: workspace.epoch(),
            sizes,
            baseline,
        }
    }

    /// That of `old` in `past`, which takes the files that it lacks from `present`.
    pub(super) fn of_baseline(
        &self,
        present: &Workspace,
        past: &Workspace,
        old: &Arc<SourceFile>,
    ) -> Linkage {
        let last = || self.baseline.lock().unwrap_or_else(PoisonError::into_inner);
        let still_holds = |it: &Linkage| {
            it.epoch == past.epoch()
                && Arc::ptr_eq(it.subject(), old)
                && it.files.iter().chain(it.strays()).all(|it| is_unedited(it, present))
        };
        let known = last().clone();
        known.filter(still_holds).unwrap_or_else(|| {
            let linkage = Linkage::new(past, old, &[]);
            *last() = Some(linkage.clone());
            linkage
        })
    }

    fn subject(&self) -> &Arc<SourceFile> {
        &self.files[self.graph.subject as usize]
    }

    /// The files that an import or include found, and that are no unit.
    fn strays(&self) -> impl Iterator<Item = &Arc<SourceFile>> {
        self.graph.units.iter().flat_map(|unit| &unit.links).filter_map(|link| link.stray.as_ref())
    }

    /// Of a whole module set, so it has no subject: `Schema::unit` is its first file, if it has one.
    pub fn of_set(
        workspace: &Workspace,
        implemented: &[Arc<SourceFile>],
        imported: &[Arc<SourceFile>],
        others: &[Arc<SourceFile>],
    ) -> Linkage {
        Linkage::of(workspace, link::link_set(workspace, [implemented, imported, others]))
    }

    /// Whether `workspace` would link the very same files.
    pub fn is_current(&self, workspace: &Workspace) -> bool {
        self.epoch == workspace.epoch() && self.files.iter().all(|it| is_unedited(it, workspace))
    }

    /// In the order of `Schema::units`.
    pub fn files(&self) -> &[Arc<SourceFile>] {
        &self.files
    }

    /// Whether the two have files of the same names, whose prefixes lead to the same ones.
    pub fn has_shape_of(&self, other: &Linkage) -> bool {
        let units = self.graph.units.iter().zip(&other.graph.units);
        self.files.iter().map(|it| it.name()).eq(other.files.iter().map(|it| it.name()))
            && units.into_iter().all(|(a, b)| a.module == b.module && a.prefixes == b.prefixes)
    }

    /// The same links between the newest versions of the open documents, unless linking `subject`
    /// anew could give others.
    pub fn refreshed(&self, workspace: &Workspace, subject: &Arc<SourceFile>) -> Option<Linkage> {
        let newest = |old: &Arc<SourceFile>| match old.origin {
            Origin::Disk => Some(old.clone()),
            _ => workspace.load(&old.path).ok().filter(|new| links_alike(old, new)),
        };
        if self.epoch != workspace.epoch() || self.strays().any(|it| it.origin != Origin::Disk) {
            return None;
        }
        let linkage = Linkage {
            graph: self.graph.clone(),
            files: self.files.iter().map(newest).collect::<Option<_>>()?,
            epoch: self.epoch.clone(),
            sizes: Arc::default(),
            baseline: self.baseline.clone(),
        };
        Arc::ptr_eq(linkage.subject(), subject).then_some(linkage)
    }
}

fn is_unedited(file: &Arc<SourceFile>, workspace: &Workspace) -> bool {
    file.origin == Origin::Disk || workspace.load(&file.path).is_ok_and(|it| Arc::ptr_eq(&it, file))
}

fn links_alike(old: &Arc<SourceFile>, new: &Arc<SourceFile>) -> bool {
    fn links(file: &SourceFile) -> impl Iterator<Item = (StmtId, &str)> {
        use Keyword::{BelongsTo, Import, Include, Prefix};
        let statements = file.tree.body(|it| matches!(it, BelongsTo | Import | Include | Prefix));
        statements.map(|it| (it.id(), &file.tree.text()[it.span().range()]))
    }
    let root = |file: &SourceFile| file.tree.root().map(|it| (it.keyword(), it.is_damaged()));
    Arc::ptr_eq(old, new) || (root(old) == root(new) && links(old).eq(links(new)))
}

#[test]
fn a_baseline_is_linked_again_only_when_one_of_its_files_changes() {
    let importer = "@ import types { prefix t; }";
    let mut fixture = crate::fixture::Fixture::new(&format!(
        "//- old/m.yang\n{importer}\n//- m.yang\n{importer}\n//- types.yang\n@"
    ));
    let [old, new, types] = ["old/m.yang", "m.yang", "types.yang"].map(|it| fixture.file(it));
    let workspace = &mut fixture.workspace;
    workspace.set_buffer(&types.path, types.tree.text().to_owned());
    let linkage = Linkage::new(workspace, &new, &[]);
    let baseline_in = |workspace: &Workspace| {
        linkage.refreshed(workspace, &new).unwrap().of_baseline(workspace, workspace, &old)
    };
    let first = baseline_in(workspace);
    assert!(Arc::ptr_eq(&first.graph, &baseline_in(workspace).graph));
    workspace.set_buffer(&types.path, format!("{}// edited", types.tree.text()));
    assert!(baseline_in(workspace).files()[1].tree.text().ends_with("// edited"));
}

//! Statements to a compiled schema: scopes, types, `uses`, `augment`, `deviation` and paths.
//!
//! A [`Schema`] is made for one question about one file, from that file's own imports. It expands
//! only the nodes that are asked for, and it never reports or fails: what cannot be resolved is
//! absent, and the rules ask why. Everything is reached through small `Copy` views:
//!
//! - [`Module`], and [`Unit`], which is one file of a module;
//! - [`Decl`], a statement in its unit, whose names can be resolved;
//! - [`Node`], a schema node, and [`Via`], the `uses` or `augment` that brought it;
//! - [`Type`], a type with all its restrictions applied.

mod builtin;
mod decl;
mod dependents;
mod expand;
mod extensions;
mod link;
mod linkage;
mod lookup;
mod module;
mod node;
mod overlay;
mod paths;
mod properties;
mod recent;
mod scope;
mod size;
mod trace;
mod types;
mod values;
mod walk;
mod xpath;

use std::cell::OnceCell;
use std::sync::Arc;

pub use builtin::Builtin;
pub use decl::{Decl, DeclId, Status};
pub use extensions::DataExtension;
pub use linkage::Linkage;
pub use module::{Link, Module, Unit};
pub use node::{Config, Likeness, Node, NodeId, NodeKind, Via};
pub use paths::{PathFailure, ResolvedPath};
pub use scope::{Reference, Unresolved};
pub use size::{Excess, MAX_DEPTH, MAX_NODES, Oversize, Size, Sizes};
pub use trace::Reading;
pub use types::Type;
pub use values::Verdict;
pub use walk::Extent;
pub use xpath::{Outcome, Place, XPathStep};

use crate::workspace::{SourceFile, Workspace};

pub struct Schema {
    workspace: Workspace,
    linkage: Linkage,
    definitions: scope::Definitions,
    trace: trace::Trace,
    targets: paths::Targets,
    referents: scope::Referents,
    /// Of its own module.
    extent: OnceCell<Extent>,
    nodes: expand::Nodes,
    types: types::Types,
    expressions: xpath::Expressions,
    dependents: dependents::Dependents,
}

impl Schema {
    /// The schema of `file`, or of its module if it is a submodule.
    pub fn new(workspace: &Workspace, file: &Arc<SourceFile>) -> Schema {
        Schema::with_companions(workspace, file, &[])
    }

    /// As `new`, with the augments and deviations of `companions` applied too.
    pub fn with_companions(
        workspace: &Workspace,
        file: &Arc<SourceFile>,
        companions: &[Arc<SourceFile>],
    ) -> Schema {
        Schema::linked_as(workspace, Linkage::new(workspace, file, companions))
    }

    /// The schema of `old`, the released revision of this one's file, in the workspace of its time.
    pub fn of_baseline(&self, past: &Workspace, old: &Arc<SourceFile>) -> Schema {
        Schema::linked_as(past, self.linkage.of_baseline(&self.workspace, past, old))
    }

    pub fn linked_as(workspace: &Workspace, linkage: Linkage) -> Schema {
        Schema {
            workspace: workspace.clone(),
            definitions: scope::Definitions::new(linkage.graph.modules.len()),
            linkage,
            trace: trace::Trace::default(),
            targets: paths::Targets::default(),
            referents: scope::Referents::default(),
            extent: OnceCell::new(),
            nodes: expand::Nodes::default(),
            types: types::Types::default(),
            expressions: xpath::Expressions::default(),
            dependents: dependents::Dependents::default(),
        }
    }

    pub fn workspace(&self) -> &Workspace {
        &self.workspace
    }

    pub fn linkage(&self) -> &Linkage {
        &self.linkage
    }

    /// The files of all its modules.
    pub fn units(&self) -> impl Iterator<Item = Unit<'_>> {
        (0..self.linkage.files.len()).map(|index| Unit::new(self, index as u32))
    }

    /// The file that the schema was made for.
    pub fn unit(&self) -> Unit<'_> {
        Unit::new(self, self.linkage.graph.subject)
    }

    /// The module that the schema was made for.
    pub fn module(&self) -> Module<'_> {
        self.unit().module()
    }

    /// That module, then all that it and its companions import, nearest first.
    pub fn modules(&self) -> impl Iterator<Item = Module<'_>> {
        (0..self.linkage.graph.modules.len()).map(|index| Module::new(self, index as u32))
    }

    #[inline]
    pub fn decl(&self, id: DeclId) -> Decl<'_> {
        Unit::new(self, id.unit).decl(id.statement)
    }
}

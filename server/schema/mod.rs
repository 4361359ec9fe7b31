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
mod lookup;
mod module;
mod node;
mod overlay;
mod paths;
mod properties;
mod scope;
mod size;
mod types;
mod values;
mod walk;
mod xpath;

use std::sync::Arc;

pub use builtin::Builtin;
pub use decl::{Decl, DeclId, Status};
pub use extensions::DataExtension;
pub use module::{Link, Module, Unit};
pub use node::{Config, Node, NodeId, NodeKind, Via};
pub use paths::{PathFailure, ResolvedPath};
pub use scope::{Reference, Unresolved};
pub use size::{MAX_DEPTH, MAX_NODES, Oversize, Sizes};
pub use types::Type;
pub use values::Verdict;
pub use xpath::{Outcome, Place, XPathStep};

use crate::workspace::{SourceFile, Workspace};

pub struct Schema {
    workspace: Workspace,
    linked: link::Linked,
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
        Schema {
            workspace: workspace.clone(),
            linked: link::link(workspace, file, companions),
            nodes: expand::Nodes::default(),
            types: types::Types::default(),
            expressions: xpath::Expressions::default(),
            dependents: dependents::Dependents::default(),
        }
    }

    pub fn workspace(&self) -> &Workspace {
        &self.workspace
    }

    /// The file that the schema was made for.
    pub fn unit(&self) -> Unit<'_> {
        Unit::new(self, self.linked.subject)
    }

    /// The module that the schema was made for.
    pub fn module(&self) -> Module<'_> {
        self.unit().module()
    }

    /// That module, then all that it and its companions import, nearest first.
    pub fn modules(&self) -> impl Iterator<Item = Module<'_>> {
        (0..self.linked.modules.len()).map(|index| Module::new(self, index as u32))
    }

    pub fn decl(&self, id: DeclId) -> Decl<'_> {
        Unit::new(self, id.unit).decl(id.statement)
    }
}

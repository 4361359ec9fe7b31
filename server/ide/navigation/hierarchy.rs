//! Identities as a hierarchy of types.

use std::sync::Arc;

use super::{Symbol, references, symbols_at};
use crate::schema::{Decl, Schema};
use crate::syntax::Keyword;
use crate::workspace::{SourceFile, Workspace};

/// The identity that is declared or named at `offset`.
pub fn identity_at(workspace: &Workspace, file: &Arc<SourceFile>, offset: usize) -> Option<Symbol> {
    let (_, symbols) = symbols_at(workspace, file, offset)?;
    symbols.into_iter().find(|it| it.statement().is(Keyword::Identity))
}

pub fn bases(workspace: &Workspace, identity: &Symbol) -> Vec<Symbol> {
    let schema = Schema::new(workspace, &identity.file);
    let statements = schema.unit().decl(identity.statement().id()).children_of(Keyword::Base);
    statements.filter_map(Decl::target).map(Symbol::of).collect()
}

/// Those that name it as a base.
pub fn derived(workspace: &Workspace, identity: &Symbol) -> Vec<Symbol> {
    let holder = |reference: &crate::ide::Location| {
        let base = reference.file.tree.statement_at(reference.span.start())?;
        let holder =
            base.parent().filter(|it| base.is(Keyword::Base) && it.is(Keyword::Identity))?;
        Some(Symbol::new(&reference.file, holder))
    };
    references(workspace, identity).iter().filter_map(holder).collect()
}

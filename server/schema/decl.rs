//! A statement together with the file that gives its prefixes their meaning.

use std::sync::Arc;

use super::{Module, Schema, Unit};
use crate::syntax::{Keyword, Stmt, StmtId};
use crate::workspace::SourceFile;

/// Dereferences to [`Stmt`]; the methods that lead to other statements return `Decl`s.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Decl<'a> {
    unit: Unit<'a>,
    statement: Stmt<'a>,
}

/// A [`Decl`] in eight bytes, valid in the schemas of one linkage.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DeclId {
    pub(super) unit: u32,
    pub(super) statement: StmtId,
}

impl DeclId {
    pub fn is_in(self, unit: Unit) -> bool {
        self.unit == unit.id
    }

    pub fn statement(self) -> StmtId {
        self.statement
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Current,
    Deprecated,
    Obsolete,
}

impl Status {
    pub fn from_name(name: &str) -> Status {
        match name {
            "deprecated" => Status::Deprecated,
            "obsolete" => Status::Obsolete,
            _ => Status::Current,
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Status::Current => "current",
            Status::Deprecated => "deprecated",
            Status::Obsolete => "obsolete",
        }
    }
}

impl<'a> Decl<'a> {
    pub(super) fn new(unit: Unit<'a>, statement: Stmt<'a>) -> Decl<'a> {
        Decl { unit, statement }
    }

    pub fn key(self) -> DeclId {
        DeclId { unit: self.unit.id, statement: self.statement.id() }
    }

    pub fn schema(self) -> &'a Schema {
        self.unit.schema
    }

    pub fn unit(self) -> Unit<'a> {
        self.unit
    }

    /// The module in whose text the statement stands.
    pub fn module(self) -> Module<'a> {
        self.unit.module()
    }

    pub fn file(self) -> &'a Arc<SourceFile> {
        self.unit.file()
    }

    fn beside(self, statement: Stmt<'a>) -> Decl<'a> {
        Decl { statement, ..self }
    }

    #[inline]
    pub fn parent(self) -> Option<Decl<'a>> {
        self.statement.parent().map(|it| self.beside(it))
    }

    /// From the parent outwards.
    pub fn ancestors(self) -> impl Iterator<Item = Decl<'a>> {
        self.statement.ancestors().map(move |it| self.beside(it))
    }

    /// This one, and then its ancestors.
    pub fn with_ancestors(self) -> impl Iterator<Item = Decl<'a>> {
        std::iter::successors(Some(self), |it| it.parent())
    }

    pub fn children(self) -> impl Iterator<Item = Decl<'a>> + Clone {
        self.statement.children().map(move |it| self.beside(it))
    }

    pub fn children_of(self, keyword: Keyword) -> impl Iterator<Item = Decl<'a>> {
        self.statement.children_of(keyword).map(move |it| self.beside(it))
    }

    #[inline]
    pub fn child(self, keyword: Keyword) -> Option<Decl<'a>> {
        self.children_of(keyword).next()
    }

    pub fn descendants(self) -> impl ExactSizeIterator<Item = Decl<'a>> {
        self.statement.descendants().map(move |it| self.beside(it))
    }

    pub fn descendants_of(self, keyword: Keyword) -> impl Iterator<Item = Decl<'a>> {
        self.statement.descendants_of(keyword).map(move |it| self.beside(it))
    }

    pub fn with_descendants(self) -> impl Iterator<Item = Decl<'a>> {
        self.statement.with_descendants().map(move |it| self.beside(it))
    }

    pub fn subtree(self, part: std::ops::Range<usize>) -> impl Iterator<Item = Decl<'a>> {
        self.statement.subtree(part).map(move |it| self.beside(it))
    }

    pub fn is_top_level(self) -> bool {
        self.statement.parent().is_some_and(|parent| parent.parent().is_none())
    }

    /// What the statement's own `status` says.
    #[inline]
    pub fn status(self) -> Status {
        self.child_arg(Keyword::Status).map_or(Status::Current, Status::from_name)
    }

    /// The most retired status of this statement and those around it.
    pub fn inherited_status(self) -> Status {
        let holders = self.ancestors().filter(|it| it.parent().is_some());
        holders.map(Decl::status).fold(self.status(), Status::max)
    }
}

impl<'a> std::ops::Deref for Decl<'a> {
    type Target = Stmt<'a>;

    fn deref(&self) -> &Stmt<'a> {
        &self.statement
    }
}

impl std::hash::Hash for Decl<'_> {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.key().hash(state);
    }
}

impl std::fmt::Debug for Decl<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.statement.fmt(formatter)
    }
}

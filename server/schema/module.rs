//! Views of a linked module and of its files.

use std::sync::Arc;

use super::link::{ModuleData, UnitData};
use super::{Decl, Schema, Unresolved};
use crate::syntax::{Keyword, Stmt, StmtId, Tree, YangVersion};
use crate::workspace::{SourceFile, Unmet};

/// One revision of a module, with its submodules.
#[derive(Clone, Copy)]
pub struct Module<'a> {
    pub(super) schema: &'a Schema,
    pub(super) id: u32,
}

/// One file of a module: the module's own, or a submodule.
#[derive(Clone, Copy)]
pub struct Unit<'a> {
    pub(super) schema: &'a Schema,
    pub(super) id: u32,
}

/// An `import` or `include`, and what it found.
#[derive(Clone, Copy)]
pub struct Link<'a> {
    pub statement: Decl<'a>,
    /// Also when it is of the wrong kind or fails a constraint.
    pub file: Option<&'a Arc<SourceFile>>,
    pub unmet: Option<&'a Unmet>,
    pub unit: Option<Unit<'a>>,
}

impl<'a> Module<'a> {
    pub(super) fn new(schema: &'a Schema, id: u32) -> Module<'a> {
        Module { schema, id }
    }

    pub(super) fn data(self) -> &'a ModuleData {
        &self.schema.linkage.graph.modules[self.id as usize]
    }

    pub fn name(self) -> &'a str {
        let file = self.main().file();
        file.belongs_to().unwrap_or(file.name())
    }

    /// The module's own file, or a submodule whose module was not found.
    pub fn main(self) -> Unit<'a> {
        Unit::new(self.schema, self.data().units[0])
    }

    pub fn units(self) -> impl ExactSizeIterator<Item = Unit<'a>> {
        self.data().units.iter().map(move |&unit| Unit::new(self.schema, unit))
    }

    /// The substatements of the module and of all its submodules.
    pub fn body(self) -> impl Iterator<Item = Decl<'a>> {
        self.units().filter_map(Unit::root).flat_map(Decl::children)
    }

    /// The top-level statements with this keyword, such as the typedefs that the module exports.
    pub fn top_level(self, keyword: Keyword) -> impl Iterator<Item = Decl<'a>> {
        self.body_where(move |it| it == keyword)
    }

    pub(super) fn body_where(
        self,
        wanted: impl Fn(Keyword) -> bool + Copy,
    ) -> impl Iterator<Item = Decl<'a>> {
        self.units()
            .flat_map(move |unit| unit.tree().body(wanted).map(move |it| Decl::new(unit, it)))
    }

    /// Whether the two are revisions of one module.
    pub fn shares_namespace(self, other: Module) -> bool {
        self.data().namespace == other.data().namespace
    }

    /// False if a submodule is missing or a file is cut short, so that a name may yet exist.
    pub fn is_complete(self) -> bool {
        self.data().is_complete
    }
}

impl<'a> Unit<'a> {
    pub(super) fn new(schema: &'a Schema, id: u32) -> Unit<'a> {
        Unit { schema, id }
    }

    pub fn schema(self) -> &'a Schema {
        self.schema
    }

    fn data(self) -> &'a UnitData {
        &self.schema.linkage.graph.units[self.id as usize]
    }

    pub fn file(self) -> &'a Arc<SourceFile> {
        &self.schema.linkage.files[self.id as usize]
    }

    #[inline]
    pub fn tree(self) -> &'a Tree {
        &self.file().tree
    }

    pub fn yang_version(self) -> YangVersion {
        self.tree().yang_version()
    }

    pub fn module(self) -> Module<'a> {
        Module::new(self.schema, self.data().module)
    }

    #[inline]
    pub fn decl(self, id: StmtId) -> Decl<'a> {
        Decl::new(self, self.tree().statement(id))
    }

    /// The `module` or `submodule` statement.
    pub fn root(self) -> Option<Decl<'a>> {
        self.tree().root().map(|root| Decl::new(self, root))
    }

    /// The innermost statement that a cursor at `offset` touches.
    pub fn decl_at(self, offset: usize) -> Option<Decl<'a>> {
        self.tree().statement_at(offset).map(|statement| Decl::new(self, statement))
    }

    /// Every statement of the file, in source order.
    pub fn decls(self) -> impl Iterator<Item = Decl<'a>> {
        self.tree().statements().map(move |statement| Decl::new(self, statement))
    }

    /// The file's statements with this keyword, at any depth.
    pub fn all(self, keyword: Keyword) -> impl Iterator<Item = Decl<'a>> {
        self.tree().all(keyword).map(move |statement| Decl::new(self, statement))
    }

    /// `None` for a statement of another tree, such as an earlier version of this one.
    pub fn decl_of(self, statement: Stmt<'a>) -> Option<Decl<'a>> {
        std::ptr::eq(statement.tree(), self.tree()).then(|| Decl::new(self, statement))
    }

    /// The file's imports and includes, in source order.
    pub fn links(self) -> impl Iterator<Item = Link<'a>> {
        (0..self.data().links.len()).map(move |index| self.nth_link(index))
    }

    pub fn link(self, statement: StmtId) -> Option<Link<'a>> {
        let found = self.data().links.binary_search_by_key(&statement, |link| link.statement);
        found.ok().map(|index| self.nth_link(index))
    }

    fn nth_link(self, index: usize) -> Link<'a> {
        let link = &self.data().links[index];
        let unit = link.unit.map(|unit| Unit::new(self.schema, unit));
        Link {
            statement: self.decl(link.statement),
            file: link.stray.as_ref().or(unit.map(Unit::file)),
            unmet: link.unmet.as_ref(),
            unit,
        }
    }

    /// The module that `prefix` means in this file; without a prefix, the file's own.
    pub fn module_of(self, prefix: Option<&str>) -> Result<Module<'a>, Unresolved> {
        let Some(prefix) = prefix else { return Ok(self.module()) };
        match self.data().prefixes.get(prefix) {
            Some(&Some(module)) => Ok(Module::new(self.schema, module)),
            Some(None) => Err(Unresolved::Unavailable),
            None => Err(Unresolved::UnknownPrefix),
        }
    }

    /// Whether this is a submodule that the module it belongs to does not include.
    pub fn is_stray(self) -> bool {
        self.schema.linkage.graph.subject_is_stray && self.id == self.schema.linkage.graph.subject
    }
}

/// Views are equal when they show the same thing of one schema.
macro_rules! identified_by_id {
    ($($view:ident),*) => {$(
        impl PartialEq for $view<'_> {
            fn eq(&self, other: &Self) -> bool {
                self.id == other.id && std::ptr::eq(self.schema, other.schema)
            }
        }

        impl Eq for $view<'_> {}

        impl std::hash::Hash for $view<'_> {
            fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
                self.id.hash(state);
            }
        }
    )*};
}
pub(super) use identified_by_id;

identified_by_id!(Module, Unit);

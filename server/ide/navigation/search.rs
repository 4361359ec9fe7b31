//! Finds what is spelled as a symbol is, in each module that can see it.

use std::ffi::OsString;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::instances::is_reusable;
use super::occurrence::{Occurrence, Symbol};
use super::resolver::Resolver;
use crate::schema::{Decl, Module, Schema, Unit};
use crate::syntax::{ArgumentKind, Keyword, Stmt};
use crate::workspace::{SourceFile, Workspace};

/// Shows `visit` the schema of each module that can see what `file` defines, its own first.
pub fn each_dependent_schema<T>(
    workspace: &Workspace,
    file: &Arc<SourceFile>,
    mut visit: impl FnMut(&Schema) -> ControlFlow<T>,
) -> ControlFlow<T> {
    let own = Schema::new(workspace, file);
    visit(&own)?;
    each_uncovered(workspace, &dependents(&own), paths_of(&own), |_| true, visit)
}

/// The files that can see what the schema's file defines, modules before submodules.
fn dependents(own: &Schema) -> Vec<Arc<SourceFile>> {
    let mut dependents = own.workspace().dependents(own.unit().file());
    if own.module().main() != own.unit() {
        dependents.extend(own.workspace().dependents(own.module().main().file()));
    }
    dependents.sort_by_key(|it| it.is_submodule());
    let mut seen = FxHashSet::default();
    dependents.retain(|it| seen.insert(it.path.clone()));
    dependents
}

/// The files of the schema's module.
pub(super) fn paths_of(schema: &Schema) -> FxHashSet<PathBuf> {
    schema.module().units().map(|unit| unit.file().path.clone()).collect()
}

/// Shows `visit` the schema of each wanted file that is not part of an earlier one.
pub(super) fn each_uncovered<T>(
    workspace: &Workspace,
    files: &[Arc<SourceFile>],
    mut covered: FxHashSet<PathBuf>,
    wanted: impl Fn(&SourceFile) -> bool,
    mut visit: impl FnMut(&Schema) -> ControlFlow<T>,
) -> ControlFlow<T> {
    workspace.expect_files(files.len());
    for file in files {
        if !covered.contains(&file.path) && wanted(file) {
            let schema = Schema::new(workspace, file);
            covered.extend(paths_of(&schema));
            visit(&schema)?;
        }
        workspace.finish_file();
    }
    ControlFlow::Continue(())
}

/// The modules in which something may refer to a symbol, and what to look at in each.
pub struct Search<'s> {
    pub symbol: &'s Symbol,
    /// The file whose dependents are searched.
    home: &'s Arc<SourceFile>,
    /// Modules before submodules, and none that is part of the home's module.
    pub(super) dependents: Vec<Arc<SourceFile>>,
    pub(super) own_paths: FxHashSet<PathBuf>,
    /// Those of the home's module and of its dependents.
    paths: FxHashSet<OsString>,
}

impl<'s> Search<'s> {
    pub fn new(workspace: &Workspace, symbol: &'s Symbol) -> Search<'s> {
        Search::from(workspace, symbol, &symbol.file)
    }

    /// As if the symbol were declared in `home`.
    pub fn from(
        workspace: &Workspace,
        symbol: &'s Symbol,
        home: &'s Arc<SourceFile>,
    ) -> Search<'s> {
        let own = Schema::new(workspace, home);
        let own_paths = paths_of(&own);
        let is_local = symbol.statement().is(Keyword::Prefix);
        let mut dependents = if is_local { Vec::new() } else { dependents(&own) };
        dependents.retain(|it| !own_paths.contains(&it.path));
        let paths =
            dependents.iter().map(|it| &it.path).chain(&own_paths).map(Into::into).collect();
        Search { symbol, home, dependents, own_paths, paths }
    }

    /// Shows `visit` the schema of each such module, the home's first.
    pub fn each_schema<T>(
        &self,
        workspace: &Workspace,
        mut visit: impl FnMut(&Schema) -> ControlFlow<T>,
    ) -> ControlFlow<T> {
        visit(&Schema::new(workspace, self.home))?;
        each_uncovered(
            workspace,
            &self.dependents,
            self.own_paths.clone(),
            |it| self.wants(it),
            visit,
        )
    }

    /// A module can reach a node through the paths of a grouping that it imports.
    pub(super) fn wants(&self, file: &SourceFile) -> bool {
        self.symbol.is_found_by_paths()
            || file.tree.statements().any(|it| may_mention(it, self.symbol.name()))
    }

    /// The occurrences that are spelled as the symbol is, whatever they mean: in the schema's module,
    /// and in the paths that it may have got from its imports. The resolver is the one that found them.
    pub fn namesakes<'a>(&self, schema: &'a Schema) -> (Vec<Occurrence<'a>>, Resolver<'a>) {
        self.namesakes_where(schema, |_| true)
    }

    /// As `namesakes`, in some of the files.
    pub fn namesakes_where<'a>(
        &self,
        schema: &'a Schema,
        is_wanted: impl Fn(Unit) -> bool,
    ) -> (Vec<Occurrence<'a>>, Resolver<'a>) {
        use Keyword::{Default, Must, Path, Prefix, Prefixed, When};
        let (mut resolver, name) = (Resolver::thorough(), self.symbol.name());
        if self.symbol.statement().is(Prefix) {
            return (resolver.namesakes_in(schema.unit(), self.symbol), resolver);
        }
        let imported = if !self.symbol.is_found_by_paths() {
            Vec::new()
        } else if self.covers_imports_of(schema) {
            resolver.instances.confine_to(schema.module())
        } else {
            let modules = schema.modules().filter(|&it| it != schema.module());
            modules.flat_map(Module::units).filter_map(Unit::root).collect()
        };
        let imported = (imported.into_iter().filter(|it| is_wanted(it.unit())))
            .flat_map(Decl::descendants)
            .filter(|it| matches!(it.keyword(), Must | When | Path | Prefixed | Default))
            .filter(|it| it.arg().contains(name) && is_reusable(*it));
        let own = schema.module().units().filter(|&it| is_wanted(it)).flat_map(Unit::decls);
        (resolver.namesakes_among(own.chain(imported), name), resolver)
    }

    /// Whether each imported module is searched by itself, or cannot see the home. What such a
    /// module does with its groupings need not be followed again for each of its importers.
    pub(super) fn covers_imports_of(&self, schema: &Schema) -> bool {
        let is_searched = |unit: Unit| self.paths.contains(unit.file().path.as_os_str());
        let sees_home = |unit: Unit| {
            unit.file().is_copy_of(self.home)
                || unit.links().filter_map(|it| it.unit).any(is_searched)
        };
        // Which of two revisions of a module has its augments applied differs between schemas.
        let mut names = FxHashSet::default();
        schema.modules().all(|module| {
            names.insert(module.name())
                && (is_searched(module.main()) || !module.units().any(sees_home))
        })
    }
}

fn may_mention(statement: Stmt, name: &str) -> bool {
    use Keyword::*;
    match statement.keyword() {
        Prefixed => statement.keyword_text().contains(name) || statement.arg().contains(name),
        Default | Enum => statement.arg().contains(name),
        other if matches!(other.argument(), ArgumentKind::Text | ArgumentKind::Pattern) => false,
        _ => statement.arg().contains(name),
    }
}

impl<'a> Resolver<'a> {
    /// The occurrences in `unit` that are spelled as `symbol` is, whatever they mean.
    pub fn namesakes_in(&mut self, unit: Unit<'a>, symbol: &Symbol) -> Vec<Occurrence<'a>> {
        self.namesakes_among(unit.decls(), symbol.name())
    }

    fn namesakes_among(
        &mut self,
        statements: impl Iterator<Item = Decl<'a>>,
        name: &str,
    ) -> Vec<Occurrence<'a>> {
        let mentioning = statements.filter(|it| may_mention(**it, name));
        let mentioning = mentioning.inspect(|it| it.schema().workspace().stop_if_cancelled());
        mentioning.flat_map(|it| self.occurrences(it)).filter(|it| it.name == name).collect()
    }
}

//! Finds the occurrences of a symbol in the workspace.

use std::ops::ControlFlow;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::instances::is_reusable;
use super::{Occurrence, Resolver, Symbol};
use crate::ide::Location;
use crate::schema::{Decl, Schema, Unit};
use crate::syntax::{ArgumentKind, Keyword, Stmt};
use crate::workspace::{SourceFile, Workspace};

/// Shows `visit` the schema of each module that can see what `file` defines, its own first.
/// Files that are not `wanted` get no schema of their own.
pub fn each_dependent_schema<T>(
    workspace: &Workspace,
    file: &Arc<SourceFile>,
    wanted: impl Fn(&SourceFile) -> bool,
    mut visit: impl FnMut(&Schema) -> ControlFlow<T>,
) -> ControlFlow<T> {
    let own = Schema::new(workspace, file);
    visit(&own)?;
    let paths = |schema: &Schema| {
        schema.module().units().map(|unit| unit.file().path.clone()).collect::<Vec<_>>()
    };
    let mut covered = FxHashSet::from_iter(paths(&own));
    let mut dependents = workspace.dependents(file);
    if own.module().main() != own.unit() {
        dependents.extend(workspace.dependents(own.module().main().file()));
    }
    dependents.sort_by_key(|it| it.is_submodule());
    workspace.expect_files(dependents.len());
    for dependent in dependents {
        if !covered.contains(&dependent.path) && wanted(&dependent) {
            let schema = Schema::new(workspace, &dependent);
            covered.extend(paths(&schema));
            visit(&schema)?;
        }
        workspace.finish_file();
    }
    ControlFlow::Continue(())
}

/// As `each_dependent_schema`, for those in which something may refer to `symbol`.
pub fn each_schema_seeing<T>(
    workspace: &Workspace,
    symbol: &Symbol,
    mut visit: impl FnMut(&Schema) -> ControlFlow<T>,
) -> ControlFlow<T> {
    if symbol.statement().is(Keyword::Prefix) {
        return visit(&Schema::new(workspace, &symbol.file));
    }
    // A module can reach a node through the paths of a grouping that it imports.
    let wanted = |file: &SourceFile| {
        symbol.is_node() || file.tree.statements().any(|it| may_mention(it, symbol.name()))
    };
    each_dependent_schema(workspace, &symbol.file, wanted, visit)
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

    /// The same in the schema's module, and in the paths that it may have got from its imports.
    pub fn namesakes(&mut self, schema: &'a Schema, symbol: &Symbol) -> Vec<Occurrence<'a>> {
        if symbol.statement().is(Keyword::Prefix) {
            return self.namesakes_in(schema.unit(), symbol);
        }
        use Keyword::{Must, Path, Prefixed, When};
        let own = schema.module().units().flat_map(Unit::decls);
        let imported = (schema.modules().filter(|&it| symbol.is_node() && it != schema.module()))
            .flat_map(|module| module.units().flat_map(Unit::decls))
            .filter(|it| matches!(it.keyword(), Must | When | Path | Prefixed))
            .filter(|it| it.arg().contains(symbol.name()) && is_reusable(*it));
        self.namesakes_among(own.chain(imported), symbol.name())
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

/// Sorted by file and place, without the declaration.
pub fn references(workspace: &Workspace, symbol: &Symbol) -> Vec<Location> {
    let mut found = Vec::new();
    let _ = each_schema_seeing::<()>(workspace, symbol, |schema| {
        let namesakes = Resolver::thorough().namesakes(schema, symbol);
        let referring = namesakes.iter().filter(|it| !it.is_declaration && it.means(symbol));
        found.extend(
            referring.map(|it| Location { file: it.statement.file().clone(), span: it.span() }),
        );
        ControlFlow::Continue(())
    });
    sort_and_merge(&mut found);
    found
}

pub fn sort_and_merge(locations: &mut Vec<Location>) {
    locations.sort_by(|a, b| (&a.file.path, a.span).cmp(&(&b.file.path, b.span)));
    locations.dedup_by(|a, b| a.span == b.span && a.file.path == b.file.path);
}

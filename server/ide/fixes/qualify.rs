//! Gives names the prefixes of the modules that have them, and imports those.

use std::cmp::Reverse;
use std::sync::Arc;
use std::time::Duration;

use rustc_hash::FxHashSet;

use crate::ide::importer::Importer;
use crate::ide::{Action, Change};
use crate::schema::{Decl, Node, Reference, Schema};
use crate::syntax::argument::name::QName;
use crate::syntax::argument::node_id;
use crate::syntax::argument::xpath::{self, Axis, Expr, ExprKind, NodeTest, PathStart};
use crate::syntax::{Edit, Keyword, Span};
use crate::workspace::{Catalog, Export, SourceFile};

/// For reading the names in the workspace. A later request goes on where this one stopped.
const PATIENCE: Duration = Duration::from_secs(3);
const MAX_OFFERED: usize = 5;
/// How many modules are tried as the start of a path, and how many as what adds its later steps.
const MAX_TRIED: usize = 16;

/// An action for each other module that has the definition.
pub fn definition(reference: Reference) -> Vec<Action> {
    let Reference { from, kind, name } = reference;
    let catalog = read_catalog(from);
    let action = |module: &str| {
        let mut importer = Importer::new(from.schema().workspace(), from.file());
        let qualified = format!("{}:{}", importer.plan(module)?, name.name);
        Some(action(from, &importer, &qualified, vec![Edit::replace(reference.span(), &qualified)]))
    };
    let modules = exporters(from, &catalog, |it| it.keyword == kind && *it.name == *name.name);
    modules.into_iter().filter_map(action).take(MAX_OFFERED).collect()
}

/// An action for each way in which prefixes make the absolute path at `span` lead to a node.
pub fn path(statement: Decl, span: Span) -> Vec<Action> {
    let Some(route) = Route::at(statement, span) else { return Vec::new() };
    let first = route.steps[0];
    let own_start = statement
        .unit()
        .module_of(first.prefix)
        .ok()
        .filter(|module| route.child(module.root(), first, statement).is_some());
    let as_written =
        own_start.and_then(|it| route.follow(statement.schema(), statement, it.name()).ok());
    if as_written
        .as_ref()
        .is_some_and(|modules| route.respellings(statement, modules).next().is_none())
    {
        return Vec::new();
    }
    let catalog = read_catalog(statement);
    let starts = own_start
        .map_or_else(|| adders(statement, &catalog, Export::TOP, first.name), |it| vec![it.name()]);
    let ways =
        starts.into_iter().take(MAX_TRIED).filter_map(|it| route.search(statement, &catalog, it));
    ways.filter_map(|modules| route.action(statement, &modules)).take(MAX_OFFERED).collect()
}

/// An absolute path that goes only downwards.
struct Route<'a> {
    steps: Vec<QName<'a>>,
    /// The names that predicates compare, each with the index of its step.
    keys: Vec<(usize, QName<'a>)>,
    is_in_data_tree: bool,
}

impl<'a> Route<'a> {
    fn at(statement: Decl<'a>, span: Span) -> Option<Route<'a>> {
        match statement.keyword() {
            Keyword::Augment | Keyword::Deviation if statement.is_top_level() => {
                let steps = node_id::parse(statement.arg(), 0).ok().filter(|it| it.absolute)?.steps;
                Some(Route { steps, keys: Vec::new(), is_in_data_tree: false })
            }
            Keyword::Path | Keyword::Must | Keyword::When => {
                let mut innermost = None;
                statement.xpath().valid().ok()?.walk(&mut |part| match &part.kind {
                    ExprKind::Path(path @ xpath::Path { start: PathStart::Root, .. })
                        if statement.span_of(part.range.clone()).encloses(span) =>
                    {
                        innermost = Some(&path.steps);
                    }
                    _ => {}
                });
                Route::in_data_tree(innermost?)
            }
            _ => None,
        }
    }

    fn in_data_tree(all: &[xpath::Step<'a>]) -> Option<Route<'a>> {
        let name_of = |step: &xpath::Step<'a>| match (step.axis, &step.test) {
            (Axis::Child, &NodeTest::Name(name)) => Some(name),
            _ => None,
        };
        let key_of = |predicate: &Expr<'a>| match &predicate.operands().next()?.kind {
            ExprKind::Path(xpath::Path { start: PathStart::Context, steps })
                if steps.len() == 1 =>
            {
                name_of(&steps[0])
            }
            _ => None,
        };
        let steps: Vec<QName> = all.iter().map_while(name_of).collect();
        let mut keys = Vec::new();
        for (index, step) in all[..steps.len()].iter().enumerate() {
            keys.extend(step.predicates.iter().filter_map(key_of).map(|key| (index, key)));
        }
        (!steps.is_empty()).then_some(Route { steps, keys, is_in_data_tree: true })
    }

    /// The module of each step, if the first is in `start`. Modules that add a step are brought in.
    fn search(&self, statement: Decl, catalog: &Catalog, start: &str) -> Option<Vec<String>> {
        let (workspace, file) = (statement.schema().workspace(), statement.file());
        let find = |module: &str| workspace.find(&file.path, module, None);
        let is_linked = statement.schema().modules().any(|it| it.name() == start);
        let mut companions: Vec<Arc<SourceFile>> =
            Vec::from_iter((!is_linked).then(|| find(start)).flatten());
        for _ in 0..MAX_TRIED {
            let schema = Schema::with_companions(workspace, file, &companions);
            let (under, name) = match self.follow(&schema, statement, start) {
                Ok(modules) => return Some(modules),
                Err(gap) => gap,
            };
            let is_new = |module: &&str| schema.modules().all(|it| it.name() != *module);
            let adders = adders(statement, catalog, &under, name);
            companions.push(
                adders
                    .into_iter()
                    .filter(|_| under != Export::TOP)
                    .filter(is_new)
                    .find_map(find)?,
            );
        }
        None
    }

    /// The module of each step; else the place, as an `Export` has it, and the name that is not there.
    fn follow(
        &self,
        schema: &Schema,
        statement: Decl,
        start: &str,
    ) -> Result<Vec<String>, (String, &'a str)> {
        let module = schema.modules().find(|it| it.name() == start);
        let mut node = module.ok_or((Export::TOP.to_owned(), self.steps[0].name))?.root();
        let mut modules = Vec::new();
        for &step in &self.steps {
            let gap = || (node.path(), step.name);
            node = self.child(node, step, statement).ok_or_else(gap)?;
            modules.push(node.module().name().to_owned());
        }
        Ok(modules)
    }

    /// In the module that the step's prefix means, or else in the parent's, or else in any.
    fn child<'s>(&self, parent: Node<'s>, step: QName, statement: Decl) -> Option<Node<'s>> {
        let children: Vec<Node> = match self.is_in_data_tree {
            true => parent.data_children().collect(),
            false => parent.children().collect(),
        };
        let written = module_meant(statement, step);
        let namesakes = children.into_iter().filter(|it| it.name() == step.name);
        namesakes
            .min_by_key(|it| (Some(it.module().name()) != written, it.module() != parent.module()))
    }

    /// The names that do not mean their step's module yet, each with that.
    fn respellings<'m>(
        &self,
        statement: Decl,
        modules: &'m [String],
    ) -> impl Iterator<Item = (QName<'a>, &'m str)> {
        let names = self.steps.iter().copied().enumerate().chain(self.keys.iter().copied());
        let meant = names.map(|(index, name)| (name, modules[index].as_str()));
        meant.filter(move |&(name, module)| module_meant(statement, name) != Some(module))
    }

    fn action(&self, statement: Decl, modules: &[String]) -> Option<Action> {
        let mut importer = Importer::new(statement.schema().workspace(), statement.file());
        let (mut edits, mut in_value) = (Vec::new(), Vec::new());
        for (name, module) in self.respellings(statement, modules) {
            let (range, prefix) =
                (name.start..name.name_range().start, importer.plan(module)? + ":");
            edits.push(Edit::replace(statement.span_of(range.clone()), &prefix));
            in_value.push(Edit::replace(Span::new(range.start, range.end), prefix));
        }
        let value = Edit::apply(statement.arg(), &in_value).filter(|_| !edits.is_empty())?;
        Some(action(
            statement,
            &importer,
            &value.split_whitespace().collect::<Vec<_>>().join(" "),
            edits,
        ))
    }
}

fn module_meant<'a>(statement: Decl<'a>, name: QName) -> Option<&'a str> {
    Some(statement.unit().module_of(name.prefix).ok()?.name())
}

fn read_catalog(statement: Decl) -> Catalog {
    let workspace = statement.schema().workspace();
    let catalog = workspace.catalog(&statement.file().path);
    workspace.read_exports(catalog.entries(), PATIENCE);
    catalog
}

/// The other modules that put a node called `name` `under` a place, and then those that may.
fn adders<'c>(statement: Decl, catalog: &'c Catalog, under: &str, name: &str) -> Vec<&'c str> {
    let is_node = |it: &Export| it.keyword.defines_schema_node() && *it.name == *name;
    let mut modules = exporters(statement, catalog, |it| *it.under == *under && is_node(it));
    let mut others =
        exporters(statement, catalog, |it| *it.under == *under && it.keyword == Keyword::Uses);
    others.retain(|it| !modules.contains(it));
    modules.extend(others);
    modules
}

/// The other modules with such an export: those that are imported, and then the most used first.
fn exporters<'c>(
    statement: Decl,
    catalog: &'c Catalog,
    is_wanted: impl Fn(&Export) -> bool,
) -> Vec<&'c str> {
    let mut seen = FxHashSet::from_iter([statement.module().name()]);
    let mut entries: Vec<_> =
        catalog.entries().filter(|it| it.exports().iter().any(&is_wanted)).collect();
    entries.sort_by_key(|it| {
        (statement.file().prefix_of_module(it.module()).is_none(), Reverse(it.users))
    });
    let modules = entries.into_iter().map(|it| it.module());
    modules.filter(|it| seen.insert(it)).collect()
}

fn action(statement: Decl, importer: &Importer, result: &str, edits: Vec<Edit>) -> Action {
    let modules: Vec<String> = importer.planned().map(|it| format!("\"{it}\"")).collect();
    let title = match modules.is_empty() {
        true => format!("Change to \"{result}\""),
        false => format!("Import {} and change to \"{result}\"", modules.join(", ")),
    };
    let edits = importer.edit().into_iter().chain(edits).collect();
    Action::quick_fix(title, Change::in_file(statement.file(), edits))
}

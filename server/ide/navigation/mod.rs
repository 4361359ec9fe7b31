//! From a name to its declaration, and back.
//!
//! All of it, and hover, rename and highlighting too, rests on the [`Occurrence`]s that a
//! [`Resolver`] finds in a statement.

mod expression;
pub mod hierarchy;
pub(super) mod instances;
pub mod linkage;
mod occurrence;
mod references;
mod resolver;
mod search;
#[cfg(test)]
mod tests;
mod values;
mod wide_paths;

use std::ops::ControlFlow;
use std::sync::Arc;

pub use occurrence::{Meaning, Occurrence, Symbol, pieces, unit_of};
pub use references::{references, sort_and_merge};
pub use resolver::{Resolver, linked_root};
pub use search::Search;
use search::each_dependent_schema;
pub use values::{members_named, value_types};

use crate::schema::{Decl, Node, Schema};
use crate::syntax::{Keyword, Span};
use crate::workspace::{SourceFile, Workspace};

/// Asks `answer` about the occurrence at `offset`. If that is a step out of a grouping which its
/// own module does not use, it is taken from the first module in which it leads somewhere.
pub fn with_occurrence<T>(
    workspace: &Workspace,
    file: &Arc<SourceFile>,
    offset: usize,
    answer: impl for<'a> Fn(&mut Resolver<'a>, Occurrence<'a>) -> Option<T>,
) -> Option<T> {
    let ask = |schema: &Schema| {
        let Some(unit) = unit_of(schema, file) else { return ControlFlow::Continue(()) };
        let mut resolver = Resolver::quick();
        match resolver.occurrence_at(unit, offset) {
            Some(found) if found.meanings.is_empty() && found.depends_on_use => {
                ControlFlow::Continue(())
            }
            found => ControlFlow::Break(found.and_then(|it| answer(&mut resolver, it))),
        }
    };
    each_dependent_schema(workspace, file, ask).break_value()?
}

/// The name at `offset`, and what it declares or refers to, which is at least one thing.
pub fn symbols_at(
    workspace: &Workspace,
    file: &Arc<SourceFile>,
    offset: usize,
) -> Option<(Span, Vec<Symbol>)> {
    let found = with_occurrence(workspace, file, offset, |_, found| {
        Some((found.span(), found.symbols().collect::<Vec<_>>()))
    });
    found.filter(|(_, symbols)| !symbols.is_empty())
}

/// As `symbols_at`, but the declaration of an import's prefix leads on to the module.
pub fn definition(
    workspace: &Workspace,
    file: &Arc<SourceFile>,
    offset: usize,
) -> Option<(Span, Vec<Symbol>)> {
    with_occurrence(workspace, file, offset, |_, found| {
        let is_binding = found.is_declaration && found.statement.is(Keyword::Prefix);
        let module = found.statement.parent().filter(|_| is_binding).and_then(linked_root);
        let declarations = found.meanings.iter().map(|it| module.unwrap_or(it.decl));
        Some((found.span(), declarations.map(Symbol::of).collect()))
    })
}

/// For a leaf or typedef, the typedef of its type; else the target of its leafref or the bases of
/// its identityref; else the `type` statement. For an enum or bit, what has it as a value.
pub fn type_definition(
    workspace: &Workspace,
    file: &Arc<SourceFile>,
    offset: usize,
) -> Option<(Span, Vec<Symbol>)> {
    with_occurrence(workspace, file, offset, |resolver, found| {
        let meaning = *found.meanings.first()?;
        let targets = match meaning.decl.keyword() {
            // On the name of a type, that type is what is asked for.
            Keyword::Typedef if !found.is_declaration => vec![meaning.decl],
            Keyword::Identity => bases_of(meaning.decl),
            Keyword::Enum | Keyword::Bit => {
                Vec::from_iter(meaning.decl.ancestors().find(|it| !it.is(Keyword::Type)))
            }
            _ => type_of(meaning.decl, resolver.node_of(meaning))?,
        };
        Some((found.span(), targets.into_iter().map(Symbol::of).collect()))
    })
}

fn type_of<'a>(decl: Decl<'a>, node: Option<Node<'a>>) -> Option<Vec<Decl<'a>>> {
    let statement = node.map_or(decl.child(Keyword::Type), |it| it.property(Keyword::Type))?;
    let named = statement.target().or_else(|| node?.leafref_target()?.decl());
    let targets = named.map_or_else(|| bases_of(statement), |it| vec![it]);
    Some(if targets.is_empty() { vec![statement] } else { targets })
}

fn bases_of(holder: Decl<'_>) -> Vec<Decl<'_>> {
    holder.children_of(Keyword::Base).filter_map(Decl::target).collect()
}

impl<'a> Resolver<'a> {
    /// The node that a path reached, or else the first that the statement defines.
    pub fn node_of(&mut self, meaning: Meaning<'a>) -> Option<Node<'a>> {
        let first = || self.instances.of(meaning.decl).first().map(|it| it.node);
        meaning.node.or_else(|| Symbol::of(meaning.decl).is_node().then(first)?)
    }
}

/// The occurrences in `file` of what is named at `offset`, each with whether it declares it.
pub fn highlights(
    workspace: &Workspace,
    file: &Arc<SourceFile>,
    offset: usize,
) -> Vec<(Span, bool)> {
    let schema = Schema::new(workspace, file);
    let mut resolver = Resolver::quick();
    let found = resolver.occurrence_at(schema.unit(), offset);
    let symbols: Vec<Symbol> = found.iter().flat_map(Occurrence::symbols).collect();
    let Some(first) = symbols.first() else { return Vec::new() };
    let namesakes = resolver.namesakes_in(schema.unit(), first);
    let same = namesakes.iter().filter(|it| symbols.iter().any(|symbol| it.means(symbol)));
    same.map(|it| (it.span(), it.is_declaration)).collect()
}

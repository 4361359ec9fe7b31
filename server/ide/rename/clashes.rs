//! What has the new name already (RFC 7950 section 6.2.1).

use super::{Refusal, members, place};
use crate::ide::navigation::{Resolver, Symbol};
use crate::schema::{Decl, Node, NodeKind, Schema};
use crate::syntax::Keyword;

/// Looks in one of the schemas that see `symbol`.
pub fn check<'a>(
    schema: &'a Schema,
    resolver: &mut Resolver<'a>,
    symbol: &Symbol,
    new_name: &str,
) -> Result<(), Refusal> {
    let Some(decl) = symbol.decl_in(schema) else { return Ok(()) };
    let other = match decl.keyword() {
        _ if symbol.is_node() => {
            let instances = resolver.instances.of(decl);
            instances.iter().find_map(|it| sibling(it.node, new_name)?.decl()).map(Symbol::of)
        }
        _ if symbol.is_member() => members::rival(schema, decl, new_name).map(Symbol::of),
        _ if decl.module() != schema.module() => None,
        Keyword::Prefix => resolver.prefix(decl.unit(), new_name).map(Symbol::of),
        Keyword::Module | Keyword::Submodule => {
            let file = schema.workspace().find(&symbol.file.path, new_name, None);
            file.and_then(|file| Some(Symbol::new(&file, file.tree.root()?)))
        }
        _ => definition(decl, new_name).map(Symbol::of),
    };
    other.map_or(Ok(()), |other| {
        let (kind, place) = (other.statement().keyword_text(), place(&other.location()));
        Err(format!("the name \"{new_name}\" is taken by the {kind} at {place}"))
    })
}

/// One in the same scope, around it or inside it, as none may hide another.
fn definition<'a>(decl: Decl<'a>, name: &str) -> Option<Decl<'a>> {
    let is_seen_by = |outer: Decl, inner: Decl| {
        outer.is_top_level() || outer.parent().is_some_and(|scope| scope.contains(*inner))
    };
    let mut definitions = decl.module().units().flat_map(|unit| unit.all(decl.keyword()));
    definitions.find(|&it| it.arg() == name && (is_seen_by(it, decl) || is_seen_by(decl, it)))
}

/// The cases of a choice share their names, and so does all else under one data node.
fn sibling<'a>(node: Node<'a>, name: &str) -> Option<Node<'a>> {
    let parent = node.parent()?;
    let is_case = |node: Node| node.kind() == NodeKind::Case;
    if is_case(node) {
        return parent.child(node.module(), name);
    }
    let shorthand = Some(parent).filter(|&it| is_case(it) && it.is_implicit());
    shorthand.and_then(|case| sibling(case, name)).or_else(|| {
        let mut nodes =
            node.ancestors().find(|it| !it.kind().is_choice_or_case())?.children_through_choices();
        nodes.find(|&it| {
            it.name() == name && !is_case(it) && it.module().shares_namespace(node.module())
        })
    })
}

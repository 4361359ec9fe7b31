//! Moves nodes into a new grouping, or a restricted type into a new typedef.

use rustc_hash::FxHashSet;

use super::writer::{Writer, starts_line, with_comments};
use super::{Rewrite, is_node, treats_uses_as_nodes};
use crate::schema::{Decl, Status};
use crate::syntax::argument::name::{QName, is_identifier};
use crate::syntax::substatements::{Cardinality, Substatements};
use crate::syntax::{Edit, Keyword, Span, YangVersion, editing, indentation_at, line_start};

pub fn grouping(nodes: &[Decl]) -> Option<Rewrite> {
    let (first, last) = (*nodes.first()?, *nodes.last()?);
    let parent = first.parent()?;
    let allows = |table: &Substatements, keyword| {
        table.cardinality(keyword, first.unit().yang_version()) != Cardinality::Never
    };
    let in_grouping = Substatements::of_keyword(Keyword::Grouping);
    let in_parent = parent.data_extension().and_then(|it| it.substatements());
    let is_possible = nodes.iter().all(|&it| is_node(it) && allows(in_grouping, it.keyword()))
        && allows(in_parent.unwrap_or(Substatements::of(*parent)), Keyword::Uses)
        && treats_uses_as_nodes(parent);
    // These would only give a grouping a second name.
    let is_whole_grouping = parent.is(Keyword::Grouping)
        && parent.children().filter(|&it| is_node(it)).count() == nodes.len();
    if !is_possible || is_whole_grouping || (first == last && first.is(Keyword::Uses)) {
        return None;
    }
    let namesake = if first == last { first } else { parent };
    let name = fresh_name(first, Keyword::Grouping, namesake.arg(), "group");
    let span = with_comments(first.tree(), first.span().cover(last.span()));
    extract(nodes, span, (Keyword::Grouping, Keyword::Uses), &name)
}

pub fn typedef(statement: Decl) -> Option<Rewrite> {
    let owner = statement.ancestors().find(|it| !it.is(Keyword::Type))?;
    // YANG 1 leaves open whose namespace a typedef's path means once another module uses it.
    let is_path_in_doubt = statement.unit().yang_version() == YangVersion::V1
        && statement.descendants().any(|it| it.is(Keyword::Path))
        && statement.ancestors().any(|it| it.is(Keyword::Grouping) || it.is(Keyword::Deviation));
    if statement.parent()?.is(Keyword::Typedef) || statement.is_inside_opaque() || is_path_in_doubt
    {
        return None;
    }
    let name = fresh_name(statement, Keyword::Typedef, owner.arg(), "type");
    extract(&[statement], statement.span(), (Keyword::Typedef, Keyword::Type), &name)
}

/// A name that no definition of this kind has in any scope of the module, as none may hide another.
fn fresh_name(place: Decl, kind: Keyword, namesake: &str, suffix: &str) -> String {
    let definitions = place.module().units().flat_map(|unit| unit.all(kind));
    let taken: FxHashSet<&str> = definitions.map(|it| it.arg()).collect();
    let last_step = QName::split(namesake.rsplit('/').next().unwrap_or_default(), 0).name;
    let base = format!("{}-{suffix}", if is_identifier(last_step) { last_step } else { "new" });
    let numbered = (2..).map(|number| format!("{base}-{number}"));
    let mut names = std::iter::once(base.clone()).chain(numbered);
    names.find(|name| !taken.contains(name.as_str())).unwrap_or_default()
}

/// Replaces `span`, which holds the siblings `moved`, with a reference to a new definition.
fn extract(
    moved: &[Decl],
    span: Span,
    (kind, reference): (Keyword, Keyword),
    name: &str,
) -> Option<Rewrite> {
    let (tree, anchor) = (moved[0].tree(), anchor(moved, span)?);
    let start = with_comments(tree, anchor.span()).start();
    let indent = indentation_at(tree.text(), start);
    let inner = format!("{indent}{}", editing::indent_unit(tree));
    let has_own_line = starts_line(tree, start);
    let at = if has_own_line { line_start(tree.text(), start) } else { start };
    let mut writer = Writer::at(tree, at);
    writer.push(&tree.text()[at..start]).push(&format!("{kind} {name} {{")).new_line(&inner);
    let statements = moved.iter().flat_map(|it| it.with_descendants()).map(|it| *it);
    writer.copy((tree, span), statements, &[], &inner);
    writer.new_line(indent).push("}").new_line("").new_line(if has_own_line { "" } else { indent });
    let replacement = format!("{reference} {name};");
    let edits = if start == span.start() {
        writer.push(&tree.text()[at..start]).push(&replacement);
        vec![Edit::replace(Span::new(at, span.end()), writer.finish())]
    } else {
        vec![Edit::insert(at, writer.finish()), Edit::replace(span, replacement)]
    };
    Some(Rewrite { title: format!("Extract {kind} \"{name}\""), edits })
}

/// The statement before which the definition goes: in the outermost scope from which every name in
/// `moved` means what it did.
fn anchor<'a>(moved: &[Decl<'a>], span: Span) -> Option<Decl<'a>> {
    let first = moved[0];
    let parent = first.parent()?;
    let is_retired = parent.inherited_status() != Status::Current
        || parent.node().is_some_and(|node| node.status() != Status::Current);
    let mut scope = first.unit().root()?;
    for reference in moved.iter().flat_map(|it| it.with_descendants()).flat_map(Decl::references) {
        let definition = reference.resolve().ok()?;
        // The new definition is current, and so could not refer to it (RFC 7950 section 7.21.2).
        if is_retired
            && definition.module() == first.module()
            && definition.status() > Status::Current
        {
            return None;
        }
        let home = definition.parent()?;
        if scope.contains(*home) && !span.encloses(definition.span()) {
            scope = home;
        }
    }
    first.with_ancestors().find(|it| it.parent() == Some(scope))
}

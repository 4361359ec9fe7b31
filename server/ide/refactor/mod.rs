//! Rewrites that leave the data tree as it is. Each is offered only where that is certain.

mod extract;
mod inline;
mod rebase;
mod requalify;
#[cfg(test)]
mod tests;
mod writer;

use std::sync::Arc;

use super::{Action, ActionKind, Change};
use crate::schema::{Decl, NodeKind, Schema};
use crate::syntax::{Edit, Format, Keyword, Span, Stmt, Tree};
use crate::workspace::{SourceFile, Workspace};

pub fn actions(workspace: &Workspace, file: &Arc<SourceFile>, span: Span) -> Vec<Action> {
    let tree = &file.tree;
    if !is_editable(tree) || workspace.is_library(&file.path) {
        return Vec::new();
    }
    let selected = selected_statements(tree, span);
    let around = tree.statement_at(span.start()).into_iter().flat_map(Stmt::with_ancestors);
    let mut around = around.filter(|it| it.span().encloses(span));
    let only = |statement: &Stmt| selected == [*statement];
    let restricted_type = (selected.iter().copied().filter(only).chain(&mut around))
        .find(|it| it.is(Keyword::Type) && it.children().next().is_some());
    if selected.is_empty() && restricted_type.is_none() {
        return Vec::new();
    }
    let schema = Schema::new(workspace, file);
    let decl = |statement: &Stmt| schema.unit().decl(statement.id());
    let selected: Vec<Decl> = selected.iter().map(decl).collect();
    let uses = selected.first().filter(|it| selected.len() == 1 && it.is(Keyword::Uses));
    let offers = [
        (ActionKind::Inline, uses.and_then(|&it| inline::uses(it))),
        (ActionKind::Extract, extract::grouping(&selected)),
        (ActionKind::Extract, restricted_type.and_then(|it| extract::typedef(decl(&it)))),
    ];
    let action = |(kind, rewrite): (ActionKind, Option<Rewrite>)| {
        let Rewrite { title, edits } = rewrite?;
        let is_safe = !edits.iter().any(|edit| may_move_a_string(tree, edit));
        is_safe.then(|| Action { title, kind, change: Change::in_file(file, edits), notice: None })
    };
    offers.into_iter().filter_map(action).collect()
}

struct Rewrite {
    title: String,
    edits: Vec<Edit>,
}

fn is_editable(tree: &Tree) -> bool {
    tree.format() == Format::Yang && tree.errors().is_empty()
}

/// The statement whose keyword and argument hold `span`, or else the siblings that it covers.
fn selected_statements(tree: &Tree, span: Span) -> Vec<Stmt<'_>> {
    let source = &tree.text()[span.range()];
    let start = span.end() - source.trim_start().len();
    let span = Span::new(start, start + source.trim().len());
    let around = tree.statement_at(start).into_iter().flat_map(Stmt::with_ancestors);
    let Some(holder) = around.into_iter().find(|it| it.span().encloses(span)) else {
        return Vec::new();
    };
    let head_end = holder.block_span().map_or(holder.span().end, |block| block.start + 1);
    if span.end <= head_end || span == holder.span() {
        return vec![holder];
    }
    let overlaps = |it: &Stmt| it.span().start < span.end && span.start < it.span().end;
    let siblings: Vec<Stmt> = holder.children().filter(overlaps).collect();
    let is_whole = span.start >= head_end && siblings.iter().all(|it| span.encloses(it.span()));
    if is_whole { siblings } else { Vec::new() }
}

/// The value of a string of several lines depends on the column in which it opens (RFC 7950
/// section 6.1.3), so no such string may open on the rest of an edited line.
fn may_move_a_string(tree: &Tree, edit: &Edit) -> bool {
    let line = tree.lines().span(tree.lines().line_of(edit.span.end()));
    let rest = &tree.text()[edit.span.end()..line.end()];
    let keeps_columns = line.start == edit.span.end && edit.text.ends_with(['\n', '\r']);
    let crossing = tree.statement_at(line.end()).filter(|it| it.arg_span().start < line.end);
    !keeps_columns && rest.contains('"') && crossing.is_some_and(|it| it.arg_span().end >= line.end)
}

/// Whether a `uses` and the nodes that it brings mean the same under `parent`. In a choice they do
/// not, and what another party's extension makes of them is not known.
fn treats_uses_as_nodes(parent: Decl) -> bool {
    let is_choice = || parent.node().is_none_or(|node| node.kind() == NodeKind::Choice);
    let is_opaque = parent.is_opaque() || parent.is_inside_opaque();
    !(parent.is(Keyword::Choice) || (parent.is_augmentation() && is_choice()) || is_opaque)
}

/// Whether a grouping can hold the statement, and it adds to the schema tree.
fn is_node(statement: Decl) -> bool {
    statement.keyword().is_data_definition()
        || matches!(statement.keyword(), Keyword::Action | Keyword::Notification)
}

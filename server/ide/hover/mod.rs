//! What is shown for the text under the pointer.

mod amenders;
pub mod data;
mod definitions;
mod device;
mod language;
mod modules;
mod nodes;
mod patterns;
mod status;
#[cfg(test)]
mod tests;
mod trees;
mod types;
mod versions;

use std::sync::Arc;

use super::navigation::{self, Symbol};
use super::{Markup, outline};
use crate::schema::{Decl, Schema};
use crate::syntax::{Keyword, Span, Stmt};
use crate::workspace::{Known, SourceFile, Workspace};

/// The most entries of one list.
const MAX_LISTED: usize = 12;

/// The most bytes of one text from a module.
const MAX_TEXT: usize = 8_000;

pub struct Hover {
    pub span: Span,
    pub markup: Markup,
}

pub fn hover(workspace: &Workspace, file: &Arc<SourceFile>, offset: usize) -> Option<Hover> {
    let statement = file.tree.statement_at(offset)?;
    let is_on_keyword = statement.keyword_span().touches(offset);
    let comments = file.tree.comments();
    let next_comment = comments.get(comments.partition_point(|it| it.end() <= offset));
    let is_in_comment = next_comment.is_some_and(|it| it.start() <= offset);
    if is_in_comment || !(is_on_keyword || statement.arg_span().touches(offset)) {
        return None;
    }
    let mut markup = Markup::default();
    let span = if is_on_keyword && statement.keyword().is_builtin() {
        language::keyword(&mut markup, statement.keyword());
        illustrate(&mut markup, workspace, file, statement);
        statement.keyword_span()
    } else if let Some(named) = of_name(workspace, file, offset) {
        return Some(named);
    } else if is_on_keyword {
        return None;
    } else if let Some(span) = language::function(&mut markup, statement, offset) {
        span
    } else {
        let schema = Schema::new(workspace, file);
        argument(&mut markup, schema.unit().decl(statement.id()));
        statement.value_span()
    };
    (!markup.is_empty()).then_some(Hover { span, markup })
}

/// What these statements do is shown on their keyword too.
fn illustrate(markup: &mut Markup, workspace: &Workspace, file: &Arc<SourceFile>, statement: Stmt) {
    let describe = match statement.keyword() {
        Keyword::Uses => trees::describe,
        Keyword::Pattern if statement.has_arg() => patterns::examples,
        _ => return,
    };
    describe(markup.rule(), Schema::new(workspace, file).unit().decl(statement.id()));
}

fn of_name(workspace: &Workspace, file: &Arc<SourceFile>, offset: usize) -> Option<Hover> {
    navigation::with_occurrence(workspace, file, offset, |resolver, found| {
        let mut markup = Markup::default();
        definitions::occurrence(&mut markup, resolver, &found);
        (!markup.is_empty()).then(|| Hover { span: found.span(), markup })
    })
}

/// An argument that names nothing.
fn argument(markup: &mut Markup, statement: Decl) {
    let Some(parent) = statement.parent() else { return };
    let known = statement.file().known_extension(*statement);
    match (statement.keyword(), known) {
        (Keyword::Type, _) => language::builtin(markup, statement),
        (Keyword::Pattern, _) => patterns::describe(markup, statement),
        (Keyword::Revision, _) => versions::revision(markup, statement),
        (Keyword::Status, _) => status::of_statement(markup, statement),
        (_, Some(Known::StatusDescription)) => status::of_statement(markup, parent),
        (_, Some(Known::ModuleTag)) => versions::tag(markup, statement),
        (_, Some(known)) if known.scheme().is_some() => versions::version(markup, statement, known),
        (Keyword::RevisionDate, _) | (_, Some(_)) if modules::is_linkage(parent) => {
            modules::choice(markup, parent)
        }
        _ => {}
    }
}

/// The statement's first line, such as `leaf mtu`.
fn heading(markup: &mut Markup, statement: Decl) {
    let name = if statement.has_arg() { outline::name(*statement) } else { String::new() };
    markup.code_block(format!("{} {}", statement.keyword_text(), shortened(&name)).trim_end());
}

fn documentation<'a>(markup: &mut Markup, property: impl Fn(Keyword) -> Option<Decl<'a>>) {
    if let Some(description) = property(Keyword::Description) {
        markup.paragraph().text(shortened(description.arg()));
    }
    if let Some(reference) = property(Keyword::Reference) {
        markup.paragraph().text("Reference: ").text(shortened(reference.arg()));
    }
}

fn shortened(text: &str) -> String {
    let text = text.trim();
    let kept = &text[..text.floor_char_boundary(MAX_TEXT)];
    if kept.len() < text.len() { format!("{kept}…") } else { kept.to_owned() }
}

fn link_to(markup: &mut Markup, text: &str, target: Decl) {
    markup.link(text, Symbol::of(target).location());
}

/// An item such as `Enums: a, b`, unless there are no `entries`.
fn listed<T>(
    markup: &mut Markup,
    label: &str,
    entries: impl IntoIterator<Item = T>,
    show: impl Fn(&mut Markup, T),
) {
    let mut entries = entries.into_iter();
    for (index, entry) in entries.by_ref().take(MAX_LISTED).enumerate() {
        match index {
            0 => markup.item().text(format!("{label}: ")),
            _ => markup.text(", "),
        };
        show(markup, entry);
    }
    if let more @ 1.. = entries.count() {
        markup.text(format!(" and {more} more"));
    }
}

/// An item with the arguments of `statements`.
fn arguments<'a>(markup: &mut Markup, label: &str, statements: impl IntoIterator<Item = Decl<'a>>) {
    listed(markup, label, statements, |markup, it| {
        markup.code(shortened(it.arg()));
    });
}

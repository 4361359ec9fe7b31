//! Blocks: the order of statements, the comments that go with each, and blank lines.

use super::head::write_head;
use super::page::Page;
use crate::syntax::substatements::{Section, Substatements};
use crate::syntax::{Children, Keyword, Span, Stmt};

/// A statement with the comments that move with it.
struct Item<'a> {
    above: &'a [Span],
    statement: Stmt<'a>,
    beside: &'a [Span],
    rank: u8,
}

pub(super) fn write_file(page: &mut Page) {
    let tree = page.tree;
    write_block(page, None, tree.top_level(), Span::new(0, tree.text().len()), 0);
    page.new_line(0);
}

fn write_statement<'a>(page: &mut Page<'a>, statement: Stmt<'a>, column: usize) {
    write_head(page, statement, column);
    if let Some(block) = statement.block_span() {
        let inner = column + page.layout.indent;
        write_block(page, Some(statement), statement.children(), block, inner);
        page.new_line_for(block.end() - 1, column, false);
        page.write("}");
    }
}

fn write_block<'a>(
    page: &mut Page<'a>,
    parent: Option<Stmt>,
    children: Children<'a>,
    block: Span,
    column: usize,
) {
    let next_start =
        |rest: &Children| rest.clone().next().map_or(block.end(), |it| it.span().start());
    let mut rest = children;
    let mut below = page.comments_in(block.start(), next_start(&rest));
    if parent.is_some() {
        let beside_brace = take_same_line(page, &mut below);
        page.comments(beside_brace, column);
    }
    let order = parent.filter(|_| page.layout.canonical_order).map(Substatements::of);
    let mut items: Vec<Item> = Vec::new();
    while let Some(statement) = rest.next() {
        let above = below;
        below = page.comments_in(statement.span().end(), next_start(&rest));
        // An extension stays behind the statement that it follows.
        let slot = order.and_then(|order| order.slot(statement.keyword()));
        let rank = slot.map(|slot| slot.rank).or(items.last().map(|item| item.rank)).unwrap_or(0);
        items.push(Item { above, statement, beside: take_same_line(page, &mut below), rank });
    }

    let was_reordering = page.is_reordering;
    page.is_reordering |= !items.is_sorted_by_key(|item| item.rank);
    items.sort_by_key(|item| item.rank);
    let in_module =
        parent.is_some_and(|it| matches!(it.keyword(), Keyword::Module | Keyword::Submodule));
    let mut previous = None;
    for item in &items {
        let mut blank_line = match previous.replace(item.statement) {
            None => Some(false),
            Some(previous) => (in_module && stand_apart(previous, item.statement)).then_some(true),
        };
        write_comment_lines(page, item.above, column, &mut blank_line);
        start_line(page, item.statement.span().start(), column, &mut blank_line);
        write_statement(page, item.statement, column);
        page.comments(item.beside, column);
    }
    write_comment_lines(page, below, column, &mut items.is_empty().then_some(false));
    page.is_reordering = was_reordering;
}

/// Removes and gives the comments that go on from the line before them.
fn take_same_line<'a>(page: &Page, comments: &mut &'a [Span]) -> &'a [Span] {
    let count = comments.iter().take_while(|comment| !page.starts_line(comment.start())).count();
    comments.split_off(..count).unwrap_or_default()
}

fn write_comment_lines(
    page: &mut Page,
    mut comments: &[Span],
    column: usize,
    blank_line: &mut Option<bool>,
) {
    while let Some(&first) = comments.split_off_first() {
        start_line(page, first.start(), column, blank_line);
        page.comment(first, Some(column));
        let beside = take_same_line(page, &mut comments);
        page.comments(beside, column);
    }
}

/// A blank line comes first where the source has any, unless `blank_line` decides, which it does once.
fn start_line(page: &mut Page, offset: usize, column: usize, blank_line: &mut Option<bool>) {
    let blank_line = blank_line.take().unwrap_or_else(|| page.follows_blank_line(offset));
    page.new_line_for(offset, column, blank_line);
}

/// Whether a blank line belongs between two neighbours in a module.
fn stand_apart(first: Stmt, second: Stmt) -> bool {
    match (Section::of(first.keyword()), Section::of(second.keyword())) {
        (Some(Section::Body), Some(Section::Body)) => {
            first.block_span().or(second.block_span()).is_some()
        }
        (Some(first), Some(second)) => first != second,
        _ => false,
    }
}

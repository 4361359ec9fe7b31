//! A statement from its keyword to its `;` or `{`.

use std::borrow::Cow;

use super::page::{Page, lines};
use crate::syntax::quoting::{self, Part};
use crate::syntax::{ArgumentKind, Keyword, Stmt, line_start, width};

/// The width of the `+ ` that stands left of a joined string, so that the quotes line up.
const PLUS_WIDTH: usize = 2;

pub(super) fn write_head(page: &mut Page, statement: Stmt, column: usize) {
    let (gap, terminator, end) = match statement.block_span() {
        Some(block) => (" ", "{", block.start()),
        None => ("", ";", statement.span().end() - 1),
    };
    page.write(statement.keyword_text());
    if statement.has_arg() {
        write_argument(page, statement, column, gap.len() + terminator.len());
    }
    page.comments(page.comments_in(statement.arg_span().end(), end), column + page.layout.indent);
    page.append(gap, terminator, column);
}

fn write_argument(page: &mut Page, statement: Stmt, column: usize, terminator_width: usize) {
    let (text, argument) = (page.tree.text(), statement.arg_span());
    let (beside, below) =
        (column + width(statement.keyword_text()) + 1, column + page.layout.indent);
    let strings: Vec<_> =
        quoting::parts(text, argument).map(|part| Quoted::new(text, part)).collect();
    let comments = page.comments_in(statement.keyword_span().end(), argument.start());
    page.comments(comments, below);

    let last_width = strings.last().map_or(0, |last| last.last_width() + terminator_width);
    let widest = strings.iter().map(Quoted::width).fold(last_width, usize::max);
    let fits_from = |column| column + widest <= page.layout.line_width;
    let has_paragraphs = statement.keyword().argument() == ArgumentKind::Text
        && strings.iter().any(|string| string.lines.len() > 1);
    let wants_own_line =
        is_prose(statement.keyword()) || has_paragraphs || (!fits_from(beside) && fits_from(below));
    let column = if !comments.is_empty() || (wants_own_line && !strings.is_empty()) {
        page.new_line(below);
        below
    } else {
        page.write(" ");
        beside
    };

    let Some((first, rest)) = strings.split_first() else {
        return page.write(page.source(argument));
    };
    first.write(page, column);
    for (previous, string) in strings.iter().zip(rest) {
        let plus = column.saturating_sub(PLUS_WIDTH);
        page.comments(page.comments_in(previous.part.span.end(), string.part.span.start()), plus);
        page.new_line(plus);
        page.write("+ ");
        string.write(page, plus + PLUS_WIDTH);
    }
}

fn is_prose(keyword: Keyword) -> bool {
    use Keyword::*;
    matches!(keyword, Contact | Description | Organization | Reference)
}

/// A quoted string, free to move to another column.
struct Quoted<'a> {
    part: Part,
    /// With the quotes, and without the whitespace that is no part of the value.
    lines: Vec<Cow<'a, str>>,
}

impl<'a> Quoted<'a> {
    fn new(text: &'a str, part: Part) -> Self {
        let source = &text[part.span.range()];
        // Between single quotes all whitespace counts, so the lines stay where they are.
        if !part.double_quoted || !source.contains(['\n', '\r']) {
            return Self { part, lines: lines(source).map(Cow::from).collect() };
        }
        let start = part.content.start();
        let margin = width(&text[line_start(text, start)..start]);
        let trimmed = lines(source).map(|line| line.trim_end_matches([' ', '\t']));
        let margins = std::iter::once(0).chain(std::iter::repeat(margin));
        Self {
            part,
            lines: trimmed.zip(margins).map(|(line, margin)| unindent(line, margin)).collect(),
        }
    }

    fn width(&self) -> usize {
        (0..self.lines.len()).map(|index| self.line_width(index)).max().unwrap_or(0)
    }

    fn last_width(&self) -> usize {
        self.line_width(self.lines.len() - 1)
    }

    /// Counted from the opening quote; later lines start one column after it.
    fn line_width(&self, index: usize) -> usize {
        width(&self.lines[index]) + usize::from(index > 0)
    }

    /// Writes the string where the page is, which is at `column`.
    fn write(&self, page: &mut Page, column: usize) {
        for (index, line) in self.lines.iter().enumerate() {
            if index > 0 {
                page.new_line(if line.is_empty() || !self.part.double_quoted {
                    0
                } else {
                    column + 1
                });
            }
            page.write(line);
        }
    }
}

fn unindent(line: &str, margin: usize) -> Cow<'_, str> {
    let (mut rest, mut column) = (line, 0);
    while column < margin && rest.starts_with([' ', '\t']) {
        column += width(&rest[..1]);
        rest = &rest[1..];
    }
    // The part of a tab that reaches past the margin is spaces of the value.
    if column > margin { (" ".repeat(column - margin) + rest).into() } else { rest.into() }
}

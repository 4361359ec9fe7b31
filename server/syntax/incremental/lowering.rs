//! From the grammar's nodes to statements.
//!
//! Whatever needs an error message, such as a special space that the grammar skips, makes it give up.

use std::sync::OnceLock;

use tree_sitter::{Node, TreeCursor};

use super::kept::Kept;
use crate::syntax::grammar::{Kind, span_of};
use crate::syntax::lexer::Lexer;
use crate::syntax::lines::line_end;
use crate::syntax::quoting::Part;
use crate::syntax::tree::{TreeBuilder, Value};
use crate::syntax::{Keyword, Span, Stmt};

/// `before` is the grammar's tree of the old text, which had no error, with the edits applied. `None` if
/// the new text has one.
pub(super) fn lower(
    text: &str,
    before: &tree_sitter::Tree,
    after: &tree_sitter::Tree,
    kept: &Kept,
) -> Option<TreeBuilder> {
    if after.root_node().has_error() {
        return None;
    }
    let mut lowering = Lowering { text, kept, builder: TreeBuilder::default(), at: 0 };
    lowering.builder.reserve(kept.room());
    match changed_statement(text, before, after, kept) {
        Some((old, node)) => lowering.only(old, node)?,
        None => lowering.file(after.root_node())?,
    }
    Some(lowering.builder)
}

/// The innermost statement that holds the edits and all that changed in the grammar's tree, as it was
/// and as it is.
fn changed_statement<'a>(
    text: &str,
    before: &tree_sitter::Tree,
    after: &'a tree_sitter::Tree,
    kept: &Kept<'a>,
) -> Option<(Stmt<'a>, Node<'a>)> {
    if before.root_node().has_error() {
        return None;
    }
    let replaced = kept.replaced;
    // The rest of the line is in, because a string's value depends on its column.
    let edited = Span::new(replaced.start, line_end(text, replaced.new_end));
    let ranges = before.changed_ranges(after).map(|it| Span::new(it.start_byte, it.end_byte));
    let changed = ranges.fold(edited, Span::cover);
    kept.old.statement_at(changed.start())?.with_ancestors().find_map(|old| {
        let span = Span::new(old.span().start(), replaced.new_offset(old.span().end())?);
        (span.start < changed.start && changed.end <= span.end).then_some(())?;
        let around = after.root_node().descendant_for_byte_range(span.start(), span.end())?;
        (Kind::of(around) == Kind::Statement && span_of(around) == span).then_some((old, around))
    })
}

struct Lowering<'a> {
    text: &'a str,
    kept: &'a Kept<'a>,
    builder: TreeBuilder,
    /// The end of the last token.
    at: usize,
}

impl Lowering<'_> {
    fn file(&mut self, root: Node) -> Option<()> {
        self.at = if self.text.starts_with('\u{feff}') { '\u{feff}'.len_utf8() } else { 0 };
        self.children(&mut root.walk())?;
        self.token(Span::empty(self.text.len()))
    }

    /// Lowers `node` in the place of `old`, and takes over all around it.
    fn only<'s>(&mut self, old: Stmt<'s>, node: Node) -> Option<()> {
        let (tree, growth) = (old.tree(), self.kept.replaced.growth());
        let siblings = |it: Stmt<'s>| it.parent().map_or(tree.top_level(), Stmt::children);
        let line: Vec<Stmt> = old.with_ancestors().collect();
        for &statement in line.iter().rev() {
            self.run(siblings(statement).take_while(|&it| it != statement), 0)?;
            if statement != old {
                self.builder.reopen(*statement.record());
            }
        }
        self.builder.adopt_comments(tree, Span::new(0, old.span().start()), 0);
        self.at = old.span().start();
        self.statement(&mut node.walk())?;
        for &statement in &line {
            if statement != old {
                self.builder.close(statement.span().end.wrapping_add(growth) as usize);
            }
            self.run(siblings(statement).skip_while(|&it| it != statement).skip(1), growth)?;
        }
        self.builder.adopt_comments(tree, Span::new(old.span().end(), tree.text().len()), growth);
        Some(())
    }

    fn run<'s>(&mut self, mut siblings: impl Iterator<Item = Stmt<'s>>, shift: u32) -> Option<()> {
        let Some(first) = siblings.next() else { return Some(()) };
        self.builder.adopt(first, siblings.last().unwrap_or(first), shift).then_some(())
    }

    fn children(&mut self, cursor: &mut TreeCursor) -> Option<()> {
        if cursor.goto_first_child() {
            self.node(cursor)?;
            while cursor.goto_next_sibling() {
                self.node(cursor)?;
            }
            cursor.goto_parent();
        }
        Some(())
    }

    fn node(&mut self, cursor: &mut TreeCursor) -> Option<()> {
        let node = cursor.node();
        let span = span_of(node);
        let mut lexer = Lexer::new(self.text, span.start());
        match Kind::of(node) {
            Kind::Statement => return self.statement(cursor),
            Kind::Argument => return self.children(cursor),
            Kind::Block => {
                self.builder.current()?.block_start = span.start;
                return self.children(cursor);
            }
            Kind::Keyword => {
                (lexer.keyword() == span && !lexer.is_at_quote()).then_some(())?;
                self.builder.open(Keyword::from_name(&self.text[span.range()]), span);
            }
            Kind::Unquoted => {
                let is_plain = lexer.peek().is_some_and(|it| it.is_ascii_graphic());
                (is_plain && !lexer.is_at_quote() && lexer.unquoted() == span).then_some(())?;
                self.builder.set_argument(span, Value::Bare);
            }
            Kind::Quoted => self.string(lexer.quoted().filter(|it| it.span == span)?)?,
            Kind::Unclosed => return None,
            Kind::Comment => self.builder.comments.push(span),
            Kind::Other => {}
        }
        self.token(span)
    }

    fn statement(&mut self, cursor: &mut TreeCursor) -> Option<()> {
        let span = span_of(cursor.node());
        self.token(Span::empty(span.start()))?;
        if let Some(end) =
            self.kept.take(&mut self.builder, self.text, span.start(), |it| it == span)
        {
            self.at = end;
            return Some(());
        }
        self.builder.limit_reached().is_none().then_some(())?;
        self.children(cursor)?;
        self.builder.close(span.end());
        Some(())
    }

    fn string(&mut self, part: Part) -> Option<()> {
        let so_far = *self.builder.current()?;
        let (span, value) = match so_far.value {
            Value::Absent if part.holds_its_value(self.text) => (part.span, Value::Quoted),
            Value::Absent => (part.span, self.builder.decoded(OnceLock::new())),
            Value::Decoded(_) => (so_far.argument.cover(part.span), so_far.value),
            _ => (so_far.argument.cover(part.span), self.builder.decoded(OnceLock::new())),
        };
        self.builder.set_argument(span, value);
        Some(())
    }

    /// Moves past a token, before which only plain white space may stand.
    fn token(&mut self, span: Span) -> Option<()> {
        let gap = self.text.as_bytes().get(self.at..span.start())?;
        self.at = span.end();
        gap.iter().all(|byte| matches!(byte, b' ' | b'\t' | b'\n' | b'\r')).then_some(())
    }
}

//! Writes the nodes of a grouping as a plan changes them. What does not change keeps its layout.

use rustc_hash::FxHashSet;

use super::plan::{Entry, Plan};
use crate::ide::refactor::writer::{Writer, comments_in, ends_line, with_comments};
use crate::schema::{Decl, Unit};
use crate::syntax::{Edit, Keyword, Span, editing, indentation_at, line_start};

pub struct Printer<'a, 'p> {
    plan: &'p Plan<'a>,
    writer: Writer,
    indent_unit: &'a str,
    printed_comments: FxHashSet<(Unit<'a>, Span)>,
    is_after_comment: bool,
}

impl<'a, 'p> Printer<'a, 'p> {
    /// The text that replaces `uses`.
    pub fn print(
        plan: &'p Plan<'a>,
        uses: Decl<'a>,
        grouping: Decl<'a>,
        nodes: &[Decl<'a>],
    ) -> String {
        let tree = uses.tree();
        let indent = indentation_at(tree.text(), uses.span().start());
        let new = || Printer {
            plan,
            writer: Writer::at(tree, uses.span().start()),
            indent_unit: editing::indent_unit(tree),
            printed_comments: FxHashSet::default(),
            is_after_comment: false,
        };
        let entries: Vec<Entry> = nodes.iter().map(|&node| node.into()).collect();
        // A rehearsal shows which comments of the `uses` go along with one of its statements.
        let mut rehearsal = new();
        if !comments_in(tree, uses.span()).is_empty() {
            rehearsal.body(grouping, &entries, indent);
        }
        let mut printer = new();
        printer.notes(uses, indent);
        for &comment in comments_in(tree, uses.span()) {
            if !rehearsal.printed_comments.contains(&(uses.unit(), comment)) {
                printer.comments(uses, comment, indent);
            }
        }
        printer.body(grouping, &entries, indent);
        if printer.is_after_comment && !ends_line(tree, uses.span().end()) {
            printer.writer.new_line(indent);
        }
        printer.writer.finish()
    }

    /// What the `uses` and its augments say of themselves has no statement left to stand in.
    fn notes(&mut self, uses: Decl<'a>, indent: &str) {
        let holders = std::iter::once(uses).chain(uses.children_of(Keyword::Augment));
        let is_note = |it: &Decl| it.is(Keyword::Description) || it.is(Keyword::Reference);
        for line in holders.flat_map(Decl::children).filter(is_note).flat_map(|it| it.arg().lines())
        {
            self.start_line(indent).push(format!("// {line}").trim_end());
        }
    }

    fn start_line(&mut self, indent: &str) -> &mut Writer {
        self.is_after_comment = false;
        if self.writer.is_empty() { &mut self.writer } else { self.writer.new_line(indent) }
    }

    /// Each comment in `span` that is not printed yet, on a line of its own.
    fn comments(&mut self, beside: Decl<'a>, span: Span, indent: &str) {
        for &comment in comments_in(beside.tree(), span) {
            if self.printed_comments.insert((beside.unit(), comment)) {
                self.start_line(indent);
                self.writer.copy((beside.tree(), comment), std::iter::empty(), &[], indent);
                self.is_after_comment = true;
            }
        }
    }

    /// `entries`, with the comments and blank lines that stand between the children of `holder`.
    fn body(&mut self, holder: Decl<'a>, entries: &[Entry<'a>], indent: &str) {
        let (tree, block) = (holder.tree(), holder.block_span().unwrap_or_default());
        let mut children = holder.children().peekable();
        let mut done = block.start();
        for (index, entry) in entries.iter().enumerate() {
            let statement = entry.statement;
            let whole = with_comments(statement.tree(), statement.span());
            let is_child = statement.parent() == Some(holder);
            while let Some(child) = children.next_if(|it| is_child && it.id() <= statement.id()) {
                let start = if child == statement { whole } else { child.span() }.start();
                self.comments(holder, Span::new(done, start), indent);
                done = child.span().end();
            }
            if index > 0 && is_child && follows_blank_line(tree.text(), whole.start()) {
                self.writer.new_line("");
            }
            self.comments(statement, Span { end: statement.span().start, ..whole }, indent);
            self.statement(entry, indent);
            for &comment in
                comments_in(statement.tree(), Span { start: statement.span().end, ..whole })
            {
                if self.printed_comments.insert((statement.unit(), comment)) {
                    self.writer.push(" ").copy(
                        (statement.tree(), comment),
                        std::iter::empty(),
                        &[],
                        indent,
                    );
                    self.is_after_comment = true;
                }
            }
        }
        self.comments(holder, Span::new(done, block.end()), indent);
    }

    fn statement(&mut self, entry: &Entry<'a>, indent: &str) {
        let (statement, plan) = (entry.statement, self.plan);
        let mut edits: Vec<Edit> = plan.edits(entry);
        self.start_line(indent);
        if !plan.is_reshaped(statement) {
            edits.extend(statement.descendants().flat_map(|it| plan.edits(&it.into())));
            return self.copy(statement, statement.span(), &edits, indent);
        }
        let head_end = statement.block_span().map_or(statement.span().end - 1, |block| block.start);
        let head = Span { start: statement.span().start, end: head_end };
        self.copy(statement, head, &edits, indent);
        let has_gap = statement.tree().text()[head.range()].ends_with(char::is_whitespace);
        self.writer.push(if has_gap { "{" } else { " {" });
        self.body(statement, &plan.body(statement), &format!("{indent}{}", self.indent_unit));
        self.start_line(indent).push("}");
    }

    fn copy(&mut self, statement: Decl<'a>, span: Span, edits: &[Edit], indent: &str) {
        let comments = comments_in(statement.tree(), span).iter();
        self.printed_comments.extend(comments.map(|&comment| (statement.unit(), comment)));
        let statements = std::iter::once(*statement).chain((*statement).descendants());
        let inside = statements.take_while(|it| it.span().start < span.end);
        self.writer.copy((statement.tree(), span), inside, edits, indent);
    }
}

fn follows_blank_line(text: &str, offset: usize) -> bool {
    let before = &text[..line_start(text, offset)];
    let previous = before.strip_suffix("\r\n").or(before.strip_suffix(['\n', '\r']));
    text[before.len()..offset].trim().is_empty()
        && previous.is_some_and(|it| it[line_start(it, it.len())..].trim().is_empty())
}

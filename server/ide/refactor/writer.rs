//! Writes source at another indentation, with its comments and the values of its strings intact.

use crate::syntax::quoting::{self, Part};
use crate::syntax::{Edit, Span, Stmt, Tree, indentation_at, line_ending, line_start, width};

pub struct Writer {
    /// Starts with the text that precedes the insertion on its line, which fixes the columns.
    text: String,
    start: usize,
    line_ending: &'static str,
}

impl Writer {
    /// For text that goes into `tree` at `offset`.
    pub fn at(tree: &Tree, offset: usize) -> Writer {
        let text = tree.text()[line_start(tree.text(), offset)..offset].to_owned();
        Writer { start: text.len(), text, line_ending: line_ending(tree.text()) }
    }

    pub fn push(&mut self, text: &str) -> &mut Writer {
        self.text.push_str(text);
        self
    }

    pub fn new_line(&mut self, indent: &str) -> &mut Writer {
        self.push(self.line_ending).push(indent)
    }

    pub fn is_empty(&self) -> bool {
        self.text.len() == self.start
    }

    pub fn finish(mut self) -> String {
        self.text.split_off(self.start)
    }

    fn column(&self) -> usize {
        width(&self.text[line_start(&self.text, self.text.len())..])
    }

    /// Copies `span` of `tree`, with `edits`, as if its first line were indented by `indent`.
    /// `statements` are those whose arguments it holds. Both they and the edits are in order.
    pub fn copy<'a>(
        &mut self,
        (tree, span): (&'a Tree, Span),
        statements: impl Iterator<Item = Stmt<'a>>,
        edits: &[Edit],
        indent: &str,
    ) {
        let text = tree.text();
        let find_break = |from: usize| {
            text[from..span.end()].find(['\n', '\r']).map_or(span.end(), |found| from + found)
        };
        let mut strings = (statements.flat_map(|it| quoting::parts(text, it.arg_span())))
            .filter(|part| text[part.content.range()].contains(['\n', '\r']))
            .peekable();
        let mut edits = edits.iter().peekable();
        // The latest string of several lines, and the column at which its content now starts.
        let mut string: Option<(Part, usize)> = None;
        let (mut at, mut line_break) = (span.start(), find_break(span.start()));
        while at < span.end() {
            if line_break < at {
                line_break = find_break(at);
            }
            while strings.next_if(|part| part.content.start() < at).is_some() {}
            let stop = line_break
                .min(strings.peek().map_or(usize::MAX, |part| part.content.start()))
                .min(edits.peek().map_or(usize::MAX, |edit| edit.span.start()));
            self.push(&text[at..stop]);
            at = stop;
            if let Some(part) = strings.next_if(|part| part.content.start() == at) {
                string = Some((part, self.column()));
            } else if let Some(edit) = edits.next_if(|edit| edit.span.start() == at) {
                self.push(&edit.text);
                at = edit.span.end();
            } else if at < span.end() {
                let inside = string.filter(|(part, _)| at < part.content.end());
                at += if text[at..].starts_with("\r\n") { 2 } else { 1 };
                self.new_line("");
                at += match inside {
                    Some((part, _)) if !part.double_quoted => 0,
                    Some((part, column)) => {
                        let start = part.content.start();
                        let margin = width(&text[line_start(text, start)..start]);
                        self.change_margin(&text[at..], margin, &" ".repeat(column))
                    }
                    None => {
                        let margin = width(indentation_at(text, span.start()));
                        self.change_margin(&text[at..], margin, indent)
                    }
                };
            }
        }
    }

    /// Writes `new` for the first `old` columns of blanks in `line`. Returns their length in bytes.
    fn change_margin(&mut self, line: &str, old: usize, new: &str) -> usize {
        let content = line.trim_start_matches([' ', '\t']);
        let blanks = &line[..line.len() - content.len()];
        if content.starts_with(['\n', '\r']) {
            return blanks.len();
        }
        let (mut length, mut columns) = (0, 0);
        while columns < old && length < blanks.len() {
            columns += width(&blanks[length..=length]);
            length += 1;
        }
        self.push(new).push(&" ".repeat(columns.saturating_sub(old)));
        length
    }
}

/// The comments that start within `span`.
pub fn comments_in(tree: &Tree, span: Span) -> &[Span] {
    let before = |offset| tree.comments().partition_point(|comment| comment.start < offset);
    &tree.comments()[before(span.start)..before(span.end)]
}

pub fn starts_line(tree: &Tree, offset: usize) -> bool {
    let before = tree.text()[..offset].trim_end_matches([' ', '\t']);
    before.is_empty() || before.ends_with(['\n', '\r'])
}

pub fn ends_line(tree: &Tree, offset: usize) -> bool {
    let after = tree.text()[offset..].trim_start_matches([' ', '\t']);
    after.is_empty() || after.starts_with(['\n', '\r'])
}

/// `span` with the comments on the lines directly above it, and the one that ends its last line.
pub fn with_comments(tree: &Tree, mut span: Span) -> Span {
    let (text, lines) = (tree.text(), tree.lines());
    for comment in comments_in(tree, Span::new(0, span.start())).iter().rev() {
        let is_adjacent = text[comment.end()..span.start()].trim_start().is_empty()
            && lines.line_of(span.start()) <= lines.line_of(comment.end()) + 1;
        if !is_adjacent || !starts_line(tree, comment.start()) {
            break;
        }
        span.start = comment.start;
    }
    let next = comments_in(tree, Span::new(span.end(), text.len())).first();
    let is_trailing = |comment: &&Span| {
        text[span.end()..comment.start()].trim_start_matches([' ', '\t']).is_empty()
            && ends_line(tree, comment.end())
    };
    next.filter(is_trailing).map_or(span, |&comment| span.cover(comment))
}

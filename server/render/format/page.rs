//! The text being written: its lines, and the comments on them.

use crate::syntax::{Span, Tree, indentation_at, line_ending, line_start, width};
use crate::workspace::settings::FormatSettings;

pub(super) struct Page<'a> {
    pub tree: &'a Tree,
    pub layout: FormatSettings,
    pub output: String,
    /// Pairs of line starts, in the source and in the output, with the same tokens before them.
    pub anchors: Vec<(usize, usize)>,
    /// Whether statements are being written in another order than the source's.
    pub is_reordering: bool,
    line_ending: &'static str,
    /// Whether the current line ends in a `//` comment, so that nothing can follow on it.
    is_line_closed: bool,
    is_empty: bool,
}

impl<'a> Page<'a> {
    pub fn new(tree: &'a Tree, layout: FormatSettings) -> Self {
        let text = tree.text();
        let mut output = String::with_capacity(text.len());
        output.extend(text.chars().next().filter(|&first| first == '\u{feff}'));
        Page {
            tree,
            layout,
            output,
            anchors: Vec::new(),
            is_reordering: false,
            line_ending: line_ending(text),
            is_line_closed: false,
            is_empty: true,
        }
    }

    pub fn source(&self, span: Span) -> &'a str {
        &self.tree.text()[span.range()]
    }

    pub fn comments_in(&self, start: usize, end: usize) -> &'a [Span] {
        let comments = self.tree.comments();
        let rest = &comments[comments.partition_point(|comment| comment.start() < start)..];
        &rest[..rest.partition_point(|comment| comment.start() < end)]
    }

    /// The whitespace of the source that ends at `offset`.
    fn gap_before(&self, offset: usize) -> &'a str {
        let before = &self.tree.text()[..offset];
        &before[before.trim_end_matches([' ', '\t', '\n', '\r']).len()..]
    }

    pub fn starts_line(&self, offset: usize) -> bool {
        self.gap_before(offset).contains(['\n', '\r'])
    }

    pub fn follows_blank_line(&self, offset: usize) -> bool {
        lines(self.gap_before(offset)).nth(2).is_some()
    }

    pub fn write(&mut self, text: &str) {
        self.output.push_str(text);
        self.is_empty = false;
    }

    /// Starts a line, indented to `column`.
    pub fn new_line(&mut self, column: usize) {
        if !self.is_empty {
            self.output.push_str(self.line_ending);
        }
        self.is_line_closed = false;
        self.output.extend(std::iter::repeat_n(' ', column));
    }

    /// Starts the line for the statement, comment or brace at `offset` of the source.
    pub fn new_line_for(&mut self, offset: usize, column: usize, after_blank_line: bool) {
        if after_blank_line {
            self.new_line(0);
        }
        self.new_line(column);
        if !self.is_reordering && self.starts_line(offset) {
            let line_start = self.tree.text()[..offset].trim_end_matches([' ', '\t']).len();
            self.anchors.push((line_start, self.output.len() - column));
        }
    }

    /// Writes `text` after `gap` on the current line, or else at `column` of the next.
    pub fn append(&mut self, gap: &str, text: &str, column: usize) {
        if self.is_line_closed {
            self.new_line(column);
        } else {
            self.write(gap);
        }
        self.write(text);
    }

    /// Writes comments that keep their place: after the last token, or at `column` of their own line.
    pub fn comments(&mut self, comments: &[Span], column: usize) {
        for &comment in comments {
            if self.starts_line(comment.start()) || self.is_line_closed {
                self.new_line(column);
                self.comment(comment, Some(column));
            } else {
                self.write(" ");
                self.comment(comment, None);
            }
        }
    }

    /// Writes a comment, whose later lines move as far as its first. A border of asterisks is lined
    /// up instead, if the comment starts a line at `column`.
    pub fn comment(&mut self, comment: Span, column: Option<usize>) {
        let text = self.source(comment);
        let later = || lines(text).skip(1).map(|line| line.trim_end_matches([' ', '\t']));
        let margin = |line: &str| width(indentation_at(line, line.len()));
        let border = column.filter(|_| later().all(|line| line.trim_start().starts_with('*')));
        let least = later().filter(|line| !line.is_empty()).map(margin).min();
        let shift = least.map_or(0, |least| {
            let from = last_line_width(&self.tree.text()[..comment.start()]);
            // The lines stop together when the first of them reaches the left edge.
            (last_line_width(&self.output) as isize - from as isize).max(-(least as isize))
        });
        self.write(lines(text).next().unwrap_or_default().trim_end_matches([' ', '\t']));
        for line in later() {
            let (column, line) = match border {
                Some(column) => (column + 1, line.trim_start()),
                None if shift == 0 || line.is_empty() => (0, line),
                None => (
                    margin(line).saturating_add_signed(shift),
                    line.trim_start_matches([' ', '\t']),
                ),
            };
            self.new_line(column);
            self.write(line);
        }
        self.is_line_closed = text.starts_with("//");
    }
}

fn last_line_width(text: &str) -> usize {
    width(&text[line_start(text, text.len())..])
}

/// The pieces between line breaks of any kind, with an empty last one after a final break.
pub(super) fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split("\r\n").flat_map(|piece| piece.split(['\n', '\r']))
}

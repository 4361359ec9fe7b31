//! Guesses what the author meant, so that one missing `;`, brace or quote costs one error.
//!
//! A valid file is never second-guessed: layout is consulted only once the text has gone wrong.

use super::incremental::Kept;
use super::layout::Layout;
use super::lexer::{Discard, Lexer};
use super::lines::{indentation_at, line_end, line_ending, line_start, width};
use super::parser::Parser;
use super::quoting::Part;
use super::tree::{Record, TreeBuilder};
use super::{Edit, Keyword, Span, SyntaxError};

/// Each repair of a brace costs a parse of the whole text.
const MAX_BRACE_REPAIRS: usize = 4;

/// Where a parse departs from the braces as written. Each is a byte offset.
#[derive(Default)]
pub(super) struct BraceRepairs {
    /// Tokens before which a `}` is missing.
    pub close_before: Vec<usize>,
    /// Statements whose `{` is missing.
    pub open: Vec<usize>,
    /// Each `}` too many.
    pub ignore: Vec<usize>,
}

impl BraceRepairs {
    /// Whether one changes how the statement at `span` is read.
    pub fn has_any_in(&self, span: Span) -> bool {
        let mut all = self.close_before.iter().chain(&self.open).chain(&self.ignore);
        all.any(|&at| span.start() < at && at < span.end())
    }
}

pub(super) fn parse(text: &str, kept: Option<&Kept>) -> TreeBuilder {
    let mut repairs = BraceRepairs::default();
    let mut attempts = 0;
    loop {
        let mut parser = Parser::new(text, &repairs, kept);
        parser.builder.reserve(kept.map_or(text.len() / 48, Kept::room));
        while parser.step() {}
        let Parser { mut builder, surplus_braces, unterminated, gave_up, .. } = parser;
        attempts += 1;
        if gave_up {
            return builder;
        }
        let layout = Layout { text, records: &builder.records };
        let repair = match builder.open.first() {
            _ if attempts > MAX_BRACE_REPAIRS => None,
            Some(&open) => {
                layout.missing_closer(open as usize).map(|at| (&mut repairs.close_before, at))
            }
            None if surplus_braces.is_empty() => None,
            None => match layout.missing_opener(&unterminated) {
                Some(at) => Some((&mut repairs.open, at)),
                None => layout.surplus_closer().map(|at| (&mut repairs.ignore, at)),
            },
        };
        let Some((list, offset)) = repair else {
            report_unclosed_at_end(text, &mut builder);
            return builder;
        };
        list.push(offset);
    }
}

fn report_unclosed_at_end(text: &str, builder: &mut TreeBuilder) {
    let end = text.trim_end().len();
    let Some(innermost) = builder.current().copied() else { return };
    // An unclosed comment, or a statement cut off by the end of the text, is the whole story.
    let last_comment = builder.comments.last().filter(|comment| comment.end() >= end);
    let tail = last_comment.map_or(end, |comment| comment.start());
    if builder.errors.last().is_none_or(|error| error.span.end() < tail) {
        let mut error = unclosed_block(text, &innermost, end);
        if builder.open.len() > 1 {
            error.repair.clear();
        }
        builder.errors.push(error);
    }
}

/// Whether the next word is a keyword, or an extension that is followed by a space or a terminator.
pub(super) fn starts_statement(mut lexer: Lexer) -> bool {
    let word = &lexer.text[lexer.keyword().range()];
    match Keyword::from_name(word) {
        Keyword::Unknown => false,
        Keyword::Prefixed => word.split(':').all(super::argument::name::is_identifier),
        _ => true,
    }
}

/// Shortens `part`, which `lexer` has just read, if it lacks its closing quote. Returns whether so.
pub(super) fn cut_unclosed_string(lexer: &mut Lexer, part: &mut Part, head: Span) -> bool {
    let Some(end) = end_of_unclosed_string(lexer.text, *part, head) else { return false };
    (part.content.end, part.span.end, lexer.at) = (end as u32, end as u32, end);
    true
}

/// Where a string should have ended, if its closing quote is missing. The quote that seems to close
/// it then opens a later string, and what follows that quote makes no sense.
fn end_of_unclosed_string(text: &str, part: Part, head: Span) -> Option<usize> {
    let mut after = Lexer::new(text, part.span.end());
    after.skip_trivia(&mut Discard);
    let has_closing_quote = part.span.end > part.content.end;
    if has_closing_quote && matches!(after.peek(), Some(b';' | b'{' | b'+')) {
        return None;
    }
    let content = &text[part.content.range()];
    if has_closing_quote {
        let before_quote = content.trim_end();
        let last_word = before_quote.rsplit(char::is_whitespace).next().unwrap_or_default();
        let opens_argument = before_quote.len() < content.len()
            && (last_word == "+" || starts_statement(Lexer::new(last_word, 0)));
        let holds_statements = content
            .split(['\n', '\r'])
            .map(str::trim)
            .any(|line| line.ends_with([';', '{', '}']) || line == "+");
        let is_followed_by_statement =
            after.at > part.span.end() && (after.peek() == Some(b'}') || starts_statement(after));
        if is_followed_by_statement
            || !(holds_statements || (opens_argument && content.contains([';', '\n', '\r'])))
        {
            return None;
        }
    }
    let indent = width(indentation_at(text, head.start()));
    let mut start = part.content.start();
    loop {
        let end = line_end(text, start).min(part.content.end());
        let line = text[start..end].trim_end();
        let without_closers = line.trim_end_matches(['}', ' ', '\t']);
        if without_closers.ends_with([';', '{']) {
            return Some(start + without_closers[..without_closers.len() - 1].trim_end().len());
        }
        let next = Lexer::new(text, text.len() - text[end..].trim_start().len());
        if next.at >= part.content.end() {
            return Some(start + line.find(';').unwrap_or(line.len()));
        }
        let is_outdented = width(indentation_at(text, next.at)) <= indent;
        if next.rest().starts_with(['}', '+'])
            || (is_outdented && (starts_statement(next) || next.rest().starts_with("//")))
        {
            return Some(start + line.len());
        }
        start = next.at;
    }
}

pub(super) fn unclosed_string(text: &str, part: Part) -> SyntaxError {
    let quote = if part.double_quoted { "\"" } else { "'" };
    let last_line = line_start(text, part.span.end()).max(part.span.start());
    let visible = part.span.end() - text[last_line..part.span.end()].trim_start().len();
    SyntaxError::malformed(
        Span::new(visible, part.span.end()),
        format!("this string has no closing {quote}"),
    )
    .repaired_by(Edit::insert(part.span.end(), quote))
}

fn describe(text: &str, record: &Record) -> String {
    let keyword = &text[record.span.start()..record.keyword_end as usize];
    let argument = &text[record.argument.range()];
    let is_short = !argument.is_empty() && argument.len() <= 40 && !argument.contains(['\n', '\r']);
    let keyword = &keyword[..keyword.floor_char_boundary(60)];
    if is_short { format!("`{keyword} {argument}`") } else { format!("`{keyword}`") }
}

/// The last character before `end`, to underline where something is missing.
fn character_before(text: &str, end: usize) -> Span {
    Span::new(text.floor_char_boundary(end.saturating_sub(1)), end)
}

pub(super) fn missing_terminator(
    text: &str,
    record: &Record,
    end: usize,
    is_block: bool,
) -> SyntaxError {
    let (token, insertion) = if is_block { ("{", " {") } else { (";", ";") };
    let message = format!("missing `{token}` after {}", describe(text, record));
    if text[..end].ends_with(':') && text[end..].starts_with("//") {
        let message = "`//` starts a comment: an argument that holds it needs quotes";
        return SyntaxError::malformed(Span::new(end, end + 2), message);
    }
    SyntaxError::malformed(character_before(text, end), message)
        .repaired_by(Edit::insert(end, insertion))
}

pub(super) fn unclosed_block(text: &str, record: &Record, end: usize) -> SyntaxError {
    let start = record.span.start();
    let insertion = if line_end(text, start) >= end && !text[start..end].contains("//") {
        " }".to_owned()
    } else {
        format!("{}{}}}", line_ending(text), indentation_at(text, start))
    };
    let message = format!("missing `}}` to close {}", describe(text, record));
    SyntaxError::malformed(character_before(text, end), message)
        .repaired_by(Edit::insert(end, insertion))
}

/// The span of `<CODE BEGINS> file "name"` or `<CODE ENDS>` at `start`, with the blanks after it.
pub(super) fn code_marker(text: &str, start: usize) -> Option<Span> {
    let marker =
        ["<CODE BEGINS>", "<CODE ENDS>"].into_iter().find(|it| text[start..].starts_with(it))?;
    let mut rest = text[start + marker.len()..].trim_start();
    if let Some(name) = rest.strip_prefix("file").map(str::trim_start) {
        rest = name.trim_start_matches(|character: char| !character.is_whitespace()).trim_start();
    }
    Some(Span::new(start, text.len() - rest.len()))
}

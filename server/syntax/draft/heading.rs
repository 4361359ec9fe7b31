//! What stands between `<CODE BEGINS>` and the code: the file's name and a note on folding.

use std::ops::Range;

use super::folding::Folding;
use crate::syntax::lines::line_end;

/// Of a name with the line breaks and the page break inside it.
const MAX_WRAPPED_NAME: usize = 500;

pub(super) struct Heading {
    /// With its wrapped lines joined, and where it is written.
    pub name: Option<(String, Range<usize>)>,
    pub folding: Option<Folding>,
    pub end: usize,
    /// After the comments that follow the heading.
    pub first_word: usize,
}

impl Heading {
    /// From `start`, with the name and the note in either order.
    pub fn read(text: &str, start: usize) -> Heading {
        let mut heading = Heading { name: None, folding: None, end: start, first_word: start };
        loop {
            let rest = text[heading.first_word..].trim_start();
            let at = text.len() - rest.len();
            heading.first_word = at;
            if let Some(length) = comment_length(rest) {
                heading.folding = heading.folding.or(Folding::announced_in(&rest[..length]));
                heading.first_word += length;
            } else if let Some((name, end)) = file_name(text, at).filter(|_| heading.name.is_none())
            {
                heading.name = name.map(|range| (unwrapped(&text[range.clone()]), range));
                (heading.end, heading.first_word) = (end, end);
            } else if let Some(folding) = Folding::announced_in(&rest[..line_end(rest, 0)]) {
                heading.folding = Some(folding);
                (heading.end, heading.first_word) = (line_end(text, at), line_end(text, at));
            } else {
                return heading;
            }
        }
    }
}

fn comment_length(text: &str) -> Option<usize> {
    match text.as_bytes() {
        [b'/', b'/', ..] => Some(line_end(text, 0)),
        [b'/', b'*', ..] => Some(text[2..].find("*/")? + 4),
        _ => None,
    }
}

pub(super) fn strip_ignoring_case<'a>(text: &'a str, word: &str) -> Option<&'a str> {
    text.split_at_checked(word.len()).filter(|it| it.0.eq_ignore_ascii_case(word)).map(|it| it.1)
}

fn is_quote(character: char) -> bool {
    matches!(character, '"' | '\'' | '“' | '”' | '‘' | '’')
}

/// The name in `file "name"` at `at`, and the end of it all. Either part may be missing.
fn file_name(text: &str, at: usize) -> Option<(Option<Range<usize>>, usize)> {
    let offset = |rest: &str| text.len() - rest.len();
    let after_word = strip_ignoring_case(&text[at..], "file")
        .map(|rest| {
            strip_ignoring_case(rest.trim_start_matches([' ', '-']), "name").unwrap_or(rest)
        })
        .filter(|rest| {
            rest.starts_with(|c: char| c.is_whitespace() || is_quote(c) || ":=".contains(c))
        });
    let is_filler = |c: char| c.is_whitespace() || matches!(c, ':' | '=' | '\\');
    let value = after_word.map_or(&text[at..], |rest| rest.trim_start_matches(is_filler));
    let quoted = value.strip_prefix(is_quote);
    let name = quoted.unwrap_or(value);
    let near = &name[..name.floor_char_boundary(MAX_WRAPPED_NAME)];
    let near = &near[..near.find(['{', ';', '<', '>']).unwrap_or(near.len())];
    let closing = near.find(is_quote).filter(|_| quoted.is_some());
    let length = closing.unwrap_or_else(|| unquoted_length(near));
    let found = unwrapped(&name[..length]);
    let is_name = match after_word {
        Some(_) => quoted.is_some() || found.contains(['.', '@']),
        None => found.ends_with(".yang") || (closing.is_some() && found.contains('.')),
    };
    if !is_name {
        let ends_line =
            |rest: &&str| rest.trim_start_matches([' ', '\t']).starts_with(['\n', '\r']);
        return after_word.filter(ends_line).map(|rest| (None, offset(rest)));
    }
    let end = offset(name[length..].trim_start_matches(|c| is_quote(c) || c == '>'));
    Some(((!found.is_empty()).then(|| offset(name)..offset(name) + length), end))
}

/// One word, or two if the second is on another line and completes a module's file name.
fn unquoted_length(text: &str) -> usize {
    let word =
        |text: &str| text.find(|c: char| is_quote(c) || c.is_whitespace()).unwrap_or(text.len());
    let first = word(text);
    let next = text.len() - text[first..].trim_start().len();
    let both = next + word(&text[next..]);
    let is_wrapped = !text[..first].ends_with(".yang") && text[first..next].contains(['\n', '\r']);
    if is_wrapped && unwrapped(&text[..both]).ends_with(".yang") { both } else { first }
}

fn unwrapped(name: &str) -> String {
    name.split(['\n', '\r']).map(|line| line.trim().trim_matches('\\')).collect()
}

/// Whether `text` starts with `module name {` or the like. Prose and tree diagrams do not.
pub(super) fn is_module_head(text: &str) -> bool {
    let Some(rest) = after_module_keyword(text) else { return false };
    let is_in_name = |c: char| c.is_alphanumeric() || is_quote(c) || "-_.".contains(c);
    let rest = rest.trim_start().trim_start_matches(is_in_name).trim_start();
    rest.starts_with('{') || rest.starts_with("//") || rest.starts_with("/*")
}

pub(super) fn after_module_keyword(text: &str) -> Option<&str> {
    let rest = text.strip_prefix("sub").unwrap_or(text).strip_prefix("module")?;
    rest.starts_with(char::is_whitespace).then_some(rest)
}

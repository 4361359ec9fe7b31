//! How messages quote a module's text.

use super::pair::{Pair, Statements};
use crate::schema::Decl;

/// How many characters of a module's text a message quotes.
const MAX_EXCERPT: usize = 70;

/// A statement without its block, as a path names it.
pub(super) fn heading(keyword: &str, argument: &str) -> String {
    format!("{keyword} {}", one_line(argument)).trim_end().to_owned()
}

/// Such as `units changed from "s" to "ms"`; `None` if nothing did.
pub(super) fn describe_edit(statements: Statements) -> Option<String> {
    let named = |it: Decl| match it.has_arg() {
        true => format!("{} {}", it.keyword_text(), excerpt(it.arg())),
        false => it.keyword_text().to_owned(),
    };
    match (statements.old, statements.new) {
        (None, None) => None,
        (None, Some(new)) => Some(format!("{} added", named(new))),
        (Some(old), None) => Some(format!("{} removed", named(old))),
        (Some(old), Some(new)) => (old.arg() != new.arg()).then(|| {
            let Pair { old: from, new: to } =
                from_difference(Pair { old: old.arg(), new: new.arg() });
            format!("{} changed from {from} to {to}", new.keyword_text())
        }),
    }
}

pub(super) fn describe_difference(statements: Statements) -> String {
    describe_edit(statements).unwrap_or_else(|| {
        let (keyword, argument) =
            statements.new.map_or(("", ""), |it| (it.keyword_text(), it.arg()));
        format!("{keyword} {} has another meaning", excerpt(argument))
    })
}

/// Excerpts that show where two long texts part.
fn from_difference(texts: Pair<&str>) -> Pair<String> {
    const LEAD: usize = 15;
    let lines = texts.map(one_line);
    let shared = lines.old.chars().zip(lines.new.chars()).take_while(|(a, b)| a == b).count();
    lines.map(|line| match shared > MAX_EXCERPT - LEAD {
        true => excerpt(&format!("...{}", line.chars().skip(shared - LEAD).collect::<String>())),
        false => excerpt(&line),
    })
}

fn one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

pub(super) fn shortened(text: &str) -> String {
    let line = one_line(text);
    match line.char_indices().nth(MAX_EXCERPT) {
        Some((end, _)) => format!("{}...", &line[..end]),
        None => line,
    }
}

/// A module's text in quotes, on one short line.
pub(super) fn excerpt(text: &str) -> String {
    format!("\"{}\"", shortened(text))
}

/// An expression or a name as it reads in whichever module it stands.
pub(super) fn without_prefixes(text: &str) -> String {
    let is_in_name = |c: char| c.is_alphanumeric() || matches!(c, '-' | '_' | '.');
    let pieces = text.split_inclusive(':');
    let bare =
        pieces.map(|it| it.strip_suffix(':').map_or(it, |it| it.trim_end_matches(is_in_name)));
    bare.flat_map(str::split_whitespace).collect()
}

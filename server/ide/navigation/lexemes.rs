//! Reads XPath that may be half typed, where the parser gives only an error.

use std::borrow::Cow;
use std::ops::Range;

use crate::syntax::argument::name::{QName, is_identifier};
use crate::syntax::argument::{is_space, xpath};

/// How many lexemes before an error are given up in search of something that parses.
const MAX_DROPPED: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lexeme<'a> {
    /// The name is empty in `prefix:` and `prefix:*`.
    Name(QName<'a>),
    Function(&'a str),
    /// An axis, or an operator that is spelled with letters.
    Word(&'a str),
    /// Without its quotes.
    Literal(&'a str),
    Number,
    Symbol(&'a str),
}

pub type Lexemes<'a> = Vec<(Range<usize>, Lexeme<'a>)>;

pub fn of_xpath(text: &str) -> Lexemes<'_> {
    let mut lexemes = Lexemes::new();
    let mut start = 0;
    let mut follows_operand = false;
    while let Some(first) = text[start..].chars().next() {
        if is_space(first) {
            start += 1;
            continue;
        }
        let (length, lexeme) = next(&text[start..], start, follows_operand);
        follows_operand = match lexeme {
            Lexeme::Name(name) => !name.name.is_empty(),
            Lexeme::Symbol("*") => !follows_operand,
            Lexeme::Symbol(symbol) => matches!(symbol, ")" | "]" | "." | ".."),
            Lexeme::Literal(_) | Lexeme::Number => true,
            Lexeme::Function(_) | Lexeme::Word(_) => false,
        };
        lexemes.push((start..start + length, lexeme));
        start += length;
    }
    lexemes
}

/// The argument of `if-feature`, which has no functions.
pub fn of_features(text: &str) -> Lexemes<'_> {
    let mut lexemes = of_xpath(text);
    for (range, lexeme) in &mut lexemes {
        *lexeme = match (&text[range.clone()], *lexeme) {
            (word @ ("not" | "and" | "or"), _) if !is_identifier(text) => Lexeme::Word(word),
            (name, Lexeme::Function(_) | Lexeme::Word(_)) => {
                Lexeme::Name(QName::split(name, range.start))
            }
            (_, other) => other,
        };
    }
    lexemes
}

fn next(rest: &str, start: usize, follows_operand: bool) -> (usize, Lexeme<'_>) {
    let mut length = name_length(rest);
    if length > 0 {
        if rest[length..].starts_with(':') && !rest[length..].starts_with("::") {
            length += 1 + name_length(&rest[length + 1..]);
        }
        let (word, after) = (&rest[..length], rest[length..].trim_start_matches(is_space));
        // No name can stand before an operand, so there the one before the operator is missing.
        let precedes_operand = after.starts_with(['.', '"', '\''])
            || (name_length(after) > 0 && !is_operator_name(&after[..name_length(after)]));
        let is_operator = is_operator_name(word) && (follows_operand || precedes_operand);
        return match word {
            _ if is_operator || after.starts_with("::") => (length, Lexeme::Word(word)),
            _ if after.starts_with('(') => (length, Lexeme::Function(word)),
            _ => (length, Lexeme::Name(QName::split(word, start))),
        };
    }
    match rest.as_bytes() {
        [quote @ (b'"' | b'\''), ..] => match rest[1..].find(char::from(*quote)) {
            Some(end) => (end + 2, Lexeme::Literal(&rest[1..=end])),
            None => (rest.len(), Lexeme::Literal(&rest[1..])),
        },
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => {
            let end = rest.find(|c: char| !c.is_ascii_digit() && c != '.');
            (end.unwrap_or(rest.len()), Lexeme::Number)
        }
        [b'.', b'.', ..] | [b':', b':', ..] | [b'!' | b'<' | b'>', b'=', ..] => {
            (2, Lexeme::Symbol(&rest[..2]))
        }
        _ => {
            let length = rest.ceil_char_boundary(1);
            (length, Lexeme::Symbol(&rest[..length]))
        }
    }
}

fn is_operator_name(word: &str) -> bool {
    matches!(word, "and" | "or" | "div" | "mod")
}

fn name_length(text: &str) -> usize {
    if !text.starts_with(|c: char| c.is_alphabetic() || c == '_') {
        return 0;
    }
    text.find(|c: char| !c.is_alphanumeric() && !matches!(c, '_' | '-' | '.')).unwrap_or(text.len())
}

/// Expressions that parse, each with its offset in `text`. Of a clause with an error they hold
/// what comes before it, with its brackets closed.
pub fn readable_parts<'a>(text: &'a str, lexemes: &Lexemes) -> Vec<(usize, Cow<'a, str>)> {
    let mut depth = 0_usize;
    let clauses = lexemes.split(|(_, lexeme)| {
        match lexeme {
            Lexeme::Symbol("(" | "[") => depth += 1,
            Lexeme::Symbol(")" | "]") => depth = depth.saturating_sub(1),
            _ => {}
        }
        depth == 0 && matches!(lexeme, Lexeme::Word("and" | "or"))
    });
    clauses.filter_map(|clause| Some((clause.first()?.0.start, mend(text, clause)?))).collect()
}

fn mend<'a>(text: &'a str, clause: &[(Range<usize>, Lexeme)]) -> Option<Cow<'a, str>> {
    let start = clause.first()?.0.start;
    let whole = &text[start..clause.last()?.0.end];
    if xpath::parse(whole).is_ok() {
        return Some(whole.into());
    }
    let closed = closed(text, clause);
    let Err(error) = xpath::parse(&closed) else { return Some(closed.into()) };
    let kept = clause.partition_point(|(range, _)| range.start <= start + error.range.start);
    let mut shorter =
        (1..=kept).rev().take(MAX_DROPPED).map(|it| self::closed(text, &clause[..it]));
    shorter.find(|it| xpath::parse(it).is_ok()).map(Cow::from)
}

/// The text of `lexemes`, and then what would close its literal and brackets.
fn closed(text: &str, lexemes: &[(Range<usize>, Lexeme)]) -> String {
    let mut closers = Vec::new();
    for (range, lexeme) in lexemes {
        match lexeme {
            Lexeme::Symbol("(") => closers.push(")"),
            Lexeme::Symbol("[") => closers.push("]"),
            Lexeme::Symbol(")" | "]") => drop(closers.pop()),
            Lexeme::Literal(it) if it.len() + 1 == range.len() => {
                closers.push(&text[range.start..=range.start])
            }
            _ => {}
        }
    }
    let written = &text[lexemes[0].0.start..lexemes[lexemes.len() - 1].0.end];
    std::iter::once(written).chain(closers.into_iter().rev()).collect()
}

#[test]
fn what_stands_around_an_error_stays_readable() {
    let check = |text: &str, expected: &[&str]| {
        let parts = readable_parts(text, &of_xpath(text));
        assert!(parts.iter().all(|(start, part)| text[*start..].starts_with(&part[..1])));
        assert_eq!(parts.iter().map(|(_, part)| &**part).collect::<Vec<_>>(), expected);
    };
    check("../a/", &["../a"]);
    check("count(/p:a[k = current()/../", &["count(/p:a[k = current()/..])"]);
    check("derived-from(a, 'p:é", &["derived-from(a, 'p:é')"]);
    check("a[] or b = = 1 and ../p:c/p:", &["a", "b", "../p:c"]);
    check(") or or", &["or"]);
}

//! The syntax of XML Schema Part 2, appendix F.
//!
//! Where its editions differ, or the meaning is plain and tools agree on it, we accept: a brace
//! that starts no count, a `-` that forms no range, any escaped punctuation, and `\uXXXX`.

use super::class::{CATEGORIES, Class, Item};
use crate::syntax::argument::ArgumentError;
use crate::syntax::argument::scanner::{Parsed, Scanner};

pub(super) enum Node<'a> {
    Item(Item<'a>),
    Class(Class<'a>),
    /// Alternatives, each a sequence.
    Group(Vec<Vec<Node<'a>>>),
    Repeat {
        node: Box<Node<'a>>,
        min: usize,
        max: Option<usize>,
    },
}

pub(super) fn parse(text: &str) -> Parsed<Node<'_>> {
    let scanner = &mut Scanner::new(text);
    let node = alternatives(scanner)?;
    if scanner.eat(")") {
        return fault(
            scanner,
            scanner.at - 1,
            "\")\" closes nothing; the character is written \\)",
        );
    }
    Ok(node)
}

/// An error from `start` to the cursor.
fn fault<T>(scanner: &Scanner, start: usize, message: impl Into<String>) -> Parsed<T> {
    Err(ArgumentError::new(start..scanner.at, message))
}

fn alternatives<'a>(scanner: &mut Scanner<'a>) -> Parsed<Node<'a>> {
    let mut branches = Vec::new();
    loop {
        let mut sequence = Vec::new();
        while let Some(node) = atom(scanner)? {
            sequence.push(match quantifier(scanner)? {
                Some((min, max)) => Node::Repeat { node: Box::new(node), min, max },
                None => node,
            });
        }
        branches.push(sequence);
        if !scanner.eat("|") {
            return Ok(Node::Group(branches));
        }
    }
}

fn atom<'a>(scanner: &mut Scanner<'a>) -> Parsed<Option<Node<'a>>> {
    let start = scanner.at;
    let Some(first) = scanner.peek().filter(|c| !matches!(c, '|' | ')')) else {
        return Ok(None);
    };
    scanner.next();
    Ok(Some(match first {
        '(' if scanner.eat("?") => {
            let message = "XSD regular expressions have only plain groups: no flags, no look-around, no \"(?:\"";
            return fault(scanner, start, message);
        }
        '(' => {
            let open = scanner.descend()?;
            let group = alternatives(scanner)?;
            scanner.close(open, ")")?;
            group
        }
        '[' => Node::Class(class(scanner)?),
        ']' => return fault(scanner, start, "\"]\" closes nothing; the character is written \\]"),
        '?' | '*' | '+' => {
            let message =
                format!("\"{first}\" has nothing to repeat; the character is written \\{first}");
            return fault(scanner, start, message);
        }
        '\\' => Node::Item(escape(scanner)?),
        '.' => Node::Item(Item::Named { name: ".", negated: false }),
        _ => Node::Item(Item::Range(first, first)),
    }))
}

fn quantifier(scanner: &mut Scanner) -> Parsed<Option<(usize, Option<usize>)>> {
    let start = scanner.at;
    let bounds = match scanner.next() {
        Some('?') => Some((0, Some(1))),
        Some('*') => Some((0, None)),
        Some('+') => Some((1, None)),
        Some('{') => counts(scanner),
        _ => None,
    };
    match bounds {
        None => scanner.at = start,
        Some((min, Some(max))) if min > max => {
            return fault(scanner, start, "the least count is above the greatest");
        }
        Some(_) if scanner.eat("?") || scanner.eat("*") || scanner.eat("+") => {
            let message = "a quantifier cannot follow another: XSD has no lazy or possessive forms";
            return fault(scanner, scanner.at - 1, message);
        }
        Some(_) => {}
    }
    Ok(bounds)
}

/// `n}`, `n,}` or `n,m}`.
fn counts(scanner: &mut Scanner) -> Option<(usize, Option<usize>)> {
    let count = |scanner: &mut Scanner| {
        let digits = scanner.take_while(|c| c.is_ascii_digit());
        (!digits.is_empty()).then(|| digits.parse().unwrap_or(usize::MAX))
    };
    let min = count(scanner)?;
    let max = if scanner.eat(",") { count(scanner) } else { Some(min) };
    scanner.eat("}").then_some((min, max))
}

/// What follows `[`.
fn class<'a>(scanner: &mut Scanner<'a>) -> Parsed<Class<'a>> {
    let open = scanner.descend()?;
    let mut class = Class { negated: scanner.eat("^"), items: Vec::new(), minus: None };
    // `[][a-z]` is POSIX for a class with both brackets. Other tools let it pass, so modules have it.
    if !class.negated && scanner.eat("][") {
        class.items.extend([Item::Range(']', ']'), Item::Range('[', '[')]);
    } else if scanner.eat("]") {
        return fault(
            scanner,
            open,
            "a character class cannot be empty; the character is written \\]",
        );
    }
    while !matches!(scanner.peek(), None | Some(']')) {
        if !class.items.is_empty() && scanner.eat("-[") {
            class.minus = Some(Box::new(self::class(scanner)?));
            break;
        }
        class.items.push(class_range(scanner)?);
    }
    scanner.close(open, "]")?;
    Ok(class)
}

fn class_range<'a>(scanner: &mut Scanner<'a>) -> Parsed<Item<'a>> {
    let start = scanner.at;
    let first = class_item(scanner)?;
    let is_range = matches!(scanner.rest().as_bytes(), [b'-', next, ..] if !b"[]".contains(next));
    let (Item::Range(low, _), true) = (first, is_range) else {
        return Ok(first);
    };
    scanner.next();
    match class_item(scanner)? {
        Item::Range(high, _) if low <= high => Ok(Item::Range(low, high)),
        Item::Range(..) => {
            fault(scanner, start, "this range runs backwards; a hyphen is written \\-")
        }
        _ => fault(
            scanner,
            start,
            "a range must end with a single character; a hyphen is written \\-",
        ),
    }
}

fn class_item<'a>(scanner: &mut Scanner<'a>) -> Parsed<Item<'a>> {
    match scanner.next() {
        Some('\\') => escape(scanner),
        Some('[') => {
            fault(scanner, scanner.at - 1, "inside a character class, \"[\" is written \\[")
        }
        Some(c) => Ok(Item::Range(c, c)),
        None => Err(scanner.expected("\"]\"")),
    }
}

/// What follows a backslash.
fn escape<'a>(scanner: &mut Scanner<'a>) -> Parsed<Item<'a>> {
    let start = scanner.at - 1;
    let Some(letter) = scanner.next() else {
        return fault(
            scanner,
            start,
            "a pattern cannot end with a lone backslash; the character is written \\\\",
        );
    };
    let negated = letter.is_ascii_uppercase();
    let named = |name| Ok(Item::Named { name, negated });
    let character = match letter {
        'n' => '\n',
        'r' => '\r',
        't' => '\t',
        'd' | 'D' => return named("Nd"),
        's' | 'S' => return named("s"),
        'w' | 'W' => return named("w"),
        'i' | 'I' => return named("i"),
        'c' | 'C' => return named("c"),
        'p' | 'P' => return named(property(scanner, start)?),
        'u' if let Some(character) = code_point(scanner) => character,
        _ if letter.is_alphanumeric() => {
            return fault(
                scanner,
                start,
                format!("XSD regular expressions have no escape \\{letter}"),
            );
        }
        _ => letter,
    };
    Ok(Item::Range(character, character))
}

fn code_point(scanner: &mut Scanner) -> Option<char> {
    let digits = scanner.rest().get(..4).filter(|digits| !digits.starts_with('+'))?;
    let character = char::from_u32(u32::from_str_radix(digits, 16).ok()?)?;
    scanner.eat(digits).then_some(character)
}

/// The name in the braces after `\p`, which begins at `start`.
fn property<'a>(scanner: &mut Scanner<'a>, start: usize) -> Parsed<&'a str> {
    let name =
        scanner.eat("{").then(|| scanner.take_while(|c| c.is_ascii_alphanumeric() || c == '-'));
    let Some(name) = name.filter(|name| !name.is_empty() && scanner.eat("}")) else {
        return fault(scanner, start, "expected a name in braces, as in \\p{L}");
    };
    // Unicode keeps adding blocks, so XSD 1.1 allows any name for one.
    if CATEGORIES.contains(&name) || (name.starts_with("Is") && name.len() > 2) {
        return Ok(name);
    }
    let message = format!(
        "expected a Unicode category such as L or Nd, or a block such as IsBasicLatin, found {name:?}"
    );
    Err(ArgumentError::new(start + 3..scanner.at - 1, message))
}

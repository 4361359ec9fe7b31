//! The argument of a leafref's `path`: a subset of XPath (`path-arg` in RFC 7950 section 14).
//!
//! Published modules go beyond that grammar in two ways that we accept: whitespace around
//! predicates, and a path that starts with `deref(...)`.

use crate::syntax::argument::name::QName;
use crate::syntax::argument::scanner::{Parsed, Scanner, is_name_char};
use crate::syntax::argument::{ArgumentError, is_space};

/// Whether the text keeps to the subset. Its tree is that of any other expression.
pub(super) fn check(text: &str) -> Parsed<()> {
    let scanner = &mut Scanner::new(text);
    if scanner.eat("/") {
        descent(scanner)?;
    } else if scanner.eat("deref") && scanner.eat_spaced("(") {
        scanner.skip_space();
        relative_path(scanner)?;
        end_of_call(scanner)?;
        relative_path(scanner)?;
    } else {
        scanner.at = 0;
        relative_path(scanner)?;
    }
    if !scanner.ahead().is_empty() {
        return Err(expected(scanner, "\"/\" or a predicate"));
    }
    Ok(())
}

fn relative_path(scanner: &mut Scanner) -> Parsed<()> {
    if !scanner.rest().starts_with("..") {
        return Err(expected(scanner, "a path that starts with \"/\" or \"../\""));
    }
    while scanner.eat("..") {
        if !scanner.eat("/") {
            return Err(expected(scanner, "\"/\" and a node's name"));
        }
    }
    descent(scanner)
}

/// Named steps and their predicates.
fn descent(scanner: &mut Scanner) -> Parsed<()> {
    loop {
        named_step(scanner)?;
        let has_predicates = scanner.ahead().starts_with('[');
        while scanner.eat_spaced("[") {
            let open = scanner.descend()?;
            key_equality(scanner)?;
            scanner.close(open, "]")?;
        }
        let more = if has_predicates { scanner.eat_spaced("/") } else { scanner.eat("/") };
        if !more {
            return Ok(());
        }
    }
}

/// `key = current()/../node`.
fn key_equality(scanner: &mut Scanner) -> Parsed<()> {
    scanner.skip_space();
    named_step(scanner)?;
    scanner.expect_spaced("=")?;
    if !scanner.eat_spaced("current") {
        return Err(scanner.expected("\"current()\", as in [key = current()/../node]"));
    }
    scanner.expect_spaced("(")?;
    end_of_call(scanner)?;
    if !scanner.ahead().starts_with("..") {
        return Err(scanner.expected("\"..\" after \"current()/\""));
    }
    while scanner.eat_spaced("..") {
        scanner.expect_spaced("/")?;
    }
    loop {
        scanner.skip_space();
        named_step(scanner)?;
        if !scanner.eat_spaced("/") {
            return Ok(());
        }
    }
}

fn end_of_call(scanner: &mut Scanner) -> Parsed<()> {
    scanner.expect_spaced(")")?;
    scanner.expect_spaced("/")
}

fn named_step(scanner: &mut Scanner) -> Parsed<()> {
    let start = scanner.at;
    let text = scanner.take_while(|c| is_name_char(c) || c == ':');
    if matches!(text, "" | "." | "..") {
        scanner.at = start;
        return Err(expected(scanner, "a node's name"));
    }
    QName::parse(text, start).map(drop)
}

fn expected(scanner: &mut Scanner, what: &str) -> ArgumentError {
    let start = scanner.at;
    if scanner.take_while(is_space).is_empty() || scanner.rest().is_empty() {
        return scanner.expected(what);
    }
    let message = format!("expected {what}, found whitespace, which a path has only in predicates");
    ArgumentError::new(start..scanner.at, message)
}

//! The argument of a leafref's `path`: a subset of XPath (`path-arg` in RFC 7950 section 14).
//!
//! Published modules go beyond that grammar in two ways that we accept: whitespace around
//! predicates, and a path that starts with `deref(...)`.

use super::name::QName;
use super::scanner::{Parsed, Scanner, is_name_char};
use super::xpath::{Axis, Expr, ExprKind, NodeTest, Operator, PathStart, Step};
use super::{ArgumentError, is_space};

/// Gives the same tree as [`super::xpath::parse`] for every text that it accepts.
pub fn parse(text: &str) -> Result<Expr<'_>, ArgumentError> {
    let scanner = &mut Scanner::new(text);
    let path = if scanner.eat("/") {
        let steps = descent(scanner, Vec::new())?;
        Expr::path(0..scanner.at, PathStart::Root, steps)
    } else if scanner.eat("deref") && scanner.eat_spaced("(") {
        scanner.skip_space();
        let argument = relative_path(scanner)?;
        let start = call(scanner, QName::split("deref", 0), vec![argument])?;
        let steps = relative_steps(scanner)?;
        Expr::path(0..scanner.at, start, steps)
    } else {
        scanner.at = 0;
        relative_path(scanner)?
    };
    if !scanner.ahead().is_empty() {
        return Err(expected(scanner, "\"/\" or a predicate"));
    }
    Ok(path)
}

fn relative_path<'a>(scanner: &mut Scanner<'a>) -> Parsed<Expr<'a>> {
    let start = scanner.at;
    let steps = relative_steps(scanner)?;
    Ok(Expr::path(start..scanner.at, PathStart::Context, steps))
}

fn relative_steps<'a>(scanner: &mut Scanner<'a>) -> Parsed<Vec<Step<'a>>> {
    let mut steps = Vec::new();
    while scanner.eat("..") {
        steps.push(Step::abbreviated("..", scanner.at, Axis::Parent));
        if !scanner.eat("/") {
            return Err(expected(scanner, "\"/\" and a node's name"));
        }
    }
    if steps.is_empty() {
        return Err(expected(scanner, "a path that starts with \"/\" or \"../\""));
    }
    descent(scanner, steps)
}

/// Adds named steps and their predicates to `steps`.
fn descent<'a>(scanner: &mut Scanner<'a>, mut steps: Vec<Step<'a>>) -> Parsed<Vec<Step<'a>>> {
    loop {
        let mut step = named_step(scanner)?;
        while scanner.eat_spaced("[") {
            let open = scanner.descend()?;
            step.predicates.push(key_equality(scanner)?);
            scanner.close(open, "]")?;
        }
        step.range.end = scanner.at;
        let more =
            if step.predicates.is_empty() { scanner.eat("/") } else { scanner.eat_spaced("/") };
        steps.push(step);
        if !more {
            return Ok(steps);
        }
    }
}

/// `key = current()/../node`.
fn key_equality<'a>(scanner: &mut Scanner<'a>) -> Parsed<Expr<'a>> {
    scanner.skip_space();
    let key = named_step(scanner)?;
    let key = Expr::path(key.range.clone(), PathStart::Context, vec![key]);
    scanner.expect_spaced("=")?;
    scanner.skip_space();
    let current = QName::split("current", scanner.at);
    if !scanner.eat("current") {
        return Err(scanner.expected("\"current()\", as in [key = current()/../node]"));
    }
    scanner.expect_spaced("(")?;
    let start = call(scanner, current, Vec::new())?;
    let mut steps = Vec::new();
    while scanner.eat_spaced("..") {
        steps.push(Step::abbreviated("..", scanner.at, Axis::Parent));
        scanner.expect_spaced("/")?;
    }
    let mut more = !steps.is_empty();
    if !more {
        return Err(scanner.expected("\"..\" after \"current()/\""));
    }
    while more {
        scanner.skip_space();
        steps.push(named_step(scanner)?);
        more = scanner.eat_spaced("/");
    }
    let value = Expr::path(current.start..scanner.at, start, steps);
    let range = key.range.start..scanner.at;
    Ok(Expr {
        range,
        kind: ExprKind::Chain { first: Box::new(key), rest: vec![(Operator::Equal, value)] },
    })
}

/// Takes the `)/` that ends a call at the start of a path.
fn call<'a>(
    scanner: &mut Scanner<'a>,
    name: QName<'a>,
    arguments: Vec<Expr<'a>>,
) -> Parsed<PathStart<'a>> {
    scanner.expect_spaced(")")?;
    let call = Expr { range: name.start..scanner.at, kind: ExprKind::Call { name, arguments } };
    scanner.expect_spaced("/")?;
    Ok(PathStart::Filter { primary: Box::new(call), predicates: Vec::new() })
}

fn named_step<'a>(scanner: &mut Scanner<'a>) -> Parsed<Step<'a>> {
    let start = scanner.at;
    let text = scanner.take_while(|c| is_name_char(c) || c == ':');
    if matches!(text, "" | "." | "..") {
        scanner.at = start;
        return Err(expected(scanner, "a node's name"));
    }
    let name = QName::parse(text, start)?;
    Ok(Step {
        range: name.range(),
        axis: Axis::Child,
        test: NodeTest::Name(name),
        predicates: Vec::new(),
    })
}

fn expected(scanner: &mut Scanner, what: &str) -> ArgumentError {
    let start = scanner.at;
    if scanner.take_while(is_space).is_empty() || scanner.rest().is_empty() {
        return scanner.expected(what);
    }
    let message = format!("expected {what}, found whitespace, which a path has only in predicates");
    ArgumentError::new(start..scanner.at, message)
}

#[cfg(test)]
mod tests {
    use super::super::{verdict, xpath};
    use super::*;

    #[test]
    fn paths_mean_what_they_mean_in_xpath() {
        for text in [
            "/p:a/b",
            "../../a\n",
            "/a[k=current()/../x][p:l = current ( ) / .. / .. / y / z ]/b",
            "../a\n[k = current()/../x]\n/b",
            "deref( ../a )/../b",
        ] {
            assert_eq!(parse(text).unwrap(), xpath::parse(text).unwrap(), "{text}");
        }
    }

    #[test]
    fn faults() {
        for (text, expected) in [
            ("a/b", "«a»/b: expected a path that starts with"),
            ("../..", "../.«.»: expected \"/\" and a node's name"),
            ("/a/../b", "/a/«..»/b: expected a node's name"),
            ("/a/*", "/a/«*»: expected a node's name"),
            ("/a\n/b", "/a«\n»/b: expected \"/\" or a predicate, found whitespace"),
            ("/a[k='x']/b", "/a[k=«'»x']/b: expected \"current()\""),
            ("/a[k=current()/x]", "/a[k=current()/«x»]: expected \"..\""),
            ("/a[k=current()/../x", "/a«[»k=current()/../x: \"[\" is never closed"),
            ("/a|/b", "/a«|»/b: expected"),
        ] {
            let found = verdict(text, parse(text));
            assert!(found.starts_with(expected), "{found}");
        }
    }
}

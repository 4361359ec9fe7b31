//! The boolean expressions of `if-feature` (RFC 7950 section 7.20.2).

use std::ops::Range;

use super::ArgumentError;
use super::name::{QName, is_identifier};
use super::scanner::{Parsed, Scanner, is_name_char};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expr<'a> {
    Feature(QName<'a>),
    Not(Box<Expr<'a>>),
    And(Vec<Expr<'a>>),
    Or(Vec<Expr<'a>>),
}

pub enum Token<'a> {
    Feature(QName<'a>),
    Operator,
    Symbol,
}

impl<'a> Expr<'a> {
    /// Every feature that is named, in the order written.
    pub fn features(&self) -> Vec<QName<'a>> {
        let mut features = Vec::new();
        self.collect_features(&mut features);
        features
    }

    fn collect_features(&self, features: &mut Vec<QName<'a>>) {
        match self {
            Self::Feature(name) => features.push(*name),
            Self::Not(operand) => operand.collect_features(features),
            Self::And(all) | Self::Or(all) => all.iter().for_each(|e| e.collect_features(features)),
        }
    }
}

pub fn parse(text: &str) -> Result<Expr<'_>, ArgumentError> {
    // A feature may be called "not", "and" or "or".
    if is_identifier(text) {
        return Ok(Expr::Feature(QName::split(text, 0)));
    }
    let mut scanner = Scanner::new(text);
    let expr = disjunction(&mut scanner)?;
    scanner.expect_end("\"and\" or \"or\"")?;
    Ok(expr)
}

/// The names, operators and brackets of a text that may be half typed.
pub fn tokens(text: &str) -> impl Iterator<Item = (Range<usize>, Token<'_>)> {
    let mut scanner = Scanner::new(text);
    std::iter::from_fn(move || {
        scanner.skip_space();
        let (start, word) = (scanner.at, next_word(&scanner));
        scanner.at += word.len();
        let token = match word {
            "" => scanner.next().map(|_| Token::Symbol)?,
            "not" | "and" | "or" if word != text => Token::Operator,
            _ => Token::Feature(QName::split(word, start)),
        };
        Some((start..scanner.at, token))
    })
}

fn disjunction<'a>(scanner: &mut Scanner<'a>) -> Parsed<Expr<'a>> {
    chain(scanner, "or", Expr::Or, |scanner| chain(scanner, "and", Expr::And, factor))
}

fn chain<'a>(
    scanner: &mut Scanner<'a>,
    operator: &str,
    combine: fn(Vec<Expr<'a>>) -> Expr<'a>,
    operand: fn(&mut Scanner<'a>) -> Parsed<Expr<'a>>,
) -> Parsed<Expr<'a>> {
    let first = operand(scanner)?;
    if next_word(scanner) != operator {
        return Ok(first);
    }
    let mut operands = vec![first];
    while next_word(scanner) == operator {
        scanner.eat_spaced(operator);
        operands.push(operand(scanner)?);
    }
    Ok(combine(operands))
}

fn factor<'a>(scanner: &mut Scanner<'a>) -> Parsed<Expr<'a>> {
    if scanner.eat_spaced("(") {
        let open = scanner.descend()?;
        let inner = disjunction(scanner)?;
        scanner.close(open, ")")?;
        return Ok(inner);
    }
    let word = next_word(scanner);
    if matches!(word, "" | "and" | "or") {
        return Err(scanner.expected("a feature's name, \"not\" or \"(\""));
    }
    scanner.eat_spaced(word);
    if word != "not" {
        return QName::parse(word, scanner.at - word.len()).map(Expr::Feature);
    }
    scanner.descend()?;
    let operand = factor(scanner)?;
    scanner.ascend();
    Ok(Expr::Not(Box::new(operand)))
}

fn next_word<'a>(scanner: &Scanner<'a>) -> &'a str {
    Scanner::new(scanner.ahead()).take_while(|c| is_name_char(c) || c == ':')
}

#[cfg(test)]
mod tests {
    use super::super::verdict;
    use super::*;

    fn holds(expression: &Expr) -> bool {
        match expression {
            Expr::Feature(feature) => feature.name == "on",
            Expr::Not(operand) => !holds(operand),
            Expr::And(operands) => operands.iter().all(holds),
            Expr::Or(operands) => operands.iter().any(holds),
        }
    }

    #[test]
    fn not_binds_tightest_and_or_loosest() {
        for (text, expected) in [
            ("on or off and off", true),
            ("(on or off) and off", false),
            ("not on or on", true),
            ("not (off\nor p:on)", false),
            ("not not on", true),
            ("not", false),
            ("notable or order or on", true),
        ] {
            assert_eq!(holds(&parse(text).unwrap()), expected, "{text}");
        }
    }

    #[test]
    fn features_keep_their_positions() {
        let features = parse("a and not (p:b)").unwrap().features();
        assert_eq!(features, [QName::split("a", 0), QName::split("p:b", 11)]);
    }

    #[test]
    fn faults() {
        for (text, expected) in [
            ("", "«»: expected a feature's name"),
            ("a b", "a «b»: expected \"and\" or \"or\""),
            ("a && b", "a «&»& b: expected"),
            ("a and or b", "a and «or» b: expected a feature's name"),
            ("(a or b", "«(»a or b: \"(\" is never closed"),
            ("a or 1b", "a or «1b»: \"1b\" is not a name"),
        ] {
            let found = verdict(text, parse(text));
            assert!(found.starts_with(expected), "{found}");
        }
    }

    #[test]
    fn length_is_free_and_depth_is_limited() {
        assert_eq!(parse(&("a or ".repeat(100_000) + "a")).unwrap().features().len(), 100_001);
        for opener in ["(", "not "] {
            assert!(parse(&opener.repeat(100_000)).unwrap_err().message.contains("limit"));
        }
    }
}

//! The parser. It knows whether an operand or an operator comes next, which settles what `*`
//! and names such as `div` mean (XPath 1.0 section 3.7) without a separate lexer.

use super::{Axis, Expr, ExprKind, NodeTest, Operator, PathStart, Step};
use crate::syntax::argument::ArgumentError;
use crate::syntax::argument::name::QName;
use crate::syntax::argument::scanner::{Parsed, Scanner, is_name_char};

/// The precedence of `|`, the only operator that binds tighter than unary minus.
const UNION: u8 = 6;

pub fn parse(text: &str) -> Result<Expr<'_>, ArgumentError> {
    let mut scanner = Scanner::new(text);
    let expr = expression(&mut scanner, 0)?;
    scanner.expect_end("an operator")?;
    Ok(expr)
}

/// An expression whose operators have at least the precedence `lowest`.
fn expression<'a>(scanner: &mut Scanner<'a>, lowest: u8) -> Parsed<Expr<'a>> {
    scanner.skip_space();
    let start = scanner.at;
    let mut left = if lowest <= UNION && scanner.eat("-") {
        scanner.descend()?;
        let operand = expression(scanner, UNION)?;
        scanner.ascend();
        Expr { range: start..scanner.at, kind: ExprKind::Negate(Box::new(operand)) }
    } else {
        operand(scanner)?
    };
    while let Some((_, _, level)) = next_operator(scanner).filter(|found| found.2 >= lowest) {
        let mut rest = Vec::new();
        while let Some((token, operator, _)) =
            next_operator(scanner).filter(|found| found.2 == level)
        {
            scanner.eat_spaced(token);
            scanner.descend()?;
            rest.push((operator, expression(scanner, level + 1)?));
            scanner.ascend();
        }
        left = Expr {
            range: start..scanner.at,
            kind: ExprKind::Chain { first: Box::new(left), rest },
        };
    }
    Ok(left)
}

/// The text, meaning and precedence of the operator ahead.
fn next_operator<'a>(scanner: &Scanner<'a>) -> Option<(&'a str, Operator, u8)> {
    let ahead = scanner.ahead();
    let token = match ahead.as_bytes() {
        [b'!' | b'<' | b'>', b'=', ..] => &ahead[..2],
        [b'a'..=b'z', ..] => local_name(&mut Scanner::new(ahead)),
        _ => ahead.get(..1)?,
    };
    let (operator, level) = match token {
        "or" => (Operator::Or, 0),
        "and" => (Operator::And, 1),
        "=" => (Operator::Equal, 2),
        "!=" => (Operator::NotEqual, 2),
        "<" => (Operator::Less, 3),
        "<=" => (Operator::LessOrEqual, 3),
        ">" => (Operator::Greater, 3),
        ">=" => (Operator::GreaterOrEqual, 3),
        "+" => (Operator::Add, 4),
        "-" => (Operator::Subtract, 4),
        "*" => (Operator::Multiply, 5),
        "div" => (Operator::Divide, 5),
        "mod" => (Operator::Modulo, 5),
        "|" => (Operator::Union, UNION),
        _ => return None,
    };
    Some((token, operator, level))
}

/// A location path, or a primary expression with any predicates and steps after it.
fn operand<'a>(scanner: &mut Scanner<'a>) -> Parsed<Expr<'a>> {
    let start = scanner.at;
    let mut steps = Vec::new();
    let path_start = if let Some(primary) = primary(scanner)? {
        if !scanner.ahead().starts_with(['[', '/']) {
            return Ok(primary);
        }
        PathStart::Filter { primary: Box::new(primary), predicates: predicates(scanner)? }
    } else if scanner.rest().starts_with("//") {
        PathStart::Root
    } else if scanner.eat("/") {
        if !starts_step(scanner.ahead()) {
            return Ok(Expr::path(start..scanner.at, PathStart::Root, steps));
        }
        steps.push(step(scanner)?);
        PathStart::Root
    } else if starts_step(scanner.rest()) {
        steps.push(step(scanner)?);
        PathStart::Context
    } else {
        return Err(scanner.expected("a path, a literal, a number or a function call"));
    };
    while scanner.eat_spaced("/") {
        if scanner.eat("/") {
            steps.push(Step::abbreviated("//", scanner.at, Axis::DescendantOrSelf));
        }
        steps.push(step(scanner)?);
    }
    Ok(Expr::path(start..scanner.at, path_start, steps))
}

fn primary<'a>(scanner: &mut Scanner<'a>) -> Parsed<Option<Expr<'a>>> {
    let start = scanner.at;
    let kind = match scanner.rest().as_bytes() {
        [b'(', ..] => return enclosed(scanner, ")").map(Some),
        [b'"' | b'\'', ..] => ExprKind::Literal(literal(scanner)?),
        [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => {
            scanner.take_while(|c| c.is_ascii_digit());
            scanner.eat(".");
            scanner.take_while(|c| c.is_ascii_digit());
            ExprKind::Number(scanner.since(start).parse().unwrap_or(f64::NAN))
        }
        [b'$', ..] => {
            scanner.next();
            ExprKind::Variable(qname(scanner).ok_or_else(|| scanner.expected("a variable's name"))?)
        }
        _ => match qname(scanner) {
            Some(name) if scanner.ahead().starts_with('(') && node_type(name).is_none() => {
                ExprKind::Call { name, arguments: arguments(scanner)? }
            }
            _ => {
                scanner.at = start;
                return Ok(None);
            }
        },
    };
    Ok(Some(Expr { range: start..scanner.at, kind }))
}

/// The expression between the bracket at the cursor and `closer`.
fn enclosed<'a>(scanner: &mut Scanner<'a>, closer: &str) -> Parsed<Expr<'a>> {
    scanner.next();
    let open = scanner.descend()?;
    let inner = expression(scanner, 0)?;
    scanner.close(open, closer)?;
    Ok(inner)
}

fn literal<'a>(scanner: &mut Scanner<'a>) -> Parsed<&'a str> {
    let start = scanner.at;
    let quote = scanner.next();
    let text = scanner.take_while(|c| Some(c) != quote);
    match scanner.next() {
        Some(_) => Ok(text),
        None => Err(ArgumentError::new(start..start + 1, "this literal has no closing quote")),
    }
}

fn arguments<'a>(scanner: &mut Scanner<'a>) -> Parsed<Vec<Expr<'a>>> {
    scanner.expect_spaced("(")?;
    let open = scanner.descend()?;
    let mut arguments = Vec::new();
    let mut more = !scanner.ahead().starts_with(')');
    while more {
        arguments.push(expression(scanner, 0)?);
        more = scanner.eat_spaced(",");
    }
    scanner.close(open, ")")?;
    Ok(arguments)
}

fn predicates<'a>(scanner: &mut Scanner<'a>) -> Parsed<Vec<Expr<'a>>> {
    let mut predicates = Vec::new();
    while scanner.ahead().starts_with('[') {
        scanner.skip_space();
        predicates.push(enclosed(scanner, "]")?);
    }
    Ok(predicates)
}

fn starts_step(text: &str) -> bool {
    text.starts_with(|c| matches!(c, '.' | '@' | '*') || starts_name(c))
}

fn step<'a>(scanner: &mut Scanner<'a>) -> Parsed<Step<'a>> {
    scanner.skip_space();
    let start = scanner.at;
    for (token, axis) in [("..", Axis::Parent), (".", Axis::SelfNode)] {
        if scanner.eat(token) {
            if scanner.ahead().starts_with('[') {
                let long_form =
                    if axis == Axis::Parent { "parent::node()" } else { "self::node()" };
                let message =
                    format!("XPath 1.0 allows no predicate after `{token}`: write {long_form}");
                return Err(ArgumentError::new(start..scanner.at, message));
            }
            return Ok(Step::abbreviated(token, scanner.at, axis));
        }
    }
    let (axis, test, predicates) = (axis(scanner)?, node_test(scanner)?, predicates(scanner)?);
    Ok(Step { range: start..scanner.at, axis, test, predicates })
}

fn axis(scanner: &mut Scanner) -> Parsed<Axis> {
    if scanner.eat("@") {
        return Ok(Axis::Attribute);
    }
    let start = scanner.at;
    let name = local_name(scanner);
    if name.is_empty() || !scanner.eat_spaced("::") {
        scanner.at = start;
        return Ok(Axis::Child);
    }
    Ok(match name {
        "ancestor" => Axis::Ancestor,
        "ancestor-or-self" => Axis::AncestorOrSelf,
        "attribute" => Axis::Attribute,
        "child" => Axis::Child,
        "descendant" => Axis::Descendant,
        "descendant-or-self" => Axis::DescendantOrSelf,
        "following" => Axis::Following,
        "following-sibling" => Axis::FollowingSibling,
        "namespace" => Axis::Namespace,
        "parent" => Axis::Parent,
        "preceding" => Axis::Preceding,
        "preceding-sibling" => Axis::PrecedingSibling,
        "self" => Axis::SelfNode,
        _ => {
            let message = format!("{name:?} is not an axis; a prefix takes a single colon");
            return Err(ArgumentError::new(start..start + name.len(), message));
        }
    })
}

fn node_test<'a>(scanner: &mut Scanner<'a>) -> Parsed<NodeTest<'a>> {
    scanner.skip_space();
    if scanner.eat("*") {
        return Ok(NodeTest::Wildcard { prefix: None });
    }
    let name = qname(scanner).ok_or_else(|| scanner.expected("a node's name"))?;
    if name.prefix.is_none() && scanner.eat(":*") {
        return Ok(NodeTest::Wildcard { prefix: Some((name.name, name.range())) });
    }
    if name.prefix.is_none() && scanner.peek() == Some(':') {
        let colon = scanner.at..scanner.at + 1;
        return Err(ArgumentError::new(colon, "expected a node's name directly after \":\""));
    }
    if !scanner.eat_spaced("(") {
        return Ok(NodeTest::Name(name));
    }
    let test = node_type(name).ok_or_else(|| {
        ArgumentError::new(
            name.range(),
            "a function call can only start a path, not be a later step",
        )
    })?;
    scanner.skip_space();
    if test == NodeTest::ProcessingInstruction && scanner.rest().starts_with(['"', '\'']) {
        literal(scanner)?;
    }
    scanner.expect_spaced(")")?;
    Ok(test)
}

fn node_type(name: QName) -> Option<NodeTest<'static>> {
    match (name.prefix, name.name) {
        (None, "node") => Some(NodeTest::Node),
        (None, "text") => Some(NodeTest::Text),
        (None, "comment") => Some(NodeTest::Comment),
        (None, "processing-instruction") => Some(NodeTest::ProcessingInstruction),
        _ => None,
    }
}

fn qname<'a>(scanner: &mut Scanner<'a>) -> Option<QName<'a>> {
    let start = scanner.at;
    let first = local_name(scanner);
    if first.is_empty() {
        return None;
    }
    if scanner.rest().strip_prefix(':').is_some_and(|rest| rest.starts_with(starts_name)) {
        scanner.next();
        return Some(QName { prefix: Some(first), name: local_name(scanner), start });
    }
    Some(QName { prefix: None, name: first, start })
}

/// A name without a colon, or nothing.
fn local_name<'a>(scanner: &mut Scanner<'a>) -> &'a str {
    if scanner.rest().starts_with(starts_name) { scanner.take_while(is_name_char) } else { "" }
}

fn starts_name(c: char) -> bool {
    c.is_alphabetic() || c == '_'
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::argument::verdict;

    /// The text of every expression, outermost first.
    fn parts(text: &str) -> Vec<&str> {
        let mut parts = Vec::new();
        parse(text).unwrap().walk(&mut |expr| parts.push(&text[expr.range.clone()]));
        parts.split_off(1)
    }

    #[test]
    fn structure() {
        for (text, expected) in [
            ("a or b and c or d", &["a", "b and c", "b", "c", "d"][..]),
            ("1+2*3<=.5", &["1+2*3", "1", "2*3", "2", "3", ".5"]),
            ("-a|b * 2", &["-a|b", "a|b", "a", "b", "2"]),
            ("div div div", &["div", "div"]),
            ("* * *", &["*", "*"]),
            ("a-b -c", &["a-b", "c"]),
            ("/ = $v", &["/", "$v"]),
            ("f ( 'x' , \"'\" )[1]/a[b] ", &["f ( 'x' , \"'\" )", "'x'", "\"'\"", "1", "b"]),
            ("(a)and(text ( ))", &["a", "text ( )"]),
        ] {
            assert_eq!(parts(text), expected, "{text}");
        }
    }

    #[test]
    fn steps() {
        let ExprKind::Path(path) = parse("//p:a/../ancestor :: p:*/@*/./text").unwrap().kind else {
            panic!("not a path");
        };
        assert_eq!(path.start, PathStart::Root);
        assert_eq!(
            path.steps.into_iter().map(|step| (step.axis, step.test)).collect::<Vec<_>>(),
            [
                (Axis::DescendantOrSelf, NodeTest::Node),
                (Axis::Child, NodeTest::Name(QName::split("p:a", 2))),
                (Axis::Parent, NodeTest::Node),
                (Axis::Ancestor, NodeTest::Wildcard { prefix: Some(("p", 21..22)) }),
                (Axis::Attribute, NodeTest::Wildcard { prefix: None }),
                (Axis::SelfNode, NodeTest::Node),
                (Axis::Child, NodeTest::Name(QName::split("text", 30))),
            ]
        );
    }

    #[test]
    fn faults() {
        for (text, expected) in [
            ("", "«»: expected a path"),
            ("a == 1", "a =«=» 1: expected a path"),
            ("a AND b", "a «AND» b: expected an operator"),
            ("a = ‘x’", "a = «‘»x’: expected a path"),
            ("a = 'x", "a = «'»x: this literal has no closing quote"),
            ("not(a[b]", "not«(»a[b]: \"(\" is never closed"),
            ("a/ ", "a«/» : expected a node's name"),
            ("p: a", "p«:» a: expected a node's name directly"),
            ("p::a", "«p»::a: \"p\" is not an axis"),
            ("a/current()", "a/«current»(): a function call can only start a path"),
            ("..[1]", "«..»[1]: XPath 1.0 allows no predicate"),
            ("f(a,)", "f(a,«)»: expected a path"),
        ] {
            let found = verdict(text, parse(text));
            assert!(found.starts_with(expected), "{found}");
        }
    }

    #[test]
    fn length_is_free_and_depth_is_limited() {
        assert_eq!(parts(&("a or ".repeat(100_000) + "a")).len(), 100_001);
        for opener in ["(", "-", "f(", "a[", "a or a and a=a<a+a*a|a["] {
            assert!(parse(&opener.repeat(10_000)).unwrap_err().message.contains("limit"));
        }
    }
}

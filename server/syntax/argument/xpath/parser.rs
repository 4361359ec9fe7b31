//! The parser. It knows whether an operand or an operator comes next, which settles what `*`
//! and names such as `div` mean (XPath 1.0 section 3.7) without a separate lexer.
//!
//! It reads on after an error, so that half-typed text has a tree too: what is missing becomes a
//! `Broken` part, and brackets close where the text ends.

use super::tree::{Axis, Expr, ExprKind, NodeTest, Operator, PathStart, Step, Token, TokenKind};
use crate::syntax::argument::name::QName;
use crate::syntax::argument::scanner::{Scanner, is_name_char};
use crate::syntax::argument::{ArgumentError, is_space};

/// The precedence of `|`, the only operator that binds tighter than unary minus.
const UNION: u8 = 6;

/// Past this many errors the text is not XPath, and more messages would not help.
const MAX_ERRORS: usize = 8;

pub(super) struct Syntax<'a> {
    pub tree: Expr<'a>,
    pub tokens: Vec<Token>,
    pub errors: Vec<ArgumentError>,
}

pub(super) fn parse(text: &str) -> Syntax<'_> {
    let scanner = Scanner::new(text);
    let mut parser = Parser { scanner, tokens: Vec::new(), errors: Vec::new(), open: Vec::new() };
    let tree = parser.content();
    Syntax { tree, tokens: parser.tokens, errors: parser.errors }
}

struct Parser<'a> {
    scanner: Scanner<'a>,
    tokens: Vec<Token>,
    errors: Vec<ArgumentError>,
    open: Vec<Bracket>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Bracket {
    Group,
    Arguments,
    Predicate,
}

impl Bracket {
    fn closer(self) -> &'static str {
        if self == Bracket::Predicate { "]" } else { ")" }
    }
}

impl<'a> Parser<'a> {
    /// All up to the end of the text, the bracket or the argument.
    fn content(&mut self) -> Expr<'a> {
        let first = self.expression(0);
        if self.ends_content() {
            return first;
        }
        let closer = self.open.last().map(|it| format!("{:?}", it.closer()));
        self.expected(closer.as_deref().unwrap_or("an operator"));
        let (start, mut parts) = (first.range.start, vec![first]);
        while !self.ends_content() {
            parts.push(self.resume());
        }
        self.node(start, ExprKind::Broken(parts))
    }

    fn ends_content(&self) -> bool {
        let ahead = self.scanner.ahead();
        ahead.is_empty()
            || self.open.iter().rev().any(|it| ahead.starts_with(it.closer()))
            || (ahead.starts_with(',') && self.open.last() == Some(&Bracket::Arguments))
    }

    /// The next expression after an error. It takes at least one character.
    fn resume(&mut self) -> Expr<'a> {
        self.scanner.skip_space();
        let (start, rest) = (self.scanner.at, self.scanner.rest());
        if let Some((token, ..)) = next_operator(rest) {
            self.operator(token);
        } else if !starts_step(rest)
            && !rest.starts_with(|c| matches!(c, '0'..='9' | '(' | '"' | '\'' | '$'))
        {
            if !rest.starts_with(['/', '[']) {
                self.scanner.next();
                self.token(TokenKind::Symbol, start);
            }
            // These go on from something unknown: a `/` here is not the root.
            if self.scanner.rest().starts_with(['/', '[']) {
                let unknown = self.node(start, ExprKind::Broken(Vec::new()));
                return self.filter(start, unknown);
            }
        }
        self.expression(0)
    }

    /// An expression whose operators have at least the precedence `lowest`.
    fn expression(&mut self, lowest: u8) -> Expr<'a> {
        self.scanner.skip_space();
        let start = self.scanner.at;
        let mut left = if lowest <= UNION && self.symbol("-") {
            let operand = self.nested(UNION);
            self.node(start, ExprKind::Negate(Box::new(operand)))
        } else {
            self.operand()
        };
        let next = |parser: &Self| next_operator(parser.scanner.ahead());
        while let Some((_, _, level)) = next(self).filter(|found| found.2 >= lowest) {
            let mut rest = Vec::new();
            while let Some((token, operator, _)) = next(self).filter(|found| found.2 == level) {
                self.operator(token);
                rest.push((operator, self.nested(level + 1)));
            }
            rest.shrink_to_fit();
            left = self.node(start, ExprKind::Chain { first: Box::new(left), rest });
        }
        left
    }

    fn nested(&mut self, lowest: u8) -> Expr<'a> {
        self.descend();
        let operand = self.expression(lowest);
        self.scanner.ascend();
        operand
    }

    /// A location path, or a primary expression with any predicates and steps after it.
    fn operand(&mut self) -> Expr<'a> {
        let (start, rest) = (self.scanner.at, self.scanner.rest());
        if !self.is_at_stray_operator() {
            if let Some(primary) = self.primary() {
                let goes_on = self.scanner.ahead().starts_with(['[', '/']);
                return if goes_on { self.filter(start, primary) } else { primary };
            } else if starts_step(rest) {
                let first = self.step();
                return self.path(start, PathStart::Context, vec![first]);
            } else if let Some(after) = rest.strip_prefix('/') {
                if after.starts_with('/') || starts_step(after.trim_start_matches(is_space)) {
                    return self.path(start, PathStart::Root, Vec::new());
                }
                self.symbol("/");
                return Expr::path(start..self.scanner.at, PathStart::Root, Vec::new());
            }
        }
        self.expected("a path, a literal, a number or a function call");
        self.node(start, ExprKind::Broken(Vec::new()))
    }

    /// In `a/ and b` the word is no name, as a name never stands before an operand.
    fn is_at_stray_operator(&self) -> bool {
        let is_word =
            |text| next_operator(text).map(|it| it.0).filter(|it| it.starts_with(starts_name));
        let rest = self.scanner.rest();
        is_word(rest).is_some_and(|word| {
            let after = rest[word.len()..].trim_start_matches(is_space);
            self.scanner.since(0).ends_with(is_space)
                && after
                    .starts_with(|c| matches!(c, '.' | '"' | '\'' | '0'..='9') || starts_name(c))
                && is_word(after).is_none()
        })
    }

    fn filter(&mut self, start: usize, primary: Expr<'a>) -> Expr<'a> {
        let filter =
            PathStart::Filter { primary: Box::new(primary), predicates: self.predicates() };
        self.path(start, filter, Vec::new())
    }

    /// Adds to `steps` those that follow a `/` or `//`.
    fn path(&mut self, start: usize, from: PathStart<'a>, mut steps: Vec<Step<'a>>) -> Expr<'a> {
        loop {
            if self.symbol("//") {
                let range = self.scanner.at - 2..self.scanner.at;
                let (axis, test) = (Axis::DescendantOrSelf, NodeTest::Node);
                steps.push(Step { range, axis, test, predicates: Vec::new() });
            } else if !self.symbol("/") {
                steps.shrink_to_fit();
                return Expr::path(start..self.scanner.at, from, steps);
            }
            steps.push(self.step());
        }
    }

    fn primary(&mut self) -> Option<Expr<'a>> {
        let start = self.scanner.at;
        let kind = match self.scanner.rest().as_bytes() {
            [b'(', ..] => return Some(self.enclosed("(", Bracket::Group, Self::content)),
            [b'"' | b'\'', ..] => ExprKind::Literal(self.literal()),
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => {
                self.scanner.take_while(|c| c.is_ascii_digit());
                self.scanner.eat(".");
                self.scanner.take_while(|c| c.is_ascii_digit());
                self.token(TokenKind::Number, start);
                ExprKind::Number(self.scanner.since(start).parse().unwrap_or(f64::NAN))
            }
            [b'$', ..] => self.variable(),
            _ => match qname(&mut self.scanner) {
                Some(name)
                    if self.scanner.ahead().starts_with('(') && node_type(name).is_none() =>
                {
                    self.token(TokenKind::Function, start);
                    ExprKind::Call { name, arguments: self.arguments() }
                }
                _ => {
                    self.scanner.at = start;
                    return None;
                }
            },
        };
        Some(self.node(start, kind))
    }

    fn variable(&mut self) -> ExprKind<'a> {
        self.symbol("$");
        let Some(name) = qname(&mut self.scanner) else {
            self.expected("a variable's name");
            return ExprKind::Broken(Vec::new());
        };
        self.token(TokenKind::Name, name.start);
        ExprKind::Variable(name)
    }

    fn enclosed<T>(&mut self, opener: &str, bracket: Bracket, inside: fn(&mut Self) -> T) -> T {
        self.symbol(opener);
        let open = self.scanner.at - 1;
        self.descend();
        self.open.push(bracket);
        let inner = inside(self);
        self.open.pop();
        match self.scanner.close(open, bracket.closer()) {
            Ok(()) => self.token(TokenKind::Symbol, self.scanner.at - 1),
            Err(error) => self.report(error),
        }
        inner
    }

    fn literal(&mut self) -> &'a str {
        let start = self.scanner.at;
        let quote = self.scanner.next();
        let text = self.scanner.take_while(|c| Some(c) != quote);
        if self.scanner.next().is_none() {
            self.report(ArgumentError::new(start..start + 1, "this literal has no closing quote"));
        }
        self.token(TokenKind::Literal, start);
        text
    }

    fn arguments(&mut self) -> Vec<Expr<'a>> {
        self.enclosed("(", Bracket::Arguments, |parser| {
            let mut arguments = Vec::new();
            let mut more = !parser.scanner.ahead().starts_with(')');
            while more {
                arguments.push(parser.content());
                more = parser.symbol(",");
            }
            arguments.shrink_to_fit();
            arguments
        })
    }

    fn predicates(&mut self) -> Vec<Expr<'a>> {
        let mut predicates = Vec::new();
        while self.scanner.ahead().starts_with('[') {
            predicates.push(self.enclosed("[", Bracket::Predicate, Self::content));
        }
        predicates.shrink_to_fit();
        predicates
    }

    fn step(&mut self) -> Step<'a> {
        self.scanner.skip_space();
        let start = self.scanner.at;
        let (axis, test) = if self.symbol("..") {
            (Axis::Parent, self.abbreviation(start, "parent::node()"))
        } else if self.symbol(".") {
            (Axis::SelfNode, self.abbreviation(start, "self::node()"))
        } else {
            match (self.axis(), self.node_test()) {
                (Some(axis), test) => (axis, test),
                (None, _) => (Axis::Child, NodeTest::Broken),
            }
        };
        // A misplaced call's arguments stay in the tree, as if they were predicates.
        let is_call = test == NodeTest::Broken && self.scanner.ahead().starts_with('(');
        let mut predicates = if is_call { self.arguments() } else { Vec::new() };
        predicates.append(&mut self.predicates());
        Step { range: start..self.scanner.at, axis, test, predicates }
    }

    fn abbreviation(&mut self, start: usize, long_form: &str) -> NodeTest<'a> {
        if self.scanner.ahead().starts_with('[') {
            let token = self.scanner.since(start);
            let message =
                format!("XPath 1.0 allows no predicate after `{token}`: write {long_form}");
            self.report(ArgumentError::new(start..self.scanner.at, message));
        }
        NodeTest::Node
    }

    fn axis(&mut self) -> Option<Axis> {
        if self.symbol("@") {
            return Some(Axis::Attribute);
        }
        let start = self.scanner.at;
        let name = local_name(&mut self.scanner);
        if name.is_empty() || !self.scanner.ahead().starts_with("::") {
            self.scanner.at = start;
            return Some(Axis::Child);
        }
        self.token(TokenKind::Word, start);
        self.symbol("::");
        let axis = axis_named(name);
        if axis.is_none() {
            let message = format!("{name:?} is not an axis; a prefix takes a single colon");
            self.report(ArgumentError::new(start..start + name.len(), message));
        }
        axis
    }

    fn node_test(&mut self) -> NodeTest<'a> {
        self.scanner.skip_space();
        if self.symbol("*") {
            return NodeTest::Wildcard { prefix: None };
        }
        let name = if self.is_at_stray_operator() { None } else { qname(&mut self.scanner) };
        let Some(name) = name else {
            self.expected("a node's name");
            return NodeTest::Broken;
        };
        if name.prefix.is_none() && self.scanner.eat(":") {
            return self.after_prefix(name);
        }
        if !self.scanner.ahead().starts_with('(') {
            self.token(TokenKind::Name, name.start);
            return NodeTest::Name(name);
        }
        self.token(TokenKind::Function, name.start);
        let Some(test) = node_type(name) else {
            let message = "a function call can only start a path, not be a later step";
            self.report(ArgumentError::new(name.range(), message));
            return NodeTest::Broken;
        };
        self.symbol("(");
        self.scanner.skip_space();
        if test == NodeTest::ProcessingInstruction && self.scanner.rest().starts_with(['"', '\'']) {
            self.literal();
        }
        if !self.symbol(")") {
            self.expected("\")\"");
        }
        test
    }

    /// What follows a colon that no name follows.
    fn after_prefix(&mut self, prefix: QName<'a>) -> NodeTest<'a> {
        self.token(TokenKind::Name, prefix.start);
        if self.scanner.peek() == Some('*') {
            self.symbol("*");
            return NodeTest::Wildcard { prefix: Some((prefix.name, prefix.range())) };
        }
        let colon = self.scanner.at - 1..self.scanner.at;
        self.report(ArgumentError::new(colon, "expected a node's name directly after \":\""));
        NodeTest::Broken
    }

    fn node(&self, start: usize, kind: ExprKind<'a>) -> Expr<'a> {
        Expr { range: start..self.scanner.at, kind }
    }

    /// Records the text from `start` to the cursor.
    fn token(&mut self, kind: TokenKind, start: usize) {
        self.tokens.push(Token::new(kind, start..self.scanner.at));
    }

    fn symbol(&mut self, symbol: &str) -> bool {
        let found = self.scanner.eat_spaced(symbol);
        if found {
            self.token(TokenKind::Symbol, self.scanner.at - symbol.len());
        }
        found
    }

    fn operator(&mut self, token: &str) {
        self.scanner.eat_spaced(token);
        let kind = if token.starts_with(starts_name) { TokenKind::Word } else { TokenKind::Symbol };
        self.token(kind, self.scanner.at - token.len());
    }

    /// Past the limit, the rest of the text is left unread.
    fn descend(&mut self) {
        if let Err(error) = self.scanner.descend() {
            self.report(error);
            self.scanner.take_while(|_| true);
        }
    }

    fn expected(&mut self, what: &str) {
        if self.errors.len() < MAX_ERRORS {
            self.report(self.scanner.expected(what));
        }
    }

    fn report(&mut self, error: ArgumentError) {
        let is_new = self.errors.last().is_none_or(|last| last.range != error.range);
        if is_new && self.errors.len() < MAX_ERRORS {
            self.errors.push(error);
        }
    }
}

/// The text, meaning and precedence of the operator that `ahead` starts with.
fn next_operator(ahead: &str) -> Option<(&str, Operator, u8)> {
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

fn starts_step(text: &str) -> bool {
    text.starts_with(|c| matches!(c, '.' | '@' | '*') || starts_name(c))
}

fn axis_named(name: &str) -> Option<Axis> {
    Some(match name {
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
        _ => return None,
    })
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

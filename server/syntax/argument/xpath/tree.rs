//! The tree of an expression, and its tokens.

use std::ops::Range;

use crate::syntax::argument::name::QName;

/// An expression. Parentheses leave no node of their own.
#[derive(Clone, Debug, PartialEq)]
pub struct Expr<'a> {
    pub range: Range<usize>,
    pub kind: ExprKind<'a>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ExprKind<'a> {
    /// The text between the quotes; the expression's range includes those that are there.
    Literal(&'a str),
    Number(f64),
    Variable(QName<'a>),
    Negate(Box<Expr<'a>>),
    /// Operands joined by operators of one precedence, from left to right.
    Chain {
        first: Box<Expr<'a>>,
        rest: Vec<(Operator, Expr<'a>)>,
    },
    Call {
        name: QName<'a>,
        arguments: Vec<Expr<'a>>,
    },
    Path(Path<'a>),
    /// What could be read around an error; nothing, where an operand is missing.
    Broken(Vec<Expr<'a>>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Or,
    And,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Add,
    Subtract,
    Multiply,
    Divide,
    Modulo,
    Union,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Path<'a> {
    pub start: PathStart<'a>,
    pub steps: Vec<Step<'a>>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum PathStart<'a> {
    Root,
    Context,
    /// The nodes that an expression gives, as in `current()/..` or `(a | b)[1]`.
    Filter {
        primary: Box<Expr<'a>>,
        predicates: Vec<Expr<'a>>,
    },
}

/// One step. `.`, `..` and `//` are steps along their axes with the test `node()`.
#[derive(Clone, Debug, PartialEq)]
pub struct Step<'a> {
    /// From the axis to the last predicate.
    pub range: Range<usize>,
    pub axis: Axis,
    pub test: NodeTest<'a>,
    pub predicates: Vec<Expr<'a>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axis {
    Ancestor,
    AncestorOrSelf,
    Attribute,
    Child,
    Descendant,
    DescendantOrSelf,
    Following,
    FollowingSibling,
    Namespace,
    Parent,
    Preceding,
    PrecedingSibling,
    SelfNode,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum NodeTest<'a> {
    Name(QName<'a>),
    /// `*` or `prefix:*`.
    Wildcard {
        prefix: Option<(&'a str, Range<usize>)>,
    },
    Node,
    Text,
    Comment,
    ProcessingInstruction,
    /// Missing, unfinished or wrong.
    Broken,
}

impl<'a> Expr<'a> {
    /// Visits this expression and then every expression inside it, in the order written.
    pub fn walk<'e>(&'e self, visit: &mut dyn FnMut(&'e Expr<'a>)) {
        visit(self);
        self.operands().for_each(|operand| operand.walk(visit));
        if let ExprKind::Path(path) = &self.kind {
            if let PathStart::Filter { primary, predicates } = &path.start {
                primary.walk(visit);
                predicates.iter().for_each(|it| it.walk(visit));
            }
            path.steps.iter().flat_map(|step| &step.predicates).for_each(|it| it.walk(visit));
        }
    }

    /// The operands or arguments, which share this expression's context. A path has none.
    pub fn operands(&self) -> impl DoubleEndedIterator<Item = &Expr<'a>> {
        let (leading, joined): (&[Expr], &[(Operator, Expr)]) = match &self.kind {
            ExprKind::Negate(operand) => (std::slice::from_ref(operand), &[]),
            ExprKind::Chain { first, rest } => (std::slice::from_ref(first), rest),
            ExprKind::Call { arguments: all, .. } | ExprKind::Broken(all) => (all, &[]),
            _ => (&[], &[]),
        };
        leading.iter().chain(joined.iter().map(|(_, operand)| operand))
    }

    /// The argument that names an identity, in a call of `derived-from` or `derived-from-or-self`.
    pub fn identity_argument(&self) -> Option<&Expr<'a>> {
        let ExprKind::Call { name, arguments } = &self.kind else { return None };
        let [_, identity] = &arguments[..] else { return None };
        matches!(name.name, "derived-from" | "derived-from-or-self").then_some(identity)
    }

    /// The identity that such a call spells out.
    pub fn identity_literal(&self) -> Option<QName<'a>> {
        let Expr { range, kind: ExprKind::Literal(identity) } = self.identity_argument()? else {
            return None;
        };
        Some(QName::split(identity, range.start + 1))
    }

    pub(super) fn path(range: Range<usize>, start: PathStart<'a>, steps: Vec<Step<'a>>) -> Self {
        Self { range, kind: ExprKind::Path(Path { start, steps }) }
    }
}

/// A piece of the text, as the parser took it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub kind: TokenKind,
    start: u32,
    end: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// Of a node or a variable. In `prefix:*` and an unfinished `prefix:` it ends with the colon.
    Name,
    /// Also a test such as `text()`.
    Function,
    /// An axis, or an operator that is spelled with letters.
    Word,
    Literal,
    Number,
    Symbol,
}

impl Token {
    pub(super) fn new(kind: TokenKind, range: Range<usize>) -> Token {
        Token { kind, start: range.start as u32, end: range.end as u32 }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

//! XPath 1.0 expressions: the arguments of `must` and `when` (RFC 7950 section 6.4).

mod functions;
mod parser;

use std::ops::Range;

use super::name::QName;
pub use functions::{FUNCTIONS, Function, ValueKind, function};
pub use parser::parse;

/// An expression. Parentheses leave no node of their own.
#[derive(Clone, Debug, PartialEq)]
pub struct Expr<'a> {
    pub range: Range<usize>,
    pub kind: ExprKind<'a>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum ExprKind<'a> {
    /// The text between the quotes; the expression's range includes them.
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
}

impl<'a> Expr<'a> {
    /// Visits this expression and then every expression inside it, in the order written.
    pub fn walk<'e>(&'e self, visit: &mut dyn FnMut(&'e Expr<'a>)) {
        visit(self);
        let mut walk = |inner: &'e Expr<'a>| inner.walk(visit);
        match &self.kind {
            ExprKind::Literal(_) | ExprKind::Number(_) | ExprKind::Variable(_) => {}
            ExprKind::Negate(operand) => walk(operand),
            ExprKind::Chain { first, rest } => {
                walk(first);
                rest.iter().for_each(|(_, operand)| walk(operand));
            }
            ExprKind::Call { arguments, .. } => arguments.iter().for_each(walk),
            ExprKind::Path(path) => {
                if let PathStart::Filter { primary, predicates } = &path.start {
                    walk(primary);
                    predicates.iter().for_each(&mut walk);
                }
                path.steps.iter().flat_map(|step| &step.predicates).for_each(walk);
            }
        }
    }

    /// The identity that a call of `derived-from` or `derived-from-or-self` spells out.
    pub fn identity_literal(&self) -> Option<QName<'a>> {
        let ExprKind::Call { name, arguments } = &self.kind else { return None };
        let [_, Expr { range, kind: ExprKind::Literal(identity) }] = &arguments[..] else {
            return None;
        };
        name.name.starts_with("derived-from").then(|| QName::split(identity, range.start + 1))
    }

    pub(super) fn path(range: Range<usize>, start: PathStart<'a>, steps: Vec<Step<'a>>) -> Self {
        Self { range, kind: ExprKind::Path(Path { start, steps }) }
    }
}

impl Step<'_> {
    /// The step that the abbreviation `token`, which ends at `end`, stands for.
    pub(super) fn abbreviated(token: &str, end: usize, axis: Axis) -> Self {
        Self { range: end - token.len()..end, axis, test: NodeTest::Node, predicates: Vec::new() }
    }
}

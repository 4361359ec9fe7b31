//! What a condition says of data that was written for the old revision, and so has no new node.

use super::novelty::Side;
use crate::schema::{Decl, Node, NodeKind};
use crate::syntax::Keyword;
use crate::syntax::argument::xpath::{Expr, ExprKind, Operator, Path};

/// An XPath value that is the same for all such data.
#[derive(Clone, Copy)]
enum Value<'a> {
    NoNodes,
    /// New leafs, which have their default.
    Default(&'a str),
    Text(&'a str),
    Number(f64),
    Boolean(bool),
}

pub(super) struct OldData<'s, 'a> {
    pub old: &'s mut Side<'a>,
    /// The new node that has the condition.
    pub node: Node<'a>,
    pub statement: Decl<'a>,
    /// Whether an answer has depended on a new node.
    pub has_met_new_node: bool,
}

impl<'a> OldData<'_, 'a> {
    /// `None` if that depends on the data.
    pub fn truth(&mut self, expression: &Expr<'a>) -> Option<bool> {
        self.value(expression).map(Value::is_true)
    }

    fn value(&mut self, expression: &Expr<'a>) -> Option<Value<'a>> {
        match &expression.kind {
            ExprKind::Literal(text) => Some(Value::Text(text)),
            ExprKind::Number(number) => Some(Value::Number(*number)),
            ExprKind::Negate(operand) => Some(Value::Number(-self.value(operand)?.number())),
            ExprKind::Chain { first, rest } => rest
                .iter()
                .fold(self.value(first), |left, (it, right)| joined(left, *it, self.value(right))),
            ExprKind::Call { name, arguments } => self.call(name.name, arguments),
            ExprKind::Path(path) => self.path(expression, path),
            ExprKind::Variable(_) | ExprKind::Broken(_) => None,
        }
    }

    fn call(&mut self, function: &str, arguments: &[Expr<'a>]) -> Option<Value<'a>> {
        let first = match (function, arguments.first()) {
            ("true" | "false", None) => return Some(Value::Boolean(function == "true")),
            (_, first) => self.value(first?)?,
        };
        Some(match (function, first) {
            ("not", _) => Value::Boolean(!first.is_true()),
            ("boolean", _) => Value::Boolean(first.is_true()),
            ("number", _) => Value::Number(first.number()),
            ("string", Value::NoNodes) => Value::Text(""),
            ("count" | "sum" | "string-length", Value::NoNodes) => Value::Number(0.0),
            ("derived-from" | "derived-from-or-self" | "bit-is-set", Value::NoNodes) => {
                Value::Boolean(false)
            }
            _ => return None,
        })
    }

    fn path(&mut self, expression: &Expr<'a>, path: &Path<'a>) -> Option<Value<'a>> {
        let target = self.node.evaluate(self.statement, expression, &mut |_| {}).node()?;
        let is_new = |it: &Node| it.kind().is_choice_or_case() || self.old.lacks(*it);
        let new_nodes: Vec<Node> = target.with_ancestors().take_while(is_new).collect();
        let top = *new_nodes.last()?;
        self.has_met_new_node = true;
        // A container without presence is there whenever its parent is (RFC 7950 section 6.4.1).
        let must_be_written = |it: &Node| match it.kind() {
            NodeKind::Container => it.has_presence(),
            NodeKind::Leaf | NodeKind::LeafList => it.defaults().is_empty(),
            kind => !kind.is_choice_or_case(),
        };
        if new_nodes.iter().any(must_be_written) {
            return Some(Value::NoNodes);
        }
        let is_conditional = |it: &Node| {
            it.kind().is_choice_or_case()
                || it.is_conditional()
                || it.conditions(Keyword::IfFeature).next().is_some()
        };
        let is_in_use = target.kind() == NodeKind::Leaf
            && !new_nodes.iter().any(is_conditional)
            && path.steps.iter().all(|it| it.predicates.is_empty())
            && self.node.with_ancestors().any(|it| Some(it) == top.parent());
        let default = target.defaults().first().filter(|_| is_in_use)?.arg();
        // An identity or a number may be spelled otherwise than a server compares it.
        let is_canonical = match target.value_type()?.range() {
            Some(_) => default.parse::<i128>().is_ok_and(|it| it.to_string() == default),
            None => target.value_type()?.bases().next().is_none() && !default.contains([':', ' ']),
        };
        is_canonical.then_some(Value::Default(default))
    }
}

/// XPath 1.0 sections 3.3 to 3.5.
fn joined<'a>(
    left: Option<Value<'a>>,
    operator: Operator,
    right: Option<Value<'a>>,
) -> Option<Value<'a>> {
    use Operator::*;
    if let Or | And = operator {
        let (decisive, truths) = (operator == Or, [left, right].map(|it| it.map(Value::is_true)));
        return match truths.contains(&Some(decisive)) {
            true => Some(Value::Boolean(decisive)),
            false => left.and(right).map(|_| Value::Boolean(!decisive)),
        };
    }
    let (left, right) = (left?, right?);
    let (a, b) = (left.number(), right.number());
    Some(match (operator, left, right) {
        (Union, Value::NoNodes, other) | (Union, other, Value::NoNodes) => other,
        (Union, ..) => return None,
        (Add, ..) => Value::Number(a + b),
        (Subtract, ..) => Value::Number(a - b),
        (Multiply, ..) => Value::Number(a * b),
        (Divide, ..) => Value::Number(a / b),
        (Modulo, ..) => Value::Number(a % b),
        (Equal | NotEqual, Value::Boolean(_), _) | (Equal | NotEqual, _, Value::Boolean(_)) => {
            Value::Boolean((left.is_true() == right.is_true()) == (operator == Equal))
        }
        (_, Value::Boolean(_), _) | (_, _, Value::Boolean(_)) => return None,
        (_, Value::NoNodes, _) | (_, _, Value::NoNodes) => Value::Boolean(false),
        (Equal | NotEqual, ..) => {
            let is_equal = left.text().zip(right.text()).map_or(a == b, |(a, b)| a == b);
            Value::Boolean(is_equal == (operator == Equal))
        }
        (Less, ..) => Value::Boolean(a < b),
        (LessOrEqual, ..) => Value::Boolean(a <= b),
        (Greater, ..) => Value::Boolean(a > b),
        _ => Value::Boolean(a >= b),
    })
}

impl<'a> Value<'a> {
    fn is_true(self) -> bool {
        match self {
            Value::NoNodes => false,
            Value::Default(_) => true,
            Value::Text(text) => !text.is_empty(),
            Value::Number(number) => number != 0.0 && !number.is_nan(),
            Value::Boolean(truth) => truth,
        }
    }

    fn text(self) -> Option<&'a str> {
        if let Value::Default(text) | Value::Text(text) = self { Some(text) } else { None }
    }

    fn number(self) -> f64 {
        match self {
            Value::Number(number) => number,
            Value::Boolean(truth) => f64::from(u8::from(truth)),
            _ => (self.text().filter(|it| !it.contains(char::is_alphabetic)))
                .map_or(f64::NAN, |it| it.trim().parse().unwrap_or(f64::NAN)),
        }
    }
}

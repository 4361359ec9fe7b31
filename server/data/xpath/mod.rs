//! Evaluates XPath 1.0 on a tree (RFC 7950 sections 6.4 and 10).
//!
//! Defaults and containers without presence come into being when a step asks for them. What a part of
//! a path selects is kept if that was costly, and is then searched by index, so that a leafref into a
//! long list does not read the list.

mod accessible;
mod axes;
mod comparison;
mod functions;
mod paths;
mod program;
mod readings;
mod targets;
mod value;

use std::borrow::Cow;
use std::ops::Range;

use rustc_hash::FxHashMap;

use program::Expr;
pub use program::Program;
pub use value::Doubt;
use value::{NodeRef, Nodes, TEXT, Value, item_of, number_of, text_of};

use super::tree::{ItemId, Tree, Trust};
use crate::schema::{Builtin, Decl};
use crate::syntax::argument::xpath::Operator;

/// The nodes and expressions that one tree's constraints may visit: about a second's work, and more
/// for each item, so that size alone never reaches it. Unoptimised tests could not wait for that.
const BASE_STEPS: usize = if cfg!(any(test, fuzzing)) { 1_000_000 } else { 100_000_000 };
const STEPS_PER_ITEM: usize = 200;

pub struct Evaluator<'t, 'a> {
    pub tree: &'t mut Tree<'a>,
    frame: Option<Frame<'a>>,
    /// Of the evaluation under way.
    doubt: Doubt,
    steps: usize,
    max_steps: usize,
    exhausted_by: Option<(ItemId, Decl<'a>)>,
    /// By the address of a segment or a constant, and where it started.
    kept: FxHashMap<(usize, NodeRef), (Value<'a>, Doubt)>,
    kept_nodes: usize,
    /// By the parent and the shape's index.
    implicit: FxHashMap<(ItemId, u32), (Range<ItemId>, Doubt)>,
    /// By the same, the entries of a list by their keys.
    entries: FxHashMap<(ItemId, u32), FxHashMap<Vec<&'a str>, ItemId>>,
    spare_dummies: Vec<ItemId>,
}

/// What stays the same throughout one expression.
#[derive(Clone, Copy)]
struct Frame<'a> {
    program: &'a Program<'a>,
    current: ItemId,
    alteration: Option<accessible::Alteration>,
    /// How many evaluations wait for this one.
    depth: usize,
}

#[derive(Clone, Copy)]
struct Context {
    node: NodeRef,
    position: usize,
    size: usize,
}

impl Context {
    fn at(node: NodeRef) -> Context {
        Context { node, position: 1, size: 1 }
    }
}

fn address<T>(part: &T) -> usize {
    std::ptr::from_ref(part).addr()
}

impl<'t, 'a> Evaluator<'t, 'a> {
    pub fn new(tree: &'t mut Tree<'a>) -> Evaluator<'t, 'a> {
        let max_steps = BASE_STEPS + STEPS_PER_ITEM * tree.ids().len();
        let (frame, doubt, steps, exhausted_by, kept, kept_nodes, implicit, entries, spare_dummies) =
            Default::default();
        Evaluator {
            tree,
            frame,
            doubt,
            steps,
            max_steps,
            exhausted_by,
            kept,
            kept_nodes,
            implicit,
            entries,
            spare_dummies,
        }
    }

    pub fn holds(&mut self, program: &'a Program<'a>, context: ItemId) -> (bool, Doubt) {
        self.within(program, context, None, |it| {
            it.evaluate(&program.expression, Context::at(context)).is_true()
        })
    }

    #[cfg(test)]
    pub fn steps(&self) -> usize {
        self.steps
    }

    /// After a value in the tree has changed.
    pub fn forget(&mut self) {
        self.kept.clear();
        self.implicit.clear();
    }

    pub fn is_exhausted(&self) -> bool {
        self.steps > self.max_steps
    }

    /// The item and the statement at which the steps ran out, and their limit.
    pub fn exhausted_by(&self) -> Option<(ItemId, Decl<'a>, usize)> {
        self.exhausted_by.map(|(item, statement)| (item, statement, self.max_steps))
    }

    fn within<T>(
        &mut self,
        program: &'a Program<'a>,
        current: ItemId,
        alteration: Option<accessible::Alteration>,
        work: impl FnOnce(&mut Self) -> T,
    ) -> (T, Doubt) {
        self.tree.model.workspace().stop_if_cancelled();
        let depth = self.frame.map_or(0, |it| it.depth + 1);
        let outer = self.frame.replace(Frame { program, current, alteration, depth });
        let (outcome, mut doubt) = self.apart(work);
        self.frame = outer;
        if self.is_exhausted() {
            self.exhausted_by
                .get_or_insert((alteration.map_or(current, |it| it.parent), program.statement));
            doubt = Doubt::FAULTY;
        }
        (outcome, doubt.without(Doubt::TENTATIVE))
    }

    /// The doubt that `work` raises, which the evaluation around it does not get.
    fn apart<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> (T, Doubt) {
        let outer = std::mem::take(&mut self.doubt);
        let outcome = work(self);
        (outcome, std::mem::replace(&mut self.doubt, outer))
    }

    fn frame(&self) -> Frame<'a> {
        self.frame.expect("expressions are evaluated `within` a frame")
    }

    fn evaluate(&mut self, expression: &'a Expr<'a>, context: Context) -> Value<'a> {
        self.steps += 1;
        match expression {
            _ if self.is_exhausted() => Value::Boolean(false),
            Expr::Text(text) => Value::Text(Cow::Borrowed(text)),
            Expr::Number(number) => Value::Number(*number),
            Expr::Negate(operand) => Value::Number(-self.number(operand, context)),
            Expr::Path(path) => Value::Nodes(self.path(path, context)),
            Expr::Call(name, arguments) => self.call(name, arguments, context),
            Expr::Constant(inner) => {
                self.keeping((address(expression), 0), |it| it.evaluate(inner, context))
            }
            Expr::Chain(first, rest) => {
                let first = self.evaluate(first, context);
                rest.iter().fold(first, |left, (operator, right)| {
                    self.operate(left, *operator, right, context)
                })
            }
            Expr::Unknown => self.unknown(),
        }
    }

    fn unknown(&mut self) -> Value<'a> {
        self.doubt |= Doubt::UNKNOWN;
        Value::Boolean(false)
    }

    fn operate(
        &mut self,
        left: Value<'a>,
        operator: Operator,
        right: &'a Expr<'a>,
        context: Context,
    ) -> Value<'a> {
        let arithmetic: fn(f64, f64) -> f64 = match operator {
            Operator::Or => {
                return Value::Boolean(left.is_true() || self.evaluate(right, context).is_true());
            }
            Operator::And => {
                return Value::Boolean(left.is_true() && self.evaluate(right, context).is_true());
            }
            Operator::Union => {
                let (left, right) = (self.as_nodes(left), self.nodes(right, context));
                return Value::Nodes(
                    self.in_order(left.iter().chain(right.iter()).copied().collect()),
                );
            }
            Operator::Add => |a, b| a + b,
            Operator::Subtract => |a, b| a - b,
            Operator::Multiply => |a, b| a * b,
            Operator::Divide => |a, b| a / b,
            Operator::Modulo => |a, b| a % b,
            _ => {
                let right = self.evaluate(right, context);
                return Value::Boolean(self.compare(left, operator, right));
            }
        };
        Value::Number(arithmetic(self.as_number(left), self.number(right, context)))
    }

    fn nodes(&mut self, expression: &'a Expr<'a>, context: Context) -> Nodes<'a> {
        let value = self.evaluate(expression, context);
        self.as_nodes(value)
    }

    fn number(&mut self, expression: &'a Expr<'a>, context: Context) -> f64 {
        let value = self.evaluate(expression, context);
        self.as_number(value)
    }

    fn text(&mut self, expression: &'a Expr<'a>, context: Context) -> Cow<'a, str> {
        let value = self.evaluate(expression, context);
        self.as_text(value)
    }

    fn as_nodes(&mut self, value: Value<'a>) -> Nodes<'a> {
        let Value::Nodes(nodes) = value else {
            self.unknown();
            return Nodes::Few(Default::default());
        };
        nodes
    }

    fn as_number(&mut self, value: Value<'a>) -> f64 {
        match value {
            Value::Number(number) => number,
            Value::Boolean(it) => it.into(),
            other => number_of(&self.as_text(other)),
        }
    }

    fn as_text(&mut self, value: Value<'a>) -> Cow<'a, str> {
        let text = match value {
            Value::Text(text) => text,
            Value::Boolean(it) => Cow::Borrowed(if it { "true" } else { "false" }),
            Value::Number(number) => text_of(number).into(),
            Value::Nodes(nodes) => nodes.first().map_or("".into(), |&it| self.string_value(it)),
        };
        self.steps += text.len() / 8;
        text
    }

    fn is_identity(&self, node: NodeRef) -> bool {
        self.tree[item_of(node)].alternative.is_some_and(|it| it.is(Builtin::Identityref))
    }

    /// As `canonical`, but an identity has the prefix that the expression's file gives its module
    /// (RFC 7950 section 9.10.3).
    fn string_value(&mut self, node: NodeRef) -> Cow<'a, str> {
        let value = self.canonical(node);
        let Some((module, name)) = value.split_once(':').filter(|_| self.is_identity(node)) else {
            return value;
        };
        let own = || self.tree.model.named(module).map_or(module, |it| it.prefix);
        format!(
            "{}:{name}",
            self.frame().program.statement.file().prefix_of_module(module).unwrap_or_else(own)
        )
        .into()
    }

    fn canonical(&mut self, node: NodeRef) -> Cow<'a, str> {
        self.steps += 1;
        let item = self.tree[item_of(node)];
        if item.trust == Trust::Faulty {
            self.doubt |= Doubt::FAULTY;
        }
        if item.shape.kind.has_value() || !item.value.is_empty() {
            return item.value.into();
        }
        let mut inside = Default::default();
        self.descendants(node, &mut inside);
        inside
            .iter()
            .filter(|&&it| it & TEXT != 0)
            .map(|&it| self.tree[item_of(it)].value)
            .collect::<String>()
            .into()
    }
}

//! An expression with its names resolved, cut into the parts whose results can be kept.

use std::cell::Cell;

use crate::data::model::{Namespace, Shape};
use crate::schema::{Config, Decl, Node};
use crate::syntax::argument::xpath::{
    self as syntax, Axis, ExprKind, NodeTest, Operator, PathStart, ValueKind,
};

pub struct Program<'a> {
    pub statement: Decl<'a>,
    pub(super) expression: Expr<'a>,
    /// A constraint on configuration sees only configuration (RFC 7950 section 6.4.1).
    pub(super) sees_state: bool,
    /// The module of the node that it constrains.
    pub(super) module: &'a str,
}

pub(super) enum Expr<'a> {
    Text(&'a str),
    Number(f64),
    Negate(Box<Expr<'a>>),
    Chain(Box<Expr<'a>>, Vec<(Operator, Expr<'a>)>),
    Call(&'static str, Vec<Expr<'a>>),
    Path(Path<'a>),
    /// It is the same at every node, and is evaluated once.
    Constant(Box<Expr<'a>>),
    /// It is not XPath, or has a prefix whose module is not found.
    Unknown,
}

pub(super) struct Path<'a> {
    pub text: &'a str,
    pub start: Start<'a>,
    pub segments: Vec<Segment<'a>>,
}

pub(super) enum Start<'a> {
    Root,
    Context,
    Current,
    Filter(Box<Expr<'a>>, Vec<Expr<'a>>),
}

pub(super) enum Segment<'a> {
    Parent,
    /// What the steps select depends only on where they start. The filters then depend on `current()`.
    Fixed {
        steps: Vec<Step<'a>>,
        filters: Vec<Expr<'a>>,
        lookups: Vec<Lookup<'a>>,
    },
    /// Its predicates depend on both `current()` and the position.
    Varying(Step<'a>),
}

/// A condition `key = probe` that the filters imply, by which an index finds the candidates.
pub(super) struct Lookup<'a> {
    pub key: Expr<'a>,
    pub probe: Expr<'a>,
}

pub(super) struct Step<'a> {
    pub axis: Axis,
    pub test: Test<'a>,
    pub predicates: Vec<Expr<'a>>,
}

pub(super) enum Test<'a> {
    Name(Name<'a>),
    /// `*`, or `prefix:*`.
    Element(Option<&'a Namespace<'a>>),
    Node,
    Text,
    Nothing,
}

pub(super) struct Name<'a> {
    pub name: &'a str,
    /// The first in which the parent has such a child counts.
    pub namespaces: Vec<&'a Namespace<'a>>,
    /// The last parent that was asked about, and its child.
    pub last: Cell<Option<(&'a Shape<'a>, Option<&'a Shape<'a>>)>>,
}

struct Compiler<'a> {
    statement: Decl<'a>,
    shape: &'a Shape<'a>,
    /// For names without a prefix.
    namespaces: Vec<&'a Namespace<'a>>,
}

impl<'a> Program<'a> {
    /// `statement` constrains `origin`, which is the node of `shape` or lies in it.
    pub fn new(shape: &'a Shape<'a>, statement: Decl<'a>, origin: Node<'a>) -> Program<'a> {
        // A bare name is in the module of the current node. Tools differ on which that is in an augment,
        // a deviation and a YANG 1 typedef, so those that `schema/xpath.rs` accepts are tried in turn.
        let is_amendment = |it: Decl| {
            it.is(crate::syntax::Keyword::Deviate) || it.is(crate::syntax::Keyword::Typedef)
        };
        let written_in = statement.ancestors().any(is_amendment).then(|| statement.module().name());
        let modules = [Some(origin.module().name()), Some(shape.module_name()), written_in];
        let mut namespaces: Vec<_> =
            modules.into_iter().flatten().filter_map(|it| shape.model.named(it)).collect();
        namespaces.dedup();
        let compiler = Compiler { statement, shape, namespaces };
        let expression = statement
            .xpath()
            .valid()
            .ok()
            .and_then(|it| compiler.expression(it))
            .unwrap_or(Expr::Unknown);
        Program {
            statement,
            expression,
            sees_state: origin.config() != Config::True,
            module: origin.module().name(),
        }
    }
}

fn uses_current(expression: &syntax::Expr) -> bool {
    let mut found = false;
    expression.walk(&mut |it| {
        found |= matches!(&it.kind, ExprKind::Call { name, .. } if name.name == "current")
    });
    found
}

/// Whether it, or an operand that shares its context, is `wanted`.
fn any_in_context(expression: &syntax::Expr, wanted: &impl Fn(&ExprKind) -> bool) -> bool {
    let primary = match &expression.kind {
        ExprKind::Path(syntax::Path { start: PathStart::Filter { primary, .. }, .. }) => {
            Some(&**primary)
        }
        _ => None,
    };
    wanted(&expression.kind)
        || expression.operands().chain(primary).any(|it| any_in_context(it, wanted))
}

fn uses_context(expression: &syntax::Expr) -> bool {
    any_in_context(expression, &|it| match it {
        ExprKind::Path(path) => path.start == PathStart::Context,
        ExprKind::Call { name, arguments } => {
            arguments.is_empty() && !matches!(name.name, "current" | "true" | "false")
        }
        _ => false,
    })
}

fn uses_position(predicate: &syntax::Expr) -> bool {
    use Operator::*;
    let is_number = match &predicate.kind {
        ExprKind::Number(_) | ExprKind::Negate(_) => true,
        ExprKind::Chain { rest, .. } => {
            rest.iter().any(|it| matches!(it.0, Add | Subtract | Multiply | Divide | Modulo))
        }
        ExprKind::Call { name, .. } => {
            syntax::function(name.name).is_some_and(|it| it.returns == ValueKind::Number)
        }
        _ => false,
    };
    is_number
        || any_in_context(
            predicate,
            &|it| matches!(it, ExprKind::Call { name, .. } if matches!(name.name, "position" | "last")),
        )
}

impl<'a> Compiler<'a> {
    fn all(&self, expressions: &'a [syntax::Expr<'a>]) -> Option<Vec<Expr<'a>>> {
        expressions.iter().map(|it| self.expression(it)).collect()
    }

    fn expression(&self, expression: &'a syntax::Expr<'a>) -> Option<Expr<'a>> {
        let compiled = match &expression.kind {
            ExprKind::Literal(text) => return Some(Expr::Text(text)),
            ExprKind::Number(number) => return Some(Expr::Number(*number)),
            ExprKind::Path(path) => {
                return self
                    .path(&self.statement.arg()[expression.range.clone()], path)
                    .map(Expr::Path);
            }
            ExprKind::Variable(_) | ExprKind::Broken(_) => return None,
            ExprKind::Negate(operand) => Expr::Negate(Box::new(self.expression(operand)?)),
            ExprKind::Chain { first, rest } => {
                let rest =
                    rest.iter().map(|(operator, it)| Some((*operator, self.expression(it)?)));
                Expr::Chain(Box::new(self.expression(first)?), rest.collect::<Option<_>>()?)
            }
            ExprKind::Call { name, .. } if name.name == "current" => {
                return Some(Expr::Path(Path {
                    text: ".",
                    start: Start::Current,
                    segments: Vec::new(),
                }));
            }
            ExprKind::Call { name, arguments } => {
                let function = syntax::function(name.name).filter(|_| name.prefix.is_none())?;
                let counts = function.min_arguments..=function.max_arguments.unwrap_or(usize::MAX);
                Expr::Call(
                    function.name,
                    self.all(arguments).filter(|it| counts.contains(&it.len()))?,
                )
            }
        };
        let reads_data = any_in_context(expression, &|it| matches!(it, ExprKind::Path(_)));
        let is_constant = reads_data && !uses_context(expression) && !uses_current(expression);
        Some(if is_constant { Expr::Constant(Box::new(compiled)) } else { compiled })
    }

    fn path(&self, text: &'a str, path: &'a syntax::Path<'a>) -> Option<Path<'a>> {
        let start = match &path.start {
            PathStart::Root => Start::Root,
            PathStart::Context => Start::Context,
            PathStart::Filter { primary, predicates } => match &primary.kind {
                ExprKind::Call { name, .. } if name.name == "current" && predicates.is_empty() => {
                    Start::Current
                }
                _ => Start::Filter(Box::new(self.expression(primary)?), self.all(predicates)?),
            },
        };
        let (mut segments, mut steps) = (Vec::new(), Vec::new());
        for step in &path.steps {
            let is_bare = step.test == NodeTest::Node && step.predicates.is_empty();
            let (fixed, varying) = step
                .predicates
                .split_at(step.predicates.iter().take_while(|it| !uses_current(it)).count());
            match step.axis {
                Axis::SelfNode if is_bare => {}
                Axis::Parent if is_bare && steps.is_empty() => segments.push(Segment::Parent),
                _ if varying.is_empty() => steps.push(self.step(step, fixed)?),
                _ if varying.iter().any(uses_position) => {
                    segments.extend(self.fixed(&mut steps, &[])?);
                    segments.push(Segment::Varying(self.step(step, &step.predicates)?));
                }
                _ => {
                    steps.push(self.step(step, fixed)?);
                    segments.extend(self.fixed(&mut steps, varying)?);
                }
            }
        }
        segments.extend(self.fixed(&mut steps, &[])?);
        Some(Path { text, start, segments })
    }

    fn fixed(
        &self,
        steps: &mut Vec<Step<'a>>,
        filters: &'a [syntax::Expr<'a>],
    ) -> Option<Option<Segment<'a>>> {
        let (mut lookups, mut pending) = (Vec::new(), Vec::from_iter(filters));
        while let Some(condition) = pending.pop() {
            let ExprKind::Chain { first, rest } = &condition.kind else { continue };
            match &rest[..] {
                [(Operator::And, _), ..] => pending.extend(condition.operands()),
                [(Operator::Equal, second)] => {
                    let is_key = |it: &syntax::Expr| {
                        matches!(it.kind, ExprKind::Path(_))
                            && uses_context(it)
                            && !uses_current(it)
                    };
                    let sides = [(&**first, second), (second, &**first)];
                    if let Some((key, probe)) =
                        sides.into_iter().find(|it| is_key(it.0) && !uses_context(it.1))
                    {
                        lookups.push(Lookup {
                            key: self.expression(key)?,
                            probe: self.expression(probe)?,
                        });
                    }
                }
                _ => {}
            }
        }
        let filters = self.all(filters)?;
        Some((!steps.is_empty()).then(|| Segment::Fixed {
            steps: std::mem::take(steps),
            filters,
            lookups,
        }))
    }

    fn namespace(&self, prefix: &str) -> Option<&'a Namespace<'a>> {
        self.shape.model.named(self.statement.file().module_of_prefix(prefix)?)
    }

    fn step(
        &self,
        step: &'a syntax::Step<'a>,
        predicates: &'a [syntax::Expr<'a>],
    ) -> Option<Step<'a>> {
        let test = match &step.test {
            NodeTest::Name(name) => {
                let namespaces = match name.prefix {
                    Some(prefix) => vec![self.namespace(prefix)?],
                    None => self.namespaces.clone(),
                };
                Test::Name(Name { name: name.name, namespaces, last: Cell::new(None) })
            }
            NodeTest::Wildcard { prefix: Some((prefix, _)) } => {
                Test::Element(Some(self.namespace(prefix)?))
            }
            NodeTest::Wildcard { prefix: None } => Test::Element(None),
            NodeTest::Node => Test::Node,
            NodeTest::Text => Test::Text,
            NodeTest::Comment | NodeTest::ProcessingInstruction | NodeTest::Broken => Test::Nothing,
        };
        Some(Step { axis: step.axis, test, predicates: self.all(predicates)? })
    }
}

impl<'a> Name<'a> {
    pub fn child_of(&self, parent: &'a Shape<'a>) -> Option<&'a Shape<'a>> {
        if let Some((_, child)) = self.last.get().filter(|it| it.0 == parent) {
            return child;
        }
        let child = self.namespaces.iter().find_map(|it| parent.child(it, self.name));
        self.last.set(Some((parent, child)));
        child
    }
}

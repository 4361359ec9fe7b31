//! XPath expressions in a form that does not depend on prefixes, spacing or abbreviations, and a
//! proof, where a simple one exists, that one implies another.

use super::differ::global_name;
use crate::schema::Decl;
use crate::syntax::Keyword;
use crate::syntax::argument::name::QName;
use crate::syntax::argument::xpath::{
    self, Axis, Expr, ExprKind, NodeTest, Operator, Path, PathStart,
};

/// How many steps the proofs about one node's conditions may take.
const MAX_PROOF_STEPS: usize = 100_000;

/// The step from a node's parent to the node. A `when` can start at either.
const OWN_STEP: &str = "(node)";

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Formula {
    All(Vec<Formula>),
    Any(Vec<Formula>),
    Not(Box<Formula>),
    /// An operand compared with a number, whose bits these are. The operator is `=`, `<`, `<=`,
    /// `>` or `>=`.
    Bound {
        operand: String,
        number: u64,
        admits_below: bool,
        admits_equal: bool,
        admits_above: bool,
    },
    Other(String),
}

type Truth<'t, 'a> = &'t mut dyn FnMut(&Expr<'a>) -> Option<bool>;

impl Formula {
    /// Of the statement's argument.
    pub fn of(statement: Decl) -> Formula {
        Formula::knowing(statement, &mut |_| None)
    }

    /// As `of`, with a constant for each part whose truth is known.
    pub fn knowing<'a>(statement: Decl<'a>, truth: Truth<'_, 'a>) -> Formula {
        match statement.xpath().valid() {
            Ok(whole) => Writer { statement, is_in_predicate: false }.formula(whole, truth),
            Err(_) => Formula::Other(statement.arg().split_whitespace().collect()),
        }
    }
}

/// Whether the context is the node, and not its parent (RFC 7950 section 7.21.5).
pub(super) fn starts_at_node(statement: Decl) -> bool {
    use Keyword::{Case, Choice, Uses};
    let is_around = |it: Decl| matches!(it.keyword(), Case | Choice | Uses) || it.is_augmentation();
    !statement.is(Keyword::When) || !statement.parent().is_some_and(is_around)
}

#[derive(Clone, Copy)]
struct Writer<'a> {
    statement: Decl<'a>,
    is_in_predicate: bool,
}

impl<'a> Writer<'a> {
    fn formula(self, expression: &Expr<'a>, truth: Truth<'_, 'a>) -> Formula {
        if let Some(is_true) = truth(expression) {
            return if is_true { Formula::All(Vec::new()) } else { Formula::Any(Vec::new()) };
        }
        let structured = match &expression.kind {
            ExprKind::Chain { first, rest } => {
                let mut operands =
                    || expression.operands().map(|it| self.formula(it, truth)).collect();
                match rest.as_slice() {
                    [(Operator::And, _), ..] => Some(Formula::All(operands())),
                    [(Operator::Or, _), ..] => Some(Formula::Any(operands())),
                    [(operator, second)] => self.bound(first, *operator, second),
                    _ => None,
                }
            }
            ExprKind::Call { name, arguments } => match (name.name, arguments.as_slice()) {
                ("true", []) => Some(Formula::All(Vec::new())),
                ("false", []) => Some(Formula::Any(Vec::new())),
                ("boolean", [operand]) => Some(self.formula(operand, truth)),
                ("not", [operand]) => Some(Formula::Not(Box::new(self.formula(operand, truth)))),
                _ => None,
            },
            _ => None,
        };
        structured.unwrap_or_else(|| Formula::Other(self.text(expression)))
    }

    fn bound(self, left: &Expr<'a>, operator: Operator, right: &Expr<'a>) -> Option<Formula> {
        let (below, admits_equal, above) = match operator {
            Operator::Less => (true, false, false),
            Operator::LessOrEqual => (true, true, false),
            // A boolean equals every number but zero, which no interval describes.
            Operator::Equal if !is_numeric(left) || !is_numeric(right) => return None,
            Operator::Equal => (false, true, false),
            Operator::GreaterOrEqual => (false, true, true),
            Operator::Greater => (false, false, true),
            _ => return None,
        };
        let (operand, number, admits_below, admits_above) = match (number(left), number(right)) {
            (_, Some(number)) => (left, number, below, above),
            (Some(number), _) => (right, number, above, below),
            _ => return None,
        };
        let (operand, number) = (self.text(operand), number.to_bits());
        Some(Formula::Bound { operand, number, admits_below, admits_equal, admits_above })
    }

    fn text(self, expression: &Expr<'a>) -> String {
        match &expression.kind {
            ExprKind::Literal(text) => self.literal(text, false),
            ExprKind::Number(number) => number.to_string(),
            ExprKind::Variable(name) => format!("${}", self.name(*name)),
            ExprKind::Negate(operand) => format!("-({})", self.text(operand)),
            ExprKind::Chain { first, rest } => {
                let mut parts = vec![self.text(first)];
                parts.extend(rest.iter().map(|(_, operand)| self.text(operand)));
                if let [(Operator::Equal | Operator::NotEqual, _)] = rest.as_slice() {
                    parts.sort();
                }
                let operators: Vec<Operator> = rest.iter().map(|it| it.0).collect();
                format!("{operators:?}({})", parts.join(","))
            }
            ExprKind::Call { name, .. } if name.name == "current" => {
                self.steps(self.current(), &[])
            }
            ExprKind::Call { name, arguments } => {
                let identity = expression.identity_argument().map(|it| &it.range);
                let argument = |it: &Expr<'a>| match it.kind {
                    ExprKind::Literal(text) => self.literal(text, identity == Some(&it.range)),
                    _ => self.text(it),
                };
                format!(
                    "{}({})",
                    name.name,
                    arguments.iter().map(argument).collect::<Vec<_>>().join(",")
                )
            }
            ExprKind::Path(path) => self.path(path),
            ExprKind::Broken(_) => self.statement.arg()[expression.range.clone()].to_owned(),
        }
    }

    fn current(self) -> Vec<String> {
        let own = starts_at_node(self.statement).then_some(OWN_STEP);
        std::iter::once("(parent)").chain(own).map(String::from).collect()
    }

    fn path(self, path: &Path<'a>) -> String {
        let start = match &path.start {
            PathStart::Root => vec![String::new()],
            PathStart::Context if self.is_in_predicate => vec![".".into()],
            PathStart::Context => self.current(),
            PathStart::Filter { primary, predicates } => match &primary.kind {
                ExprKind::Call { name, .. } if name.name == "current" && predicates.is_empty() => {
                    self.current()
                }
                _ => vec![format!("({}){}", self.text(primary), self.predicates(predicates))],
            },
        };
        self.steps(start, &path.steps)
    }

    fn steps(self, mut written: Vec<String>, steps: &[xpath::Step<'a>]) -> String {
        for step in steps {
            let test = match &step.test {
                NodeTest::Node if step.predicates.is_empty() && step.axis == Axis::SelfNode => {
                    continue;
                }
                NodeTest::Node
                    if step.predicates.is_empty()
                        && step.axis == Axis::Parent
                        && written.pop_if(|last| last == OWN_STEP).is_some() =>
                {
                    continue;
                }
                NodeTest::Name(name) => self.name(*name),
                NodeTest::Wildcard { prefix: Some((prefix, _)) } => {
                    format!(
                        "{}:*",
                        self.statement.file().module_of_prefix(prefix).unwrap_or(prefix)
                    )
                }
                other => format!("{other:?}"),
            };
            written.push(format!("{:?}::{test}{}", step.axis, self.predicates(&step.predicates)));
        }
        written.join("/")
    }

    fn predicates(self, predicates: &[Expr<'a>]) -> String {
        let inner = Writer { is_in_predicate: true, ..self };
        predicates.iter().map(|it| ["[", &inner.text(it), "]"].concat()).collect()
    }

    /// Without a prefix, a name is in the namespace of the node (RFC 7950 section 6.4.1).
    fn name(self, name: QName<'a>) -> String {
        let module = match name.prefix {
            Some(_) => global_name(self.statement, name).0,
            None => self.statement.schema().module().name(),
        };
        format!("{module}:{}", name.name)
    }

    /// A string with a prefix of the file is taken for an identity.
    fn literal(self, text: &'a str, is_identity: bool) -> String {
        let name = QName::split(text, 0);
        let is_bound = |prefix| self.statement.file().module_of_prefix(prefix).is_some();
        match name.is_valid() && name.prefix.map_or(is_identity, is_bound) {
            true => format!("{:?}", global_name(self.statement, name)),
            false => format!("{text:?}"),
        }
    }
}

fn number(expression: &Expr) -> Option<f64> {
    match &expression.kind {
        ExprKind::Number(number) => Some(*number),
        ExprKind::Negate(operand) => number(operand).map(|it| -it),
        _ => None,
    }
}

fn is_numeric(expression: &Expr) -> bool {
    match &expression.kind {
        ExprKind::Call { name, .. } => matches!(name.name, "count" | "current" | "string-length"),
        ExprKind::Chain { .. } => false,
        _ => true,
    }
}

#[derive(Default)]
pub(super) struct Prover {
    steps: usize,
}

impl Prover {
    /// False also where no proof was found.
    pub fn implies(&mut self, given: &Formula, wanted: &Formula) -> bool {
        use Formula::{All, Any, Bound, Not};
        self.steps += 1;
        match (given, wanted) {
            _ if self.steps > MAX_PROOF_STEPS => false,
            _ if given == wanted => true,
            (_, All(parts)) => parts.iter().all(|it| self.implies(given, it)),
            (Any(parts), _) => parts.iter().all(|it| self.implies(it, wanted)),
            (All(parts), _) if parts.iter().any(|it| self.implies(it, wanted)) => true,
            (_, Any(parts)) => parts.iter().any(|it| self.implies(given, it)),
            (Not(given), Not(wanted)) => self.implies(wanted, given),
            (
                Bound { operand, number, admits_below, admits_equal, admits_above },
                Bound {
                    operand: other,
                    number: limit,
                    admits_below: below,
                    admits_equal: equal,
                    admits_above: above,
                },
            ) => {
                let (number, limit) = (f64::from_bits(*number), f64::from_bits(*limit));
                let is_admitted = (number < limit && *below)
                    || (number > limit && *above)
                    || (number == limit && *equal);
                operand == other
                    && (!admits_equal || is_admitted)
                    && (!admits_below || (*below && number <= limit))
                    && (!admits_above || (*above && number >= limit))
            }
            _ => false,
        }
    }
}

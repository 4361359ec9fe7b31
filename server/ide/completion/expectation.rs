//! What can come next in an XPath expression that stops at the cursor, and where in the data tree.

use crate::schema::{Node, NodeKind, Place, Unit};
use crate::syntax::argument::xpath::{
    Axis, Expr, ExprKind, NodeTest, Operator, Path, PathStart, Step, XPath,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Expecting {
    /// A path or any other value.
    Operand,
    /// A step, after `/`.
    Step,
    Operator,
    /// A literal's text, after its opening quote.
    Literal,
    /// More of a literal's text.
    Nothing,
}

pub struct Expectation<'a> {
    pub expecting: Expecting,
    /// Where the next step would start.
    pub place: Place<'a>,
    pub is_absolute: bool,
    /// Whether the path has a step other than `..` so far.
    pub has_descended: bool,
    pub is_in_predicate: bool,
    /// The other side of the comparison, or the argument before this one.
    pub counterpart: Place<'a>,
    /// Whether this is the argument of a function that takes an identity.
    pub is_identity: bool,
    /// The context node.
    pub origin: Option<Node<'a>>,
    unit: Unit<'a>,
}

/// As `Place::of`, but the top of a grouping is a place too: its nodes can see each other.
fn place_of(node: Node<'_>) -> Place<'_> {
    match Place::of(node) {
        Place::Unknown => Place::Node(node.ancestors().last().unwrap_or(node)),
        place => place,
    }
}

impl<'a> Expectation<'a> {
    /// `origin` is the context node, and `unit` gives the prefixes their meaning.
    pub fn after(typed: &XPath, unit: Unit<'a>, origin: Option<Node<'a>>) -> Expectation<'a> {
        let mut expectation = Expectation {
            expecting: Expecting::Operator,
            place: origin.map_or(Place::Unknown, place_of),
            is_absolute: false,
            has_descended: false,
            is_in_predicate: false,
            counterpart: Place::Unknown,
            is_identity: false,
            unit,
            origin,
        };
        let mut last = Some(typed.tree());
        while let Some(expression) = last {
            last = expectation.enter(expression, typed.text());
        }
        expectation
    }

    /// The node whose data children the next step can name.
    pub fn parent(&self) -> Option<Node<'a>> {
        self.parent_at(self.place)
    }

    fn parent_at(&self, place: Place<'a>) -> Option<Node<'a>> {
        let node = place.node()?;
        Some(node.xpath_parent(self.origin.unwrap_or(node)))
    }

    /// Gives the last expression inside this one, unless the text ends in this one itself.
    fn enter<'e>(&mut self, expression: &'e Expr<'e>, text: &str) -> Option<&'e Expr<'e>> {
        match &expression.kind {
            ExprKind::Path(path) => {
                return self.enter_path(path, &text[expression.range.end..], text);
            }
            ExprKind::Broken(parts) if parts.is_empty() && expression.range.start == text.len() => {
                self.expecting = Expecting::Operand;
            }
            ExprKind::Literal(value) if expression.range.len() == value.len() + 1 => {
                self.expecting =
                    if value.is_empty() { Expecting::Literal } else { Expecting::Nothing };
            }
            _ => {}
        }
        let mut operands = expression.operands();
        let last = operands.next_back()?;
        let compares = match &expression.kind {
            ExprKind::Chain { rest, .. } => {
                matches!(rest.last(), Some((Operator::Equal | Operator::NotEqual, _)))
            }
            kind => matches!(kind, ExprKind::Call { .. }),
        };
        let before = operands.next_back().filter(|_| compares);
        self.counterpart = before.map_or(Place::Unknown, |it| self.selected(it, self.place));
        self.is_identity = expression.identity_argument().is_some();
        Some(last)
    }

    /// `rest` is what follows the path in `text`.
    fn enter_path<'e>(
        &mut self,
        path: &'e Path<'e>,
        rest: &str,
        text: &str,
    ) -> Option<&'e Expr<'e>> {
        let (steps, predicates) = match (path.steps.split_last(), &path.start) {
            (Some((last, before)), _) if last.range.start == text.len() => (before, &[][..]),
            (Some((last, _)), _) => (&path.steps[..], &last.predicates[..]),
            (None, PathStart::Filter { predicates, .. }) => (&[][..], &predicates[..]),
            (None, _) => (&[][..], &[][..]),
        };
        self.place = self.reached(&path.start, steps, self.place);
        self.counterpart = Place::Unknown;
        if let Some(predicate) = predicates.last() {
            self.is_in_predicate = true;
            return Some(predicate);
        }
        let is_bare_root = path.steps.is_empty() && rest.trim().is_empty();
        if is_bare_root || steps.len() < path.steps.len() {
            self.expecting = Expecting::Step;
            self.is_absolute = path.start == PathStart::Root;
            self.has_descended = steps.iter().any(|it| it.axis != Axis::Parent);
        }
        None
    }

    fn selected(&self, expression: &Expr, context: Place<'a>) -> Place<'a> {
        match &expression.kind {
            ExprKind::Path(path) => self.reached(&path.start, &path.steps, context),
            ExprKind::Call { name, arguments } => match (name.name, &arguments[..]) {
                ("current", _) => self.origin.map_or(Place::Unknown, place_of),
                ("deref", [leaf]) => (self.selected(leaf, context).node())
                    .and_then(Node::leafref_target)
                    .map_or(Place::Unknown, Place::Node),
                _ => Place::Unknown,
            },
            _ => Place::Unknown,
        }
    }

    fn reached(&self, start: &PathStart, steps: &[Step], context: Place<'a>) -> Place<'a> {
        let start = match start {
            PathStart::Root => Place::Root,
            PathStart::Context => context,
            PathStart::Filter { primary, .. } => self.selected(primary, context),
        };
        steps.iter().try_fold(start, |from, step| self.step(step, from)).unwrap_or(Place::Unknown)
    }

    /// More lenient than the schema's: a bare name may also be in its parent's namespace.
    fn step(&self, step: &Step, from: Place<'a>) -> Option<Place<'a>> {
        match (step.axis, &step.test) {
            (Axis::SelfNode, _) => Some(from),
            (Axis::Parent, _) => from.node()?.parent().map(place_of),
            (Axis::Ancestor, NodeTest::Name(name)) => {
                let is_named = |it: &Node| it.name() == name.name && it.kind() != NodeKind::Root;
                from.node()?.ancestors().find(is_named).map(place_of)
            }
            (Axis::Child, NodeTest::Name(name)) => {
                let named = self.unit.module_of(name.prefix).ok()?;
                let parent = self.parent_at(from).or((from == Place::Root).then(|| named.root()))?;
                let inherited = || parent.data_child(parent.module(), name.name);
                let found = parent.data_child(named, name.name);
                found.or_else(|| inherited().filter(|_| name.prefix.is_none())).map(Place::Node)
            }
            _ => None,
        }
    }
}

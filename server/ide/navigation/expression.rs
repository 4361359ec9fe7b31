//! The names in `must`, `when` and `path`, and in the arguments of vendors' extensions.

use rustc_hash::{FxHashMap, FxHashSet};

use super::instances::{Instance, is_reusable};
use super::occurrence::Meaning;
use super::resolver::{Names, steps};
use super::values::named_values;
use super::wide_paths::{WideWalk, is_wide};
use crate::schema::{Decl, DeclId, Node, Outcome, Place, Unresolved};
use crate::syntax::Keyword;
use crate::syntax::argument::name::QName;
use crate::syntax::argument::xpath::{
    Axis, Expr, ExprKind, NodeTest, Operator, PathStart, Step, TokenKind,
};

/// What a literal is a value of.
#[derive(Clone, Copy)]
enum Subject {
    Identity,
    /// The node of the step that starts here.
    Step(usize),
    /// The node that the statement constrains.
    Current,
}

/// What an expression reaches, by where each step or literal starts.
#[derive(Default)]
struct Reading<'a> {
    /// Each from another statement.
    nodes: FxHashMap<usize, Vec<Node<'a>>>,
    seen: FxHashSet<(usize, DeclId)>,
    subjects: FxHashMap<usize, Vec<Subject>>,
    current: Vec<Node<'a>>,
}

impl<'a> Names<'a, '_> {
    pub fn expression(&mut self) {
        let reading = self.read();
        self.add_all(&reading, true);
    }

    /// Only a name that resolves counts, as the argument may be any text.
    pub fn vendor_argument(&mut self) {
        let (statement, text) = (self.statement, self.statement.arg());
        if !text.contains(['/', ':']) || !statement.xpath().errors().is_empty() {
            return;
        }
        let name = QName::split(text, 0);
        let mut kinds = [Keyword::Identity, Keyword::Typedef, Keyword::Grouping, Keyword::Feature]
            .into_iter()
            .filter(|_| name.is_valid());
        if let Some(kind) = kinds.find(|&kind| statement.resolve(kind, name).is_ok()) {
            return self.definition(kind, name);
        }
        let mut reading = self.read();
        // It may be a schema node identifier, which names choices and cases too.
        if text.starts_with('/') {
            for (step, node) in statement.follow(None, &steps(text, 0)).steps {
                reading.nodes.entry(step.start).or_insert_with(|| vec![node]);
            }
        }
        self.add_all(&reading, false);
    }

    fn read(&mut self) -> Reading<'a> {
        let statement = self.statement;
        // Only the absolute paths of a typedef mean something where it stands.
        let is_in_typedef = statement.ancestors().any(|it| it.is(Keyword::Typedef));
        let node = if is_in_typedef { Some(statement.module().root()) } else { statement.node() };
        let mut reading = Reading { current: Vec::from_iter(node), ..Reading::default() };
        reading.find_subjects(statement.xpath().tree(), Some(Subject::Current));
        let in_place = node.map(|node| Instance { node, namespace: statement.module() });
        let budget = &mut self.resolver.nodes_left;
        let is_settled = in_place.is_some_and(|it| reading.evaluate(statement, it, budget));
        // Whose values a leafref has is known only where its path leads somewhere.
        let is_adrift = |it: &Node| {
            it.value_type().is_some_and(|it| it.path().is_some()) && it.leafref_target().is_none()
        };
        let has_open_values = !reading.subjects.is_empty()
            && reading.nodes.values().flatten().chain(&reading.current).any(is_adrift);
        self.depends_on_use = (!is_settled || has_open_values) && is_reusable(statement);
        if self.depends_on_use {
            let in_place = std::mem::take(&mut reading.nodes);
            reading.seen.clear();
            for &instance in self.resolver.instances.of(statement).iter() {
                reading.evaluate(statement, instance, budget);
                reading.current.push(instance.node);
            }
            if !self.resolver.instances.omits_some_of(statement) {
                for (start, nodes) in in_place {
                    reading.nodes.entry(start).or_insert(nodes);
                }
            }
        }
        reading
    }

    fn add_all(&mut self, reading: &Reading<'a>, is_xpath: bool) {
        let unit = self.statement.unit();
        let is_path = self.statement.arg().contains('/');
        for token in self.statement.xpath().tokens() {
            let range = token.range();
            let text = &self.statement.arg()[range.clone()];
            match token.kind {
                TokenKind::Name => {
                    let name = QName::split(text, range.start);
                    let nodes = reading.nodes.get(&range.start).map_or(&[][..], Vec::as_slice);
                    let has_prefix = name.prefix.and_then(|it| self.resolver.prefix(unit, it));
                    if is_xpath || !nodes.is_empty() || (is_path && has_prefix.is_some()) {
                        let meanings = nodes.iter().copied().filter_map(Meaning::of_node);
                        self.add(name, Keyword::Leaf, meanings);
                    }
                }
                TokenKind::Literal => {
                    let (quote, rest) = text.split_at(1);
                    self.literal(rest.strip_suffix(quote).unwrap_or(rest), range.start, reading);
                }
                _ => {}
            }
        }
    }

    fn literal(&mut self, text: &'a str, quote: usize, reading: &Reading<'a>) {
        let name = QName::split(text, quote + 1);
        let subjects = reading.subjects.get(&quote).map_or(&[][..], Vec::as_slice);
        let mut nodes = Vec::new();
        for subject in subjects {
            match subject {
                Subject::Identity => return self.definition(Keyword::Identity, name),
                Subject::Step(start) => {
                    nodes.extend(reading.nodes.get(start).into_iter().flatten())
                }
                Subject::Current => nodes.extend(&reading.current),
            }
        }
        let statement = self.statement;
        let values = |node: Node<'a>| {
            named_values(statement, text, quote + 1, node.value_type()?, Some(node))
        };
        self.add_values(name, nodes.into_iter().filter_map(values));
    }

    /// A value of unknown type is an identity if it has a prefix and nothing speaks against it.
    pub fn possible_identity(&mut self, name: QName<'a>) {
        let outcome = || self.statement.resolve(Keyword::Identity, name);
        if name.prefix.is_some()
            && name.is_valid()
            && matches!(outcome(), Ok(_) | Err(Unresolved::Unavailable))
        {
            self.definition(Keyword::Identity, name);
        }
    }
}

impl<'a> Reading<'a> {
    /// Returns whether the paths would lead to the same statements from any other instance.
    fn evaluate(&mut self, statement: Decl<'a>, at: Instance<'a>, budget: &mut usize) -> bool {
        let Some(origin) = origin(statement, at) else { return false };
        let mut is_settled = true;
        let tree = statement.xpath().tree();
        origin.evaluate(statement, tree, &mut |step| {
            let Some(name) = step.name else { return };
            let Outcome::Reached(Place::Node(node)) = step.outcome else {
                is_settled = false;
                return;
            };
            // A bare name takes the namespace of the module that uses the grouping.
            is_settled &= name.prefix.is_some() || node.is_in_template();
            self.add(name.start, node);
        });
        if is_wide(tree) {
            let current = Place::of(at.node);
            let visit = &mut |step, node| self.add(step, node);
            WideWalk { statement, origin, current, budget, visit }.expression(tree, &[current]);
        }
        is_settled
    }

    fn add(&mut self, step: usize, node: Node<'a>) {
        if node.decl().is_some_and(|decl| self.seen.insert((step, decl.key()))) {
            self.nodes.entry(step).or_default().push(node);
        }
    }

    /// `context` is what `.` means in `expression`.
    fn find_subjects(&mut self, expression: &Expr, context: Option<Subject>) {
        let mut pair = |literal: &Expr, other: &Expr| {
            if let ExprKind::Literal(_) = literal.kind {
                self.subjects.insert(literal.range.start, subjects_of(other, context));
            }
        };
        match &expression.kind {
            ExprKind::Call { name, arguments } => {
                if let Some(identity) = expression.identity_argument() {
                    self.subjects.insert(identity.range.start, vec![Subject::Identity]);
                } else if let ("bit-is-set" | "contains", [nodes, value]) =
                    (name.name, &arguments[..])
                {
                    pair(value, nodes);
                }
            }
            ExprKind::Chain { first, rest } => {
                if let [(Operator::Equal | Operator::NotEqual, second), ..] = &rest[..] {
                    pair(first, second);
                    pair(second, first);
                }
            }
            ExprKind::Path(path) => {
                if let PathStart::Filter { primary, predicates } = &path.start {
                    self.find_subjects(primary, context);
                    let filtered = subjects_of(primary, context).pop();
                    predicates.iter().for_each(|it| self.find_subjects(it, filtered));
                }
                for (index, step) in path.steps.iter().enumerate() {
                    let filtered = || end_of(&path.start, &path.steps[..=index], context).pop();
                    step.predicates.iter().for_each(|it| self.find_subjects(it, filtered()));
                }
            }
            _ => {}
        }
        expression.operands().for_each(|it| self.find_subjects(it, context));
    }
}

/// The nodes whose value `operand` is.
fn subjects_of(operand: &Expr, context: Option<Subject>) -> Vec<Subject> {
    match &operand.kind {
        ExprKind::Call { name, arguments } => match (name.name, &arguments[..]) {
            ("current", _) => vec![Subject::Current],
            ("string" | "normalize-space", []) => Vec::from_iter(context),
            // A leafref has the value of its target.
            ("string" | "normalize-space" | "deref", [inner]) => subjects_of(inner, context),
            _ => Vec::new(),
        },
        ExprKind::Chain { rest, .. } if matches!(rest[..], [(Operator::Union, _), ..]) => {
            operand.operands().flat_map(|it| subjects_of(it, context)).collect()
        }
        ExprKind::Path(path) => end_of(&path.start, &path.steps, context),
        _ => Vec::new(),
    }
}

fn end_of(start: &PathStart, steps: &[Step], context: Option<Subject>) -> Vec<Subject> {
    let moves = |it: &&Step| it.axis != Axis::SelfNode && it.test != NodeTest::Text;
    match (steps.iter().rfind(moves).map(|it| &it.test), start) {
        (Some(NodeTest::Name(name)), _) => vec![Subject::Step(name.start)],
        (None, PathStart::Context) => Vec::from_iter(context),
        (None, PathStart::Filter { primary, .. }) => subjects_of(primary, context),
        _ => Vec::new(),
    }
}

/// The `when` of a `uses` or `augment` is evaluated for a node that it brings.
fn origin<'a>(statement: Decl<'a>, at: Instance<'a>) -> Option<Node<'a>> {
    if !statement.parent().is_some_and(|it| it.is(Keyword::Uses) || it.is_augmentation()) {
        return Some(at.node);
    }
    let mut children = at.node.children();
    children.clone().rfind(|it| it.module() == at.namespace).or(children.next())
}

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
use crate::syntax::argument::xpath::{Expr, ExprKind, NodeTest, Operator, TokenKind};

/// What a literal is a value of.
#[derive(Clone, Copy)]
enum Subject {
    Identity,
    /// The node of the step that starts here.
    Step(usize),
    Context,
}

/// What an expression reaches, by where each step or literal starts.
#[derive(Default)]
struct Reading<'a> {
    /// Each from another statement.
    nodes: FxHashMap<usize, Vec<Node<'a>>>,
    seen: FxHashSet<(usize, DeclId)>,
    subjects: FxHashMap<usize, Subject>,
    context: Option<Node<'a>>,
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
        let mut reading = Reading { context: node, ..Reading::default() };
        reading.find_subjects(statement.xpath().tree());
        let in_place = node.map(|node| Instance { node, namespace: statement.module() });
        let budget = &mut self.resolver.nodes_left;
        let is_settled = in_place.is_some_and(|it| reading.evaluate(statement, it, budget));
        self.depends_on_use = !is_settled && is_reusable(statement);
        if self.depends_on_use {
            let in_place = std::mem::take(&mut reading.nodes);
            reading.seen.clear();
            for &instance in self.resolver.instances.of(statement).iter() {
                reading.evaluate(statement, instance, budget);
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
        let node = match reading.subjects.get(&quote) {
            Some(Subject::Identity) => return self.definition(Keyword::Identity, name),
            Some(Subject::Step(start)) => reading.nodes.get(start).map(|nodes| nodes[0]),
            Some(Subject::Context) => reading.context,
            None => None,
        };
        let values = node.and_then(|node| {
            named_values(self.statement, text, quote + 1, node.value_type()?, Some(node))
        });
        match values {
            Some(values) => self.add_values(values),
            None => self.possible_identity(name),
        }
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

    fn find_subjects(&mut self, tree: &Expr) {
        let subject_of = |operand: &Expr| match &operand.kind {
            ExprKind::Call { name, .. } if name.name == "current" => Some(Subject::Context),
            ExprKind::Path(path) => match &path.steps.last()?.test {
                NodeTest::Name(name) => Some(Subject::Step(name.start)),
                _ => (operand.range.len() == ".".len()).then_some(Subject::Context),
            },
            _ => None,
        };
        let mut pair = |literal: &Expr, subject: Option<Subject>| {
            let subject = subject.filter(|_| matches!(literal.kind, ExprKind::Literal(_)));
            self.subjects.extend(subject.map(|it| (literal.range.start, it)));
        };
        tree.walk(&mut |inner| match &inner.kind {
            ExprKind::Call { name, arguments } => {
                if let Some(identity) = inner.identity_argument() {
                    pair(identity, Some(Subject::Identity));
                } else if let ("bit-is-set", [nodes, bit]) = (name.name, &arguments[..]) {
                    pair(bit, subject_of(nodes));
                }
            }
            ExprKind::Chain { first, rest } => {
                if let [(Operator::Equal | Operator::NotEqual, second)] = &rest[..] {
                    pair(first, subject_of(second));
                    pair(second, subject_of(first));
                }
            }
            _ => {}
        });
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

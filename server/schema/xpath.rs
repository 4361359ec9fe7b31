//! Follows the location paths of `must`, `when` and `path` through the data tree (RFC 7950
//! sections 6.4.1 and 9.9.2).

use std::ops::Range;
use std::sync::Arc;

use elsa::FrozenMap;
use rustc_hash::FxBuildHasher;

use super::{Decl, DeclId, Module, Node, NodeKind, Type, Unresolved};
use crate::syntax::argument::name::QName;
use crate::syntax::argument::xpath::{
    self, Axis, Expr, ExprKind, NodeTest, Path, PathStart, Step, XPath,
};
use crate::syntax::{Keyword, YangVersion};

/// How many `deref()` calls may lead to paths that call it again.
const MAX_DEREFS: u8 = 4;

/// Holds what it lends, and spares each use of a grouping the look-up by text.
pub(super) type Expressions = FrozenMap<DeclId, Arc<XPath>, FxBuildHasher>;

/// What an expression selects, as far as the schema tells.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Place<'a> {
    /// Above the top-level nodes of all modules.
    Root,
    Node(Node<'a>),
    /// No node, several, or one that depends on where a grouping is used.
    Unknown,
}

/// One `..` or named step of a path.
pub struct XPathStep<'a> {
    /// In the argument's value, without predicates.
    pub range: Range<usize>,
    /// `None` for `..`.
    pub name: Option<QName<'a>>,
    pub from: Place<'a>,
    pub outcome: Outcome<'a>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Outcome<'a> {
    Reached(Place<'a>),
    /// There is certainly no such node. For `..`, the step leaves the root.
    Missing,
}

impl<'a> Place<'a> {
    pub fn node(self) -> Option<Node<'a>> {
        match self {
            Place::Node(node) => Some(node),
            _ => None,
        }
    }

    /// The place of `node`, or of its nearest ancestor that the data tree has.
    pub fn of(node: Node<'a>) -> Place<'a> {
        use NodeKind::*;
        let mut nodes = node.with_ancestors();
        match nodes.find(|it| !matches!(it.kind(), Choice | Case | Input | Output)) {
            Some(found) if found.kind() == Root => Place::Root,
            Some(found) if found.kind() != Template => Place::Node(found),
            _ => Place::Unknown,
        }
    }
}

impl<'a> Decl<'a> {
    /// The argument, read as XPath.
    pub fn xpath(self) -> &'a XPath {
        let known = &self.schema().expressions;
        known.get(&self.key()).unwrap_or_else(|| known.insert(self.key(), xpath::parse(self.arg())))
    }
}

impl<'a> Node<'a> {
    /// Evaluates `expression`, the parsed argument of `statement`, and shows `visit` each step.
    ///
    /// This node is the one that the statement constrains: for the `when` of a `uses` or `augment`,
    /// any node that it brings.
    pub fn evaluate(
        self,
        statement: Decl<'a>,
        expression: &Expr<'a>,
        visit: &mut dyn FnMut(XPathStep<'a>),
    ) -> Place<'a> {
        let mut evaluation = Evaluation::new(self, statement, visit);
        evaluation.expression(expression, evaluation.current)
    }

    /// The node that the leafref `path` of this node's type points at.
    pub fn path_target(self, path: Decl<'a>) -> Option<Node<'a>> {
        self.path_target_within(path, MAX_DEREFS)
    }

    fn path_target_within(self, path: Decl<'a>, derefs_left: u8) -> Option<Node<'a>> {
        let expression = path.xpath().leafref_path().ok()?;
        let mut ignore = |_| {};
        let mut evaluation = Evaluation { derefs_left, ..Evaluation::new(self, path, &mut ignore) };
        evaluation.expression(expression, evaluation.current).node()
    }

    /// The node that this one refers to, if its type is a leafref.
    pub fn leafref_target(self) -> Option<Node<'a>> {
        let find = || self.path_target(self.indirect_type()?.path()?).map(Node::id);
        let &(target, reading) = self.data.leafref_target.get_or_init(|| self.schema.traced(find));
        self.schema.trace.add(reading);
        target.map(|id| self.schema.node(id))
    }

    /// The nodes that a step down from this place in the data tree can reach. In an operation they
    /// are the parameters of the side that `origin` is on.
    pub fn xpath_parent(self, origin: Node<'a>) -> Node<'a> {
        if !matches!(self.kind(), NodeKind::Rpc | NodeKind::Action) {
            return self;
        }
        let side = origin.with_ancestors().find(|it| it.parent() == Some(self));
        side.or(self.children().next()).unwrap_or(self)
    }
}

struct Evaluation<'a, 'v> {
    origin: Node<'a>,
    statement: Decl<'a>,
    current: Place<'a>,
    derefs_left: u8,
    visit: &'v mut dyn FnMut(XPathStep<'a>),
}

impl<'a, 'v> Evaluation<'a, 'v> {
    fn new(origin: Node<'a>, statement: Decl<'a>, visit: &'v mut dyn FnMut(XPathStep<'a>)) -> Self {
        let is_inherited =
            statement.parent().is_some_and(|it| it.is(Keyword::Uses) || it.is_augmentation());
        let context = origin.parent().filter(|_| is_inherited).unwrap_or(origin);
        Evaluation {
            origin,
            statement,
            current: Place::of(context),
            derefs_left: MAX_DEREFS,
            visit,
        }
    }

    fn expression(&mut self, expression: &Expr<'a>, context: Place<'a>) -> Place<'a> {
        match &expression.kind {
            ExprKind::Path(path) => return self.path(path, context),
            ExprKind::Call { name, arguments } => {
                let last = arguments.iter().map(|it| self.expression(it, context)).last();
                match (name.name, last) {
                    ("current", None) => return self.current,
                    ("deref", Some(Place::Node(node))) => return self.deref(node),
                    _ => {}
                }
            }
            _ => {
                for operand in expression.operands() {
                    self.expression(operand, context);
                }
            }
        }
        Place::Unknown
    }

    fn deref(&self, node: Node<'a>) -> Place<'a> {
        let path = node.value_type().and_then(Type::path);
        let target =
            path.and_then(|path| node.path_target_within(path, self.derefs_left.checked_sub(1)?));
        target.map_or(Place::Unknown, Place::Node)
    }

    fn path(&mut self, path: &Path<'a>, context: Place<'a>) -> Place<'a> {
        let mut place = match &path.start {
            PathStart::Root => Place::Root,
            PathStart::Context => context,
            PathStart::Filter { primary, predicates } => {
                let place = self.expression(primary, context);
                self.predicates(predicates, place);
                place
            }
        };
        for step in &path.steps {
            place = self.step(step, place);
            self.predicates(&step.predicates, place);
        }
        place
    }

    fn predicates(&mut self, predicates: &[Expr<'a>], place: Place<'a>) {
        for predicate in predicates {
            self.expression(predicate, place);
        }
    }

    fn step(&mut self, step: &Step<'a>, from: Place<'a>) -> Place<'a> {
        let name = match step.test {
            NodeTest::Name(name) => Some(name),
            _ => None,
        };
        let outcome = match (&step.axis, name, from) {
            (Axis::SelfNode, None, _) => return from,
            (Axis::Child, Some(name), _) => self.child(from, name),
            (Axis::Parent, None, Place::Root) => Outcome::Missing,
            (Axis::Parent, None, Place::Node(node)) => {
                Outcome::Reached(node.parent().map_or(Place::Unknown, Place::of))
            }
            (
                Axis::Ancestor | Axis::AncestorOrSelf | Axis::Parent,
                Some(name),
                Place::Node(node),
            ) => {
                let own = matches!(step.axis, Axis::AncestorOrSelf).then_some(node);
                let mut places = own.into_iter().chain(node.ancestors()).map(Place::of);
                let named =
                    places.find(|place| place.node().is_some_and(|it| it.name() == name.name));
                Outcome::Reached(named.unwrap_or(Place::Unknown))
            }
            (_, Some(_), _) => Outcome::Reached(Place::Unknown),
            (_, None, _) => return Place::Unknown,
        };
        let range = name.map_or(step.range.clone(), |name| name.range());
        (self.visit)(XPathStep { range, name, from, outcome });
        match outcome {
            Outcome::Reached(place) => place,
            Outcome::Missing => Place::Unknown,
        }
    }

    fn child(&self, from: Place<'a>, name: QName<'a>) -> Outcome<'a> {
        let unknown = Outcome::Reached(Place::Unknown);
        let Ok(named) = self.statement.unit().module_of(name.prefix) else { return unknown };
        // A bare name is in the namespace of the current node; tools differ on which that is in an
        // augment.
        let current = self.current.node().unwrap_or(self.origin).module();
        let modules = if name.prefix.is_some() {
            [named; 3]
        } else {
            [self.origin.module(), current, self.fallback(named)]
        };
        if let Some(found) = modules.iter().find_map(|&module| self.find(from, module, name.name)) {
            return Outcome::Reached(Place::Node(found));
        }
        let parent = match from {
            Place::Root if self.origin.is_in_template() && name.prefix.is_none() => return unknown,
            Place::Root => modules[0].root(),
            Place::Node(node)
                if node.kind().has_children()
                    || node.kind().has_value()
                    || self.statement.is(Keyword::Path) =>
            {
                node.xpath_parent(self.origin)
            }
            _ => return unknown,
        };
        match parent.why_no_child(modules[0], name.name) {
            Unresolved::NotFound => Outcome::Missing,
            _ => unknown,
        }
    }

    /// In a deviation and in a YANG 1 typedef, some tools put a bare name in the module that has the text.
    fn fallback(&self, written_in: Module<'a>) -> Module<'a> {
        let is_yang_1 = self.statement.unit().yang_version() == YangVersion::V1;
        let mut holders = self.statement.ancestors();
        let applies = written_in != self.origin.module()
            && holders.any(|it| it.is(Keyword::Deviate) || (is_yang_1 && it.is(Keyword::Typedef)));
        if applies { written_in } else { self.origin.module() }
    }

    fn find(&self, from: Place<'a>, module: Module<'a>, name: &str) -> Option<Node<'a>> {
        match from {
            Place::Node(node) => node.xpath_parent(self.origin).data_child(module, name),
            Place::Root => self
                .in_own_structure(module, name)
                .or_else(|| module.root().data_child(module, name)),
            Place::Unknown => None,
        }
    }

    /// A structure is a document of its own, whose top is the structure or what it holds.
    fn in_own_structure(&self, module: Module<'a>, name: &str) -> Option<Node<'a>> {
        let mut ancestors =
            self.origin.ancestors().take_while(|it| it.config() == super::Config::Ignored);
        let structure = ancestors.find(|it| it.kind() == NodeKind::Structure)?;
        structure.data_child(module, name).or((structure.name() == name).then_some(structure))
    }
}

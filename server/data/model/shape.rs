//! A node of the data tree, as the set has it.

use std::cell::OnceCell;
use std::collections::VecDeque;

use super::{Members, Model, Namespace};
use crate::data::values::{Alternative, Value, alternatives_of, default_of};
use crate::data::xpath::Program;
use crate::module_set::Absence;
use crate::schema::{Config, DataExtension, Decl, Node, NodeKind, Status};
use crate::syntax::Keyword;

/// A search by name looks at this many shapes, the shallowest first.
const MAX_SEARCHED: usize = 50_000;

pub struct Shape<'a> {
    pub model: &'a Model<'a>,
    /// `None` for the root. That of an rpc or an action is its input or its output.
    pub node: Option<Node<'a>>,
    pub namespace: Option<&'a Namespace<'a>>,
    pub parent: Option<&'a Shape<'a>>,
    pub kind: NodeKind,
    pub name: &'a str,
    /// Among the parent's members.
    pub index: u32,
    /// The innermost of the parent's cases that holds it.
    pub case: Option<u32>,
    /// Those of the parent's conditions that it is under, the outermost first.
    pub conditions: Vec<u32>,
    pub lack: Option<Lack<'a>>,
    pub is_state: bool,
    /// Whether it is the top of an `sx:structure` or an `rc:yang-data`, and so of no datastore.
    pub is_structure: bool,
    /// Of an input, the output of the same operation.
    pub reply: Option<Box<Shape<'a>>>,
    members: OnceCell<Members<'a>>,
    details: OnceCell<Details<'a>>,
    alternatives: OnceCell<Vec<Alternative<'a>>>,
    defaults: OnceCell<Vec<Value<'a>>>,
}

/// Why the set does not have a node.
#[derive(Clone, Copy)]
pub enum Lack<'a> {
    Removed(Absence<'a>),
    NotImplemented,
}

#[derive(Default)]
struct Details<'a> {
    musts: Vec<Program<'a>>,
    is_always_there: bool,
    is_mandatory: bool,
    min_elements: u64,
    max_elements: Option<u64>,
}

impl<'a> Shape<'a> {
    pub(super) fn root(model: &'a Model<'a>) -> Shape<'a> {
        Shape {
            model,
            node: None,
            namespace: None,
            parent: None,
            kind: NodeKind::Root,
            name: "",
            index: 0,
            case: None,
            conditions: Vec::new(),
            lack: None,
            is_state: false,
            is_structure: false,
            reply: None,
            members: OnceCell::new(),
            details: OnceCell::new(),
            alternatives: OnceCell::new(),
            defaults: OnceCell::new(),
        }
    }

    pub fn members(&'a self) -> &'a Members<'a> {
        self.members.get_or_init(|| Members::of(self))
    }

    /// With those that the set lacks.
    pub fn children(&'a self) -> &'a [Shape<'a>] {
        &self.members().shapes
    }

    pub fn child(&'a self, namespace: &Namespace<'a>, name: &str) -> Option<&'a Shape<'a>> {
        self.members().named(name).find(|it| it.namespace == Some(namespace))
    }

    /// In the order of the `key` statement.
    pub fn keys(&'a self) -> impl ExactSizeIterator<Item = &'a Shape<'a>> + Clone {
        self.members().keys.iter().map(|&it| &self.children()[it as usize])
    }

    pub fn with_ancestors(&'a self) -> impl Iterator<Item = &'a Shape<'a>> {
        std::iter::successors(Some(self), |it| it.parent)
    }

    /// Those below it that the set has, the shallowest first, as far as a search goes.
    pub fn descendants(&'a self) -> impl Iterator<Item = &'a Shape<'a>> {
        let mut pending = VecDeque::from([self]);
        let all = std::iter::from_fn(move || {
            let next = pending.pop_front()?;
            let inside = next.children().iter().take_while(|_| !next.is_operation());
            pending.extend(inside.filter(|it| it.lack.is_none()));
            Some(next)
        });
        all.skip(1).take(MAX_SEARCHED)
    }

    pub fn module_name(&self) -> &'a str {
        self.namespace.map_or("", |it| it.name)
    }

    /// As JSON names it in its parent.
    pub fn qualified_name(&self) -> String {
        match self.parent.is_some_and(|it| it.namespace == self.namespace) {
            true => self.name.to_owned(),
            false => format!("{}:{}", self.module_name(), self.name),
        }
    }

    /// Without keys.
    pub fn path(&'a self) -> String {
        let Some(parent) = self.parent else { return "/".into() };
        format!("{}/{}", parent.path().trim_end_matches('/'), self.qualified_name())
    }

    /// The statement that defines it, which for an input or an output is the operation.
    pub fn decl(&self) -> Option<Decl<'a>> {
        self.schema_node()?.decl()
    }

    pub fn schema_node(&self) -> Option<Node<'a>> {
        let is_side = matches!(self.kind, NodeKind::Input | NodeKind::Output);
        if is_side { self.node?.parent() } else { self.node }
    }

    pub fn property(&self, keyword: Keyword) -> Option<Decl<'a>> {
        self.node?.property(keyword)
    }

    /// Whether data may have it. What nobody has said of the set rules nothing out.
    pub fn is_allowed(&self) -> bool {
        match self.lack {
            None => true,
            Some(Lack::NotImplemented) => !self.model.modules.is_given,
            Some(Lack::Removed(it)) => {
                it.cause.is(Keyword::IfFeature) && !self.model.modules.knows_features
            }
        }
    }

    pub fn is_repeated(&self) -> bool {
        matches!(self.kind, NodeKind::List | NodeKind::LeafList)
    }

    pub fn is_operation(&self) -> bool {
        matches!(self.kind, NodeKind::Input | NodeKind::Output | NodeKind::Notification)
    }

    pub fn is_any(&self) -> bool {
        matches!(self.kind, NodeKind::Anydata | NodeKind::Anyxml)
    }

    pub fn is_key(&self) -> bool {
        self.node.is_some_and(Node::is_key)
    }

    /// The leaf that this key refers to.
    pub fn key_target(&self) -> Option<Node<'a>> {
        self.node.filter(|it| it.is_key())?.leafref_target()
    }

    /// Whether a key of its list refers to it or to a leaf in it, as to OpenConfig's `config/name`.
    pub fn serves_a_key(&'a self) -> bool {
        let is_served = |target: Node<'a>| [Some(target), target.parent()].contains(&self.node);
        let mut keys = self.with_ancestors().skip(1).take(2).flat_map(Shape::keys);
        self.lack.is_none()
            && !self.is_repeated()
            && keys.any(|it| it.key_target().is_some_and(is_served))
    }

    pub fn is_configuration(&self) -> bool {
        self.node.is_some_and(|it| it.config() == Config::True)
    }

    pub fn is_obsolete(&self) -> bool {
        self.node.is_some_and(|it| it.status() == Status::Obsolete)
    }

    pub fn is_mount_point(&self) -> bool {
        let mut extensions =
            self.decl().into_iter().flat_map(|it| it.children_of(Keyword::Prefixed));
        // These stand for the resources of all modules (RFC 8040 section 3.3).
        let is_of_restconf =
            self.module_name() == "ietf-restconf" && matches!(self.name, "data" | "operations");
        is_of_restconf
            || extensions.any(|it| it.data_extension() == Some(DataExtension::MountPoint))
    }

    fn details(&'a self) -> &'a Details<'a> {
        self.details.get_or_init(|| {
            let Some(node) = self.node else { return Details::default() };
            let musts = node.properties(Keyword::Must).into_iter();
            Details {
                musts: musts.map(|it| Program::new(self, it, node)).collect(),
                is_always_there: self.kind == NodeKind::Container
                    && !self.is_structure
                    && !node.has_presence(),
                // A server need not implement what is obsolete (RFC 7950 section 7.21.2).
                is_mandatory: node.is_mandatory_itself() && !node.is_key() && !self.is_obsolete(),
                min_elements: node.min_elements(),
                max_elements: node.max_elements(),
            }
        })
    }

    pub fn musts(&'a self) -> &'a [Program<'a>] {
        &self.details().musts
    }

    /// A container without presence, which exists wherever its parent does.
    pub fn is_always_there(&'a self) -> bool {
        self.details().is_always_there
    }

    /// Also by `min-elements`. A key is not.
    pub fn is_mandatory(&'a self) -> bool {
        self.details().is_mandatory
    }

    pub fn min_elements(&'a self) -> u64 {
        self.details().min_elements
    }

    pub fn max_elements(&'a self) -> Option<u64> {
        self.details().max_elements
    }

    /// What a value is tried against, in order.
    pub fn alternatives(&'a self) -> &'a [Alternative<'a>] {
        self.alternatives
            .get_or_init(|| alternatives_of(self.model, self.property(Keyword::Type), self.node))
    }

    /// A default that is no value of its type is left out; checking the module reports it.
    pub fn defaults(&'a self) -> &'a [Value<'a>] {
        self.defaults.get_or_init(|| {
            let statements = self.node.filter(|_| self.kind.has_value()).map(Node::defaults);
            statements.into_iter().flatten().filter_map(|it| default_of(self, it)).collect()
        })
    }
}

impl PartialEq for Shape<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

/// Such as `leaf "mtu"`.
impl std::fmt::Display for Shape<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.node {
            Some(node) => node.fmt(formatter),
            None => formatter.write_str("the top level"),
        }
    }
}

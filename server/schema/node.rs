//! Views of the schema tree.

use std::cell::OnceCell;
use std::rc::Rc;

use smallvec::SmallVec;

use super::lookup::NameIndex;
use super::module::identified_by_id;
use super::overlay::Overlay;
use super::{Decl, DeclId, Module, Reading, Schema, Status};
use crate::syntax::Keyword;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NodeKind {
    /// Holds a module's top-level nodes, or its structures.
    Root,
    /// Holds the nodes of a grouping or a `uses` that is expanded on its own, in no context.
    Template,
    /// An `sx:structure` or an `rc:yang-data`.
    Structure,
    Container,
    List,
    Leaf,
    LeafList,
    Choice,
    Case,
    Anydata,
    Anyxml,
    Rpc,
    Action,
    Notification,
    Input,
    Output,
}

impl NodeKind {
    pub const COUNT: usize = NodeKind::Output as usize + 1;

    /// Those that a `must` or a `when` can constrain.
    pub const CONSTRAINED: &[NodeKind] = {
        use NodeKind::*;
        &[
            Structure,
            Container,
            List,
            Leaf,
            LeafList,
            Choice,
            Case,
            Anydata,
            Anyxml,
            Action,
            Notification,
            Input,
            Output,
        ]
    };

    pub fn of(keyword: Keyword) -> Option<NodeKind> {
        Some(match keyword {
            Keyword::Container => NodeKind::Container,
            Keyword::List => NodeKind::List,
            Keyword::Leaf => NodeKind::Leaf,
            Keyword::LeafList => NodeKind::LeafList,
            Keyword::Choice => NodeKind::Choice,
            Keyword::Case => NodeKind::Case,
            Keyword::Anydata => NodeKind::Anydata,
            Keyword::Anyxml => NodeKind::Anyxml,
            Keyword::Rpc => NodeKind::Rpc,
            Keyword::Action => NodeKind::Action,
            Keyword::Notification => NodeKind::Notification,
            Keyword::Input => NodeKind::Input,
            Keyword::Output => NodeKind::Output,
            _ => return None,
        })
    }

    #[inline]
    pub fn name(self) -> &'static str {
        match self {
            NodeKind::Root => "module",
            NodeKind::Template => "grouping",
            NodeKind::Structure => "structure",
            NodeKind::Container => "container",
            NodeKind::List => "list",
            NodeKind::Leaf => "leaf",
            NodeKind::LeafList => "leaf-list",
            NodeKind::Choice => "choice",
            NodeKind::Case => "case",
            NodeKind::Anydata => "anydata",
            NodeKind::Anyxml => "anyxml",
            NodeKind::Rpc => "rpc",
            NodeKind::Action => "action",
            NodeKind::Notification => "notification",
            NodeKind::Input => "input",
            NodeKind::Output => "output",
        }
    }

    pub fn has_value(self) -> bool {
        matches!(self, NodeKind::Leaf | NodeKind::LeafList)
    }

    pub fn has_children(self) -> bool {
        !self.has_value() && !matches!(self, NodeKind::Anydata | NodeKind::Anyxml)
    }

    pub fn is_choice_or_case(self) -> bool {
        matches!(self, NodeKind::Choice | NodeKind::Case)
    }

    /// An rpc, an action or a notification.
    pub fn is_operation(self) -> bool {
        matches!(self, NodeKind::Rpc | NodeKind::Action | NodeKind::Notification)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Config {
    True,
    False,
    /// In an operation or a structure, where `config` means nothing.
    Ignored,
    /// In a template, where it depends on the use.
    Unknown,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeId {
    pub(super) family: u32,
    pub(super) index: u32,
}

/// Nodes that have the same one are alike, with all below them. They differ only in what is above.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Likeness {
    decl: DeclId,
    module: u32,
    /// Eight bytes, which hash as one word.
    traits: [u8; 8],
}

/// The children of one node.
pub(super) struct Family {
    pub parent: Option<NodeId>,
    pub nodes: Box<[NodeData]>,
    /// Whether nodes may be missing, because a `uses` could not be expanded.
    pub is_open: bool,
    pub has_choices: bool,
    /// Whether a `uses` or `augment` with a `when` or `if-feature` brought any.
    pub has_conditions: bool,
    pub children_by_name: OnceCell<Box<NameIndex>>,
    pub data_children_by_name: OnceCell<Box<NameIndex>>,
}

pub(super) struct NodeData {
    pub kind: NodeKind,
    pub config: Config,
    pub status: Status,
    pub is_implicit: bool,
    pub is_key: bool,
    pub is_removed: bool,
    pub is_in_template: bool,
    pub depth: u16,
    /// Tells most names apart without a look at their text.
    pub name_hash: u32,
    /// `None` only for the root of a file that holds no module.
    pub decl: Option<DeclId>,
    pub module: u32,
    pub via: Option<u32>,
    /// Innermost `uses` first and the schema's own last, which is the order in which they apply.
    pub overlays: Box<[OverlayPlace]>,
    pub children: OnceCell<u32>,
    pub leafref_target: OnceCell<(Option<NodeId>, Reading)>,
}

#[derive(Clone)]
pub(super) struct OverlayPlace {
    pub overlay: Rc<Overlay>,
    /// The `uses` whose trie this is, if it is not the schema's.
    pub uses: Option<u32>,
}

pub(super) struct ViaData {
    pub statement: DeclId,
    pub grouping: Option<DeclId>,
    pub outer: Option<u32>,
    /// The node under which the statement put its nodes.
    pub site: NodeId,
    /// The statement's `when` and `if-feature`.
    pub conditions: SmallVec<[DeclId; 2]>,
}

/// A schema node. Its children are expanded when they are first asked for.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub(super) schema: &'a Schema,
    pub(super) id: NodeId,
    pub(super) data: &'a NodeData,
}

/// One application of a `uses` or an `augment`.
#[derive(Clone, Copy)]
pub struct Via<'a> {
    pub(super) schema: &'a Schema,
    pub(super) id: u32,
}

identified_by_id!(Node, Via);

impl Schema {
    #[inline]
    pub fn node(&self, id: NodeId) -> Node<'_> {
        Node {
            schema: self,
            id,
            data: &self.nodes.families[id.family as usize].nodes[id.index as usize],
        }
    }
}

impl<'a> Node<'a> {
    pub fn id(self) -> NodeId {
        self.id
    }

    pub fn kind(self) -> NodeKind {
        self.data.kind
    }

    pub fn name(self) -> &'a str {
        match self.kind() {
            NodeKind::Input | NodeKind::Output => self.kind().name(),
            NodeKind::Root => self.module().name(),
            _ => self.decl().map_or("", |decl| decl.arg()),
        }
    }

    /// The statement that defines the node. An implicit case has its child's, and an implicit input
    /// or output has its operation's. Only the root of a file with no module has none.
    #[inline]
    pub fn decl(self) -> Option<Decl<'a>> {
        self.data.decl.map(|id| self.schema.decl(id))
    }

    pub fn decl_id(self) -> Option<DeclId> {
        self.data.decl
    }

    /// `None` for a node that no grouping repeats, or that something from above amends or conditions.
    pub fn likeness(self) -> Option<Likeness> {
        let data = self.data;
        let is_conditional = || self.direct_vias().any(|via| !via.data().conditions.is_empty());
        if data.via.is_none()
            || self.is_amended()
            || (self.siblings().has_conditions && is_conditional())
        {
            return None;
        }
        let [implicit, key, removed, template] =
            [data.is_implicit, data.is_key, data.is_removed, data.is_in_template].map(u8::from);
        let traits = [
            data.kind as u8,
            data.config as u8,
            data.status as u8,
            implicit,
            key,
            removed,
            template,
            0,
        ];
        Some(Likeness { decl: data.decl?, module: data.module, traits })
    }

    /// Whether a `refine`, `augment` or `deviation` has this node or one below it as its target.
    pub fn is_amended(self) -> bool {
        !self.data.overlays.is_empty()
    }

    /// As `is_amended`, for those that stand in a `uses`.
    pub fn is_amended_by_uses(self) -> bool {
        self.data.overlays.iter().any(|place| place.uses.is_some())
    }

    pub(super) fn siblings(self) -> &'a Family {
        &self.schema.nodes.families[self.id.family as usize]
    }

    /// Whether this is a case, an input or an output that is not written out.
    pub fn is_implicit(self) -> bool {
        self.data.is_implicit
    }

    /// The module whose namespace the node is in: where a grouping is used, not where it stands.
    pub fn module(self) -> Module<'a> {
        Module::new(self.schema, self.data.module)
    }

    pub fn config(self) -> Config {
        self.data.config
    }

    /// The node's own status, or a worse one that it inherits.
    pub fn status(self) -> Status {
        self.data.status
    }

    pub fn is_key(self) -> bool {
        self.data.is_key
    }

    /// Whether `deviate not-supported` removes this node or an ancestor. It stays in the tree.
    pub fn is_removed(self) -> bool {
        self.data.is_removed
    }

    /// Whether the node is under a [`NodeKind::Template`].
    pub fn is_in_template(self) -> bool {
        self.data.is_in_template
    }

    pub fn parent(self) -> Option<Node<'a>> {
        let parent = self.schema.node(self.siblings().parent?);
        self.schema.trace.reach(parent.data.depth);
        Some(parent)
    }

    /// From the parent up to the root.
    pub fn ancestors(self) -> impl Iterator<Item = Node<'a>> {
        // Not `successors`, which would reach one node further than is asked for.
        let mut last = self;
        std::iter::from_fn(move || last.parent().inspect(|&parent| last = parent))
    }

    /// This one, and then its ancestors.
    pub fn with_ancestors(self) -> impl Iterator<Item = Node<'a>> {
        std::iter::once(self).chain(self.ancestors())
    }

    /// In schema order: the node's own, then those that are augmented in.
    pub fn children(self) -> impl ExactSizeIterator<Item = Node<'a>> + DoubleEndedIterator + Clone {
        let (family, nodes) =
            self.family().map_or((0, &[][..]), |(id, family)| (id, &family.nodes));
        nodes.iter().enumerate().map(move |(index, data)| Node {
            schema: self.schema,
            id: NodeId { family, index: index as u32 },
            data,
        })
    }

    /// The `uses` and `augment` statements through which the node's statement got here, innermost
    /// first. Those that brought an ancestor along with it are among them.
    pub fn vias(self) -> impl Iterator<Item = Via<'a>> {
        let via = move |id: Option<u32>| id.map(|id| Via { schema: self.schema, id });
        std::iter::successors(via(self.data.via), move |it| via(it.data().outer))
    }

    /// Those of `vias` that put the node directly under its parent.
    pub fn direct_vias(self) -> impl Iterator<Item = Via<'a>> {
        let parent = self.siblings().parent;
        self.vias().take_while(move |via| Some(via.data().site) == parent)
    }

    /// Such as `/m:system/clock/other:zone`: a module's name stands where the namespace changes.
    /// Choices, cases, input and output are steps too.
    pub fn path(self) -> String {
        let mut steps: Vec<Node> = self.with_ancestors().collect();
        steps.pop();
        let (mut path, mut namespace) = (String::new(), None);
        for step in steps.into_iter().rev() {
            path.push('/');
            if namespace.replace(step.module().name()) != namespace {
                path.extend([step.module().name(), ":"]);
            }
            path.push_str(step.name());
        }
        if path.is_empty() { "/".to_owned() } else { path }
    }
}

impl std::fmt::Display for Node<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match (self.kind(), self.parent()) {
            (NodeKind::Input | NodeKind::Output, Some(operation)) => {
                write!(formatter, "the {} of {operation}", self.name())
            }
            _ => write!(formatter, "{} \"{}\"", self.kind().name(), self.name()),
        }
    }
}

impl<'a> Via<'a> {
    pub(super) fn data(self) -> &'a ViaData {
        &self.schema.nodes.vias[self.id as usize]
    }

    /// The `uses`, `augment` or `sx:augment-structure`.
    pub fn statement(self) -> Decl<'a> {
        self.schema.decl(self.data().statement)
    }

    pub fn grouping(self) -> Option<Decl<'a>> {
        self.data().grouping.map(|id| self.schema.decl(id))
    }

    /// The statement's `when` and `if-feature`.
    pub fn conditions(self) -> impl Iterator<Item = Decl<'a>> {
        self.data().conditions.iter().map(move |&id| self.schema.decl(id))
    }
}

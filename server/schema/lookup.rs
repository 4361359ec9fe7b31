//! Finds a node's child by name, in the schema tree or in the data tree.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::{DataExtension, Module, Node, NodeId, NodeKind, Unresolved};

/// Up to this many children, a scan is faster than an index.
const FEW_CHILDREN: usize = 24;

pub(super) struct NameIndex(HashTable<NodeId>);

fn key(node: Node<'_>) -> (u32, &str) {
    (node.module().data().namespace, node.name())
}

impl NameIndex {
    fn new<'a>(parent: Node<'a>, nodes: impl Iterator<Item = Node<'a>>) -> Box<NameIndex> {
        let key_of = |id: &NodeId| key(parent.schema.node(*id));
        let mut table = HashTable::new();
        for node in nodes {
            let wanted = key(node);
            let hash = FxBuildHasher.hash_one(wanted);
            table
                .entry(hash, |id| key_of(id) == wanted, |id| FxBuildHasher.hash_one(key_of(id)))
                .or_insert(node.id);
        }
        Box::new(NameIndex(table))
    }

    fn find<'a>(&self, parent: Node<'a>, wanted: (u32, &str)) -> Option<Node<'a>> {
        let node = |id: &NodeId| parent.schema.node(*id);
        self.0.find(FxBuildHasher.hash_one(wanted), |id| key(node(id)) == wanted).map(node)
    }
}

impl<'a> Node<'a> {
    /// The first child in the schema tree with this name, in the namespace of `module`.
    pub fn child(self, module: Module, name: &str) -> Option<Node<'a>> {
        let (wanted, (_, family)) = ((module.data().namespace, name), self.family()?);
        if family.nodes.len() <= FEW_CHILDREN {
            return self.children().find(|&child| key(child) == wanted);
        }
        family
            .children_by_name
            .get_or_init(|| NameIndex::new(self, self.children()))
            .find(self, wanted)
    }

    /// As `child`, in the data tree, which has no choices and cases.
    pub fn data_child(self, module: Module, name: &str) -> Option<Node<'a>> {
        let (_, family) = self.family()?;
        if !family.has_choices {
            return self.child(module, name);
        }
        let index =
            family.data_children_by_name.get_or_init(|| NameIndex::new(self, self.data_children()));
        index.find(self, (module.data().namespace, name))
    }

    /// The children, with each choice and case replaced by what it holds.
    pub fn data_children(self) -> impl Iterator<Item = Node<'a>> {
        self.children_through_choices().filter(|node| !node.kind().is_choice_or_case())
    }

    /// The children, each choice and case followed by what it holds.
    pub fn children_through_choices(self) -> impl Iterator<Item = Node<'a>> {
        let mut stack = smallvec::SmallVec::<[_; 3]>::from_iter([self.children()]);
        std::iter::from_fn(move || {
            loop {
                let Some(node) = stack.last_mut()?.next() else {
                    stack.pop();
                    continue;
                };
                stack.extend(node.kind().is_choice_or_case().then(|| node.children()));
                return Some(node);
            }
        })
    }

    /// Whether children may be missing, because something that would add them did not resolve.
    pub fn is_open(self) -> bool {
        self.family().is_some_and(|(_, family)| family.is_open)
    }

    /// Why there is no child called `name` in `module`: whether that is certain.
    pub fn why_no_child(self, module: Module, name: &str) -> Unresolved {
        self.schema.trace.miss();
        let is_open = |node: Node| node.kind().is_choice_or_case() && node.is_open();
        let has_choices = self.family().is_some_and(|(_, family)| family.has_choices);
        // A vendor's extension can define a node, as `tailf:action` does.
        let mut statements = self
            .decl()
            .filter(|_| self.kind() != NodeKind::Root)
            .into_iter()
            .flat_map(|it| it.children());
        let may_exist = self.is_open()
            || !module.is_complete()
            || (has_choices && self.children_through_choices().any(is_open))
            || statements.any(|it| {
                (it.is_opaque() && it.block_span().is_some() && it.arg() == name)
                    || it.data_extension() == Some(DataExtension::MountPoint)
                        && !module.shares_namespace(self.module())
            });
        if may_exist { Unresolved::Unavailable } else { Unresolved::NotFound }
    }
}

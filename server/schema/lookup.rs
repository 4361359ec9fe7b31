//! Finds a node's child by name, in the schema tree or in the data tree.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::{DataExtension, Module, Node, NodeId, NodeKind, Unresolved};

/// Up to this many children, a scan is faster than an index.
const FEW_CHILDREN: usize = 48;

pub(super) struct NameIndex(HashTable<NodeId>);

pub(super) fn hash_of_name(name: &str) -> u32 {
    FxBuildHasher.hash_one(name) as u32
}

#[derive(Clone, Copy)]
struct Key<'k> {
    hash: u32,
    namespace: u32,
    name: &'k str,
}

impl Key<'_> {
    fn new<'k>(module: Module, name: &'k str) -> Key<'k> {
        Key { hash: hash_of_name(name), namespace: module.data().namespace, name }
    }

    #[inline]
    fn fits(self, node: Node) -> bool {
        node.data.name_hash == self.hash
            && node.module().data().namespace == self.namespace
            && node.name() == self.name
    }
}

impl NameIndex {
    fn new<'a>(parent: Node<'a>, nodes: impl Iterator<Item = Node<'a>>) -> Box<NameIndex> {
        let node = |id: &NodeId| parent.schema.node(*id);
        let hash = |it: Node| FxBuildHasher.hash_one(it.data.name_hash);
        let mut table = HashTable::with_capacity(parent.children().len());
        for new in nodes {
            let is_namesake = |id: &NodeId| Key::new(new.module(), new.name()).fits(node(id));
            table.entry(hash(new), is_namesake, |id| hash(node(id))).or_insert(new.id);
        }
        Box::new(NameIndex(table))
    }

    fn find<'a>(&self, parent: Node<'a>, wanted: Key) -> Option<Node<'a>> {
        let node = |id: &NodeId| parent.schema.node(*id);
        self.0.find(FxBuildHasher.hash_one(wanted.hash), |id| wanted.fits(node(id))).map(node)
    }
}

fn has_repeats<I: Iterator<Item = u32>>(hashes: impl Fn() -> I) -> bool {
    // A few hashes mostly differ in their last bits.
    let mut seen = [false; 512];
    if !hashes().any(|hash| std::mem::replace(&mut seen[hash as usize % 512], true)) {
        return false;
    }
    let mut all: Vec<u32> = hashes().collect();
    all.sort_unstable();
    all.windows(2).any(|pair| pair[0] == pair[1])
}

impl<'a> Node<'a> {
    /// The first child in the schema tree with this name, in the namespace of `module`.
    pub fn child(self, module: Module, name: &str) -> Option<Node<'a>> {
        let (wanted, (_, family)) = (Key::new(module, name), self.family()?);
        if family.nodes.len() <= FEW_CHILDREN {
            return self.children().find(|&child| wanted.fits(child));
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
        index.find(self, Key::new(module, name))
    }

    /// False only if the names of `children_through_choices` all differ, apart from those of cases.
    pub fn may_hold_namesakes(self) -> bool {
        let Some((_, family)) = self.family() else { return false };
        if !family.has_choices {
            return has_repeats(|| family.nodes.iter().map(|it| it.name_hash));
        }
        let named = || self.children_through_choices().filter(|it| it.kind() != NodeKind::Case);
        has_repeats(|| named().map(|it| it.data.name_hash))
    }

    /// The children, with each choice and case replaced by what it holds.
    pub fn data_children(self) -> impl Iterator<Item = Node<'a>> {
        self.children_through_choices().filter(|node| !node.kind().is_choice_or_case())
    }

    /// The children, each choice and case followed by what it holds.
    pub fn children_through_choices(self) -> impl Iterator<Item = Node<'a>> {
        let mut stack = SmallVec::<[_; 3]>::from_iter([self.children()]);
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

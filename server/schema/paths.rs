//! Resolves schema node identifiers: the arguments of `augment`, `deviation`, `refine`, `key` and
//! `unique` (RFC 7950 section 6.5).

use std::cell::RefCell;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::{DataExtension, Decl, DeclId, Module, Node, NodeId, NodeKind, Unresolved};
use crate::syntax::Keyword;
use crate::syntax::argument::name::{QName, words};
use crate::syntax::argument::node_id;

/// How far a path leads. The names are positioned in the argument's value.
#[derive(Default)]
pub struct ResolvedPath<'a> {
    pub steps: Vec<(QName<'a>, Node<'a>)>,
    pub failure: Option<PathFailure<'a>>,
}

#[derive(Clone, Copy)]
pub struct PathFailure<'a> {
    pub step: QName<'a>,
    /// Where the step was looked for; `None` if it is the first and its prefix does not resolve.
    pub parent: Option<Node<'a>>,
    pub reason: Unresolved,
}

/// The paths of amendments that have been followed to their end, as many rules ask for each.
#[derive(Default)]
pub(super) struct Targets(RefCell<FxHashMap<DeclId, Box<[Step]>>>);

type Step = (Range<usize>, NodeId);

impl<'a> ResolvedPath<'a> {
    pub fn target(&self) -> Option<Node<'a>> {
        self.steps.last().filter(|_| self.failure.is_none()).map(|&(_, node)| node)
    }
}

impl<'a> Decl<'a> {
    /// The target of an `augment`, `deviation`, `refine` or `sx:augment-structure`. Inside a `uses`
    /// the nodes are those of that statement's template. `None` if the path cannot be read.
    pub fn target_path(self) -> Option<ResolvedPath<'a>> {
        let (schema, text) = (self.schema(), self.arg());
        if let Some(known) = schema.targets.0.borrow().get(&self.key()) {
            schema.depend_on_place();
            let step = |(range, id): &Step| {
                (QName::split(&text[range.clone()], range.start), schema.node(*id))
            };
            return Some(ResolvedPath { steps: known.iter().map(step).collect(), failure: None });
        }
        let path = self.follow(self.path_start(), &node_id::parse(text, 0).ok()?.steps);
        if path.failure.is_none() {
            let steps = path.steps.iter().map(|(name, node)| (name.range(), node.id())).collect();
            schema.targets.0.borrow_mut().insert(self.key(), steps);
        }
        Some(path)
    }

    /// Where `target_path` starts, if not at the root of the first step's module.
    pub fn path_start(self) -> Option<Node<'a>> {
        self.parent().filter(|parent| parent.is(Keyword::Uses)).map(Decl::template)
    }

    /// The paths of a `key` or `unique` in `list`. Those that cannot be read are left out.
    pub fn listed_paths(self, list: Node<'a>) -> impl Iterator<Item = ResolvedPath<'a>> {
        let paths = words(self.arg()).filter_map(|(start, word)| node_id::parse(word, start).ok());
        paths.filter(|path| !path.absolute).map(move |path| self.follow(Some(list), &path.steps))
    }

    /// Follows `steps`, which use this statement's prefixes, from `start` or from the top.
    pub fn follow(self, start: Option<Node<'a>>, steps: &[QName<'a>]) -> ResolvedPath<'a> {
        let mut path = ResolvedPath { steps: Vec::with_capacity(steps.len()), failure: None };
        let mut parent = start;
        for &step in steps {
            let found = self.unit().module_of(step.prefix).and_then(|named| {
                // A grouping's own names move to the namespace in which it is used.
                let module = start.filter(|_| named == self.module()).map_or(named, Node::module);
                let parent = *parent.get_or_insert_with(|| self.root_for(module, step.name));
                (parent.child(module, step.name).or_else(|| parent.child(named, step.name)))
                    .ok_or_else(|| parent.why_no_child(module, step.name))
            });
            match found {
                Ok(node) => {
                    path.steps.push((step, node));
                    parent = Some(node);
                }
                Err(reason) => {
                    path.failure = Some(PathFailure { step, parent, reason });
                    break;
                }
            }
        }
        path
    }

    fn root_for(self, module: Module<'a>, name: &str) -> Node<'a> {
        let deviates_structure = || {
            module.root().child(module, name).is_none()
                && module.structures().child(module, name).is_some()
        };
        let is_in_structures = self.data_extension() == Some(DataExtension::AugmentStructure)
            || (self.is(Keyword::Deviation) && deviates_structure());
        if is_in_structures { module.structures() } else { module.root() }
    }

    /// The node that this statement defines, extends or amends, where it is written: inside a
    /// grouping, that is a node of the grouping's template. For any other statement, the node of
    /// the nearest such statement around it.
    pub fn node(self) -> Option<Node<'a>> {
        match self.keyword() {
            Keyword::Module | Keyword::Submodule => Some(self.module().root()),
            Keyword::Grouping => Some(self.template()),
            Keyword::Augment | Keyword::Refine | Keyword::Deviation => self.target_in_place(),
            _ if self.is_augmentation() => self.target_in_place(),
            _ if self.is_structure() => self.module().structures().child(self.module(), self.arg()),
            _ if self.is_opaque()
                && self.children().any(|it| it.keyword().is_data_definition()) =>
            {
                None
            }
            keyword if keyword.defines_schema_node() => {
                let parent = self.parent()?.node()?;
                let name = if self.has_arg() { self.arg() } else { keyword.name() };
                let is_mine = |node: &Node| node.decl() == Some(self);
                let named = parent.child(self.module(), name).filter(is_mine);
                let node = named.or_else(|| parent.children().find(is_mine))?;
                let is_shorthand = node.is_implicit() && node.kind() == NodeKind::Case;
                if is_shorthand { node.children().next() } else { Some(node) }
            }
            _ => self.parent()?.node(),
        }
    }

    fn target_in_place(self) -> Option<Node<'a>> {
        let steps = node_id::parse(self.arg(), 0).ok()?.steps;
        let surroundings =
            self.parent().filter(|parent| parent.is(Keyword::Uses)).and_then(Decl::node);
        let in_place = surroundings.and_then(|start| self.follow(Some(start), &steps).target());
        in_place.or_else(|| self.follow(self.path_start(), &steps).target())
    }
}

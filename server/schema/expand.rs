//! Makes the children of a node: its own, those of its `uses`, and those that are augmented in.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use elsa::FrozenVec;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::lookup::hash_of_name;
use super::node::{Family, NodeData, OverlayPlace, ViaData};
use super::overlay::{Overlay, Overlays};
use super::properties::amendments;
use super::{
    Config, Decl, DeclId, MAX_DEPTH, MAX_NODES, Module, Node, NodeId, NodeKind, Schema, Status,
    Unit, Via,
};
use crate::syntax::Keyword;
use crate::syntax::argument::name::{QName, words};
use crate::workspace::Origin;

/// The part of the schema tree that has been expanded. It only grows.
#[derive(Default)]
pub(super) struct Nodes {
    pub families: FrozenVec<Box<Family>>,
    pub vias: FrozenVec<Box<ViaData>>,
    roots: RefCell<FxHashMap<RootKey, NodeId>>,
    overlays: OnceCell<Overlays>,
    uses_overlays: RefCell<FxHashMap<DeclId, Option<Rc<Overlay>>>>,
    expanded_groupings: RefCell<FxHashSet<DeclId>>,
    /// Nodes and expansions of `uses` so far.
    spent: Cell<usize>,
    /// Empty. Each expansion fills it, so that a family is allocated once and at its size.
    room: Cell<Vec<NodeData>>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum RootKey {
    Data(u32),
    Structures(u32),
    Template(DeclId),
}

impl<'a> Module<'a> {
    /// The parent of the module's top-level data nodes, rpcs and notifications.
    pub fn root(self) -> Node<'a> {
        self.root_of(RootKey::Data(self.id), self.main().root())
    }

    /// The parent of the module's `sx:structure` and `rc:yang-data` nodes.
    pub fn structures(self) -> Node<'a> {
        self.root_of(RootKey::Structures(self.id), self.main().root())
    }

    fn root_of(self, key: RootKey, decl: Option<Decl>) -> Node<'a> {
        self.schema.depend_on_place();
        let nodes = &self.schema.nodes;
        let id = *nodes.roots.borrow_mut().entry(key).or_insert_with(|| {
            let overlays = || nodes.overlays.get_or_init(|| Overlays::new(self.schema));
            let (kind, config, overlay) = match key {
                RootKey::Data(_) => (NodeKind::Root, Config::True, Some(&overlays().data)),
                RootKey::Structures(_) => {
                    (NodeKind::Root, Config::Ignored, Some(&overlays().structures))
                }
                RootKey::Template(_) => (NodeKind::Template, Config::Unknown, None),
            };
            let place =
                overlay.map(|overlay| OverlayPlace { overlay: overlay.clone(), uses: None });
            let root = NodeData {
                kind,
                config,
                status: decl
                    .filter(|_| kind == NodeKind::Template)
                    .map_or(Status::Current, Decl::status),
                is_implicit: false,
                is_key: false,
                is_removed: false,
                is_in_template: kind == NodeKind::Template,
                depth: 0,
                name_hash: 0,
                decl: decl.map(Decl::key),
                module: self.id,
                via: None,
                overlays: place.into_iter().collect(),
                children: OnceCell::new(),
                leafref_target: OnceCell::new(),
            };
            NodeId { family: nodes.add_family(Family::new(None, Box::new([root]))), index: 0 }
        });
        self.schema.node(id)
    }
}

impl<'a> Decl<'a> {
    /// A `grouping` or a `uses` expanded on its own, in the namespace of the module that holds it.
    pub fn template(self) -> Node<'a> {
        self.module().root_of(RootKey::Template(self.key()), Some(self))
    }
}

impl Family {
    fn new(parent: Option<NodeId>, nodes: Box<[NodeData]>) -> Family {
        Family {
            parent,
            has_choices: nodes.iter().any(|node| node.kind.is_choice_or_case()),
            has_conditions: false,
            nodes,
            is_open: false,
            children_by_name: OnceCell::new(),
            data_children_by_name: OnceCell::new(),
        }
    }
}

impl NodeData {
    /// `holder` is the node's own statement, or a `refine` or `deviate` of it.
    #[inline]
    fn take_properties(&mut self, holder: Decl) {
        use Keyword::Unknown;
        self.is_removed |= holder.is(Keyword::Deviate) && holder.arg() == "not-supported";
        if !(holder.may_hold(Keyword::Status)
            || holder.may_hold(Keyword::Config)
            || holder.may_hold(Unknown))
        {
            return;
        }
        for property in (*holder).children() {
            match property.keyword() {
                Keyword::Status => self.status = self.status.max(Status::from_name(property.arg())),
                // It may be a misspelled `config`.
                Unknown if self.config == Config::True && property.arg() == "false" => {
                    self.config = Config::Unknown
                }
                Keyword::Config if self.config != Config::Ignored => match property.arg() {
                    "true" => self.config = Config::True,
                    "false" => self.config = Config::False,
                    _ => self.config = Config::Unknown,
                },
                _ => {}
            }
        }
    }
}

impl Nodes {
    fn add_family(&self, family: Family) -> u32 {
        self.families.push(Box::new(family));
        self.families.len() as u32 - 1
    }

    /// The rules count before they expand. This stops every other question that goes too far.
    fn spend(&self) -> bool {
        self.spent.set(self.spent.get() + 1);
        self.spent.get() <= MAX_NODES + MAX_NODES / 2
    }
}

impl<'a> Node<'a> {
    pub(super) fn family(self) -> Option<(u32, &'a Family)> {
        let id =
            *self.kind().has_children().then(|| self.data.children.get_or_init(|| expand(self)))?;
        Some((id, &self.schema.nodes.families[id as usize]))
    }
}

fn expand(parent: Node) -> u32 {
    let mut expansion = Expansion {
        parent,
        nodes: parent.schema.nodes.room.take(),
        is_open: false,
        has_conditions: false,
        uses_overlays: Vec::new(),
    };
    expansion.add_own_children();
    expansion.add_augmentations();
    if parent.kind() == NodeKind::List {
        expansion.mark_keys();
    }
    let Expansion { mut nodes, is_open, has_conditions, .. } = expansion;
    let family = Family::new(Some(parent.id), nodes.drain(..).collect());
    parent.schema.nodes.room.set(nodes);
    parent.schema.nodes.add_family(Family { is_open, has_conditions, ..family })
}

fn may_add_nodes(keyword: Keyword) -> bool {
    keyword.defines_schema_node() || keyword == Keyword::Uses || !keyword.is_builtin()
}

struct Expansion<'a> {
    parent: Node<'a>,
    nodes: Vec<NodeData>,
    is_open: bool,
    has_conditions: bool,
    /// The tries of the `uses` statements being expanded, outermost first.
    uses_overlays: Vec<OverlayPlace>,
}

/// What a statement inherits from the way by which it came.
#[derive(Clone, Copy)]
struct Context {
    module: u32,
    via: Option<u32>,
    status: Status,
    depth: u16,
}

impl<'a> Expansion<'a> {
    fn schema(&self) -> &'a Schema {
        self.parent.schema
    }

    fn parents_context(&self) -> Context {
        let NodeData { module, via, status, depth, .. } = *self.parent.data;
        Context { module, via, status, depth }
    }

    fn add_own_children(&mut self) {
        let (parent, context) = (self.parent, self.parents_context());
        let Some(decl) = parent.decl() else { return };
        match parent.kind() {
            NodeKind::Root => self.add_top_level(context),
            NodeKind::Rpc | NodeKind::Action => {
                for (keyword, kind) in
                    [(Keyword::Input, NodeKind::Input), (Keyword::Output, NodeKind::Output)]
                {
                    let written = decl.child(keyword);
                    self.add_node(kind, written.unwrap_or(decl), written.is_none(), context);
                }
            }
            NodeKind::Input | NodeKind::Output if parent.is_implicit() => {}
            _ if parent.is_implicit() || decl.is(Keyword::Uses) => self.add(decl, context),
            _ => self.add_all(decl, context),
        }
    }

    fn add_top_level(&mut self, context: Context) {
        let module = self.parent.module();
        self.is_open = !module.is_complete() || module.main().file().origin == Origin::Summary;
        // What submodules define comes first, as if each stood at its `include`.
        let units = module.units().skip(1).chain([module.main()]);
        let statements =
            |unit: Unit<'a>| unit.tree().body(may_add_nodes).map(move |it| Decl::new(unit, it));
        for statement in units.flat_map(statements) {
            if self.parent.config() != Config::Ignored {
                self.add(statement, context);
            } else if statement.is_structure() {
                self.add_node(NodeKind::Structure, statement, false, context);
            }
        }
    }

    fn add_augmentations(&mut self) {
        let schema = self.schema();
        for place in &self.parent.data.overlays {
            for augment in place.overlay.statements.iter().map(|&id| schema.decl(id)) {
                if !augment.is_augmentation() {
                    continue;
                }
                let mut context = self.parents_context();
                match place.uses.map(|id| Via { schema, id }) {
                    Some(uses) => context.via = uses.data().outer,
                    None => (context.via, context.module) = (None, augment.module().id),
                }
                let context = self.enter(augment, None, context);
                self.add_all(augment, context);
            }
        }
    }

    fn add_all(&mut self, holder: Decl<'a>, context: Context) {
        let adding = holder.children().filter(|it| may_add_nodes(it.keyword()));
        adding.for_each(|statement| self.add(statement, context));
    }

    fn add(&mut self, statement: Decl<'a>, context: Context) {
        match NodeKind::of(statement.keyword()) {
            Some(NodeKind::Input | NodeKind::Output) => {}
            Some(kind) if self.parent.kind() == NodeKind::Choice && kind != NodeKind::Case => {
                self.add_node(NodeKind::Case, statement, true, context);
            }
            Some(kind) => self.add_node(kind, statement, false, context),
            None if statement.is(Keyword::Uses) => self.add_uses(statement, context),
            // A misspelled keyword may have been meant to define a node.
            None => self.is_open |= statement.is(Keyword::Unknown),
        }
    }

    fn add_uses(&mut self, uses: Decl<'a>, context: Context) {
        let grouping =
            uses.target().filter(|&it| self.has_room(context) && !self.is_inside(it, context));
        let Some(grouping) = grouping else {
            self.is_open = true;
            return;
        };
        let context = self.enter(uses, Some(grouping), context);
        let overlay = uses.children().next().and_then(|_| {
            let mut known = self.schema().nodes.uses_overlays.borrow_mut();
            known.entry(uses.key()).or_insert_with(|| Overlay::of_uses(uses)).clone()
        });
        let outer_count = self.uses_overlays.len();
        self.uses_overlays
            .extend(overlay.map(|overlay| OverlayPlace { overlay, uses: context.via }));
        self.add_all(grouping, context);
        self.uses_overlays.truncate(outer_count);
    }

    fn has_room(&self, context: Context) -> bool {
        usize::from(context.depth) < MAX_DEPTH && self.schema().nodes.spend()
    }

    /// Whether `grouping` is being expanded already, so that it would contain itself.
    fn is_inside(&self, grouping: Decl, context: Context) -> bool {
        let nodes = &self.schema().nodes;
        let via = |id: Option<u32>| id.map(|id| &nodes.vias[id as usize]);
        !nodes.expanded_groupings.borrow_mut().insert(grouping.key())
            && std::iter::successors(via(context.via), |it| via(it.outer))
                .any(|it| it.grouping == Some(grouping.key()))
    }

    fn enter(&mut self, statement: Decl, grouping: Option<Decl>, context: Context) -> Context {
        let is_condition = |it: &Decl| it.is(Keyword::When) || it.is(Keyword::IfFeature);
        let mut conditions = SmallVec::new();
        statement.children().filter(is_condition).for_each(|it| conditions.push(it.key()));
        self.has_conditions |= !conditions.is_empty();
        let vias = &self.schema().nodes.vias;
        vias.push(Box::new(ViaData {
            statement: statement.key(),
            grouping: grouping.map(Decl::key),
            outer: context.via,
            site: self.parent.id,
            conditions,
        }));
        let status = context.status.max(statement.status());
        Context { via: Some(vias.len() as u32 - 1), status, depth: context.depth + 1, ..context }
    }

    fn add_node(&mut self, kind: NodeKind, decl: Decl, is_implicit: bool, context: Context) {
        if !self.has_room(context) {
            self.is_open = true;
            return;
        }
        let is_parameters = matches!(kind, NodeKind::Input | NodeKind::Output);
        let name = if is_parameters { kind.name() } else { decl.arg() };
        let mut node = NodeData {
            kind,
            config: if kind.is_operation() { Config::Ignored } else { self.parent.config() },
            status: context.status,
            is_implicit,
            is_key: false,
            is_removed: self.parent.is_removed(),
            is_in_template: self.parent.is_in_template(),
            depth: context.depth + 1,
            name_hash: hash_of_name(name),
            decl: Some(decl.key()),
            module: context.module,
            via: context.via,
            overlays: self.overlays_at(name, is_implicit && kind == NodeKind::Case, context),
            children: OnceCell::new(),
            leafref_target: OnceCell::new(),
        };
        if !is_implicit {
            node.take_properties(decl);
        }
        if !node.overlays.is_empty() {
            let amendments: Vec<Decl> = amendments(self.schema(), &node.overlays).collect();
            amendments.into_iter().for_each(|it| node.take_properties(it));
        }
        self.nodes.push(node);
    }

    fn overlays_at(
        &self,
        name: &str,
        is_implicit_case: bool,
        context: Context,
    ) -> Box<[OverlayPlace]> {
        if self.uses_overlays.is_empty() && self.parent.data.overlays.is_empty() {
            return Box::default();
        }
        let namespace = Module::new(self.schema(), context.module).data().namespace;
        let descend = |place: &OverlayPlace| {
            let overlay = place.overlay.below(name, place.uses.is_none().then_some(namespace))?;
            Some(OverlayPlace { overlay: overlay.clone(), uses: place.uses })
        };
        // The paths of a `uses` in a choice do not name the case that is put around each node.
        let fresh = (self.uses_overlays.iter().rev()).filter_map(|place| {
            if is_implicit_case { Some(place.clone()) } else { descend(place) }
        });
        let inherited = (self.parent.data.overlays.iter())
            .filter(|place| place.uses.is_none() || context.module == self.parent.data.module)
            .filter_map(descend);
        fresh.chain(inherited).collect()
    }

    fn mark_keys(&mut self) {
        let Some(key) = self.parent.decl().and_then(|list| list.child(Keyword::Key)) else {
            return;
        };
        let mut names: SmallVec<[&str; 4]> =
            words(key.arg()).map(|(_, word)| QName::split(word, 0).name).collect();
        names.sort_unstable();
        let mut hashes: SmallVec<[u32; 4]> = names.iter().map(|it| hash_of_name(it)).collect();
        hashes.sort_unstable();
        let (schema, module) = (self.schema(), self.parent.data.module);
        for node in
            self.nodes.iter_mut().filter(|it| it.kind == NodeKind::Leaf && it.module == module)
        {
            node.is_key = hashes.binary_search(&node.name_hash).is_ok()
                && node.decl.is_some_and(|id| names.binary_search(&schema.decl(id).arg()).is_ok());
        }
    }
}

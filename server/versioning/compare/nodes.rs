//! Walks the two schema trees together, and finds the nodes that came, went or moved.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::Class;
use super::Site;
use super::differ::{Differ, GlobalName, Place, Subject, is_imported, name_of, named_by};
use super::pair::{Pair, matched};
use super::policy::Kind;
use super::reach::{Passage, Presence};
use crate::schema::{Config, Decl, DeclId, Module, Node, NodeKind, Status, Via};
use crate::syntax::Keyword;

#[derive(Default)]
pub(super) struct Walk<'a> {
    /// The targets of the top-level augments and deviations that changed, and their ancestors.
    pub touched: FxHashSet<Node<'a>>,
    /// Nodes whose statements were compared for another use of their grouping. A grouping that is
    /// expanded on its own is compared again, as that is how other modules see it.
    compared: FxHashMap<(Pair<DeclId>, NodeKind, Role), Passage>,
    /// For a `uses`, whether it has a `refine` or an `augment`.
    amending: FxHashMap<Decl<'a>, bool>,
    amending_alike: FxHashMap<Pair<DeclId>, bool>,
}

/// What a change to a node means depends on this too.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Role {
    is_in_template: bool,
    is_config: bool,
    is_from_server: bool,
}

/// Whether a `uses` above a node may refine or augment it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Amended {
    No,
    Alike,
    Differently,
}

impl<'a> Differ<'a> {
    pub(super) fn trees(&mut self) {
        let foreign_targets = self.changed_amendments();
        let modules = self.roots.map(Decl::module);
        for roots in [modules.map(Module::root), modules.map(Module::structures)] {
            self.below(Place::of(self.roots), roots.map(Some));
        }
        self.foreign_targets(foreign_targets);
    }

    /// Starts a walk at a root, a template or a node of another module.
    pub(super) fn below(&mut self, place: Place<'a>, starts: Pair<Option<Node<'a>>>) {
        self.children(place, starts, Amended::No);
    }

    fn children(&mut self, place: Place<'a>, parents: Pair<Option<Node<'a>>>, amended: Amended) {
        let is_open = parents.map(|parent| parent.is_some_and(Node::is_open));
        if is_open.old || is_open.new {
            self.unexpanded_uses(place, parents);
        }
        let children = parents.zip(self.roots).map(|(parent, root)| {
            let all = parent.into_iter().flat_map(Node::children);
            all.filter(|it| it.module() == root.module() && self.is_served(*it)).collect::<Vec<_>>()
        });
        let pairs = matched(children.as_ref().map(|all| all.iter().copied()), Node::name);
        let mut groupings: Option<Pair<FxHashSet<GlobalName>>> = None;
        for &pair in &pairs {
            if let Some(nodes) = pair.both() {
                self.node(place, nodes, amended);
                continue;
            }
            let groupings =
                groupings.get_or_insert_with(|| children.as_ref().map(|all| groupings_used(all)));
            let unserved = |node: Node, parent: Option<Node<'a>>, root: Decl| {
                parent.filter(|_| self.devices.is_some())?.child(root.module(), node.name())
            };
            match (pair.old, pair.new) {
                (Some(old), _) => match unserved(old, parents.new, self.roots.new) {
                    Some(new) => self.withdrawal(place, Pair { old, new }),
                    None => self.removal(place, old, &groupings.new, is_open.new),
                },
                (_, Some(new)) => {
                    let verb = unserved(new, parents.old, self.roots.old)
                        .map_or("added", |_| "is now supported");
                    self.addition(place, new, &groupings.old, is_open.old, verb);
                }
                _ => {}
            }
        }
        let kept = || pairs.iter().filter_map(|pair| pair.both());
        let mut in_old_order = children.old.iter();
        if !kept().all(|nodes| in_old_order.any(|&it| it == nodes.old)) {
            self.order(place, &children.old, kept());
        }
    }

    /// A `uses` that cannot be expanded is known by its name alone.
    fn unexpanded_uses(&mut self, place: Place<'a>, parents: Pair<Option<Node<'a>>>) {
        let statements = parents.map(|parent| {
            let holders =
                parent.into_iter().flat_map(|it| it.decl().into_iter().chain(it.augments()));
            holders.filter(|&it| !is_imported(it)).flat_map(|it| it.children_of(Keyword::Uses))
        });
        for pair in matched(statements, named_by) {
            let is_unknown = |it: &Decl| it.target().is_none();
            for uses in pair.sides().into_iter().flatten().filter(is_unknown) {
                self.gap(uses, format!("the grouping \"{}\" was not found", uses.arg()));
            }
            if let Some(old) = pair.old.filter(|it| pair.new.is_none() && is_unknown(it)) {
                self.report_unproven(
                    place.of_kind(Kind::Uncompared),
                    pair,
                    format!("uses \"{}\" removed", old.arg()),
                );
            }
        }
    }

    fn node(&mut self, parent: Place<'a>, nodes: Pair<Node<'a>>, amended: Amended) {
        self.roots.new.schema().workspace().stop_if_cancelled();
        let Some(statements) = nodes.map(Node::decl).both() else { return };
        let amended = amended.max(self.amended(nodes));
        let stands_alike = amended != Amended::Differently
            && nodes.map(|it| (it.kind(), it.config(), it.status(), it.is_key())).is_equal()
            && nodes.map(Node::is_implicit).is_equal()
            && !nodes.sides().iter().any(|node| self.walk.touched.contains(node))
            && self
                .sameness
                .holds_for_all(nodes.map(|it| it.direct_vias().flat_map(Via::conditions)));
        if stands_alike && self.sameness.holds(statements) {
            return;
        }
        let role = Role {
            is_in_template: nodes.new.is_in_template(),
            is_config: nodes.new.config() == Config::True,
            is_from_server: is_from_server(nodes.new),
        };
        let identity = (statements.map(Decl::key), nodes.new.kind(), role);
        let is_repeatable = stands_alike && amended == Amended::No;
        if let Some(passage) = self.walk.compared.get(&identity).filter(|_| is_repeatable) {
            return self.log.repeat_below(passage.clone(), nodes.new);
        }
        let (place, start) = (parent.of_nodes(nodes), self.log.end());
        if nodes.map(Node::kind).is_equal() {
            self.properties(place, nodes);
            if nodes.new.kind().has_children() {
                self.children(place, nodes.map(Some), amended);
            }
        } else {
            let message = format!("{} replaced by {}", nodes.old, nodes.new);
            self.report(place, Class::Breaking, statements.map(Some), message);
        }
        if is_repeatable {
            self.walk.compared.insert(identity, self.log.passage(start, nodes.new));
        }
    }

    /// Compares a node of the old module with one of the new, which is another.
    pub(super) fn moved(&mut self, nodes: Pair<Node<'a>>) {
        self.node(Place::of(self.roots), nodes, Amended::Differently);
    }

    fn amended(&mut self, nodes: Pair<Node<'a>>) -> Amended {
        let amendments = |uses: Decl<'a>| {
            uses.children().filter(|it| it.is(Keyword::Refine) || it.is(Keyword::Augment))
        };
        let uses: Pair<SmallVec<[Decl; 2]>> = nodes.map(|node| {
            let all = node.direct_vias().map(Via::statement).filter(|it| it.is(Keyword::Uses));
            let known = &mut self.walk.amending;
            all.filter(|&it| *known.entry(it).or_insert_with(|| amendments(it).next().is_some()))
                .collect()
        });
        let is_alike = |(&old, &new): (&Decl<'a>, &Decl<'a>)| {
            let pair = Pair { old, new };
            *(self.walk.amending_alike.entry(pair.map(Decl::key)))
                .or_insert_with(|| self.sameness.holds_for_all(pair.map(amendments)))
        };
        match (uses.old.len(), uses.new.len()) {
            (0, 0) => Amended::No,
            (old, new) if old == new && uses.old.iter().zip(&uses.new).all(is_alike) => {
                Amended::Alike
            }
            _ => Amended::Differently,
        }
    }

    fn removal(&mut self, parent: Place<'a>, node: Node<'a>, kept: &Groupings, is_doubtful: bool) {
        let (place, cause) = parent.of_single(node, kept);
        let place = Place { presence: Presence::OnlyOld, ..place };
        let cause = Pair { old: cause, new: None };
        if node.status() == Status::Obsolete {
            self.report(place, Class::Compatible, cause, format!("obsolete {node} removed"));
        } else if is_doubtful {
            self.report_unproven(place.of_kind(Kind::Uncompared), cause, format!("{node} removed"));
        } else {
            self.report(place, Class::Breaking, cause, format!("{node} removed"));
        }
    }

    /// The new schema has the node, and the new device does not.
    fn withdrawal(&mut self, parent: Place<'a>, nodes: Pair<Node<'a>>) {
        let place = Place { presence: Presence::OnlyOld, ..parent.about(Subject::Node(nodes.old)) };
        let absence = self.absence(nodes.new);
        let cause = absence.map_or(String::new(), |it| format!(": {it}"));
        let statements = Pair { old: nodes.old.decl(), new: absence.map(|it| it.cause) };
        let is_obsolete = nodes.old.status() == Status::Obsolete;
        let class = if is_obsolete { Class::Compatible } else { Class::Breaking };
        self.report(
            place,
            class,
            statements,
            format!("{} is no longer supported{cause}", nodes.old),
        );
    }

    /// If `is_doubtful`, the node may have been there, in a grouping that could not be found.
    fn addition(
        &mut self,
        parent: Place<'a>,
        node: Node<'a>,
        had: &Groupings,
        is_doubtful: bool,
        verb: &str,
    ) {
        let (place, cause) = parent.of_single(node, had);
        let place = Place { presence: Presence::OnlyNew, ..place };
        let cause = Pair { old: None, new: cause };
        let is_optional = self.is_under_new_optional_node(node);
        let counts = |it: Node<'a>| {
            let is_needed = match self.devices {
                Some(_) => self.is_served(it),
                None => !self.needs_new_feature(it),
            };
            !is_optional && it.status() != Status::Obsolete && is_needed
        };
        let of_clients = node.mandatory_node(&|it| counts(it) && !is_from_server(it));
        let message = match of_clients.or_else(|| node.mandatory_node(&counts)) {
            Some(mandatory) if mandatory == node => format!("mandatory {node} {verb}"),
            Some(mandatory) => format!("{node} {verb}, with the mandatory {mandatory}"),
            None => {
                self.report(place, Class::Compatible, cause, format!("{node} {verb}"));
                return;
            }
        };
        let place = place.of_kind(of_clients.is_none().then_some(Kind::MandatoryState));
        if let Some(change) = self.report(place, Class::Breaking, cause, message) {
            change.is_unproven = is_doubtful;
        }
    }

    /// Whether it augments what another module adds in this release, and no old data has that.
    fn is_under_new_optional_node(&mut self, node: Node<'a>) -> bool {
        let is_foreign = |it: &Node| it.module() != node.module();
        let mut new =
            node.ancestors().take_while(|it| is_foreign(it) && self.releases.old.lacks(*it));
        new.any(|it| it.kind() != NodeKind::Container || it.has_presence())
    }

    /// The data definitions of one statement must keep their order (RFC 7950 section 11), and a
    /// `case` is one (section 3).
    fn order(
        &mut self,
        parent: Place<'a>,
        old: &[Node<'a>],
        kept: impl Iterator<Item = Pair<Node<'a>>>,
    ) {
        let positions: FxHashMap<Node, usize> = old.iter().copied().zip(0..).collect();
        let mut latest: FxHashMap<Pair<Option<Decl>>, Pair<Node>> = FxHashMap::default();
        let is_data =
            |it: &Pair<Node>| !it.new.kind().is_operation() && it.new.kind() != NodeKind::Structure;
        for nodes in kept.filter(is_data) {
            let holders = nodes.map(|node| match node.direct_vias().last().map(Via::statement) {
                Some(augment) if augment.is_augmentation() => Some(augment),
                uses => uses.or(node.decl())?.parent(),
            });
            let Some(previous) = latest.insert(holders, nodes) else { continue };
            if positions[&previous.old] > positions[&nodes.old] {
                let causes = previous.zip(nodes).map(|(moved, passed)| {
                    let shared = route(passed);
                    route(moved).into_iter().find(|it| !shared.contains(it))
                });
                let place = parent.of_nodes(previous);
                let message = format!("{} moved before {}", previous.new, nodes.new);
                let place = place.of_kind(Kind::Reordering);
                if let Some(change) = self.report(place, Class::Breaking, causes, message) {
                    let shared = route(previous.new);
                    change.passed =
                        route(nodes.new).into_iter().find(|it| !shared.contains(it)).map(Site::of);
                }
            }
        }
    }
}

type Groupings<'a> = FxHashSet<GlobalName<'a>>;

impl<'a> Place<'a> {
    fn of_nodes(self, nodes: Pair<Node<'a>>) -> Place<'a> {
        let routes = nodes.map(route);
        let holders = self.holders.zip(routes.as_ref()).map(|(outer, route)| {
            route.iter().copied().rfind(|&it| !is_imported(it)).unwrap_or(outer)
        });
        let gateways = nodes.map(|node| {
            let groupings = node.direct_vias().filter_map(Via::grouping);
            groupings.filter(|&it| is_imported(it)).last().map(name_of)
        });
        let starts_abroad = routes.as_ref().map(|it| it.first().is_some_and(|&it| is_imported(it)));
        let shares_import = match starts_abroad.old && starts_abroad.new {
            true => self.shares_import,
            false => gateways.new.is_some() && gateways.is_equal(),
        };
        Place { shares_import, ..Place::of(holders).about(Subject::Node(nodes.new)) }
    }

    /// For a node that only one side has, the statement that brings it: the outermost `uses` of a
    /// grouping that the other side does not use here, or else its own.
    fn of_single(self, node: Node<'a>, used_opposite: &Groupings) -> (Place<'a>, Option<Decl<'a>>) {
        let route = route(node);
        let is_cause = |it: &Decl| match it.keyword() {
            Keyword::Uses => it.target().is_none_or(|it| !used_opposite.contains(&name_of(it))),
            _ => Some(*it) == node.decl(),
        };
        let starts_abroad = route.first().is_some_and(|&it| is_imported(it));
        let shares_import = self.shares_import || !starts_abroad;
        (
            Place { shares_import, ..self.about(Subject::Node(node)) },
            route.into_iter().find(is_cause),
        )
    }
}

/// Whether only servers write it: state data, output and notifications.
pub(super) fn is_from_server(node: Node) -> bool {
    let is_sent = |it: Node| matches!(it.kind(), NodeKind::Output | NodeKind::Notification);
    match node.config() {
        Config::True => false,
        Config::False => true,
        Config::Ignored | Config::Unknown => node.with_ancestors().any(is_sent),
    }
}

/// The statements that put a node under its parent, from the outermost to its own.
fn route(node: Node<'_>) -> Vec<Decl<'_>> {
    let mut route: Vec<Decl> =
        node.decl().into_iter().chain(node.direct_vias().map(Via::statement)).collect();
    route.reverse();
    route
}

fn groupings_used<'a>(nodes: &[Node<'a>]) -> Groupings<'a> {
    nodes
        .iter()
        .flat_map(|node| node.direct_vias())
        .filter_map(Via::grouping)
        .map(name_of)
        .collect()
}

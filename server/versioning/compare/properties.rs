//! The properties of a node that both revisions have.

use std::borrow::Cow;
use std::collections::BTreeSet;

use super::Class;
use super::differ::{Differ, GlobalName, Place, Subject, global_name};
use super::nodes::is_from_server;
use super::pair::{Pair, Statements, leftovers, matched};
use super::policy::Kind;
use super::xpath::Formula;
use crate::schema::{Builtin, Config, Decl, Node, NodeKind, Status, Type, Verdict, Via};
use crate::syntax::Keyword;
use crate::syntax::argument::name::{QName, words};
use crate::syntax::argument::number;

impl<'a> Differ<'a> {
    pub(super) fn properties(&mut self, place: Place<'a>, nodes: Pair<Node<'a>>) {
        let before = self.findings;
        let property = |keyword| nodes.map(|node| node.property(keyword));
        let conditions = |keyword| nodes.map(|node| node.conditions(keyword).collect());
        self.node_status(place, nodes);
        self.config(place, nodes);
        self.if_features(place, conditions(Keyword::IfFeature), Some(nodes));
        self.xpath_conditions(place, conditions(Keyword::When), nodes.new);
        let musts = nodes.map(|it| it.properties(Keyword::Must).into_vec());
        self.xpath_conditions(place, musts, nodes.new);
        self.mandatory(place, nodes);
        match nodes.new.kind() {
            NodeKind::Container => self.presence(place, property(Keyword::Presence)),
            NodeKind::Choice => self.defaults(place, nodes),
            NodeKind::Leaf => self.value(place, nodes),
            NodeKind::LeafList => {
                self.value(place, nodes);
                self.entries(place, nodes);
            }
            NodeKind::List => {
                self.keys(place, nodes);
                self.entries(place, nodes);
            }
            _ => {}
        }
        self.prose(place, property(Keyword::Description));
        self.prose(place, property(Keyword::Reference));
        let written = nodes.map(|node| node.decl().filter(|_| !node.is_implicit()));
        let extensions = written.zip(nodes).map(|(own, node)| {
            let holders = own.into_iter().chain(node.amendments());
            holders.flat_map(|it| it.children_of(Keyword::Prefixed)).collect()
        });
        self.extension_uses(place, extensions);
        if let Some(statements) = written.both() {
            self.rewrite(place, statements, before);
        }
    }

    /// What follows from a change of the parent's status is not a change of its own.
    fn node_status(&mut self, place: Place<'a>, nodes: Pair<Node<'a>>) {
        let statuses = nodes.map(Node::status);
        let inherited = nodes.map(|node| node.parent().map(Node::status));
        if inherited.new == Some(statuses.new)
            && (inherited.old == Some(statuses.old) || !inherited.is_equal())
        {
            return;
        }
        let statements = nodes.map(|node| {
            let around =
                node.direct_vias().filter_map(|via| Via::statement(via).child(Keyword::Status));
            let mut all = node.property(Keyword::Status).into_iter().chain(around);
            all.find(|it| Status::from_name(it.arg()) == node.status())
        });
        if statements.old.or(statements.new).is_some() {
            self.status(place, statuses, statements);
        }
    }

    /// draft-ietf-netmod-yang-module-versioning section 3.1.1.
    pub(super) fn status(&mut self, place: Place<'a>, statuses: Pair<Status>, at: Statements<'a>) {
        let (class, kind) = match (statuses.old, statuses.new) {
            _ if statuses.is_equal() => return,
            (Status::Current, Status::Deprecated) => (Class::Compatible, None),
            (_, Status::Obsolete) => (Class::Breaking, Some(Kind::Obsoleting)),
            _ => (Class::Breaking, Some(Kind::Undeprecating)),
        };
        let place = place.of_kind(kind);
        let names = statuses.map(Status::name);
        self.report(
            place,
            class,
            at,
            format!("status changed from {} to {}", names.old, names.new),
        );
    }

    fn config(&mut self, place: Place<'a>, nodes: Pair<Node<'a>>) {
        let is_state = nodes.map(|node| node.config() == Config::False);
        let in_state =
            nodes.map(|node| node.parent().is_some_and(|it| it.config() == Config::False));
        if is_state.is_equal() || is_state == in_state {
            return;
        }
        let is_mandatory =
            || nodes.new.mandatory_node(&|it| it.config() != Config::False).is_some();
        let (class, message) = match is_state.new {
            true => (Class::Breaking, "changed from configuration to state"),
            false if is_mandatory() => {
                (Class::Breaking, "changed from state to mandatory configuration")
            }
            false => (Class::Compatible, "changed from state to configuration"),
        };
        // It is state on one side and configuration on the other.
        let statements = nodes.map(|node| node.property(Keyword::Config));
        for node in [nodes.new, nodes.old] {
            self.report(place.about(Subject::Node(node)), class, statements, message);
        }
    }

    fn mandatory(&mut self, place: Place<'a>, nodes: Pair<Node<'a>>) {
        let statements = nodes.map(|node| node.property(Keyword::Mandatory));
        let is_mandatory = statements.map(|it| it.is_some_and(|it| it.arg() == "true"));
        // A key is always there, whatever it says (RFC 7950 section 7.8.2).
        if is_mandatory.is_equal() || (nodes.old.is_key() && nodes.new.is_key()) {
            return;
        }
        let demanding = place.of_kind(is_from_server(nodes.new).then_some(Kind::MandatoryState));
        match is_mandatory.new {
            true => self.report(demanding, Class::Breaking, statements, "made mandatory"),
            false => self.report(place, Class::Compatible, statements, "no longer mandatory"),
        };
    }

    fn presence(&mut self, place: Place<'a>, statements: Statements<'a>) {
        match statements.both() {
            Some(_) => self.prose(place, statements),
            None => self.report_edit(place, Class::Breaking, statements),
        }
    }

    fn value(&mut self, place: Place<'a>, nodes: Pair<Node<'a>>) {
        let Some(types) = nodes.map(|node| node.property(Keyword::Type)).both() else { return };
        self.types(place, types, Some(nodes));
        if types.map(|it| it.resolved_type().is_some()).is_equal() {
            let place = place.through_types(types);
            self.units(place, nodes.map(Node::units));
            self.defaults(place, nodes);
        }
    }

    pub(super) fn units(&mut self, place: Place<'a>, units: Statements<'a>) {
        let class = if units.old.is_none() { Class::Compatible } else { Class::Breaking };
        self.report_edit(place.of_kind(Kind::Units), class, units);
    }

    fn defaults(&mut self, place: Place<'a>, nodes: Pair<Node<'a>>) {
        let statements = nodes.map(Node::defaults);
        let values = statements.as_ref().zip(nodes).map(|(all, node)| {
            let value = |&it| (it, Value::of(it, node.value_type(), Some(node)));
            all.iter().map(value).collect::<Vec<_>>()
        });
        // The loss of the default is a part of that change.
        if nodes.new.is_mandatory_itself() || nodes.new.is_key() {
            return;
        }
        // RFC 7950 section 11 lets a leaf gain a default, but not a leaf-list or a choice that
        // could be left out before.
        let is_allowed = statements.old.is_empty()
            && (nodes.new.kind() == NodeKind::Leaf || nodes.old.is_mandatory_itself());
        let class = if is_allowed { Class::Compatible } else { Class::Breaking };
        let changed = leftovers(&matched(values.as_ref(), |it| &it.1));
        for pair in &changed {
            self.report_difference(place, class, pair.map(|it| it.map(|it| it.0)));
        }
        let mut in_order = values.old.iter().zip(&values.new);
        if let Some((old, new)) = in_order.find(|(old, new)| old.1 != new.1)
            && changed.is_empty()
            && is_ordered_by_user(nodes.new)
        {
            let moved = Pair { old: Some(old.0), new: Some(new.0) };
            self.report(place, Class::Breaking, moved, "the defaults are in another order");
        }
    }

    fn entries(&mut self, place: Place<'a>, nodes: Pair<Node<'a>>) {
        let least = nodes.map(Node::min_elements);
        let most = nodes.map(|node| node.max_elements().unwrap_or(u64::MAX));
        for (keyword, bounds, is_tighter) in [
            (Keyword::MinElements, least, least.new > least.old),
            (Keyword::MaxElements, most, most.new < most.old),
        ] {
            if !bounds.is_equal() {
                let class = if is_tighter { Class::Breaking } else { Class::Compatible };
                let verb = if bounds.new > bounds.old { "raised" } else { "lowered" };
                let Pair { old, new } = bounds
                    .map(|it| if it == u64::MAX { "unbounded".into() } else { it.to_string() });
                let statements = nodes.map(|node| node.property(keyword));
                let is_demand = is_tighter && keyword == Keyword::MinElements;
                let kind = (is_demand && is_from_server(nodes.new)).then_some(Kind::MandatoryState);
                let place = place.of_kind(kind);
                self.report(
                    place,
                    class,
                    statements,
                    format!("{keyword} {verb} from {old} to {new}"),
                );
            }
        }
        if !nodes.map(is_ordered_by_user).is_equal() && nodes.map(Node::config).is_equal() {
            self.report_edit(
                place,
                Class::Breaking,
                nodes.map(|it| it.property(Keyword::OrderedBy)),
            );
        }
    }

    fn keys(&mut self, place: Place<'a>, lists: Pair<Node<'a>>) {
        let keys = lists.map(|list| list.property(Keyword::Key));
        let key_leafs = keys.map(|key| key.map(leaf_paths));
        if !key_leafs.is_equal() {
            self.report_edit(place, Class::Breaking, keys);
        }
        let leaf_set = |it: Decl<'a>| leaf_paths(it).into_iter().collect::<BTreeSet<_>>();
        let uniques = lists.map(|list| list.properties(Keyword::Unique));
        // Leafs are unique together if some of them are.
        let follows_from = |unique: Decl<'a>, list: Node<'a>| {
            let mut others =
                list.properties(Keyword::Unique).into_iter().chain(list.property(Keyword::Key));
            let leafs = leaf_set(unique);
            others.any(|other| leaf_set(other).is_subset(&leafs))
        };
        for pair in leftovers(&matched(uniques, leaf_set)) {
            let class = match (pair.old, pair.new) {
                (_, Some(new)) if !follows_from(new, lists.old) => Class::Breaking,
                (Some(old), _) if !follows_from(old, lists.new) => Class::Compatible,
                _ => Class::Editorial,
            };
            self.report_edit(place, class, pair);
        }
    }
}

/// The order is ignored in state data, output and notifications (RFC 7950 section 7.7.7).
fn is_ordered_by_user(node: Node) -> bool {
    node.property_arg(Keyword::OrderedBy) == Some("user") && !is_from_server(node)
}

/// The paths in a `key` or a `unique`, without their prefixes.
fn leaf_paths(statement: Decl<'_>) -> Vec<Vec<&str>> {
    let steps = |(_, path)| str::split(path, '/').map(|it| QName::split(it, 0).name).collect();
    words(statement.arg()).map(steps).collect()
}

/// What a `default` means, however it is spelled.
#[derive(PartialEq, Eq, Hash)]
pub(super) enum Value<'a> {
    Identity(GlobalName<'a>),
    Bits(BTreeSet<&'a str>),
    Path(Formula),
    Text(Cow<'a, str>),
}

impl<'a> Value<'a> {
    pub fn of(default: Decl<'a>, of_type: Option<Type<'a>>, node: Option<Node<'a>>) -> Value<'a> {
        let text = default.arg();
        let of_type = node.and_then(Node::leafref_target).map_or(of_type, Node::value_type);
        let Some(of_type) = of_type else { return Value::Text(text.into()) };
        let admits = |it: &Type<'a>| !matches!(it.check(default, node), Verdict::Invalid(_));
        let member = match of_type.builtin() {
            Builtin::Union => of_type.alternatives().into_iter().flatten().find(admits),
            _ => Some(of_type),
        };
        let value = member.and_then(|member| match (member.builtin(), member.fraction_digits()) {
            (Builtin::Identityref, _) => {
                Some(Value::Identity(global_name(default, QName::split(text, 0))))
            }
            (Builtin::Bits, _) => Some(Value::Bits(words(text).map(|(_, bit)| bit).collect())),
            (Builtin::InstanceIdentifier, _) => Some(Value::Path(Formula::of(default))),
            _ if member.range().is_none() => None,
            (_, 0) => number::parse_integer(text).map(|it| Value::Text(it.to_string().into())),
            (_, digits) => (number::parse_scaled(text, digits).ok())
                .map(|it| Value::Text(number::format_scaled(it, digits).into())),
        });
        value.unwrap_or(Value::Text(text.into()))
    }
}

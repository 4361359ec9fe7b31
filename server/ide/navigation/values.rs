//! The enums, bits, identities and cases that a value names.

use super::instances::is_reusable;
use super::occurrence::Meaning;
use super::resolver::Names;
use crate::schema::{Builtin, Decl, Node, NodeKind, Type};
use crate::syntax::Keyword;
use crate::syntax::argument::name::{QName, words};

/// How many leafrefs one value is followed through.
const MAX_LEAFREFS: usize = 16;

/// How many restrictions of one enumeration are seen through.
const MAX_RESTRICTIONS: usize = 64;

pub(super) type Values<'a> = Vec<(QName<'a>, Decl<'a>)>;

impl<'a> Names<'a, '_> {
    pub fn default_value(&mut self) {
        let (statement, text) = (self.statement, self.statement.arg());
        let Some(holder) = statement.parent() else { return };
        let name = QName::split(text, 0);
        let node = holder.node().filter(|_| !holder.is(Keyword::Typedef));
        if let Some(choice) = node.filter(|it| it.kind() == NodeKind::Choice) {
            let case = choice.children().find(|case| case.name() == name.name);
            return self.add(name, Keyword::Leaf, case.and_then(Meaning::of_node));
        }
        let own_type = holder.child(Keyword::Type).and_then(Decl::resolved_type);
        let Some(value_type) = own_type.or_else(|| node?.value_type()) else {
            return self.possible_identity(name);
        };
        let admits =
            |builtin| value_type.alternatives().iter().flatten().any(|it| it.builtin() == builtin);
        if let Some(values) = named_values(statement, text, 0, value_type, node) {
            self.add_values(name, [values]);
        } else if admits(Builtin::InstanceIdentifier) && text.starts_with('/') {
            self.expression();
        } else if value_type.builtin() == Builtin::Identityref {
            self.definition(Keyword::Identity, name);
        } else if admits(Builtin::Leafref) && is_reusable(statement) {
            self.depends_on_use = true;
            let instances = self.resolver.instances.of(statement);
            let nodes = instances.iter().map(|it| Some(it.node));
            self.add_values(
                name,
                nodes.filter_map(|it| named_values(statement, text, 0, value_type, it)),
            );
        }
    }

    /// Adds the names in the value `whole`, of which each node that it may belong to has a reading.
    pub fn add_values(&mut self, whole: QName<'a>, readings: impl IntoIterator<Item = Values<'a>>) {
        let mut readings = readings.into_iter().peekable();
        if readings.peek().is_none() {
            return self.possible_identity(whole);
        }
        let mut values: Values = readings.flatten().collect();
        values.sort_by_key(|(name, decl)| (name.start, name.range().end, decl.key()));
        values.dedup_by_key(|(name, decl)| (name.range(), *decl));
        for same in values.chunk_by(|a, b| a.0.range() == b.0.range()) {
            let (name, first) = same[0];
            self.add(name, first.keyword(), same.iter().map(|&(_, decl)| Meaning::of(decl)));
        }
    }
}

/// The enums and bits called `name` among the values of the type. A leafref needs the `node` that
/// has the type.
pub fn members_named<'a>(
    value_type: Type<'a>,
    node: Option<Node<'a>>,
    name: &str,
) -> Vec<Decl<'a>> {
    let members = value_types(value_type, node).filter_map(|it| it.member(name));
    members.map(|it| original_member(it.decl)).collect()
}

/// What `text`, which begins at `start` of the statement's argument, names as a value of the type.
pub(super) fn named_values<'a>(
    statement: Decl<'a>,
    text: &'a str,
    start: usize,
    value_type: Type<'a>,
    node: Option<Node<'a>>,
) -> Option<Values<'a>> {
    value_types(value_type, node).find_map(|candidate| {
        let member = |(offset, name): (usize, &'a str)| {
            let member = original_member(candidate.member(name)?.decl);
            Some((QName { prefix: None, name, start: start + offset }, member))
        };
        match candidate.builtin() {
            Builtin::Enumeration => member((0, text)).map(|it| vec![it]),
            Builtin::Bits => words(text).map(member).collect(),
            Builtin::Identityref => {
                let name = QName::split(text, start);
                statement.resolve(Keyword::Identity, name).ok().map(|it| vec![(name, it)])
            }
            // It takes every value, so that the members after it take none.
            Builtin::String if candidate.patterns().next().is_none() => Some(Vec::new()),
            _ => None,
        }
    })
}

/// The types that a value is tried against, in order: the members of unions, and for a leafref
/// those of the node that it leads to from `node`.
pub fn value_types<'a>(
    value_type: Type<'a>,
    node: Option<Node<'a>>,
) -> impl Iterator<Item = Type<'a>> {
    let last_first = |value_type: Type<'a>, node: Option<Node<'a>>| {
        value_type.alternatives().into_iter().rev().flatten().map(move |it| (it, node))
    };
    let (mut pending, mut leafrefs_left) =
        (Vec::from_iter(last_first(value_type, node)), MAX_LEAFREFS);
    std::iter::from_fn(move || {
        let (candidate, node) = pending.pop()?;
        if let Some(path) = candidate.path().filter(|_| leafrefs_left > 0) {
            leafrefs_left -= 1;
            let target = node.and_then(|node| node.path_target(path));
            let target_type = target.and_then(Node::value_type);
            pending.extend(target_type.into_iter().flat_map(|it| last_first(it, target)));
        }
        Some(candidate)
    })
}

/// The `enum` or `bit` that this one repeats in order to restrict its type, or else itself.
pub(super) fn original_member<'a>(member: Decl<'a>) -> Decl<'a> {
    let restricted = |member: &Decl<'a>| {
        let holder = member.parent().filter(|it| it.is(Keyword::Type))?;
        Some(holder.base_type()?.member(member.arg())?.decl)
    };
    std::iter::successors(Some(member), restricted).take(MAX_RESTRICTIONS).last().unwrap_or(member)
}

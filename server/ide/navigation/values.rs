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
            self.add_values(values);
        } else if admits(Builtin::InstanceIdentifier) && text.starts_with('/') {
            self.expression();
        } else if value_type.builtin() == Builtin::Identityref {
            self.definition(Keyword::Identity, name);
        } else if admits(Builtin::Leafref) && is_reusable(statement) {
            let instances = self.resolver.instances.of(statement);
            let mut nodes = instances.iter().map(|it| Some(it.node));
            match nodes.find_map(|node| named_values(statement, text, 0, value_type, node)) {
                Some(values) => self.add_values(values),
                None => self.possible_identity(name),
            }
        }
    }

    pub fn add_values(&mut self, values: Values<'a>) {
        for (name, decl) in values {
            self.add(name, decl.keyword(), [Meaning::of(decl)]);
        }
    }
}

/// What `text`, which begins at `start` of the statement's argument, names as a value of the type.
/// A leafref needs the `node` that has the type.
pub(super) fn named_values<'a>(
    statement: Decl<'a>,
    text: &'a str,
    start: usize,
    value_type: Type<'a>,
    node: Option<Node<'a>>,
) -> Option<Values<'a>> {
    let mut pending: Vec<_> = alternatives(value_type, node).collect();
    let mut leafrefs_left = MAX_LEAFREFS;
    while let Some((candidate, node)) = pending.pop() {
        let member = |(offset, name): (usize, &'a str)| {
            let member = original_member(candidate.member(name)?.decl);
            Some((QName { prefix: None, name, start: start + offset }, member))
        };
        let values = match candidate.builtin() {
            Builtin::Enumeration => member((0, text)).map(|it| vec![it]),
            Builtin::Bits => words(text).map(member).collect(),
            Builtin::Identityref => {
                let name = QName::split(text, start);
                statement.resolve(Keyword::Identity, name).ok().map(|it| vec![(name, it)])
            }
            // It takes every value, so that the members after it take none.
            Builtin::String if candidate.patterns().next().is_none() => Some(Vec::new()),
            Builtin::Leafref if leafrefs_left > 0 => {
                leafrefs_left -= 1;
                let target = node.and_then(|node| node.path_target(candidate.path()?));
                let target_type = target.and_then(Node::value_type);
                pending.extend(target_type.into_iter().flat_map(|it| alternatives(it, target)));
                None
            }
            _ => None,
        };
        if values.is_some() {
            return values;
        }
    }
    None
}

/// The last first.
fn alternatives<'a>(
    value_type: Type<'a>,
    node: Option<Node<'a>>,
) -> impl Iterator<Item = (Type<'a>, Option<Node<'a>>)> {
    value_type.alternatives().into_iter().rev().flatten().map(move |it| (it, node))
}

/// The `enum` or `bit` that this one repeats in order to restrict its type, or else itself.
pub(super) fn original_member<'a>(member: Decl<'a>) -> Decl<'a> {
    let restricted = |member: &Decl<'a>| {
        let holder = member.parent().filter(|it| it.is(Keyword::Type))?;
        Some(holder.base_type()?.member(member.arg())?.decl)
    };
    std::iter::successors(Some(member), restricted).take(MAX_RESTRICTIONS).last().unwrap_or(member)
}

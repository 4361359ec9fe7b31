//! A union gives a value the first member type that admits it (RFC 7950 section 9.12).

use rustc_hash::FxHashSet;

use super::Class;
use super::differ::{Differ, GlobalName, Place, is_imported, named_by};
use super::pair::{Pair, matched};
use super::types::gateway;
use super::wording::excerpt;
use crate::schema::{Builtin, Decl, Node, Type};
use crate::syntax::argument::number;

/// How many of the members after one are looked at for values that it may take from them.
const MAX_MEMBERS: usize = 256;

/// A member that is not a union itself.
#[derive(Clone, Copy)]
struct Member<'a> {
    statement: Decl<'a>,
    position: usize,
    /// The imported typedef through which a statement of another module came.
    gateway: Option<GlobalName<'a>>,
}

impl<'a> Differ<'a> {
    pub(super) fn union(
        &mut self,
        place: Place<'a>,
        unions: Pair<Decl<'a>>,
        nodes: Option<Pair<Node<'a>>>,
    ) {
        let members = unions.map(flattened);
        let gateways = members
            .as_ref()
            .map(|all| all.iter().filter_map(|it| it.gateway).collect::<FxHashSet<_>>());
        let place_of = |member: Member| {
            let is_shared = member
                .gateway
                .is_some_and(|it| gateways.old.contains(&it) && gateways.new.contains(&it));
            Place { shares_import: place.shares_import || is_shared, ..place }
        };
        let pairs = paired(members.as_ref());
        for (index, pair) in pairs.iter().enumerate() {
            let statements = pair.map(|it| it.map(|it| it.statement));
            let Some(member) = pair.new.or(pair.old) else { continue };
            let (place, name) = (place_of(member), excerpt(member.statement.arg()));
            if pair.new.is_none() {
                self.report(
                    place,
                    Class::Breaking,
                    statements,
                    format!("union member {name} removed"),
                );
                continue;
            }
            if let Some(both) = statements.both() {
                self.types(place, both, nodes);
            }
            // The members that now come after this one, and used to get their values first.
            let was_before =
                |it: &Pair<Member>| pair.old.is_none_or(|old| it.old.position < old.position);
            let passed = pairs[index + 1..]
                .iter()
                .filter_map(|it| it.both())
                .take(MAX_MEMBERS)
                .filter(was_before);
            let shadowed =
                passed.map(|it| it.new.statement).find(|&it| may_overlap(member.statement, it));
            let verb = if pair.old.is_none() { "added" } else { "moved" };
            if let Some(shadowed) = shadowed {
                let other = excerpt(shadowed.arg());
                let message =
                    format!("union member {name} {verb} before {other}, whose values it may take");
                self.report_unproven(place, statements, message);
            } else if pair.old.is_none() {
                self.report(
                    place,
                    Class::Compatible,
                    statements,
                    format!("union member {name} added"),
                );
            }
        }
    }
}

fn flattened(union: Decl<'_>) -> Vec<Member<'_>> {
    let (mut members, mut seen) = (Vec::new(), FxHashSet::default());
    let mut pending = vec![(union, None)];
    while let Some((statement, through)) = pending.pop() {
        match statement.resolved_type().filter(|it| it.builtin() == Builtin::Union) {
            Some(nested) if seen.insert(nested) => {
                let through = if is_imported(statement) { through } else { gateway(statement) };
                let start = pending.len();
                pending.extend(nested.union_members().map(|it| (it, through)));
                pending[start..].reverse();
            }
            Some(_) => {}
            None => members.push(Member { statement, position: members.len(), gateway: through }),
        }
    }
    members
}

/// Pairs members that are written alike, then those of one name, then those of one built-in type.
/// In the new order, with the removed ones last.
fn paired<'a>(members: Pair<&Vec<Member<'a>>>) -> Vec<Pair<Option<Member<'a>>>> {
    let mut rest = members.map(Vec::clone);
    let mut pairs = Vec::new();
    for likeness in 0..3 {
        let key = |Member { statement, .. }: Member<'a>| {
            let restrictions = statement.descendants().filter(|_| likeness == 0).map(|it| it.arg());
            let builtin = statement.resolved_type().map(Type::builtin);
            let name = (likeness < 2 || builtin.is_none()).then(|| named_by(statement));
            (name, restrictions.collect::<Vec<_>>(), builtin.filter(|_| likeness == 2))
        };
        for pair in matched(std::mem::take(&mut rest), key) {
            if pair.both().is_some() || likeness == 2 {
                pairs.push(pair);
            } else {
                rest.old.extend(pair.old);
                rest.new.extend(pair.new);
            }
        }
    }
    pairs.sort_by_key(|pair| pair.new.map_or(usize::MAX, |it| it.position));
    pairs
}

/// Whether some text may be a value of both types, and mean something else in each.
fn may_overlap(first: Decl, second: Decl) -> bool {
    let (Some(first), Some(second)) = (first.resolved_type(), second.resolved_type()) else {
        return true;
    };
    if let Some((ours, theirs)) = first.range().zip(second.range()) {
        let are_apart = ours.max() < theirs.min() || theirs.max() < ours.min();
        return !are_apart || first.fraction_digits() != second.fraction_digits();
    }
    let share_a_word =
        |listed: Type, other: Type| Some(words_of(listed)?.iter().any(|it| may_admit(other, it)));
    let are_strings = first.builtin() == Builtin::String && second.builtin() == Builtin::String;
    share_a_word(first, second).or_else(|| share_a_word(second, first)).unwrap_or(!are_strings)
}

/// All the values of a type that has few.
fn words_of(of_type: Type<'_>) -> Option<Vec<&str>> {
    match of_type.builtin() {
        Builtin::Boolean => Some(vec!["true", "false"]),
        Builtin::Empty => Some(vec![""]),
        Builtin::Enumeration => Some(of_type.members().map(|it| it.decl.arg()).collect()),
        _ => None,
    }
}

fn may_admit(of_type: Type, word: &str) -> bool {
    match of_type.builtin() {
        Builtin::Enumeration => of_type.member(word).is_some(),
        Builtin::String => super::patterns::may_admit(of_type, word),
        _ if of_type.range().is_some() => {
            number::parse_scaled(word, of_type.fraction_digits()).is_ok()
        }
        _ => words_of(of_type).is_none_or(|words| words.contains(&word)),
    }
}

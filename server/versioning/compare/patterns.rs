//! Compares the patterns of two string types by the strings that they admit.

use std::sync::{LazyLock, Mutex, PoisonError};

use rustc_hash::FxHashMap;

use super::Class;
use super::differ::{Differ, Place};
use super::pair::{Pair, Statements, leftovers, matched};
use super::wording::describe_edit;
use crate::schema::{Decl, Type};
use crate::syntax::Keyword;
use crate::syntax::argument::pattern::{self, Constraint, Inclusion};
use crate::syntax::argument::range::Ranges;

/// How many proofs are remembered from one keystroke to the next.
const MAX_PROOFS: usize = 1000;

/// How many parts a `length` may have to be held against patterns, as each takes a proof.
const MAX_LENGTH_PARTS: usize = 16;

impl<'a> Differ<'a> {
    pub(super) fn patterns(&mut self, place: Place<'a>, types: Pair<Type<'a>>) {
        let pairs = matched(types.map(Type::patterns), constraint);
        for kept in pairs.iter().filter_map(|pair| pair.both()) {
            self.constraint_details(place, kept);
        }
        for changed in leftovers(&pairs) {
            self.pattern(place, types, changed);
        }
    }

    fn pattern(&mut self, place: Place<'a>, types: Pair<Type<'a>>, patterns: Statements<'a>) {
        let edit = describe_edit(patterns).unwrap_or_else(|| "pattern inverted".to_owned());
        if self.report_marked(place, patterns, &edit) {
            return;
        }
        let admits_all_of =
            |it: Option<Decl>, of| it.map_or(Inclusion::Included, |it| inclusion(of, it));
        let (class, message) = match admits_all_of(patterns.new, types.old) {
            Inclusion::Counterexample(lost) => {
                (Class::Breaking, format!("{edit}, so that {lost:?} is no longer valid"))
            }
            Inclusion::Unproven => return self.report_unproven(place, patterns, edit),
            Inclusion::Included => match admits_all_of(patterns.old, types.new) {
                Inclusion::Included => {
                    (Class::Editorial, format!("{edit}; the same strings are valid"))
                }
                _ if patterns.new.is_none() => (Class::Compatible, edit),
                _ => (Class::Compatible, format!("{edit}; all that was valid still is")),
            },
        };
        self.report(place, class, patterns, message);
    }
}

fn constraint(statement: Decl<'_>) -> (&str, bool) {
    (statement.arg(), statement.child(Keyword::Modifier).is_some())
}

/// Whether every string of the type meets the `pattern` statement.
fn inclusion(of_type: Type, statement: Decl) -> Inclusion {
    let prove = |length| proof(of_type, length, constraint(statement));
    of_type.length().map_or(Inclusion::Unproven, prove)
}

/// Whether the type's patterns are proved to leave it no string of a length outside `lengths`.
pub(super) fn patterns_keep_within(of_type: Type, lengths: &Ranges) -> bool {
    const NO_STRING: (&str, bool) = (r"[\s\S]*", true);
    let Some(own) = of_type.length().filter(|_| of_type.patterns().next().is_some()) else {
        return false;
    };
    if own.intervals().len().max(lengths.intervals().len()) > MAX_LENGTH_PARTS {
        return false;
    }
    let starts = [0].into_iter().chain(lengths.intervals().iter().map(|it| it.1 + 1));
    let ends = lengths.intervals().iter().map(|it| it.0 - 1).chain([own.max()]);
    let mut outside = starts.zip(ends).flat_map(|(start, end)| {
        own.intervals().iter().map(move |&(low, high)| (low.max(start), high.min(end)))
    });
    outside.all(|(low, high)| {
        low > high
            || matches!(proof(of_type, &Ranges::between(low, high), NO_STRING), Inclusion::Included)
    })
}

/// Whether every string of these lengths that the type's patterns admit meets `wanted`.
fn proof(of_type: Type, length: &Ranges, wanted: (&str, bool)) -> Inclusion {
    static PROOFS: LazyLock<Mutex<FxHashMap<String, Inclusion>>> = LazyLock::new(Mutex::default);
    let proofs = || PROOFS.lock().unwrap_or_else(PoisonError::into_inner);
    let typed = |(pattern, inverted)| Constraint { pattern, inverted };
    let given: Vec<Constraint> = of_type.patterns().map(constraint).map(typed).collect();
    let wanted = typed(wanted);
    let question = format!("{:?}", (&given, length, wanted));
    if let Some(known) = proofs().get(&question) {
        return known.clone();
    }
    let answer = pattern::inclusion(&given, length, &[wanted]);
    let mut proofs = proofs();
    if proofs.len() >= MAX_PROOFS {
        proofs.clear();
    }
    proofs.insert(question, answer.clone());
    answer
}

/// False if `text` is certain not to be a value of the string type.
pub(super) fn may_admit(of_type: Type, text: &str) -> bool {
    let refuses = |(pattern, inverted)| pattern::matches(pattern, text) == Some(inverted);
    of_type.length().is_none_or(|it| it.contains(text.chars().count() as i128))
        && !of_type.patterns().map(constraint).any(refuses)
}

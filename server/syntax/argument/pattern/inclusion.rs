//! Whether one set of patterns admits every string that another does.

use std::collections::VecDeque;
use std::sync::Arc;

use regex_syntax::hir::ClassUnicode;
use rustc_hash::FxHashSet;

use super::automaton::{Automaton, MAX_WORK, Position, Runner};
use super::class::{contains, rust_class};
use crate::syntax::argument::range::Ranges;

/// The cap on the states of the product automaton.
const MAX_STATES: usize = 100_000;

/// A `pattern` statement; `inverted` is `modifier invert-match`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Constraint<'a> {
    pub pattern: &'a str,
    pub inverted: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Inclusion {
    Included,
    /// A shortest string that the old constraints admit and one of the new ones refuses.
    Counterexample(String),
    /// A pattern is invalid, or the question is past the size cap.
    Unproven,
}

/// Whether each string that meets all of `old` and has a length in `old_length` meets all of `new`.
pub fn inclusion(old: &[Constraint], old_length: &Ranges, new: &[Constraint]) -> Inclusion {
    let mut verdict = Inclusion::Included;
    for added in new.iter().filter(|constraint| !old.contains(constraint)) {
        let broken = Constraint { inverted: !added.inverted, ..*added };
        match common_string(&[old, &[broken]].concat(), old_length) {
            Ok(Some(witness)) => return Inclusion::Counterexample(witness),
            Ok(None) => {}
            Err(Undecided) => verdict = Inclusion::Unproven,
        }
    }
    verdict
}

struct Undecided;

/// A shortest string that meets all the constraints and has one of the lengths.
fn common_string(
    constraints: &[Constraint],
    lengths: &Ranges,
) -> Result<Option<String>, Undecided> {
    let automata = constraints.iter().map(|constraint| super::automaton(constraint.pattern));
    let automata = automata.collect::<Option<Vec<_>>>().ok_or(Undecided)?;
    let alphabet = alphabet(&automata)?;
    // Counting up to a lower bound multiplies the states, so do it only where it changes the answer.
    match search(constraints, &automata, &alphabet, &Ranges::between(0, lengths.max()))? {
        Some(found) if !lengths.contains(found.chars().count() as i128) => {
            search(constraints, &automata, &alphabet, lengths)
        }
        found => Ok(found),
    }
}

/// Breadth-first search of the product of the automata, made deterministic on the way.
fn search(
    constraints: &[Constraint],
    automata: &[Arc<Automaton>],
    alphabet: &[char],
    lengths: &Ranges,
) -> Result<Option<String>, Undecided> {
    // Within the last interval of lengths, the shortest way to a state is as good as any other.
    let counted = lengths.intervals().last().map_or(0, |&(low, _)| low);
    let mut runners: Vec<_> = automata.iter().map(|automaton| Runner::new(automaton)).collect();
    let start: Vec<Position> = runners.iter_mut().map(Runner::start).collect();
    let mut seen = FxHashSet::from_iter([(start.clone(), 0)]);
    // For each state but the first: the state that it was reached from, and by which character.
    let mut trail = vec![(0, ' ')];
    let mut queue = VecDeque::from([(start, 0, 0)]);
    while let Some((positions, length, index)) = queue.pop_front() {
        let states = || positions.iter().zip(constraints);
        if lengths.contains(length)
            && states().all(|(at, constraint)| at.accepts() != constraint.inverted)
        {
            return Ok(Some(spell(&trail, index)));
        }
        if length >= lengths.max()
            || states().any(|(at, constraint)| at.is_dead() && !constraint.inverted)
        {
            continue;
        }
        for &c in alphabet {
            let next: Vec<_> =
                runners.iter_mut().zip(&positions).map(|(runner, at)| runner.step(at, c)).collect();
            if seen.insert((next.clone(), counted.min(length + 1))) {
                queue.push_back((next, length + 1, trail.len()));
                trail.push((index, c));
            }
            if trail.len() > MAX_STATES
                || runners.iter().map(|runner| runner.work).sum::<usize>() > MAX_WORK
            {
                return Err(Undecided);
            }
        }
    }
    Ok(None)
}

fn spell(trail: &[(usize, char)], mut index: usize) -> String {
    let mut backwards = Vec::new();
    while index != 0 {
        backwards.push(trail[index].1);
        index = trail[index].0;
    }
    backwards.into_iter().rev().collect()
}

/// One character from each group that the automata cannot tell apart, the most readable first.
fn alphabet(automata: &[Arc<Automaton>]) -> Result<Vec<char>, Undecided> {
    // RFC 7950 section 9.4.
    let legal = rust_class(r"[[\t\n\r\x20-\x{10FFFF}]--\p{Noncharacter_Code_Point}]");
    let mut sets: Vec<&ClassUnicode> =
        automata.iter().flat_map(|automaton| &automaton.sets).chain([&legal]).collect();
    sets.sort_by_key(|set| set.ranges());
    sets.dedup();
    let edges = sets
        .iter()
        .flat_map(|set| set.iter())
        .flat_map(|range| [Some(range.start()), (range.end()..=char::MAX).nth(1)]);
    let mut candidates: Vec<_> =
        edges.flatten().chain("a0A-é".chars()).filter(|&c| contains(&legal, c)).collect();
    candidates.sort_by_key(|&c| (readability(c), c));
    candidates.dedup();
    if candidates.len().saturating_mul(sets.len()) > MAX_WORK {
        return Err(Undecided);
    }
    let mut groups = FxHashSet::default();
    candidates
        .retain(|&c| groups.insert(sets.iter().map(|set| contains(set, c)).collect::<Vec<_>>()));
    Ok(candidates)
}

fn readability(c: char) -> u8 {
    match c {
        'a'..='z' => 0,
        '0'..='9' => 1,
        'A'..='Z' => 2,
        '-' => 3,
        '!'..='~' => 4,
        ' ' | 'é' => 5,
        _ if c.is_alphanumeric() => 6,
        _ => 7,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::argument::range::restrict;

    /// A leading `!` inverts a pattern.
    fn check(old: &[&str], length: &str, new: &[&str]) -> Inclusion {
        fn constraints<'a>(patterns: &[&'a str]) -> Vec<Constraint<'a>> {
            let constraint = |text: &&'a str| Constraint {
                pattern: text.trim_start_matches('!'),
                inverted: text.starts_with('!'),
            };
            patterns.iter().map(constraint).collect()
        }
        let length = restrict(length, &Ranges::between(0, u64::MAX.into()), 0).unwrap();
        inclusion(&constraints(old), &length, &constraints(new))
    }

    #[test]
    fn widened_patterns_are_included() {
        for (old, length, new) in [
            (&["[a-z]+"][..], "0..max", &[r"\w*", "![0-9]+"][..]),
            (&["(a|b)*"], "0..max", &["(a*b*)*"]),
            (&["[a-z]*", ".{2}"], "0..max", &["[a-z][a-z]"]),
            (&["[a-z]*"], "1..64", &["[a-z]{1,64}"]),
            (&["a*"], "2|4", &["(aa)*"]),
            (&[], "0..max", &[r"[\s\S]*"]),
            (&["(a{999}){999}"], "0..max", &["(a{999}){999}"]),
        ] {
            assert_eq!(check(old, length, new), Inclusion::Included, "{old:?} {new:?}");
        }
    }

    #[test]
    fn narrowed_patterns_have_a_witness() {
        for (old, length, new, witness) in [
            (&["[a-z0-9]+"][..], "0..max", &["[a-z]+"][..], "0"),
            (&["[a-z]*"], "0..max", &["[a-z]+"], ""),
            (&["[a-z]+"], "0..max", &["!xml.*"], "xml"),
            (&["[a-z]*"], "2|5..9", &["(..)*"], "aaaaa"),
            (&[r"\d"], "0..max", &["[0-9]"], "٠"),
            (&[], "0..max", &[".*"], "\n"),
        ] {
            assert_eq!(
                check(old, length, new),
                Inclusion::Counterexample(witness.into()),
                "{old:?} {new:?}"
            );
        }
    }

    #[test]
    fn invalid_and_exploding_patterns_are_unproven() {
        assert_eq!(check(&["a"], "0..max", &["("]), Inclusion::Unproven);
        assert_eq!(check(&["[ab]*a[ab]{30}"], "0..max", &["[ab]*a[abc]{30}"]), Inclusion::Unproven);
    }
}

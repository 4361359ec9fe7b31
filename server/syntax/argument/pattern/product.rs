//! Finding a string that meets several patterns at once.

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

pub(super) struct Undecided;

/// The product of the constraints' automata.
pub(super) struct Product<'a> {
    constraints: &'a [Constraint<'a>],
    automata: Vec<Arc<Automaton>>,
    /// The characters to try, the most readable first.
    pub alphabet: Vec<char>,
    /// The cap on the states that one search visits.
    pub max_work: usize,
}

impl<'a> Product<'a> {
    pub fn new(constraints: &'a [Constraint<'a>]) -> Result<Self, Undecided> {
        let automata = constraints.iter().map(|constraint| super::automaton(constraint.pattern));
        let automata = automata.collect::<Option<Vec<_>>>().ok_or(Undecided)?;
        Ok(Self { constraints, alphabet: alphabet(&automata)?, automata, max_work: MAX_WORK })
    }

    /// A shortest string that meets all the constraints and has one of the lengths.
    pub fn shortest(&self, lengths: &Ranges) -> Result<Option<String>, Undecided> {
        // Counting up to a lower bound multiplies the states, so do it only where it changes the answer.
        match self.search(&Ranges::between(0, lengths.max()))? {
            Some(found) if !lengths.contains(found.chars().count() as i128) => self.search(lengths),
            found => Ok(found),
        }
    }

    /// Breadth-first search of the product of the automata, made deterministic on the way.
    fn search(&self, lengths: &Ranges) -> Result<Option<String>, Undecided> {
        // Within the last interval of lengths, the shortest way to a state is as good as any other.
        let counted = lengths.intervals().last().map_or(0, |&(low, _)| low);
        let mut runners: Vec<_> =
            self.automata.iter().map(|automaton| Runner::new(automaton)).collect();
        let start: Vec<Position> = runners.iter_mut().map(Runner::start).collect();
        let mut seen = FxHashSet::from_iter([(start.clone(), 0)]);
        // For each state but the first: the state that it was reached from, and by which character.
        let mut trail = vec![(0, ' ')];
        let mut queue = VecDeque::from([(start, 0, 0)]);
        while let Some((positions, length, index)) = queue.pop_front() {
            let states = || positions.iter().zip(self.constraints);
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
            for &c in &self.alphabet {
                let next: Vec<_> = runners
                    .iter_mut()
                    .zip(&positions)
                    .map(|(runner, at)| runner.step(at, c))
                    .collect();
                if seen.insert((next.clone(), counted.min(length + 1))) {
                    queue.push_back((next, length + 1, trail.len()));
                    trail.push((index, c));
                }
                if trail.len() > MAX_STATES
                    || runners.iter().map(|runner| runner.work).sum::<usize>() > self.max_work
                {
                    return Err(Undecided);
                }
            }
        }
        Ok(None)
    }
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
pub(super) mod testing {
    use super::*;
    use crate::syntax::argument::range::restrict;

    /// A leading `!` inverts a pattern.
    pub fn constraints<'a>(patterns: &[&'a str]) -> Vec<Constraint<'a>> {
        let constraint = |text: &&'a str| Constraint {
            pattern: text.trim_start_matches('!'),
            inverted: text.starts_with('!'),
        };
        patterns.iter().map(constraint).collect()
    }

    pub fn lengths(text: &str) -> Ranges {
        restrict(text, &Ranges::between(0, u64::MAX.into()), 0).unwrap()
    }
}

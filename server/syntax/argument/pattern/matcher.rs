//! Matches many values against one pattern, building the deterministic automaton as they need it.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::automaton::{Automaton, Position, Runner};

/// Past this many, a value is matched without the table.
const MAX_STATES: usize = 2_000;

const ASCII: usize = 128;
const UNKNOWN: u16 = u16::MAX;

pub struct Matcher {
    automaton: Arc<Automaton>,
    positions: Vec<Position>,
    ids: FxHashMap<Position, u16>,
    /// For each state, where each ASCII character leads.
    table: Vec<u16>,
}

impl Matcher {
    /// `None` where `matches` would have no answer for any value.
    pub fn new(pattern: &str) -> Option<Matcher> {
        let automaton = super::automaton(pattern)?;
        let start = Runner::new(&automaton).start();
        let mut matcher = Matcher {
            automaton,
            positions: Vec::new(),
            ids: FxHashMap::default(),
            table: Vec::new(),
        };
        matcher.state_of(start);
        Some(matcher)
    }

    pub fn matches(&mut self, value: &str) -> Option<bool> {
        let state =
            value.is_ascii().then(|| value.bytes().try_fold(0, |it, byte| self.step(it, byte)));
        match state.flatten() {
            Some(state) => Some(self.positions[usize::from(state)].accepts()),
            None => self.automaton.matches(value),
        }
    }

    fn step(&mut self, state: u16, byte: u8) -> Option<u16> {
        let cell = usize::from(state) * ASCII + usize::from(byte);
        if self.table[cell] == UNKNOWN {
            let next =
                Runner::new(&self.automaton).step(&self.positions[usize::from(state)], byte.into());
            self.table[cell] = self.state_of(next)?;
        }
        Some(self.table[cell])
    }

    fn state_of(&mut self, position: Position) -> Option<u16> {
        if let Some(&known) = self.ids.get(&position) {
            return Some(known);
        }
        let id = Some(self.positions.len()).filter(|&it| it < MAX_STATES)? as u16;
        self.ids.insert(position.clone(), id);
        self.positions.push(position);
        self.table.extend([UNKNOWN; ASCII]);
        Some(id)
    }
}

#[test]
fn it_agrees_with_the_plain_automaton_also_past_its_limit() {
    let pattern = "[abé]*a[ab]{12}";
    let (mut matcher, mut random) = (Matcher::new(pattern).unwrap(), fastrand::Rng::with_seed(1));
    for round in 0..1000 {
        let letters = (0..40).map(|_| if random.bool() { 'a' } else { 'b' });
        let value: String = (round % 10 == 0).then_some('é').into_iter().chain(letters).collect();
        assert_eq!(matcher.matches(&value), super::matches(pattern, &value), "{value}");
    }
    assert_eq!(matcher.positions.len(), MAX_STATES);
}

//! A nondeterministic automaton over characters, by Thompson's construction.

use regex_syntax::hir::ClassUnicode;
use rustc_hash::FxHashMap;

use super::class::contains;
use super::parser::Node;

/// The cap on states and character ranges. A count copies what it repeats, so `(a{999}){999}` passes it.
const MAX_SIZE: usize = 300_000;

/// The cap on the states visited for one question.
pub(super) const MAX_WORK: usize = 20_000_000;

type StateId = u32;

const ACCEPT: StateId = 0;

#[derive(Clone, Copy)]
enum State {
    Accept,
    Read { set: u32, next: StateId },
    Fork(StateId, StateId),
}

pub(super) struct Automaton {
    states: Vec<State>,
    start: StateId,
    pub sets: Vec<ClassUnicode>,
    size: usize,
}

impl Automaton {
    pub fn new(node: &Node) -> Option<Self> {
        let automaton =
            Self { states: vec![State::Accept], start: ACCEPT, sets: Vec::new(), size: 0 };
        let mut builder = Builder { automaton, set_of_node: FxHashMap::default() };
        builder.automaton.start = builder.node(node, ACCEPT)?;
        Some(builder.automaton)
    }

    pub fn size(&self) -> usize {
        self.size
    }

    pub fn matches(&self, value: &str) -> Option<bool> {
        let mut runner = Runner::new(self);
        let mut position = runner.start();
        for c in value.chars() {
            position = runner.step(&position, c);
            if runner.work > MAX_WORK {
                return None;
            }
        }
        Some(position.accepts())
    }
}

struct Builder<'a> {
    automaton: Automaton,
    /// Lets the copies that a count makes share their sets.
    set_of_node: FxHashMap<*const Node<'a>, u32>,
}

impl<'a> Builder<'a> {
    /// Adds states that read `node` and go on to `next`, and gives the first.
    fn node(&mut self, node: &Node<'a>, next: StateId) -> Option<StateId> {
        self.automaton.size += 1;
        if self.automaton.size > MAX_SIZE {
            return None;
        }
        match node {
            Node::Item(item) => self.read(node, next, || item.characters()),
            Node::Class(class) => self.read(node, next, || class.characters()),
            Node::Group(branches) => {
                let mut start = None;
                for branch in branches {
                    let first =
                        branch.iter().try_rfold(next, |next, node| self.node(node, next))?;
                    start =
                        Some(start.map_or(first, |others| self.add(State::Fork(first, others))));
                }
                start
            }
            Node::Repeat { node, min, max } => {
                let optional = match max {
                    Some(max) => (*min..*max).try_fold(next, |rest, _| {
                        let once = self.node(node, rest)?;
                        Some(self.add(State::Fork(once, next)))
                    })?,
                    None => {
                        let fork = self.add(State::Accept);
                        self.automaton.states[fork as usize] =
                            State::Fork(self.node(node, fork)?, next);
                        fork
                    }
                };
                (0..*min).try_fold(optional, |rest, _| self.node(node, rest))
            }
        }
    }

    fn read(
        &mut self,
        node: &Node<'a>,
        next: StateId,
        characters: impl Fn() -> Option<ClassUnicode>,
    ) -> Option<StateId> {
        let new_set = self.automaton.sets.len() as u32;
        let set = *self.set_of_node.entry(node).or_insert(new_set);
        if set == new_set {
            let characters = characters()?;
            self.automaton.size += characters.ranges().len();
            self.automaton.sets.push(characters);
        }
        Some(self.add(State::Read { set, next }))
    }

    fn add(&mut self, state: State) -> StateId {
        self.automaton.size += 1;
        self.automaton.states.push(state);
        self.automaton.states.len() as StateId - 1
    }
}

/// The states that some input leads to, sorted: one state of the equivalent deterministic automaton.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Position(Vec<StateId>);

impl Position {
    pub fn accepts(&self) -> bool {
        self.0.first() == Some(&ACCEPT)
    }

    /// Whether no further input can lead to a match.
    pub fn is_dead(&self) -> bool {
        self.0.is_empty()
    }
}

pub(super) struct Runner<'a> {
    automaton: &'a Automaton,
    /// For each state, the step that last reached it.
    reached_in: Vec<usize>,
    pending: Vec<StateId>,
    pub work: usize,
}

impl<'a> Runner<'a> {
    pub fn new(automaton: &'a Automaton) -> Self {
        Self {
            automaton,
            reached_in: vec![0; automaton.states.len()],
            pending: Vec::new(),
            work: 0,
        }
    }

    pub fn start(&mut self) -> Position {
        self.pending.push(self.automaton.start);
        self.follow_forks()
    }

    pub fn step(&mut self, from: &Position, c: char) -> Position {
        self.work += from.0.len();
        for &state in &from.0 {
            if let State::Read { set, next } = self.automaton.states[state as usize]
                && contains(&self.automaton.sets[set as usize], c)
            {
                self.pending.push(next);
            }
        }
        self.follow_forks()
    }

    fn follow_forks(&mut self) -> Position {
        self.work += 1;
        let step = self.work;
        let mut reached = Vec::new();
        while let Some(state) = self.pending.pop() {
            self.work += 1;
            if std::mem::replace(&mut self.reached_in[state as usize], step) != step {
                match self.automaton.states[state as usize] {
                    State::Fork(first, second) => self.pending.extend([first, second]),
                    State::Accept | State::Read { .. } => reached.push(state),
                }
            }
        }
        reached.sort_unstable();
        Position(reached)
    }
}

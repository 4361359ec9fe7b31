//! Notes how far a question reached, which tells where else its answer holds.

use std::cell::Cell;

use super::{Node, Schema};

#[derive(Clone, Copy, Debug)]
pub struct Reading {
    /// The depth of the outermost node that was reached from below.
    top: u16,
    /// Whether something was looked for and not found. What stands near decides what that means.
    pub has_missed: bool,
}

impl Default for Reading {
    fn default() -> Reading {
        Reading { top: u16::MAX, has_missed: false }
    }
}

impl Reading {
    /// Whether nothing above `node` was read, so that the same holds wherever its statement is used.
    pub fn is_within(self, node: Node) -> bool {
        self.top >= node.data.depth
    }

    pub fn and(self, other: Reading) -> Reading {
        Reading { top: self.top.min(other.top), has_missed: self.has_missed || other.has_missed }
    }
}

#[derive(Default)]
pub(super) struct Trace(Cell<Reading>);

impl Trace {
    pub fn add(&self, reading: Reading) {
        self.0.set(self.0.get().and(reading));
    }

    pub fn reach(&self, depth: u16) {
        self.add(Reading { top: depth, has_missed: false });
    }

    pub fn miss(&self) {
        self.add(Reading { has_missed: true, ..Reading::default() });
    }
}

impl Schema {
    /// Runs `question`, and tells what it read.
    #[inline]
    pub fn traced<T>(&self, question: impl FnOnce() -> T) -> (T, Reading) {
        let outer = self.trace.0.take();
        let answer = question();
        let reading = self.trace.0.get();
        self.trace.add(outer);
        (answer, reading)
    }

    /// Says that the answer to the question under way holds in no other place.
    pub fn depend_on_place(&self) {
        self.trace.reach(0);
    }
}

//! Tells that a statement of one tree was carried over, with all that it holds, from another.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

/// Enough for the index of any statement.
const INDEX_BITS: u32 = 24;

/// A number for each statement, which only its copies in later trees share.
#[derive(Debug)]
pub(super) struct Stamps {
    /// A statement that was read for this tree has this plus its index. No other tree has it.
    pub base: u64,
    /// The runs of statements that were carried over, in order, each with the stamp of its first.
    carried: Vec<(Range<u32>, u64)>,
}

impl Default for Stamps {
    fn default() -> Stamps {
        static TREES: AtomicU64 = AtomicU64::new(0);
        Stamps { base: TREES.fetch_add(1, Ordering::Relaxed) << INDEX_BITS, carried: Vec::new() }
    }
}

impl Stamps {
    pub fn of(&self, index: u32) -> u64 {
        self.run_from(index).1
    }

    /// Where the stamps stop counting up from that of `index`, and that stamp.
    fn run_from(&self, index: u32) -> (u32, u64) {
        match self.carried.get(self.carried.partition_point(|it| it.0.end <= index)) {
            Some((run, first)) if run.start <= index => {
                (run.end, first + u64::from(index - run.start))
            }
            next => (next.map_or(u32::MAX, |it| it.0.start), self.base + u64::from(index)),
        }
    }

    /// The statements from `at` on are copies of those of `old` at `indices`.
    pub fn carry(&mut self, mut at: u32, old: &Stamps, mut indices: Range<u32>) {
        while !indices.is_empty() {
            let (end, stamp) = old.run_from(indices.start);
            let length = end.min(indices.end) - indices.start;
            match self.carried.last_mut() {
                Some((run, first)) if run.end == at && *first + run.len() as u64 == stamp => {
                    run.end += length
                }
                _ => self.carried.push((at..at + length, stamp)),
            }
            (at, indices.start) = (at + length, indices.start + length);
        }
    }
}

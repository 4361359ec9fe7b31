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
    /// Those of the statements up to the last that was carried over.
    carried: Vec<u64>,
}

impl Default for Stamps {
    fn default() -> Stamps {
        static TREES: AtomicU64 = AtomicU64::new(0);
        Stamps { base: TREES.fetch_add(1, Ordering::Relaxed) << INDEX_BITS, carried: Vec::new() }
    }
}

impl Stamps {
    pub fn of(&self, index: u32) -> u64 {
        self.carried.get(index as usize).copied().unwrap_or(self.base + u64::from(index))
    }

    /// The statements from `at` on are copies of those of `old` at `indices`.
    pub fn carry(&mut self, at: u32, old: &Stamps, indices: Range<u32>) {
        let base = self.base;
        if self.carried.is_empty() {
            self.carried.reserve(old.carried.len() + 64);
        }
        self.carried.extend((self.carried.len() as u64..u64::from(at)).map(|index| base + index));
        let (start, end) = (indices.start as usize, indices.end as usize);
        let listed = old.carried.len().clamp(start, end);
        self.carried.extend_from_slice(old.carried.get(start..listed).unwrap_or_default());
        self.carried.extend((listed as u64..end as u64).map(|index| old.base + index));
    }
}

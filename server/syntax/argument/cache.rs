//! Keeps what was made of an argument, by its text: vendors repeat one text thousands of times, and
//! an edit leaves nearly all texts as they were.

use quick_cache::sync::{Cache, DefaultLifecycle};
use quick_cache::{OptionsBuilder, Weighter};
use rustc_hash::FxBuildHasher;

/// Each has its own lock and an equal part of the capacity.
const SHARDS: usize = 4;

/// About what an entry takes besides its text and its value.
const ENTRY_BYTES: usize = 100;

/// Shared by all threads. When it is full, what is seldom used makes room.
pub(super) struct TextCache<V>(Cache<Box<str>, V, Scale<V>, FxBuildHasher>);

#[derive(Clone)]
struct Scale<V>(fn(&V) -> usize);

impl<V> Weighter<Box<str>, V> for Scale<V> {
    fn weight(&self, text: &Box<str>, value: &V) -> u64 {
        (ENTRY_BYTES + text.len() + self.0(value)) as u64
    }
}

impl<V: Clone> TextCache<V> {
    /// `capacity` is in bytes, and `bytes` estimates those of a value.
    pub fn new(capacity: usize, bytes: fn(&V) -> usize) -> Self {
        let options = OptionsBuilder::new()
            .shards(SHARDS)
            .estimated_items_capacity(1024)
            .weight_capacity(capacity as u64)
            .build()
            .expect("both capacities are given");
        Self(Cache::with_options(options, Scale(bytes), FxBuildHasher, DefaultLifecycle::default()))
    }

    pub fn get(&self, text: &str, make: impl FnOnce() -> V) -> V {
        self.0.get(text).unwrap_or_else(|| {
            let value = make();
            self.0.insert(text.into(), value.clone());
            value
        })
    }
}

#[test]
fn a_text_in_use_is_made_once_while_the_size_stays_bounded() {
    let cache = TextCache::new(100_000, |_| 400);
    let mut times_made = 0;
    for edit in 0..10_000 {
        cache.get("in use", || times_made += 1);
        cache.get(&edit.to_string(), || ());
    }
    assert_eq!(times_made, 1);
    assert!((100..=200).contains(&cache.0.len()), "{}", cache.0.len());
}

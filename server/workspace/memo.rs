//! A concurrent cache that computes each value once.

use std::borrow::Borrow;
use std::hash::Hash;
use std::sync::{Arc, OnceLock};

use dashmap::DashMap;
use rustc_hash::FxBuildHasher;

use super::threads::CORES;

pub(super) struct Memo<K, V>(DashMap<K, Arc<OnceLock<V>>, FxBuildHasher>);

impl<K: Eq + Hash, V> Default for Memo<K, V> {
    fn default() -> Self {
        // Its own default would ask the system for the number of cores once more.
        let shards = (*CORES * 4).next_power_of_two();
        Memo(DashMap::with_hasher_and_shard_amount(FxBuildHasher, shards))
    }
}

impl<K: Eq + Hash + Clone, V: Clone> Memo<K, V> {
    /// Other threads that want the same key wait. `compute` must not use rayon: while it waited
    /// for its jobs, its thread could take up one that wants this key.
    pub fn get<Q>(&self, key: &Q, compute: impl FnOnce() -> V) -> V
    where
        K: Borrow<Q>,
        Q: Eq + Hash + ToOwned<Owned = K> + ?Sized,
    {
        if let Some(value) = self.peek(key) {
            return value;
        }
        let cell = self.0.entry(key.to_owned()).or_default().clone();
        cell.get_or_init(compute).clone()
    }

    pub fn peek<Q>(&self, key: &Q) -> Option<V>
    where
        K: Borrow<Q>,
        Q: Eq + Hash + ?Sized,
    {
        self.0.get(key)?.get().cloned()
    }

    /// A separate cache with the finished values whose key is `kept`.
    pub fn copy(&self, kept: impl Fn(&K) -> bool) -> Self {
        let entries = self.entries().into_iter().filter(|(key, _)| kept(key));
        Memo(entries.map(|(key, value)| (key, Arc::new(value.into()))).collect())
    }

    pub fn entries(&self) -> Vec<(K, V)> {
        self.0
            .iter()
            .filter_map(|entry| Some((entry.key().clone(), entry.get()?.clone())))
            .collect()
    }

    pub fn retain(&self, mut kept: impl FnMut(&K, &V) -> bool) {
        self.0.retain(|key, cell| cell.get().is_none_or(|value| kept(key, value)));
    }
}

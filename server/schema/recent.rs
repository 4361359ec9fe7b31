//! The last answer to a question, as one rule after another asks the same of one statement or node.

use std::cell::Cell;

pub(super) struct Recent<K, V>(Cell<Option<(K, V)>>);

impl<K, V> Default for Recent<K, V> {
    fn default() -> Self {
        Recent(Cell::new(None))
    }
}

impl<K: Copy + Eq, V: Copy> Recent<K, V> {
    #[inline]
    pub fn get(&self, key: K, compute: impl FnOnce() -> V) -> V {
        if let Some((_, value)) = self.0.get().filter(|last| last.0 == key) {
            return value;
        }
        let value = compute();
        self.0.set(Some((key, value)));
        value
    }
}

//! The old and the new side of something, and how the items of two lists find each other.

use std::hash::Hash;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::schema::Decl;
use crate::syntax::Keyword;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Pair<T> {
    pub old: T,
    pub new: T,
}

impl<T> Pair<T> {
    pub fn map<U>(self, mut change: impl FnMut(T) -> U) -> Pair<U> {
        Pair { old: change(self.old), new: change(self.new) }
    }

    pub fn zip<U>(self, other: Pair<U>) -> Pair<(T, U)> {
        Pair { old: (self.old, other.old), new: (self.new, other.new) }
    }

    pub fn as_ref(&self) -> Pair<&T> {
        Pair { old: &self.old, new: &self.new }
    }

    pub fn sides(self) -> [T; 2] {
        [self.old, self.new]
    }

    pub fn is_equal(&self) -> bool
    where
        T: PartialEq,
    {
        self.old == self.new
    }
}

impl<T> Pair<Option<T>> {
    pub fn removed(old: T) -> Self {
        Pair { old: Some(old), new: None }
    }

    pub fn both(self) -> Option<Pair<T>> {
        Some(Pair { old: self.old?, new: self.new? })
    }
}

impl<'a> Pair<Decl<'a>> {
    pub fn child(self, keyword: Keyword) -> Statements<'a> {
        self.map(|it| it.child(keyword))
    }

    pub fn children(self, keyword: Keyword) -> Pair<Vec<Decl<'a>>> {
        self.map(|it| it.children_of(keyword).collect())
    }
}

/// A statement on the sides that have it.
pub(super) type Statements<'a> = Pair<Option<Decl<'a>>>;

/// Pairs the items that have equal keys, in the order of the new ones and then of the old.
pub(super) fn matched<T: Copy, K: Eq + Hash>(
    items: Pair<impl IntoIterator<Item = T>>,
    mut key: impl FnMut(T) -> K,
) -> Vec<Pair<Option<T>>> {
    let mut old: Vec<Option<T>> = items.old.into_iter().map(Some).collect();
    let mut places = FxHashMap::<K, SmallVec<[usize; 2]>>::default();
    for (index, &item) in old.iter().flatten().enumerate() {
        places.entry(key(item)).or_default().push(index);
    }
    places.values_mut().for_each(|indices| indices.reverse());
    let mut pairs: Vec<_> = (items.new.into_iter())
        .map(|new| {
            let index = places.get_mut(&key(new)).and_then(|indices| indices.pop());
            Pair { old: index.and_then(|index| old[index].take()), new: Some(new) }
        })
        .collect();
    pairs.extend(old.into_iter().flatten().map(Pair::removed));
    pairs
}

/// Pairs the items of `pairs` anew, by another key.
pub(super) fn rematched<T: Copy, K: Eq + Hash>(
    pairs: Vec<Pair<Option<T>>>,
    key: impl FnMut(T) -> K,
) -> Vec<Pair<Option<T>>> {
    let old: Vec<T> = pairs.iter().filter_map(|it| it.old).collect();
    matched(Pair { old, new: pairs.iter().filter_map(|it| it.new).collect() }, key)
}

/// Takes what `matched` left alone on each side as changed into one another, in order.
pub(super) fn leftovers<T: Copy>(pairs: &[Pair<Option<T>>]) -> Vec<Pair<Option<T>>> {
    rematched(pairs.iter().copied().filter(|pair| pair.both().is_none()).collect(), |_| ())
}

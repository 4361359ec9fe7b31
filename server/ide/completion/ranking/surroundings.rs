//! The statements near the cursor, and how near they are.

use crate::schema::Decl;
use crate::syntax::Keyword;

/// A statement that is this many statements away counts half.
const HALF_WAY: f32 = 30.0;

/// From 1, for a neighbour, towards 0.
pub fn nearness(distance: usize) -> f32 {
    HALF_WAY / (HALF_WAY + distance as f32)
}

/// Up to `reach` statements with this keyword on either side of `statement`, each with its nearness.
pub fn nearest<'a>(
    statement: Decl<'a>,
    keyword: Keyword,
    reach: usize,
    counts: impl Fn(Decl<'a>) -> bool,
) -> Vec<(Decl<'a>, f32)> {
    let all: Vec<_> = statement.tree().all(keyword).map(|it| it.id()).collect();
    let (before, after) = all.split_at(all.partition_point(|&it| it < statement.id()));
    let read = |id: &_| {
        Some(statement.unit().decl(*id)).filter(|&it| !statement.contains(*it) && counts(it))
    };
    let found = before
        .iter()
        .rev()
        .filter_map(read)
        .take(reach)
        .chain(after.iter().filter_map(read).take(reach));
    found.map(|it| (it, nearness(it.id().index().abs_diff(statement.id().index())))).collect()
}

//! Brings what was worked out for the old tree up to date, which costs less than working it out again.

use crate::syntax::span::Replacement;
use crate::syntax::{Keyword, Stmt, StmtId, Tree, has_unusual_bytes};

use super::moves::Moves;

/// `moves` are the statements that `new` took over. What `old` was never asked for stays undone.
pub(super) fn carry_over(old: &Tree, new: &mut Tree, replaced: Replacement, moves: &Moves) {
    if let Some(lines) = old.lines.get() {
        new.lines = lines.after(replaced, new.text()).into();
    }
    if old.has_unusual_bytes.get() == Some(&false) {
        new.has_unusual_bytes =
            has_unusual_bytes(&new.text()[replaced.start..replaced.new_end]).into();
    }
    let read: Vec<Stmt> =
        moves.gaps(new.records.len() as u32).map(|id| new.statement(StmtId(id))).collect();
    let referrers =
        [(&old.uses, Keyword::Uses), (&old.types, Keyword::Type)].map(|(index, keyword)| {
            let fresh = read.iter().copied().filter(|it| it.is(keyword));
            index
                .get()
                .map(|index| index.after(|id| moves.successor(id), fresh).into())
                .unwrap_or_default()
        });
    let path_names = old.path_names.get().filter(|names| read.iter().all(|&it| names.covers(it)));
    new.path_names = path_names.map(|names| names.clone().into()).unwrap_or_default();
    [new.uses, new.types] = referrers;
}

//! Which statements differ between two versions of a document.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;

use super::moves::Moves;
use crate::syntax::quoting::keeps_margin;
use crate::syntax::{Format, Stmt, StmtId, Tree};

/// It holds for any two trees, and takes time only for statements that differ.
#[derive(Debug, Default)]
pub struct Delta {
    /// The new statements that have an old one's keyword and argument, but perhaps not its content.
    pub entered: Vec<StmtId>,
    /// The outermost new statements that have no old one.
    pub added: Vec<StmtId>,
    /// The outermost old statements that have no new one, each with its parent in the new tree.
    pub removed: Vec<(StmtId, StmtId)>,
    /// What has become of the other old statements.
    pub moves: Moves,
}

type Head<'a> = (&'a str, &'a str, &'a str, bool, bool);

fn head(statement: Stmt<'_>) -> Head<'_> {
    let source = &statement.tree().text()[statement.record().argument.range()];
    let has_block = statement.block_span().is_some();
    (statement.keyword_text(), statement.arg(), source, statement.is_damaged(), has_block)
}

/// Whether the two are alike with all that they hold. Between unrelated trees only the text can tell.
fn is_carried(old: Stmt, new: Stmt) -> bool {
    let (old_text, text) = (old.tree().text(), new.tree().text());
    let is_plain = |tree: &Tree| tree.errors().is_empty() && tree.format() == Format::Yang;
    old.tree().stamps.of(old.id().0) == new.tree().stamps.of(new.id().0)
        || (is_plain(old.tree())
            && is_plain(new.tree())
            && old_text[old.span().range()] == text[new.span().range()]
            && keeps_margin(old_text, old.span(), text, new.span().start()))
}

impl Delta {
    /// `None` unless both are one statement, with the same keyword and argument.
    pub fn between(old: &Tree, new: &Tree) -> Option<Delta> {
        let (old_root, new_root) = (old.root()?, new.root()?);
        let is_alone = |tree: &Tree| tree.top_level().nth(1).is_none();
        (is_alone(old) && is_alone(new) && head(old_root) == head(new_root)).then(|| {
            let mut delta = Delta::default();
            delta.pair(old_root, new_root);
            delta
        })
    }

    fn pair(&mut self, old: Stmt, new: Stmt) {
        let first = old.id().0;
        if is_carried(old, new) {
            self.moves.add(first..old.record().next, new.id().0);
            return;
        }
        self.moves.add(first..first + 1, new.id().0);
        self.entered.push(new.id());
        let (olds, news): (Vec<Stmt>, Vec<Stmt>) =
            (old.children().collect(), new.children().collect());
        let same = |pair: &(&Stmt, &Stmt)| is_carried(*pair.0, *pair.1);
        let before = olds.iter().zip(&news).take_while(same).count();
        let after =
            olds[before..].iter().rev().zip(news[before..].iter().rev()).take_while(same).count();
        let (old_end, new_end) = (olds.len() - after, news.len() - after);
        self.carry(&olds[..before], &news[..before]);
        self.pair_by_head(&olds[before..old_end], &news[before..new_end], new.id());
        self.carry(&olds[old_end..], &news[new_end..]);
    }

    fn carry(&mut self, olds: &[Stmt], news: &[Stmt]) {
        if let (Some(first), Some(last), Some(new)) = (olds.first(), olds.last(), news.first()) {
            self.moves.add(first.id().0..last.record().next, new.id().0);
        }
    }

    /// A statement that has passed another counts as removed and added.
    fn pair_by_head(&mut self, olds: &[Stmt], news: &[Stmt], parent: StmtId) {
        let mut places: FxHashMap<Head, VecDeque<usize>> = FxHashMap::default();
        for (index, &old) in olds.iter().enumerate() {
            places.entry(head(old)).or_default().push_back(index);
        }
        let mut done = 0;
        for &new in news {
            let mut candidates = places.get_mut(&head(new));
            let next = || candidates.as_mut()?.pop_front();
            match std::iter::from_fn(next).find(|&index| index >= done) {
                Some(index) => {
                    self.removed.extend(olds[done..index].iter().map(|it| (it.id(), parent)));
                    self.pair(olds[index], new);
                    done = index + 1;
                }
                None => self.added.push(new.id()),
            }
        }
        self.removed.extend(olds[done..].iter().map(|it| (it.id(), parent)));
    }
}

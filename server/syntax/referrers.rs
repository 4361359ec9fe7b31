//! Finds the `uses` or `type` statements that give a name, without reading all the others.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::{Keyword, Stmt, StmtId, Tree};

/// The statements with one keyword, in the order of the hashes of their names.
#[derive(Debug)]
pub(super) struct Referrers(Vec<(u32, StmtId)>);

fn local_name(statement: Stmt<'_>) -> &str {
    let name = statement.arg();
    name.bytes().position(|byte| byte == b':').map_or(name, |colon| &name[colon + 1..])
}

fn hash(name: &str) -> u32 {
    FxBuildHasher.hash_one(name) as u32
}

impl Referrers {
    pub fn new(tree: &Tree, keyword: Keyword) -> Referrers {
        let mut all: Vec<_> = tree.all(keyword).map(|it| (hash(local_name(it)), it.id())).collect();
        all.sort_unstable_by_key(|&(hash, id)| u64::from(hash) << 32 | u64::from(id.0));
        Referrers(all)
    }

    /// The index of a later tree, in which those that are not `fresh` have their `successor`.
    pub fn after<'a>(
        &self,
        successor: impl Fn(StmtId) -> Option<StmtId>,
        fresh: impl Iterator<Item = Stmt<'a>>,
    ) -> Referrers {
        let kept = self.0.iter().filter_map(|&(hash, id)| Some((hash, successor(id)?)));
        let mut all: Vec<_> = kept.chain(fresh.map(|it| (hash(local_name(it)), it.id()))).collect();
        // This sort merges what is in order already.
        all.sort();
        Referrers(all)
    }

    pub fn find<'a>(&'a self, scope: Stmt<'a>, name: &str) -> impl Iterator<Item = Stmt<'a>> {
        let wanted = hash(name);
        let at = |id: u32| self.0.partition_point(|&it| it < (wanted, StmtId(id)));
        let alike = self.0[at(scope.id().0)..at(scope.record().next)].iter();
        alike.map(move |it| scope.tree().statement(it.1)).filter(move |&it| local_name(it) == name)
    }
}

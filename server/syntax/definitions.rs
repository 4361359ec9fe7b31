//! Finds a definition by its scope and name in constant time.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

use super::{Keyword, Stmt, StmtId, Tree};

#[derive(Debug)]
pub(super) struct Definitions(HashTable<StmtId>);

type Key<'a> = (u32, Keyword, &'a str);

fn key(definition: Stmt<'_>) -> Key<'_> {
    (definition.record().parent, definition.keyword(), definition.arg())
}

impl Definitions {
    pub fn new(tree: &Tree) -> Definitions {
        let key_of = |id: &StmtId| key(tree.statement(*id));
        use Keyword::{Extension, Feature, Grouping, Identity, Typedef};
        let kinds = [Typedef, Grouping, Identity, Feature, Extension];
        let definitions = || kinds.into_iter().flat_map(|kind| tree.all(kind));
        let mut table = HashTable::with_capacity(definitions().count());
        for definition in definitions() {
            let wanted = key(definition);
            let hash = FxBuildHasher.hash_one(wanted);
            table
                .entry(hash, |id| key_of(id) == wanted, |id| FxBuildHasher.hash_one(key_of(id)))
                .or_insert(definition.id());
        }
        Definitions(table)
    }

    pub fn find<'a>(&self, scope: Stmt<'a>, keyword: Keyword, name: &str) -> Option<Stmt<'a>> {
        let wanted: Key = (scope.id().0, keyword, name);
        let statement = |id: &StmtId| scope.tree().statement(*id);
        self.0
            .find(FxBuildHasher.hash_one(wanted), |id| key(statement(id)) == wanted)
            .map(statement)
    }
}

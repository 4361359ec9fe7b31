//! Tells at once that a statement is beyond the reach of the differences between two revisions.

use rustc_hash::{FxHashMap, FxHashSet};

use super::pair::Pair;
use crate::schema::{Decl, DeclId, Schema, Unit};
use crate::syntax::{Delta, Keyword, Stmt};

pub(super) struct Untouched<'a> {
    /// For each new file of the module, the old one, and how they differ if they do.
    units: FxHashMap<Unit<'a>, (Unit<'a>, Option<Delta>)>,
    /// The new statements that hold a difference, or the name of a definition that does.
    touched: FxHashSet<DeclId>,
}

impl<'a> Untouched<'a> {
    /// `None` unless the schemas link their files alike, and differ only in those of their own module.
    pub fn between(schemas: Pair<&'a Schema>) -> Option<Untouched<'a>> {
        schemas.old.linkage().has_shape_of(schemas.new.linkage()).then_some(())?;
        let (mut units, mut pending, mut names) = (FxHashMap::default(), Vec::new(), Vec::new());
        for (old, new) in schemas.old.units().zip(schemas.new.units()) {
            let is_own = new.module() == schemas.new.module();
            let delta = match old.tree().has_text_of(new.tree()) {
                true => None,
                false => Some(is_own.then(|| Delta::between(old.tree(), new.tree()))??),
            };
            if let Some(delta) = &delta {
                pending.extend(delta.entered.iter().map(|&id| new.decl(id)));
                let added = delta.added.iter().map(|&id| *new.decl(id));
                let outermost = added.chain(delta.removed.iter().map(|it| *old.decl(it.0)));
                names.extend(outermost.flat_map(Stmt::with_descendants).filter_map(definition));
            }
            units.extend(is_own.then_some((new, (old, delta))));
        }
        let (mut touched, mut seen) = (FxHashSet::default(), FxHashSet::default());
        while !pending.is_empty() || !names.is_empty() {
            for start in pending.drain(..) {
                let holders = start.with_ancestors().take_while(|it| touched.insert(it.key()));
                names.extend(holders.filter_map(|it| definition(*it)));
            }
            for (kind, name) in names.drain(..).filter(|&it| seen.insert(it)) {
                let roots = schemas.new.module().units().filter_map(Unit::root);
                pending.extend(roots.flat_map(|root| {
                    root.referrers(kind, name).map(move |it| root.unit().decl(it.id()))
                }));
            }
        }
        Some(Untouched { units, touched })
    }

    pub fn holds(&self, Pair { old, new }: Pair<Decl<'a>>) -> bool {
        let Some((unit, delta)) = self.units.get(&new.unit()) else { return false };
        let successor = delta.as_ref().map_or(Some(old.id()), |it| it.moves.successor(old.id()));
        *unit == old.unit() && successor == Some(new.id()) && !self.touched.contains(&new.key())
    }
}

fn definition(statement: Stmt<'_>) -> Option<(Keyword, &str)> {
    let keyword = statement.keyword();
    matches!(keyword, Keyword::Typedef | Keyword::Grouping).then(|| (keyword, statement.arg()))
}

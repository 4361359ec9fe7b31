//! Lists a change to a typedef or a grouping once, however many modules feel it.

use std::collections::hash_map;
use std::path::PathBuf;

use rustc_hash::FxHashMap;

use super::module::{Entry, ModuleReport};
use crate::syntax::StmtId;

type Identity = ([Option<(PathBuf, StmtId)>; 2], String);

fn identity(Entry { change, .. }: &Entry) -> Identity {
    let sites = change.statements.each_ref();
    (
        sites.map(|site| site.as_ref().map(|it| (it.file.path.clone(), it.statement().id()))),
        change.message.clone(),
    )
}

/// The change stays with the module that made it, else with the first that feels it. On devices no
/// change is inherited, and any may be shared.
pub(super) fn fold(modules: &mut [ModuleReport], is_of_devices: bool) {
    let mut places = Vec::new();
    for (module, report) in modules.iter().enumerate() {
        let rank = |it: &Entry| (it.change.is_inherited, it.source() != report.name);
        places
            .extend(report.entries.iter().enumerate().map(|(entry, it)| (rank(it), module, entry)));
    }
    places.sort_unstable();
    let mut keepers = FxHashMap::<Identity, (usize, usize)>::default();
    for ((is_inherited, _), module, entry) in places {
        let (keeper, kept) = match keepers.entry(identity(&modules[module].entries[entry])) {
            hash_map::Entry::Vacant(free) => *free.insert((module, entry)),
            hash_map::Entry::Occupied(taken) => *taken.get(),
        };
        if keeper != module && (is_inherited || is_of_devices) {
            modules[module].entries[entry].listed_under = Some(modules[keeper].name.clone());
            let reach = modules[module].entries[entry].change.reach.clone();
            modules[keeper].entries[kept].change.reach.extend(reach);
        }
    }
}

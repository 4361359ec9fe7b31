//! Lists a change to a typedef or a grouping once, however many modules feel it.

use std::ffi::OsStr;

use rustc_hash::FxHashMap;

use super::module::{Entry, ModuleReport};
use crate::syntax::StmtId;

type Identity<'e> = ([Option<(&'e OsStr, StmtId)>; 2], &'e str);

fn identity(Entry { change, .. }: &Entry) -> Identity<'_> {
    let sites = change.statements.each_ref();
    (
        sites.map(|site| site.as_ref().map(|it| (it.file.path.as_os_str(), it.statement().id()))),
        &change.message,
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
    let (mut keepers, mut repeats) = (FxHashMap::default(), Vec::new());
    for ((is_inherited, _), module, entry) in places {
        let keeper =
            *keepers.entry(identity(&modules[module].entries[entry])).or_insert((module, entry));
        repeats.extend(
            (keeper.0 != module && (is_inherited || is_of_devices))
                .then_some([keeper, (module, entry)]),
        );
    }
    for [(keeper, kept), (module, entry)] in repeats {
        modules[module].entries[entry].listed_under = Some(modules[keeper].name.clone());
        let reach = modules[module].entries[entry].change.reach.clone();
        modules[keeper].entries[kept].change.reach.extend(reach);
    }
}

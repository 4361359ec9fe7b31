//! The nodes of modules that are not imported yet: their top-level ones, and those that they augment in.

use std::time::Duration;

use super::documentation::Documentation;
use super::item::{Item, ItemKind};
use super::ranking::usual;
use super::request::Request;
use super::word::has_letters;
use crate::schema::{Node, NodeKind};
use crate::workspace::{Entry, Export};

/// For reading the names in files, which is done once. At the top nothing else may be there to offer.
const PATIENCE_AT_THE_TOP: Duration = Duration::from_millis(250);
const PATIENCE: Duration = Duration::from_millis(20);
const MAX_OFFERED: usize = 60;

/// The children that `parent` would have, or else the top-level nodes. `lead` goes before the name.
pub fn offer(
    request: &mut Request,
    parent: Option<Node>,
    lead: &str,
    fits: impl Fn(NodeKind) -> bool,
) {
    if !request.may_need_import() {
        return;
    }
    request.is_incomplete = true;
    let (workspace, file) = (request.workspace, request.file());
    let catalog = workspace.catalog(&file.path);
    let mut excluded = catalog.dependents(request.unit.module().name());
    excluded.extend(request.unit.links().map(|it| it.statement.arg()));
    let adders = parent.map(|it| catalog.dependents(it.module().name()));
    let may_have_some = |entry: &&Entry| {
        !excluded.contains(entry.module())
            && !entry.is_summary()
            && adders.as_ref().is_none_or(|it| it.contains(entry.name()))
            && request.word.prefix().is_none_or(|it| entry.own_prefix() == Some(it))
    };
    let entries: Vec<&Entry> = catalog.entries().filter(may_have_some).collect();
    workspace
        .read_exports(entries.iter().copied(), parent.map_or(PATIENCE_AT_THE_TOP, |_| PATIENCE));

    let under = parent.map_or(Export::TOP.to_owned(), Node::path);
    let typed = request.word.typed().rsplit(':').next().unwrap_or_default().to_owned();
    let mut found = Vec::new();
    for entry in entries {
        let is_prefix = entry.own_prefix().is_some_and(|it| it.starts_with(request.word.typed()));
        for export in entry.exports().iter().filter(|it| *it.under == *under) {
            let kind = NodeKind::of(export.keyword)
                .filter(|&it| fits(it) && (is_prefix || has_letters(&export.name, &typed)));
            found.extend(
                kind.map(|kind| {
                    (!is_prefix && !export.name.starts_with(&typed), entry, export, kind)
                }),
            );
        }
    }
    found.sort_by_key(|&(is_loose, _, _, kind)| (is_loose, kind.is_operation()));
    for (_, entry, export, kind) in found.into_iter().take(MAX_OFFERED) {
        let Some(name) = request.naming.name_in(&request.word, entry, &export.name) else {
            continue;
        };
        let prior = usual::module(entry.users) * usual::node(kind);
        request.add(name.item(|label| Item {
            text: format!("{lead}{label}"),
            documentation: Documentation::at(&entry.path, export.offset, &export.name),
            is_deprecated: export.is_retired,
            ..Item::new(label, ItemKind::of_node(kind)).detail(kind.name()).prior(prior)
        }));
    }
}

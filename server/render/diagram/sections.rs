//! The sections of a diagram, in the order of RFC 8340 section 2, and which nodes each holds.

use rustc_hash::{FxHashMap, FxHashSet};

use super::rows::{Place, Writer, descend};
use crate::schema::{DataExtension, Decl, Node, NodeKind, Unit};
use crate::syntax::Keyword;

pub(super) fn write_sections<'a>(writer: &mut Writer<'a, '_>) {
    let (unit, options) = (writer.unit, writer.options);
    let units = shown_units(unit);
    let body = || units.iter().filter_map(|unit| unit.root()).flat_map(Decl::children);
    let is_shown: FxHashSet<_> = units.iter().copied().collect();
    let top_level = |root: Node<'a>, kinds: fn(NodeKind) -> bool| -> Vec<_> {
        let is_written_here =
            |node: &Node| origin(*node).is_some_and(|it| is_shown.contains(&it.unit()));
        root.children().filter(|node| kinds(node.kind())).filter(is_written_here).collect()
    };
    let (root, path) = (unit.module().root(), &options.path[..]);

    writer.section(None, top_level(root, |kind| !kind.is_operation()), path, Place::Data);
    write_augments(writer, body().filter(|it| it.is(Keyword::Augment)), &is_shown);
    for (title, nodes, place) in [
        ("rpcs", top_level(root, |kind| kind == NodeKind::Rpc), Place::Data),
        ("notifications", top_level(root, |kind| kind == NodeKind::Notification), Place::Output),
    ] {
        writer.section(Some((title, None)), nodes, path, place);
    }
    if options.groupings {
        for grouping in body().filter(|it| it.is(Keyword::Grouping)) {
            let nodes = grouping.template().children().collect();
            writer.section(Some(("grouping", Some(grouping))), nodes, path, Place::Data);
        }
    }
    if options.structures {
        let structures = top_level(unit.module().structures(), |_| true);
        for (title, kind) in
            [("yang-data", DataExtension::YangData), ("structure", DataExtension::Structure)]
        {
            for node in structures
                .iter()
                .filter(|node| node.decl().and_then(Decl::data_extension) == Some(kind))
            {
                writer.section(
                    Some((title, node.decl())),
                    node.children().collect(),
                    path,
                    Place::Data,
                );
            }
        }
        let extends_structure =
            |it: &Decl| it.data_extension() == Some(DataExtension::AugmentStructure);
        write_augments(writer, body().filter(extends_structure), &is_shown);
    }
}

/// All of a module's files, or a submodule and those that it includes.
fn shown_units(unit: Unit) -> Vec<Unit> {
    if unit.root().is_some_and(|root| root.is(Keyword::Module)) {
        return unit.module().units().collect();
    }
    let includes = unit.links().filter(|link| link.statement.is(Keyword::Include));
    std::iter::once(unit).chain(includes.filter_map(|link| link.unit)).collect()
}

/// The statement that put `node` under its parent: its own, or the outermost `uses` or `augment`.
fn origin(node: Node) -> Option<Decl> {
    node.direct_vias().last().map(|via| via.statement()).or(node.decl())
}

fn write_augments<'a>(
    writer: &mut Writer<'a, '_>,
    augments: impl Iterator<Item = Decl<'a>>,
    shown: &FxHashSet<Unit<'a>>,
) {
    let options = writer.options;
    let mut targets = FxHashSet::default();
    let mut added: FxHashMap<Decl, Vec<Node>> = FxHashMap::default();
    for augment in augments {
        let Some(target) = augment.target_path().and_then(|path| path.target()) else { continue };
        let is_drawn_in_place = if target.module() == writer.unit.module() {
            let written = target.vias().last().map(|via| via.statement()).or(target.decl());
            written.is_some_and(|it| shown.contains(&it.unit()))
        } else {
            options.drawn_modules.iter().any(|name| name == target.module().name())
        };
        let mut lineage: Vec<_> = target.with_ancestors().collect();
        lineage.pop();
        let path =
            lineage.iter().rev().try_fold(&options.path[..], |path, &node| descend(node, path));
        let Some(path) = path.filter(|_| !is_drawn_in_place) else { continue };
        if targets.insert(target) {
            for child in target.children() {
                // Under an `augment`, a case that is not written out is not drawn either.
                let is_wrapper = child.is_implicit() && child.kind() == NodeKind::Case;
                let drawn = if is_wrapper { child.children().next() } else { Some(child) };
                origin(child)
                    .into_iter()
                    .for_each(|origin| added.entry(origin).or_default().extend(drawn));
            }
        }
        let place = lineage
            .iter()
            .take(if options.all_flags { usize::MAX } else { 1 })
            .find_map(|node| Place::inside(*node));
        let title = augment.extension_name().map_or("augment", |(_, name)| name);
        let nodes = added.remove(&augment).unwrap_or_default();
        writer.section(Some((title, Some(augment))), nodes, path, place.unwrap_or(Place::Data));
    }
}

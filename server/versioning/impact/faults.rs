//! What is wrong with a document only under the new modules.

use rustc_hash::{FxHashMap, FxHashSet};

use super::causes::{self, Causes, is_withdrawal};
use super::{Effect, Impact, Upgrade, written};
use crate::data::{Code, Data, Fault, Shape};
use crate::syntax::Keyword;
use crate::versioning::compare::{Change, Class, Presence, Reached};
use crate::versioning::report::Subtree;
use crate::workspace::Severity;

pub(super) fn compare<'a, 'r>(
    [old_faults, new_faults]: [Vec<Fault>; 2],
    [old, new]: [&Data<'a>; 2],
    causes: &Causes<'r>,
    has_all_modules: bool,
) -> Upgrade<'r> {
    let mut items = FxHashMap::default();
    for (tree, id) in old.trees.iter().flat_map(|tree| written(tree).map(move |id| (tree, id))) {
        let spans = [tree.anchor(id), tree.place(id)].map(|it| old.document.in_source(it));
        items.extend(spans.map(|it| (it.start, (tree, id))));
    }
    let elements =
        new.trees.iter().flat_map(|tree| written(tree).filter_map(|id| tree.element(id)));
    let kept: FxHashSet<u32> = elements.map(|it| it.id()).collect();
    let tops = items.values().filter_map(|(tree, id)| {
        tree.with_ancestors(*id).map(|it| tree[it].shape).filter(|it| it.parent.is_some()).last()
    });
    let used: FxHashSet<&str> = tops.map(|it| it.module_name()).collect();
    // Without a library, a module that has no data in the document demands none.
    let matters = |fault: &Fault| {
        let module = fault.path.trim_start_matches('/').split(':').next().unwrap_or("");
        fault.severity <= Severity::Warning
            && (fault.code != Code::Missing || has_all_modules || used.contains(module))
    };
    let key = |it: &Fault| {
        (it.span, it.code as u8, it.severity, (it.code == Code::Missing).then(|| it.path.clone()))
    };
    let mut known = FxHashMap::<_, usize>::default();
    old_faults.iter().for_each(|it| *known.entry(key(it)).or_default() += 1);
    let is_unjudged =
        |it: &Fault| matters(it) && (it.severity == Severity::Error || it.code == Code::Unchecked);
    let mut upgrade = Upgrade {
        impacts: Vec::new(),
        unjudged: old_faults.into_iter().filter(is_unjudged).collect(),
    };

    for fault in new_faults.into_iter().filter(matters) {
        if let Some(count) = known.get_mut(&key(&fault)).filter(|it| **it > 0) {
            *count -= 1;
            continue;
        }
        let item = items.get(&fault.span.start).filter(|_| fault.code != Code::Missing);
        // What has no node any more is found by comparing the items, which knows what it was.
        let is_gone = item.is_some_and(|(tree, id)| {
            tree.element(*id).is_some_and(|element| !kept.contains(&element.id()))
        });
        if is_gone && matches!(fault.code, Code::UnknownNode | Code::Unchecked) {
            continue;
        } else if fault.severity != Severity::Error {
            upgrade.unjudged.extend(is_unjudged(&fault).then_some(fault));
            continue;
        }
        let shape = item
            .map(|(tree, id)| tree[*id].shape)
            .or_else(|| shape_at(new.trees.first()?.model.root(), &fault.path));
        let value = item.map_or("", |(tree, id)| tree[*id].value);
        upgrade.impacts.push(Impact {
            effect: Effect::Invalid,
            span: fault.span,
            node: shape.and_then(|it| it.node).map(Reached::in_data),
            cause: shape.and_then(|it| cause(&fault, it, value, causes)),
            path: item.map_or(fault.path, |(tree, id)| tree.path(*id)),
            message: fault.message,
        });
    }
    upgrade
}

/// The deepest on the way that `root` has.
fn shape_at<'a>(root: &'a Shape<'a>, path: &str) -> Option<&'a Shape<'a>> {
    let mut shape = root;
    for (module, name) in path.parse::<Subtree>().ok()?.steps() {
        let module = module.unwrap_or(shape.module_name());
        let child =
            shape.children().iter().find(|it| it.name == name && it.module_name() == module);
        let Some(child) = child else { break };
        shape = child;
    }
    Some(shape)
}

fn cause<'a, 'r>(
    fault: &Fault,
    shape: &'a Shape<'a>,
    value: &str,
    causes: &Causes<'r>,
) -> Option<&'r Change> {
    use Keyword::*;
    let is_cited = |change: &Change, _| {
        let Some(site) = &change.statements[1] else { return false };
        let mut cited = fault
            .related
            .iter()
            .filter(|it| it.module.as_ref().is_some_and(|it| it.path == site.file.path));
        cited.any(|it| it.span.start == site.statement().span().start)
            && change.class == Class::Breaking
    };
    let names_value = |change: &Change, _| {
        let old = change.statements[0].as_ref().map(|it| it.statement());
        change.statements[1].is_none()
            && old.is_some_and(|old| value.split(' ').any(|it| it == old.arg()))
    };
    let breaks = |keywords| {
        move |change: &Change, presence| {
            change.class == Class::Breaking && causes::of(keywords)(change, presence)
        }
    };
    let by_code = || match fault.code {
        Code::Value | Code::Encoding | Code::Reference => (causes.at(shape, names_value))
            .or_else(|| causes.of_identity(value, |it| it.class == Class::Breaking))
            .or_else(|| {
                causes.at(
                    shape,
                    breaks(&[
                        Type,
                        Range,
                        Length,
                        Pattern,
                        FractionDigits,
                        Base,
                        Path,
                        RequireInstance,
                        Leaf,
                        LeafList,
                        List,
                        Container,
                    ]),
                )
            }),
        Code::Missing => (causes.at(shape, breaks(&[Mandatory, MinElements])))
            .or_else(|| causes.around(shape, is_new_demand))
            .or_else(|| causes.around(shape, breaks(&[Key, Presence]))),
        Code::Duplicate | Code::TooMany => {
            causes.around(shape, breaks(&[Key, Unique, MaxElements, Leaf, Container]))
        }
        Code::Must | Code::When => causes.at(shape, breaks(&[Must, When])),
        _ => {
            causes.around(shape, is_withdrawal).or_else(|| causes.around(shape, breaks(&[Config])))
        }
    };
    causes.around(shape, is_cited).or_else(by_code)
}

fn is_new_demand(change: &Change, presence: Presence) -> bool {
    presence == Presence::OnlyNew && change.class == Class::Breaking
}

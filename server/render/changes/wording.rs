//! The phrases that all formats share.

use std::collections::BTreeMap;

use crate::versioning::compare::Class;
use crate::versioning::report::{Entry, ModuleReport, Report};
use crate::workspace::SourceFile;

/// How many modules a phrase names.
const MAX_NAMED: usize = 3;

const CLASSES: [Class; 4] =
    [Class::Breaking, Class::Compatible, Class::Editorial, Class::Unchanged];

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn named<'a>(names: impl Iterator<Item = &'a str>) -> String {
    let mut names: Vec<&str> = names.collect();
    names.sort_unstable();
    names.dedup();
    match names.len().saturating_sub(MAX_NAMED) {
        0 => names.join(", "),
        more => format!("{} and {more} more", names[..MAX_NAMED].join(", ")),
    }
}

/// Such as `1.0.0 to 1.1.0: breaking`.
pub fn headline(module: &ModuleReport) -> String {
    let label = |file: &SourceFile| match (file.version(), file.revision()) {
        (Some(version), _) => version.to_string(),
        (None, date) => date.unwrap_or("(no revision)").to_owned(),
    };
    let (old, new) = match (&module.old, &module.new) {
        (Some(old), Some(new)) => (label(old), label(new)),
        (Some(old), None) => return format!("{}: removed", label(old)),
        (None, new) => return format!("{}: added", new.as_deref().map(label).unwrap_or_default()),
    };
    let inherited = module.inherited_class();
    let mut parts = Vec::new();
    if inherited > module.class {
        let gravest = module.inherited().filter(|it| it.change.class == inherited);
        let sources = named(gravest.map(Entry::source).filter(|it| *it != module.name));
        let sources = if sources.is_empty() { "an import" } else { &sources };
        parts.push(format!("inherits {} changes from {sources}", inherited.name()));
    }
    parts.extend(module.is_doubtful.then(|| "compatibility cannot be assumed".to_owned()));
    if parts.is_empty() || module.class != Class::Unchanged {
        parts.insert(0, module.class.name().to_owned());
    }
    format!("{old} to {new}: {}", parts.join("; "))
}

/// What stands before a change: its class, unless it is waived.
pub fn label(entry: &Entry) -> &'static str {
    if entry.change.waiver.is_some() { "waived" } else { entry.change.class.name() }
}

pub fn sentence(entry: &Entry) -> String {
    let change = &entry.change;
    let mut notes = Vec::new();
    notes.extend(change.is_unproven.then(|| "unproven".to_owned()));
    notes.extend(
        change.setting.map(|key| format!("{} by compatibility.{key}", change.class.name())),
    );
    notes.extend(
        change.waiver.as_ref().map(|it| format!("{}, and waived: {it}", change.class.name())),
    );
    notes
        .extend(change.is_inherited.then(|| "inherited from an import; does not count".to_owned()));
    let least = if change.path.starts_with('/') { 2 } else { 1 };
    notes.extend(match entry.reach() {
        (nodes, _) if nodes < least => None,
        (nodes, 1) => Some(format!("reaches {}", counted(nodes, "node"))),
        (nodes, modules) => Some(format!("reaches {nodes} nodes in {modules} modules")),
    });
    match notes.is_empty() {
        true => change.message.clone(),
        false => format!("{} ({})", change.message, notes.join("; ")),
    }
}

/// The sentences after a module's changes.
pub fn closing(module: &ModuleReport) -> Vec<String> {
    let elsewhere = || module.entries.iter().filter_map(|it| it.listed_under.as_deref());
    let reference = match elsewhere().count() {
        0 => None,
        1 => Some(format!("1 change is listed under {}.", named(elsewhere()))),
        count => Some(format!("{count} changes are listed under {}.", named(elsewhere()))),
    };
    reference.into_iter().chain(module.remarks.iter().cloned()).collect()
}

/// Such as `3 breaking changes, 1 of them inherited`; `None` if none is listed.
pub fn breaks(module: &ModuleReport) -> Option<String> {
    let all = module.entries.iter().filter(|it| it.breaks());
    let (count, inherited) = (all.clone().count(), all.filter(|it| it.change.is_inherited).count());
    let text = counted(count, "breaking change");
    match inherited {
        _ if count == 0 => None,
        _ if inherited == 0 || inherited == count => Some(text),
        _ => Some(format!("{text}, {inherited} of them inherited")),
    }
}

/// For several modules, how many there are of each class.
pub fn module_totals(report: &Report) -> Option<String> {
    let mut counts = BTreeMap::<_, usize>::new();
    for module in &report.modules {
        let rank = CLASSES.iter().position(|&it| it == module.class);
        let group = match module.class {
            Class::Breaking => ((rank, 0), module.class.name()),
            _ if module.has_inherited_break => ((Some(0), 1), "with inherited breaks"),
            _ if module.is_doubtful => ((Some(0), 2), "in doubt"),
            class => ((rank, 0), class.name()),
        };
        *counts.entry(group).or_default() += 1;
    }
    let counts: Vec<String> =
        counts.iter().map(|((_, name), count)| format!("{count} {name}")).collect();
    (report.modules.len() > 1)
        .then(|| format!("{} modules: {}.", report.modules.len(), counts.join(", ")))
}

/// How many of the listed changes have each label.
pub fn change_totals(report: &Report) -> String {
    let labels: Vec<&str> = report.listed().map(label).collect();
    let count = |name| {
        let count = labels.iter().filter(|it| **it == name).count();
        (count > 0).then(|| format!("{count} {name}"))
    };
    let counts: Vec<String> =
        CLASSES.map(Class::name).into_iter().chain(["waived"]).filter_map(count).collect();
    let total = match report.unfiltered {
        Some(all) => format!("The filter leaves {} of {}", labels.len(), counted(all, "change")),
        None => counted(labels.len(), "change"),
    };
    if counts.is_empty() { total + "." } else { format!("{total}: {}.", counts.join(", ")) }
}

/// Among several modules, one that has no change of its own to list and no break is only counted.
pub fn worth_showing(report: &Report) -> impl Iterator<Item = &ModuleReport> {
    let has_news =
        |it: &ModuleReport| it.class != Class::Unchanged || it.breaks() || !it.listed().is_empty();
    report
        .modules
        .iter()
        .filter(move |it| report.modules.len() == 1 || (!it.is_hidden && has_news(it)))
}

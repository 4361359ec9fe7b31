//! The report for programs.

use serde_json::{Value, json};

use super::sides::Sides;
use crate::render::changes::Detail;
use crate::versioning::compare::{Change, Class, Site};
use crate::versioning::report::{Entry, ModuleReport, Report};
use crate::workspace::SourceFile;

pub fn of(sides: &Sides, report: &Report, detail: Detail) -> Value {
    if let (true, [only]) = (sides.are_files(), &report.modules[..]) {
        return module(sides, only, detail);
    }
    let is_shown =
        |it: &&ModuleReport| if detail == Detail::Summary { it.breaks() } else { !it.is_hidden };
    let modules = report.modules.iter().filter(is_shown).map(|it| module(sides, it, detail));
    let of_class = |class: Class| report.modules.iter().filter(|it| it.class == class).count();
    json!({
        "class": report.class(),
        "totals": {
            "modules": {
                "breaking": of_class(Class::Breaking), "compatible": of_class(Class::Compatible),
                "editorial": of_class(Class::Editorial), "unchanged": of_class(Class::Unchanged),
            },
            "changes": counts(&report.listed().collect::<Vec<_>>()),
        },
        "modules": modules.collect::<Value>(),
    })
}

fn counts(entries: &[&Entry]) -> Value {
    let count = |class: Option<Class>| {
        entries
            .iter()
            .filter(|it| it.change.waiver.is_none().then_some(it.change.class) == class)
            .count()
    };
    json!({
        "breaking": count(Some(Class::Breaking)), "compatible": count(Some(Class::Compatible)),
        "editorial": count(Some(Class::Editorial)), "waived": count(None),
    })
}

fn module(sides: &Sides, module: &ModuleReport, detail: Detail) -> Value {
    let revision = |file: &SourceFile, is_new| {
        let version = file.version().map(ToString::to_string);
        json!({ "file": sides.name(&file.path, is_new), "revision": file.revision(), "version": version })
    };
    let mut object = json!({
        "module": module.name,
        "class": module.class,
        "inherited_class": module.inherited_class(),
        "required_version": module.required_version,
        "derived_version": module.derived_versions.as_ref().map(|[_, new]| new),
        "understated": module.is_understated,
        "findings": module.faults.iter().map(|it| it.code()).collect::<Value>(),
        "remarks": module.remarks,
        "old": module.old.as_ref().map(|file| revision(file, false)),
        "new": module.new.as_ref().map(|file| revision(file, true)),
        "not_compared": sides.passed_over(&module.passed_over),
        "counts": counts(&module.entries.iter().collect::<Vec<_>>()),
    });
    if detail == Detail::Full {
        object["changes"] = module.entries.iter().map(|it| entry(sides, it)).collect();
    }
    object
}

fn place(sides: &Sides, site: &Site, is_new: bool) -> Value {
    let (line, column) = site.position();
    json!({ "file": sides.name(&site.file.path, is_new), "line": line, "column": column })
}

pub fn change(sides: &Sides, change: &Change) -> Value {
    json!({
        "path": change.path, "class": change.class, "message": change.message,
        "inherited": change.is_inherited, "unproven": change.is_unproven,
        "old": place(sides, &change.old, false), "new": place(sides, &change.new, true),
    })
}

/// The keys that most changes would have as null are left out of those.
fn entry(sides: &Sides, entry: &Entry) -> Value {
    let (mut object, change) = (change(sides, &entry.change), &entry.change);
    let (nodes, modules) = entry.reach();
    let is_shared = nodes > usize::from(change.path.starts_with('/'));
    let further = [
        ("waived", change.waiver.as_deref().map(Value::from)),
        ("setting", change.setting.map(Value::from)),
        ("reach", is_shared.then(|| json!({ "nodes": nodes, "modules": modules }))),
        ("listed_under", entry.listed_under.as_deref().map(Value::from)),
    ];
    for (key, value) in further.into_iter().filter_map(|(key, value)| Some((key, value?))) {
        object[key] = value;
    }
    object
}

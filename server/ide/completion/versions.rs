//! Dates, versions and ranges of versions.

use std::sync::Arc;

use super::item::{Item, ItemKind};
use super::request::Request;
use crate::schema::Decl;
use crate::syntax::argument::import_versions::ImportVersions;
use crate::syntax::argument::is_space;
use crate::syntax::argument::version::{Scheme, Version};
use crate::versioning::history;
use crate::workspace::SourceFile;

pub fn date_of_today() -> String {
    jiff::ZonedDateTime::now().date().to_string()
}

pub fn today(request: &mut Request) {
    request.add(Item::new(date_of_today(), ItemKind::Value).detail("today"));
}

/// Such as `1.2.0, 2026-01-01`.
pub fn edition(version: Option<impl ToString>, revision: Option<&str>) -> String {
    let version = version.map(|it| it.to_string());
    let parts: Vec<&str> = version.as_deref().into_iter().chain(revision).collect();
    parts.join(", ")
}

/// The revisions that are found of the module that the statement's parent names, the newest first.
fn candidates(request: &Request, statement: Decl) -> Vec<Arc<SourceFile>> {
    let Some(linkage) = statement.parent() else { return Vec::new() };
    let mut files = request.workspace.candidates(&statement.file().path, linkage.arg());
    let numbers = |file: &SourceFile| file.version().map(|it| it.version.numbers());
    files.sort_by(|a, b| (numbers(b), b.revision()).cmp(&(numbers(a), a.revision())));
    files
}

pub fn dates(request: &mut Request, statement: Decl) {
    for file in candidates(request, statement) {
        if let Some(date) = file.revision() {
            request.add_value(
                Item::new(date, ItemKind::Value).detail(edition(file.version(), file.revision())),
            );
        }
    }
}

/// A minimum has the three numbers alone.
pub fn minimums(request: &mut Request, statement: Decl) {
    for file in candidates(request, statement) {
        if let Some([major, minor, patch]) = file.version().map(|it| it.version.numbers()) {
            let item = Item::new(format!("{major}.{minor}.{patch}"), ItemKind::Value);
            request.add_string(item.detail(edition(file.version(), file.revision())));
        }
    }
}

/// One of the ranges of an `import-versions`.
pub fn ranges(request: &mut Request, statement: Decl) {
    request.word.choose(|it| it != ',' && !is_space(it));
    for file in candidates(request, statement) {
        let Some([major, minor, patch]) = file.version().map(|it| it.version.numbers()) else {
            continue;
        };
        let exact = format!("{major}.{minor}.{patch}");
        for range in [format!("[{exact}-{})", major + 1), format!("[{exact}"), exact] {
            if let Ok(parsed) = ImportVersions::parse(&range) {
                request.add_string(Item::new(range, ItemKind::Value).detail(parsed.explain()));
            }
        }
    }
}

/// The versions that can follow `version`, each with its occasion, the most usual first.
pub fn successors(version: &Version) -> [(Version, &'static str); 3] {
    // A pre-release is followed by its release.
    let step = u32::from(version.pre_release.is_none());
    let [major, minor, patch] = version.numbers();
    let editorial = Version::new(major, minor, patch + step);
    [
        (Version::new(major, minor + 1, 0), "for compatible changes"),
        (Version { modifier: version.modifier, ..editorial }, "for editorial changes"),
        (Version::new(major + 1, 0, 0), "for breaking changes"),
    ]
}

/// The version that a revision, or an OpenConfig module, declares.
pub fn next(request: &mut Request, statement: Decl, scheme: Scheme) {
    request.word.choose(|_| true);
    let revisions = history::revisions(statement.file());
    let own = revisions.iter().position(|it| it.statement.contains(*statement));
    // A version at module level is that of the newest revision.
    let earlier = revisions.iter().skip(own.unwrap_or(0) + 1).find_map(|it| it.version.clone());
    let Some(previous) = earlier else {
        for (first, occasion) in [("1.0.0", "the first release"), ("0.1.0", "not yet stable")] {
            request.add_string(Item::new(first, ItemKind::Value).detail(occasion));
        }
        return;
    };
    let mut versions = successors(&previous.version);
    if own.is_some_and(|index| revisions[index].marker.is_some()) {
        versions.rotate_right(1);
    }
    for (version, occasion) in versions {
        let item = Item::new(version.spelled(scheme), ItemKind::Value);
        request.add_string(item.detail(format!("after {previous}, {occasion}")));
    }
}

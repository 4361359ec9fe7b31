//! A file's revisions, with the version and the marker that each declares.

use std::cmp::Reverse;

use super::known_children;
use crate::syntax::argument::version::{Scheme, Version};
use crate::syntax::{Keyword, Stmt};
use crate::workspace::{Known, SourceFile};

#[derive(Clone, Debug)]
pub struct Revision<'a> {
    /// The `revision` statement.
    pub statement: Stmt<'a>,
    /// The first legal one.
    pub version: Option<Versioned<'a>>,
    /// The `non-backwards-compatible` statement.
    pub marker: Option<Stmt<'a>>,
}

#[derive(Clone, Debug)]
pub struct Versioned<'a> {
    pub scheme: Scheme,
    pub version: Version,
    /// Its argument is the version. For an older OpenConfig revision it is the `reference`.
    pub statement: Stmt<'a>,
}

/// Displays as its scheme spells it.
impl std::fmt::Display for Versioned<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.pad(&self.version.spelled(self.scheme))
    }
}

impl<'a> Versioned<'a> {
    fn of(statement: Stmt<'a>, scheme: Scheme) -> Option<Versioned<'a>> {
        let version = Version::parse(statement.arg(), scheme).ok()?;
        Some(Versioned { scheme, version, statement })
    }
}

impl<'a> Revision<'a> {
    fn of(file: &'a SourceFile, statement: Stmt<'a>) -> Revision<'a> {
        let mut revision = Revision { statement, version: None, marker: None };
        for (known, child) in known_children(file, statement) {
            if known == Known::NonBackwardsCompatible {
                revision.marker.get_or_insert(child);
            } else if revision.version.is_none() && known.may_stand_in(Some(statement)) {
                revision.version = known.scheme().and_then(|scheme| Versioned::of(child, scheme));
            }
        }
        revision
    }

    pub fn date(&self) -> &'a str {
        self.statement.arg()
    }
}

/// The newest first. Revisions of one date keep the order of the file.
///
/// OpenConfig declares only the newest version, at module level, and by convention gives each
/// revision's as its `reference`.
pub fn revisions(file: &SourceFile) -> Vec<Revision<'_>> {
    let statements = file.tree.body(|it| it == Keyword::Revision);
    let mut revisions: Vec<_> = statements.map(|it| Revision::of(file, it)).collect();
    revisions.sort_by_key(|revision| Reverse(revision.date()));
    if let Some(declared) = file.version().filter(|it| it.scheme == Scheme::OpenConfig) {
        for (index, revision) in revisions.iter_mut().enumerate() {
            let statement = match index {
                0 => Some(file.tree.statement(declared.statement)),
                _ => revision.statement.child(Keyword::Reference),
            };
            let by_convention = || Versioned::of(statement?, Scheme::OpenConfig);
            revision.version = revision.version.take().or_else(by_convention);
        }
    }
    revisions
}

/// The scheme of the newest version that the file declares, else the first whose module it imports
/// with no other use for it: reasons and import ranges do not make a module a versioned one.
pub fn scheme(file: &SourceFile) -> Option<Scheme> {
    let in_history = || revisions(file).into_iter().find_map(|it| Some(it.version?.scheme));
    let is_imported = |scheme: &Scheme| {
        Known::Version(*scheme).definitions().any(|(module, version)| {
            let is_other_use = |it: (&str, &str)| it.0 == module && it.1 != version;
            file.prefix_of_module(module).is_some()
                && !file
                    .tree
                    .all(Keyword::Prefixed)
                    .filter_map(|it| file.extension(it))
                    .any(is_other_use)
        })
    };
    let imported =
        || [Scheme::YangSemver, Scheme::IetfSemver, Scheme::Cisco].into_iter().find(is_imported);
    file.version().map(|it| it.scheme).or_else(in_history).or_else(imported)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fixture::Fixture;

    fn check(fixture: &str, expected_scheme: Option<Scheme>, expected: &[&str]) {
        let file = Fixture::new(fixture).file("m.yang");
        let show = |it: &Revision| {
            let version = it.version.as_ref().map_or("-".into(), ToString::to_string);
            format!("{} {version}{}", it.date(), if it.marker.is_some() { " marked" } else { "" })
        };
        assert_eq!(revisions(&file).iter().map(show).collect::<Vec<_>>(), expected);
        assert_eq!(scheme(&file), expected_scheme);
    }

    #[test]
    fn revisions_are_sorted_whatever_the_prefixes() {
        check(
            r#"@ import ietf-yang-semver { prefix a; } import ietf-yang-revisions { prefix b; }
            revision 2020-01-01 { a:version 1.0.0; }
            revision 2022-01-01 { a:version nonsense; }
            revision 2021-01-01 { a:version 1.0.1_non_compatible; b:non-backwards-compatible; }"#,
            Some(Scheme::YangSemver),
            &["2022-01-01 -", "2021-01-01 1.0.1_non_compatible marked", "2020-01-01 1.0.0"],
        );
    }

    #[test]
    fn openconfig_gives_older_versions_as_references() {
        check(
            r#"@ import openconfig-extensions { prefix oc; } oc:openconfig-version "1.1.0";
            revision 2021-01-01; revision 2020-01-01 { reference "1.0.0"; }
            revision 2019-01-01 { reference "TBD"; }"#,
            Some(Scheme::OpenConfig),
            &["2021-01-01 1.1.0", "2020-01-01 1.0.0", "2019-01-01 -"],
        );
    }

    #[test]
    fn an_import_gives_the_scheme_before_the_first_version() {
        check("@ import ietf-semver { prefix s; }", Some(Scheme::IetfSemver), &[]);
        check("@ import openconfig-extensions { prefix s; }", None, &[]);
    }
}

//! The extensions of the versioning schemes, known by their defining module.

use crate::syntax::argument::version::Scheme;
use crate::syntax::{Keyword, Stmt};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Known {
    /// The statement that declares a version in this scheme.
    Version(Scheme),
    /// Any label; one that is a YANG Semver counts as the version.
    RevisionLabel,
    NonBackwardsCompatible,
    ImportVersions,
    RecommendedMinVersion,
    RecommendedMinDate,
    /// A date or a label.
    RevisionOrDerived,
    StatusDescription,
    ModuleTag,
}

impl Known {
    /// Each with its defining module and its name there.
    pub const ALL: [(&'static str, &'static str, Known); 13] = [
        ("ietf-semver", "module-version", Known::Version(Scheme::IetfSemver)),
        ("ietf-semver", "import-versions", Known::ImportVersions),
        ("ietf-semver", "status-description", Known::StatusDescription),
        ("ietf-yang-semver", "version", Known::Version(Scheme::YangSemver)),
        ("ietf-yang-semver", "recommended-min-version", Known::RecommendedMinVersion),
        ("ietf-yang-revisions", "non-backwards-compatible", Known::NonBackwardsCompatible),
        ("ietf-yang-revisions", "recommended-min-date", Known::RecommendedMinDate),
        ("ietf-yang-revisions", "status-description", Known::StatusDescription),
        ("ietf-yang-revisions", "revision-label", Known::RevisionLabel),
        ("ietf-yang-revisions", "revision-or-derived", Known::RevisionOrDerived),
        ("openconfig-extensions", "openconfig-version", Known::Version(Scheme::OpenConfig)),
        ("cisco-semver", "module-version", Known::Version(Scheme::Cisco)),
        ("ietf-module-tags", "module-tag", Known::ModuleTag),
    ];

    pub fn of(module: &str, name: &str) -> Option<Known> {
        Known::ALL.iter().find(|row| row.1 == name && row.0 == module).map(|row| row.2)
    }

    /// The modules that define it, each with its name there.
    pub fn definitions(self) -> impl Iterator<Item = (&'static str, &'static str)> {
        Known::ALL.into_iter().filter(move |row| row.2 == self).map(|row| (row.0, row.1))
    }

    /// The scheme of the version that it declares.
    pub fn scheme(self) -> Option<Scheme> {
        match self {
            Known::Version(scheme) => Some(scheme),
            Known::RevisionLabel => Some(Scheme::YangSemver),
            _ => None,
        }
    }

    /// The statements that it may be a substatement of.
    pub fn parents(self) -> &'static [Keyword] {
        match self {
            Known::Version(Scheme::OpenConfig) | Known::ModuleTag => {
                &[Keyword::Module, Keyword::Submodule]
            }
            Known::Version(_) | Known::RevisionLabel | Known::NonBackwardsCompatible => {
                &[Keyword::Revision]
            }
            Known::ImportVersions
            | Known::RecommendedMinVersion
            | Known::RecommendedMinDate
            | Known::RevisionOrDerived => &[Keyword::Import],
            Known::StatusDescription => &[Keyword::Status],
        }
    }

    pub fn may_stand_in(self, parent: Option<Stmt>) -> bool {
        parent.is_some_and(|parent| self.parents().contains(&parent.keyword()))
    }
}

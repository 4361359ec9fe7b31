//! What an import asks of the revision that it gets.

use super::known_children;
use crate::syntax::argument::date::is_date;
use crate::syntax::argument::import_versions::ImportVersions;
use crate::syntax::argument::version::{Scheme, Version};
use crate::syntax::{Keyword, Stmt};
use crate::workspace::{Known, SourceFile};

#[derive(Clone, Debug)]
pub struct Constraint<'a> {
    pub statement: Stmt<'a>,
    pub demand: Demand<'a>,
}

#[derive(Clone, Debug)]
pub enum Demand<'a> {
    RevisionDate(&'a str),
    Versions(ImportVersions),
    MinimumVersion(Version),
    MinimumDate(&'a str),
}

/// The legal constraints of an `import`, in the order of the file. Several minimums of one kind are
/// alternatives.
pub fn of<'a>(file: &'a SourceFile, import: Stmt<'a>) -> Vec<Constraint<'a>> {
    let date = import.child(Keyword::RevisionDate).filter(|it| is_date(it.arg()));
    let date = date.map(|it| Constraint { statement: it, demand: Demand::RevisionDate(it.arg()) });
    let extensions = known_children(file, import).filter_map(|(known, statement)| {
        Some(Constraint { statement, demand: Demand::parse(known, statement.arg())? })
    });
    let mut constraints: Vec<_> = date.into_iter().chain(extensions).collect();
    constraints.sort_by_key(|it| it.statement.id());
    constraints
}

impl<'a> Demand<'a> {
    fn parse(known: Known, text: &'a str) -> Option<Demand<'a>> {
        match known {
            Known::ImportVersions => ImportVersions::parse(text).ok().map(Demand::Versions),
            Known::RecommendedMinDate | Known::RevisionOrDerived if is_date(text) => {
                Some(Demand::MinimumDate(text))
            }
            Known::RecommendedMinVersion | Known::RevisionOrDerived => {
                Version::parse(text, Scheme::YangSemver).ok().map(Demand::MinimumVersion)
            }
            _ => None,
        }
    }

    pub fn admits(&self, candidate: &SourceFile) -> bool {
        let (date, version) = (candidate.revision(), candidate.version().map(|it| &it.version));
        match self {
            Demand::RevisionDate(wanted) => date == Some(wanted),
            Demand::Versions(ranges) => version.is_some_and(|it| ranges.admits(it)),
            Demand::MinimumVersion(least) => {
                version.is_some_and(|it| it.numbers() >= least.numbers())
            }
            Demand::MinimumDate(least) => date >= Some(least),
        }
    }

    /// Such as `a version that is at least 1.1.0 and below 2.0.0`.
    pub fn explain(&self) -> String {
        match self {
            Demand::RevisionDate(date) => format!("revision {date}"),
            Demand::Versions(ranges) => format!("a version that is {}", ranges.explain()),
            Demand::MinimumVersion(least) => format!("version {least} or later"),
            Demand::MinimumDate(least) => format!("revision {least} or later"),
        }
    }
}

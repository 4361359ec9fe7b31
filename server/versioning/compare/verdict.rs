//! What a release is faulted for. `check` and `diff` both take their verdict from here.

use super::waivers::Waiver;
use super::{Assessment, Class};
use crate::syntax::{Keyword, Stmt};
use crate::versioning::history::{self, Revision};
use crate::workspace::SourceFile;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fault {
    BreakingChange,
    RevisionMissing,
    VersionTooSmall,
    NotCompared,
    ModuleRemoved,
}

impl Fault {
    pub const ALL: [Fault; 5] = [
        Fault::BreakingChange,
        Fault::RevisionMissing,
        Fault::VersionTooSmall,
        Fault::NotCompared,
        Fault::ModuleRemoved,
    ];

    /// That of the rule which reports it.
    pub const fn code(self) -> &'static str {
        match self {
            Fault::BreakingChange => "breaking-change",
            Fault::RevisionMissing => "revision-missing",
            Fault::VersionTooSmall => "version-bump-too-small",
            Fault::NotCompared => "not-compared",
            Fault::ModuleRemoved => "module-removed",
        }
    }

    pub fn of_code(code: &str) -> Option<Fault> {
        Fault::ALL.into_iter().find(|it| it.code() == code)
    }
}

impl Assessment {
    pub fn faults(&self) -> impl Iterator<Item = Fault> {
        Fault::ALL.into_iter().filter(|&it| self.has_fault(it))
    }

    pub fn has_fault(&self, fault: Fault) -> bool {
        let is_found = match fault {
            Fault::BreakingChange => self.class == Class::Breaking && !self.declares_breaking(),
            Fault::RevisionMissing => self.class > Class::Unchanged && !self.has_new_revision(),
            Fault::VersionTooSmall => self.has_new_revision() && self.version_is_too_small(),
            Fault::NotCompared => self.comparison.is_edited && !self.comparison.gaps.is_empty(),
            Fault::ModuleRemoved => false,
        };
        is_found && !self.is_waived(fault)
    }

    /// Whether the version or the marker says less than what changed.
    pub fn is_understated(&self) -> bool {
        self.has_fault(Fault::BreakingChange)
            || self.has_fault(Fault::VersionTooSmall)
            || (self.has_fault(Fault::RevisionMissing) && self.version_is_too_small())
    }

    /// The statement that has the fault. A breaking change is at its own statement instead.
    pub fn statement_with(&self, fault: Fault) -> Option<Stmt<'_>> {
        let file = self.new.as_ref();
        let newest = || history::revisions(file).first().map(|it| it.statement);
        let specific = match fault {
            Fault::RevisionMissing => {
                self.misdated_revision().map(|it| it.statement).or_else(newest)
            }
            Fault::VersionTooSmall => {
                file.version().map(|it| file.tree.statement(it.statement)).or_else(newest)
            }
            _ => None,
        };
        specific.or(file.tree.root())
    }

    fn is_waived(&self, fault: Fault) -> bool {
        let waivers = Waiver::brought_by(&self.new, [self.old.as_ref()].into_iter());
        let mut named = waivers.iter().filter(|it| it.names(fault));
        named.any(|waiver| self.statement_with(fault).is_some_and(|it| waiver.stands_on(it)))
    }

    /// A revision that the author has added, and that is no new one because of its date.
    pub fn misdated_revision(&self) -> Option<Revision<'_>> {
        fn sources<'a>(file: &'a SourceFile, date: &str) -> Vec<Vec<&'a str>> {
            let all = file.tree.body(|it| it == Keyword::Revision).filter(|it| it.arg() == date);
            all.map(words).collect()
        }
        fn words(statement: Stmt<'_>) -> Vec<&str> {
            statement.descendants().flat_map(|it| it.arg().split_whitespace()).collect()
        }
        let released = self.old.revision().filter(|_| !self.has_new_revision())?;
        let first = self.new.tree.root()?.child(Keyword::Revision)?;
        let mut added = history::revisions(&self.new);
        // One further down with an earlier date fills in the past.
        added.retain(|it| {
            (it.date() == released || it.statement == first)
                && sources(&self.new, it.date()).len() > sources(&self.old, it.date()).len()
        });
        let is_old = |it: &Revision| sources(&self.old, it.date()).contains(&words(it.statement));
        added.into_iter().min_by_key(is_old)
    }

    /// Why there is no new revision, though the author may think so.
    pub fn date_fault(&self) -> Option<String> {
        let released = self.old.revision().filter(|_| !self.has_new_revision())?;
        if let Some(revision) = self.misdated_revision() {
            return Some(match revision.date() {
                date if date == released => {
                    format!("the new revision reuses the date {date} of the released one")
                }
                date => format!("the new revision's date {date} is before the released {released}"),
            });
        }
        let old_version = self.old.version().map(|it| &it.version);
        let version = self.new.version().filter(|it| Some(&it.version) != old_version)?;
        Some(format!("version {version} has the date {released} of the released revision"))
    }
}

//! Holds what a new revision declares against what it changes.

use std::sync::Arc;

use super::next_version::{announced, is_in_development, next};
use super::{Class, Comparison};
use crate::schema::Schema;
use crate::syntax::argument::version::{Scheme, Version};
use crate::versioning::history::{self, Revision};
use crate::workspace::{Known, SourceFile, Workspace};

/// Two revisions of a module, or of a submodule.
pub struct Assessment {
    pub old: Arc<SourceFile>,
    pub new: Arc<SourceFile>,
    pub comparison: Comparison,
    pub class: Class,
    pub scheme: Option<Scheme>,
    /// `None` if the old revision has no version.
    pub required: Option<Version>,
    old_version: Option<Version>,
    old_workspace: Workspace,
}

impl Assessment {
    /// Of the files that the schemas were made for.
    #[cfg(any(test, fuzzing))]
    pub fn of(old: &Schema, new: &Schema) -> Assessment {
        Assessment::by(Comparison::of(old, new), old, new)
    }

    /// As `of`, for a comparison that has been made.
    pub fn by(whole: Comparison, old: &Schema, new: &Schema) -> Assessment {
        let (workspaces, files) =
            ([old, new].map(Schema::workspace), [old, new].map(|it| it.unit().file()));
        match files[1].is_submodule() {
            true => Assessment::of_files(workspaces, files, &whole),
            false => Assessment::new(workspaces, files, whole),
        }
    }

    /// Each submodule that both revisions of this module have has a history of its own.
    pub fn of_submodules(&self, old: &Schema, new: &Schema) -> Vec<Assessment> {
        let parts =
            new.module().units().filter(|_| !self.new.is_submodule() && self.comparison.is_edited);
        let assessed = parts.skip(1).filter_map(|part| {
            let before = old.module().units().find(|it| it.file().name() == part.file().name())?;
            let (workspaces, files) =
                ([old, new].map(Schema::workspace), [before.file(), part.file()]);
            Some(Assessment::of_files(workspaces, files, &self.comparison))
        });
        assessed.collect()
    }

    /// `whole` compares the modules that the files are, or are parts of.
    pub(super) fn of_files(
        workspaces: [&Workspace; 2],
        [old, new]: [&Arc<SourceFile>; 2],
        whole: &Comparison,
    ) -> Assessment {
        let comparison =
            if new.is_submodule() { whole.of_submodule(old, new) } else { whole.clone() };
        Assessment::new(workspaces, [old, new], comparison)
    }

    fn new(
        [old_workspace, workspace]: [&Workspace; 2],
        [old, new]: [&Arc<SourceFile>; 2],
        comparison: Comparison,
    ) -> Assessment {
        let mut assessment = Assessment {
            old: old.clone(),
            new: new.clone(),
            class: comparison.class(),
            comparison,
            scheme: history::scheme(new).or_else(|| history::scheme(old)),
            required: None,
            old_version: released_version(old, new),
            old_workspace: old_workspace.clone(),
        };
        let is_taken = |version: &Version| assessment.is_taken(workspace, version);
        let has_modifiers = assessment.scheme.is_some_and(Scheme::has_modifiers);
        assessment.required = (assessment.old_version.as_ref())
            .map(|it| next(it, assessment.class, has_modifiers, is_taken));
        assessment
    }

    /// Whether another branch had used the version by the time of the new revision.
    fn is_taken(&self, workspace: &Workspace, version: &Version) -> bool {
        let is_earlier =
            |other: &SourceFile| !self.has_new_revision() || other.revision() < self.new.revision();
        let history = history::revisions(&self.new);
        let is_of_same_branch = |other: &SourceFile| {
            let is_it = |it: &Revision| Some(it.date()) == other.revision();
            other.revision() < self.new.revision() && history.iter().any(is_it)
        };
        let has_it = |other: &Arc<SourceFile>| {
            other.version().is_some_and(|it| it.version.precedence(version).is_eq())
                && other.path != self.new.path
                && !other.is_copy_of(&self.new)
                && is_earlier(other)
                && !is_of_same_branch(other)
        };
        workspace.candidates(&self.new.path, self.new.name()).iter().any(has_it)
    }

    pub fn new_version(&self) -> Option<&Version> {
        self.new.version().map(|declared| &declared.version)
    }

    pub fn spelled(&self, version: &Version) -> String {
        version.spelled(self.scheme.unwrap_or(Scheme::YangSemver))
    }

    /// A version written over that of a released revision makes no new one. But a draft keeps just
    /// one revision (draft-ietf-netmod-yang-semver section 6), and a history may list a day twice.
    pub fn has_new_revision(&self) -> bool {
        let is_in_revision = self.scheme != Some(Scheme::OpenConfig);
        let versions = self.old.version().map(|declared| &declared.version).zip(self.new_version());
        let is_listed = |old: &Version| {
            let history = history::revisions(&self.new);
            history.iter().filter_map(|it| it.version.as_ref()).any(|it| it.version == *old)
        };
        let succeeds = |(old, new)| old != new && (is_in_development(old) || is_listed(old));
        self.new.revision().is_some_and(|date| Some(date) != self.old.revision())
            || (is_in_revision && versions.is_some_and(succeeds))
    }

    /// Whether a revision since the old one is marked `non-backwards-compatible`.
    pub fn is_marked(&self) -> bool {
        let revisions = history::revisions(&self.new);
        let is_since =
            |&(index, it): &(usize, &Revision)| index == 0 || Some(it.date()) > self.old.revision();
        self.has_new_revision()
            && revisions.iter().enumerate().take_while(is_since).any(|it| it.1.marker.is_some())
    }

    /// The other schemes say it with the version alone (draft-ietf-netmod-yang-module-versioning
    /// section 3.2).
    pub fn is_marker_due(&self) -> bool {
        self.class == Class::Breaking
            && !self.old_version.as_ref().is_some_and(is_in_development)
            && (self.imports_marker() || matches!(self.scheme, None | Some(Scheme::YangSemver)))
    }

    fn imports_marker(&self) -> bool {
        let mut modules = Known::NonBackwardsCompatible.definitions();
        modules.any(|(module, _)| self.new.prefix_of_module(module).is_some())
    }

    /// The gravest class that the new version allows; `None` if the old revision has no version.
    fn announced(&self) -> Option<Class> {
        let old = self.old_version.as_ref()?;
        Some(self.new_version().map_or(Class::Unchanged, |new| announced(old, new)))
    }

    pub fn version_is_too_small(&self) -> bool {
        self.announced().is_some_and(|announced| announced < self.class)
    }

    /// The declared version if that is large enough, else the required one.
    pub fn version_due(&self) -> Option<&Version> {
        self.new_version().filter(|_| !self.version_is_too_small()).or(self.required.as_ref())
    }

    /// Whether a reader of the history would learn of a breaking change.
    pub fn declares_breaking(&self) -> bool {
        // An unversioned history counts from 1.0.0 (draft-ietf-netmod-yang-semver section 6.1.2.1).
        let by_version = match self.announced() {
            Some(class) => class == Class::Breaking,
            None => self.new_version().is_some_and(|it| it.major != 1),
        };
        self.is_marked() || (by_version && !(self.is_marker_due() && self.imports_marker()))
    }

    /// For a module without versions, those that the old and the new revision would have: the oldest
    /// revision at hand is 1.0.0, and each later one steps by what it changed.
    pub fn derived_versions(&self) -> Option<[Version; 2]> {
        if self.old_version.is_some() || self.new_version().is_some() {
            return None;
        }
        let workspace = &self.old_workspace;
        let dates: Vec<&str> = history::revisions(&self.old).iter().map(Revision::date).collect();
        let is_ancestor = |it: &Arc<SourceFile>| {
            it.revision()
                .is_some_and(|date| dates.contains(&date) && Some(date) < self.old.revision())
                && it.tree.is_well_formed()
                && !workspace.is_library(&it.path)
        };
        let mut line = workspace.candidates(&self.old.path, self.old.name());
        line.retain(is_ancestor);
        line.sort_by(|a, b| a.revision().cmp(&b.revision()));
        line.push(self.old.clone());
        let old = line.windows(2).fold(Version::new(1, 0, 0), |version, pair| {
            let [old, new] = [0, 1].map(|index| Schema::new(workspace, &pair[index]));
            next(&version, Comparison::of(&old, &new).class(), false, |_| false)
        });
        let new = next(&old, self.class, false, |_| false);
        Some([old, new])
    }
}

/// The old revision's own version, else the latest that either history gives up to its date.
fn released_version(old: &SourceFile, new: &SourceFile) -> Option<Version> {
    let in_history = |file| {
        let mut past =
            history::revisions(file).into_iter().filter(|it| Some(it.date()) <= old.revision());
        past.find_map(|revision| Some(revision.version?.version))
    };
    let retroactive = || in_history(new).filter(|_| new.revision() >= old.revision());
    old.version().map(|it| it.version.clone()).or_else(retroactive).or_else(|| in_history(old))
}

//! What became of one module.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::Arc;

use crate::versioning::compare::{Assessment, Change, Class, Fault, Gap, Reached};
use crate::workspace::SourceFile;

pub struct ModuleReport {
    pub name: String,
    /// `None` on the side that lacks the module.
    pub old: Option<Arc<SourceFile>>,
    pub new: Option<Arc<SourceFile>>,
    /// Of the changes that count.
    pub class: Class,
    pub required_version: Option<String>,
    /// The old and the new one, for a module that declares none.
    pub derived_versions: Option<[String; 2]>,
    /// Whether its own version or marker says less than what changed.
    pub is_understated: bool,
    /// With those of its submodules.
    pub faults: BTreeSet<Fault>,
    /// Whether an imported module breaks its clients, whatever a filter leaves of that.
    pub has_inherited_break: bool,
    /// The device may lack deprecated nodes, and the version does not warn of that.
    pub is_doubtful: bool,
    /// Sentences on the version, the marker and the like.
    pub remarks: Vec<String>,
    /// In the order of the comparison.
    pub entries: Vec<Entry>,
    /// For a module that is added or removed, the nodes that come or go with it.
    pub top_nodes: Vec<Reached>,
    pub gaps: Vec<Gap>,
    /// The old and the new files that hold the module too, and were not compared.
    pub passed_over: [Vec<PathBuf>; 2],
    /// Whether the report has another of the module's files too.
    pub is_one_of_several: bool,
    /// Whether a filter has left nothing of it.
    pub is_hidden: bool,
}

#[derive(Clone)]
pub struct Entry {
    pub change: Change,
    /// The other module under which the same change is listed.
    pub listed_under: Option<String>,
}

impl ModuleReport {
    /// With no changes yet.
    pub(super) fn new([old, new]: [Option<&Arc<SourceFile>>; 2], class: Class) -> ModuleReport {
        ModuleReport {
            name: new.or(old).map_or("", |it| it.name()).to_owned(),
            old: old.cloned(),
            new: new.cloned(),
            class,
            required_version: None,
            derived_versions: None,
            is_understated: false,
            faults: BTreeSet::new(),
            has_inherited_break: false,
            is_doubtful: false,
            remarks: Vec::new(),
            entries: Vec::new(),
            top_nodes: Vec::new(),
            gaps: Vec::new(),
            passed_over: Default::default(),
            is_one_of_several: false,
            is_hidden: false,
        }
    }

    /// The changes alone, without a verdict on them.
    pub(super) fn of_changes(assessment: Assessment) -> ModuleReport {
        let Assessment { old, new, class, comparison, .. } = assessment;
        let is_inherited_break = |it: &Change| it.is_inherited && it.class == Class::Breaking;
        ModuleReport {
            has_inherited_break: comparison.changes.iter().any(is_inherited_break),
            entries: comparison.changes.into_iter().map(Entry::from).collect(),
            gaps: comparison.gaps,
            ..ModuleReport::new([Some(&old), Some(&new)], class)
        }
    }

    pub fn of(assessment: Assessment, submodules: &[Assessment]) -> ModuleReport {
        let derived = assessment.derived_versions().map(|both| both.map(|it| it.to_string()));
        let mut remarks = verdict(&assessment, derived.as_ref());
        for part in submodules.iter().filter(|it| it.faults().any(|it| it != Fault::NotCompared)) {
            remarks.push(format!(
                "Submodule {}: {}",
                part.new.name(),
                verdict(part, None).join(" ")
            ));
        }
        ModuleReport {
            required_version: assessment.required.as_ref().map(|it| assessment.spelled(it)),
            derived_versions: derived,
            is_understated: assessment.is_understated(),
            faults: submodules.iter().chain([&assessment]).flat_map(Assessment::faults).collect(),
            remarks,
            ..ModuleReport::of_changes(assessment)
        }
    }

    /// The changes that no other module lists, the gravest first and those that do not count last.
    pub fn listed(&self) -> Vec<&Entry> {
        let mut listed: Vec<&Entry> =
            self.entries.iter().filter(|it| it.listed_under.is_none()).collect();
        listed.sort_by_key(|it| {
            (it.change.is_inherited, it.change.waiver.is_some(), std::cmp::Reverse(it.change.class))
        });
        listed
    }

    pub fn inherited_class(&self) -> Class {
        self.inherited().map(|it| it.change.class).max().unwrap_or_default()
    }

    pub fn inherited(&self) -> impl Iterator<Item = &Entry> {
        self.entries.iter().filter(|it| it.change.is_inherited)
    }

    /// Whether it is removed, or something that is shown of it may break a client.
    pub fn breaks(&self) -> bool {
        !self.is_hidden
            && (self.new.is_none() || self.is_doubtful || self.entries.iter().any(Entry::breaks))
    }

    pub(super) fn has_news(&self) -> bool {
        self.class != Class::Unchanged || !self.entries.is_empty()
    }
}

impl From<Change> for Entry {
    fn from(change: Change) -> Entry {
        Entry { change, listed_under: None }
    }
}

impl Entry {
    pub fn breaks(&self) -> bool {
        self.change.class == Class::Breaking && self.change.waiver.is_none()
    }

    /// How many nodes the change reaches, and in how many modules.
    pub fn reach(&self) -> (usize, usize) {
        let all = &self.change.reach;
        (
            all.chunk_by(Reached::is_at_place_of).count(),
            all.chunk_by(|a, b| a.module == b.module).count(),
        )
    }

    /// The module in which the change was made.
    pub fn source(&self) -> &str {
        let site = self.change.statements.iter().flatten().last().unwrap_or(&self.change.new);
        site.file.belongs_to().unwrap_or(site.file.name())
    }
}

fn verdict(it: &Assessment, derived: Option<&[String; 2]>) -> Vec<String> {
    let mut sentences = Vec::new();
    if it.class == Class::Unchanged {
        return sentences;
    }
    if let Some(required) = &it.required {
        let is_too_small = it.version_is_too_small() && it.is_understated();
        let remark =
            if is_too_small { " The declared version understates the change." } else { "" };
        sentences.push(format!("Required version: {}.{remark}", it.spelled(required)));
    }
    sentences.extend(derived.map(|[old, new]| format!("Derived version: {new}, after {old}.")));
    if !it.has_new_revision() {
        let cause = it.date_fault().map_or(String::new(), |cause| format!(": {cause}"));
        sentences.push(format!("There is no new revision{cause}."));
    } else if it.is_marker_due() && !it.declares_breaking() {
        sentences.push("The new revision is not marked non-backwards-compatible.".into());
    }
    sentences
}

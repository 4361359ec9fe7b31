//! Which file an import, an include or a belongs-to means.

use std::cmp::Ordering;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::file_name::{FileName, Label};
use super::header::Header;
use super::places::{Lead, Place};
use super::threads::warm;
use super::{Known, LoadError, Origin, SourceFile, Workspace, file_name, folder_of, summaries};
use crate::syntax::argument::date::is_date;
use crate::syntax::argument::import_versions::ImportVersions;
use crate::syntax::argument::version::{Scheme, Version};
use crate::syntax::{Format, Keyword, Stmt};

#[derive(Clone, Debug, Default)]
pub struct Resolution {
    /// Where a constraint is unmet, the nearest and newest file that meets the others.
    pub file: Option<Arc<SourceFile>>,
    pub unmet: Option<Unmet>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unmet {
    RevisionDate,
    ImportVersions,
    MinimumVersion,
    MinimumDate,
    Device,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Constraint {
    RevisionDate(String),
    Device(String),
    ImportVersions(ImportVersions),
    MinimumVersion([u32; 3]),
    MinimumDate(String),
}

impl Constraint {
    fn admits(&self, header: &Header) -> bool {
        let revision = header.revision.as_ref();
        match self {
            Constraint::RevisionDate(date) | Constraint::Device(date) => revision == Some(date),
            Constraint::ImportVersions(ranges) => {
                header.version().is_some_and(|it| ranges.admits(it))
            }
            Constraint::MinimumVersion(least) => {
                header.version().is_some_and(|it| it.numbers() >= *least)
            }
            Constraint::MinimumDate(least) => revision >= Some(least),
        }
    }

    fn unmet(&self) -> Unmet {
        match self {
            Constraint::RevisionDate(_) => Unmet::RevisionDate,
            Constraint::Device(_) => Unmet::Device,
            Constraint::ImportVersions(_) => Unmet::ImportVersions,
            Constraint::MinimumVersion(_) => Unmet::MinimumVersion,
            Constraint::MinimumDate(_) => Unmet::MinimumDate,
        }
    }
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Query {
    /// As a string, which hashes faster than a path.
    folder: std::ffi::OsString,
    pub name: String,
    /// The weightiest first.
    constraints: Vec<Constraint>,
}

/// A path and not a file, so that it outlives edits to that file.
#[derive(Clone)]
pub(super) struct Choice {
    path: Arc<Path>,
    unmet: Option<Unmet>,
}

pub(super) struct Candidate {
    pub path: PathBuf,
    pub header: Arc<Header>,
}

impl Workspace {
    pub fn resolve(&self, from: &SourceFile, linkage: Stmt) -> Resolution {
        if linkage.is(Keyword::BelongsTo) {
            return Resolution { file: self.module_of(from, linkage.arg()), unmet: None };
        }
        let usual = self.answer(&from.path, linkage.arg(), self.constraints(from, linkage));
        usual.unmet.and_then(|_| self.other_on_device(from, linkage)).unwrap_or(usual)
    }

    /// A device may have further revisions of a module, for the imports that its first does not suit.
    fn other_on_device(&self, from: &SourceFile, linkage: Stmt) -> Option<Resolution> {
        let (device, name) = (self.device(&from.path)?, linkage.arg());
        let constraints = self.constraints(from, linkage);
        let [Constraint::Device(_), others @ ..] = &constraints[..] else { return None };
        let listed =
            device.modules.iter().filter(|module| module.name == name && !others.is_empty());
        let mut dates: Vec<_> = listed.filter_map(|module| module.revision.clone()).collect();
        dates.sort();
        let answer =
            |date| self.answer(&from.path, name, [&[Constraint::Device(date)], others].concat());
        dates.into_iter().rev().map(answer).find(|resolution| resolution.unmet.is_none())
    }

    /// The module or submodule as an import would find it; with a `revision`, only that one.
    pub fn find(&self, from: &Path, name: &str, revision: Option<&str>) -> Option<Arc<SourceFile>> {
        let constraint = match revision {
            Some(date) => Some(Constraint::RevisionDate(date.into())),
            None => self.device_constraint(from, name),
        };
        let resolution = self.answer(from, name, constraint.into_iter().collect());
        resolution.file.filter(|_| resolution.unmet != Some(Unmet::RevisionDate))
    }

    /// Every revision that is found, in search order. Of the files that claim the same revision and
    /// version, only the first.
    pub fn candidates(&self, from: &Path, name: &str) -> Vec<Arc<SourceFile>> {
        let mut all: Vec<_> = self.search(folder_of(from), name).map(|(_, it)| it).collect();
        let mut seen = FxHashSet::default();
        all.retain(|it| seen.insert((it.header.revision.clone(), it.header.version().cloned())));
        let files: Vec<_> = all.iter().filter_map(|it| self.load(&it.path).ok()).collect();
        if files.is_empty() { summaries::of(name).into_iter().collect() } else { files }
    }

    /// Constraints that are not legal are left out: each has its own diagnostic.
    fn constraints(&self, from: &SourceFile, linkage: Stmt) -> Vec<Constraint> {
        let mut constraints = Vec::new();
        match linkage.child_arg(Keyword::RevisionDate).filter(|date| is_date(date)) {
            Some(date) => constraints.push(Constraint::RevisionDate(date.into())),
            None => constraints.extend(self.device_constraint(&from.path, linkage.arg())),
        }
        let arguments = |wanted: Known, or: Known| {
            let is_wanted = move |known| known == wanted || known == or;
            let children =
                linkage.children_of(Keyword::Prefixed).filter(|_| linkage.is(Keyword::Import));
            children
                .filter(move |it| from.known_extension(*it).is_some_and(is_wanted))
                .map(Stmt::arg)
        };
        let mut ranges = arguments(Known::ImportVersions, Known::ImportVersions);
        let ranges = ranges.next().and_then(|text| ImportVersions::parse(text).ok());
        constraints.extend(ranges.map(Constraint::ImportVersions));
        // Several minimums are alternatives.
        let versions = arguments(Known::RecommendedMinVersion, Known::RevisionOrDerived)
            .filter_map(|text| Some(Version::parse(text, Scheme::YangSemver).ok()?.numbers()));
        constraints.extend(versions.min().map(Constraint::MinimumVersion));
        let dates =
            arguments(Known::RecommendedMinDate, Known::RevisionOrDerived).filter(|it| is_date(it));
        constraints.extend(dates.min().map(|date| Constraint::MinimumDate(date.into())));
        constraints
    }

    fn device_constraint(&self, from: &Path, name: &str) -> Option<Constraint> {
        let device = self.device(from)?;
        let revision = match device.module(name) {
            Some(module) => &module.revision,
            None => {
                let listing = device.modules.iter().filter_map(|module| {
                    let (_, revision) = module.submodules.iter().find(|it| it.0 == name)?;
                    Some((module.implemented, revision))
                });
                listing.max()?.1
            }
        };
        revision.clone().map(Constraint::Device)
    }

    fn answer(&self, from: &Path, name: &str, constraints: Vec<Constraint>) -> Resolution {
        let Some(present) = &self.present else { return self.own_answer(from, name, constraints) };
        let own = || self.own_answer(from, name, constraints.clone());
        let ask = |from: &Path| present.workspace.answer(from, name, constraints.clone());
        self.with_present(present, from, own, ask)
    }

    fn own_answer(&self, from: &Path, name: &str, constraints: Vec<Constraint>) -> Resolution {
        let query = Query { folder: folder_of(from).into(), name: name.into(), constraints };
        match self.choices.get(&query, || self.choose(&query)) {
            Some(Choice { path, unmet }) => Resolution { file: self.load(&path).ok(), unmet },
            None => Resolution::default(),
        }
    }

    /// YIN names an extension's module by its namespace, which only that module states.
    pub(super) fn with_extensions_matched(&self, file: Arc<SourceFile>) -> Arc<SourceFile> {
        if !file.tree.has_yin_extensions() {
            return file;
        }
        // Loading them in full would never end where imports form a circle.
        let chosen = |linkage: Stmt| {
            let (folder, constraints) = (folder_of(&file.path), self.constraints(&file, linkage));
            let query = Query { folder: folder.into(), name: linkage.arg().into(), constraints };
            self.load_alone(&self.choices.get(&query, || self.choose(&query))?.path).ok()
        };
        let linkages = file.tree.body(|it| matches!(it, Keyword::Import | Keyword::BelongsTo));
        // A summary stands for every revision, and drafts have changed their namespaces.
        let modules: Vec<_> =
            linkages.filter_map(chosen).filter(|it| it.origin != Origin::Summary).collect();
        file.reread_with(&modules)
    }

    fn choose(&self, query: &Query) -> Option<Choice> {
        let mut refused = Vec::new();
        let mut is_only_installed = true;
        for (is_installed, candidate) in self.search(query.folder.as_ref(), &query.name) {
            if query.constraints.iter().all(|constraint| constraint.admits(&candidate.header)) {
                return Some(Choice { path: candidate.path.into(), unmet: None });
            }
            is_only_installed &= is_installed;
            refused.push(candidate);
        }
        // Which revision happens to be installed is no fault of the importer.
        if let Some(summary) = summaries::of(&query.name).filter(|_| is_only_installed) {
            return Some(Choice { path: summary.path.as_path().into(), unmet: None });
        }
        let mut unmet = None;
        for constraint in &query.constraints {
            if refused.iter().any(|candidate| constraint.admits(&candidate.header)) {
                refused.retain(|candidate| constraint.admits(&candidate.header));
            } else {
                unmet = unmet.or(Some(constraint.unmet()));
            }
        }
        refused.into_iter().next().map(|candidate| Choice { path: candidate.path.into(), unmet })
    }

    /// The files that hold `name`, best first, each with whether it is an installed copy.
    pub(super) fn search(
        &self,
        folder: &Path,
        name: &str,
    ) -> impl Iterator<Item = (bool, Candidate)> {
        let mut seen = FxHashSet::default();
        self.places(folder).into_iter().flat_map(move |place| {
            let mut leads = self.leads(&place, folder, name);
            leads.retain(|lead| seen.insert(lead.path.clone()));
            let is_installed = place == Place::Installed;
            self.rank(leads, name).into_iter().map(move |candidate| (is_installed, candidate))
        })
    }

    /// Those of `leads` that do hold `name`, the newest first.
    pub(super) fn rank(&self, mut leads: Vec<Lead>, name: &str) -> Vec<Candidate> {
        for lead in
            leads.iter_mut().filter(|lead| lead.is_link && !self.buffers.contains_key(&lead.path))
        {
            if let Some(buffer) = self.buffer_behind(&lead.path) {
                lead.path = buffer.to_owned();
            }
        }
        self.drop_distant_copies(&mut leads, name);
        warm(&leads, |lead| drop(self.header(&lead.path)));
        // A file without a rival will be parsed in full anyway.
        let is_alone = leads.len() == 1;
        let read = |lead: Lead| {
            let header = match is_alone {
                true => self.load_alone(&lead.path).map(|file| file.header.clone()),
                false => self.header(&lead.path),
            };
            match header {
                Ok(header) => return (header.name == name).then_some((lead, header)),
                Err(LoadError::NotFound) => {}
                Err(error) => self.report_unreadable(&lead.path, &error),
            }
            None
        };
        let mut found: Vec<_> = leads.into_iter().filter_map(read).collect();
        let among_copies = |lead: &Lead| {
            let is_yin = file_name::format_of(&lead.path) == Some(Format::Yin);
            (lead.distance, !self.buffers.contains_key(&lead.path), lead.is_link, is_yin)
        };
        found.sort_by(|(a, a_header), (b, b_header)| {
            by_age(b_header, a_header).then_with(|| among_copies(a).cmp(&among_copies(b)))
        });
        found.into_iter().map(|(lead, header)| Candidate { path: lead.path, header }).collect()
    }

    /// A tree of releases has each revision many times. Where the nearest file of a dated name does
    /// hold that revision, the others of that name are taken for copies and not read.
    fn drop_distant_copies(&self, leads: &mut Vec<Lead>, name: &str) {
        const MANY: usize = 16;
        if leads.len() < MANY {
            return;
        }
        let mut confirmed = FxHashMap::default();
        leads.retain(|lead| {
            let Some(Label::Date(date)) = FileName::of(&lead.path).and_then(|it| it.label) else {
                return true;
            };
            if confirmed.get(date).is_some_and(|&distance| distance < lead.distance) {
                return self.buffers.contains_key(&lead.path);
            }
            let holds_it = |header: Arc<Header>| {
                header.name == name && header.revision.as_deref() == Some(date)
            };
            if self.header(&lead.path).is_ok_and(holds_it) {
                confirmed.insert(date.to_owned(), lead.distance);
            }
            true
        });
    }

    /// The open file that the symbolic link `path` leads to.
    fn buffer_behind(&self, link: &Path) -> Option<&Path> {
        let real_path = |path| self.disk.store.real_path(path);
        let mut open = self.buffers.keys().peekable();
        let target = open.peek().map(|_| real_path(link))?;
        open.find(|path| real_path(path) == target).map(PathBuf::as_path)
    }

    pub(super) fn header(&self, path: &Path) -> Result<Arc<Header>, LoadError> {
        match self.buffers.get(path) {
            Some(buffer) => Ok(buffer.header.clone()),
            None => self.disk.header(path),
        }
    }

    /// The revision of `name` that includes this very submodule, else the one an import would find.
    fn module_of(&self, submodule: &SourceFile, name: &str) -> Option<Arc<SourceFile>> {
        const MAX_TRIED: usize = 32;
        let includes_it = |module: &Arc<SourceFile>| {
            let includes = module.tree.body(|it| it == Keyword::Include);
            let mut included = includes
                .filter(|include| include.arg() == submodule.name())
                .filter_map(|include| self.resolve(module, include).file);
            included.any(|file| file.revision() == submodule.revision())
        };
        let usual = self.find(&submodule.path, name, None)?;
        if includes_it(&usual) {
            return Some(usual);
        }
        let others = self.search(folder_of(&submodule.path), name).take(MAX_TRIED);
        let mut others = others
            .filter(|(_, other)| other.header.includes.iter().any(|it| it == submodule.name()))
            .filter_map(|(_, other)| self.load(&other.path).ok());
        others.find(includes_it).or(Some(usual))
    }
}

/// By date, and on one date by version.
pub(super) fn by_age(a: &Header, b: &Header) -> Ordering {
    a.revision.cmp(&b.revision).then_with(|| match (a.version(), b.version()) {
        (Some(a), Some(b)) => a.precedence(b),
        (a, b) => a.is_some().cmp(&b.is_some()),
    })
}

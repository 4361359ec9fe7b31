//! The released revision of a file, in a workspace of its own time.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::file_name::Label;
use super::neighbours::MAX_NEIGHBOURS;
use super::places::Place;
use super::resolve::{Candidate, by_age};
use super::settings::Baseline;
use super::walk::Reach;
use super::{
    FileName, LoadError, Problem, Resolution, Settings, Setup, SourceFile, Workspace, folder_of,
};
use crate::syntax::Keyword;

/// A workspace that resolves the old file's imports as they were, that file, and what to call it.
type Released = (Workspace, Arc<SourceFile>, String);

/// Ties an old workspace to the current one, which supplies what the old one lacks.
pub(super) struct Present {
    pub workspace: Workspace,
    /// The current file, whose search path that is.
    pub file: PathBuf,
}

impl Workspace {
    /// The old revision of `file`, found by its module's name in the folder or the git ref of the
    /// `baseline` setting. Without the setting, `use_editor_default` takes git's HEAD, else the
    /// preceding revision in the workspace. A file from git has the path that it had then.
    pub fn baseline(
        &self,
        file: &SourceFile,
        use_editor_default: bool,
    ) -> Result<Option<Released>, String> {
        let settings = self.settings(&file.path);
        let is_wanted = match use_editor_default {
            true => !self.is_library(&file.path),
            false => settings.baseline.is_some(),
        };
        // A baseline has none of its own.
        if !is_wanted || file.name().is_empty() || self.present.is_some() {
            return Ok(None);
        }
        let released = |(past, path): (Workspace, PathBuf), label: &str| {
            let old = past.counterpart(self, file, &path, settings.baseline.is_none())?;
            let present = Present { workspace: self.clone(), file: file.path.clone() };
            Some((Workspace { present: Some(Arc::new(present)), ..past }, old, label.to_owned()))
        };
        let Some(baseline) = &settings.baseline else {
            let path = self.in_real_folder(&file.path);
            let head = self.head_of(&path);
            return Ok(head
                .and_then(|head| released((head, path), "HEAD"))
                .or_else(|| self.preceding(file)));
        };
        let past = self.at_baseline(&file.path, baseline);
        let past = past.inspect_err(|fault| self.report(settings.source(), fault))?;
        let old = past.0.clone();
        let released = released(past, &baseline.name);
        // Every module would pass as new, as after a failed download or when a folder hides a ref.
        if released.is_none() && old.is_empty_folder(&baseline.folder) {
            let fault = format!("the baseline \"{}\" is a folder without modules", baseline.name);
            self.report(settings.source(), fault);
        }
        Ok(released)
    }

    /// Whether this old workspace is that of `folder`, and has no module.
    fn is_empty_folder(&self, folder: &Path) -> bool {
        self.setup.top.as_deref() == Some(folder)
            && self.subtree(folder, Reach::Library).iter().all(|it| it.file_count() == 0)
    }

    /// Why the baseline that is set for `file` cannot be used.
    pub fn baseline_fault(&self, file: &Path) -> Option<String> {
        self.at_baseline(file, self.settings(file).baseline.as_ref()?).err()
    }

    /// The old workspace, and the path that `file` would have in it.
    pub(super) fn at_baseline(
        &self,
        file: &Path,
        baseline: &Baseline,
    ) -> Result<(Workspace, PathBuf), String> {
        let Baseline { name, folder: top, from } = baseline;
        match self.disk.folder(top) {
            Ok(_) => {}
            Err(error @ LoadError::Unreadable(_)) if self.disk.exists(top) => {
                return Err(format!("the baseline \"{name}\" {error}"));
            }
            Err(_) => {
                let file = self.in_real_folder(file);
                return Ok((self.at_ref(&file, name, from)?, file));
            }
        }
        let past = self.derived.pasts.get(&(top.clone(), name.clone()), || {
            let setup =
                Setup { roots: vec![top.clone()], top: Some(top.clone()), ..Setup::default() };
            Workspace { disk: self.disk.clone(), ..Workspace::over(self.disk.store.clone(), setup) }
        });
        // The folder may be a copy of any folder above the file.
        let copies = file
            .ancestors()
            .skip(1)
            .filter_map(|above| Some(top.join(file.strip_prefix(above).ok()?)));
        let copy = copies.filter(|copy| self.folder(folder_of(copy)).is_some()).last();
        Ok((past, copy.unwrap_or_default()))
    }

    /// `file` under its own name, though that be a link, in a folder whose path has none.
    pub(super) fn in_real_folder(&self, file: &Path) -> PathBuf {
        self.real_path(folder_of(file)).join(file.file_name().unwrap_or_default())
    }

    /// For each baseline of which something was needed and could not be read, the first such file.
    pub fn unread_baselines(&self) -> Vec<Problem> {
        let folders = self.derived.pasts.entries().into_iter();
        let folders = folders.map(|(key, past)| (key, past.unreadable()));
        let commits = self.derived.tips.entries().into_iter();
        let commits = commits.filter_map(|(key, tip)| {
            let past = tip.ok()??;
            let mut unreadable = past.workspace.unreadable();
            unreadable.extend(past.commit.unreadable());
            Some((key, unreadable))
        });
        let first = |((_, name), mut unreadable): ((_, String), BTreeMap<_, LoadError>)| {
            let (path, error) = unreadable.pop_first()?;
            let cause = match error {
                LoadError::NotFound => "the symbolic link leads to no file".to_owned(),
                error => error.to_string(),
            };
            Some(Problem { path, message: format!("in the baseline \"{name}\": {cause}") })
        };
        let mut problems: Vec<_> = folders.chain(commits).filter_map(first).collect();
        problems.sort();
        problems
    }

    /// In an old workspace, what was at `path`, else the nearest revision that is not newer.
    fn counterpart(
        &self,
        today: &Workspace,
        file: &SourceFile,
        path: &Path,
        only_near: bool,
    ) -> Option<Arc<SourceFile>> {
        let same = match self.load(path) {
            Ok(same) if same.name() == file.name() => return Some(same),
            Ok(other) => Some(other),
            Err(LoadError::NotFound) => None,
            Err(error) => {
                self.report_unreadable(path, &error);
                return None;
            }
        };
        let folder = folder_of(path);
        let everywhere = self.setup.top.clone().map(|top| Place::Tree(top, Reach::Library));
        let places = self.places(folder).into_iter().chain(everywhere);
        let mut places = places.filter(|place| !only_near || self.is_quick_to_search(place));
        let mut namesakes = Vec::new();
        let found = places.find_map(|place| {
            let leads = self.leads(&place, folder, file.name());
            namesakes.extend(leads.iter().filter(|_| !only_near).map(|it| it.path.clone()));
            let mut ranked = self.rank(leads, file.name());
            ranked.retain(|old| old.header.revision.as_deref() <= file.revision());
            // Files of different names that both stay are variants, such as one for each platform.
            ranked.retain(|old| {
                FileName::of(&old.path).is_some_and(|it| it.module == file.stem())
                    || !in_place_of(&old.path, path, &file.path).is_some_and(|it| today.exists(&it))
            });
            parent_among(ranked, file)
        });
        // Such as the pointer or the cipher text that a filter has stored. The module is not new, and
        // an earlier revision does not stand in for it.
        let earlier = found.as_ref().and_then(|it| it.header.revision.as_deref());
        let mut later =
            namesakes.iter().filter(|path| match FileName::of(path).and_then(|it| it.label) {
                Some(Label::Date(date)) if found.is_some() => {
                    earlier < Some(date) && Some(date) <= file.revision()
                }
                _ => true,
            });
        let garbled = same
            .filter(|it| it.name().is_empty())
            .or_else(|| later.find_map(|it| self.garbled(it)));
        garbled.or_else(|| found.and_then(|old| self.reporting(&old.path, self.load(&old.path))))
    }

    /// The file, if its damage hides which module or revision it holds.
    fn garbled(&self, path: &Path) -> Option<Arc<SourceFile>> {
        if self.header(path).is_ok_and(|it| !it.name.is_empty() && it.revision.is_some()) {
            return None;
        }
        match self.load(path) {
            Ok(file) => (file.name().is_empty() || !file.tree.is_well_formed()).then_some(file),
            Err(LoadError::NotFound) if self.disk.store.leads_outside(path) => None,
            // It is listed, so if it is not found it is a dangling link.
            Err(error) => {
                self.report_unreadable(path, &error);
                None
            }
        }
    }

    /// As `find`, but in a baseline not a module that only today's project has.
    pub fn find_in_own_time(&self, from: &Path, name: &str) -> Option<Arc<SourceFile>> {
        let is_old = |path: &Path| {
            self.setup.top.as_ref().is_some_and(|top| path.starts_with(top)) && self.exists(path)
        };
        self.find(from, name, None).filter(|file| match &self.present {
            Some(present) => {
                self.setup.top.is_none()
                    || is_old(&file.path)
                    || present.workspace.is_library(&file.path)
            }
            None => true,
        })
    }

    /// The settings that say which rules run on `file`. A baseline is held to today's.
    pub fn settings_for_rules(&self, file: &Path) -> Arc<Settings> {
        match &self.present {
            Some(present) => present.workspace.settings(&present.file),
            None => self.settings(file),
        }
    }

    fn preceding(&self, file: &SourceFile) -> Option<Released> {
        file.revision()?;
        let folder = folder_of(&file.path);
        let is_own = |place: &Place| !matches!(place, Place::Tree(_, Reach::Library));
        let near = self
            .places(folder)
            .into_iter()
            .take_while(|it| is_own(it) && self.is_quick_to_search(it));
        let mut leads: Vec<_> =
            near.flat_map(|place| self.leads(&place, folder, file.name())).collect();
        leads.retain(|lead| lead.path != file.path);
        leads.iter_mut().enumerate().for_each(|(distance, lead)| lead.distance = distance);
        let mut ranked = self.rank(leads, file.name());
        ranked.retain(|old| {
            old.header.revision.is_some() && by_age(&old.header, &file.header).is_lt()
        });
        let old = self.load(&parent_among(ranked, file)?.path).ok()?;
        let label = format!("revision {}", old.revision()?);
        Some((self.clone(), old, label))
    }

    /// A baseline that nobody asked for must not hold up the first diagnostics.
    fn is_quick_to_search(&self, place: &Place) -> bool {
        const MAX_FOLDERS: usize = 500;
        match place {
            Place::Folder(_) => true,
            Place::Tree(top, _) => self.is_within(top, MAX_NEIGHBOURS, MAX_FOLDERS),
            Place::Installed | Place::Misnamed => false,
        }
    }

    /// In an old workspace, completes `own`, its answer for a file at `from`, with the answer that
    /// the current workspace gives to `ask` for a file at the path that it is passed.
    pub(super) fn with_present(
        &self,
        present: &Present,
        from: &Path,
        own: impl FnOnce() -> Resolution,
        ask: impl FnOnce(&Path) -> Resolution,
    ) -> Resolution {
        let old_file = |path: &Path| {
            let top = self.setup.top.as_ref()?;
            path.starts_with(top).then(|| self.reporting(path, self.disk.file(path)))?
        };
        if old_file(from).is_none() {
            let current = ask(from);
            let old = current.file.as_ref().and_then(|file| old_file(&file.path));
            return Resolution { file: old.or(current.file), ..current };
        }
        let own = own();
        let is_real = own.file.as_ref().is_some_and(|file| file.origin != super::Origin::Summary);
        if is_real && own.unmet.is_none() {
            return own;
        }
        let current = ask(&present.file);
        if is_real && (current.file.is_none() || current.unmet.is_some()) { own } else { current }
    }
}

/// Where `other` would be today, if `old` is now at `new`.
fn in_place_of(other: &Path, old: &Path, new: &Path) -> Option<PathBuf> {
    let (then, now) =
        old.ancestors().zip(new.ancestors()).skip(1).find(|it| other.starts_with(it.0))?;
    Some(now.join(other.strip_prefix(then).ok()?))
}

/// The first that the history of `file` lists, else the first whose version is not higher. The others
/// belong to another branch (draft-ietf-netmod-yang-semver section 4.4.2).
fn parent_among(mut ranked: Vec<Candidate>, file: &SourceFile) -> Option<Candidate> {
    let revisions = file.tree.body(|it| it == Keyword::Revision);
    let dates: FxHashSet<&str> = revisions.map(|it| it.arg()).collect();
    let is_higher = |old: &Candidate| {
        let versions = old.header.version().zip(file.header.version());
        versions.is_some_and(|(old, new)| old.pre_release.is_none() && old.precedence(new).is_gt())
    };
    let is_listed = |old: &Candidate| {
        let date = old.header.revision.as_deref();
        date.is_some_and(|date| dates.contains(date))
            && !(date == file.revision() && is_higher(old))
    };
    let index = (ranked.iter().position(is_listed))
        .or_else(|| ranked.iter().position(|old| !is_higher(old)))?;
    Some(ranked.swap_remove(index))
}

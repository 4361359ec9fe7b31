//! The files of a baseline that are no longer where they were.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::walk::Reach;
use super::{FileName, SourceFile, Workspace, folder_of};

pub struct Departure {
    pub old: Arc<SourceFile>,
    /// Where it would be today.
    pub path: PathBuf,
    /// Today's files that hold its module.
    pub namesakes: Vec<Arc<SourceFile>>,
    /// The git ref or the folder.
    pub baseline: String,
}

/// A folder of today, and what it was.
struct Scope {
    folder: PathBuf,
    past: Workspace,
    old_folder: PathBuf,
    /// Today's counterpart of the whole baseline.
    project: PathBuf,
    old_project: PathBuf,
}

impl Workspace {
    /// Of all the roots, whose modules are `files`. A file that now holds another module is among them.
    pub fn departures(&self, files: &[PathBuf]) -> Vec<Departure> {
        let folders = files.chunk_by(|a, b| a.parent() == b.parent());
        let projects = folders
            .filter_map(|it| Some(folder_of(self.settings(&it[0]).file.as_ref()?).to_owned()));
        let inner = projects.filter(|it| self.root_of(it).is_some());
        let starts: BTreeSet<PathBuf> = self.roots().iter().cloned().chain(inner).collect();
        starts.iter().filter_map(|it| self.departures_from(it, files)).flatten().collect()
    }

    fn departures_from(&self, folder: &Path, files: &[PathBuf]) -> Option<Vec<Departure>> {
        let settings = self.settings_in(folder);
        let baseline = settings.baseline.as_ref()?;
        let past = self.at_baseline(&folder.join(NO_FILE), baseline);
        let (past, path) = past.inspect_err(|fault| self.report(settings.source(), fault)).ok()?;
        let (old_folder, old_project) = (folder_of(&path).to_owned(), past.setup.top.clone()?);
        let depth = old_folder.strip_prefix(&old_project).ok()?.components().count();
        let project = self.real_path(folder).ancestors().nth(depth)?.to_owned();
        let scope = Scope { folder: folder.into(), past, old_folder, project, old_project };

        let subtree = scope.past.subtree(&scope.old_folder, Reach::Library);
        let places = subtree.iter().flat_map(|it| it.paths());
        let mut places: Vec<_> = places.filter_map(|old| Some((scope.today(&old)?, old))).collect();
        places.retain(|(path, _)| {
            !self.is_excluded(path) && self.settings(path).baseline == settings.baseline
        });
        let is_current = |path: &&PathBuf| !path.starts_with(&baseline.folder);
        let current = self.by_module(files.iter().filter(is_current));
        if self.is_new_part(&scope, &places, &current) {
            return None;
        }
        let mut elsewhere = None;
        let mut departures = Vec::new();
        for (path, old) in places {
            let stem = FileName::of(&old).map_or("", |it| it.module);
            if current.get(stem).is_some_and(|it| it.contains(&path)) {
                continue;
            }
            let Some(old) = scope.past.reporting(&old, scope.past.load(&old)) else { continue };
            let name = old.name_or_stem();
            let paths = current.get(name).or_else(|| {
                elsewhere.get_or_insert_with(|| self.arrivals(&scope, &baseline.folder)).get(name)
            });
            if paths.is_some_and(|it| it.contains(&path)) {
                continue;
            }
            // One that cannot be read has an error of its own, and may well hold the module.
            let Ok(namesakes) = paths.into_iter().flatten().map(|it| self.load(it)).collect()
            else {
                continue;
            };
            departures.push(Departure { old, path, namesakes, baseline: baseline.name.clone() });
        }
        Some(departures)
    }

    /// A file without a module counts for the one that it is named after.
    fn by_module<'p>(&self, files: impl Iterator<Item = &'p PathBuf>) -> Paths {
        let mut by_module = Paths::default();
        for path in files {
            let header = self.header(path).ok().filter(|it| !it.name.is_empty());
            let stem = FileName::of(path).map_or("", |it| it.module);
            let name = header.as_ref().map_or(stem, |it| &it.name);
            by_module.entry(name.to_owned()).or_default().push(path.clone());
        }
        by_module
    }

    /// The files that are new in the rest of the project, to which a module may have moved.
    fn arrivals(&self, scope: &Scope, baseline: &Path) -> Paths {
        let mut files = self.files_in(&scope.project);
        files.retain(|path| {
            let old = path.strip_prefix(&scope.project).map(|it| scope.old_project.join(it));
            !path.starts_with(baseline) && old.is_ok_and(|it| !scope.past.exists(&it))
        });
        self.by_module(files.iter())
    }

    /// Whether the baseline is a copy of a folder further up, which did not have this one yet.
    fn is_new_part(&self, scope: &Scope, places: &[(PathBuf, PathBuf)], current: &Paths) -> bool {
        let is_here =
            |old: &Path| FileName::of(old).is_some_and(|it| current.contains_key(it.module));
        let is_above = |old: &Path| {
            let inside = old.strip_prefix(&scope.old_folder).unwrap_or(old);
            scope
                .folder
                .ancestors()
                .skip(1)
                .map(|it| it.join(inside))
                .any(|it| it != old && self.exists(&it))
        };
        scope.old_folder == scope.old_project
            && scope.old_project != scope.project
            && !places.iter().any(|it| is_here(&it.1))
            && places.iter().any(|it| is_above(&it.1))
    }

    /// Whether a file at `from` finds the module of `old` in a folder of the search path, so that it is
    /// somebody else's. A folder that holds `old` itself has earlier releases, and does not count.
    pub fn is_supplied(&self, from: &Path, old: &SourceFile) -> bool {
        let settings = self.settings(from);
        let folders = || settings.path.iter().filter(|it| !old.path.starts_with(it));
        folders().next().is_some()
            && (self.find(from, old.name(), None))
                .is_some_and(|file| folders().any(|it| file.path.starts_with(it)))
    }
}

/// Stands for any file of a folder.
const NO_FILE: &str = "_";

type Paths = FxHashMap<String, Vec<PathBuf>>;

impl Scope {
    fn today(&self, old: &Path) -> Option<PathBuf> {
        Some(self.folder.join(old.strip_prefix(&self.old_folder).ok()?))
    }
}

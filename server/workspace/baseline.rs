//! The released revision of a file, in a workspace of its own time.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use rustc_hash::{FxHashMap, FxHashSet};

use super::disk::Disk;
use super::git::{self, Commit, Repository};
use super::memo::Memo;
use super::neighbours::MAX_NEIGHBOURS;
use super::places::Place;
use super::resolve::{Candidate, by_age};
use super::settings::Baseline;
use super::walk::Reach;
use super::{Overrides, Resolution, Setup, SourceFile, Workspace, folder_of};
use crate::syntax::Keyword;

/// A workspace that resolves the old file's imports as they were, that file, and what to call it.
type Released = (Workspace, Arc<SourceFile>, String);

/// What has been read from git. Commits never change, so every snapshot shares it.
#[derive(Default)]
pub(super) struct History {
    repositories: Memo<PathBuf, Result<Arc<Repository>, String>>,
    /// For a repository's top and a ref, the commit that it named when last asked.
    commits: Mutex<FxHashMap<(PathBuf, String), Tip>>,
}

struct Tip {
    id: String,
    disk: Arc<Disk>,
}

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
        if !is_wanted || file.name().is_empty() {
            return Ok(None);
        }
        let released = |(past, path): (Workspace, PathBuf), label: &str| {
            let old = past.counterpart(file, &path, settings.baseline.is_none())?;
            let present = Present { workspace: self.clone(), file: file.path.clone() };
            Some((Workspace { present: Some(Arc::new(present)), ..past }, old, label.to_owned()))
        };
        let Some(baseline) = &settings.baseline else {
            let head = self.at_commit(&file.path, "HEAD", false).ok();
            return Ok(head
                .and_then(|head| released(head, "HEAD"))
                .or_else(|| self.preceding(file)));
        };
        let past = self.at_baseline(&file.path, baseline, !use_editor_default);
        let past = past.inspect_err(|fault| self.report(settings.source(), fault))?;
        Ok(released(past, &baseline.name))
    }

    /// Why the baseline that is set for `file` cannot be used.
    pub fn baseline_fault(&self, file: &Path) -> Option<String> {
        self.at_baseline(file, self.settings(file).baseline.as_ref()?, true).err()
    }

    /// The old workspace, and the path that `file` would have in it.
    fn at_baseline(
        &self,
        file: &Path,
        baseline: &Baseline,
        may_fetch: bool,
    ) -> Result<(Workspace, PathBuf), String> {
        let Baseline { name, folder: top } = baseline;
        if self.folder(top).is_none() {
            return self.at_commit(file, name, may_fetch).map_err(|cause| {
                format!("the baseline \"{name}\" is neither a folder nor a git ref: {cause}")
            });
        }
        let past = self.derived.pasts.get(&(top.clone(), String::new()), || {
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

    fn at_commit(
        &self,
        file: &Path,
        reference: &str,
        may_fetch: bool,
    ) -> Result<(Workspace, PathBuf), String> {
        let store = self.disk.store.as_ref();
        let file = store.real_path(folder_of(file)).join(file.file_name().unwrap_or_default());
        let top =
            git::top_of(folder_of(&file), store).ok_or("the modules are not in a repository")?;
        self.watch_refs(top);
        let open = || Repository::open(top, may_fetch).map(Arc::new);
        let repository = self.history.repositories.get(top, open)?;
        let id = repository.commit(reference)?.ok_or("the repository has no such commit")?;
        let past = self.derived.pasts.get(&(top.to_owned(), id.clone()), || {
            let mut commits = self.history.commits.lock().unwrap_or_else(PoisonError::into_inner);
            let key = (top.to_owned(), reference.to_owned());
            let known = commits.remove(&key).filter(|tip| tip.id == id);
            let read = || Arc::new(Disk::new(Arc::new(Commit { repository, id: id.clone() })));
            let disk = known.map_or_else(read, |tip| tip.disk);
            commits.insert(key, Tip { id: id.clone(), disk: disk.clone() });
            Workspace {
                disk: disk.clone(),
                ..Workspace::over(disk.store.clone(), self.setup_within(top))
            }
        });
        Ok((past, file))
    }

    /// Makes a commit, a checkout or a fetch count as a change on disk.
    fn watch_refs(&self, top: &Path) {
        let mut folder = top.join(".git");
        // In a linked work tree it is a file. The folder itself changes with every `git status`.
        if !self.disk.store.exists(&folder.join("HEAD"))
            && let Ok(text) = self.disk.text(&folder)
            && let Some(linked) = text.strip_prefix("gitdir:")
        {
            folder = top.join(linked.trim());
        }
        for name in ["logs/HEAD", "FETCH_HEAD"] {
            self.disk.exists(&folder.join(name));
        }
    }

    /// The same roots and search path, as far as they are in the repository at `top`.
    fn setup_within(&self, top: &Path) -> Setup {
        let real = |path: &PathBuf| self.disk.store.real_path(&super::absolute(path));
        let within = |root: PathBuf| if top.starts_with(&root) { top.to_owned() } else { root };
        Setup {
            roots: self.roots().iter().map(real).map(within).collect(),
            entry_folders: self.setup.entry_folders.iter().map(real).collect(),
            flags: Overrides {
                path: self.flags().path.iter().map(real).collect(),
                ..Overrides::default()
            },
            editor_settings: self.setup.editor_settings.clone(),
            top: Some(top.to_owned()),
            ..Setup::default()
        }
    }

    /// In an old workspace, what was at `path`, else the nearest revision that is not newer.
    fn counterpart(
        &self,
        file: &SourceFile,
        path: &Path,
        only_near: bool,
    ) -> Option<Arc<SourceFile>> {
        if let Some(same) = self.load(path).ok().filter(|old| old.name() == file.name()) {
            return Some(same);
        }
        let folder = folder_of(path);
        let everywhere = self.setup.top.clone().map(|top| Place::Tree(top, Reach::Library));
        let places = self.places(folder).into_iter().chain(everywhere);
        let places = places.filter(|place| !only_near || self.is_quick_to_search(place));
        let mut found = places.filter_map(|place| {
            let mut ranked = self.rank(self.leads(&place, folder, file.name()), file.name());
            ranked.retain(|old| old.header.revision.as_deref() <= file.revision());
            parent_among(ranked, file)
        });
        self.load(&found.next()?.path).ok()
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
            path.starts_with(top).then(|| self.disk.file(path).ok())?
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

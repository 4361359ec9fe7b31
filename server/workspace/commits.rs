//! The workspace as it was at a git ref, and what to do when git fails.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;

use super::disk::Disk;
use super::git::layout::{self, Folders, Location};
use super::git::{Commit, Repositories, Repository};
use super::{Overrides, Setup, Workspace, folder_of};

/// After a failure git is tried again, at pauses that double from the first to the last.
const FIRST_PAUSE: Duration = Duration::from_millis(500);
const LAST_PAUSE: Duration = Duration::from_secs(4);

/// What has been read from git. Commits never change, so every snapshot shares it.
#[derive(Default)]
pub(super) struct History {
    repositories: Arc<Repositories>,
    /// For a repository's top and a ref, the commit that it named when last asked.
    commits: Mutex<FxHashMap<(PathBuf, String), Read>>,
    /// When the pause before the next try began, and how long it is.
    pause: Mutex<Option<(Instant, Duration)>>,
}

impl History {
    pub fn disks(&self) -> Vec<Arc<Disk>> {
        lock(&self.commits).values().map(|(_, disk)| disk.clone()).collect()
    }
}

/// A commit, and what has been parsed of it.
type Read = (Commit, Arc<Disk>);

/// What a ref names: `None` if there is no such commit, and an error if git failed.
pub(super) type Tip = Result<Option<Past>, String>;

#[derive(Clone)]
pub(super) struct Past {
    pub workspace: Workspace,
    pub commit: Commit,
}

impl Workspace {
    /// In the innermost repository around `file`, whose folder has no links in its path.
    pub(super) fn head_of(&self, file: &Path) -> Option<Workspace> {
        let top = layout::tops(folder_of(file), &*self.disk.store).next()?;
        let tip = self.tip(top, "HEAD").inspect_err(|cause| {
            self.report(top, format!("the modules are not compared with HEAD: {cause}"));
        });
        Some(tip.ok()??.workspace)
    }

    pub(super) fn at_ref(&self, file: &Path, name: &str, from: &Path) -> Result<Workspace, String> {
        let unknown =
            |why| format!("the baseline \"{name}\" is neither a folder nor a git ref: {why}");
        let tops: Vec<_> = layout::tops(folder_of(file), &*self.disk.store).collect();
        if tops.is_empty() {
            return Err(unknown("the modules are not in a repository"));
        }
        match self.tip_among(&tops, file, name, from) {
            Ok(Some(past)) => Ok(past.workspace),
            Ok(None) => Err(unknown("the repository has no such commit")),
            Err(cause) => Err(format!("the baseline \"{name}\" cannot be read: {cause}")),
        }
    }

    /// A ref that was named in the folder `from` is one of the repository there. A submodule is then
    /// as that commit pinned it, whatever its own refs say.
    fn tip_among(&self, tops: &[&Path], file: &Path, reference: &str, from: &Path) -> Tip {
        let own = tops[0];
        if tops.len() == 1 {
            return self.tip(own, reference);
        }
        let mut roots = self.roots().iter().map(|root| self.real_path(root));
        let root = roots.find(|root| file.starts_with(root));
        let around = |folder: &Path| tops.iter().position(|top| folder.starts_with(top));
        let level = around(&self.real_path(from)).or_else(|| around(root.as_ref()?)).unwrap_or(0);
        let is_declared = tops[..=level].windows(2).all(|it| self.declares(it[1], it[0]));
        let was_named = root.is_none_or(|root| root.starts_with(own));
        match self.tip(tops[level], reference) {
            Ok(Some(past)) if past.commit.has_submodule(own) => Ok(Some(past)),
            Ok(None) if was_named => self.tip(own, reference),
            tip if is_declared => tip,
            // A clone that merely lies inside another.
            _ => self.tip(own, reference),
        }
    }

    fn declares(&self, top: &Path, submodule: &Path) -> bool {
        let (text, path) = (self.disk.text(&top.join(".gitmodules")), submodule.strip_prefix(top));
        text.is_ok_and(|text| path.is_ok_and(|it| layout::submodule_name(&text, it).is_some()))
    }

    fn tip(&self, top: &Path, reference: &str) -> Tip {
        let key = (top.to_owned(), reference.to_owned());
        self.derived.tips.get(&key, || {
            let location = Location::WorkTree(top.to_owned());
            Folders::of(&location, &*self.disk.store).watch(reference, &self.disk);
            *lock(&self.history.pause) = Some((Instant::now(), FIRST_PAUSE));
            let repository = self.repository(top);
            let Some(id) = repository.commit(reference)? else { return Ok(None) };
            let mut commits = lock(&self.history.commits);
            let known = commits.remove(&key);
            let known = known.filter(|(it, _)| it.id() == id && it.is_still_right());
            let (commit, disk) = known.unwrap_or_else(|| {
                let repositories = self.history.repositories.clone();
                let commit = Commit::new(repositories, repository, top.to_owned(), id);
                (commit.clone(), Arc::new(Disk::new(Arc::new(commit))))
            });
            commits.insert(key.clone(), (commit.clone(), disk.clone()));
            let workspace = Workspace::over(disk.store.clone(), self.setup_within(top));
            Ok(Some(Past { workspace: Workspace { disk, ..workspace }, commit }))
        })
    }

    fn repository(&self, top: &Path) -> Arc<Repository> {
        let opened = self.roots().iter().map(|root| self.real_path(root));
        let tops = layout::tops(top, &*self.disk.store).map(Path::to_owned);
        let untrusted: Vec<_> = opened.chain(tops).collect();
        self.history.repositories.at(Location::WorkTree(top.to_owned()), &untrusted)
    }

    /// Whether git now gives something that it failed to give this snapshot.
    pub(super) fn has_git_recovered(&self) -> bool {
        let mut failed = self.derived.tips.entries();
        failed.retain(|(_, tip)| match tip {
            Ok(past) => past.as_ref().is_some_and(|it| !it.commit.unreadable().is_empty()),
            Err(_) => true,
        });
        if failed.is_empty() {
            return false;
        }
        let Some((since, pause)) = *lock(&self.history.pause) else { return false };
        if since.elapsed() < pause {
            return false;
        }
        let has_recovered = failed.iter().any(|((top, reference), tip)| {
            let repository = self.repository(top);
            !repository.is_held_up()
                && match tip {
                    Ok(past) => past.as_ref().is_some_and(|it| it.commit.has_recovered()),
                    Err(_) => repository.commit(reference).is_ok(),
                }
        });
        // After a success there is no pause, so that every other snapshot learns of it.
        if !has_recovered {
            *lock(&self.history.pause) = Some((Instant::now(), LAST_PAUSE.min(2 * pause)));
        }
        has_recovered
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
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

//! Where git keeps things, found without running it (gitrepository-layout(5)).

use std::path::{Component, Path, PathBuf};

use crate::workspace::absolute;
use crate::workspace::disk::Disk;
use crate::workspace::store::Store;

/// Longer than any path.
const MAX_POINTER: u64 = 8 << 10;

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Location {
    /// Its top.
    WorkTree(PathBuf),
    /// The folder in which a superproject keeps a submodule's repository.
    Module(PathBuf),
}

/// The tops of the work trees that hold `folder`, the innermost first.
pub fn tops<'a>(folder: &'a Path, store: &dyn Store) -> impl Iterator<Item = &'a Path> {
    folder.ancestors().filter(|it| it.has_root() && is_top(it, store))
}

pub fn is_top(folder: &Path, store: &dyn Store) -> bool {
    let entry = folder.join(".git");
    store.exists(&entry) && (store.exists(&entry.join("HEAD")) || linked(folder, store).is_some())
}

/// In a submodule or a linked work tree, `.git` is a file that names the real folder.
fn linked(top: &Path, store: &dyn Store) -> Option<PathBuf> {
    let line = first_line(&top.join(".git"), store)?;
    Some(absolute(&top.join(line.strip_prefix("gitdir:")?.trim_start())))
}

fn first_line(file: &Path, store: &dyn Store) -> Option<String> {
    let bytes = store.read(file, MAX_POINTER).ok()?;
    String::from_utf8_lossy(&bytes).lines().next().map(str::to_owned)
}

pub struct Folders {
    /// Has `HEAD`.
    pub own: PathBuf,
    /// Has what all work trees of the repository share.
    pub common: PathBuf,
}

impl Folders {
    pub fn of(location: &Location, store: &dyn Store) -> Folders {
        let own = match location {
            Location::WorkTree(top) => linked(top, store).unwrap_or_else(|| top.join(".git")),
            Location::Module(folder) => folder.clone(),
        };
        let common = first_line(&own.join("commondir"), store).map(|it| absolute(&own.join(it)));
        Folders { common: common.unwrap_or_else(|| own.clone()), own }
    }

    /// Makes whatever could move `reference` count as a change on disk. The repository's own folder
    /// would not do: it changes with every `git status`.
    pub fn watch(&self, reference: &str, disk: &Disk) {
        for name in ["reftable/tables.list", "packed-refs", "config", "shallow", "FETCH_HEAD"] {
            disk.exists(&self.own.join(name));
            disk.exists(&self.common.join(name));
        }
        let name = reference.split(['~', '^']).next().unwrap_or(reference);
        let (name, is_indirect) = name.split_once("@{").map_or((name, false), |it| (it.0, true));
        let name = if matches!(name, "" | "@") { "HEAD" } else { name };
        // The places of gitrevisions(7).
        for folder in ["", "refs/", "refs/tags/", "refs/heads/", "refs/remotes/"] {
            self.watch_ref(format!("{folder}{name}"), disk);
        }
        self.watch_ref(format!("refs/remotes/{name}/HEAD"), disk);
        if is_indirect {
            self.watch_branches(disk);
        }
    }

    /// Follows symbolic refs, as deep as git does.
    fn watch_ref(&self, mut name: String, disk: &Disk) {
        for _ in 0..5 {
            if !is_plain(&name) {
                return;
            }
            let texts = [&self.own, &self.common].map(|folder| disk.text(&folder.join(&name)));
            let text = texts.iter().flatten().next();
            let Some(target) = text.and_then(|it| it.strip_prefix("ref:")) else { return };
            name = target.trim().to_owned();
        }
    }

    /// An upstream can be any branch. Git moves one by renaming a file, which changes its folder.
    fn watch_branches(&self, disk: &Disk) {
        let mut pending = vec![self.common.join("refs/heads"), self.common.join("refs/remotes")];
        while let Some(folder) = pending.pop() {
            disk.exists(&folder);
            let entries = disk.store.list(&folder).into_iter().flatten();
            let subfolders = entries.filter(|it| it.is_folder && !it.is_link);
            pending.extend(subfolders.map(|it| folder.join(it.name)));
        }
    }
}

/// Whether `name` stays inside the folder that it is joined to.
fn is_plain(name: &str) -> bool {
    Path::new(name).components().all(|part| matches!(part, Component::Normal(_)))
}

/// The name that the text of a `.gitmodules` gives to the submodule at `path`.
pub fn submodule_name<'a>(gitmodules: &'a str, path: &Path) -> Option<&'a str> {
    let mut name = None;
    for line in gitmodules.lines().map(str::trim) {
        if line.starts_with('[') {
            name = line.split('"').nth(1);
        } else if let Some((key, value)) = line.split_once('=')
            && key.trim_end().eq_ignore_ascii_case("path")
            && Path::new(value.trim_start().trim_matches('"')) == path
        {
            return name.filter(|name| is_plain(name));
        }
    }
    None
}

#[test]
fn a_submodule_s_name_cannot_lead_out_of_the_repository() {
    let text = "[submodule \"v\"]\n\tpath = third/party\n[submodule \"../../x\"]\n\tpath = \"b\"\n";
    let names = ["third/party", "third", "b"].map(|path| submodule_name(text, Path::new(path)));
    assert_eq!(names, [Some("v"), None, None]);
}

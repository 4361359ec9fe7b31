//! Where modules are looked for, in order. Nothing is listed until its turn comes.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::file_name::is_untitled;
use super::threads::warm;
use super::walk::{Folder, Reach, Subtree};
use super::{FileName, SourceFile, Workspace, folder_of, summaries};
use crate::syntax::argument::name::is_identifier;

/// Up to this many files are opened on the mere chance that one holds another module than it says.
const FEW_FILES: usize = 200;

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Place {
    Folder(PathBuf),
    /// A folder and all below it.
    Tree(PathBuf, Reach),
    Installed,
    /// The files near the importer whose name is not their module's, and untitled buffers.
    Misnamed,
}

/// A file that may hold the module that is wanted.
pub(super) struct Lead {
    pub path: PathBuf,
    /// Of its folder within the place: 0 is the nearest.
    pub distance: usize,
    pub is_link: bool,
}

impl Workspace {
    pub(super) fn places(&self, folder: &Path) -> Vec<Place> {
        let settings = self.settings_in(folder);
        let mut places = Vec::new();
        let mut add_around = |folder: &Path, reach| {
            places.extend([Place::Folder(folder.into()), Place::Tree(folder.into(), reach)]);
        };
        if let Some(root) = self.root_of(folder) {
            let around = folder.ancestors().take_while(|it| it.starts_with(root));
            around.for_each(|folder| add_around(folder, Reach::Workspace));
        } else if folder.has_root() && folder != summaries::folder() {
            // The folder of a module in a draft is the draft, and the real one is further up.
            let is_unreal = |it: &&Path| self.setup.top.is_none() && self.folder(it).is_none();
            let unreal = folder.ancestors().take_while(is_unreal).count();
            folder.ancestors().take(unreal + 1).for_each(|it| add_around(it, Reach::Incidental));
        }
        let mut roots: Vec<_> = self.roots().iter().collect();
        let shared = |root: &Path| root.iter().zip(folder).take_while(|(a, b)| a == b).count();
        roots.sort_by_key(|root| std::cmp::Reverse(shared(root)));
        let tree = |reach| move |top: &PathBuf| Place::Tree(top.clone(), reach);
        let project = settings.file.as_deref().map(|file| folder_of(file).to_owned());
        let repository = self.setup.environment.repository.as_ref();
        let repository =
            repository.filter(|top| self.roots().is_empty() && folder.starts_with(top));
        let project = project.or(repository.cloned());
        let further = (roots.into_iter().map(tree(Reach::Workspace)))
            .chain(settings.path.iter().map(tree(Reach::Library)))
            .chain(project.iter().map(tree(Reach::Workspace)))
            .chain(self.setup.environment.module_path.iter().map(tree(Reach::Library)));
        for place in further {
            if !places.contains(&place) {
                places.push(place);
            }
        }
        places.extend([Place::Installed, Place::Misnamed]);
        places
    }

    pub(super) fn folders_of(&self, place: &Place) -> Arc<Subtree> {
        match place {
            Place::Folder(path) => Arc::new(self.folder(path).into_iter().collect()),
            Place::Tree(top, reach) => self.subtree(top, *reach),
            Place::Installed => {
                let tops = self.setup.environment.installed().iter();
                Arc::new(tops.flat_map(|top| self.subtree(top, Reach::Library).to_vec()).collect())
            }
            Place::Misnamed => Arc::default(),
        }
    }

    /// The files of `place` that may hold `module`, for an importer in the folder `from`.
    pub(super) fn leads(&self, place: &Place, from: &Path, module: &str) -> Vec<Lead> {
        let folders = self.folders_of(place);
        let mut leads = Vec::new();
        for (distance, folder) in folders.iter().enumerate() {
            leads.extend(folder.named(module).map(|file| Lead {
                path: folder.path.join(&file.name),
                distance,
                is_link: file.is_link,
            }));
        }
        let mut others = match place {
            Place::Misnamed => self.misnamed(from, module),
            _ => Vec::new(),
        };
        let unsaved = self.buffers.values().filter(|buffer| {
            let is_named = FileName::of(&buffer.path).is_some_and(|name| name.module == module);
            buffer.name() == module && self.holds(place, from, &buffer.path, is_named)
        });
        others.extend(unsaved.map(|buffer| buffer.path.clone()));
        for path in others {
            if !leads.iter().any(|lead| lead.path == path) {
                let distance = folders.iter().position(|folder| folder.path == folder_of(&path));
                leads.push(Lead { path, distance: distance.unwrap_or(usize::MAX), is_link: false });
            }
        }
        let is_filtered = match place {
            Place::Folder(folder) => folder != from,
            Place::Tree(_, reach) => *reach != Reach::Library,
            Place::Installed | Place::Misnamed => false,
        };
        leads.retain(|lead| !is_filtered || !self.is_excluded(&lead.path));
        leads
    }

    fn holds(&self, place: &Place, from: &Path, buffer: &Path, is_named: bool) -> bool {
        let folder = folder_of(buffer);
        match place {
            // A draft's modules see each other, whatever names the draft gives them.
            Place::Folder(path) => folder == path && (is_named || self.folder(folder).is_none()),
            Place::Tree(top, _) => is_named && folder.starts_with(top),
            Place::Installed => false,
            Place::Misnamed => {
                let is_near = || self.folders_near(from).iter().any(|it| it.path == folder);
                is_untitled(buffer) || is_near()
            }
        }
    }

    /// The importer's folder, or all of a small workspace.
    fn folders_near(&self, from: &Path) -> Subtree {
        let all = self.root_of(from).map(|root| self.subtree(root, Reach::Workspace));
        let own = self.folder(from);
        let others =
            all.iter().filter(|all| file_count(all) <= FEW_FILES).flat_map(|all| all.iter());
        own.into_iter().chain(others.filter(|folder| folder.path != from).cloned()).collect()
    }

    fn misnamed(&self, from: &Path, module: &str) -> Vec<PathBuf> {
        let folders = self.folders_near(from);
        if file_count(&folders) > FEW_FILES && summaries::of(module).is_some() {
            return Vec::new();
        }
        let in_folder = |folder: &Arc<Folder>| {
            let all = self.derived.misnamed.get(&folder.path, || self.find_misnamed(folder));
            all.get(module).cloned().unwrap_or_default()
        };
        let paths = folders.iter().flat_map(in_folder);
        paths.filter(|path| folder_of(path) == from || !self.is_excluded(path)).collect()
    }

    fn find_misnamed(&self, folder: &Folder) -> Arc<FxHashMap<String, Vec<PathBuf>>> {
        let paths: Vec<_> = folder.paths().collect();
        let header = |path: &Path| match self.disk.has_parsed(path) {
            true => self.disk.file(path).map(|file| file.header.clone()),
            false => self.disk.header(path),
        };
        warm(&paths, |path| drop(header(path)));
        let mut misnamed = FxHashMap::<_, Vec<_>>::default();
        for path in paths {
            let Ok(header) = header(&path) else { continue };
            if FileName::of(&path).is_none_or(|name| name.module != header.name) {
                misnamed.entry(header.name.clone()).or_default().push(path);
            }
        }
        Arc::new(misnamed)
    }

    /// The other files in the folder of `file` that are named after its module, sorted.
    pub fn namesakes(&self, file: &SourceFile) -> Vec<PathBuf> {
        let folder = folder_of(&file.path);
        let leads = self.leads(&Place::Folder(folder.into()), folder, file.name());
        let mut paths: Vec<_> = leads.into_iter().map(|lead| lead.path).collect();
        paths.retain(|path| *path != file.path && !is_untitled(path));
        paths.sort();
        paths
    }

    /// In words that can follow "looked in".
    pub fn searched_places(&self, from: &Path) -> String {
        let folder = folder_of(from);
        let mut tops: Vec<PathBuf> = Vec::new();
        for place in self.places(folder) {
            match place {
                Place::Tree(top, _) if !tops.iter().any(|it| top.starts_with(it)) => {
                    tops.retain(|it| !it.starts_with(&top));
                    tops.push(top);
                }
                _ => {}
            }
        }
        let mut names: Vec<_> = tops.iter().map(|top| top.display().to_string()).collect();
        if !self.setup.environment.installed().is_empty() {
            names.push("the installed modules".into());
        }
        match names.is_empty() {
            true => "the built-in modules".into(),
            false => format!("{} and the built-in modules", names.join(", ")),
        }
    }

    /// Every name that could be imported or included, sorted, from file names alone.
    pub fn module_names(&self, from: &Path) -> Vec<String> {
        let folder = folder_of(from);
        let mut names = self.derived.module_names.get(folder, || self.saved_names(folder)).to_vec();
        for buffer in self.buffers.values().filter(|it| self.root_of(&it.path).is_some()) {
            let place = names.binary_search_by(|name| name.as_str().cmp(buffer.name()));
            if let Some(index) = place.err().filter(|_| is_identifier(buffer.name())) {
                names.insert(index, buffer.name().to_owned());
            }
        }
        names
    }

    /// Up to `limit` files that an importer in `folder` can find, one for each name, the nearest first.
    pub(super) fn nearest_files(&self, folder: &Path, limit: usize) -> Vec<PathBuf> {
        let (mut names, mut seen) = (FxHashSet::default(), FxHashSet::default());
        let mut paths = Vec::new();
        for place in self.places(folder) {
            let is_library = matches!(place, Place::Tree(_, Reach::Library) | Place::Installed);
            for near in self.folders_of(&place).iter().filter(|it| seen.insert(it.path.clone())) {
                for name in near.module_names() {
                    let last = || Some(near.path.join(&near.named(name).last()?.name));
                    let is_found =
                        |it: &PathBuf| is_library || near.path == folder || !self.is_excluded(it);
                    if let Some(path) =
                        (!names.contains(name)).then(last).flatten().filter(is_found)
                    {
                        names.insert(name.to_owned());
                        paths.push(path);
                    }
                    if paths.len() == limit {
                        return paths;
                    }
                }
            }
        }
        paths
    }

    fn saved_names(&self, folder: &Path) -> Arc<[String]> {
        let subtrees: Vec<_> = self.places(folder).iter().map(|it| self.folders_of(it)).collect();
        let mut folders: Vec<_> = subtrees.iter().flat_map(|subtree| subtree.iter()).collect();
        folders.sort_by_key(|folder| Arc::as_ptr(folder));
        folders.dedup_by_key(|folder| Arc::as_ptr(folder));
        let mut names: FxHashSet<&str> = summaries::names().collect();
        names.extend(folders.iter().flat_map(|folder| folder.module_names()));
        names.retain(|name| is_identifier(name));
        names.into_iter().collect::<BTreeSet<_>>().into_iter().map(String::from).collect()
    }
}

fn file_count(folders: &Subtree) -> usize {
    folders.iter().map(|folder| folder.file_count()).sum()
}

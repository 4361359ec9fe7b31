//! From the paths on a command line to a workspace and its files.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Failure, output};
use crate::workspace::{LoadError, Overrides, Problem, SourceFile, Workspace, absolute};

/// The `-p` option, to flatten into a command's arguments.
#[derive(clap::Args, Default)]
pub struct SearchPath {
    /// Also look for imports in DIR and its subfolders; repeatable, or a list as in PATH
    #[arg(short = 'p', long = "path", value_name = "DIR")]
    pub folders: Vec<PathBuf>,
}

impl SearchPath {
    pub fn overrides(&self) -> Overrides {
        let split = |list: &PathBuf| match Workspace::is_folder(list) {
            true => vec![list.clone()],
            false => std::env::split_paths(list).filter(|it| it != Path::new("")).collect(),
        };
        Overrides { path: self.folders.iter().flat_map(split).collect(), ..Overrides::default() }
    }
}

/// The `--force-exclude` option, to flatten into a command's arguments.
#[derive(clap::Args)]
pub struct Exclusion {
    /// Apply the `exclude` setting to the paths that are named too, as a commit hook needs
    #[arg(long)]
    force_exclude: bool,
}

pub struct Inputs {
    /// Its roots are the folders among the arguments.
    pub workspace: Workspace,
    /// The named files and the modules in the named folders: absolute, sorted and each once.
    pub files: Vec<PathBuf>,
    /// The folders among those that could not be listed.
    pub unreadable: BTreeMap<PathBuf, LoadError>,
    /// Whether `--force-exclude` left no argument.
    pub are_all_excluded: bool,
    /// The arguments as they were typed, by absolute path.
    spellings: FxHashMap<PathBuf, PathBuf>,
    current_folder: PathBuf,
    /// Met while finding the files. The workspace forgets them when it changes.
    problems: Vec<Problem>,
}

impl Inputs {
    /// No paths mean the current folder. One that does not exist is a failure, and so is a folder
    /// that cannot be listed: a result without its modules would be wrong.
    pub fn open(paths: &[PathBuf], flags: Overrides) -> Result<Inputs, Failure> {
        let inputs = Inputs::open_readable(paths, flags, &Exclusion { force_exclude: false })?;
        match inputs.unreadable.first_key_value() {
            Some((folder, error)) => Err(Failure(format!("{}: {error}", inputs.name(folder)))),
            None => Ok(inputs),
        }
    }

    /// For a command that goes on with the other files, and itself reports `unreadable`.
    pub fn open_readable(
        paths: &[PathBuf],
        flags: Overrides,
        exclusion: &Exclusion,
    ) -> Result<Inputs, Failure> {
        for folder in flags.path.iter().filter(|folder| !Workspace::is_folder(folder)) {
            output::warning(&format!("-p {}: no such folder", folder.display()));
        }
        let mut paths = if paths.is_empty() { vec![PathBuf::from(".")] } else { paths.to_vec() };
        if exclusion.force_exclude {
            let workspace = Workspace::new(Vec::new(), Overrides::default());
            paths.retain(|path| !workspace.is_excluded_from_above(&absolute(path)));
        }
        let (roots, mut files): (Vec<_>, Vec<_>) =
            paths.iter().map(|path| absolute(path)).partition(|path| Workspace::is_folder(path));
        let mut workspace = Workspace::new(roots, flags);
        workspace.set_entry_points(&files);
        if let Some(missing) = paths.iter().find(|path| !workspace.exists(&absolute(path))) {
            return Err(Failure(format!("{}: {}", missing.display(), LoadError::NotFound)));
        }
        files.extend(workspace.files());
        files.sort();
        files.dedup();
        let (problems, unreadable) = (workspace.problems(), workspace.unreadable_folders());
        if !workspace.roots().is_empty() {
            workspace.set_entry_points(&files);
        }
        let spellings = paths.iter().map(|path| (absolute(path), path.clone())).collect();
        Ok(Inputs {
            workspace,
            files,
            unreadable,
            are_all_excluded: paths.is_empty(),
            spellings,
            problems,
            current_folder: absolute(Path::new("")),
        })
    }

    /// For a command that takes one file.
    pub fn open_file(path: &Path, flags: Overrides) -> Result<(Inputs, Arc<SourceFile>), Failure> {
        if Workspace::is_folder(path) {
            return Err(Failure(format!("{}: expected a file, found a folder", path.display())));
        }
        let inputs = Inputs::open(&[path.to_owned()], flags)?;
        let file = inputs.load(&absolute(path))?;
        Ok((inputs, file))
    }

    pub fn load(&self, path: &Path) -> Result<Arc<SourceFile>, Failure> {
        self.workspace.load(path).map_err(|error| Failure(format!("{}: {error}", self.name(path))))
    }

    /// `path` as the user would write it: from the argument that led to it, or the current folder.
    pub fn name(&self, path: &Path) -> String {
        let typed = path.ancestors().find_map(|top| {
            let parts = self.spellings.get(top)?.iter().chain(path.strip_prefix(top).ok()?);
            Some(parts.filter(|part| *part != ".").collect::<PathBuf>())
        });
        let name =
            typed.as_deref().or(path.strip_prefix(&self.current_folder).ok()).unwrap_or(path);
        if name == Path::new("") { ".".into() } else { name.display().to_string() }
    }

    /// Takes in a file that has been made from `original`, in the same folder.
    pub fn add_beside(&mut self, original: &Path, new: &Path) {
        if let Some((typed, name)) = self.spellings.get(original).zip(new.file_name()) {
            self.spellings.insert(new.to_owned(), typed.with_file_name(name));
        }
        self.files.insert(self.files.partition_point(|it| it.as_path() < new), new.to_owned());
    }

    /// Warns of broken settings, unreadable folders and the like. Call it when the work is done.
    pub fn report_problems(&self) {
        self.report_problems_except(&[]);
        self.report_guessed_encodings(|_| true);
    }

    pub fn report_guessed_encodings(&self, is_wanted: impl Fn(&Path) -> bool) {
        for guess in self.workspace.guessed_encodings().iter().filter(|it| is_wanted(&it.path)) {
            output::warning(&format!("{}: {}", self.name(&guess.path), guess.message));
        }
    }

    pub fn report_problems_except(&self, reported: &[PathBuf]) {
        let problems =
            BTreeSet::from_iter([self.problems.clone(), self.workspace.problems()].concat());
        let is_new = |path| !reported.contains(path) && !self.unreadable.contains_key(path);
        for problem in problems.iter().filter(|it| is_new(&it.path)) {
            output::warning(&format!("{}: {}", self.name(&problem.path), problem.message));
        }
    }
}

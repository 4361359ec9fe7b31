//! Starts git so that nothing in a repository can make it run a program or use the network.
//!
//! Without `--filters` and `--textconv`, `git cat-file` writes nothing and applies no attributes, so
//! it runs no hook, filter or driver, and no alias can replace it. That leaves the pager, the file
//! system monitor, and the fetch of what a partial clone lacks. Options and the environment outrank
//! every configuration file and what it includes.

use std::env;
use std::hash::{BuildHasher, RandomState};
use std::path::{Path, PathBuf};
use std::process::Command;

use super::layout::Location;
use crate::workspace::folder_of;
use crate::workspace::store::{FileSystem, Store};

const SETTINGS: [&str; 3] = [
    // Empty, because before 2.35 "false" is the name of a program.
    "core.fsmonitor=",
    // A git that does not know GIT_NO_LAZY_FETCH starts `git fetch`, which ends at this illegal value.
    "fetch.recurseSubmodules=yangls-never-fetches",
    // Committed files can look like a bare repository.
    "safe.bareRepository=explicit",
];

/// A hook has these for its own repository.
const INHERITED: [&str; 5] =
    ["GIT_DIR", "GIT_WORK_TREE", "GIT_COMMON_DIR", "GIT_INDEX_FILE", "GIT_OBJECT_DIRECTORY"];

/// Where git and what it starts find programs and libraries, also after it has entered the project.
const SEARCH_PATHS: [&str; 5] =
    ["PATH", "GIT_EXEC_PATH", "LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH", "DYLD_FALLBACK_LIBRARY_PATH"];

/// The arguments are fixed. Refs and ids go to standard input, where none can be an option.
pub(super) fn cat_file(location: &Location, untrusted: &[PathBuf]) -> Result<Command, String> {
    let trusted = |variable: &str| -> Vec<PathBuf> {
        let list = env::var_os(variable).unwrap_or_default();
        env::split_paths(&list).filter(|folder| is_outside(folder, untrusted)).collect()
    };
    let name = format!("git{}", env::consts::EXE_SUFFIX);
    let program = (trusted("PATH").iter().map(|folder| folder.join(&name)))
        .find(|program| is_executable(program) && is_outside(program, untrusted))
        .ok_or("git cannot be run: no folder of PATH outside the project has it")?;

    let mut command = Command::new(&program);
    // Loaders and version managers look in the current folder, before git has started.
    command.current_dir(folder_of(&program));
    for variable in SEARCH_PATHS {
        match env::join_paths(trusted(variable)).map_err(|error| error.to_string())? {
            list if list.is_empty() => command.env_remove(variable),
            list => command.env(variable, list),
        };
    }
    for name in INHERITED {
        command.env_remove(name);
    }
    command.env("GIT_NO_LAZY_FETCH", "1").env("GIT_TERMINAL_PROMPT", "0").env("LC_ALL", "C");
    // Before 2.29 git fetches in its own process. A repository can call a protocol anything, even
    // the empty string, so the only one allowed has a name that it cannot know.
    command.env("GIT_ALLOW_PROTOCOL", format!("none{:x}", RandomState::new().hash_one(0)));
    match location {
        Location::WorkTree(top) => {
            command.env("GIT_CEILING_DIRECTORIES", folder_of(top)).arg("-C").arg(top)
        }
        Location::Module(folder) => {
            command.arg("-C").arg(folder).args(["--git-dir=.", "--work-tree=."])
        }
    };
    command.args(SETTINGS.iter().flat_map(|setting| ["-c", setting]));
    command.args(["--no-pager", "cat-file", "--batch"]);
    Ok(command)
}

/// Whether git ended with `cause` because it wanted an object that it was not let fetch.
pub(super) fn is_refused_fetch(cause: &str) -> bool {
    let endings = ["from promisor remote", "yangls-never-fetches", "' not allowed"];
    endings.iter().any(|ending| cause.ends_with(ending))
}

/// An empty or relative entry leads to the current folder, and a link in a project to wherever that
/// project likes. A folder that holds the home folder is the user's own, though it be a repository.
fn is_outside(path: &Path, untrusted: &[PathBuf]) -> bool {
    let home = env::home_dir().map(|home| FileSystem.real_path(&home)).unwrap_or_default();
    let mut projects = untrusted.iter().filter(|it| it.parent().is_some() && !home.starts_with(it));
    let way: Vec<_> = path.ancestors().map(|it| FileSystem.real_path(it)).collect();
    path.is_absolute() && !projects.any(|project| way.iter().any(|it| it.starts_with(project)))
}

fn is_executable(program: &Path) -> bool {
    program.metadata().is_ok_and(|metadata| {
        #[cfg(unix)]
        if std::os::unix::fs::MetadataExt::mode(&metadata) & 0o111 == 0 {
            return false;
        }
        metadata.is_file()
    })
}

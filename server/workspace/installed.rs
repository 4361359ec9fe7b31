//! The folders that the environment and other YANG tools provide.

use std::env;
use std::path::PathBuf;
use std::sync::OnceLock;

/// Set to anything but the empty string, it hides installed copies, so that results do not depend
/// on the machine.
const NO_INSTALLED: &str = "YANGLS_NO_INSTALLED";

#[derive(Default)]
pub(super) struct Environment {
    /// From `YANG_MODPATH`.
    pub module_path: Vec<PathBuf>,
    /// The current folder if it is the top of a git work tree, as it is for a commit hook.
    pub repository: Option<PathBuf>,
    has_installed: bool,
    installed: OnceLock<Vec<PathBuf>>,
}

impl Environment {
    pub fn of_process() -> Environment {
        Environment {
            module_path: folders_in("YANG_MODPATH").iter().map(|it| super::absolute(it)).collect(),
            repository: env::current_dir().ok().filter(|folder| folder.join(".git").exists()),
            has_installed: variable(NO_INSTALLED).is_none(),
            installed: OnceLock::new(),
        }
    }

    pub fn installed(&self) -> &[PathBuf] {
        if self.has_installed { self.installed.get_or_init(find_installed) } else { &[] }
    }
}

pub(super) fn variable(name: &str) -> Option<PathBuf> {
    env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from)
}

fn folders_in(name: &str) -> Vec<PathBuf> {
    let list = env::var_os(name).unwrap_or_default();
    env::split_paths(&list).filter(|folder| !folder.as_os_str().is_empty()).collect()
}

/// libyang and pyang both install to `share/yang/modules` under their prefix.
fn find_installed() -> Vec<PathBuf> {
    let home = env::home_dir();
    let of_programs = folders_in("PATH").into_iter().filter_map(|bin| Some(bin.parent()?.into()));
    let pyenv = variable("PYENV_ROOT").or_else(|| Some(home.as_ref()?.join(".pyenv")));
    let pythons = pyenv.and_then(|root| root.join("versions").read_dir().ok());
    let mut pythons: Vec<_> = pythons.into_iter().flatten().flatten().map(|it| it.path()).collect();
    pythons.sort();
    let prefixes = of_programs
        .chain(variable("VIRTUAL_ENV"))
        .chain(
            home.iter()
                .flat_map(|home| [home.join(".local"), home.join(".local/share/pipx/venvs/pyang")]),
        )
        .chain(["/usr/local", "/usr", "/opt/homebrew"].map(PathBuf::from))
        .chain(pythons);
    let products =
        [("YANG_INSTALL", "yang/modules"), ("NCS_DIR", "src/ncs"), ("CONFD_DIR", "src/confd")];
    let of_products =
        products.iter().filter_map(|(name, inside)| Some(variable(name)?.join(inside)));
    let mut folders = Vec::new();
    for folder in prefixes.map(|prefix| prefix.join("share/yang/modules")).chain(of_products) {
        let folder = super::absolute(&folder);
        if !folders.contains(&folder) && folder.is_dir() {
            folders.push(folder);
        }
    }
    folders
}

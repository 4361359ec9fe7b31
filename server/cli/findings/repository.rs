//! Paths as GitHub wants them: from the top of the repository, with symbolic links resolved.

use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use rustc_hash::FxHashMap;

use super::finding::Finding;
use crate::workspace::{Workspace, absolute};

/// By the file's name in a finding.
pub struct RepositoryPaths<'a>(FxHashMap<&'a str, String>);

impl<'a> RepositoryPaths<'a> {
    pub fn new(workspace: &Workspace, findings: &'a [Finding]) -> RepositoryPaths<'a> {
        let real = |path: &Path| workspace.real_path(&absolute(path));
        let top = |path: &Path| workspace.repository_of(path).map(Path::to_owned);
        // A file in a git submodule has its path in the repository that is being checked.
        let checkout = std::env::var_os("GITHUB_WORKSPACE").map(PathBuf::from);
        let starts = checkout.into_iter().chain([PathBuf::new()]);
        let tops: Vec<_> = starts.filter_map(|it| top(&real(&it))).collect();
        let from_top = |name: &str| {
            let file = real(name.as_ref());
            let holder =
                tops.iter().find(|it| file.starts_with(it)).cloned().or_else(|| top(&file));
            let path = match holder {
                Some(holder) => file.strip_prefix(holder).unwrap_or(&file),
                None if tops.is_empty() => name.as_ref(),
                None => &file,
            };
            path.to_string_lossy().replace(MAIN_SEPARATOR, "/")
        };
        let mut paths = FxHashMap::default();
        for finding in findings {
            for place in finding.related.iter().map(|it| &it.0).chain([&finding.place]) {
                paths.entry(place.file.as_str()).or_insert_with(|| from_top(&place.file));
            }
        }
        RepositoryPaths(paths)
    }

    pub fn of<'b>(&'b self, name: &'b str) -> &'b str {
        self.0.get(name).map_or(name, String::as_str)
    }
}

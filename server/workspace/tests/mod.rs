//! The workspace as a front sees it.

mod changes;
mod eviction;
mod jobs;
mod members;
mod resolution;
mod settings;
mod summaries;

use std::path::{Path, PathBuf};

use super::*;
use crate::syntax::Keyword;

/// A module that may use the prefixes `sv`, `ys` and `rev`.
fn module(name: &str, body: &str) -> String {
    format!(
        "module {name} {{ prefix own; import ietf-semver {{ prefix sv; }}
           import ietf-yang-semver {{ prefix ys; }} import ietf-yang-revisions {{ prefix rev; }}
           {body} leaf end {{ type string; }} }}"
    )
}

/// The module `t`, released on the first of January of `year`.
fn release(year: u32, version: &str) -> String {
    module("t", &format!("revision {year}-01-01 {{ sv:module-version {version}; }}"))
}

fn importer(name: &str, imported: &str, constraints: &str) -> String {
    module(name, &format!("import {imported} {{ prefix t; {constraints} }}"))
}

fn workspace(files: &[(&str, &str)]) -> Workspace {
    Workspace::in_memory(files.iter().map(|&(path, text)| (path.into(), text.into())).collect())
}

fn path(name: &str) -> PathBuf {
    Path::new("/ws").join(name)
}

fn short(path: &Path) -> String {
    path.strip_prefix("/ws").unwrap_or(path).to_string_lossy().replace('\\', "/")
}

/// What the last import, include or belongs-to of a file resolves to.
fn resolve_last(workspace: &Workspace, file: &SourceFile) -> Resolution {
    let kinds = [Keyword::Import, Keyword::Include, Keyword::BelongsTo];
    let linkages = file.tree.root().unwrap().children().filter(|it| kinds.contains(&it.keyword()));
    workspace.resolve(file, linkages.last().unwrap())
}

/// The same in words: the path, then the constraint that is unmet.
fn resolved(workspace: &Workspace, from: &str) -> String {
    let Resolution { file, unmet } = resolve_last(workspace, &workspace.load(&path(from)).unwrap());
    let file = match file {
        Some(file) if file.origin == Origin::Summary => "summary".into(),
        Some(file) => short(&file.path),
        None => "nothing".into(),
    };
    unmet.map_or_else(|| file.clone(), |unmet| format!("{file} {unmet:?}"))
}

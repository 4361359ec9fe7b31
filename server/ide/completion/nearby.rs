//! The modules that a file does not import yet, as far as there is time to read them.
//!
//! File names say which are the likeliest. The workspace caches what is read, so each keystroke
//! gets further down the list than the one before.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::time::{Duration, Instant};

use rustc_hash::FxHashSet;

use super::request::Request;
use super::word::has_letters;
use crate::syntax::Keyword;
use crate::workspace::{FileName, SourceFile, Workspace};

pub const TIME_TO_READ: Duration = Duration::from_millis(2);
const MAX_MODULES: usize = 400;
/// So many of the workspace's own modules are read however long it takes.
const FEW_MODULES: usize = 64;
const MAX_WITH_ONE_PREFIX: usize = 8;
const COMMON_MODULES: [&str; 2] = ["ietf-inet-types", "ietf-yang-types"];

/// Shows `visit` the modules that are not imported and that the typed prefix, if any, could mean.
pub fn modules<'a>(
    request: &mut Request<'a>,
    mut visit: impl FnMut(&mut Request<'a>, &Arc<SourceFile>) -> ControlFlow<()>,
) {
    if !request.may_need_import() {
        return;
    }
    request.is_incomplete = true;
    let (names, certain) =
        request.word.prefix().map_or_else(|| likeliest(request), |it| with_prefix(request, it));
    let started = Instant::now();
    for (index, name) in names.iter().enumerate().take(MAX_MODULES) {
        if index > certain && started.elapsed() > TIME_TO_READ {
            return;
        }
        let found = request.workspace.find(&request.file().path, name, None);
        if found.filter(|it| !it.is_submodule()).is_some_and(|it| visit(request, &it).is_break()) {
            return;
        }
    }
}

/// As `likeliest`, of the modules that give themselves `prefix`.
fn with_prefix(request: &Request, prefix: &str) -> (Vec<String>, usize) {
    let catalog = request.workspace.catalog(&request.file().path);
    let entries =
        catalog.with_prefix(prefix).into_iter().filter(|it| it.own_prefix() == Some(prefix));
    (
        entries.take(MAX_WITH_ONE_PREFIX).map(|it| it.name().to_owned()).collect(),
        MAX_WITH_ONE_PREFIX,
    )
}

/// The names that the file could import and does not, and how many of the first are always worth reading.
fn likeliest(request: &Request) -> (Vec<String>, usize) {
    let (workspace, file) = (request.workspace, request.file());
    let mut names = workspace.module_names(&file.path);
    let linked: FxHashSet<&str> = request.unit.links().map(|link| link.statement.arg()).collect();
    names.retain(|name| name != file.name() && !linked.contains(name.as_str()));
    let neighbours =
        if names.len() <= MAX_MODULES { workspace.neighbours(&file.path) } else { Vec::new() };
    let own: FxHashSet<&str> =
        neighbours.iter().filter_map(|path| Some(FileName::of(path)?.module)).collect();
    let is_certain = |name: &str| {
        COMMON_MODULES.contains(&name) || (own.len() <= FEW_MODULES && own.contains(name))
    };
    let hint: Vec<&str> = request.word.typed().split('-').filter(|word| !word.is_empty()).collect();
    names.sort_by_cached_key(|name| {
        let shared = name.bytes().zip(file.name().bytes()).take_while(|(a, b)| a == b).count();
        let distance: usize = hint.iter().map(|word| distance(name, word)).sum();
        (!is_certain(name), distance, !own.contains(name.as_str()), usize::MAX - shared, name.len())
    });
    let certain = names.iter().take_while(|name| is_certain(name)).count();
    (names, certain)
}

/// How far `word` is from standing for a word of the module's name, as `oc` does for `openconfig`.
fn distance(name: &str, word: &str) -> usize {
    if !has_letters(name, word) {
        return 5;
    }
    let of_part = |part: &str| match part.strip_prefix(word) {
        Some(rest) => usize::from(!rest.is_empty()),
        None if part.bytes().next() == word.bytes().next() && has_letters(part, word) => 2,
        None => 3,
    };
    name.split('-').map(of_part).min().unwrap_or(3)
}

/// The module's own file, and those of the submodules that it includes.
pub fn files_of(workspace: &Workspace, module: &Arc<SourceFile>) -> Vec<Arc<SourceFile>> {
    let includes = module.tree.body(|it| it == Keyword::Include);
    let submodules = includes.filter_map(|include| workspace.resolve(module, include).file);
    std::iter::once(module.clone()).chain(submodules).collect()
}

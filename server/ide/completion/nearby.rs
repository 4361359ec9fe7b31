//! The modules that a file does not import yet, as far as there is time to read them.
//!
//! File names say which are the likeliest. The workspace caches what is read, so each keystroke
//! gets further down the list than the one before.

use std::sync::Arc;
use std::time::{Duration, Instant};

use rustc_hash::FxHashSet;

use super::request::{Request, has_letters};
use crate::syntax::argument::name::QName;
use crate::syntax::{Keyword, Stmt};
use crate::workspace::{FileName, SourceFile, Workspace};

const TIME_TO_READ: Duration = Duration::from_millis(3);
/// A prefix that nothing is bound to asks for one module, and nothing else can be offered.
const TIME_TO_FIND_PREFIX: Duration = Duration::from_millis(50);
const MAX_MODULES: usize = 400;
/// So many of the workspace's own modules are read however long it takes.
const FEW_MODULES: usize = 64;
const COMMON_MODULES: [&str; 2] = ["ietf-inet-types", "ietf-yang-types"];

/// The names of the modules and submodules that the file could name and does not. The likeliest
/// come first, and the number is that of those that are always worth reading.
pub fn names(request: &Request) -> (Vec<String>, usize) {
    let (workspace, file) = (request.workspace, request.file());
    let mut names = workspace.module_names(&file.path);
    let linked: FxHashSet<&str> = (request.unit.links().map(|link| *link.statement))
        .filter(|statement| !statement.arg_span().touches(request.text.offset))
        .map(Stmt::arg)
        .collect();
    names.retain(|name| name != file.name() && !linked.contains(name.as_str()));
    let neighbours =
        if names.len() <= MAX_MODULES { workspace.neighbours(&file.path) } else { Vec::new() };
    let own: FxHashSet<&str> =
        neighbours.iter().filter_map(|path| Some(FileName::of(path)?.module)).collect();
    let is_certain = |name: &str| {
        COMMON_MODULES.contains(&name) || (own.len() <= FEW_MODULES && own.contains(name))
    };
    let typed = QName::split(request.typed(), 0);
    let hint = typed.prefix.unwrap_or(typed.name);
    let hint: Vec<&str> = hint.split('-').filter(|word| !word.is_empty()).collect();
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

/// Shows `visit` the files of the first of `names`. Returns how many names were dealt with.
pub fn read<'a>(
    request: &mut Request<'a>,
    (names, certain): &(Vec<String>, usize),
    mut visit: impl FnMut(&mut Request<'a>, &Arc<SourceFile>),
) -> usize {
    let started = Instant::now();
    let mut time = request.typed_prefix().map_or(TIME_TO_READ, |_| TIME_TO_FIND_PREFIX);
    for (index, name) in names.iter().enumerate() {
        if index > *certain && (index >= MAX_MODULES || started.elapsed() > time) {
            request.is_incomplete = true;
            return index;
        }
        if let Some(found) = request.workspace.find(&request.file().path, name, None) {
            if found.own_prefix() == request.typed_prefix() {
                time = TIME_TO_READ;
            }
            visit(request, &found);
        }
    }
    names.len()
}

/// Shows `visit` the modules that are not imported and that the typed prefix, if any, could mean.
pub fn modules<'a>(
    request: &mut Request<'a>,
    mut visit: impl FnMut(&mut Request<'a>, &Arc<SourceFile>),
) {
    if request.typed_prefix().is_some_and(|it| request.file().module_of_prefix(it).is_some()) {
        return;
    }
    request.is_incomplete = true;
    read(request, &names(request), |request, found| {
        let has_prefix = request.typed_prefix().is_none_or(|it| found.own_prefix() == Some(it));
        if has_prefix && !found.is_submodule() {
            visit(request, found);
        }
    });
}

/// The module's own file, and those of the submodules that it includes.
pub fn files_of(workspace: &Workspace, module: &Arc<SourceFile>) -> Vec<Arc<SourceFile>> {
    let includes = module.tree.body(|it| it == Keyword::Include);
    let submodules = includes.filter_map(|include| workspace.resolve(module, include).file);
    std::iter::once(module.clone()).chain(submodules).collect()
}

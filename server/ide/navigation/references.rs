//! Finds the references to a symbol in the workspace, and remembers those in each module.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::ops::ControlFlow;
use std::sync::{Arc, LazyLock, OnceLock, Weak};

use quick_cache::Weighter;
use quick_cache::sync::{Cache, DefaultLifecycle};
use rustc_hash::{FxBuildHasher, FxHasher};

use super::occurrence::Symbol;
use super::search::{Search, each_uncovered, paths_of};
use crate::ide::Location;
use crate::schema::{Module, Schema};
use crate::syntax::library::Listing;
use crate::syntax::{Span, StmtId};
use crate::workspace::{SourceFile, Workspace, warm};

/// Room for several searches through a whole release of a router.
const CACHE_BYTES: u64 = 8 << 20;

/// Sorted by file and place, without the declaration.
pub fn references(workspace: &Workspace, symbol: &Symbol) -> Vec<Location> {
    let search = Search::new(workspace, symbol);
    let (modules, submodules) =
        search.dependents.split_at(search.dependents.partition_point(|it| !it.is_submodule()));
    let in_module = |file: &Arc<SourceFile>| {
        let schema = (Arc::ptr_eq(file, &symbol.file) || search.wants(file))
            .then(|| Schema::new(workspace, file));
        let found = schema.map(|schema| (in_schema(&search, &schema), paths_of(&schema)));
        workspace.finish_file();
        found.unwrap_or_default()
    };
    let answers: Vec<_> =
        std::iter::once(&symbol.file).chain(modules).map(|it| (it, OnceLock::new())).collect();
    workspace.expect_files(answers.len());
    warm(&answers, |(file, answer)| _ = answer.set(in_module(file)));
    let (mut found, mut covered) = (Vec::new(), search.own_paths.clone());
    for (file, answer) in answers {
        let (locations, paths) = answer.into_inner().unwrap_or_else(|| in_module(file));
        found.extend(locations);
        covered.extend(paths);
    }
    let _ = each_uncovered::<()>(
        workspace,
        submodules,
        covered,
        |it| search.wants(it),
        |schema| {
            found.extend(in_schema(&search, schema));
            ControlFlow::Continue(())
        },
    );
    sort_and_merge(&mut found);
    found
}

pub fn sort_and_merge(locations: &mut Vec<Location>) {
    // Comparing paths is slow, and most neighbours are in one file.
    let order = |a: &Location, b: &Location| {
        let is_same_file = Arc::ptr_eq(&a.file, &b.file);
        let by_path = if is_same_file { Ordering::Equal } else { a.file.path.cmp(&b.file.path) };
        by_path.then(a.span.cmp(&b.span))
    };
    locations.sort_by(order);
    locations.dedup_by(|a, b| order(a, b).is_eq());
}

fn in_schema(search: &Search, schema: &Schema) -> Vec<Location> {
    static CACHE: LazyLock<Cache<Key, Arc<Finding>, Scale, FxBuildHasher>> = LazyLock::new(|| {
        Cache::with(1024, CACHE_BYTES, Scale, FxBuildHasher, DefaultLifecycle::default())
    });
    let symbol = search.symbol;
    let address = |file: &Arc<SourceFile>| Arc::as_ptr(file).addr();
    let key = (address(&symbol.file), symbol.statement().id(), address(schema.unit().file()));
    let inputs = Inputs::of(search, schema);
    if let Some(known) = CACHE.get(&key).filter(|it| it.inputs == inputs) {
        let location =
            |(file, span): &(Weak<_>, Span)| Some(Location { file: file.upgrade()?, span: *span });
        return known.references.iter().filter_map(location).collect();
    }
    let (namesakes, _) = search.namesakes(schema);
    let referring = namesakes.iter().filter(|it| !it.is_declaration && it.means(symbol));
    let found: Vec<_> = referring
        .map(|it| Location { file: it.statement.file().clone(), span: it.span() })
        .collect();
    let references = found.iter().map(|it| (Arc::downgrade(&it.file), it.span)).collect();
    CACHE.insert(key, Arc::new(Finding { inputs, references }));
    found
}

/// The address of the symbol's file, its statement, and the address of the file that was searched.
type Key = (usize, StmtId, usize);

struct Finding {
    inputs: Inputs,
    references: Box<[(Weak<SourceFile>, Span)]>,
}

/// All that the references in a schema follow from. A file never changes, as an edit makes a new
/// one. A weak pointer frees its text and tree, but keeps another file from taking its address.
struct Inputs {
    files: Box<[Weak<SourceFile>]>,
    /// A hash of which of them each import and include leads to.
    links: u64,
    device: Weak<Listing>,
    covers_imports: bool,
}

impl Inputs {
    fn of(search: &Search, schema: &Schema) -> Inputs {
        let units = || schema.modules().flat_map(Module::units);
        let files = units().map(|it| it.file()).chain([&search.symbol.file]);
        let mut links = FxHasher::default();
        units().flat_map(|it| it.links()).for_each(|link| link.unit.hash(&mut links));
        let device = schema.workspace().device(&schema.unit().file().path);
        Inputs {
            files: files.map(Arc::downgrade).collect(),
            links: links.finish(),
            device: device.as_ref().map(Arc::downgrade).unwrap_or_default(),
            covers_imports: search.symbol.is_found_by_paths() && search.covers_imports_of(schema),
        }
    }
}

impl PartialEq for Inputs {
    fn eq(&self, other: &Inputs) -> bool {
        self.files.iter().map(Weak::as_ptr).eq(other.files.iter().map(Weak::as_ptr))
            && self.device.ptr_eq(&other.device)
            && (self.links, self.covers_imports) == (other.links, other.covers_imports)
    }
}

#[derive(Clone)]
struct Scale;

impl Weighter<Key, Arc<Finding>> for Scale {
    /// It may be the last to point at a file, whose shell then counts.
    fn weight(&self, _: &Key, finding: &Arc<Finding>) -> u64 {
        let lists = size_of_val(&*finding.inputs.files) + size_of_val(&*finding.references);
        (size_of::<(Key, Finding, SourceFile)>() + lists) as u64
    }
}

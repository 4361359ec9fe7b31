//! The arguments of `import`, `include` and `belongs-to`, and their prefixes.

use std::time::Instant;

use rustc_hash::FxHashSet;

use super::documentation::Documentation;
use super::item::{Item, ItemKind, UNLIKELY};
use super::ranking::usual;
use super::request::Request;
use super::{nearby, templates, versions};
use crate::ide::site::is_name_part;
use crate::schema::Decl;
use crate::syntax::{Edit, Keyword, Span, line_start};
use crate::workspace::{Catalog, Entry};

/// The factor for the module that a prefix in the file is waiting for.
const AWAITED: f32 = 100.0;
/// The factor for each word that starts both its name and the file's.
const SAME_FAMILY: f32 = 2.0;
/// How many statements of each kind are searched for prefixes that are not bound, and for how many.
const MAX_READ: usize = 2000;
const MAX_AWAITED: usize = 4;
/// How many modules get their description however long it takes.
const ALWAYS_READ: usize = 8;

pub fn modules<'a>(request: &mut Request<'a>, statement: Decl<'a>) {
    let (file, keyword) = (request.file(), statement.keyword());
    let own_module = file.belongs_to().unwrap_or(file.name());
    let catalog = request.workspace.catalog(&file.path);
    let mut excluded = if keyword == Keyword::Import {
        catalog.dependents(own_module)
    } else {
        FxHashSet::default()
    };
    let others = request.unit.links().map(|it| it.statement).filter(|&it| it != statement);
    excluded.extend(others.map(|it| it.arg()).chain([file.name()]));
    let fits = |entry: &&Entry| match keyword {
        _ if excluded.contains(entry.name()) => false,
        Keyword::Include => entry.is_submodule() && entry.module() == own_module,
        _ => !entry.is_submodule(),
    };
    let awaited = awaited(statement, &catalog);
    let mut entries: Vec<(f32, &Entry)> = (catalog.entries().filter(fits))
        .map(|entry| {
            let family =
                entry.name().split('-').zip(file.name().split('-')).take_while(|(a, b)| a == b);
            let need = if awaited.contains(entry.name()) { AWAITED } else { 1.0 };
            (usual::module(entry.users) * SAME_FAMILY.powi(family.count() as i32) * need, entry)
        })
        .collect();
    entries.sort_by(|a, b| b.0.total_cmp(&a.0));
    let started = Instant::now();
    for (index, (prior, entry)) in entries.into_iter().enumerate() {
        if request.wants(entry.name()) {
            // The description is in the whole file, which there may be no time to read.
            let is_read = request.word.starts(entry.name())
                && (index < ALWAYS_READ || started.elapsed() < nearby::TIME_TO_READ);
            request.add(item(request, statement, entry, is_read).prior(prior));
        }
    }
    if catalog.is_cut() && keyword != Keyword::Include {
        let known: FxHashSet<&str> = catalog.entries().map(Entry::name).collect();
        for name in request.workspace.module_names(&file.path) {
            if !known.contains(name.as_str()) && request.wants(&name) {
                request.add(Item::new(name, ItemKind::Module).prior(UNLIKELY));
            }
        }
    }
}

/// The module's name, which brings its prefix along.
fn item(request: &Request, statement: Decl, entry: &Entry, is_read: bool) -> Item {
    let edition = versions::edition(entry.version(), entry.revision());
    let mut item = Item::new(entry.name(), ItemKind::Module).detail(edition);
    let file = is_read.then(|| request.workspace.load(&entry.path).ok()).flatten();
    if let Some((file, root)) = file.as_ref().and_then(|it| Some((it, it.tree.root()?))) {
        item.documentation = Documentation::of(file, root);
    }
    let prefix = match statement.keyword() {
        Keyword::Import => request.naming.importer.free_prefix(entry.name(), entry.own_prefix()),
        Keyword::BelongsTo => entry.own_prefix().unwrap_or(entry.name()).to_owned(),
        _ => return item,
    };
    item.further_edit = prefix_in_block(statement, &prefix, request.word.span());
    templates::with_block(request, item, |snippet| _ = snippet.text(&format!("prefix {prefix};")))
}

/// Fills in the `prefix` of a block that is there already, unless the author has chosen one.
fn prefix_in_block(linkage: Decl, prefix: &str, word: Span) -> Option<Edit> {
    let edit = match linkage.child(Keyword::Prefix) {
        Some(it) if it.arg() == templates::PREFIX_PLACEHOLDER => {
            return Some(Edit::replace(it.arg_span(), prefix));
        }
        Some(it) if !it.has_arg() => Edit::replace(it.span(), format!("prefix {prefix};")),
        _ => return None,
    };
    // Some editors misplace an edit that follows the word on its line.
    (line_start(linkage.tree().text(), edit.span.start()) > word.end()).then_some(edit)
}

/// The modules that the statement's own prefix, or one that is used and not bound, would mean.
fn awaited<'c>(linkage: Decl, catalog: &'c Catalog) -> FxHashSet<&'c str> {
    use Keyword::*;
    let (file, mut prefixes) = (linkage.file(), Vec::from_iter(linkage.child_arg(Prefix)));
    for keyword in [Prefixed, Augment, Deviation, Type, Uses, Base, IfFeature, Path, When, Must] {
        for statement in file.tree.all(keyword).take(MAX_READ) {
            let text = if keyword == Prefixed { statement.keyword_text() } else { statement.arg() };
            let names = text.split(|it| !is_name_part(it)).filter_map(|it| it.split_once(':'));
            for (prefix, _) in names.filter(|(it, _)| file.module_of_prefix(it).is_none()) {
                prefixes.extend(
                    (prefixes.len() < MAX_AWAITED && !prefixes.contains(&prefix)).then_some(prefix),
                );
            }
        }
    }
    let meant = |prefix| catalog.with_prefix(prefix).into_iter().take(MAX_AWAITED);
    prefixes.into_iter().flat_map(meant).map(Entry::name).collect()
}

/// The argument of a `prefix`.
pub fn prefix(request: &mut Request, statement: Decl) {
    if let Some(prefix) = statement.parent().and_then(|it| own_prefix(request, it)) {
        request.add_value(Item::new(prefix, ItemKind::Value).detail("the module's own prefix"));
    }
}

/// The prefix that the module of an `import` or `belongs-to` gives itself (RFC 7950 section 7.1.4), if it is free.
pub fn own_prefix(request: &Request, linkage: Decl) -> Option<String> {
    let (file, is_linkage) =
        (linkage.file(), linkage.is(Keyword::Import) || linkage.is(Keyword::BelongsTo));
    let module = is_linkage.then(|| request.workspace.resolve(file, *linkage).file)??;
    let is_free = |it: &&str| file.module_of_prefix(it).is_none_or(|name| name == linkage.arg());
    module.own_prefix().filter(is_free).map(String::from)
}

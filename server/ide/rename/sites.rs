//! The places in which a name has to change.

use std::collections::BTreeMap;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{Refusal, clashes, members, place, read_only};
use crate::ide::navigation::{Occurrence, Resolver, Search, Symbol};
use crate::ide::{Change, Location};
use crate::schema::{Decl, Schema};
use crate::syntax::{Edit, Format, Keyword, Span};
use crate::workspace::{SourceFile, Workspace};

/// A place where the old name is written, with what it means in all schemas together.
struct Site {
    location: Location,
    pieces: Vec<Span>,
    is_wanted: bool,
    other_meaning: Option<Symbol>,
    depends_on_use: bool,
    /// The name of an extension, in the keyword of its use.
    is_keyword: bool,
}

struct Sites<'s> {
    symbol: &'s Symbol,
    all: BTreeMap<(PathBuf, Span), Site>,
    /// The files of the modules that were searched.
    searched: FxHashSet<PathBuf>,
}

pub fn edits(workspace: &Workspace, symbol: &Symbol, new_name: &str) -> Result<Change, Refusal> {
    let mut sites = Sites { symbol, all: BTreeMap::new(), searched: FxHashSet::default() };
    let search = Search::new(workspace, symbol);
    until_refused(search.each_schema(workspace, |schema| {
        sites
            .search(&search, schema, new_name)
            .err()
            .map_or(ControlFlow::Continue(()), ControlFlow::Break)
    }))?;
    // The grouping of an imported module has users that know nothing of the symbol.
    let reusable = sites.wanted().filter(|it| it.depends_on_use).map(|it| it.location.file.clone());
    let mut imported: Vec<_> = reusable.filter(|it| !sites.searched.contains(&it.path)).collect();
    imported.dedup_by(|a, b| a.path == b.path);
    for file in &imported {
        let search = Search::from(workspace, symbol, file);
        until_refused(search.each_schema(workspace, |schema| {
            let (found, resolver) = search.namesakes_where(schema, |it| it.file().is_copy_of(file));
            sites.add(&resolver, &found).err().map_or(ControlFlow::Continue(()), ControlFlow::Break)
        }))?;
    }
    let mut change = Change::default();
    for site in sites.wanted() {
        let file = &site.location.file;
        if change.edits.last().is_none_or(|(last, _)| last.path != file.path) {
            sites.check_file(workspace, file)?;
        }
        sites.check(site)?;
        for (index, &piece) in site.pieces.iter().enumerate() {
            let text =
                if index == 0 { members::spelled(new_name, file, piece) } else { String::new() };
            change.add_edit(file, Edit::replace(piece, text));
        }
    }
    Ok(change)
}

fn until_refused(outcome: ControlFlow<Refusal>) -> Result<(), Refusal> {
    outcome.break_value().map_or(Ok(()), Err)
}

pub fn ambiguity(name: &Location, one: &Symbol, other: &Symbol) -> Refusal {
    format!(
        "\"{}\" at {} means different {} where it is used: the one at {} and the one at {}",
        one.name(),
        place(name),
        if one.is_node() { "nodes" } else { "values" },
        place(&one.location()),
        place(&other.location()),
    )
}

impl Sites<'_> {
    fn wanted(&self) -> impl Iterator<Item = &Site> {
        self.all.values().filter(|site| site.is_wanted)
    }

    fn search(&mut self, search: &Search, schema: &Schema, new_name: &str) -> Result<(), Refusal> {
        let (found, mut resolver) = search.namesakes(schema);
        clashes::check(schema, &mut resolver, self.symbol, new_name)?;
        self.check_standard_extensions(schema)?;
        if self.symbol.is_member() {
            members::check_expressions(schema, &mut resolver, self.symbol)?;
        }
        self.searched.extend(schema.module().units().map(|unit| unit.file().path.clone()));
        self.add(&resolver, &found)
    }

    /// Tools know these by their name and their module's, not by their definition.
    fn check_standard_extensions(&self, schema: &Schema) -> Result<(), Refusal> {
        let is_standard =
            |it: &Decl| it.data_extension().is_some() || it.file().known_extension(**it).is_some();
        let is_affected = |it: &Decl| {
            let names = it.target().map(|target| [Some(target), target.module().main().root()]);
            names.into_iter().flatten().flatten().any(|it| Symbol::of(it) == *self.symbol)
        };
        let uses = schema.module().units().flat_map(|unit| unit.all(Keyword::Prefixed));
        uses.filter(is_standard).find(is_affected).map_or(Ok(()), |it| {
            let place = place(&Location { file: it.file().clone(), span: it.span() });
            Err(format!("`{}` at {place} is standard only under this name", it.keyword_text()))
        })
    }

    fn add(&mut self, resolver: &Resolver, found: &[Occurrence]) -> Result<(), Refusal> {
        if resolver.has_given_up() {
            return Err("the paths with this name lead to too many places to check them all".into());
        }
        for occurrence in found {
            let (file, span) = (occurrence.statement.file(), occurrence.span());
            let site = self.all.entry((file.path.clone(), span)).or_insert_with(|| Site {
                location: Location { file: file.clone(), span },
                pieces: occurrence.pieces.to_vec(),
                is_wanted: false,
                other_meaning: None,
                depends_on_use: occurrence.depends_on_use,
                is_keyword: occurrence.expected == Keyword::Extension && !occurrence.is_declaration,
            });
            for meaning in occurrence.symbols() {
                if meaning == *self.symbol {
                    site.is_wanted = true;
                } else {
                    site.other_meaning.get_or_insert(meaning);
                }
            }
        }
        Ok(())
    }

    fn check(&self, site: &Site) -> Result<(), Refusal> {
        if let Some(other) = &site.other_meaning {
            return Err(ambiguity(&site.location, self.symbol, other));
        }
        if site.is_keyword && site.location.file.tree.format() == Format::Yin {
            return Err(xml_refusal(&site.location));
        }
        Ok(())
    }

    fn check_file(&self, workspace: &Workspace, file: &Arc<SourceFile>) -> Result<(), Refusal> {
        let name = self.symbol.name();
        if let Some(library) = read_only(workspace, file) {
            return Err(format!("\"{name}\" is referred to in {library}"));
        }
        if self.symbol.statement().is(Keyword::Prefix) {
            let mut elements =
                file.tree.all(Keyword::Prefixed).filter(|_| file.tree.format() == Format::Yin);
            let element = elements.find(|it| it.extension_name().is_some_and(|it| it.0 == name));
            let location = element.map(|it| Location { file: file.clone(), span: it.span() });
            return location.map_or(Ok(()), |it| Err(xml_refusal(&it)));
        }
        // In another revision of the module, the submodule needs the old name.
        let home = self.symbol.file.belongs_to().unwrap_or(self.symbol.file.name());
        if file.belongs_to() != Some(home) || workspace.candidates(&file.path, home).len() < 2 {
            return Ok(());
        }
        let is_unchanged_owner = |it: &Arc<SourceFile>| {
            it.name() == home
                && !self.searched.contains(&it.path)
                && !it.is_copy_of(&self.symbol.file)
        };
        workspace.dependents(file).into_iter().find(is_unchanged_owner).map_or(Ok(()), |owner| {
            let owner = owner.path.file_name().unwrap_or_default().display();
            Err(format!(
                "submodule \"{}\" refers to \"{name}\" and is part of {owner} too",
                file.name()
            ))
        })
    }
}

fn xml_refusal(element: &Location) -> Refusal {
    format!("the name is part of an XML element at {}; convert that file to YANG", place(element))
}

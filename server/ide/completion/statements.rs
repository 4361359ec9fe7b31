//! The statements that may start at the cursor.

use rustc_hash::FxHashSet;

use super::item::{Item, ItemKind};
use super::ranking::usual;
use super::request::Request;
use super::templates::{write_block, write_head};
use super::{definitions, linkages, versions};
use crate::ide::Snippet;
use crate::ide::site::Gap;
use crate::schema::{Builtin, Decl, Node, NodeKind};
use crate::syntax::argument::version::Scheme;
use crate::syntax::substatements::{Cardinality, Section, Substatements};
use crate::syntax::{Keyword, Stmt, editing};
use crate::versioning::{children_known_as, history};
use crate::workspace::{Known, SourceFile};

/// The modules of the versioning schemes that are at hand in every workspace.
const SCHEME_MODULES: [&str; 4] =
    ["ietf-module-tags", "ietf-semver", "ietf-yang-semver", "ietf-yang-revisions"];

/// The factors for a statement that its parent lacks and needs, and for an extension that it has.
const REQUIRED: f32 = 1000.0;
const REPEATED_EXTENSION: f32 = 0.1;

/// The priors of the versioning extensions, and of all others.
const KNOWN_EXTENSION: f32 = 0.2;
const OTHER_EXTENSION: f32 = 0.05;

pub fn offer<'a>(request: &mut Request<'a>, gap: Gap<'a>) {
    let place = Place::new(request.unit.decl(gap.parent.id()), gap, request.word.text.offset);
    if request.word.prefix().is_none() {
        keywords(request, &place);
    }
    extensions(request, &place);
}

/// A gap, with what is written around it.
struct Place<'a> {
    parent: Decl<'a>,
    gap: Gap<'a>,
    is_present: [bool; Keyword::COUNT],
    extensions: FxHashSet<&'a str>,
    /// In a module, the parts that may go on here.
    sections: std::ops::RangeInclusive<Section>,
}

impl<'a> Place<'a> {
    fn new(parent: Decl<'a>, gap: Gap<'a>, offset: usize) -> Place<'a> {
        let mut is_present = [false; Keyword::COUNT];
        let (mut first, mut last) = (Section::Header, Section::Body);
        for sibling in gap.siblings() {
            is_present[sibling.keyword() as usize] = true;
            match Section::of(sibling.keyword()).filter(|_| parent.parent().is_none()) {
                Some(section) if sibling.span().start() < offset => first = first.max(section),
                Some(section) => last = last.min(section),
                None => {}
            }
        }
        let extensions =
            gap.siblings().filter(|it| it.is(Keyword::Prefixed)).map(Stmt::keyword_text).collect();
        Place { parent, gap, is_present, extensions, sections: first.min(last)..=first.max(last) }
    }

    fn has(&self, keyword: Keyword) -> bool {
        self.is_present[keyword as usize]
    }

    /// What the table of substatements cannot say.
    fn admits(&self, keyword: Keyword) -> bool {
        use Keyword::*;
        let parent = self.parent;
        let around = || parent.with_ancestors();
        match (parent.keyword(), keyword) {
            (Module | Submodule, _) => {
                Section::of(keyword).is_none_or(|section| self.sections.contains(&section))
            }
            (Type, _) => restricts(parent, keyword),
            (Refine | Deviate, _) => parent.node().is_none_or(|it| amends(parent, it, keyword)),
            (_, Action | Notification)
                if around().any(|it| matches!(it.keyword(), Rpc | Action | Notification)) =>
            {
                false
            }
            (Augment, Case) => parent.node().is_none_or(|it| it.kind() == NodeKind::Choice),
            (Augment, Action | Notification) => parent
                .node()
                .is_none_or(|it| matches!(it.kind(), NodeKind::Container | NodeKind::List)),
            (_, Default) => parent.child_arg(Mandatory) != Some("true"),
            _ => true,
        }
    }

    fn admits_known(&self, known: Known) -> bool {
        let file = self.parent.file();
        let is_present = |known| {
            children_known_as(file, *self.parent, known).any(|it| Some(it) != self.gap.typed)
        };
        known.may_stand_in(Some(*self.parent))
            && match known {
                Known::ModuleTag | Known::RevisionOrDerived => true,
                Known::StatusDescription => self.parent.arg() != "current",
                Known::ImportVersions => !self.has(Keyword::RevisionDate) && !is_present(known),
                _ => !is_present(known),
            }
    }
}

/// RFC 7950 section 9: a derived type can only be narrowed.
fn restricts(statement: Decl, keyword: Keyword) -> bool {
    use Keyword::*;
    let Some(base) = statement.base_type() else { return true };
    let is_derived = Builtin::from_name(statement.arg()).is_none();
    let is_yang_1 = statement.unit().yang_version() == crate::syntax::YangVersion::V1;
    base.builtin().restrictions().contains(&keyword)
        && match keyword {
            FractionDigits | Path | Base | Type => !is_derived,
            Enum | Bit => !(is_derived && is_yang_1),
            RequireInstance => !(base.builtin() == Builtin::Leafref && is_yang_1),
            _ => true,
        }
}

/// A `refine` or `deviate` can give its target only what the target could have had itself.
fn amends(amendment: Decl, target: Node, keyword: Keyword) -> bool {
    let table = Substatements::of_keyword(Keyword::from_name(target.kind().name()));
    table.cardinality(keyword, amendment.unit().yang_version()) != Cardinality::Never
}

fn keywords(request: &mut Request, place: &Place) {
    let parent = place.parent;
    let table = parent.data_extension().and_then(|it| it.substatements());
    let table = table.unwrap_or_else(|| Substatements::of(*parent));
    if parent.is_opaque() && parent.file().known_extension(*parent).is_none() {
        let is_nested = |it: &&Keyword| !matches!(it, Keyword::Module | Keyword::Submodule);
        for &keyword in Keyword::ALL.iter().filter(is_nested) {
            request.add(
                statement(request, place, keyword)
                    .prior(usual::statement(keyword, &place.gap, table)),
            );
        }
    }
    let of_type = Builtin::from_name(parent.arg()).filter(|_| parent.is(Keyword::Type));
    for slot in table.slots() {
        let (keyword, is_present) = (slot.keyword, place.has(slot.keyword));
        let is_required = match slot.cardinality(request.unit.yang_version()) {
            Cardinality::Required if !is_present => true,
            Cardinality::Optional if !is_present => false,
            Cardinality::Any => false,
            _ => continue,
        };
        let is_required =
            is_required || (!is_present && of_type.and_then(Builtin::required) == Some(keyword));
        if place.admits(keyword) {
            let item = statement(request, place, keyword);
            request.add(match is_required {
                true => item.fit(REQUIRED),
                false => item.prior(usual::statement(keyword, &place.gap, table)),
            });
        }
    }
}

fn statement(request: &Request, place: &Place, keyword: Keyword) -> Item {
    let mut snippet = Snippet::default();
    snippet.text(keyword.name());
    match (keyword == Keyword::Prefix)
        .then(|| linkages::own_prefix(request, place.parent))
        .flatten()
    {
        Some(prefix) => drop(snippet.text(" ").placeholder(&prefix)),
        None => write_head(&mut snippet, keyword),
    }
    let required = Substatements::of_keyword(keyword).required();
    match keyword {
        Keyword::Revision => write_revision(request, &mut snippet),
        Keyword::List => write_list(request, &mut snippet),
        Keyword::Deviation => write_block(request, &mut snippet, &[Keyword::Deviate]),
        _ if !required.is_empty() || holds_nodes(keyword) => {
            write_block(request, &mut snippet, required);
        }
        _ => drop(snippet.text(";")),
    }
    let summary = format!("{} (RFC 7950 section {})", keyword.summary(), keyword.section());
    let item = Item::new(keyword.name(), ItemKind::Keyword).explained(summary);
    Item { snippet: request.word.ends_line().then_some(snippet), ..item }
}

fn holds_nodes(keyword: Keyword) -> bool {
    use Keyword::*;
    Substatements::of_keyword(keyword).slot(Leaf).is_some()
        || matches!(keyword, Rpc | Action | Refine)
}

fn write_list(request: &Request, snippet: &mut Snippet) {
    let indent = editing::indent_unit(request.unit.tree());
    snippet.text(&format!(" {{\n{indent}key \"")).placeholder("id");
    snippet.text(&format!("\";\n{indent}leaf ")).repeat_placeholder("id");
    snippet.text(&format!(" {{\n{indent}{indent}type ")).placeholder("string");
    snippet.text(&format!(";\n{indent}}}\n}}"));
}

/// With the next version, in a module that declares one in each revision.
fn write_revision(request: &Request, snippet: &mut Snippet) {
    let (file, indent) = (request.file(), editing::indent_unit(request.unit.tree()));
    snippet.text(" {\n").text(indent);
    let previous = history::revisions(file).into_iter().find_map(|revision| revision.version);
    if let Some(previous) = previous.filter(|it| it.scheme != Scheme::OpenConfig) {
        let [(next, _), ..] = versions::successors(&previous.version);
        snippet.text(previous.statement.keyword_text()).text(" \"");
        snippet.placeholder(&next.spelled(previous.scheme)).text("\";\n").text(indent);
    }
    snippet.text("description \"").placeholder("text").text("\";\n}");
}

fn extensions<'a>(request: &mut Request<'a>, place: &Place<'a>) {
    let make = |request: &Request, label: String, file: &SourceFile, definition: Stmt| {
        let known = Known::of(file.belongs_to().unwrap_or(file.name()), definition.arg());
        let mut snippet = Snippet::default();
        snippet.text(&label);
        if let Some(argument) = definition.child_arg(Keyword::Argument) {
            // With nothing between the quotes, the editor offers the tags or versions unfiltered.
            match known {
                Some(_) => snippet.text(" \"").cursor().text("\""),
                None => snippet.text(" \"").placeholder(argument).text("\""),
            };
        }
        snippet.text(";");
        let fit = if place.extensions.contains(label.as_str()) { REPEATED_EXTENSION } else { 1.0 };
        let item = Item::in_file(label, ItemKind::Keyword, file, definition)
            .prior(known.map_or(OTHER_EXTENSION, |_| KNOWN_EXTENSION))
            .fit(fit);
        let item = Item { snippet: request.word.ends_line().then_some(snippet), ..item };
        known.is_none_or(|known| place.admits_known(known)).then_some(item)
    };
    for (prefix, module) in request.modules_in_reach() {
        for definition in module.top_level(Keyword::Extension) {
            let label = format!("{prefix}:{}", definition.arg());
            if let Some(item) = make(request, label, definition.file(), *definition) {
                request.add(item);
            }
        }
    }
    let make_known = |request: &Request, label, module: &SourceFile, definition: Stmt| {
        Known::of(module.name(), definition.arg())?;
        make(request, label, module, definition)
    };
    let file = request.file();
    for name in SCHEME_MODULES.into_iter().filter(|it| file.prefix_of_module(it).is_none()) {
        let belongs = Known::ALL.iter().any(|it| it.0 == name && place.admits_known(it.2));
        let found = belongs.then(|| request.workspace.find(&file.path, name, None));
        if let Some(module) = found.flatten() {
            definitions::of_module(request, &module, Keyword::Extension, &make_known);
        }
    }
    // Other modules are searched once the word starts nothing that is at hand.
    request.is_incomplete = true;
    if !request.word.typed().is_empty() && !request.has_item_starting_so() {
        definitions::not_imported(request, Keyword::Extension, make);
    }
}

//! Typedefs, groupings, identities, features and extensions, whether imported yet or not.

use std::sync::Arc;

use super::documentation::Documentation;
use super::item::{Item, ItemKind, Rank};
use super::nearby;
use super::request::{Request, has_letters};
use super::templates::write_block;
use crate::ide::Snippet;
use crate::schema::{Builtin, Decl};
use crate::syntax::argument::name::{QName, is_identifier};
use crate::syntax::{Keyword, Stmt, YangVersion};
use crate::workspace::SourceFile;

/// How many definitions of modules that are not imported one list shows.
const MAX_NOT_IMPORTED: usize = 100;

pub fn types<'a>(request: &mut Request<'a>, statement: Decl<'a>) {
    let is_in_yang_1_union = request.unit.yang_version() == YangVersion::V1
        && statement.parent().is_some_and(|it| it.is(Keyword::Type));
    let is_legal =
        |it: &&Builtin| !is_in_yang_1_union || !matches!(it, Builtin::Empty | Builtin::Leafref);
    let builtins = Builtin::ALL.iter().filter(is_legal);
    for builtin in builtins.filter(|_| !request.text.before.contains(':')).collect::<Vec<_>>() {
        let mut item = Item::new(builtin.name(), ItemKind::Keyword).detail("built-in type");
        if let Some(required) = builtin.required().filter(|_| request.is_unfinished()) {
            let mut snippet = Snippet::default();
            write_block(request, snippet.text(builtin.name()), &[required]);
            item.snippet = Some(snippet);
        }
        request.add(item);
    }
    offer(request, statement, Keyword::Typedef, |typedef| !typedef.contains(*statement));
}

pub fn groupings<'a>(request: &mut Request<'a>, uses: Decl<'a>) {
    offer(request, uses, Keyword::Grouping, |grouping| !grouping.contains(*uses));
}

pub fn bases<'a>(request: &mut Request<'a>, base: Decl<'a>) {
    let derived = base.parent().filter(|parent| parent.is(Keyword::Identity));
    offer(request, base, Keyword::Identity, |identity| {
        derived.is_none_or(|it| it != identity && identity.derives_from(it) != Some(true))
    });
}

pub fn features<'a>(request: &mut Request<'a>, statement: Decl<'a>) {
    let has_operators =
        request.unit.yang_version() == YangVersion::V1_1 && request.text.quote.is_some();
    let previous = request.leading().trim_end().rsplit([' ', '\t', '\n', '(']).next();
    let expects_feature = matches!(previous, None | Some("" | "and" | "or" | "not"));
    if expects_feature {
        offer(request, statement, Keyword::Feature, |feature| !feature.contains(*statement));
    }
    if has_operators && request.typed_prefix().is_none() {
        let operators: &[&str] = if expects_feature { &["not"] } else { &["and", "or"] };
        request.add_keywords(operators, Rank::Unlikely);
    }
}

fn offer<'a>(
    request: &mut Request<'a>,
    statement: Decl<'a>,
    keyword: Keyword,
    fits: impl Fn(Decl<'a>) -> bool,
) {
    let kind = match keyword {
        Keyword::Typedef => ItemKind::Type,
        Keyword::Grouping => ItemKind::Grouping,
        Keyword::Identity => ItemKind::Identity,
        _ => ItemKind::Feature,
    };
    let add = |request: &mut Request<'a>, qualifier: &str, definition: Decl<'a>, rank| {
        let name = definition.arg();
        if is_identifier(name) && request.wants(name) && fits(definition) {
            request.add(Item::of(format!("{qualifier}{name}"), kind, definition).rank(rank));
        }
    };
    let own_prefix = request.typed_prefix().map(|prefix| format!("{prefix}:"));
    if request.typed_prefix().is_none_or(|it| request.file().own_prefix() == Some(it)) {
        let qualifier = own_prefix.unwrap_or_default();
        statement.visible(keyword).for_each(|it| add(request, &qualifier, it, Rank::Likely));
    }
    for (prefix, module) in request.modules_in_reach() {
        if module != statement.module() {
            let qualifier = format!("{prefix}:");
            module.top_level(keyword).for_each(|it| add(request, &qualifier, it, Rank::Unlikely));
        }
    }
    not_imported(request, keyword, |_, label, _, definition| {
        let base_type = definition.child_arg(Keyword::Type).unwrap_or_default();
        Some(Item::new(label, kind).detail(format!("{keyword} {base_type}").trim_end()))
    });
}

/// Offers the definitions that match the word, in modules that are not imported. `make` gets the
/// label, the module and the definition.
pub fn not_imported<'a>(
    request: &mut Request<'a>,
    keyword: Keyword,
    make: impl Fn(&Request<'a>, String, &SourceFile, Stmt) -> Option<Item>,
) {
    let mut room = MAX_NOT_IMPORTED;
    nearby::modules(request, |request, module| {
        if room > 0 {
            room = room.saturating_sub(of_module(request, module, keyword, &make));
        }
    });
}

/// As `not_imported`, for one module. Returns how many it offered.
pub fn of_module<'a>(
    request: &mut Request<'a>,
    module: &Arc<SourceFile>,
    keyword: Keyword,
    make: &impl Fn(&Request<'a>, String, &SourceFile, Stmt) -> Option<Item>,
) -> usize {
    let typed = QName::split(request.typed(), 0).name.to_owned();
    let is_prefix = module.own_prefix().is_some_and(|it| it.starts_with(request.typed()));
    let matches = |name: &str| {
        let starts_word = |word: &str| word.starts_with(&typed[..typed.len().min(2)]);
        is_prefix || (has_letters(name, &typed) && name.split('-').any(starts_word))
    };
    let mut count = 0;
    for file in nearby::files_of(request.workspace, module) {
        let definitions = file.tree.body(|it| it == keyword);
        for definition in definitions.filter(|it| is_identifier(it.arg()) && matches(it.arg())) {
            let Some(qualifier) = request.qualifier(module) else { return count };
            let label = qualifier.name(definition.arg());
            let Some(mut item) = make(request, label, module, definition) else { continue };
            item.documentation = Documentation::of(&file, definition);
            item.is_deprecated =
                definition.child_arg(Keyword::Status).is_some_and(|it| it != "current");
            request.add(qualifier.equip(item));
            count += 1;
            if count >= MAX_NOT_IMPORTED && request.typed_prefix().is_none() {
                return count;
            }
        }
    }
    count
}

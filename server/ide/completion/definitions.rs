//! Typedefs, groupings, identities, features and extensions, whether imported yet or not.

use std::ops::ControlFlow;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::item::{Item, ItemKind, UNLIKELY};
use super::nearby;
use super::own_prefix::Mention;
use super::ranking::usual;
use super::request::Request;
use super::templates::{with_block, write_head};
use super::word::has_letters;
use crate::schema::{Builtin, Decl};
use crate::syntax::argument::name::{QName, is_identifier};
use crate::syntax::{Keyword, Stmt, YangVersion};
use crate::workspace::SourceFile;

/// How many definitions of modules that are not imported one list shows.
const MAX_NOT_IMPORTED: usize = 100;

/// How many groupings are followed in search of those that would close a circle.
const MAX_HOLDERS: usize = 200;

pub fn types<'a>(request: &mut Request<'a>, statement: Decl<'a>) {
    let is_in_yang_1_union = request.unit.yang_version() == YangVersion::V1
        && statement.parent().is_some_and(|it| it.is(Keyword::Type));
    let is_legal =
        |it: &&Builtin| !is_in_yang_1_union || !matches!(it, Builtin::Empty | Builtin::Leafref);
    let builtins = Builtin::ALL.iter().filter(is_legal);
    for builtin in builtins.filter(|_| !request.word.text.before.contains(':')).collect::<Vec<_>>()
    {
        let item = Item::new(builtin.name(), ItemKind::Keyword)
            .detail("built-in type")
            .prior(usual::builtin(*builtin));
        request.add(match builtin.required() {
            Some(required) => with_block(request, item, |snippet| {
                write_head(snippet.text(required.name()), required);
                snippet.text(";");
            }),
            None => item,
        });
    }
    offer(request, statement, Keyword::Typedef, |typedef| !typedef.contains(*statement));
}

pub fn groupings<'a>(request: &mut Request<'a>, uses: Decl<'a>) {
    let holders = holders_of(uses);
    offer(request, uses, Keyword::Grouping, |grouping| !holders.contains(&grouping));
}

/// The groupings of the file that hold `uses`, or use one that does. It can name none of them.
fn holders_of(uses: Decl<'_>) -> FxHashSet<Decl<'_>> {
    let (unit, mut found, mut pending) = (uses.unit(), FxHashSet::default(), vec![uses]);
    while let Some(inner) = pending.pop().filter(|_| found.len() < MAX_HOLDERS) {
        let around = inner.ancestors().filter(|it| it.is(Keyword::Grouping));
        // A grouping is no part of the one that it is defined in.
        let count = if inner == uses { usize::MAX } else { 1 };
        for (depth, grouping) in around.take(count).enumerate() {
            if found.insert(grouping) && depth == 0 {
                let root = unit.tree().root().into_iter();
                let namers = root.flat_map(|it| it.referrers(Keyword::Grouping, grouping.arg()));
                pending.extend(
                    namers.map(|it| unit.decl(it.id())).filter(|it| it.target() == Some(grouping)),
                );
            }
        }
    }
    found
}

pub fn bases<'a>(request: &mut Request<'a>, base: Decl<'a>) {
    let derived = base.parent().filter(|parent| parent.is(Keyword::Identity));
    offer(request, base, Keyword::Identity, |identity| {
        derived.is_none_or(|it| it != identity && identity.derives_from(it) != Some(true))
    });
}

pub fn features<'a>(request: &mut Request<'a>, statement: Decl<'a>) {
    let has_operators =
        request.unit.yang_version() == YangVersion::V1_1 && request.word.text.quote.is_some();
    let previous = request.word.leading().trim_end().rsplit([' ', '\t', '\n', '(']).next();
    let expects_feature = matches!(previous, None | Some("" | "and" | "or" | "not"));
    if expects_feature {
        offer(request, statement, Keyword::Feature, |feature| !feature.contains(*statement));
    }
    if has_operators && request.word.prefix().is_none() {
        let operators: &[&str] = if expects_feature { &["not"] } else { &["and", "or"] };
        request.add_keywords(operators, UNLIKELY);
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
    let add = |request: &mut Request<'a>, definition: Decl<'a>, prior| {
        let module = definition.module().main().file();
        let name = request.name(module, definition.arg(), Mention::Definition);
        if let Some(name) = name.filter(|_| is_identifier(definition.arg()) && fits(definition)) {
            request.add(name.item(|label| Item::of(label, kind, definition).prior(prior)));
        }
    };
    if request.word.prefix().is_none_or(|it| request.file().own_prefix() == Some(it)) {
        let mut own: Vec<_> =
            statement.visible(keyword).map(|it| (it, usual::own(it, statement))).collect();
        // A long list is cut, so the likeliest go in first.
        own.sort_by(|a, b| b.1.total_cmp(&a.1));
        own.into_iter().for_each(|(definition, prior)| add(request, definition, prior));
    }
    for (_, module) in request.modules_in_reach() {
        if module != statement.module() {
            module.top_level(keyword).for_each(|it| add(request, it, usual::foreign(*it)));
        }
    }
    not_imported(request, keyword, |_, label, file, definition| {
        Some(Item::in_file(label, kind, file, definition).prior(usual::foreign(definition)))
    });
}

/// Offers the definitions that match the word, in modules that are not imported. `make` gets the
/// label, and the definition with its file.
pub fn not_imported<'a>(
    request: &mut Request<'a>,
    keyword: Keyword,
    make: impl Fn(&Request<'a>, String, &SourceFile, Stmt) -> Option<Item>,
) {
    let mut count = 0;
    nearby::modules(request, |request, module| {
        count += of_module(request, module, keyword, &make);
        if count < MAX_NOT_IMPORTED { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
}

/// As `not_imported`, for one module. Returns how many it offered.
pub fn of_module<'a>(
    request: &mut Request<'a>,
    module: &Arc<SourceFile>,
    keyword: Keyword,
    make: &impl Fn(&Request<'a>, String, &SourceFile, Stmt) -> Option<Item>,
) -> usize {
    let typed = QName::split(request.word.typed(), 0).name.to_owned();
    let is_prefix = module.own_prefix().is_some_and(|it| it.starts_with(request.word.typed()));
    let matches = |name: &str| {
        let starts_word = |word: &str| word.starts_with(&typed[..typed.len().min(2)]);
        is_prefix || (has_letters(name, &typed) && name.split('-').any(starts_word))
    };
    let mut count = 0;
    for file in nearby::files_of(request.workspace, module) {
        let definitions = file.tree.body(|it| it == keyword);
        for definition in definitions.filter(|it| matches(it.arg()) && is_identifier(it.arg())) {
            let Some(name) = request.name(module, definition.arg(), Mention::Definition) else {
                continue;
            };
            let Some(item) = make(request, name.label.clone(), &file, definition) else { continue };
            request.add(name.item(|_| item));
            count += 1;
            if count >= MAX_NOT_IMPORTED && request.word.prefix().is_none() {
                return count;
            }
        }
    }
    count
}

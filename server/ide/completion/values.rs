//! The values of a type, and arguments that are one of a few words.

use std::ops::ControlFlow;

use super::item::{Item, ItemKind, LIKELY, UNLIKELY, USUAL};
use super::own_prefix::Mention;
use super::ranking::usual;
use super::request::Request;
use super::{nearby, templates};
use crate::ide::navigation::value_types;
use crate::schema::{Builtin, Decl, Module, Node, NodeKind, Schema, Type};
use crate::syntax::argument::is_space;
use crate::syntax::argument::name::words;
use crate::syntax::argument::range::Ranges;
use crate::syntax::{ArgumentKind, Keyword};

/// Where a value is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Usage {
    Default,
    /// In an XPath literal, compared with a node.
    Comparison,
    /// The second argument of `derived-from`, which can be the base itself.
    Ancestor,
}

pub fn fixed(request: &mut Request, choices: &[&str]) {
    choices.iter().for_each(|&choice| request.add(Item::new(choice, ItemKind::Value)));
}

/// The argument of a statement that takes one of a few words.
pub fn choices(request: &mut Request, keyword: Keyword) {
    let ArgumentKind::OneOf(choices) = keyword.argument() else { return };
    for &choice in choices {
        let prior = if usual::argument(keyword) == Some(choice) { LIKELY } else { USUAL };
        let item = Item::new(choice, ItemKind::Value).prior(prior);
        request.add(match keyword == Keyword::Deviate && choice != "not-supported" {
            true => templates::with_block(request, item, |snippet| _ = snippet.cursor()),
            false => item,
        });
    }
}

pub fn defaults<'a>(request: &mut Request<'a>, statement: Decl<'a>) {
    let Some(parent) = statement.parent() else { return };
    let node = parent.node().filter(|_| !parent.is(Keyword::Typedef));
    if let Some(choice) = node.filter(|it| it.kind() == NodeKind::Choice) {
        for case in choice.children() {
            if let Some(definition) = case.decl() {
                request.add(Item::of(case.name(), ItemKind::Member, definition));
            }
        }
        return;
    }
    let written = parent.child(Keyword::Type).and_then(Decl::resolved_type);
    let Some(value_type) = written.or_else(|| node?.value_type()) else { return };
    let is_bits = value_type.builtin() == Builtin::Bits;
    request.word.choose(|character| !(is_bits && is_space(character)));
    of_type(request, value_type, node, Usage::Default);
}

/// `node` has the type, and is where the path of a leafref starts.
pub fn of_type<'a>(
    request: &mut Request<'a>,
    value_type: Type<'a>,
    node: Option<Node<'a>>,
    usage: Usage,
) {
    for alternative in value_types(value_type, node) {
        match alternative.builtin() {
            Builtin::Boolean => fixed(request, &["true", "false"]),
            Builtin::Enumeration | Builtin::Bits => members(request, alternative),
            Builtin::Identityref => identities(request, alternative, usage),
            _ if usage == Usage::Default => bounds(request, alternative),
            _ => {}
        }
    }
}

fn members(request: &mut Request, value_type: Type) {
    let leading = request.word.leading().to_owned();
    let is_set = |name| {
        value_type.builtin() == Builtin::Bits && words(&leading).any(|(_, word)| word == name)
    };
    for member in value_type.members().filter(|it| !is_set(it.decl.arg())) {
        if request.wants(member.decl.arg()) {
            let item = Item::of(member.decl.arg(), ItemKind::Member, member.decl);
            request.add_value(item.detail(format!("{} {}", member.decl.keyword(), member.value)));
        }
    }
}

fn bounds(request: &mut Request, value_type: Type) {
    let Some(range) = value_type.range() else { return };
    for (bound, detail) in [(range.min(), "the least value"), (range.max(), "the greatest value")] {
        let label = Ranges::between(bound, bound).display(value_type.fraction_digits());
        request.add(Item::new(label, ItemKind::Value).detail(detail).prior(UNLIKELY));
    }
}

/// Those of every module that the file needs, directly or not, or that the typed prefix could mean.
fn identities(request: &mut Request, value_type: Type, usage: Usage) {
    let bases: Vec<Decl> = value_type.bases().filter_map(Decl::target).collect();
    let Some(schema) = bases.first().map(|base| base.schema()) else { return };
    schema.modules().for_each(|module| identities_of(request, module, &bases, usage));
    if request.word.prefix().is_some() {
        nearby::modules(request, |request, found| {
            identities_of(request, Schema::new(request.workspace, found).module(), &bases, usage);
            ControlFlow::Continue(())
        });
    }
}

fn identities_of(request: &mut Request, module: Module, bases: &[Decl], usage: Usage) {
    let fits = |identity: Decl| {
        bases.iter().all(|&base| identity.derives_from(base) == Some(true))
            || (usage == Usage::Ancestor && bases.iter().any(|base| **base == *identity))
    };
    let mention = if usage == Usage::Default { Mention::Default } else { Mention::Literal };
    for identity in module.top_level(Keyword::Identity).filter(|&it| fits(it)) {
        if let Some(name) = request.name(module.main().file(), identity.arg(), mention) {
            request.add(name.item(|label| Item::of(label, ItemKind::Identity, identity)));
        }
    }
}

/// An `enum` or `bit` that narrows a typedef.
pub fn inherited_members(request: &mut Request, statement: Decl) {
    let Some(parent) = statement.parent().filter(|it| it.is(Keyword::Type)) else { return };
    request.word.choose(|_| true);
    let kept: rustc_hash::FxHashSet<&str> =
        parent.children().filter(|&it| it != statement).map(|it| it.arg()).collect();
    for member in parent.base_type().into_iter().flat_map(Type::members) {
        if !kept.contains(member.decl.arg()) {
            request.add_value(Item::of(member.decl.arg(), ItemKind::Member, member.decl));
        }
    }
}

//! The values of a type, and arguments that are one of a few words.

use super::item::{Item, ItemKind, Rank};
use super::nearby;
use super::request::Request;
use crate::schema::{Builtin, Decl, Module, Node, NodeKind, Schema, Type};
use crate::syntax::Keyword;
use crate::syntax::argument::is_space;
use crate::syntax::argument::name::words;
use crate::syntax::argument::range::Ranges;

/// How many leafrefs are followed to find the values.
const MAX_LEAFREFS: usize = 8;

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
    request.choose_word(|character| !(is_bits && is_space(character)));
    of_type(request, value_type, node, Usage::Default);
}

/// `node` has the type, and is where the path of a leafref starts.
pub fn of_type<'a>(
    request: &mut Request<'a>,
    value_type: Type<'a>,
    node: Option<Node<'a>>,
    usage: Usage,
) {
    let mut pending = vec![(value_type, node)];
    for _ in 0..=MAX_LEAFREFS {
        let Some((value_type, node)) = pending.pop() else { break };
        for alternative in value_type.alternatives().into_iter().flatten() {
            match alternative.builtin() {
                Builtin::Boolean => fixed(request, &["true", "false"]),
                Builtin::Enumeration | Builtin::Bits => members(request, alternative),
                Builtin::Identityref => identities(request, alternative, usage),
                Builtin::Leafref => {
                    let target = node.and_then(|it| it.path_target(alternative.path()?));
                    pending.extend(target.and_then(Node::value_type).map(|it| (it, target)));
                }
                _ if usage == Usage::Default => bounds(request, alternative),
                _ => {}
            }
        }
    }
}

fn members(request: &mut Request, value_type: Type) {
    let leading = request.leading().to_owned();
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
        request.add(Item::new(label, ItemKind::Value).detail(detail).rank(Rank::Unlikely));
    }
}

/// Those of every module that the file needs, directly or not, or that the typed prefix could mean.
fn identities(request: &mut Request, value_type: Type, usage: Usage) {
    let bases: Vec<Decl> = value_type.bases().filter_map(Decl::target).collect();
    let Some(schema) = bases.first().map(|base| base.schema()) else { return };
    schema.modules().for_each(|module| identities_of(request, module, &bases, usage));
    if request.typed_prefix().is_some() {
        nearby::modules(request, |request, found| {
            identities_of(request, Schema::new(request.workspace, found).module(), &bases, usage);
        });
    }
}

fn identities_of(request: &mut Request, module: Module, bases: &[Decl], usage: Usage) {
    let fits = |identity: Decl| {
        bases.iter().all(|&base| identity.derives_from(base) == Some(true))
            || (usage == Usage::Ancestor && bases.iter().any(|base| **base == *identity))
    };
    let is_own = module.name() == request.unit.module().name();
    for identity in module.top_level(Keyword::Identity) {
        if !request.wants(identity.arg()) || !fits(identity) {
            continue;
        }
        let item = |label: String| Item::of(label, ItemKind::Identity, identity);
        if is_own && usage == Usage::Default && request.typed_prefix().is_none() {
            request.add(item(identity.arg().to_owned()));
        } else if let Some(qualifier) = request.qualifier(module.main().file()) {
            request.add(qualifier.equip(item(qualifier.name(identity.arg()))));
        }
    }
}

/// An `enum` or `bit` that narrows a typedef.
pub fn inherited_members(request: &mut Request, statement: Decl) {
    let Some(parent) = statement.parent().filter(|it| it.is(Keyword::Type)) else { return };
    request.choose_word(|_| true);
    let kept: rustc_hash::FxHashSet<&str> =
        parent.children().filter(|&it| it != statement).map(|it| it.arg()).collect();
    for member in parent.base_type().into_iter().flat_map(Type::members) {
        if !kept.contains(member.decl.arg()) {
            request.add_value(Item::of(member.decl.arg(), ItemKind::Member, member.decl));
        }
    }
}

//! What a name stands for.

use super::{
    MAX_LISTED, arguments, device, documentation, heading, modules, nodes, status, trees, types,
};
use crate::ide::Markup;
use crate::ide::navigation::{Meaning, Occurrence, Resolver, Symbol};
use crate::schema::Decl;
use crate::syntax::Keyword;
use crate::versioning::status::Retirement;

pub fn occurrence<'a>(markup: &mut Markup, resolver: &mut Resolver<'a>, found: &Occurrence<'a>) {
    if modules::is_linkage(found.statement) {
        return modules::linkage(markup, found.statement);
    }
    for &meaning in found.meanings.iter().take(MAX_LISTED) {
        match meaning.decl.keyword() {
            Keyword::Prefix => modules::prefix(markup, meaning.decl),
            Keyword::Module | Keyword::Submodule => modules::module(markup, meaning.decl),
            _ if Symbol::of(meaning.decl).is_node() => nodes::node(markup, resolver, meaning),
            _ => definition(markup, meaning, found.statement),
        }
        markup.rule();
    }
    if found.statement.is_augmentation() {
        device::statement(markup, found.statement);
    }
}

/// A typedef, grouping, identity, feature, extension, enum or bit, which `user` names.
fn definition<'a>(markup: &mut Markup, Meaning { decl, .. }: Meaning<'a>, user: Decl<'a>) {
    heading(markup, decl);
    modules::origin(markup, decl.module());
    status::retirement(markup, Retirement::of(decl), None);
    device::statement(markup, if user.is(Keyword::Uses) { user } else { decl });
    documentation(markup, |keyword| decl.child(keyword));
    markup.rule();
    match decl.keyword() {
        // The restrictions of the `type` statement under the pointer count too.
        Keyword::Typedef if user.is(Keyword::Type) => types::with_defaults(markup, user, user),
        Keyword::Typedef => {
            decl.child(Keyword::Type).inspect(|&it| types::with_defaults(markup, it, decl));
        }
        Keyword::Grouping => {
            trees::describe(markup, if user.is(Keyword::Uses) { user } else { decl })
        }
        Keyword::Identity => types::names(markup, "Derived from", decl.children_of(Keyword::Base)),
        Keyword::Extension => arguments(markup, "Argument", decl.child(Keyword::Argument)),
        Keyword::Enum | Keyword::Bit => {
            let member = decl.parent().and_then(|it| it.resolved_type()?.member(decl.arg()));
            let label = if decl.is(Keyword::Enum) { "Value" } else { "Position" };
            member.map(|it| markup.item().text(format!("{label}: {}", it.value)));
        }
        _ => {}
    }
    arguments(markup, "If feature", decl.children_of(Keyword::IfFeature));
}

//! A type's way down to its built-in type, and the restrictions that add up along it.

use super::{MAX_LISTED, arguments, link_to, listed, patterns, shortened};
use crate::ide::Markup;
use crate::schema::{Builtin, Decl, Type};
use crate::syntax::Keyword;

/// Of a `type` statement, with the default and units of `holder`, which is it or its typedef.
pub fn with_defaults(markup: &mut Markup, statement: Decl, holder: Decl) {
    describe(markup, statement);
    let resolved = holder.resolved_type();
    arguments(markup, "Default", resolved.and_then(Type::default));
    arguments(markup, "Units", resolved.and_then(Type::units));
}

/// Of a `type` statement.
pub fn describe(markup: &mut Markup, statement: Decl) {
    markup.item().text("Type: ");
    let Some(resolved) = statement.resolved_type() else {
        markup.code(statement.arg());
        return;
    };
    let mut chain = statement.typedef_chain();
    for typedef in chain.by_ref().take(MAX_LISTED) {
        link_to(markup, typedef.arg(), typedef);
        markup.text(" → ");
    }
    markup.text(if chain.next().is_some() { "… → " } else { "" }).code(resolved.builtin().name());
    restrictions(markup, resolved);
}

pub fn restrictions(markup: &mut Markup, resolved: Type) {
    let digits = resolved.fraction_digits();
    if let Some(range) = resolved.range() {
        markup.item().text("Range: ").code(shortened(&range.display(digits)));
    }
    if digits > 0 {
        markup.item().text(format!("Fraction digits: {digits}"));
    }
    if let Some(length) = resolved.length().filter(|it| it.intervals() != [(0, u64::MAX.into())]) {
        markup.item().text("Length: ").code(shortened(&length.display(0)));
    }
    listed(markup, "Patterns", resolved.patterns(), |markup, pattern| {
        let is_inverted = pattern.child(Keyword::Modifier).is_some();
        markup.text(if is_inverted { "not " } else { "" }).code(shortened(pattern.arg()));
    });
    patterns::example_of_type(markup, resolved);
    let label = if resolved.builtin() == Builtin::Bits { "Bits" } else { "Enums" };
    listed(markup, label, resolved.members(), |markup, member| {
        markup.code(member.decl.arg()).text(format!(" ({})", member.value));
    });
    names(markup, "Derived from", resolved.bases());
    names(markup, "Members", resolved.union_members());
    arguments(markup, "Refers to", resolved.path());
    if !resolved.requires_instance() {
        markup.item().text("The instance need not exist");
    }
}

/// An item with what `type` or `base` statements name, as links where that is a definition.
pub fn names<'a>(markup: &mut Markup, label: &str, statements: impl Iterator<Item = Decl<'a>>) {
    listed(markup, label, statements, |markup, statement| match statement.target() {
        Some(target) => link_to(markup, statement.arg(), target),
        None => drop(markup.code(statement.arg())),
    });
}

//! The restrictions of types (RFC 7950 section 9).

use rustc_hash::FxHashMap;

use super::helpers::has_unreadable_part;
use crate::rules::{Category, Check, Context, Fix, Rule};
use crate::schema::{Builtin, Decl, Type};
use crate::syntax::argument::{pattern, range};
use crate::syntax::substatements::Substatements;
use crate::syntax::{Keyword, editing};
use crate::workspace::Severity;

pub static INVALID_RESTRICTION: Rule = Rule {
    code: "invalid-restriction",
    category: Category::Language,
    severity: Severity::Error,
    summary: "A type has a restriction that does not apply to it, or lacks one that it needs",
    explanation: "`range` is for numbers, `length` for strings and binaries, `pattern` for strings. A decimal64, \
        enumeration, bits, leafref, identityref or union is specified where the built-in type is named, and only \
        enums and bits can be narrowed later (RFC 7950 section 9).",
    checks: &[Check::Statements(&[Keyword::Type], restrictions)],
};

fn restrictions<'a>(context: &mut Context<'a>, statement: Decl<'a>) {
    let named = Builtin::from_name(statement.arg());
    if let Some(required) =
        named.and_then(Builtin::required).filter(|&it| statement.child(it).is_none())
        && !has_unreadable_part(statement)
    {
        let article = if required == Keyword::Enum { "an" } else { "a" };
        context.report_argument(
            statement,
            format!("type {} needs {article} `{required}`", statement.arg()),
        );
    }
    let Some(builtin) =
        statement.children().next().and_then(|_| statement.base_type()).map(Type::builtin)
    else {
        return;
    };
    for restriction in
        statement.children().filter(|it| Substatements::of(*statement).slot(it.keyword()).is_some())
    {
        let keyword = restriction.keyword();
        let is_fixed =
            builtin.required() == Some(keyword) && !matches!(keyword, Keyword::Enum | Keyword::Bit);
        let message = if !builtin.restrictions().contains(&keyword) {
            let derived = if named.is_some() {
                String::new()
            } else {
                format!("\"{}\", which derives from ", statement.arg())
            };
            format!("`{keyword}` does not apply to type {derived}{}", builtin.name())
        } else if is_fixed && named.is_none() {
            format!(
                "`{keyword}` was settled where \"{}\" is defined, and cannot be given again",
                statement.arg()
            )
        } else {
            continue;
        };
        context
            .report_keyword(restriction, message)
            .fix(Fix::new("Remove it", [editing::remove(*restriction)]));
    }
}

pub static INVALID_RANGE: Rule = Rule {
    code: "invalid-range",
    category: Category::Language,
    severity: Severity::Error,
    summary: "A `range` or `length` is malformed, or wider than that of its base type",
    explanation: "The parts are in ascending order and do not overlap, and each lies within what the base type \
        allows (RFC 7950 sections 9.2.4 and 9.4.4).",
    checks: &[Check::Statements(&[Keyword::Range, Keyword::Length], bounds)],
};

fn bounds<'a>(context: &mut Context<'a>, restriction: Decl<'a>) {
    let Some(statement) =
        restriction.parent().filter(|it| it.is(Keyword::Type) && restriction.has_arg())
    else {
        return;
    };
    let (Some(base), Some(own)) = (statement.base_type(), statement.resolved_type()) else {
        return;
    };
    let allowed = if restriction.is(Keyword::Range) { base.range() } else { base.length() };
    let lacks_digits = own.builtin() == Builtin::Decimal64 && own.fraction_digits() == 0;
    if let Some(allowed) = allowed.filter(|_| !lacks_digits && !restriction.is_damaged())
        && !own.is_bounded_by(restriction)
        && let Err(error) = range::restrict(restriction.arg(), allowed, own.fraction_digits())
    {
        context.report_inside(restriction, error);
    }
}

pub static INVALID_PATTERN: Rule = Rule {
    code: "invalid-pattern",
    category: Category::Language,
    severity: Severity::Error,
    summary: "A `pattern` is not an XSD regular expression",
    explanation: "Patterns are those of XML Schema (RFC 7950 section 9.4.5). They match the whole value, `^` and `$` \
        are ordinary characters, and there are no look-arounds or back-references.",
    checks: &[Check::Statements(&[Keyword::Pattern], |context, statement| {
        if let Some(error) =
            pattern::validate(statement.arg()).err().filter(|_| !statement.is_damaged())
        {
            context.report_inside(statement, error);
        }
    })],
};

pub static INVALID_MEMBER: Rule = Rule {
    code: "invalid-member",
    category: Category::Language,
    severity: Severity::Error,
    summary: "An `enum` or `bit` repeats a name or a number, or departs from the type that it restricts",
    explanation: "Names, values and positions are unique in a type. One that is not given is one above the highest \
        so far. A restriction keeps a subset of the names, with their numbers (RFC 7950 sections 9.6.4 and 9.7.4).",
    checks: &[Check::Statements(&[Keyword::Type], members)],
};

fn members<'a>(context: &mut Context<'a>, statement: Decl<'a>) {
    let is_member = |it: &Decl| it.is(Keyword::Enum) || it.is(Keyword::Bit);
    let Some(first) = statement.children().find(is_member) else { return };
    let (Some(base), Some(own)) = (statement.base_type(), statement.resolved_type()) else {
        return;
    };
    let kind = first.keyword();
    let (numbering, highest) = if kind == Keyword::Enum {
        (Keyword::Value, i32::MAX.into())
    } else {
        (Keyword::Position, i64::from(u32::MAX))
    };
    let (mut names, mut numbers) = (FxHashMap::default(), FxHashMap::default());
    for member in own.members().filter(|it| statement.contains(*it.decl) && it.decl.has_arg()) {
        let (decl, name, number) = (member.decl, member.decl.arg(), member.value);
        let written = decl.child(numbering);
        let is_readable = written.is_none_or(|it| it.arg().parse::<i64>().is_ok());
        let same_name = *names.entry(name).or_insert(decl);
        let same_number = if is_readable { *numbers.entry(number).or_insert(decl) } else { decl };
        if kind == Keyword::Enum && (name.is_empty() || name.trim() != name) {
            context.report_argument(
                decl,
                "the name of an enum cannot be empty, nor start or end with a space",
            );
        } else if same_name != decl {
            context
                .report_argument(decl, format!("{kind} \"{name}\" is already defined"))
                .related(same_name, "the first one");
        } else if base.members().len() > 0 {
            if base.member(name).is_none() {
                context.report_argument(
                    decl,
                    format!("type \"{}\" has no {kind} \"{name}\" to keep", statement.arg()),
                );
            } else if let Some(written) =
                written.filter(|it| is_readable && it.arg().parse() != Ok(number))
            {
                context.report_argument(
                    written,
                    format!("{kind} \"{name}\" has {numbering} {number} in the base type"),
                );
            }
        } else if same_number != decl {
            let message =
                format!("{numbering} {number} is already that of {kind} \"{}\"", same_number.arg());
            context
                .report_argument(written.unwrap_or(decl), message)
                .related(same_number, "the first one");
        } else if written.is_none() && number == highest + 1 {
            context.report_argument(decl, format!("the highest {numbering} is taken, so {kind} \"{name}\" needs its own `{numbering}`"));
        }
    }
}

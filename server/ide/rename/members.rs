//! What is special about enums and bits: their names are values, which stand in strings.

use super::{Refusal, place};
use crate::ide::Location;
use crate::ide::navigation::{Resolver, Symbol, members_named};
use crate::schema::{Decl, Node, Schema, Type};
use crate::syntax::argument::xpath::{Expr, ExprKind};
use crate::syntax::{Format, Keyword, Span, quoting};
use crate::workspace::SourceFile;

/// Why an enum cannot get this name (RFC 7950 section 9.6.4).
pub fn fault_of_enum_name(name: &str) -> Option<&'static str> {
    if name.is_empty() || name.trim() != name {
        Some("is empty, or starts or ends with a blank")
    } else if name.contains(|it: char| it.is_control() || matches!(it, '"' | '\'' | '\\')) {
        Some("has a quote, a backslash or a control character, which not every literal can hold")
    } else {
        None
    }
}

/// `name` as it has to be written in place of `piece`. Only that of an enum can need any care.
pub fn spelled(name: &str, file: &SourceFile, piece: Span) -> String {
    let is_unquoted =
        || file.tree.statement_at(piece.start()).is_some_and(|it| it.arg_span() == piece);
    match file.tree.format() {
        Format::Yin => name.replace('&', "&amp;").replace('<', "&lt;"),
        Format::Yang if !quoting::can_stand_unquoted(name) && is_unquoted() => quoting::quote(name),
        Format::Yang => name.to_owned(),
    }
}

/// The enum or bit called `name` in the type of `member`, or in a union of the schema's module
/// that has both, where the first would take the values of the other.
pub fn rival<'a>(schema: &'a Schema, member: Decl<'a>, name: &'a str) -> Option<Decl<'a>> {
    let is_named = |it: &Decl| it.is(member.keyword()) && it.arg() == name;
    let in_union = |union: Type<'a>| {
        let has_member = members_named(union, None, member.arg()).contains(&member);
        has_member.then(|| members_named(union, None, name).first().copied())?
    };
    let types = schema.module().units().flat_map(|unit| unit.all(Keyword::Type));
    let mut unions = types.filter(|it| it.arg() == "union").filter_map(Decl::resolved_type);
    member.parent()?.children().find(is_named).or_else(|| unions.find_map(in_union))
}

/// Refuses if a function of the schema's module takes the value apart, as `starts-with(mode, 'u')` does.
pub fn check_expressions<'a>(
    schema: &'a Schema,
    resolver: &mut Resolver<'a>,
    symbol: &Symbol,
) -> Result<(), Refusal> {
    let units = schema.module().units();
    let all = units.flat_map(|unit| unit.all(Keyword::Must).chain(unit.all(Keyword::When)));
    for statement in all.filter(|it| it.arg().contains('(')) {
        let mut calls = Vec::new();
        statement.xpath().tree().walk(&mut |part| {
            calls.extend(has_part_of(part, symbol.name()).then_some(part));
        });
        if let Some(call) =
            calls.into_iter().find(|it| is_untraced(statement, it, resolver, symbol))
        {
            let span = statement.span_of(call.range.clone());
            return Err(format!(
                "the expression at {} may depend on how \"{}\" is spelled",
                place(&Location { file: statement.file().clone(), span }),
                symbol.name()
            ));
        }
    }
    Ok(())
}

/// Whether this is a call with a literal that overlaps `name`.
fn has_part_of(expression: &Expr, name: &str) -> bool {
    let ExprKind::Call { name: function, arguments } = &expression.kind else { return false };
    let overlaps = |it: &Expr| matches!(it.kind, ExprKind::Literal(text) if !text.is_empty() && (text.contains(name) || name.contains(text)));
    function.name != "bit-is-set" && arguments.iter().any(overlaps)
}

/// Whether the call reads a node that can have `symbol` as its value, and does not name that whole.
fn is_untraced<'a>(
    statement: Decl<'a>,
    call: &Expr,
    resolver: &mut Resolver<'a>,
    symbol: &Symbol,
) -> bool {
    let span = statement.span_of(call.range.clone());
    let mut inside = resolver.occurrences(statement);
    inside.retain(|it| span.encloses(it.span()));
    let reads_context =
        call.operands().any(|it| matches!(&statement.arg()[it.range.clone()], "." | "current()"));
    let named = inside.iter().flat_map(|it| &it.meanings).filter_map(|it| it.node);
    let can_have = |node: Node<'a>| {
        let members = node.value_type().map(|it| members_named(it, Some(node), symbol.name()));
        members.into_iter().flatten().any(|it| Symbol::of(it) == *symbol)
    };
    !inside.iter().any(|it| it.means(symbol))
        && named.chain(statement.node().filter(|_| reads_context)).any(can_have)
}

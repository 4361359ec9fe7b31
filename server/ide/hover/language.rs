//! The words of YANG itself: keywords, built-in types and XPath functions.

use super::{heading, types};
use crate::ide::Markup;
use crate::schema::{Builtin, Decl};
use crate::syntax::argument::xpath::{self, TokenKind};
use crate::syntax::{Keyword, Span, Stmt};

pub fn keyword(markup: &mut Markup, keyword: Keyword) {
    markup.code_block(keyword.name());
    explanation(markup, keyword.summary(), keyword.section());
}

fn explanation(markup: &mut Markup, summary: &str, section: &str) {
    for (index, piece) in summary.split('`').enumerate() {
        if index % 2 == 0 {
            markup.text(piece)
        } else {
            markup.code(piece)
        };
    }
    markup.paragraph().text(format!("RFC 7950 section {section}"));
}

/// A `type` statement that names a built-in type.
pub fn builtin(markup: &mut Markup, statement: Decl) {
    use Builtin::*;
    let Some(builtin) = Builtin::from_name(statement.arg()) else { return };
    let (summary, section) = match builtin {
        Int8 | Int16 | Int32 | Int64 => ("A whole number with a sign.", "9.2"),
        Uint8 | Uint16 | Uint32 | Uint64 => ("A whole number that is not negative.", "9.2"),
        Decimal64 => ("A decimal number with a fixed count of digits after the point.", "9.3"),
        String => ("Unicode text.", "9.4"),
        Boolean => ("Either `true` or `false`.", "9.5"),
        Enumeration => ("One of the listed names.", "9.6"),
        Bits => ("Any selection of the listed flags.", "9.7"),
        Binary => ("Octets, written in base64.", "9.8"),
        Leafref => ("A value of the leaf that the path points at.", "9.9"),
        Identityref => ("The name of an identity that derives from every base.", "9.10"),
        Empty => ("No value: the leaf either exists or does not.", "9.11"),
        Union => ("A value of the first member type that accepts it.", "9.12"),
        InstanceIdentifier => ("The path of one node in the data.", "9.13"),
    };
    heading(markup, statement);
    explanation(markup, summary, section);
    markup.rule();
    statement.resolved_type().inspect(|&it| types::restrictions(markup, it));
}

/// Returns where the function's name is, if one is at `offset`.
pub fn function(markup: &mut Markup, statement: Stmt, offset: usize) -> Option<Span> {
    if !matches!(statement.keyword(), Keyword::Must | Keyword::When | Keyword::Path) {
        return None;
    }
    let at = statement.arg_map().value_offset(offset)?;
    let expression = xpath::parse(statement.arg());
    let names = expression.tokens().iter().filter(|it| it.kind == TokenKind::Function);
    let range = names.map(|it| it.range()).find(|it| (it.start..=it.end).contains(&at))?;
    let function = xpath::function(&statement.arg()[range.clone()])?;
    markup.code(function.signature).paragraph().text(function.summary);
    if function.yang_1_1 {
        markup.paragraph().text("Since YANG 1.1: RFC 7950 section 10");
    }
    Some(statement.span_of(range))
}

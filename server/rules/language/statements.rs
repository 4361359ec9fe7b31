//! Which statements stand where, how often and in what order.

use super::helpers::{has_unreadable_part, table_of};
use crate::rules::suggest::{did_you_mean, nearest};
use crate::rules::{Category, Check, Context, Fix, Rule};
use crate::schema::Decl;
use crate::syntax::substatements::{Cardinality, Section, Substatements};
use crate::syntax::{Edit, Keyword, YangVersion, editing};
use crate::workspace::Severity;

pub static UNKNOWN_KEYWORD: Rule = Rule {
    code: "unknown-keyword",
    category: Category::Language,
    severity: Severity::Error,
    summary: "A word that is not a YANG keyword starts a statement",
    explanation: "A statement starts with a keyword of the language, or with `prefix:name` for an extension \
        (RFC 7950 section 6.3).",
    checks: &[Check::Statements(&[Keyword::Unknown], unknown_keyword)],
};

fn unknown_keyword<'a>(context: &mut Context<'a>, statement: Decl<'a>) {
    if statement.is_damaged() {
        return;
    }
    let word = statement.keyword_text();
    let allowed = statement.parent().and_then(table_of).map_or(&[][..], Substatements::slots);
    let guess = nearest(word, allowed.iter().map(|slot| slot.keyword.name()));
    let (hint, fix) = did_you_mean(statement.keyword_span(), guess);
    context.report_keyword(statement, format!("\"{word}\" is not a keyword{hint}")).fixes(fix);
}

pub static MISPLACED_STATEMENT: Rule = Rule {
    code: "misplaced-statement",
    category: Category::Language,
    severity: Severity::Error,
    summary: "A statement stands in a parent that does not allow it, or out of order",
    explanation: "Each statement has its own set of substatements. A module has its header first, then its \
        imports and includes, its meta information, its revisions and last its body (RFC 7950 section 14).",
    checks: &[
        Check::EveryStatement(misplaced),
        Check::Statements(&[Keyword::Module, Keyword::Submodule], out_of_order),
    ],
};

fn misplaced<'a>(context: &mut Context<'a>, statement: Decl<'a>) {
    let (keyword, Some(parent)) = (statement.keyword(), statement.parent()) else { return };
    let is_refused =
        keyword.is_builtin() && table_of(parent).is_some_and(|table| table.slot(keyword).is_none());
    if is_refused && !statement.is_damaged() && !parent.is_damaged() {
        let action =
            if parent.is(Keyword::Deviate) { format!(" {}", parent.arg()) } else { String::new() };
        let message = format!("`{keyword}` is not allowed in `{}{action}`", parent.keyword_text());
        context
            .report_keyword(statement, message)
            .fix(Fix::new("Remove it", [editing::remove(*statement)]));
    }
}

fn out_of_order<'a>(context: &mut Context<'a>, root: Decl<'a>) {
    let sectioned: Vec<(Section, Decl)> = (root.children())
        .filter(|it| Substatements::of(*root).slot(it.keyword()).is_some())
        .filter_map(|it| Some((Section::of(it.keyword())?, it)))
        .collect();
    let Some(pair) = sectioned.windows(2).find(|pair| pair[0].0 > pair[1].0) else { return };
    let ((_, early), (section, late)) = (pair[0], pair[1]);
    let anchor = sectioned
        .iter()
        .find(|(other, _)| *other > section)
        .map_or(early, |&(_, statement)| statement);
    let text = root.tree().text();
    let gap = &text[text[..anchor.span().start()].trim_end().len()..anchor.span().start()];
    let moved = Edit::insert(anchor.span().start(), format!("{}{gap}", &text[late.span().range()]));
    context
        .report_keyword(
            late,
            format!("`{}` has to come before `{}`", late.keyword(), anchor.keyword()),
        )
        .related(anchor, "it belongs before this")
        .fix(Fix::new("Move it up", [moved, editing::remove(*late)]));
}

pub static DUPLICATE_STATEMENT: Rule = Rule {
    code: "duplicate-statement",
    category: Category::Language,
    severity: Severity::Error,
    summary: "A statement that may appear once appears again",
    explanation: "The tables of RFC 7950 section 7 give each substatement's cardinality.",
    checks: &[Check::EveryStatement(duplicates)],
};

fn duplicates<'a>(context: &mut Context<'a>, parent: Decl<'a>) {
    let mut seen = 0u128;
    for child in parent.children().filter(|it| it.keyword().is_builtin()) {
        let (keyword, bit) = (child.keyword(), 1 << child.keyword() as u32);
        let is_single = |table: &Substatements| {
            matches!(
                table.cardinality(keyword, YangVersion::V1_1),
                Cardinality::Optional | Cardinality::Required
            )
        };
        if seen & bit != 0 && !child.is_damaged() && table_of(parent).is_some_and(is_single) {
            let first =
                parent.child(keyword).filter(|_| context.wants_suggestions()).unwrap_or(child);
            let is_repeat = |it: Decl| it.arg() == child.arg() && it.children().next().is_none();
            context
                .report_keyword(
                    child,
                    format!("`{}` allows only one `{keyword}`", parent.keyword_text()),
                )
                .related(first, "the first one")
                .fix(
                    Fix::new("Remove it", [editing::remove(*child)])
                        .safe_if(first != child && is_repeat(first) && is_repeat(child)),
                );
        }
        seen |= bit;
    }
}

pub static MISSING_STATEMENT: Rule = Rule {
    code: "missing-statement",
    category: Category::Language,
    severity: Severity::Error,
    summary: "A required substatement is missing",
    explanation: "A leaf needs a `type`, an import a `prefix`, and so on. The grammar of RFC 7950 section 14 \
        also asks for a node in every `input`, `output`, `list` and `augment`. Other tools accept the last two \
        empty, so that is a warning.",
    checks: &[
        Check::EveryStatement(missing_required),
        Check::Statements(
            &[Keyword::Deviation, Keyword::List, Keyword::Augment, Keyword::Input, Keyword::Output],
            empty,
        ),
    ],
};

fn missing_required<'a>(context: &mut Context<'a>, statement: Decl<'a>) {
    for &keyword in table_of(statement).map_or(&[][..], Substatements::required) {
        if statement.child(keyword).is_some() || has_unreadable_part(statement) {
            continue;
        }
        let imported =
            statement.unit().link(statement.id()).and_then(|link| link.file?.own_prefix());
        let argument = match keyword {
            Keyword::Type => "string".to_owned(),
            Keyword::Namespace => format!("\"urn:example:{}\"", statement.arg()),
            Keyword::Prefix => imported.unwrap_or(statement.arg()).to_owned(),
            _ => String::new(),
        };
        let source = format!("{keyword} {argument};");
        let fix = Fix::new(
            format!("Insert `{source}`"),
            [editing::insert_child(*statement, keyword, &source)],
        );
        let message =
            format!("{} \"{}\" needs a `{keyword}`", statement.keyword_text(), statement.arg());
        context.report_argument(statement, message).fixes((!argument.is_empty()).then_some(fix));
    }
}

fn empty<'a>(context: &mut Context<'a>, statement: Decl<'a>) {
    let is_deviation = statement.is(Keyword::Deviation);
    let is_content = |it: Decl| match it.keyword() {
        Keyword::Deviate => true,
        keyword => {
            !is_deviation
                && (keyword.defines_schema_node()
                    || keyword == Keyword::Uses
                    || (keyword == Keyword::Prefixed && it.block_span().is_some()))
        }
    };
    if !statement.children().any(is_content) && !has_unreadable_part(statement) {
        let wanted = if is_deviation { "a `deviate`" } else { "at least one node" };
        context
            .report_keyword(statement, format!("`{}` needs {wanted}", statement.keyword()))
            .warning_if(statement.is(Keyword::List) || statement.is(Keyword::Augment));
    }
}

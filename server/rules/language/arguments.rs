//! The syntax of arguments. Ranges, patterns and XPath have rules of their own.

use super::helpers::schema_path;
use crate::rules::suggest::{did_you_mean, nearest};
use crate::rules::{Category, Check, Context, Fix, Rule};
use crate::schema::Decl;
use crate::syntax::argument::name::{QName, is_identifier, words};
use crate::syntax::argument::{ArgumentError, date, if_feature, uri};
use crate::syntax::{ArgumentKind, Edit, Keyword, Span, YangVersion, YinArgument};
use crate::workspace::Severity;

pub static INVALID_ARGUMENT: Rule = Rule {
    code: "invalid-argument",
    category: Category::Language,
    severity: Severity::Error,
    summary: "An argument is missing, not wanted, or of the wrong form",
    explanation: "RFC 7950 section 14 gives the form of each argument. An extension takes an argument exactly if \
        its definition has an `argument`, which also names the attribute or the element that holds it in YIN \
        (section 13.1). In YANG 1 no identifier starts with `xml`.",
    checks: &[
        Check::EveryStatement(argument),
        Check::Statements(&[Keyword::Prefixed], extension_argument),
    ],
};

fn argument<'a>(context: &mut Context<'a>, statement: Decl<'a>) {
    let (keyword, kind) = (statement.keyword(), statement.keyword().argument());
    if !keyword.is_builtin() || statement.is_damaged() {
        return;
    }
    if statement.has_arg() == (kind == ArgumentKind::None) {
        return report_presence(context, statement);
    }
    if let ArgumentKind::OneOf(choices) = kind {
        return one_of(context, statement, choices);
    }
    if kind != ArgumentKind::Text
        && let Err(error) = check_form(statement, kind)
    {
        context.report_inside(statement, error);
    }
}

fn report_presence<'a>(context: &mut Context<'a>, statement: Decl<'a>) {
    let keyword = statement.keyword_text();
    if statement.has_arg() {
        let with_space =
            Span { start: statement.keyword_span().end, end: statement.arg_span().end };
        let fix = Fix::new("Remove the argument", [Edit::delete(with_space)]);
        context.report_argument(statement, format!("`{keyword}` takes no argument")).fix(fix);
    } else {
        context.report_keyword(statement, format!("`{keyword}` needs an argument"));
    }
}

fn extension_argument<'a>(context: &mut Context<'a>, statement: Decl<'a>) {
    let definition = statement.target().filter(|it| !it.is_damaged() && !statement.is_damaged());
    if definition.is_some_and(|it| it.child(Keyword::Argument).is_some() != statement.has_arg()) {
        report_presence(context, statement);
    } else if let Some(written) = YinArgument::written_in(*statement)
        && let Some(defined) = definition.and_then(|it| YinArgument::defined_by(*it))
        && *written != defined
    {
        let keyword = statement.keyword_text();
        context.report_keyword(
            statement,
            format!("the argument of `{keyword}` is {defined}, not {written}"),
        );
    }
}

fn one_of<'a>(context: &mut Context<'a>, statement: Decl<'a>, choices: &[&str]) {
    let value = statement.arg();
    if !choices.contains(&value) {
        let guess = nearest(value.trim(), choices.iter().copied());
        let (_, fix) = did_you_mean(statement.value_span(), guess);
        let message =
            format!("`{}` takes {}, not \"{value}\"", statement.keyword(), choices.join(" or "));
        context.report_argument(statement, message).fixes(fix);
    }
}

fn check_form(statement: Decl, kind: ArgumentKind) -> Result<(), ArgumentError> {
    let value = statement.arg();
    let require = |holds: bool, expected: &dyn Fn() -> String| match holds {
        true => Ok(()),
        false => {
            Err(ArgumentError::new(0..value.len(), format!("\"{value}\" is not {}", expected())))
        }
    };
    match kind {
        ArgumentKind::Identifier => {
            require(is_identifier(value), &|| {
                "an identifier: a letter or `_`, then letters, digits, `_`, `-` and `.`".into()
            })?;
            let is_reserved = statement.unit().yang_version() == YangVersion::V1
                && value.get(..3).is_some_and(|start| start.eq_ignore_ascii_case("xml"));
            require(!is_reserved, &|| {
                "allowed in YANG 1, where no identifier starts with \"xml\"".into()
            })
        }
        ArgumentKind::Reference => QName::parse(value, 0).map(drop),
        ArgumentKind::Integer(low, high) => {
            require(integer(value).is_some_and(|it| (low..=high).contains(&it)), &|| {
                format!("an integer from {low} to {high}")
            })
        }
        ArgumentKind::MaxElements => {
            require(value == "unbounded" || integer(value).is_some_and(|it| it > 0), &|| {
                "a positive integer or `unbounded`".into()
            })
        }
        ArgumentKind::Date => {
            require(date::is_calendar_date(value), &|| "a date of the form YYYY-MM-DD".into())
        }
        ArgumentKind::Uri => {
            require(uri::is_uri(value), &|| "a URI such as \"urn:example:name\"".into())
        }
        ArgumentKind::SchemaPath => {
            let is_in_uses = statement.parent().is_some_and(|parent| parent.is(Keyword::Uses));
            schema_path(value, 0, !is_in_uses && !statement.is(Keyword::Refine))
        }
        ArgumentKind::Keys | ArgumentKind::Uniques => {
            let is_list = !value.is_empty() && value.trim() == value;
            require(is_list, &|| "a list of leafs, with spaces only between them".into())?;
            words(value).try_for_each(|(start, word)| match kind {
                ArgumentKind::Keys => QName::parse(word, start).map(drop),
                _ => schema_path(word, start, false),
            })
        }
        ArgumentKind::FeatureExpression => if_feature::parse(value).map(drop),
        _ => Ok(()),
    }
}

/// The grammar has no `+` and no leading zero.
fn integer(text: &str) -> Option<i128> {
    let digits = text.strip_prefix('-').unwrap_or(text);
    let is_plain = digits.bytes().all(|byte| byte.is_ascii_digit())
        && (digits == "0" || !digits.starts_with('0'));
    text.parse().ok().filter(|_| is_plain)
}

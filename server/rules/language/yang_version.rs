//! What YANG 1.1 added to YANG 1 (RFC 7950 section 1.1).

use super::helpers::{report_newer, table_of};
use crate::rules::{Category, Check, Context, Rule};
use crate::schema::{Builtin, Decl, Type};
use crate::syntax::argument::if_feature;
use crate::syntax::argument::name::QName;
use crate::syntax::argument::xpath::{self, ExprKind};
use crate::syntax::substatements::Cardinality;
use crate::syntax::{Keyword, YangVersion};
use crate::workspace::Severity;

pub static NEEDS_YANG_1_1: Rule = Rule {
    code: "needs-yang-1-1",
    category: Category::Language,
    severity: Severity::Error,
    summary: "A YANG 1 module uses something that YANG 1.1 added",
    explanation: "A file without `yang-version 1.1` is YANG 1 (RFC 6020). RFC 7950 section 1.1 lists the \
        differences. A module and its submodules have to change version together.",
    checks: &[
        Check::EveryStatement(newer_substatements),
        Check::Statements(&[Keyword::IfFeature], feature_expression_in_yang_1),
        Check::Statements(&[Keyword::Type], newer_type_features),
        Check::Statements(&[Keyword::Must, Keyword::When], newer_functions),
    ],
};

fn newer_substatements<'a>(context: &mut Context<'a>, parent: Decl<'a>) {
    let applies = parent.descendants().len() > 0 && parent.tree().yang_version() == YangVersion::V1;
    let Some(table) = applies.then(|| table_of(parent)).flatten() else { return };
    let mut seen = 0u128;
    for child in parent.children() {
        let (keyword, bit) = (child.keyword(), 1 << child.keyword() as u32);
        match table
            .slot(keyword)
            .map(|slot| (slot.cardinality(YangVersion::V1), slot.cardinality(YangVersion::V1_1)))
        {
            Some((Cardinality::Never, _)) => {
                let what = format!("`{keyword}` in `{}`", parent.keyword_text());
                report_newer(context, child, child.keyword_span(), &what);
            }
            Some((Cardinality::Optional, Cardinality::Any)) if seen & bit != 0 => {
                report_newer(
                    context,
                    child,
                    child.keyword_span(),
                    &format!("a second `{keyword}`"),
                );
            }
            _ => {}
        }
        seen |= bit;
    }
}

fn feature_expression_in_yang_1<'a>(context: &mut Context<'a>, statement: Decl<'a>) {
    let is_expression = || {
        !QName::split(statement.arg().trim(), 0).is_valid()
            && if_feature::parse(statement.arg()).is_ok()
    };
    if statement.unit().yang_version() == YangVersion::V1 && is_expression() {
        report_newer(context, statement, statement.arg_span(), "an expression in `if-feature`");
    }
}

fn newer_type_features<'a>(context: &mut Context<'a>, statement: Decl<'a>) {
    let is_member = statement.parent().is_some_and(|parent| parent.is(Keyword::Type));
    if statement.unit().yang_version() != YangVersion::V1
        || (!is_member && statement.children().next().is_none())
    {
        return;
    }
    let Some(builtin) = statement.base_type().map(Type::builtin) else { return };
    if is_member && matches!(builtin, Builtin::Empty | Builtin::Leafref) {
        report_newer(
            context,
            statement,
            statement.arg_span(),
            &format!("type {} in a union", builtin.name()),
        );
    }
    let is_derived = Builtin::from_name(statement.arg()).is_none();
    let (keyword, what) = match builtin {
        Builtin::Leafref => (Keyword::RequireInstance, "`require-instance` in a leafref"),
        Builtin::Enumeration if is_derived => (Keyword::Enum, "restricting an enumeration"),
        Builtin::Bits if is_derived => (Keyword::Bit, "restricting a bits type"),
        _ => return,
    };
    if let Some(restriction) = statement.child(keyword) {
        report_newer(context, restriction, restriction.keyword_span(), what);
    }
}

fn newer_functions<'a>(context: &mut Context<'a>, statement: Decl<'a>) {
    if statement.unit().yang_version() != YangVersion::V1 {
        return;
    }
    let Ok(parsed) = statement.xpath().valid() else {
        return;
    };
    parsed.walk(&mut |part| {
        // Tools had deref() long before YANG 1.1, and vendors' YANG 1 modules rely on it.
        if let ExprKind::Call { name, .. } = &part.kind
            && name.name != "deref"
            && xpath::function(name.name).is_some_and(|it| it.yang_1_1)
        {
            report_newer(context, statement, statement.span_of(name.range()), &format!("{name}()"));
        }
    });
}

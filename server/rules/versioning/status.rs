//! Deprecated and obsolete definitions: their reasons, and the references to them.

use crate::rules::{Category, Check, Context, Fix, Rule, Tag};
use crate::schema::{Builtin, Decl, Node, NodeKind, Outcome, Place, Status, Type, Unit, Verdict};
use crate::syntax::argument::name::QName;
use crate::syntax::{Keyword, Span, editing};
use crate::versioning::status::{Retirement, reason_keyword};
use crate::workspace::Severity;

pub static STATUS_DESCRIPTION_MISSING: Rule = Rule {
    code: "status-description-missing",
    category: Category::Versioning,
    severity: Severity::Hint,
    summary: "A deprecated or obsolete definition gives no reason",
    explanation: "`status-description` tells users why, and what to use instead; yangls quotes it at every reference. \
        The rule applies in a file that imports `ietf-semver`, or a revision of `ietf-yang-revisions` that has the \
        extension.",
    checks: &[Check::Statements(&[Keyword::Status], missing_reason)],
};

fn missing_reason<'a>(context: &mut Context<'a>, status: Decl<'a>) {
    let retirement = status.parent().and_then(Retirement::of).filter(|it| it.statement == status);
    if retirement.is_some_and(|it| it.reasons().next().is_none())
        && !status.is_damaged()
        && let Some(keyword) = reason_keyword(context.workspace(), status.file())
    {
        let source = format!("{keyword} \"TODO: why, and what to use instead.\";");
        let edit = editing::insert_child(*status, Keyword::Prefixed, &source);
        let message = format!("say in a `{keyword}` why this is {}", status.arg());
        context.report_argument(status, message).fix(Fix::new(format!("Add `{keyword}`"), [edit]));
    }
}

pub static DEPRECATED_USE: Rule = Rule {
    code: "deprecated-use",
    category: Category::Versioning,
    severity: Severity::Hint,
    summary: "A statement refers to a deprecated or obsolete definition",
    explanation: "The name is struck through, and the message quotes every `status-description`. This covers typedefs, \
        groupings, identities, features and extensions, enums and bits in defaults, and the nodes in the paths of `augment`, `deviation`, \
        `refine`, leafrefs, `must` and `when`.",
    checks: &[
        Check::Statements(
            &[Keyword::Type, Keyword::Uses, Keyword::Base, Keyword::IfFeature, Keyword::Prefixed],
            named_definitions,
        ),
        Check::Statements(&[Keyword::Default], named_by_default),
        Check::Statements(
            &[Keyword::Augment, Keyword::Deviation, Keyword::Refine, Keyword::Prefixed],
            target_steps,
        ),
        Check::Statements(&[Keyword::Must, Keyword::When, Keyword::Path], expression),
        Check::Nodes(NodeKind::CONSTRAINED, expressions_of_node),
        Check::Parents(|context, parent| {
            parent.conditions_of_children().for_each(|(node, when)| steps(context, node, when));
        }),
    ],
};

fn strike<'a>(
    context: &mut Context<'a>,
    unit: Unit<'a>,
    span: Span,
    what: &str,
    retirement: Retirement,
) {
    const LONGEST_QUOTE: usize = 400;
    let mut message = format!("{what} is {}", retirement.status.name());
    let words = retirement.reasons().flat_map(|it| it.arg().split_whitespace());
    for (index, word) in words.enumerate() {
        if message.len() + word.len() > LONGEST_QUOTE {
            message.push_str(" ...");
            break;
        }
        message.extend([if index == 0 { ": " } else { " " }, word]);
    }
    context
        .report(unit, span, message)
        .tag(Tag::Deprecated)
        .related(retirement.statement, "its status");
}

fn strike_definition<'a>(
    context: &mut Context<'a>,
    from: Decl<'a>,
    span: impl FnOnce() -> Span,
    definition: Decl<'a>,
) {
    if let Some(retirement) = Retirement::of(definition) {
        let what = format!("{} \"{}\"", definition.keyword(), definition.arg());
        strike(context, from.unit(), span(), &what, retirement);
    }
}

/// A node that only inherits its status is left alone: the step that names its ancestor is struck.
fn strike_node<'a>(context: &mut Context<'a>, from: Decl<'a>, name: QName, node: Node<'a>) {
    if node.status() != Status::Current
        && let Some(retirement) = Retirement::of_node(node)
    {
        strike(context, from.unit(), from.span_of(name.range()), &node.to_string(), retirement);
    }
}

fn named_definitions<'a>(context: &mut Context<'a>, statement: Decl<'a>) {
    for reference in statement.references() {
        if let Ok(definition) = reference.resolve() {
            strike_definition(context, statement, || reference.span(), definition);
        }
    }
}

fn named_by_default<'a>(context: &mut Context<'a>, default: Decl<'a>) {
    let beside = || default.parent()?.child(Keyword::Type)?.resolved_type();
    let has_names = |it: &Type| it.members().len() > 0 || it.builtin() == Builtin::Identityref;
    let value_type = beside().or_else(|| default.node()?.value_type()).filter(has_names);
    if let Some(Verdict::Valid(named)) = value_type.map(|it| it.check(default, None)) {
        for definition in named {
            strike_definition(context, default, || default.value_span(), definition);
        }
    }
}

fn target_steps<'a>(context: &mut Context<'a>, statement: Decl<'a>) {
    if !statement.is(Keyword::Prefixed) || statement.is_augmentation() {
        for (name, node) in statement.target_path().into_iter().flat_map(|it| it.steps) {
            strike_node(context, statement, name, node);
        }
    }
}

fn expression<'a>(context: &mut Context<'a>, statement: Decl<'a>) {
    let Ok(expression) = statement.xpath().valid() else { return };
    expression.walk(&mut |part| {
        if let Some(name) = part.identity_literal()
            && let Ok(identity) = statement.resolve(Keyword::Identity, name)
        {
            strike_definition(context, statement, || statement.span_of(name.range()), identity);
        }
    });
    // The walk reaches neither the nodes of other modules nor a typedef that nothing uses.
    let is_absolute = statement.is(Keyword::Path) && statement.arg().starts_with('/');
    let is_unreached =
        |it: Decl| it.is(Keyword::Deviation) || (is_absolute && it.is(Keyword::Typedef));
    if statement.ancestors().any(is_unreached)
        && let Some(node) = statement.node()
    {
        steps(context, node, statement);
    }
}

fn expressions_of_node<'a>(context: &mut Context<'a>, node: Node<'a>) {
    if node.may_have_expressions() {
        for statement in
            node.properties(Keyword::Must).into_iter().chain(node.properties(Keyword::When))
        {
            steps(context, node, statement);
        }
    }
    if let Some(value_type) = node.kind().has_value().then(|| node.indirect_type()).flatten() {
        value_type.leafrefs().filter_map(Type::path).for_each(|path| steps(context, node, path));
    }
}

fn steps<'a>(context: &mut Context<'a>, node: Node<'a>, statement: Decl<'a>) {
    let Some(Ok(expression)) = context.covers(statement.unit()).then(|| statement.xpath().valid())
    else {
        return;
    };
    node.evaluate(statement, expression, &mut |step| {
        if let (Some(name), Outcome::Reached(Place::Node(reached))) = (step.name, step.outcome) {
            strike_node(context, statement, name, reached);
        }
    });
}

#[cfg(test)]
mod tests {
    use super::super::testing::check;
    use crate::rules::testing::check_fix;

    #[test]
    fn a_reason_is_asked_for_only_where_a_scheme_has_one() {
        check(
            r#"
//- a.yang
@ import ietf-semver { prefix s; }
container c { status obsolete; }
//                   ^^^^^^^^ status-description-missing: `s:status-description`
container d { status deprecated { s:status-description why; } }
container e { status current; }
//- b.yang
@ container c { status obsolete; }
//- c.yang
@ import ietf-yang-revisions { prefix r; } container c { status obsolete; }
//- d.yang
@ import ietf-yang-revisions { prefix r; }
container c { status obsolete { r:status-description why; } }
container d { status obsolete; }
//                   ^^^^^^^^ status-description-missing: `r:status-description`
"#,
        );
        check_fix(
            "@ import ietf-semver { prefix s; }\ncontainer c {\n  status obsolete;\n}",
            "Add",
            "status obsolete {\n    s:status-description \"TODO",
        );
    }

    #[test]
    fn definitions_in_another_file() {
        check(
            r#"
//- old.yang
@ import ietf-semver { prefix s; }
typedef t { type string; status deprecated { s:status-description "Use
    text."; s:status-description "Gone in 3.0.0."; } }
grouping g { status obsolete { s:status-description why; } }
identity root;
identity i { base root; status deprecated { s:status-description why; } }
feature f { status deprecated { s:status-description why; } }
feature new;
extension e { status deprecated { s:status-description why; } }
//- m.yang
@ import old { prefix o; }
leaf a { type o:t; if-feature "o:new or o:f"; o:e; default o:i; }
//            ^^^ deprecated-use: typedef "t" is deprecated: Use text. Gone in 3.0.0.
//                                      ^^^ deprecated-use: feature
//                                            ^^^ deprecated-use: extension
uses o:g;
//   ^^^ deprecated-use: grouping "g" is obsolete: why
identity j { base o:i; }
//                ^^^ deprecated-use
leaf b { type identityref { base o:root; } default o:i; must "derived-from(., 'o:i')"; }
//                                                 ^^^ deprecated-use
//                                                                             ^^^ deprecated-use
"#,
        );
    }

    #[test]
    fn nodes_in_paths() {
        check(
            r#"
//- old.yang
@ container top {
  container c { status deprecated; leaf in { type string; } }
  leaf l { type string; status obsolete; }
  leaf fine { type string; }
}
grouping g { leaf x { type string; status deprecated; } }
//- m.yang
@ import old { prefix o; }
augment /o:top/o:c { when "../o:l"; container added; }
//             ^^^ deprecated-use: container "c" is deprecated
//                            ^^^ deprecated-use: leaf "l" is obsolete
deviation /o:top/o:fine { deviate add { must ../o:l; } }
//                                              ^^^ deprecated-use
deviation /o:top/o:c/o:in { deviate add { units u; } }
//               ^^^ deprecated-use
typedef unused { type leafref { path /o:top/o:c/o:in; } }
//                                          ^^^ deprecated-use
grouping inner { leaf r { type union { type int8; type leafref { path ../x; } } } }
//                                                                       ^ deprecated-use
container mine { uses o:g { refine x { description d; } } uses inner; must "x or /o:top/o:fine"; }
//                                 ^ deprecated-use
//                                                                          ^ deprecated-use
container other { leaf x { type string; } must x; }
"#,
        );
    }

    #[test]
    fn a_node_has_the_status_of_its_uses() {
        check(
            "@ grouping g { leaf x { type string; } }
container c { uses g { status deprecated; } must x; }
//                                               ^ deprecated-use",
        );
    }

    #[test]
    fn a_default_that_names_a_deprecated_enum_is_struck_through() {
        let members = "enumeration { enum a { status deprecated; } enum b; }";
        let case = format!(
            "@ leaf x {{ type {members} default «a»; }} leaf y {{ type {members} default b; }}"
        );
        crate::rules::testing::check_rule("deprecated-use", &[&case]);
    }
}

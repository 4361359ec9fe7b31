//! Default values and default cases.

use rustc_hash::FxHashMap;

use super::helpers::{Advice, VALUE_NODES, describe_missing, later, named_case};
use crate::rules::context::NodeFault;
use crate::rules::suggest::{did_you_mean, nearest};
use crate::rules::{Category, Cause, Check, Context, Rule};
use crate::schema::{Builtin, Config, Decl, Node, NodeKind, Outcome, Type, Verdict};
use crate::syntax::argument::number::{parse_integer, parse_scaled};
use crate::syntax::{Keyword, Span};
use crate::workspace::Severity;

pub static INVALID_DEFAULT: Rule = Rule {
    code: "invalid-default",
    category: Category::Language,
    severity: Severity::Error,
    summary: "A default is not a value of its type, or not a case of its choice",
    explanation: "A default is checked against the final type, through unions and leafrefs. A type that is narrowed \
        until its inherited default no longer fits needs a new one. An enum or bit that depends on a feature cannot \
        be a leaf's default (RFC 7950 sections 7.3.4, 7.6.4 and 7.9.3). An `instance-identifier` that names no \
        schema node is a warning, and so is a leaf that inherits a default which is invalid in another module's \
        typedef.",
    checks: &[
        Check::Statements(&[Keyword::Typedef], typedef_default),
        Check::Nodes(VALUE_NODES, node_defaults),
        Check::Nodes(&[NodeKind::Choice], default_case),
    ],
};

fn is_restricted(type_statement: Decl) -> bool {
    type_statement.children().any(|it| it.keyword().is_builtin())
}

/// The statement to underline and what to say, if `default` does not fit.
fn misfit<'a>(
    default: Decl<'a>,
    holder_type: Decl<'a>,
    is_inherited: bool,
    reason: &str,
) -> (Decl<'a>, String) {
    match is_inherited {
        true => (
            holder_type,
            format!("the type's default \"{}\" {reason}: give a new `default`", default.arg()),
        ),
        false => (default, format!("default \"{}\" {reason}", default.arg())),
    }
}

fn typedef_default<'a>(context: &mut Context<'a>, typedef: Decl<'a>) {
    let Some(statement) = typedef.child(Keyword::Type) else { return };
    let is_inherited = typedef.child(Keyword::Default).is_none();
    let Some(own) =
        (!is_inherited || is_restricted(statement)).then(|| typedef.resolved_type()).flatten()
    else {
        return;
    };
    let Some(default) = own.default().filter(|it| it.has_arg() && !it.is_damaged()) else { return };
    if let Verdict::Invalid(reason) = own.check(default, None)
        && !(is_inherited && was_invalid(statement, default))
    {
        let (culprit, message) = misfit(default, statement, is_inherited, &reason);
        context
            .report_argument(culprit, message)
            .warning_if(own.builtin() == Builtin::InstanceIdentifier);
    } else if !is_inherited
        && let Some((span, message, advice)) = missing_instance(context, own, default)
    {
        advice.add_to(context.report(default.unit(), span, message).severity(Severity::Warning));
    }
}

/// The step at which the default of an `instance-identifier` leaves the schema. Each step has the
/// prefix of an imported module, so no other module can add the node.
fn missing_instance<'a>(
    context: &mut Context<'a>,
    own: Type<'a>,
    default: Decl<'a>,
) -> Option<(Span, String, Advice<'a>)> {
    let Verdict::Valid(_) =
        (own.builtin() == Builtin::InstanceIdentifier).then(|| own.check(default, None))?
    else {
        return None;
    };
    let (root, mut missing) = (default.module().root(), None);
    root.evaluate(default, default.xpath().valid().ok()?, &mut |step| {
        if step.outcome == Outcome::Missing && step.name.is_some_and(|it| it.prefix.is_some()) {
            missing.get_or_insert(step);
        }
    });
    describe_missing(context, root, default, &missing?)
}

/// Whether an inherited default was wrong before `statement` restricted its type.
fn was_invalid<'a>(statement: Decl<'a>, default: Decl<'a>) -> bool {
    statement
        .base_type()
        .is_some_and(|base| matches!(base.check(default, None), Verdict::Invalid(_)))
}

fn node_defaults<'a>(context: &mut Context<'a>, node: Node<'a>) {
    let mut defaults = node.properties(Keyword::Default);
    if defaults.is_empty()
        && let Some(inherited) = node.indirect_type().and_then(Type::default)
    {
        defaults.push(inherited);
    }
    let is_checked = !defaults.is_empty() && !node.is_removed();
    let Some(own) = is_checked.then(|| node.value_type()).flatten() else { return };
    for default in defaults.into_iter().filter(|it| it.has_arg() && !it.is_damaged()) {
        let Some(statement) = node.property(Keyword::Type) else { return };
        let is_inherited = default.parent().is_some_and(|it| it.is(Keyword::Typedef));
        let depends_on_place = own.leafrefs().next().is_some();
        let is_settled = is_inherited && !is_restricted(statement) && own.members().len() == 0;
        if is_inherited && default.module() != context.schema.module() {
            imported_default(context, node, statement, default);
        }
        if is_settled && !depends_on_place {
            continue;
        }
        match own.check(default, Some(node)) {
            Verdict::Invalid(_) if is_inherited && was_invalid(statement, default) => {}
            Verdict::Invalid(reason) => {
                let (culprit, message) = misfit(default, statement, is_inherited, &reason);
                let guess = nearest(default.arg(), own.members().map(|it| it.decl.arg()));
                let (_, fix) = did_you_mean(default.value_span(), guess.filter(|_| !is_inherited));
                let is_unused = node.is_key()
                    || (node.is_in_template() && own.builtin() == Builtin::InstanceIdentifier)
                    || (is_inherited && node.is_mandatory_itself());
                context
                    .report_node(NodeFault::of(node, culprit), message)
                    .warning_if(is_unused)
                    .fixes(fix);
            }
            Verdict::Valid(named) => {
                if let Some(member) =
                    named.into_iter().find(|it| it.child(Keyword::IfFeature).is_some())
                {
                    let (culprit, message) =
                        misfit(default, statement, is_inherited, "exists only with a feature");
                    context
                        .report_node(NodeFault::of(node, culprit), message)
                        .related(member, "has an `if-feature`")
                        .warning_if(is_inherited || own.members().len() == 0);
                } else if !is_inherited
                    && node.config() != Config::Ignored
                    && let Some((span, message, advice)) = missing_instance(context, own, default)
                {
                    let fault = NodeFault::of(node, default).at(span);
                    advice.add_to(context.report_node(fault, message).severity(Severity::Warning));
                }
            }
            Verdict::Unknown => {}
        }
    }
}

/// The error is the typedef's, whose module may not be among those that are checked.
fn imported_default<'a>(
    context: &mut Context<'a>,
    node: Node<'a>,
    statement: Decl<'a>,
    default: Decl<'a>,
) {
    let Some(origin) = default.parent().and_then(|it| it.resolved_type()) else { return };
    if let Verdict::Invalid(reason) = origin.check(default, None)
        && !node.is_key()
        && !node.is_mandatory_itself()
    {
        let (culprit, message) = misfit(default, statement, true, &reason);
        context
            .report_node(NodeFault::of(node, culprit), message)
            .severity(Severity::Warning)
            .related(default, "the type's default")
            .cause(Cause::Typedef(default.file().clone(), default.arg_span()));
    }
}

fn default_case<'a>(context: &mut Context<'a>, choice: Node<'a>) {
    let Some(default) =
        choice.property(Keyword::Default).filter(|it| it.has_arg() && !it.is_damaged())
    else {
        return;
    };
    if named_case(choice, default).is_none() && !choice.is_open() {
        let (hint, fix) = did_you_mean(
            default.value_span(),
            nearest(default.arg(), choice.children().map(Node::name)),
        );
        context
            .report_node(
                NodeFault::of(choice, default),
                format!("{choice} has no case \"{}\"{hint}", default.arg()),
            )
            .fixes(fix);
    }
}

pub static DEFAULT_CONFLICT: Rule = Rule {
    code: "default-conflict",
    category: Category::Language,
    severity: Severity::Error,
    summary: "A default contradicts another property of its node",
    explanation: "What is mandatory, or has `min-elements`, has no default. A default case holds no mandatory node. \
        The defaults of a configuration leaf-list are all different (RFC 7950 sections 7.6.4, 7.7 and 7.9.3).",
    checks: &[Check::Nodes(&[NodeKind::Leaf, NodeKind::LeafList, NodeKind::Choice], conflicts)],
};

fn conflicts<'a>(context: &mut Context<'a>, node: Node<'a>) {
    let defaults = node.properties(Keyword::Default);
    let Some(&default) = defaults.first() else { return };
    let demand =
        if node.kind() == NodeKind::LeafList { Keyword::MinElements } else { Keyword::Mandatory };
    if let Some(demand) = node.property(demand).filter(|_| node.is_mandatory_itself()) {
        let message = format!(
            "{node} cannot have both a default and `{} {}`",
            demand.keyword(),
            demand.arg()
        );
        let culprit = later(node, demand, default);
        let other = if culprit == demand { default } else { demand };
        context
            .report_node(NodeFault::of(node, culprit), message)
            .related(other, "clashes with this");
    }
    if node.kind() == NodeKind::Choice {
        let members = named_case(node, default).into_iter().flat_map(Node::children);
        for mandatory in members.filter_map(|it| it.mandatory_node(&|_| true)) {
            let Some(demand) = mandatory.demand() else {
                continue;
            };
            let is_amended = default.parent() != node.decl();
            let fault = if is_amended {
                NodeFault::of(node, default)
            } else {
                NodeFault::of(mandatory, demand).against(node)
            };
            context.report_node(
                fault,
                format!("the default case of {node} holds the mandatory {mandatory}"),
            );
        }
    } else if node.kind() == NodeKind::LeafList
        && !matches!(node.config(), Config::False | Config::Ignored)
    {
        let value = |default: Decl<'a>| {
            let number =
                node.value_type().filter(|it| it.range().is_some()).and_then(|it| {
                    match it.fraction_digits() {
                        0 => parse_integer(default.arg()),
                        digits => parse_scaled(default.arg(), digits).ok(),
                    }
                });
            number.ok_or(default.arg())
        };
        let mut seen = FxHashMap::default();
        for default in defaults.into_iter().filter(|&it| *seen.entry(value(it)).or_insert(it) != it)
        {
            let message = format!(
                "{node} is configuration, so the default \"{}\" cannot be repeated",
                default.arg()
            );
            context
                .report_node(NodeFault::of(node, default), message)
                .warning_if(node.config() == Config::Unknown);
        }
    }
}

//! `augment` and `refine`, and the target paths that they share with `deviation`.

use super::statements::report_newer;
use crate::rules::context::NodeFault;
use crate::rules::suggest::{did_you_mean, nearest};
use crate::rules::{Category, Check, Context, Fix, Rule};
use crate::schema::{Config, Decl, Node, NodeKind, PathFailure, ResolvedPath, Unresolved};
use crate::syntax::argument::name::QName;
use crate::syntax::substatements::{Cardinality, Substatements};
use crate::syntax::{Keyword, Span, YangVersion};
use crate::workspace::Severity;

pub static UNKNOWN_TARGET: Rule = Rule {
    code: "unknown-target",
    category: Category::Language,
    severity: Severity::Error,
    summary: "The path of an `augment`, `refine` or `deviation` names no node",
    explanation: "Such a path goes through the schema tree, so choices, cases, `input` and `output` are steps too. \
        Each step has the prefix of the module that put the node there, and none means this module (RFC 7950 \
        section 6.5).",
    checks: &[Check::Statements(
        &[Keyword::Augment, Keyword::Refine, Keyword::Deviation, Keyword::Prefixed],
        unknown_target,
    )],
};

/// The path of an amending statement, if it is well formed.
fn path_of(statement: Decl<'_>) -> Option<ResolvedPath<'_>> {
    let is_in_uses = statement.parent().is_some_and(|it| it.is(Keyword::Uses));
    let is_amendment = !statement.is(Keyword::Prefixed) || statement.is_augmentation();
    let is_in_place = if is_in_uses {
        !statement.is(Keyword::Deviation)
    } else {
        statement.is_top_level() && !statement.is(Keyword::Refine)
    };
    let is_readable = is_amendment
        && is_in_place
        && !statement.is_damaged()
        && statement.arg().starts_with('/') != is_in_uses;
    is_readable.then(|| statement.target_path())?
}

pub(super) fn target_of(statement: Decl<'_>) -> Option<Node<'_>> {
    path_of(statement)?.target()
}

fn unknown_target<'a>(context: &mut Context<'a>, statement: Decl<'a>) {
    if let Some((span, message, fix)) =
        path_of(statement).and_then(|path| describe_failure(context, statement, &path))
    {
        context.report(statement.unit(), span, message).fixes(fix);
    }
}

/// The step of `path` that certainly names nothing, what to say of it, and a fix.
pub(super) fn describe_failure(
    context: &Context,
    statement: Decl,
    path: &ResolvedPath,
) -> Option<(Span, String, Option<Fix>)> {
    let Some(PathFailure { step, parent: Some(parent), reason: Unresolved::NotFound }) =
        path.failure
    else {
        return None;
    };
    let span = statement.span_of(step.range());
    let siblings: Vec<Node> = if context.wants_suggestions() {
        parent.children_through_choices().collect()
    } else {
        Vec::new()
    };
    let (hint, fix) = did_you_mean(span, spelling(statement, parent, step, &siblings).as_deref());
    Some((span, format!("no node \"{step}\" in {parent}{hint}"), fix))
}

/// How to write the path from `parent` to the one of `candidates` that `step` most likely means.
pub(super) fn spelling(
    statement: Decl,
    parent: Node,
    step: QName,
    candidates: &[Node],
) -> Option<String> {
    let is_data_path =
        matches!(statement.keyword(), Keyword::Path | Keyword::Must | Keyword::When | Keyword::Key);
    let named = |name: &str| candidates.iter().copied().find(|it| it.name() == name);
    let meant = named(step.name)
        .or_else(|| named(nearest(step.name, candidates.iter().map(|it| it.name()))?))?;
    let mut nodes: Vec<Node> = std::iter::once(meant)
        .chain(meant.ancestors().take_while(|&it| it != parent && !is_data_path))
        .collect();
    nodes.reverse();
    let written = nodes.into_iter().map(|node| {
        let is_local = node.module() == statement.module()
            || node.is_in_template()
            || statement.ancestors().any(|it| it.is(Keyword::Grouping) && step.prefix.is_none());
        if is_local && step.prefix.is_none() {
            return Some(node.name().to_owned());
        }
        Some(format!(
            "{}:{}",
            statement.file().prefix_of_module(node.module().name())?,
            node.name()
        ))
    });
    Some(written.collect::<Option<Vec<_>>>()?.join("/")).filter(|it| *it != step.to_string())
}

pub static INVALID_AUGMENT: Rule = Rule {
    code: "invalid-augment",
    category: Category::Language,
    severity: Severity::Error,
    summary: "An `augment` adds what its target cannot hold",
    explanation: "The target is a container, list, choice, case, input, output or notification, and only a choice \
        takes a `case` (RFC 7950 section 7.17). That of `sx:augment-structure` is such a node within the structure.",
    checks: &[Check::Statements(&[Keyword::Augment, Keyword::Prefixed], augment_content)],
};

fn augment_content<'a>(context: &mut Context<'a>, augment: Decl<'a>) {
    let Some(target) = target_of(augment) else { return };
    let advice = match target.kind() {
        NodeKind::Rpc | NodeKind::Action => Some(": augment its input or output"),
        NodeKind::Structure => Some(" itself: the path has to go on to a node in it"),
        kind => (!kind.has_children()).then_some(""),
    };
    if let Some(advice) = advice {
        context.report_argument(augment, format!("{target} cannot be augmented{advice}"));
        return;
    }
    for child in augment.children() {
        match (child.keyword(), target.kind() == NodeKind::Choice) {
            (Keyword::Case, false) => {
                context.report_keyword(
                    child,
                    format!("a `case` can be added only to a choice, not to {target}"),
                );
            }
            (Keyword::Uses, true) => {
                let message =
                    format!("`uses` is not a shorthand case of {target}: put it in a `case`");
                context.report_keyword(child, message).severity(Severity::Warning);
            }
            _ => {}
        }
    }
}

pub static MANDATORY_AUGMENT: Rule = Rule {
    code: "mandatory-augment",
    category: Category::Language,
    severity: Severity::Error,
    summary: "An `augment` adds a mandatory node to another module",
    explanation: "That would break clients which know only the other module. YANG 1.1 allows it for state data, or \
        when the augment has a `when` (RFC 7950 section 7.17); YANG 1 never does (RFC 6020 section 7.15), but \
        other tools accept state data there too, so that is a warning.",
    checks: &[Check::Parents(mandatory_additions)],
};

fn mandatory_additions<'a>(context: &mut Context<'a>, target: Node<'a>) {
    let module = context.schema.module();
    if target.module().shares_namespace(module) {
        return;
    }
    for added in target.children().filter(|it| it.module() == module) {
        let Some(via) =
            added.direct_vias().last().filter(|via| via.statement().is(Keyword::Augment))
        else {
            continue;
        };
        let is_yang_1 = via.statement().unit().yang_version() == YangVersion::V1;
        if !is_yang_1 && via.conditions().any(|it| it.is(Keyword::When)) {
            continue;
        }
        let configuration = added.mandatory_node(&|it| it.config() == Config::True);
        let Some(mandatory) = configuration.or_else(|| added.mandatory_node(&|_| is_yang_1)) else {
            continue;
        };
        let Some(demand) = mandatory.demand() else {
            continue;
        };
        let advice = if is_yang_1 { "" } else { ", unless the augment has a `when`" };
        let message = format!(
            "the mandatory {mandatory} cannot be added to module \"{}\"{advice}",
            target.module().name()
        );
        let fault = NodeFault::of(mandatory, demand).against(target);
        context
            .report_node(fault, message)
            .related(via.statement(), "added by this")
            .warning_if(mandatory.config() != Config::True);
    }
}

pub static INVALID_REFINE: Rule = Rule {
    code: "invalid-refine",
    category: Category::Language,
    severity: Severity::Error,
    summary: "A `refine` sets a property that its target cannot have",
    explanation: "RFC 7950 section 7.13.2 lists what each kind of node may get.",
    checks: &[Check::Statements(&[Keyword::Refine], |context, refine| {
        if let Some(target) = target_of(refine) {
            inapplicable_properties(context, refine, target);
        }
    })],
};

/// Reports the substatements of a `refine` or `deviate` that `target` cannot have, and returns the rest.
pub(super) fn inapplicable_properties<'a>(
    context: &mut Context<'a>,
    holder: Decl<'a>,
    target: Node<'a>,
) -> Vec<Decl<'a>> {
    let table = Substatements::of_keyword(Keyword::from_name(target.kind().name()));
    let mut applicable: Vec<Decl> = Vec::new();
    let mut has_default = false;
    let is_refined_operation = holder.is(Keyword::Refine)
        && (target.kind().is_operation()
            || matches!(target.kind(), NodeKind::Input | NodeKind::Output));
    for property in
        holder.children().filter(|it| Substatements::of(*holder).slot(it.keyword()).is_some())
    {
        let keyword = property.keyword();
        let cardinality = table.cardinality(keyword, YangVersion::V1_1);
        if matches!(keyword, Keyword::Description | Keyword::Reference) {
            continue;
        } else if cardinality == Cardinality::Never || is_refined_operation {
            // A shorthand case has the name of its node, so the path is easily one step short.
            let advice = if target.is_implicit() && target.kind() == NodeKind::Case {
                "; repeat the last step to reach the node in it"
            } else {
                ""
            };
            context.report_keyword(property, format!("{target} cannot have `{keyword}`{advice}"));
        } else if keyword == Keyword::Default
            && std::mem::replace(&mut has_default, true)
            && cardinality != Cardinality::Any
        {
            context.report_keyword(property, format!("{target} can have only one default"));
        } else if holder.is(Keyword::Refine)
            && holder.unit().yang_version() == YangVersion::V1
            && keyword == Keyword::Default
            && target.kind() == NodeKind::LeafList
        {
            report_newer(context, property, property.keyword_span(), "a default for a leaf-list");
        } else {
            applicable.push(property);
        }
    }
    applicable
}

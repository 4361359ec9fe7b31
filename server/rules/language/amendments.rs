//! `augment` and `refine`, and the target paths that they share with `deviation`.

use super::helpers::{
    describe_failure, forbidden_addition, inapplicable_properties, path_of, target_of,
};
use crate::rules::context::NodeFault;
use crate::rules::{Category, Check, Context, Rule};
use crate::schema::{Config, Decl, Node, NodeKind};
use crate::syntax::{Keyword, YangVersion};
use crate::workspace::Severity;

pub static UNKNOWN_TARGET: Rule = Rule {
    code: "unknown-target",
    category: Category::Language,
    severity: Severity::Error,
    summary: "The path of an `augment`, `refine` or `deviation` names no node",
    explanation: "Such a path goes through the schema tree, so choices, cases, `input` and `output` are steps too. \
        Each step has the prefix of the module that put the node there, and none means this module (RFC 7950 \
        section 6.5). A path through the nodes of an `augment` whose target is mistyped gets no error of its own.",
    checks: &[Check::Statements(
        &[Keyword::Augment, Keyword::Refine, Keyword::Deviation, Keyword::Prefixed],
        unknown_target,
    )],
};

fn unknown_target<'a>(context: &mut Context<'a>, statement: Decl<'a>) {
    if let Some((span, message, advice)) =
        path_of(statement).and_then(|path| describe_failure(context, statement, &path))
    {
        advice.add_to(context.report(statement.unit(), span, message));
    }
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
        let Some((augment, mandatory)) = forbidden_addition(added, &|_| true) else { continue };
        let is_yang_1 = augment.unit().yang_version() == YangVersion::V1;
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
            .related(augment, "added by this")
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

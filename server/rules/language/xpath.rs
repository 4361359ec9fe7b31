//! The expressions of `must` and `when` (RFC 7950 sections 6.4 and 10).

use super::helpers::{climbed_to, cyclic_edges, describe_missing, foreign_operation};
use crate::rules::context::NodeFault;
use crate::rules::suggest::{did_you_mean, nearest};
use crate::rules::{Category, Check, Context, Rule};
use crate::schema::{Decl, Node, NodeKind, Outcome, Place, Unresolved, XPathStep};
use crate::syntax::Keyword;
use crate::syntax::argument::name::QName;
use crate::syntax::argument::xpath::{
    self, Expr, ExprKind, FUNCTIONS, Operator, PathStart, ValueKind,
};
use crate::workspace::Severity;

pub static INVALID_XPATH: Rule = Rule {
    code: "invalid-xpath",
    category: Category::Language,
    severity: Severity::Error,
    summary: "A `must` or `when` is not a valid XPath 1.0 expression",
    explanation: "The functions are those of XPath 1.0 and of RFC 7950 section 10, each with its number of \
        arguments. There are no variables (RFC 7950 section 6.4.1). Nothing converts to a node-set; in an operand \
        or argument that fails only if it is evaluated, so it is a warning.",
    checks: &[Check::Statements(&[Keyword::Must, Keyword::When], expression)],
};

fn expression<'a>(context: &mut Context<'a>, statement: Decl<'a>) {
    if !statement.has_arg() || statement.is_damaged() {
        return;
    }
    let parsed = match statement.xpath().valid() {
        Ok(parsed) => parsed,
        Err(error) => {
            context.report_inside(statement, error);
            return;
        }
    };
    parsed.walk(&mut |part| match &part.kind {
        ExprKind::Variable(_) => {
            context.report(
                statement.unit(),
                statement.span_of(part.range.clone()),
                "YANG defines no XPath variables",
            );
        }
        ExprKind::Call { name, arguments } => call(context, statement, *name, arguments),
        ExprKind::Chain { rest, .. }
            if rest.first().is_some_and(|(it, _)| *it == Operator::Union) =>
        {
            part.operands()
                .for_each(|it| require_node_set(context, statement, it, "`|`", Severity::Warning));
        }
        ExprKind::Path(path) => {
            if let PathStart::Filter { primary, .. } = &path.start {
                let is_certain =
                    matches!(primary.kind, ExprKind::Call { .. }) && !path.steps.is_empty();
                let severity = if is_certain { Severity::Error } else { Severity::Warning };
                require_node_set(context, statement, primary, "a step or predicate", severity);
            }
        }
        _ => {}
    });
}

fn call<'a>(context: &mut Context<'a>, statement: Decl<'a>, name: QName, arguments: &[Expr]) {
    let span = || statement.span_of(name.range());
    let Some(function) = xpath::function(name.name).filter(|_| name.prefix.is_none()) else {
        let (hint, fix) =
            did_you_mean(span(), nearest(name.name, FUNCTIONS.iter().map(|it| it.name)));
        context
            .report(
                statement.unit(),
                span(),
                format!("there is no XPath function \"{name}\"{hint}"),
            )
            .fixes(fix);
        return;
    };
    let count = arguments.len();
    if count < function.min_arguments || function.max_arguments.is_some_and(|most| count > most) {
        let plural = if count == 1 { "" } else { "s" };
        context.report(
            statement.unit(),
            span(),
            format!("{count} argument{plural} given to {}", function.signature),
        );
        return;
    }
    for argument in function.node_set_arguments.iter().filter_map(|&index| arguments.get(index)) {
        require_node_set(context, statement, argument, name.name, Severity::Warning);
    }
}

fn require_node_set<'a>(
    context: &mut Context<'a>,
    statement: Decl<'a>,
    operand: &Expr,
    user: &str,
    severity: Severity,
) {
    let is_node_set = match &operand.kind {
        ExprKind::Path(_) | ExprKind::Variable(_) => true,
        ExprKind::Chain { rest, .. } => {
            rest.iter().all(|(operator, _)| *operator == Operator::Union)
        }
        ExprKind::Call { name, .. } => {
            xpath::function(name.name).is_none_or(|it| it.returns == ValueKind::NodeSet)
        }
        _ => false,
    };
    if !is_node_set {
        let span = statement.span_of(operand.range.clone());
        context
            .report(statement.unit(), span, format!("{user} needs a node-set here, such as a path"))
            .severity(severity);
    }
}

pub static XPATH_NAMES_NOTHING: Rule = Rule {
    code: "xpath-names-nothing",
    category: Category::Language,
    severity: Severity::Warning,
    summary: "A step of a `must` or `when` names no node, or a literal no identity",
    explanation: "Such an expression is legal, but that part of it is always empty. The paths go through the data \
        tree, which has no choices and cases. A `when` in an `augment`, `uses`, `choice` or `case` starts from the \
        data node around it (RFC 7950 section 7.21.5).",
    checks: &[
        Check::Nodes(NodeKind::CONSTRAINED, steps),
        Check::Parents(steps_of_inherited),
        Check::Statements(&[Keyword::Must, Keyword::When], identity_literals),
    ],
};

fn steps<'a>(context: &mut Context<'a>, node: Node<'a>) {
    if !node.may_have_expressions() {
        return;
    }
    for statement in
        node.properties(Keyword::Must).into_iter().chain(node.properties(Keyword::When))
    {
        steps_of(context, node, node, statement);
    }
}

/// The `when` of a `uses` or `augment` is the same for all the nodes that it brings.
fn steps_of_inherited<'a>(context: &mut Context<'a>, parent: Node<'a>) {
    for (node, when) in parent.conditions_of_children() {
        if node.module() == context.schema.module() {
            steps_of(context, node, parent, when);
        }
    }
}

fn steps_of<'a>(context: &mut Context<'a>, node: Node<'a>, owner: Node<'a>, statement: Decl<'a>) {
    let Ok(parsed) = statement.xpath().valid() else { return };
    let mut outermost = owner;
    node.evaluate(statement, parsed, &mut |step| {
        outermost = climbed_to(&step).unwrap_or(outermost);
        if step.outcome == Outcome::Missing {
            let Some((span, message, advice)) = describe_missing(context, node, statement, &step)
            else {
                return;
            };
            let fault = NodeFault::of(owner, statement).against(outermost).at(span);
            let fault = fault.only_in_use_if(depends_on_namespace(node, &step));
            advice.add_to(context.report_node(fault, message));
        } else if let (Some(_), Outcome::Reached(Place::Node(reached))) = (step.name, step.outcome)
            && foreign_operation(reached, node) == Some(reached)
        {
            let fault = NodeFault::of(owner, statement).against(outermost);
            context.report_node(
                fault.at(statement.span_of(step.range)),
                format!("{reached} is not in the data tree that {node} sees"),
            );
        }
    });
}

/// Whether the step may be right in its own module: a grouping's nodes move to the namespace that uses it.
fn depends_on_namespace<'a>(node: Node<'a>, step: &XPathStep<'a>) -> bool {
    step.name.is_some_and(|name| match step.from {
        Place::Node(from) => from.xpath_parent(node).data_child(node.module(), name.name).is_some(),
        _ => name.prefix.is_none(),
    })
}

fn identity_literals<'a>(context: &mut Context<'a>, statement: Decl<'a>) {
    let Ok(parsed) = statement.xpath().valid() else { return };
    parsed.walk(&mut |part| {
        let is_missing =
            |it: &QName| statement.resolve(Keyword::Identity, *it) == Err(Unresolved::NotFound);
        if let Some(identity) = part.identity_literal().filter(is_missing) {
            let message = format!("there is no identity \"{identity}\"");
            context.report(statement.unit(), statement.span_of(identity.range()), message);
        }
    });
}

pub static CIRCULAR_WHEN: Rule = Rule {
    code: "circular-when",
    category: Category::Language,
    severity: Severity::Warning,
    summary: "`when` conditions depend on each other",
    explanation: "A `when` may not depend on a node whose own `when` depends on the first node (RFC 7950 section \
        7.21.5). Which nodes an expression reads is certain only with data, so this is a warning.",
    checks: &[Check::Nodes(NodeKind::CONSTRAINED, circular_conditions)],
};

/// How many dependencies between conditions are followed from one node.
const MAX_DEPENDENCIES: usize = 1_024;

fn circular_conditions<'a>(context: &mut Context<'a>, start: Node<'a>) {
    if !start.is_conditional() {
        return;
    }
    let cyclic = cyclic_edges([start], |node, edges| {
        for statement in node.conditions(Keyword::When) {
            let has_room = edges.len() < MAX_DEPENDENCIES && !node.is_removed();
            let Some(Ok(parsed)) = has_room.then(|| statement.xpath().valid()) else { return };
            node.evaluate(statement, parsed, &mut |step| {
                let (Some(name), Outcome::Reached(Place::Node(read))) = (step.name, step.outcome)
                else {
                    return;
                };
                // The conditions of its cases and choices decide whether a node exists, too.
                let around = read.ancestors().take_while(|it| it.kind().is_choice_or_case());
                let deciding = std::iter::once(read).chain(around).filter(|&other| {
                    other.is_conditional()
                        && other
                            .conditions(Keyword::When)
                            .all(|it| it != statement || other.parent() != node.parent())
                        && node.with_ancestors().all(|it| it != other)
                });
                edges.extend(deciding.map(|other| ((statement, name, other), other)));
            });
        }
    });
    for (_, (statement, name, other)) in cyclic.into_iter().filter(|&(node, _)| node == start) {
        let is_inherited = statement.parent() != start.decl();
        let owner = start.parent().filter(|_| is_inherited).unwrap_or(start);
        let fault =
            NodeFault::of(owner, statement).against(other).at(statement.span_of(name.range()));
        // On its own, a grouping has no parent through which its top-level nodes reach each other.
        let around = start.ancestors().find(|&it| other.ancestors().any(|theirs| theirs == it));
        let is_outside =
            around.and_then(Node::decl).is_none_or(|it| it.module() != statement.module());
        context.report_node(
            fault.only_in_use_if(is_outside),
            format!("the `when` of \"{name}\" depends on {start} in turn"),
        );
    }
}

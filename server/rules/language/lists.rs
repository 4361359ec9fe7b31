//! The `key` and `unique` statements of lists (RFC 7950 sections 7.8.2 and 7.8.3).

use rustc_hash::FxHashSet;

use super::helpers::{config_deviation, config_source, describe_failure, has_unreadable_part};
use crate::rules::context::NodeFault;
use crate::rules::{Category, Check, Context, Fix, Rule};
use crate::schema::{Builtin, Config, Decl, Node, NodeKind, ResolvedPath};
use crate::syntax::{Keyword, YangVersion, editing};
use crate::workspace::Severity;

pub static MISSING_KEY: Rule = Rule {
    code: "missing-key",
    category: Category::Language,
    severity: Severity::Error,
    summary: "A configuration list has no `key`",
    explanation: "Only a list of state data, or one in an operation or structure, can do without a key (RFC 7950 \
        section 7.8.2). A list in a grouping is judged where the grouping is used.",
    checks: &[Check::Nodes(&[NodeKind::List], missing_key)],
};

fn missing_key<'a>(context: &mut Context<'a>, list: Node<'a>) {
    let is_configuration =
        list.config() == Config::True && !list.is_in_template() && !list.is_removed();
    let Some(statement) =
        list.decl().filter(|it| is_configuration && it.child(Keyword::Key).is_none())
    else {
        return;
    };
    // Under state data, `config true` is the mistake.
    if has_unreadable_part(statement) || list.ancestors().any(|it| it.config() == Config::False) {
        return;
    }
    let fault = NodeFault::of(list, statement).against(config_source(list));
    let first_leaf = list.children().find(|it| it.kind() == NodeKind::Leaf);
    let fix = first_leaf.map(|leaf| format!("key \"{}\";", leaf.name())).map(|source| {
        Fix::new(
            format!("Insert `{source}`"),
            [editing::insert_child(*statement, Keyword::Key, &source)],
        )
    });
    context.report_node(fault, format!("{list} is configuration, so it needs a `key`")).fixes(fix);
}

pub static INVALID_KEY: Rule = Rule {
    code: "invalid-key",
    category: Category::Language,
    severity: Severity::Error,
    summary: "A `key` names something that cannot be a key",
    explanation: "Each name is a different leaf directly in the list, with the list's `config`. In YANG 1.1 a key has \
        no `when` or `if-feature`; in YANG 1 its type is not `empty` (RFC 7950 sections 7.8.2, 7.20.2 and 7.21.5).",
    checks: &[Check::Nodes(&[NodeKind::List], keys)],
};

/// The leaf that a path of `key` or `unique` leads to. If there is none, that is reported.
fn listed_leaf<'a>(
    context: &mut Context<'a>,
    list: Node<'a>,
    statement: Decl<'a>,
    path: &ResolvedPath<'a>,
) -> Option<Node<'a>> {
    let fault = NodeFault::of(list, statement);
    if let Some((span, message, advice)) = describe_failure(context, statement, path) {
        advice.add_to(context.report_node(fault.at(span), message));
    }
    let (target, &(step, _)) = (path.target()?, path.steps.last()?);
    if target.kind() != NodeKind::Leaf {
        let message = format!("`{}` needs a leaf, not {target}", statement.keyword());
        context.report_node(fault.at(statement.span_of(step.range())), message);
        return None;
    }
    Some(target)
}

fn keys<'a>(context: &mut Context<'a>, list: Node<'a>) {
    let Some(key) = list.property(Keyword::Key).filter(|it| !it.is_damaged()) else { return };
    let mut seen = FxHashSet::default();
    for path in key
        .listed_paths(list)
        .filter(|path| path.steps.len() + usize::from(path.failure.is_some()) == 1)
    {
        let Some(leaf) = listed_leaf(context, list, key, &path) else { continue };
        let in_key = || NodeFault::of(list, key).at(key.span_of(path.steps[0].0.range()));
        if !seen.insert(leaf) {
            context.report_node(in_key(), format!("{leaf} is listed twice"));
        }
        if let Some(config) = leaf
            .property(Keyword::Config)
            .filter(|_| leaf.config() == Config::False && list.config() == Config::True)
        {
            let fault = NodeFault::of(leaf, config).against(config_source(list));
            context.report_node(
                fault,
                format!("{leaf} is a key of a configuration list, so it cannot be `config false`"),
            );
        }
        let version = |node: Node| node.decl().map(|it| it.unit().yang_version());
        let is_empty = || leaf.value_type().is_some_and(|it| it.builtin() == Builtin::Empty);
        if version(list) == Some(YangVersion::V1) && is_empty() {
            context.report_node(
                in_key(),
                format!("{leaf} has type empty, which a key can have only in YANG 1.1"),
            );
        }
        if version(list).max(version(leaf)) == Some(YangVersion::V1) {
            continue;
        }
        for condition in leaf.conditions(Keyword::When).chain(leaf.conditions(Keyword::IfFeature)) {
            let is_inherited = condition
                .parent()
                .is_some_and(|it| it.is(Keyword::Uses) || it.is(Keyword::Augment));
            let owner = if is_inherited { list } else { leaf };
            let fault = NodeFault::of(owner, condition).against(list).at(condition.keyword_span());
            let is_doubtful = version(list) != version(leaf)
                || (is_inherited && condition.is(Keyword::IfFeature));
            context
                .report_node(
                    fault,
                    format!("{leaf} is a key, so it cannot have `{}`", condition.keyword()),
                )
                .warning_if(is_doubtful);
        }
    }
}

pub static INVALID_UNIQUE: Rule = Rule {
    code: "invalid-unique",
    category: Category::Language,
    severity: Severity::Error,
    summary: "A `unique` names something other than leafs of one list entry",
    explanation: "Each path leads to a leaf, and not through another list. Either all the leafs are configuration or \
        none is (RFC 7950 section 7.8.3).",
    checks: &[Check::Nodes(&[NodeKind::List], |context, list| {
        list.properties(Keyword::Unique)
            .into_iter()
            .filter(|it| !it.is_damaged())
            .for_each(|it| unique(context, list, it));
    })],
};

fn unique<'a>(context: &mut Context<'a>, list: Node<'a>, statement: Decl<'a>) {
    let (mut has_configuration, mut has_state) = (false, false);
    for path in statement.listed_paths(list) {
        let Some(leaf) = listed_leaf(context, list, statement, &path) else { continue };
        if let Some((step, inner)) = path
            .steps
            .iter()
            .find(|(_, node)| node.kind() == NodeKind::List || node.kind().is_operation())
        {
            let fault = NodeFault::of(list, statement).at(statement.span_of(step.range()));
            context.report_node(fault, format!("`unique` cannot reach into {inner}"));
        }
        // What a deviation of the checked module breaks within the list is shown at that deviation.
        let deviation = config_deviation(leaf).filter(|&it| config_deviation(list) != Some(it));
        if deviation.is_some_and(|it| it.module() == context.schema.module()) {
            continue;
        }
        has_configuration |= leaf.config() == Config::True;
        has_state |= leaf.config() == Config::False;
    }
    if has_configuration && has_state {
        let fault = NodeFault::of(list, statement).against(config_source(list));
        context.report_node(fault, "`unique` cannot mix configuration and state leafs");
    }
}

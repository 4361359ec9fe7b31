//! Definitions that clash, and references that outlive what they refer to.

use super::helpers::{REFERRING, VALUE_NODES, leafref_fault};
use crate::rules::context::NodeFault;
use crate::rules::{Category, Check, Context, Rule};
use crate::schema::{Builtin, Decl, Node, NodeKind, Status, Type};
use crate::syntax::Keyword;
use crate::workspace::Severity;

pub static DUPLICATE_DEFINITION: Rule = Rule {
    code: "duplicate-definition",
    category: Category::Language,
    severity: Severity::Error,
    summary: "A name is defined twice, or hides an outer definition",
    explanation: "Typedefs, groupings, identities, features and extensions each have one namespace for a module \
        and its submodules. A nested definition may not shadow an outer one, and a typedef may not have the name \
        of a built-in type (RFC 7950 sections 5.5, 6.2.1 and 7.3).",
    checks: &[Check::Statements(
        &[
            Keyword::Typedef,
            Keyword::Grouping,
            Keyword::Identity,
            Keyword::Feature,
            Keyword::Extension,
        ],
        duplicate_definition,
    )],
};

fn duplicate_definition<'a>(context: &mut Context<'a>, definition: Decl<'a>) {
    let (kind, name) = (definition.keyword(), definition.arg());
    if kind == Keyword::Typedef && Builtin::from_name(name).is_some() {
        context.report_argument(definition, format!("\"{name}\" is the name of a built-in type"));
        return;
    }
    let enclosing = definition.ancestors().filter_map(|scope| scope.local_definition(kind, name));
    let mut same_name = enclosing.chain(definition.module().definition(kind, name));
    if let Some(other) = same_name.find(|&it| it != definition && definition.has_arg()) {
        let is_beside = other.parent() == definition.parent() || definition.is_top_level();
        let fault =
            if is_beside { "is already defined" } else { "hides an outer one of that name" };
        context
            .report_argument(definition, format!("{kind} \"{name}\" {fault}"))
            .related(other, "the other definition");
    }
}

pub static STATUS_REFERENCE: Rule = Rule {
    code: "status-reference",
    category: Category::Language,
    severity: Severity::Error,
    summary: "A definition refers to a more retired one in the same module",
    explanation: "Within a module, what is current may not refer to what is deprecated or obsolete, nor what is \
        deprecated to what is obsolete (RFC 7950 section 7.21.2). A statement has the status of those around it. \
        Other tools let it pass in a typedef, a union member or a `base`, so there it is a warning.",
    checks: &[
        Check::Statements(REFERRING, status_of_references),
        Check::Nodes(VALUE_NODES, status_of_targets),
        Check::Nodes(&[NodeKind::List], status_of_keys),
    ],
};

fn status_of_references<'a>(context: &mut Context<'a>, statement: Decl<'a>) {
    for reference in statement.references().into_iter().filter(|it| it.kind != Keyword::Extension) {
        let Some(definition) =
            reference.resolve().ok().filter(|it| it.module() == statement.module())
        else {
            continue;
        };
        let theirs = definition.status();
        if theirs == Status::Current {
            continue;
        }
        let ours = statement.inherited_status();
        // What an augment or a deviation puts in a retired node is retired with it.
        if ours < theirs && statement.node().is_none_or(|node| node.status() < theirs) {
            let message = format!(
                "a {} definition cannot refer to the {} {} \"{}\"",
                ours.name(),
                theirs.name(),
                reference.kind,
                definition.arg()
            );
            let is_on_node =
                statement.parent().is_some_and(|it| it.keyword().defines_schema_node());
            let is_tolerated =
                statement.is(Keyword::Base) || (statement.is(Keyword::Type) && !is_on_node);
            context
                .report(statement.unit(), reference.span(), message)
                .related(definition, "defined here")
                .warning_if(is_tolerated);
        }
    }
}

fn status_of_keys<'a>(context: &mut Context<'a>, list: Node<'a>) {
    let is_beside = |leaf: &Decl| list.decl().is_some_and(|it| it.module() == leaf.module());
    for key in list.children().filter(|it| it.is_key() && it.status() > list.status()) {
        if let Some(status) = key.property(Keyword::Status).filter(is_beside) {
            let message = format!(
                "the {} {list} cannot have the {} {key} as a key",
                list.status().name(),
                key.status().name()
            );
            context.report_node(NodeFault::of(key, status).against(list), message);
        }
    }
}

fn status_of_targets<'a>(context: &mut Context<'a>, node: Node<'a>) {
    let Some(target) = node.leafref_target().filter(|it| it.status() > node.status()) else {
        return;
    };
    let (Some(path), Some(definition)) = (node.value_type().and_then(Type::path), target.decl())
    else {
        return;
    };
    if node.decl().is_some_and(|it| it.module() == definition.module())
        && target.module() == node.module()
    {
        let message = format!(
            "a {} definition cannot refer to the {} {target}",
            node.status().name(),
            target.status().name()
        );
        // The RFC does not say that a node inherits its status.
        let is_doubtful = definition.status() <= node.status() || node.is_in_template();
        let fault = leafref_fault(context, node, path, path.arg_span());
        context
            .report_node(fault, message)
            .related(definition, "defined here")
            .warning_if(is_doubtful);
    }
}

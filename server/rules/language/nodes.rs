//! How schema nodes fit with their siblings and ancestors.

use rustc_hash::{FxHashMap, FxHashSet};

use super::helpers::{config_source, later};
use crate::rules::context::NodeFault;
use crate::rules::{Category, Check, Context, Rule};
use crate::schema::{Config, DataExtension, Node, NodeKind};
use crate::syntax::Keyword;
use crate::workspace::Severity;

pub static DUPLICATE_NODE: Rule = Rule {
    code: "duplicate-node",
    category: Category::Language,
    severity: Severity::Error,
    summary: "Two sibling nodes have one name",
    explanation: "The nodes under a parent share one namespace, whether they come from a grouping, an augment or \
        different cases of a choice. The cases of a choice have one too (RFC 7950 section 6.2.1). An `sx:structure` \
        shares that of the top-level nodes. Other tools let the name of a choice repeat in the cases that are added \
        to another module's choice, so that is a warning.",
    checks: &[
        Check::Parents(duplicate_nodes),
        Check::Nodes(&[NodeKind::Structure], structure_name),
    ],
};

/// A structure is encoded as a top-level container of its name (RFC 8791 section 4).
fn structure_name<'a>(context: &mut Context<'a>, structure: Node<'a>) {
    let module = structure.module();
    if let Some(statement) = structure.decl()
        && statement.data_extension() == Some(DataExtension::Structure)
        && let Some(other) = module.root().data_child(module, structure.name())
        && let Some(definition) = other.decl()
    {
        context
            .report_argument(statement, format!("there is already a {other} at the top level"))
            .related(definition, "the other one");
    }
}

fn duplicate_nodes<'a>(context: &mut Context<'a>, parent: Node<'a>) {
    if parent.kind() == NodeKind::Choice {
        report_repeats(context, parent.children(), |first, second| {
            !(first.is_implicit() && second.is_implicit())
        });
    }
    // The scope around a choice of this module gets its own visit.
    if parent.kind().is_choice_or_case() && parent.module() == context.schema.module() {
        return;
    }
    let scope = parent.with_ancestors().find(|it| !it.kind().is_choice_or_case());
    let scope = scope.filter(|&it| it == parent || context.is_first_check_of(it));
    if let Some(scope) = scope.filter(|it| it.may_hold_namesakes()) {
        report_repeats(
            context,
            scope.children_through_choices().filter(|it| it.kind() != NodeKind::Case),
            |_, _| true,
        );
    }
}

fn report_repeats<'a>(
    context: &mut Context<'a>,
    nodes: impl Iterator<Item = Node<'a>>,
    counts: fn(Node, Node) -> bool,
) {
    let module = context.schema.module();
    let mut repeated = FxHashSet::default();
    let mut seen = FxHashMap::with_capacity_and_hasher(12, Default::default());
    for node in
        nodes.filter(|it| it.module() == module && !it.is_removed() && !it.name().is_empty())
    {
        let earlier = seen.entry(node.name()).or_insert(node);
        let first = *earlier;
        // A choice must not hide a clash between the data nodes after it.
        if first.kind() == NodeKind::Choice {
            *earlier = node;
        }
        // Using one grouping twice is one mistake, however many nodes it has.
        let repeated_uses = (first != node && first.decl() == node.decl())
            .then(|| node.direct_vias().last())
            .flatten();
        if repeated_uses.is_some_and(|via| !repeated.insert(via)) {
            continue;
        }
        if let (true, Some(statement), Some(other)) =
            (first != node && counts(first, node), node.decl(), first.decl())
        {
            let other = first
                .direct_vias()
                .last()
                .filter(|_| other == statement)
                .map_or(other, |via| via.statement());
            context
                .report_node(
                    NodeFault::of(node, statement).against(first),
                    format!("there is already a {first} here"),
                )
                .related(other, "the first one")
                .warning_if(is_tolerated(first, node));
        }
    }
}

/// Whether one of the two is a choice, and they are in different cases of another module's choice.
fn is_tolerated<'a>(first: Node<'a>, second: Node<'a>) -> bool {
    let shared = first.ancestors().find(|&it| second.ancestors().any(|other| other == it));
    [first, second].iter().any(|it| it.kind() == NodeKind::Choice)
        && shared.is_some_and(|it| it.kind() == NodeKind::Choice && it.module() != first.module())
}

pub static CONFIG_CONFLICT: Rule = Rule {
    code: "config-conflict",
    category: Category::Language,
    severity: Severity::Error,
    summary: "Configuration stands under state data",
    explanation: "No node under one with `config false` can have `config true` (RFC 7950 section 7.21.1).",
    checks: &[Check::Nodes(
        &[
            NodeKind::Container,
            NodeKind::List,
            NodeKind::Leaf,
            NodeKind::LeafList,
            NodeKind::Choice,
            NodeKind::Anydata,
            NodeKind::Anyxml,
        ],
        config_conflict,
    )],
};

fn config_conflict<'a>(context: &mut Context<'a>, node: Node<'a>) {
    let Some(config) = node.property(Keyword::Config).filter(|_| node.config() == Config::True)
    else {
        return;
    };
    let Some(source) = node.parent().filter(|it| it.config() == Config::False).map(config_source)
    else {
        return;
    };
    let amendment = source
        .property(Keyword::Config)
        .filter(|it| it.parent() != source.decl() && config.parent() == node.decl());
    let fault = amendment
        .map_or(NodeFault::of(node, config).against(source), |it| NodeFault::of(source, it));
    context.report_node(
        fault,
        format!("{node} is `config true` under {source}, which is `config false`"),
    );
}

pub static ELEMENTS_CONFLICT: Rule = Rule {
    code: "elements-conflict",
    category: Category::Language,
    severity: Severity::Error,
    summary: "`min-elements` is above `max-elements`",
    explanation: "No data could be valid for such a list or leaf-list.",
    checks: &[Check::Nodes(&[NodeKind::List, NodeKind::LeafList], |context, node| {
        let (Some(min), Some(max)) =
            (node.property(Keyword::MinElements), node.property(Keyword::MaxElements))
        else {
            return;
        };
        if node.max_elements().is_some_and(|most| most > 0 && most < node.min_elements()) {
            let message = format!(
                "{node} needs at least {} entries but allows at most {}",
                min.arg(),
                max.arg()
            );
            context.report_node(NodeFault::of(node, later(node, max, min)), message);
        }
    })],
};

pub static MISPLACED_OPERATION: Rule = Rule {
    code: "misplaced-operation",
    category: Category::Language,
    severity: Severity::Error,
    summary: "An action or notification stands where it cannot be addressed",
    explanation: "An action belongs to a container or list, and a notification to one of these or the module. \
        Neither may be inside an rpc, action or notification, or under a list without a key (RFC 7950 sections \
        7.15 and 7.16).",
    checks: &[Check::Nodes(&[NodeKind::Action, NodeKind::Notification], misplaced_operation)],
};

fn misplaced_operation<'a>(context: &mut Context<'a>, node: Node<'a>) {
    let (Some(statement), Some(parent)) = (node.decl(), node.parent()) else { return };
    let is_keyless = |it: &Node| it.kind() == NodeKind::List && it.property(Keyword::Key).is_none();
    let (obstacle, place) =
        match node.ancestors().find(|it| it.kind().is_operation() || is_keyless(it)) {
            Some(list) if is_keyless(&list) => (list, format!("under {list}, which has no key")),
            Some(operation) => (operation, format!("inside {operation}")),
            None if parent.kind() == NodeKind::Case => {
                (parent, "directly in a choice or case".to_owned())
            }
            None if parent.kind() == NodeKind::Root && node.kind() == NodeKind::Action => {
                (parent, "at the top level; that is an rpc".to_owned())
            }
            None => return,
        };
    // Written directly in a parent that does not allow it, it is a misplaced statement.
    let holder = statement.parent().map(|it| it.keyword());
    if matches!(
        holder,
        Some(Keyword::Container | Keyword::List | Keyword::Grouping | Keyword::Augment)
    ) {
        context
            .report_node(
                NodeFault::of(node, statement).against(obstacle),
                format!("{node} cannot be {place}"),
            )
            .warning_if(node.is_in_template() && is_keyless(&obstacle));
    }
}

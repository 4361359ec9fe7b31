//! What a deviation does to nodes other than its target (RFC 7950 section 7.20.3).

mod doubt;

use super::helpers::{config_deviation, forbidden_addition, named_case, target_of};
use crate::rules::{Category, Check, Context, Rule};
use crate::schema::{Config, Decl, Module, Node, NodeKind, Type, Verdict};
use crate::syntax::Keyword;
use crate::workspace::Severity;

pub static DEVIATION_BREAKS_MODEL: Rule = Rule {
    code: "deviation-breaks-model",
    category: Category::Language,
    severity: Severity::Error,
    summary: "A deviation makes another part of the model invalid",
    explanation: "The model has to be valid after all deviations (RFC 7950 section 7.20.3). So a deviation cannot \
        remove what a leafref, a `unique` or the `default` of a choice names, make state data of what configuration \
        refers to, give a leafref's target a type that its default does not fit, or make an augment add a mandatory \
        node. Deviate the dependent node too. This is a warning if a server may lack that node anyway: it needs a \
        feature, is obsolete, or is in a module that is only imported. It is one too if a module nearby deviates \
        that node, and no YANG library says which deviations the server has.\n\n\
        Only the deviating module and what it imports, directly or not, are searched. To check any other module \
        with the deviations applied, name a YANG library that lists them all: `yangls library . > library.json`, \
        then `yangls check --library library.json`.",
    checks: &[Check::Statements(&[Keyword::Deviate], effects)],
};

/// A node that a deviation leaves invalid.
struct Damage<'a> {
    node: Node<'a>,
    /// The statement of `node` that no longer holds.
    statement: Decl<'a>,
    message: String,
    is_doubtful: bool,
}

impl<'a> Damage<'a> {
    fn new(node: Node<'a>, statement: Decl<'a>, message: String) -> Damage<'a> {
        Damage { node, statement, message, is_doubtful: false }
    }
}

fn effects<'a>(context: &mut Context<'a>, deviate: Decl<'a>) {
    let deviation = deviate.parent().filter(|it| it.is(Keyword::Deviation));
    let Some(target) = deviation.and_then(target_of) else { return };
    if deviate.arg() == "not-supported" {
        // What goes with an ancestor is that deviation's doing, and a key's removal is wrong in itself.
        if !target.is_key() && !target.parent().is_some_and(Node::is_removed) {
            report(context, deviate, target, of_removal(target));
        }
        return;
    }
    let own = deviate.module();
    let is_in_force = |it: &Decl| target.property(it.keyword()) == Some(*it);
    for property in deviate.children().filter(|it| !target.is_removed() && is_in_force(it)) {
        let damages = match property.keyword() {
            Keyword::Config => of_config(target, property),
            Keyword::Type => of_type(target, own),
            Keyword::Mandatory | Keyword::MinElements => of_demand(target, own),
            _ => continue,
        };
        report(context, property, target, damages);
    }
}

/// One diagnostic, for the most certain of the damages.
fn report<'a>(
    context: &mut Context<'a>,
    culprit: Decl<'a>,
    target: Node<'a>,
    mut damages: Vec<Damage<'a>>,
) {
    if damages.is_empty() {
        return;
    }
    let own = culprit.module();
    let implemented = doubt::implemented_with(own);
    let mut is_any_certain = false;
    for damage in &mut damages {
        damage.is_doubtful |= !implemented.contains(damage.node.module().name())
            || doubt::may_be_absent(damage.node, target);
        if !damage.is_doubtful
            && !is_any_certain
            && let Some(other) = doubt::mending_module(own, damage.node, target)
        {
            damage.message += &format!(", unless the server has \"{other}\" too");
            damage.is_doubtful = true;
        }
        is_any_certain |= !damage.is_doubtful;
    }
    let Some(worst) = damages.iter().min_by_key(|it| it.is_doubtful) else { return };
    let others = match damages.len() - 1 {
        0 => String::new(),
        count => format!(" (and {count} more)"),
    };
    context
        .report_argument(culprit, format!("{}{others}", worst.message))
        .related(worst.statement, "this no longer holds")
        .warning_if(worst.is_doubtful);
}

fn is_within(node: Node, outer: Node) -> bool {
    node.with_ancestors().any(|it| it.id() == outer.id())
}

/// The leafrefs that depend on `target`, each with its type and `path`.
fn leafrefs_to<'a>(target: Node<'a>) -> impl Iterator<Item = (Node<'a>, Type<'a>, Decl<'a>)> {
    target.dependent_leafrefs().flat_map(|node| {
        let leafrefs = node.value_type().into_iter().flat_map(Type::leafrefs);
        leafrefs.filter_map(move |it| Some((node, it, it.path()?)))
    })
}

/// Each `unique` of the list around `target`, with that list and the leafs that it names.
fn uniques_around<'a>(
    target: Node<'a>,
) -> impl Iterator<Item = (Node<'a>, Decl<'a>, Vec<Node<'a>>)> {
    let list = target.ancestors().find(|it| it.kind() == NodeKind::List);
    list.into_iter().flat_map(|list| {
        list.properties(Keyword::Unique).into_iter().map(move |unique| {
            (list, unique, unique.listed_paths(list).filter_map(|it| it.target()).collect())
        })
    })
}

fn of_removal(target: Node) -> Vec<Damage> {
    let mut damages = Vec::new();
    let is_gone = |it: &Node| is_within(*it, target);
    for (node, _, path) in leafrefs_to(target) {
        if let Some(gone) = node.trace(path).0.into_iter().rfind(is_gone) {
            let message = format!("this removes {gone}, which the leafref {} needs", node.path());
            damages.push(Damage::new(node, path, message));
        }
    }
    for (list, unique, leafs) in uniques_around(target) {
        if let Some(gone) = leafs.into_iter().find(is_gone) {
            let message = format!("this removes {gone}, which a `unique` of {list} names");
            damages.push(Damage::new(list, unique, message));
        }
    }
    // Tools differ on whether a shorthand case goes with its node.
    let shorthand = target.parent().filter(|it| it.kind() == NodeKind::Case && it.is_implicit());
    let case = shorthand.unwrap_or(target);
    if let Some(choice) = case.parent().filter(|it| it.kind() == NodeKind::Choice)
        && let Some(default) = choice.property(Keyword::Default)
        && named_case(choice, default) == Some(case)
    {
        let damage =
            Damage::new(choice, default, format!("this removes the default case of {choice}"));
        damages.push(Damage { is_doubtful: shorthand.is_some(), ..damage });
    }
    damages
}

fn of_config<'a>(target: Node<'a>, config: Decl<'a>) -> Vec<Damage<'a>> {
    let mut damages = Vec::new();
    let is_changed = |it: &Node| config_deviation(*it).is_some_and(|it| it.key() == config.key());
    for (list, unique, leafs) in uniques_around(target) {
        let has = |config| leafs.iter().any(|it| it.config() == config);
        if leafs.iter().any(is_changed) && has(Config::True) && has(Config::False) {
            let message =
                format!("this makes a `unique` of {list} mix configuration and state leafs");
            damages.push(Damage::new(list, unique, message));
        }
    }
    if target.config() == Config::True {
        let mut pending = vec![target];
        while let Some(node) = pending.pop() {
            if node.is_mandatory_itself() {
                damages.extend(of_demand(node, config.module()));
            }
            pending.extend(node.children().filter(|it| !it.is_removed() && is_changed(it)));
        }
        return damages;
    }
    for (node, leafref, path) in leafrefs_to(target) {
        if node.config() == Config::True
            && leafref.requires_instance()
            && let Some(state) = node.path_target(path).filter(is_changed)
            && state.config() == Config::False
        {
            let message = format!(
                "this makes state data of {state}, which the configuration leafref {} requires",
                node.path()
            );
            damages.push(Damage::new(node, path, message));
        }
    }
    damages
}

fn of_type<'a>(target: Node<'a>, own: Module<'a>) -> Vec<Damage<'a>> {
    // What this module defines or deviates is a matter for `invalid-default`.
    let is_checked =
        |node: &Node<'a>| node.module() == own || node.amendments().any(|it| it.module() == own);
    let mut damages = Vec::new();
    for node in target.dependent_leafrefs().filter(|it| !is_checked(it)) {
        for default in node.defaults() {
            if let Some(Verdict::Invalid(reason)) =
                node.value_type().map(|it| it.check(default, Some(node)))
            {
                let message = format!(
                    "with this type, the default \"{}\" of the leafref {} {reason}",
                    default.arg(),
                    node.path()
                );
                damages.push(Damage::new(node, default, message));
            }
        }
    }
    damages
}

/// `mandatory` makes the containers around it mandatory too, up to one with presence.
fn of_demand<'a>(mandatory: Node<'a>, own: Module<'a>) -> Vec<Damage<'a>> {
    let passes_on = |it: &Node| it.kind() == NodeKind::Container && !it.has_presence();
    let demanded = std::iter::once(mandatory).chain(mandatory.ancestors().take_while(passes_on));
    let damage = |added: Node<'a>| {
        let (augment, _) = forbidden_addition(added, &|it| is_within(mandatory, it))?;
        let message = format!(
            "this makes module \"{}\" augment \"{}\" with the mandatory {mandatory}",
            added.module().name(),
            added.parent()?.module().name()
        );
        let is_doubtful = mandatory.config() != Config::True;
        Some(Damage { is_doubtful, ..Damage::new(added, augment, message) })
    };
    // An augment of the deviating module itself is a matter for `mandatory-augment`.
    demanded.filter(|it| it.module() != own).filter_map(damage).collect()
}

//! The arguments of `path`, `must` and `when`.

use super::expectation::{Expectation, Expecting};
use super::foreign_nodes;
use super::item::{Item, ItemKind, USUAL};
use super::own_prefix::Mention;
use super::paths::{self, Spelling};
use super::ranking::usual;
use super::request::Request;
use super::values::{self, Usage};
use crate::ide::Snippet;
use crate::ide::navigation::instances::{Instances, is_reusable};
use crate::schema::{Decl, Node, NodeKind, Place};
use crate::syntax::argument::xpath::{FUNCTIONS, Function, XPath};
use crate::syntax::{Keyword, YangVersion};

/// How many uses of a grouping or typedef are followed to see where its paths lead.
const MAX_USES: usize = 16;

/// The factor for a step back to the node that the expression belongs to.
const ITSELF: f32 = 0.02;

/// The prior of `..` as the first step.
const STARTS_UPWARDS: f32 = 30.0;

pub fn offer<'a>(request: &mut Request<'a>, statement: Decl<'a>) {
    let is_leafref = statement.is(Keyword::Path);
    let origins = origins(statement);
    let typed = XPath::new(request.word.leading());
    for origin in origins.iter().copied().map(Some).chain(origins.is_empty().then_some(None)) {
        let next = Expectation::after(&typed, request.unit, origin);
        match next.expecting {
            Expecting::Literal => literal(request, &next),
            Expecting::Nothing => {}
            Expecting::Operator if is_leafref || !typed.text().ends_with(char::is_whitespace) => {}
            Expecting::Operator => request.add_keywords(&["and", "or", "div", "mod"], USUAL),
            _ if is_leafref => leafref_step(request, &next),
            expecting => {
                nodes(request, &next, |_| true);
                parent_step(request, &next);
                if expecting == Expecting::Operand {
                    functions(request, |_| true);
                }
            }
        }
    }
}

/// The node that the statement belongs to. In a grouping, that is one where the grouping stands and
/// one for each use; in a typedef, each leaf of that type.
fn origins(statement: Decl<'_>) -> Vec<Node<'_>> {
    let is_in_typedef = statement.ancestors().any(|it| it.is(Keyword::Typedef));
    let mut found = Vec::from_iter(statement.node().filter(|_| !is_in_typedef));
    if is_reusable(statement) {
        found.extend(Instances::new(MAX_USES).of(statement).iter().map(|it| it.node));
    }
    found
}

/// RFC 7950 section 9.9.2: `..` comes first, and a predicate compares a key with `current()/..`.
fn leafref_step(request: &mut Request, next: &Expectation) {
    match next.expecting {
        Expecting::Step => {
            nodes(request, next, |node| {
                !matches!(node.kind(), NodeKind::Anydata | NodeKind::Anyxml)
            });
            parent_step(request, next);
        }
        _ if request.word.leading().trim_end().ends_with('=') => {
            functions(request, |it| it.name == "current");
        }
        _ if next.is_in_predicate => nodes(request, next, |node| node.is_key()),
        _ => {
            parent_step(request, next);
            paths::top_level(request, Spelling::ROOTED, |module| {
                module.root().data_children().filter(|it| !it.kind().is_operation()).collect()
            });
        }
    }
}

fn nodes(request: &mut Request, next: &Expectation, fits: impl Fn(Node) -> bool) {
    // An operation is in the tree only for the expressions inside it, which reach it with `..`.
    let fits = |node: Node| fits(node) && !node.kind().is_operation() && !node.is_removed();
    let spelling =
        Spelling::of(if next.is_absolute { Mention::AbsoluteStep } else { Mention::RelativeStep });
    if next.place == Place::Root {
        paths::top_level(request, spelling, |module| {
            module.root().data_children().filter(|&it| fits(it)).collect()
        });
        if next.is_absolute {
            foreign_nodes::offer(request, None, "", |it| {
                !it.is_operation() && !it.is_choice_or_case()
            });
        }
    }
    for child in next.parent().into_iter().flat_map(Node::data_children).filter(|&it| fits(it)) {
        paths::add(request, child, spelling, if Some(child) == next.origin { ITSELF } else { 1.0 });
    }
}

fn parent_step(request: &mut Request, next: &Expectation) {
    let can_rise = !next.has_descended && next.place != Place::Root;
    if can_rise && request.word.prefix().is_none() {
        let prior = if next.expecting == Expecting::Step { USUAL } else { STARTS_UPWARDS };
        request.add(Item::new("..", ItemKind::Branch).detail("the parent").prior(prior));
    }
}

fn functions(request: &mut Request, fits: impl Fn(&Function) -> bool) {
    if request.word.prefix().is_some() {
        return;
    }
    let is_yang_1 = request.unit.yang_version() == YangVersion::V1;
    for function in FUNCTIONS.iter().filter(|it| fits(it) && !(it.yang_1_1 && is_yang_1)) {
        let mut item = Item::new(function.name, ItemKind::Function).detail(function.signature);
        if !request.word.trailing().starts_with('(') {
            let mut snippet = Snippet::default();
            snippet.text(function.name).text("(");
            if function.max_arguments != Some(0) {
                snippet.cursor();
            }
            item.text = snippet.text(")").plain().to_owned();
            item.snippet = Some(snippet);
        }
        request.add(item.explained(function.summary).prior(usual::function(function.name)));
    }
}

/// The values of the node that the literal is compared with.
fn literal<'a>(request: &mut Request<'a>, next: &Expectation<'a>) {
    let Some(node) = next.counterpart.node() else { return };
    let Some(value_type) = node.value_type() else { return };
    let usage = if next.is_identity { Usage::Ancestor } else { Usage::Comparison };
    values::of_type(request, value_type, Some(node), usage);
}

//! Runs the checks of schema nodes: on what is in focus, and on a grouping's nodes as seldom as can be.

use rustc_hash::FxHashSet;

use super::focus::{Depth, Focus, Routes};
use super::plan::{Plan, run};
use crate::rules::Context;
use crate::schema::{DeclId, Extent, Likeness, Module, Node, NodeKind, Reading};

struct Walk<'a, 'w> {
    context: &'w mut Context<'a>,
    plan: &'w Plan,
    module: Module<'a>,
    focus: Option<&'w Focus<'a>>,
    routes: Routes<'a>,
    /// The nodes whose checks read nothing above them, so that another use would fare the same.
    done: FxHashSet<(Likeness, Depth)>,
    unsettled: FxHashSet<DeclId>,
}

/// Without a focus, all the module's nodes. Returns the statements of those that are unsettled.
pub(super) fn visit<'a>(
    context: &mut Context<'a>,
    plan: &Plan,
    extent: &Extent,
    focus: Option<&Focus<'a>>,
) -> FxHashSet<DeclId> {
    let (schema, module) = (context.schema, context.schema.module());
    let routes = focus.map(Focus::routes).unwrap_or_default();
    let (starts, depth) = match focus {
        Some(_) => {
            ([&[module.root(), module.structures()], &routes.starts[..]].concat(), Depth::Itself)
        }
        None => (module.attachment_points(), Depth::Whole),
    };
    let (done, unsettled) = Default::default();
    let mut walk = Walk { context, plan, module, focus, routes, done, unsettled };
    for start in starts {
        walk.node(start, depth);
    }
    for grouping in extent.templates.iter().map(|&id| schema.decl(id)) {
        if let Some(depth) = focus.map_or(Some(Depth::Whole), |it| it.depth_of_template(grouping)) {
            walk.node(grouping.template(), depth);
        }
    }
    walk.unsettled
}

pub(super) fn check<'a>(context: &mut Context<'a>, plan: &Plan, node: Node<'a>) {
    if node.module() == context.schema.module() {
        run(context, &plan.nodes[node.kind() as usize], node);
    }
    if node.kind().has_children() {
        run(context, &plan.parents, node);
    }
}

impl<'a> Walk<'a, '_> {
    fn node(&mut self, node: Node<'a>, depth: Depth) -> Reading {
        let likeness = node.likeness().map(|it| (it, depth));
        if likeness.is_some_and(|it| self.done.contains(&it)) {
            return Reading::default();
        }
        // A default case must hold no mandatory node, however deep.
        let is_checked = depth != Depth::Passing || node.kind() == NodeKind::Choice;
        let mut reading = if is_checked { self.check(node) } else { Reading::default() };
        for child in node.children() {
            if let Some(depth) = self.depth_of(child, depth) {
                reading = reading.and(self.node(child, depth));
            }
        }
        self.done.extend(likeness.filter(|_| reading.is_within(node)));
        reading
    }

    fn depth_of(&self, node: Node<'a>, parents: Depth) -> Option<Depth> {
        if node.module() != self.module {
            return None;
        }
        let Some(focus) = self.focus.filter(|_| parents != Depth::Whole) else {
            return Some(Depth::Whole);
        };
        let is_on_a_route = node.is_amended()
            && (node.is_amended_by_uses() || self.routes.names.contains(node.name()));
        // A structure can clash with a node of another tree.
        let is_always_checked = is_on_a_route || node.kind() == NodeKind::Structure;
        focus.depth_of_node(node).max(is_always_checked.then_some(Depth::Itself))
    }

    fn check(&mut self, node: Node<'a>) -> Reading {
        let (plan, is_own) = (self.plan, node.module() == self.module);
        let (reading, is_settled) = self.context.observe(|context| check(context, plan, node));
        if !is_settled {
            let augments = node.augments().filter(|it| !is_own && it.module() == self.module);
            self.unsettled
                .extend(augments.map(|it| it.key()).chain(node.decl_id().filter(|_| is_own)));
        }
        reading
    }
}

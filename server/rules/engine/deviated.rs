//! Runs the checks of nodes on those of other modules that this one deviates: the model has to be valid
//! after a deviation too (RFC 7950 section 7.20.3).

use rustc_hash::FxHashSet;

use super::plan::{Plan, run};
use crate::rules::Context;
use crate::schema::{Decl, Node, NodeKind};
use crate::syntax::Keyword;

pub(super) fn visit<'a>(context: &mut Context<'a>, plan: &Plan) {
    let (module, mut seen) = (context.schema.module(), FxHashSet::default());
    for deviation in module.top_level(Keyword::Deviation) {
        let target = deviation.target_path().and_then(|path| path.target());
        if let Some(target) =
            target.filter(|&it| it.module() != module && !it.is_removed() && seen.insert(it))
        {
            visit_target(context, plan, deviation, target);
        }
    }
}

fn visit_target<'a>(context: &mut Context<'a>, plan: &Plan, deviation: Decl<'a>, target: Node<'a>) {
    context.workspace().stop_if_cancelled();
    context.deviation = Some(deviation);
    let mut visit = |node: Node<'a>| {
        if !node.is_removed() {
            run(context, &plan.nodes[node.kind() as usize], node);
        }
    };
    visit(target);
    // Keys and default cases constrain their members, and config is inherited.
    let gives = |keyword| target.amendments().any(|it| it.child(keyword).is_some());
    let is_demanded = gives(Keyword::Mandatory) || gives(Keyword::MinElements);
    let is_between = |it: &Node| {
        it.kind() == NodeKind::Case || (is_demanded && it.kind() == NodeKind::Container)
    };
    let holder = target.ancestors().find(|it| !is_between(it));
    holder.filter(|it| target.is_key() || it.kind() == NodeKind::Choice).map(&mut visit);
    if gives(Keyword::Config) {
        let mut pending: Vec<Node> = target.children().collect();
        while let Some(node) = pending.pop() {
            visit(node);
            pending.extend(node.children());
        }
    }
    context.deviation = None;
}

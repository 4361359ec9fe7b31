//! Moves the context of a `when` from a node's parent to the node (RFC 7950 section 7.21.5).

use super::requalify::Splice;
use crate::syntax::argument::xpath::{self, Axis, Expr, ExprKind, NodeTest, PathStart};

/// What makes `expression` mean the same one level further down.
pub fn one_level_down(expression: &str) -> Option<Vec<Splice>> {
    let mut splices = Vec::new();
    visit(xpath::parse(expression).valid().ok()?, false, &mut splices)?;
    Some(splices)
}

fn visit(expression: &Expr, is_in_predicate: bool, splices: &mut Vec<Splice>) -> Option<()> {
    match &expression.kind {
        ExprKind::Literal(_) | ExprKind::Number(_) | ExprKind::Variable(_) => {}
        ExprKind::Negate(_) | ExprKind::Chain { .. } => {
            expression.operands().try_for_each(|it| visit(it, is_in_predicate, splices))?;
        }
        ExprKind::Broken(_) => return None,
        ExprKind::Call { name, .. } if name.name == "current" => {
            splices.push((expression.range.end..expression.range.end, "/..".into()));
        }
        ExprKind::Call { name, arguments } => {
            // Without an argument, most functions read the context.
            if arguments.is_empty() && !is_in_predicate && !matches!(name.name, "true" | "false") {
                return None;
            }
            arguments.iter().try_for_each(|it| visit(it, is_in_predicate, splices))?;
        }
        ExprKind::Path(path) => {
            match &path.start {
                PathStart::Context if !is_in_predicate => {
                    let step = path.steps.first()?;
                    let is_dot = step.range.len() == 1
                        && (step.axis, &step.test) == (Axis::SelfNode, &NodeTest::Node);
                    let start = step.range.start;
                    splices.push((start..start, if is_dot { "." } else { "../" }.into()));
                }
                PathStart::Filter { primary, predicates } => {
                    // `..` cannot take a predicate.
                    let is_current = matches!(&primary.kind, ExprKind::Call { name, .. } if name.name == "current");
                    if is_current && !predicates.is_empty() {
                        return None;
                    }
                    visit(primary, is_in_predicate, splices)?;
                    predicates.iter().try_for_each(|it| visit(it, true, splices))?;
                }
                PathStart::Context | PathStart::Root => {}
            }
            let mut predicates = path.steps.iter().flat_map(|step| &step.predicates);
            predicates.try_for_each(|it| visit(it, true, splices))?;
        }
    }
    Some(())
}

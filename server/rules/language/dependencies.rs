//! Faults in other files that leave this one only partly checked.

use rustc_hash::FxHashMap;

use crate::rules::{Category, Check, Context, Related, Rule};
use crate::schema::Unit;
use crate::workspace::Severity;

pub static BROKEN_DEPENDENCY: Rule = Rule {
    code: "broken-dependency",
    category: Category::Language,
    severity: Severity::Warning,
    summary: "Something imported or included has a syntax error, or itself imports what is not found",
    explanation: "What is readable of that file is used, and what depends on the rest is not checked here. Other \
        tools will refuse this module until that is mended. Check that file itself to see all its errors.",
    checks: &[Check::Module(broken_dependencies)],
};

fn fault_of(unit: Unit) -> Option<Related> {
    let related = |span, message| Related { file: unit.file().clone(), span, message };
    if let Some(error) = unit.tree().errors().first().filter(|_| !unit.tree().is_well_formed()) {
        return Some(related(error.span, error.message.clone()));
    }
    let missing = unit.links().find(|link| link.file.is_none())?.statement;
    Some(related(missing.arg_span(), format!("\"{}\" is not found", missing.arg())))
}

fn broken_dependencies(context: &mut Context) {
    let units = || context.schema.modules().flat_map(|module| module.units());
    let others = units().filter(|&unit| !context.covers(unit));
    let mut pending: Vec<(Unit, Related)> =
        others.filter_map(|it| Some((it, fault_of(it)?))).collect();
    if pending.is_empty() {
        return;
    }
    let mut links_to = FxHashMap::<_, Vec<_>>::default();
    for link in units().flat_map(Unit::links) {
        links_to.entry(link.unit).or_default().push(link.statement);
    }
    while let Some((unit, fault)) = pending.pop() {
        for link in links_to.remove(&Some(unit)).unwrap_or_default() {
            if context.covers(link.unit()) {
                let message = format!(
                    "\"{}\" cannot be compiled: in \"{}\", {}",
                    link.arg(),
                    fault.file.name(),
                    fault.message
                );
                context.report_argument(link, message).with(|it| it.related.push(fault.clone()));
            } else {
                pending.push((link.unit(), fault.clone()));
            }
        }
    }
}

//! Compares the modules of two folders, or two files, as their authors answer for them.

use std::collections::BTreeMap;
use std::sync::Arc;

use rayon::prelude::*;

use super::module::ModuleReport;
use super::pairing::{self, Couple, Holders};
use super::side::{Obstacle, Side};
use crate::versioning::compare::{
    Assessment, Class, Comparison, Fault, Presence, Reached, top_nodes,
};
use crate::versioning::removal::{self, Removal};
use crate::workspace::file_name::Label;
use crate::workspace::{FileName, SourceFile};

pub struct Options<'a> {
    /// A revision that a later one supersedes is reported only for one of these faults.
    pub denied: Vec<Fault>,
    /// Is called with the number of modules, for each of them.
    pub on_progress: &'a (dyn Fn(usize) + Sync),
}

pub(super) type Outcome = Result<ModuleReport, Obstacle>;

pub(super) fn compare(sides: [&Side; 2], options: &Options) -> Vec<Outcome> {
    if let (true, [[old], [new]]) = (sides[0].is_one_file, sides.map(|it| &it.files[..])) {
        return vec![kept(sides, old, new)];
    }
    let mut by_name = BTreeMap::<&str, [Vec<Arc<SourceFile>>; 2]>::new();
    for side in sides {
        for file in &side.files {
            // A file that has lost its content is not a module that was removed.
            by_name.entry(file.name_or_stem()).or_default()[usize::from(side.is_new)]
                .push(file.clone());
        }
    }
    let modules: Vec<_> = by_name.into_values().collect();
    let each = modules.par_iter().map(|files| {
        (options.on_progress)(modules.len());
        let holders = [0, 1].map(|it| Holders { top: &sides[it].top, files: &files[it] });
        match module(sides, holders, options) {
            Ok(reports) => reports.into_iter().map(Ok).collect(),
            Err(obstacle) => vec![Err(obstacle)],
        }
    });
    each.flatten_iter().collect()
}

fn module(
    sides: [&Side; 2],
    holders: [Holders; 2],
    options: &Options,
) -> Result<Vec<ModuleReport>, Obstacle> {
    sides
        .into_iter()
        .zip(holders)
        .try_for_each(|(side, holders)| require_newest_readable(side, holders))?;
    let [old, new] = holders;
    let place = |file: &SourceFile| {
        sides[1].top.join(file.path.strip_prefix(old.top).unwrap_or(&file.path))
    };
    let is_removal = |file: &SourceFile| {
        Removal::of(&sides[1].workspace, &place(file), file, new.files).is_some()
    };
    match (old.newest(), new.newest()) {
        (Some(file), None) => {
            let mut report = alone(sides[0], file)?;
            report.faults.extend(is_removal(file).then_some(Fault::ModuleRemoved));
            let heir = removal::heir(file, &sides[1].files);
            report.remarks.extend(
                heir.map(|it| format!("It is renamed to {}, which is another module.", it.name())),
            );
            return Ok(vec![report]);
        }
        (None, Some(file)) => return Ok(vec![alone(sides[1], file)?]),
        _ => {}
    }
    let couples = pairing::couples(old, new);
    let rollback = pairing::rollback(old, new).filter(|it| is_removal(it.old));
    let mut reports = Vec::new();
    for &Couple { old, new, is_current } in &couples {
        let is_same = old.is_copy_of(new) && !old.tree.is_well_formed();
        if !is_current && (options.denied.is_empty() || is_same) {
            continue;
        }
        let mut report = kept(sides, old, new)?;
        if rollback.as_ref().is_some_and(|it| Arc::ptr_eq(it.old, old)) {
            report.faults.insert(Fault::ModuleRemoved);
        }
        if is_current || options.denied.iter().any(|it| report.faults.contains(it)) {
            report.is_understated &= is_current;
            reports.push(report);
        }
    }
    // Files that have not changed are one unchanged module.
    if reports.iter().any(ModuleReport::has_news) {
        reports.retain(ModuleReport::has_news);
    } else {
        reports.drain(..reports.len().saturating_sub(1));
    }
    let is_one_of_several = reports.len() > 1;
    reports.iter_mut().for_each(|it| it.is_one_of_several = is_one_of_several);
    let (olds, news): (Vec<_>, Vec<_>) =
        couples.iter().filter(|it| it.is_current).map(|it| (it.old, it.new)).unzip();
    if let Some(first) = reports.first_mut() {
        first.passed_over = [old.others(&olds), new.others(&news)];
    }
    Ok(reports)
}

/// A file that cannot be read may be the newest revision, unless its name says otherwise.
fn require_newest_readable(side: &Side, holders: Holders) -> Result<(), Obstacle> {
    let newest = holders.newest().and_then(|it| it.revision());
    let may_be_newest =
        |file: &&Arc<SourceFile>| match FileName::of(&file.path).and_then(|it| it.label) {
            Some(Label::Date(date)) => Some(date) >= newest,
            _ => file.revision().is_none() || file.revision() >= newest,
        };
    holders.files.iter().filter(may_be_newest).try_for_each(|it| side.require_readable(it))
}

fn kept(sides: [&Side; 2], old: &Arc<SourceFile>, new: &Arc<SourceFile>) -> Outcome {
    let (old, new) = (sides[0].compile(old)?, sides[1].compile(new)?);
    let assessment = Assessment::by(Comparison::with_reach(&old, &new), &old, &new);
    let submodules = assessment.of_submodules(&old, &new);
    Ok(ModuleReport::of(assessment, &submodules))
}

/// A module that only this side has.
pub(super) fn alone(side: &Side, file: &Arc<SourceFile>) -> Outcome {
    side.require_readable(file)?;
    let (mut report, presence) = match side.is_new {
        true => (ModuleReport::new([None, Some(file)], Class::Compatible), Presence::OnlyNew),
        false => (ModuleReport::new([Some(file), None], Class::Breaking), Presence::OnlyOld),
    };
    let (schema, name) = (side.schema(file), file.name().into());
    let served = top_nodes(schema.module())
        .filter(|&node| side.device.as_ref().is_none_or(|it| it.absence(node).is_none()));
    report.top_nodes = served.map(|it| Reached::of(it, &name, presence)).collect();
    Ok(report)
}

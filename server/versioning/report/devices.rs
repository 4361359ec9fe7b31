//! Compares the modules that two devices implement, as their clients see them.

use std::collections::BTreeSet;
use std::sync::Arc;

use rayon::prelude::*;

use super::module::ModuleReport;
use super::releases::{Options, Outcome, alone};
use super::side::{Obstacle, Side};
use crate::module_set::ModuleSet;
use crate::syntax::library::ListedModule;
use crate::versioning::compare::{Assessment, Class, Comparison, Fault};
use crate::workspace::SourceFile;

pub(super) fn compare(sides: [&Side; 2], options: &Options) -> Vec<Outcome> {
    let [Some(old), Some(new)] = sides.map(|it| it.device.as_deref()) else { return Vec::new() };
    let implemented = old.modules().iter().chain(new.modules()).filter(|it| it.implemented);
    let is_wanted =
        |name: &&str| !sides[1].is_one_file || sides[1].files.iter().any(|it| it.name() == *name);
    let names: BTreeSet<&str> = implemented.map(|it| it.name.as_str()).filter(is_wanted).collect();
    let names = Vec::from_iter(names);
    let each = names.par_iter().filter_map(|name| {
        (options.on_progress)(names.len());
        module(sides, [old, new], name).transpose()
    });
    each.collect()
}

/// `None` for a module that is not found, and of which the libraries say the same.
fn module(
    sides: [&Side; 2],
    devices: [&ModuleSet; 2],
    name: &str,
) -> Result<Option<ModuleReport>, Obstacle> {
    let listed = devices.map(|device| device.module(name).filter(|it| it.implemented));
    let files = [0, 1].map(|it| listed[it].map(|listed| file_of(sides[it], listed)).transpose());
    match files {
        [Ok(Some(old)), Ok(Some(new))] => kept(sides, devices, [&old, &new]).map(Some),
        [Ok(Some(old)), Ok(None)] => {
            let mut report = alone(sides[0], &old)?;
            report.faults.insert(Fault::ModuleRemoved);
            let is_imported = devices[1].module(name).is_some();
            report.remarks.extend(is_imported.then(|| "The new device only imports it.".into()));
            Ok(Some(report))
        }
        [Ok(None), Ok(new)] => new.map(|it| alone(sides[1], &it)).transpose(),
        _ if listed[0] == listed[1] => Ok(None),
        [Err(obstacle), _] | [_, Err(obstacle)] => Err(obstacle),
    }
}

fn file_of(side: &Side, module: &ListedModule) -> Result<Arc<SourceFile>, Obstacle> {
    side.served(&module.name).ok_or_else(|| {
        let revision = module.revision.as_ref().map_or(String::new(), |it| format!("@{it}"));
        let message =
            format!("the device implements {}{revision}, which is not found", module.name);
        Obstacle { is_in_new: side.is_new, path: side.top.clone(), line: None, message }
    })
}

fn kept(sides: [&Side; 2], devices: [&ModuleSet; 2], [old, new]: [&Arc<SourceFile>; 2]) -> Outcome {
    let libraries = sides.map(|side| side.workspace.device(&side.start()));
    let [lacked, lacks] = libraries
        .each_ref()
        .map(|it| it.as_ref().is_some_and(|it| it.deprecated.may_lack(new.name())));
    // What neither device promised of one revision is no news.
    let doubts = lacks && !(lacked && old.revision() == new.revision());
    let (old, new) = (sides[0].compile(old)?, sides[1].compile(new)?);
    let assessment =
        Assessment::by(Comparison::of_served([&old, &new], devices, doubts), &old, &new);

    let name = assessment.new.name();
    let is_named =
        libraries[1].as_ref().is_some_and(|it| it.deprecated.lacking.iter().any(|it| it == name));
    let has_such_nodes = assessment.comparison.changes.iter().any(|it| it.is_doubt_of_deprecated());
    // draft-clacla-netmod-yang-model-update section 2.4.
    let is_doubtful = doubts && (is_named || has_such_nodes) && !assessment.declares_breaking();
    let is_understated = assessment.class == Class::Breaking && !assessment.declares_breaking();
    let remark = match (is_doubtful, assessment.new_version()) {
        (true, Some(_)) => {
            Some(format!("The versions say compatible, but the new library says {DOUBT}"))
        }
        (true, None) => Some(format!("The new library says {DOUBT}")),
        (false, Some(_)) if is_understated => {
            Some("The version does not announce the break.".into())
        }
        (false, _) => None,
    };
    let has_gaps = !assessment.comparison.gaps.is_empty();
    let faults =
        [is_understated.then_some(Fault::BreakingChange), has_gaps.then_some(Fault::NotCompared)];
    Ok(ModuleReport {
        is_understated,
        is_doubtful,
        faults: faults.into_iter().flatten().collect(),
        remarks: remark.into_iter().collect(),
        ..ModuleReport::of_changes(assessment)
    })
}

const DOUBT: &str =
    "that deprecated nodes are not implemented, so compatibility cannot be assumed.";

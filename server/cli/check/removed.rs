//! `module-removed`, which no file of today can report.

use std::cmp::Reverse;

use super::Inputs;
use crate::cli::findings::{Finding, Place};
use crate::versioning::compare::Fault;
use crate::versioning::removal::{self, Removal};
use crate::workspace::{Departure, Severity};

pub fn findings(inputs: &Inputs) -> Vec<Finding> {
    let workspace = &inputs.workspace;
    let judge =
        |it: Departure| Some((Removal::of(workspace, &it.path, &it.old, &it.namesakes)?, it));
    let mut removed: Vec<_> =
        workspace.departures(&inputs.files).into_iter().filter_map(judge).collect();
    removed.sort_by_cached_key(|(_, it)| {
        (it.old.name_or_stem().to_owned(), Reverse(it.old.revision().map(String::from)))
    });
    removed.dedup_by(|a, b| a.1.old.name_or_stem() == b.1.old.name_or_stem());
    let paths = inputs.files.iter().filter(|_| !removed.is_empty());
    let today: Vec<_> = paths.filter_map(|it| workspace.load(it).ok()).collect();
    let finding = |(removal, Departure { old, path, baseline, .. })| {
        let name = old.name_or_stem();
        let loss = match (removal, removal::heir(&old, &today)) {
            (Removal::Revision(left), _) => format!(
                "revision {} of module \"{name}\" is gone since {baseline}, and {} is an earlier one",
                old.revision().unwrap_or_default(),
                inputs.name(&left.path)
            ),
            (Removal::Module, Some(heir)) => format!(
                "module \"{name}\" is gone since {baseline}: renamed to \"{}\", it is another module to its clients",
                heir.name()
            ),
            (Removal::Module, None) => {
                format!("module \"{name}\" is gone since {baseline}, which breaks its clients")
            }
        };
        let message = format!("{loss}; restore it, or list it in `compatibility.retired`");
        let span = old.tree.root().map(|it| it.arg_span()).unwrap_or_default();
        let rule = (Fault::ModuleRemoved.code(), Severity::Warning);
        Finding::outside_modules(inputs, &path, rule, Place::in_module(inputs, &old, span), message)
    };
    removed.into_iter().filter_map(finding).collect()
}

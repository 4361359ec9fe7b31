//! Checks many files in parallel, each once.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashSet;

use super::{Failure, Inputs, draft, only_new, output, removed, repeats};
use crate::cli::findings::{Finding, Place};
use crate::rules::{self, Fix, Front};
use crate::workspace::file_name::{self, FileName, Label};
use crate::workspace::{LoadError, Severity, SourceFile, Workspace};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    Findings,
    /// Those that the baseline does not have.
    NewFindings,
    /// The findings with their safe fixes.
    Repairs,
}

#[derive(Default)]
pub struct Checked {
    /// In order of file and position.
    pub findings: Vec<Finding>,
    /// The files that were reported on, submodules included.
    pub covered: FxHashSet<PathBuf>,
    pub unreadable: Vec<PathBuf>,
    /// The safe fixes, with the text that they were made for.
    pub repairs: BTreeMap<PathBuf, (Arc<SourceFile>, Vec<Fix>)>,
}

impl Checked {
    fn merged(mut self, mut other: Checked) -> Checked {
        if self.covered.len() < other.covered.len() {
            std::mem::swap(&mut self.covered, &mut other.covered);
        }
        self.findings.extend(other.findings);
        self.covered.extend(other.covered);
        self.unreadable.extend(other.unreadable);
        self.repairs.extend(other.repairs);
        self
    }
}

/// Modules go first, because the report on a module covers its submodules.
pub fn check(inputs: &Inputs, wanted: Wanted) -> Result<Checked, Failure> {
    let progress = output::progress("Checking", inputs.files.len());
    let pass = |paths: &[&PathBuf], takes_submodules: bool| {
        // Files differ too much in size for a thread to keep a batch of them to itself.
        let each = paths.par_iter().with_max_len(1).map(|path| {
            let mut checked = check_path(inputs, path, takes_submodules, wanted)?;
            checked.repairs.retain(|_, _| wanted == Wanted::Repairs);
            progress.inc(checked.covered.len() as u64);
            Ok::<_, Failure>(checked)
        });
        each.try_reduce(Checked::default, |a, b| Ok(a.merged(b)))
    };
    let mut paths = without_second_names(inputs);
    let modules = pass(&paths, false)?;
    paths.retain(|path| !modules.covered.contains(*path));
    let mut checked = modules.merged(pass(&paths, true)?);
    for (folder, error) in &inputs.unreadable {
        checked.findings.extend(unreadable(inputs, folder, error)?.findings);
    }
    checked.findings.extend(removed::findings(inputs));
    checked.findings.sort_by(|a, b| a.key().cmp(&b.key()));
    // Several revisions of a module may include one submodule.
    checked.findings.dedup_by(|a, b| a.key() == b.key());
    repeats::fold(&mut checked.findings);
    Ok(checked)
}

/// A symbolic link to another of the files would only repeat its findings, unless its name is wrong.
fn without_second_names(inputs: &Inputs) -> Vec<&PathBuf> {
    let workspace = &inputs.workspace;
    let (links, mut paths): (Vec<_>, Vec<_>) =
        inputs.files.iter().partition(|it| Workspace::is_link(it));
    if links.is_empty() {
        return paths;
    }
    let targets: BTreeSet<_> = paths.iter().map(|path| workspace.real_path(path)).collect();
    let is_second_name = |link: &Path| {
        let is_named_right = || {
            let (file, name) = (workspace.load(link).ok()?, FileName::of(link)?);
            let (label, version) =
                (name.label.map(Label::text), file.version().map(ToString::to_string));
            Some(
                name.module == file.name()
                    && [None, file.revision(), version.as_deref()].contains(&label),
            )
        };
        targets.contains(&workspace.real_path(link)) && is_named_right() == Some(true)
    };
    paths.extend(links.into_iter().filter(|link| !is_second_name(link)));
    paths
}

fn check_path(
    inputs: &Inputs,
    path: &Path,
    takes_submodules: bool,
    wanted: Wanted,
) -> Result<Checked, Failure> {
    if file_name::format_of(path).is_none()
        && let Some(findings) = draft::check(inputs, path)?
    {
        return Ok(Checked {
            findings,
            covered: FxHashSet::from_iter([path.to_owned()]),
            ..Checked::default()
        });
    }
    match inputs.workspace.load(path) {
        Ok(file) if file.is_submodule() && !takes_submodules => Ok(Checked::default()),
        Ok(file) => Ok(check_file(inputs, &file, wanted)),
        Err(error) => unreadable(inputs, path, &error),
    }
}

fn check_file(inputs: &Inputs, file: &Arc<SourceFile>, wanted: Wanted) -> Checked {
    let mut report = rules::check(&inputs.workspace, file, Front::CommandLine);
    if wanted == Wanted::NewFindings {
        only_new::retain(&inputs.workspace, file, &mut report.diagnostics);
    }
    let covered = report.files.iter().chain([file]).map(|file| file.path.clone()).collect();
    let mut checked = Checked { covered, ..Checked::default() };
    for diagnostic in report.diagnostics {
        let file = diagnostic.file.clone();
        let finding = Finding::of(diagnostic, |file, span| Place::in_module(inputs, file, span));
        if finding.is_fixable() {
            let (_, fixes) = checked.repairs.entry(file.path.clone()).or_insert((file, Vec::new()));
            fixes.extend(finding.fix.clone());
        }
        checked.findings.push(finding);
    }
    checked
}

/// One file among many does not stop the run.
fn unreadable(inputs: &Inputs, path: &Path, error: &LoadError) -> Result<Checked, Failure> {
    let name = inputs.name(path);
    let is_too_large = *error == LoadError::TooLarge;
    if !is_too_large && inputs.files.len() == 1 && inputs.workspace.roots().is_empty() {
        return Err(Failure(format!("{name}: {error}")));
    }
    let rule = (if is_too_large { "limit-exceeded" } else { "file-unreadable" }, Severity::Error);
    let message = match error {
        LoadError::NotFound => "the symbolic link leads to no file".into(),
        _ => error.to_string(),
    };
    Ok(Checked {
        findings: Vec::from_iter(Finding::outside_modules(
            inputs,
            path,
            rule,
            Place::whole_file(name),
            message,
        )),
        covered: FxHashSet::from_iter([path.to_owned()]),
        unreadable: vec![path.to_owned()],
        ..Checked::default()
    })
}

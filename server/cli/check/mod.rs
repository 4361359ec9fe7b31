//! `yangls check`

mod batch;
mod data;
mod draft;
mod fix;
mod only_new;
mod removed;
mod repeats;

use std::path::PathBuf;

use clap::builder::NonEmptyStringValueParser;

use super::findings::Reporting;
use super::inputs::{Exclusion, Inputs, SearchPath};
use super::{Failure, Outcome, output};
use crate::rules;
use crate::workspace::Overrides;

#[derive(clap::Args)]
pub struct Args {
    /// Modules, folders, or Internet-Drafts as text or xml2rfc [default: .]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    search_path: SearchPath,
    #[command(flatten)]
    reporting: Reporting,
    /// Apply the fixes that are safe, and report what is left
    #[arg(long)]
    fix: bool,
    /// Compare each module with its revision at a git ref or in a folder
    #[arg(long, value_name = "REF_OR_DIR", value_parser = NonEmptyStringValueParser::new())]
    baseline: Option<String>,
    /// Leave out the findings that the baseline has too
    #[arg(long, conflicts_with = "fix")]
    only_new: bool,
    /// Use the revisions, features and deviations in a device's YANG library
    #[arg(long, value_name = "FILE")]
    library: Option<PathBuf>,
    /// Also check the authoring guidelines of RFC 8407
    #[arg(long)]
    guidelines: bool,
    #[command(flatten)]
    exclusion: Exclusion,
}

impl Args {
    pub fn is_of_one_file(&self) -> bool {
        matches!(&self.paths[..], [path] if !crate::workspace::Workspace::is_folder(path))
    }
}

pub fn run(args: Args) -> Outcome {
    let Args { baseline, library, guidelines, reporting, .. } = args;
    let denied = reporting.denial.codes.clone();
    let flags = Overrides { baseline, library, guidelines, denied, ..args.search_path.overrides() };
    let mut inputs = Inputs::open_readable(&args.paths, flags, &args.exclusion)?;
    require_usable_flags(&inputs)?;
    if args.only_new && inputs.workspace.settings_in_use().iter().all(|it| it.baseline.is_none()) {
        return Err(Failure("--only-new needs --baseline, or the setting `baseline`".into()));
    }
    let wanted = if args.only_new { batch::Wanted::NewFindings } else { batch::Wanted::Findings };
    let data_files = data::take_files(&mut inputs);
    let (mut checked, unwritten) = match args.fix {
        true => fix::until_stable(&mut inputs)?,
        false => (batch::check(&inputs, wanted)?, 0),
    };
    data::check(&inputs, &data_files, &mut checked)?;
    // What was found so far could be wrong, and what was not found could be there.
    if let Some(problem) = inputs.workspace.unread_baselines().first() {
        return Err(Failure(format!("{}: {}", inputs.name(&problem.path), problem.message)));
    }
    report_problems(&inputs, &checked);
    reporting.print(&inputs.workspace, &checked.findings, checked.covered.len())?;
    if unwritten > 0 {
        return Err(Failure(format!(
            "{} could not be fixed",
            output::counted(unwritten, "file", "files")
        )));
    }
    let status = reporting.status(&checked.findings);
    // The process is about to end, which frees the trees much faster.
    std::mem::forget((inputs, checked));
    Ok(status)
}

/// Going on without what a flag asks for would let a build pass unchecked.
fn require_usable_flags(inputs: &Inputs) -> Result<(), Failure> {
    let workspace = &inputs.workspace;
    let Some(first) = inputs.files.first().or(workspace.roots().first()) else { return Ok(()) };
    if let (Some(path), Some(fault)) = (&workspace.flags().library, workspace.device_fault(first)) {
        return Err(Failure(format!("{}: {fault}", path.display())));
    }
    if workspace.flags().baseline.is_some() {
        let one_per_folder = inputs.files.chunk_by(|a, b| a.parent() == b.parent());
        let starts = one_per_folder.map(|it| it[0].clone());
        // A folder may have lost all its modules.
        let mut starts = starts.chain(inputs.files.is_empty().then(|| first.join("_")));
        if let Some(fault) = starts.find_map(|it| workspace.baseline_fault(&it)) {
            return Err(Failure(fault));
        }
    }
    Ok(())
}

fn report_problems(inputs: &Inputs, checked: &batch::Checked) {
    inputs.report_problems_except(&checked.unreadable);
    inputs.report_guessed_encodings(|path| !checked.covered.contains(path));
    for settings in inputs.workspace.settings_in_use() {
        for code in settings.rule_codes().filter(|code| rules::by_code(code).is_none()) {
            let source = inputs.name(settings.source());
            output::warning(&format!("{source}: {}", rules::no_such_rule(code)));
        }
    }
    if checked.covered.is_empty() && !inputs.are_all_excluded {
        output::warning("no .yang or .yin files were found");
    }
}

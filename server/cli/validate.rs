//! `yangls validate`

use std::path::PathBuf;

use super::Outcome;
use super::data::{DataFlags, Validator};
use super::findings::Reporting;
use super::inputs::SearchPath;

#[derive(clap::Args)]
pub struct Args {
    /// XML or JSON files, or folders of them; - is standard input
    #[arg(value_name = "DATA", required = true)]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    search_path: SearchPath,
    #[command(flatten)]
    data: DataFlags,
    #[command(flatten)]
    reporting: Reporting,
}

pub fn run(args: Args) -> Outcome {
    let (inputs, paths) = args.data.open(&args.paths, &args.search_path)?;
    let findings = Validator::new(&inputs, &args.data).findings(&paths)?;
    inputs.report_problems();
    args.reporting.print(&inputs.workspace, &findings, paths.len())?;
    let status = args.reporting.status(&findings);
    // The process is about to end, which frees the modules much faster.
    std::mem::forget(inputs);
    Ok(status)
}

//! `yangls tree`

use std::path::PathBuf;
use std::sync::Arc;

use super::fmt::located;
use super::inputs::{Inputs, SearchPath};
use super::{Failure, Outcome, Status, output};
use crate::render::diagram::{Options, diagram};
use crate::rules::{self, Category, Front};
use crate::schema::Schema;
use crate::syntax::argument::name::QName;
use crate::workspace::{Severity, SourceFile, Workspace, absolute};

#[derive(clap::Args)]
// Here `--path` is a schema path, as in pyang's `--tree-path`.
#[command(mut_arg("folders", |folders| folders.long("search-path")))]
pub struct Args {
    /// Modules or submodules; the augments and deviations of each apply to the others
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Show only N levels
    #[arg(long, value_name = "N")]
    depth: Option<usize>,
    /// Show only the subtree at this schema path, such as /interfaces/interface
    #[arg(long = "path", value_name = "PATH")]
    subtree: Option<String>,
    /// Wrap lines that are longer than N; 69 suits an Internet-Draft
    #[arg(long, value_name = "N")]
    line_length: Option<usize>,
    /// Also show the top-level groupings
    #[arg(long)]
    groupings: bool,
    /// Also show rc:yang-data, sx:structure and sx:augment-structure
    #[arg(long)]
    structures: bool,
    /// Show each uses in place of its nodes
    #[arg(long)]
    no_expand_uses: bool,
    /// Show the flags that pyang leaves out: mp, and those inside nested notifications and
    /// augmented operations
    #[arg(long)]
    all_flags: bool,
    #[command(flatten)]
    search_path: SearchPath,
}

pub fn run(args: Args) -> Outcome {
    if let Some(folder) = args.files.iter().find(|path| Workspace::is_folder(path)) {
        return Err(Failure(format!("{}: expected a file, found a folder", folder.display())));
    }
    let inputs = Inputs::open(&args.files, args.search_path.overrides())?;
    let files = args.files.iter().map(|path| inputs.load(&absolute(path)));
    let files = files.collect::<Result<Vec<_>, _>>()?;
    let options = args.options(&files);

    let (mut diagrams, mut errors_found) = (Vec::new(), false);
    for file in &files {
        errors_found |= report_errors(&inputs, file);
        let others: Vec<_> =
            files.iter().filter(|other| other.path != file.path).cloned().collect();
        match diagram(&Schema::with_companions(&inputs.workspace, file, &others), &options) {
            Ok(diagram) if diagram.text.is_empty() => {}
            Ok(diagram) => diagrams.push(diagram.text),
            Err(reason) => {
                output::error(&format!("{}: {reason}", inputs.name(&file.path)));
                errors_found = true;
            }
        }
    }
    inputs.report_problems();
    if diagrams.is_empty() && !errors_found {
        if let Some(path) = args.subtree.filter(|_| !options.path.is_empty()) {
            return Err(Failure(format!("--path {path}: no node of the diagram has this path")));
        }
        output::note("there are no nodes to show; --groupings and --structures show more");
    }
    output::print(&diagrams.join("\n"))?;
    Ok(Status::failing_if(errors_found))
}

impl Args {
    fn options(&self, files: &[Arc<SourceFile>]) -> Options {
        let steps =
            self.subtree.iter().flat_map(|path| path.split('/')).filter(|step| !step.is_empty());
        Options {
            depth: self.depth,
            path: steps.map(|step| QName::split(step, 0).name.into()).collect(),
            line_length: self.line_length,
            groupings: self.groupings,
            structures: self.structures,
            keep_uses: self.no_expand_uses,
            all_flags: self.all_flags,
            drawn_modules: files.iter().map(|file| file.name().into()).collect(),
        }
    }
}

/// The diagram of a faulty module may lack nodes, so its errors are shown beside it.
fn report_errors(inputs: &Inputs, file: &Arc<SourceFile>) -> bool {
    let mut errors = rules::check(&inputs.workspace, file, Front::CommandLine).diagnostics;
    errors.retain(|it| it.severity == Severity::Error && it.rule.category == Category::Language);
    for error in &errors {
        let name = inputs.name(&error.file.path);
        output::error(&located(&name, &error.file.tree, error.span, &error.message));
    }
    !errors.is_empty()
}

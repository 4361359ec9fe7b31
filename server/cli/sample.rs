//! `yangls sample`

use std::path::PathBuf;

use super::data::SetFlags;
use super::inputs::{Inputs, SearchPath};
use super::{Outcome, Status, output};
use crate::data::write::{Extent, sample};
use crate::data::{ChosenSet, Model, Modules};
use crate::syntax::data::Encoding;
use crate::workspace::{Workspace, absolute};

#[derive(clap::Args)]
pub struct Args {
    /// The modules that are implemented, or folders of them [default: .]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Also look for imports in DIR and its subfolders; repeatable, or a list as in PATH
    #[arg(short = 'p', value_name = "DIR")]
    folders: Vec<PathBuf>,
    #[command(flatten)]
    set: SetFlags,
    #[arg(long, value_enum, default_value_t = Format::Json)]
    format: Format,
    /// Only this node, operation or notification, inside its ancestors
    #[arg(long, value_name = "PATH")]
    path: Option<String>,
    /// Stop so many levels below the top or below --path, but for what is mandatory
    #[arg(long, value_name = "N")]
    depth: Option<usize>,
    /// With state data too
    #[arg(long)]
    state: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Json,
    Xml,
}

pub fn run(args: Args) -> Outcome {
    let paths = if args.paths.is_empty() { vec![".".into()] } else { args.paths };
    let search_path = SearchPath { folders: args.folders };
    let inputs = Inputs::open(&paths, args.set.overrides(&search_path, &paths))?;
    let (workspace, first) = (&inputs.workspace, absolute(&paths[0]));
    let from = if Workspace::is_folder(&first) { first.join("sample") } else { first };
    let chosen = ChosenSet::new(workspace, &from, &args.set.settings(&paths))?;
    let modules = Modules::for_documents(workspace, &from, &[], &chosen, None)?;
    modules.remarks.iter().for_each(|it| output::warning(it));
    // An identityref often has no value without a module that nothing imports.
    let modules =
        if args.set.library.is_some() { modules } else { modules.widened(workspace, &from) };
    let named = inputs
        .files
        .iter()
        .filter_map(|it| workspace.load(it).ok())
        .filter(|_| args.set.library.is_none() && workspace.roots().is_empty());
    let named: Vec<_> = named.map(|it| it.belongs_to().unwrap_or(it.name()).to_owned()).collect();
    let schema = modules.schema(workspace);
    let model = Model::new(&schema, &modules);
    let extent = Extent {
        modules: &named,
        path: args.path.as_deref(),
        depth: args.depth,
        has_state: args.state,
    };
    let encoding = match args.format {
        Format::Json => Encoding::Json,
        Format::Xml => Encoding::Xml,
    };
    let (text, warning) = sample(&model, &extent, encoding)?;
    inputs.report_problems();
    warning.iter().for_each(|it| output::warning(it));
    output::print(&text).map(|()| Status::Fine)
}

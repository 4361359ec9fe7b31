//! `yangls library`

pub(super) mod xml;

use std::path::PathBuf;

use clap::ValueEnum;
use rayon::prelude::*;

use super::inputs::{Inputs, SearchPath};
use super::{Failure, Outcome, Status, output};
use crate::module_set::{Augmentation, Encoding, Model, ModuleSet, Selection};
use crate::syntax::argument::uri::is_uri;
use crate::workspace::Severity;

#[derive(clap::Args)]
pub struct Args {
    /// The modules that are implemented, or folders of them; what they import is added [default: .]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    search_path: SearchPath,
    /// Which data model to write
    #[arg(long, value_enum, default_value_t = Model::Rfc8525)]
    model: Model,
    #[arg(long, value_enum, default_value_t = Format::Json)]
    format: Format,
    /// Give each module the location URL/name@revision.yang
    #[arg(long, value_name = "URL", value_parser = base_url)]
    base_url: Option<String>,
    /// Support only these features of MODULE; 'MODULE:' is none and '*:' none in any other; repeatable
    #[arg(short = 'F', long, value_name = "MODULE:FEATURE,...")]
    features: Vec<Selection>,
    /// List MODULE as only imported, though it is among the paths; repeatable
    #[arg(long, value_name = "MODULE", value_delimiter = ',')]
    import_only: Vec<String>,
    /// Add the leaves of this module to the RFC 8525 model; repeatable
    #[arg(long = "with", value_enum, value_name = "MODULE", value_delimiter = ',')]
    augmentations: Vec<Augmentation>,
    /// With those leaves, report that deprecated nodes are not implemented
    #[arg(long, requires = "augmentations")]
    no_deprecated_nodes: bool,
    /// With those leaves, report that obsolete nodes are implemented
    #[arg(long, requires = "augmentations")]
    obsolete_nodes: bool,
    /// The datastores of the RFC 8525 model; repeatable
    #[arg(long = "datastore", value_name = "NAME", value_delimiter = ',')]
    #[arg(default_value = "running,operational")]
    #[arg(value_parser = ["running", "candidate", "startup", "intended", "operational"])]
    datastores: Vec<String>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Json,
    Xml,
}

fn base_url(text: &str) -> Result<String, &'static str> {
    is_uri(text).then(|| text.to_owned()).ok_or("expected a URL, such as https://example.com/yang")
}

pub fn run(mut args: Args) -> Outcome {
    if args.model != Model::Rfc8525 && !args.augmentations.is_empty() {
        return Err(Failure("--with needs --model rfc8525: those modules augment no other".into()));
    }
    let inputs = Inputs::open(&args.paths, args.search_path.overrides())?;
    let files: Vec<_> = inputs.files.par_iter().map(|path| inputs.load(path)).collect();
    let files = files.into_iter().collect::<Result<Vec<_>, _>>()?;
    let (mut set, remarks) = ModuleSet::of_files(&inputs.workspace, &files, &args.import_only);
    for remark in &remarks {
        let name = remark.path.as_ref().map_or(remark.module.clone(), |it| inputs.name(it));
        let say = if remark.severity == Severity::Error { output::error } else { output::warning };
        say(&format!("{name}: {}", remark.message));
    }
    inputs.report_problems();
    if set.modules().is_empty() {
        return Err(Failure("found no module to list".into()));
    } else if let Some(name) = args.import_only.iter().find(|it| set.module(it).is_none()) {
        return Err(Failure(format!("--import-only: \"{name}\" is not among the modules")));
    }
    set.select_features(&args.features).map_err(|cause| format!("--features: {cause}"))?;
    args.datastores.sort();
    args.datastores.dedup();
    let encoding = Encoding {
        model: args.model,
        base_url: args.base_url,
        augmentations: args.augmentations,
        datastores: args.datastores,
        implements_deprecated: !args.no_deprecated_nodes,
        implements_obsolete: args.obsolete_nodes,
    };
    let data = encoding.encode(&set);
    match args.format {
        Format::Json => output::print_json(&data)?,
        Format::Xml => output::print(&xml::of(&data))?,
    }
    Ok(Status::failing_if(remarks.iter().any(|it| it.severity == Severity::Error)))
}

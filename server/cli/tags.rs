//! `yangls tags`

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use clap::ValueEnum;
use rayon::prelude::*;
use serde_json::{Value, json};

use super::inputs::{Inputs, SearchPath};
use super::library::xml;
use super::{Failure, Outcome, Status, output};
use crate::versioning::tags::{self, Configured};
use crate::workspace::{absolute, read_decoded};

#[derive(clap::Args)]
pub struct Args {
    /// Modules, or folders of them [default: .]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    search_path: SearchPath,
    /// List only the modules with TAG, or with any tag under it if it ends in ':'; repeat it to ask for all
    #[arg(long = "tag", value_name = "TAG")]
    wanted: Vec<String>,
    /// Add and mask tags as this ietf-module-tags data says, in XML or JSON
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
    Xml,
}

type TagsByModule = BTreeMap<String, BTreeSet<String>>;

pub fn run(args: Args) -> Outcome {
    let config = args.config.as_deref().map(read_config).transpose()?.unwrap_or_default();
    let inputs = Inputs::open(&args.paths, args.search_path.overrides())?;
    let mut modules = tags_of_newest_revisions(&inputs)?;
    let mut strangers = Vec::new();
    for (name, configured) in &config {
        match modules.get_mut(name) {
            Some(tags) => configured.apply(tags),
            None => strangers.push(name.as_str()),
        }
    }
    if let Some(path) = args.config.filter(|_| !strangers.is_empty()) {
        output::warning(&format!(
            "{}: not among the modules: {}",
            path.display(),
            strangers.join(", ")
        ));
    }
    inputs.report_problems();
    let matches = |wanted: &str, tag: &str| {
        tag == wanted || (wanted.ends_with(':') && tag.starts_with(wanted))
    };
    modules.retain(|_, tags| {
        !tags.is_empty()
            && args.wanted.iter().all(|wanted| tags.iter().any(|tag| matches(wanted, tag)))
    });
    match args.format {
        Format::Text => output::print(&output::terminal_safe(&table(&modules)))?,
        Format::Json => output::print_json(&instance_data(&modules))?,
        Format::Xml => output::print(&xml::of(&instance_data(&modules)))?,
    }
    Ok(Status::Fine)
}

fn read_config(path: &Path) -> Result<BTreeMap<String, Configured>, Failure> {
    let (text, encoding) =
        read_decoded(&absolute(path)).map_err(|error| format!("{}: {error}", path.display()))?;
    if let Some(guess) = encoding.guess() {
        output::warning(&format!("{}: {guess}", path.display()));
    }
    let refusal =
        |cause| Failure(format!("{}: not {} data: {cause}", path.display(), tags::MODULE));
    Configured::parse(&text).map_err(refusal)
}

/// A submodule counts as its module.
fn tags_of_newest_revisions(inputs: &Inputs) -> Result<TagsByModule, Failure> {
    let read = |path: &PathBuf| {
        let file = inputs.load(path)?;
        let owner = file.belongs_to().and_then(|name| inputs.workspace.find(path, name, None));
        let module = owner.as_ref().unwrap_or(&file);
        let name = module.belongs_to().unwrap_or(module.name()).to_owned();
        let age = (!file.is_submodule(), module.revision().map(String::from));
        Ok((name, age, tags::of_module(&inputs.workspace, module), file.tree.is_well_formed()))
    };
    let found: Vec<Result<_, Failure>> = inputs.files.par_iter().map(read).collect();
    let mut modules = Vec::new();
    for (path, found) in inputs.files.iter().zip(found) {
        let (name, age, tags, is_well_formed) = found?;
        if !is_well_formed {
            output::warning(&format!("{}: a syntax error may hide tags", inputs.name(path)));
        }
        modules.push((name, age, tags));
    }
    // Of entries with one name, the map keeps the last.
    modules.sort();
    Ok(modules
        .into_iter()
        .filter(|it| !it.0.is_empty())
        .map(|(name, _, tags)| (name, tags))
        .collect())
}

fn table(modules: &TagsByModule) -> String {
    const WIDEST_COLUMN: usize = 60;
    let width = modules.keys().map(String::len).max().unwrap_or(0).min(WIDEST_COLUMN);
    let row = |(name, tags): (&String, &BTreeSet<String>)| {
        format!("{name:width$}  {}\n", Vec::from_iter(tags.iter().map(String::as_str)).join(", "))
    };
    modules.iter().map(row).collect()
}

fn instance_data(modules: &TagsByModule) -> Value {
    let entries: Value =
        modules.iter().map(|(name, tags)| json!({ "name": name, "tag": tags })).collect();
    json!({ format!("{}:module-tags", tags::MODULE): { "module": entries } })
}

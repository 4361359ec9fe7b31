//! `--data`

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use serde_json::{Value, json};

use super::sides::Sides;
use super::{Args, Format, json};
use crate::cli::data::{Source, locate};
use crate::cli::inputs::Inputs;
use crate::cli::{Failure, output};
use crate::data::Options;
use crate::render::changes::Detail;
use crate::render::changes::impacts::{self, FileImpacts};
use crate::versioning::compare::Class;
use crate::versioning::impact::{Effect, Impact, Judge};
use crate::versioning::report::{Filter, Report};
use crate::workspace::{Workspace, absolute};

/// Of the faults that a file has with the old modules too, so many are named.
const MAX_NAMED: usize = 5;

/// They are read first, so that a mistake in a name costs no comparison.
pub fn read(arguments: &[PathBuf], inputs: &Inputs) -> Result<Vec<Source>, Failure> {
    let mut sources = Vec::new();
    let mut seen = BTreeSet::new();
    for argument in arguments {
        let top = absolute(argument);
        let paths = match Workspace::is_folder(&top) {
            true => inputs.workspace.data_files_in(&top),
            false => [top].into(),
        };
        if paths.is_empty() {
            return Err(Failure(format!(
                "{}: the folder has no .xml or .json file",
                argument.display()
            )));
        }
        for path in paths.into_iter().filter(|it| seen.insert(it.clone())) {
            sources.push(Source::read(inputs, &path)?);
        }
    }
    Ok(sources)
}

/// Prints the impacts. Whether any makes data invalid or alters its meaning.
pub fn judge(
    args: &Args,
    sides: &Sides,
    sources: &[Source],
    report: &Report,
    filter: &Filter,
) -> Result<bool, Failure> {
    let judge = Judge::new(sides.both(), report)?;
    let workspace = &sides.both()[1].workspace;
    let upgrades = sources.par_iter().map(|source| {
        let settings = workspace.settings(&source.path);
        let entry = settings.data_of(&source.path);
        let options = Options {
            data_type: entry.and_then(|it| it.data_type),
            at: entry.and_then(|it| it.at.as_deref()),
            operational: None,
        };
        judge.upgrade(&source.document, options).map_err(|(span, message)| {
            let line = span.map_or(String::new(), |it| format!(":{}", source.place(it).start.line));
            Failure(format!("{}{line}: {message}", source.name))
        })
    });
    let (mut files, mut breaks) = (Vec::new(), false);
    for (source, upgrade) in sources.iter().zip(upgrades.collect::<Vec<_>>()) {
        let mut upgrade = upgrade?;
        source.guess.iter().for_each(|it| output::warning(&locate(source, it)));
        for fault in upgrade.unjudged.iter().take(MAX_NAMED) {
            output::warning(&format!(
                "{}; what the upgrade does to this is not judged",
                locate(source, fault)
            ));
        }
        if let Some(more @ 1..) = upgrade.unjudged.len().checked_sub(MAX_NAMED) {
            output::warning(&format!(
                "{}: and {more} more, which `yangls validate` lists",
                source.name
            ));
        }
        breaks |= upgrade.impacts.iter().any(|it| it.effect.class() == Class::Breaking);
        let count = upgrade.impacts.len();
        upgrade.impacts.retain(|it| filter.admits(it.effect.class(), it.node.as_ref()));
        let is_filtered = upgrade.impacts.len() < count;
        let impacts = upgrade.impacts.into_iter().map(|impact| {
            let start = source.place(impact.span).start;
            ((start.line, start.column), impact)
        });
        files.push(FileImpacts {
            name: source.name.clone(),
            impacts: impacts.collect(),
            is_filtered,
            unjudged: upgrade.unjudged.len(),
        });
    }
    let (detail, name) = (args.detail(), |path: &Path, is_new| sides.name(path, is_new));
    match args.format {
        Format::Text => {
            output::print(&output::terminal_safe(&impacts::text(&files, detail, &name)))?
        }
        Format::Markdown => output::print(&impacts::markdown(&files, detail, &name))?,
        Format::Json => output::print_json(
            &json!({ "breaks": breaks, "files": files.iter().map(|it| file(sides, it, detail)).collect::<Value>() }),
        )?,
    }
    Ok(breaks)
}

fn file(sides: &Sides, file: &FileImpacts, detail: Detail) -> Value {
    let counts = Effect::ALL.map(|it| (it.name(), file.count(it)));
    let mut object =
        json!({ "file": file.name, "counts": Value::from_iter(counts), "unjudged": file.unjudged });
    let impact = |((line, column), impact): &((usize, usize), Impact)| {
        json!({
            "place": format!("{}:{line}", file.name), "line": line, "column": column,
            "effect": impact.effect.name(), "path": impact.path, "message": impact.message,
            "cause": impact.cause.map(|it| json::change(sides, it)),
        })
    };
    if detail == Detail::Full {
        object["impacts"] = file.impacts.iter().map(impact).collect();
    }
    object
}

//! `yangls diff`

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;
use serde_json::{Value, json};

use super::inputs::{Inputs, SearchPath};
use super::{Failure, Outcome, Status, output};
use crate::render::changes::{self, Fate};
use crate::schema::Schema;
use crate::syntax::SyntaxErrorKind;
use crate::versioning::compare::{Assessment, Change, Site};
use crate::workspace::{FileName, SourceFile, Workspace};

#[derive(clap::Args)]
#[command(
    after_help = "Exit status 1 means that a new revision's version or marker understates its changes."
)]
pub struct Args {
    /// The earlier revision of a module, or the folder of the earlier release
    old: PathBuf,
    /// The later revision, or the folder of the later release
    new: PathBuf,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    #[command(flatten)]
    search_path: SearchPath,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    Markdown,
}

/// Each side is a workspace of its own, so that it finds its own imports first.
struct Sides {
    old: Inputs,
    new: Inputs,
}

pub fn run(args: Args) -> Outcome {
    let open =
        |path: &PathBuf| Inputs::open(std::slice::from_ref(path), args.search_path.overrides());
    let sides = Sides { old: open(&args.old)?, new: open(&args.new)? };
    let are_folders = Workspace::is_folder(&args.old);
    if are_folders != Workspace::is_folder(&args.new) {
        return Err(Failure("expected two files or two folders, found one of each".into()));
    }
    let outcomes = match are_folders {
        true => sides.compare_folders([&args.old, &args.new])?,
        false => vec![Ok(sides.compare(&sides.old.files[0], &sides.new.files[0])?)],
    };
    let (mut modules, mut failures) = (Vec::new(), 0);
    for outcome in outcomes {
        match outcome {
            Ok(module) => modules.push(module),
            Err(Failure(message)) => {
                output::error(&message);
                failures += 1;
            }
        }
    }
    match args.format {
        Format::Text => output::print(&output::terminal_safe(&changes::text(&modules, |it| {
            sides.name_files(it)
        })))?,
        Format::Markdown => output::print(&changes::markdown(&modules))?,
        Format::Json if are_folders => output::print_json(&json!({
            "class": modules.iter().map(Fate::class).max().unwrap_or_default(),
            "modules": modules.iter().map(|it| sides.json(it)).collect::<Value>(),
        }))?,
        Format::Json => output::print_json(&sides.json(&modules[0]))?,
    }
    let mut assessments = modules.iter().filter_map(Fate::assessment);
    sides.report_problems(assessments.clone());
    if failures > 0 {
        return Err(Failure(format!("{failures} of the modules could not be compared")));
    }
    Ok(Status::failing_if(assessments.any(Assessment::is_understated)))
}

impl Sides {
    fn compare(&self, old: &Path, new: &Path) -> Result<Fate, Failure> {
        let (old, new) = (compile(&self.old, old)?, compile(&self.new, new)?);
        Ok(Fate::kept(Assessment::of(&old, &new)))
    }

    /// In the order of the modules' names.
    fn compare_folders(&self, folders: [&Path; 2]) -> Result<Vec<Result<Fate, Failure>>, Failure> {
        let (old, new) = (newest_modules(&self.old)?, newest_modules(&self.new)?);
        if old.is_empty() && new.is_empty() {
            let [old, new] = folders.map(Path::display);
            return Err(Failure(format!("there are no modules in {old} or in {new}")));
        }
        let names: Vec<&String> =
            BTreeSet::from_iter(old.keys().chain(new.keys())).into_iter().collect();
        let progress = output::progress("Comparing", names.len());
        let fate = |name: &&String| {
            progress.inc(1);
            match (old.get(*name), new.get(*name)) {
                (Some(old), Some(new)) => self.compare(&old.path, &new.path),
                (Some(old), None) => {
                    require_readable(&self.old, old).map(|()| Fate::Removed(old.clone()))
                }
                _ => require_readable(&self.new, &new[*name])
                    .map(|()| Fate::Added(new[*name].clone())),
            }
        };
        Ok(names.par_iter().map(fate).collect())
    }

    fn name_files(&self, change: &Change) -> [String; 2] {
        [self.old.name(&change.old.file.path), self.new.name(&change.new.file.path)]
    }

    fn json(&self, module: &Fate) -> Value {
        let place = |file: String, site: &Site| {
            let (line, column) = changes::position(site);
            json!({ "file": file, "line": line, "column": column })
        };
        let change = |change: &Change| {
            let [old, new] = self.name_files(change);
            json!({
                "path": change.path, "class": change.class, "message": change.message,
                "inherited": change.is_inherited, "unproven": change.is_unproven,
                "old": place(old, &change.old), "new": place(new, &change.new),
            })
        };
        let (old, new, derived) = match module {
            Fate::Added(file) => (None, Some(file), None),
            Fate::Removed(file) => (Some(file), None, None),
            Fate::Kept(it, derived) => (Some(&it.old), Some(&it.new), derived.as_ref()),
        };
        let revision = |inputs: &Inputs, file: &SourceFile| {
            let version = file.version().map(ToString::to_string);
            json!({ "file": inputs.name(&file.path), "revision": file.revision(), "version": version })
        };
        let assessment = module.assessment();
        json!({
            "module": module.name(),
            "class": module.class(),
            "required_version": assessment.and_then(|it| Some(it.spelled(it.required.as_ref()?))),
            "derived_version": derived.map(|[_, new]| new),
            "understated": assessment.is_some_and(Assessment::is_understated),
            "old": old.map(|file| revision(&self.old, file)),
            "new": new.map(|file| revision(&self.new, file)),
            "changes": assessment.iter().flat_map(|it| &it.comparison.changes).map(change).collect::<Value>(),
        })
    }

    fn report_problems<'a>(&self, assessments: impl Iterator<Item = &'a Assessment> + Clone) {
        for Assessment { old, new, .. } in assessments.clone() {
            if let Some((was, is)) = old.revision().zip(new.revision()).filter(|(was, is)| is < was)
            {
                output::warning(&format!(
                    "{}: revision {is} is earlier than {was}; the old revision is the first argument",
                    self.new.name(&new.path)
                ));
            }
        }
        for gap in assessments.flat_map(|it| &it.comparison.gaps) {
            let side = if gap.is_in_new { &self.new } else { &self.old };
            let (file, line) = (side.name(&gap.site.file.path), changes::position(&gap.site).0);
            output::warning(&format!(
                "{file}:{line}: {}, so the comparison is incomplete",
                gap.message
            ));
        }
        self.old.report_problems();
        let reported: Vec<PathBuf> =
            self.old.workspace.problems().into_iter().map(|it| it.path).collect();
        self.new.report_problems_except(&reported);
        let guesses = self.old.workspace.guessed_encodings();
        self.new.report_guessed_encodings(|path| guesses.iter().all(|it| it.path != path));
    }
}

fn compile(inputs: &Inputs, path: &Path) -> Result<Schema, Failure> {
    let schema = Schema::new(&inputs.workspace, &inputs.load(path)?);
    schema.module().units().try_for_each(|unit| require_readable(inputs, unit.file()))?;
    Ok(schema)
}

/// What the parser had to guess at would show as changes.
fn require_readable(inputs: &Inputs, file: &SourceFile) -> Result<(), Failure> {
    let name = inputs.name(&file.path);
    let is_grave = |kind| matches!(kind, SyntaxErrorKind::Malformed | SyntaxErrorKind::Limit);
    match file.tree.errors().iter().find(|error| is_grave(error.kind)) {
        Some(error) => {
            let line = file.tree.line_and_column(error.span.start()).0 + 1;
            Err(Failure(format!("{name}:{line}: {}", error.message)))
        }
        None if file.tree.root().is_none() => {
            Err(Failure(format!("{name}: there is no module in it")))
        }
        None => Ok(()),
    }
}

/// By name. Submodules are compared as parts of their modules.
fn newest_modules(inputs: &Inputs) -> Result<BTreeMap<String, Arc<SourceFile>>, Failure> {
    let mut files =
        inputs.files.par_iter().map(|it| inputs.load(it)).collect::<Result<Vec<_>, _>>()?;
    files.retain(|file| !file.is_submodule());
    files.sort_by_cached_key(|file| {
        let version = file.version().map(|it| it.version.numbers());
        let depth = file.path.components().count();
        (file.revision().map(str::to_owned), version, std::cmp::Reverse(depth))
    });
    // A file that has lost its content is not a module that was removed.
    let name = |file: &SourceFile| match file.name() {
        "" => FileName::of(&file.path).map_or("", |it| it.module).to_owned(),
        name => name.to_owned(),
    };
    Ok(files.into_iter().map(|file| (name(&file), file)).collect())
}

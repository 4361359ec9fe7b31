//! `yangls fmt`

use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::Duration;

use rayon::prelude::*;

use super::inputs::{Exclusion, Inputs, SearchPath};
use super::{Failure, Outcome, Status, output};
use crate::render::format::{Refusal, format};
use crate::syntax::{Format, Span, Tree};
use crate::workspace::settings::FormatSettings;
use crate::workspace::{Workspace, absolute, encoding, file_name, write};

const STANDARD_INPUT: &str = "-";

/// A shortest diff takes quadratic time; after this long a longer one will do.
const DIFF_PATIENCE: Duration = Duration::from_secs(1);

#[derive(clap::Args)]
pub struct Args {
    /// Files and folders, or - for standard input to standard output [default: .]
    paths: Vec<PathBuf>,
    /// Write nothing: list the files that would change, and fail if there are any
    #[arg(long)]
    check: bool,
    /// As --check, but print the changes
    #[arg(long)]
    diff: bool,
    /// The spaces for each level
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u8).range(1..=16))]
    indent: Option<u8>,
    /// The column after which an argument moves to a line of its own
    #[arg(long, value_name = "N")]
    line_width: Option<usize>,
    /// Sort substatements into the canonical order of RFC 7950
    #[arg(long)]
    canonical_order: bool,
    #[command(flatten)]
    exclusion: Exclusion,
    #[command(flatten)]
    search_path: SearchPath,
}

/// What became of one file.
enum Verdict {
    Formatted,
    /// With what to print about it.
    Unformatted(String),
    Refused(String),
}

pub fn run(args: Args) -> Outcome {
    if args.paths.iter().any(|path| path == Path::new(STANDARD_INPUT)) {
        return filter(&args);
    }
    let inputs = Inputs::open_readable(&args.paths, args.search_path.overrides(), &args.exclusion)?;
    let is_yin = |path: &Path| file_name::format_of(path) == Some(Format::Yin);
    let named: Vec<_> =
        args.paths.iter().map(|path| absolute(path)).filter(|path| is_yin(path)).collect();
    let wanted = inputs.files.iter().filter(|path| !is_yin(path) || named.contains(path));
    // Two names of one file would race to replace it.
    let mut seen = rustc_hash::FxHashSet::default();
    let files: Vec<_> = wanted.filter(|path| seen.insert(write::identity(path))).collect();

    let progress = output::progress("formatting", files.len());
    let results = files.par_iter().map(|path| format_file(&args, &inputs, path));
    let results: Vec<_> = results.inspect(|_| progress.inc(1)).collect();
    progress.finish_and_clear();

    let mut errors_found = false;
    let unlisted = inputs.unreadable.iter();
    let mut failures: Vec<_> =
        unlisted.map(|(folder, error)| format!("{}: {error}", inputs.name(folder))).collect();
    for result in results {
        match result {
            Ok(verdict) => errors_found |= report(verdict)? == Status::ErrorsFound,
            Err(Failure(message)) => failures.push(message),
        }
    }
    inputs.report_problems();
    let last = failures.pop();
    failures.iter().for_each(|message| output::error(message));
    last.map_or(Ok(Status::failing_if(errors_found)), |message| Err(Failure(message)))
}

fn format_file(args: &Args, inputs: &Inputs, path: &Path) -> Result<Verdict, Failure> {
    let (file, name) = (inputs.load(path)?, inputs.name(path));
    let old = file.tree.text();
    args.judge(&name, &file.tree, args.layout(&inputs.workspace, path), |new| match new == old {
        true => Ok(()),
        false => {
            write::replace(path, old, new).map_err(|cause| Failure(format!("{name}: {cause}")))
        }
    })
}

/// Standard input to standard output, with the settings of the current folder.
fn filter(args: &Args) -> Outcome {
    if args.paths.len() > 1 {
        return Err(Failure("standard input (-) cannot be formatted together with files".into()));
    }
    let mut bytes = Vec::new();
    std::io::stdin()
        .read_to_end(&mut bytes)
        .map_err(|error| format!("cannot read standard input: {error}"))?;
    let is_utf8 = !bytes.contains(&0) && str::from_utf8(&bytes).is_ok();
    let text = if is_utf8 {
        String::from_utf8_lossy(&bytes).into()
    } else {
        let (text, encoding) = encoding::decode(bytes);
        encoding.guess().inspect(|guess| output::warning(&format!("<stdin>: {guess}")));
        text
    };
    let tree = Tree::parse(text, Format::Yang);
    let workspace = Workspace::new(Vec::new(), args.search_path.overrides());
    let layout = args.layout(&workspace, &absolute(Path::new(STANDARD_INPUT)));
    let verdict = args.judge("<stdin>", &tree, layout, output::print)?;
    // An editor replaces its buffer with the output, whatever the exit status.
    if matches!(verdict, Verdict::Refused(_)) && args.writes() {
        output::print(tree.text())?;
    }
    for problem in workspace.problems() {
        output::warning(&format!("{}: {}", problem.path.display(), problem.message));
    }
    report(verdict)
}

fn report(verdict: Verdict) -> Outcome {
    match verdict {
        Verdict::Formatted => return Ok(Status::Fine),
        Verdict::Unformatted(text) => output::print(&text)?,
        Verdict::Refused(message) => output::error(&message),
    }
    Ok(Status::ErrorsFound)
}

impl Args {
    fn writes(&self) -> bool {
        !self.check && !self.diff
    }

    fn layout(&self, workspace: &Workspace, file: &Path) -> FormatSettings {
        let settings = workspace.settings(file).format;
        FormatSettings {
            indent: self.indent.map_or(settings.indent, usize::from),
            line_width: self.line_width.unwrap_or(settings.line_width),
            canonical_order: self.canonical_order || settings.canonical_order,
        }
    }

    fn judge(
        &self,
        name: &str,
        tree: &Tree,
        layout: FormatSettings,
        write: impl FnOnce(&str) -> Result<(), Failure>,
    ) -> Result<Verdict, Failure> {
        Ok(match format(tree, layout) {
            Err(refusal @ Refusal::Syntax(error)) => {
                Verdict::Refused(located(name, tree, error.span, &refusal.to_string()))
            }
            Err(refusal) => Verdict::Refused(format!("{name}: {refusal}")),
            Ok(new) if self.writes() => write(&new).map(|()| Verdict::Formatted)?,
            Ok(new) if new == tree.text() => Verdict::Formatted,
            Ok(new) if self.diff => {
                let diff = similar::TextDiff::configure()
                    .timeout(DIFF_PATIENCE)
                    .diff_lines(tree.text(), &new);
                Verdict::Unformatted(diff.unified_diff().header(name, name).to_string())
            }
            Ok(_) => Verdict::Unformatted(format!("{name}\n")),
        })
    }
}

/// `message` after the file, line and column that it is about.
pub(super) fn located(name: &str, tree: &Tree, span: Span, message: &str) -> String {
    let (line, column) = tree.line_and_column(span.start());
    format!("{name}:{}:{}: {message}", line + 1, column + 1)
}

//! `yangls diff`

mod data;
mod json;
mod sides;

use std::path::PathBuf;
use std::sync::OnceLock;

use super::findings::Denial;
use super::inputs::SearchPath;
use super::{Failure, Outcome, Status, output};
use crate::render::changes::{self, Detail};
use crate::versioning::compare::{Class, Fault};
use crate::versioning::report::{Filter, Nodes, Options, Report, Subtree};
use sides::Sides;

#[derive(clap::Args)]
#[command(
    after_help = "Exit status 1 means that a new revision's version or marker understates its changes, \
                  or that there is a finding which --deny names. With --data it means that a change \
                  makes the data invalid or alters its meaning."
)]
pub struct Args {
    /// The earlier revision of a module, or the folder of the earlier release
    #[arg(required_unless_present_all = ["old_library", "new_library"])]
    old: Option<PathBuf>,
    /// The later revision, or the folder of the later release. With two libraries, one folder can
    /// hold the modules of both [default: .]
    #[arg(required_unless_present_all = ["old_library", "new_library"])]
    new: Option<PathBuf>,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    #[command(flatten)]
    search_path: SearchPath,
    #[command(flatten)]
    denial: Denial,
    /// Give only the totals, and a line for each module that has a breaking change
    #[arg(long)]
    summary: bool,
    /// List only the changes of these classes
    #[arg(long, value_enum, value_name = "CLASS,...", value_delimiter = ',')]
    only: Vec<Listed>,
    /// List only the changes that reach configuration, or state data
    #[arg(long, value_enum)]
    nodes: Option<Nodes>,
    /// List only the changes that reach this node or one below it; repeatable
    #[arg(long, value_name = "PATH")]
    under: Vec<Subtree>,
    /// The YANG library of the earlier device: compare what it serves
    #[arg(long, value_name = "FILE")]
    old_library: Option<PathBuf>,
    /// The YANG library of the later device
    #[arg(long, value_name = "FILE")]
    new_library: Option<PathBuf>,
    /// Tell only what the upgrade does to this XML or JSON data, or to that in a folder; repeatable
    #[arg(long, value_name = "FILE")]
    data: Vec<PathBuf>,
}

impl Args {
    fn detail(&self) -> Detail {
        if self.summary { Detail::Summary } else { Detail::Full }
    }
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    Markdown,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Listed {
    Breaking,
    Compatible,
    Editorial,
}

pub fn run(args: Args) -> Outcome {
    let denied = denied_faults(&args.denial);
    let sides = Sides::open(&args)?;
    let sources = data::read(&args.data, &sides.inputs[1])?;
    let bar = OnceLock::new();
    let on_progress = |modules| bar.get_or_init(|| output::progress("Comparing", modules)).inc(1);
    let options = Options { denied, on_progress: &on_progress };
    let (mut report, obstacles) = Report::of(sides.both(), &options);
    let denied = options.denied;
    drop(bar);
    if sides.are_files() && report.modules.is_empty() {
        let cause = obstacles.first().map(|it| sides.describe(it));
        return Err(Failure(cause.unwrap_or("neither device implements the module".into())));
    }
    obstacles.iter().for_each(|it| output::error(&sides.describe(it)));
    let filter = filter(&args, &sides, &report)?;
    let has_failed = if sources.is_empty() {
        if !filter.is_empty() {
            report.filter(&filter);
        }
        print(&args, &sides, &report)?;
        report.modules.iter().any(|it| it.is_understated)
    } else {
        data::judge(&args, &sides, &sources, &report, &filter)?
    };
    sides.report_problems(&report);
    if !obstacles.is_empty() {
        return Err(Failure(format!("{} of the modules could not be compared", obstacles.len())));
    }
    let fails = report_denied(&report, &denied) || has_failed;
    // The process is about to end, which frees the trees much faster.
    std::mem::forget((sides, report));
    Ok(Status::failing_if(fails))
}

fn denied_faults(denial: &Denial) -> Vec<Fault> {
    for code in denial.codes.iter().filter(|it| Fault::of_code(it).is_none()) {
        output::warning(&format!("--deny {code}: only `yangls check` reports that"));
    }
    Fault::ALL.into_iter().filter(|it| denial.denies(it.code())).collect()
}

/// Whether there is any. They are named on standard error, as a filter may hide their modules.
fn report_denied(report: &Report, denied: &[Fault]) -> bool {
    let mut is_any = false;
    for fault in denied {
        let faulty = report.modules.iter().filter(|it| it.faults.contains(fault));
        let names: Vec<&str> = faulty.map(|it| it.name.as_str()).collect();
        if !names.is_empty() {
            output::error(&format!("--deny fails on {}: {}", fault.code(), names.join(", ")));
            is_any = true;
        }
    }
    is_any
}

fn filter(args: &Args, sides: &Sides, report: &Report) -> Result<Filter, Failure> {
    let class = |listed: &Listed| match listed {
        Listed::Breaking => Class::Breaking,
        Listed::Compatible => Class::Compatible,
        Listed::Editorial => Class::Editorial,
    };
    let mut under = args.under.clone();
    for subtree in &mut under {
        subtree.expand_prefixes(&report.modules);
        if !subtree.exists(sides.both(), &report.modules) {
            return Err(Failure(format!("--under {}: neither side has such a node", subtree.text)));
        }
    }
    Ok(Filter { classes: args.only.iter().map(class).collect(), nodes: args.nodes, under })
}

fn print(args: &Args, sides: &Sides, report: &Report) -> Result<(), Failure> {
    let detail = args.detail();
    match args.format {
        Format::Text => {
            let text = changes::text(report, detail, &|path, is_new| sides.name(path, is_new));
            output::print(&output::terminal_safe(&text))
        }
        Format::Markdown => output::print(&changes::markdown(report, detail)),
        Format::Json => output::print_json(&json::of(sides, report, detail)),
    }
}

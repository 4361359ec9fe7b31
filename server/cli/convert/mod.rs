//! `yangls convert`

mod data;

use std::path::PathBuf;

use super::data::DataFlags;
use super::fmt::located;
use super::inputs::{Inputs, SearchPath};
use super::{Failure, Outcome, Status, output};
use crate::render::convert::{Obstacle, to_yang, to_yin};
use crate::schema::Schema;
use crate::syntax::data::Encoding;

#[derive(clap::Args)]
pub struct Args {
    /// The syntax to write to standard output
    #[arg(long, value_enum)]
    to: Syntax,
    /// A module or submodule in either syntax, or data in either encoding; - is data on standard input
    file: PathBuf,
    #[command(flatten)]
    search_path: SearchPath,
    #[command(flatten, next_help_heading = "For data")]
    data: DataFlags,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Syntax {
    Yin,
    Yang,
    Json,
    Xml,
}

pub fn run(args: Args) -> Outcome {
    match args.to {
        Syntax::Json => data::convert(&args, Encoding::Json),
        Syntax::Xml => data::convert(&args, Encoding::Xml),
        _ if args.data.is_given() => {
            Err(Failure("the options for data need --to json or --to xml".into()))
        }
        _ => convert_module(&args),
    }
}

fn convert_module(args: &Args) -> Outcome {
    let (inputs, file) = Inputs::open_file(&args.file, args.search_path.overrides())?;
    let converted = match args.to {
        Syntax::Yang => to_yang(&file.tree, inputs.workspace.settings(&file.path).format),
        _ => to_yin(Schema::new(&inputs.workspace, &file).unit()),
    };
    inputs.report_problems();
    match converted {
        // With a guessed encoding the text may be garbled, which no script should take for a success.
        Ok(text) => {
            output::print(&text).map(|()| Status::failing_if(file.encoding().guess().is_some()))
        }
        Err(Obstacle { span, message }) => {
            output::error(&located(&inputs.name(&file.path), &file.tree, span, &message));
            Ok(Status::ErrorsFound)
        }
    }
}

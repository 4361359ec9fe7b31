//! `yangls convert`

use std::path::PathBuf;

use super::fmt::located;
use super::inputs::{Inputs, SearchPath};
use super::{Outcome, Status, output};
use crate::render::convert::{Obstacle, to_yang, to_yin};
use crate::schema::Schema;

#[derive(clap::Args)]
pub struct Args {
    /// The syntax to write to standard output
    #[arg(long, value_enum)]
    to: Syntax,
    /// A module or submodule, in either syntax
    file: PathBuf,
    #[command(flatten)]
    search_path: SearchPath,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Syntax {
    Yin,
    Yang,
}

pub fn run(args: Args) -> Outcome {
    let (inputs, file) = Inputs::open_file(&args.file, args.search_path.overrides())?;
    let converted = match args.to {
        Syntax::Yang => to_yang(&file.tree, inputs.workspace.settings(&file.path).format),
        Syntax::Yin => to_yin(Schema::new(&inputs.workspace, &file).unit()),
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

//! `yangls check`

use super::inputs::SearchPath;
use super::{Failure, Outcome};

#[derive(clap::Args)]
pub struct Args {
    #[command(flatten)]
    search_path: SearchPath,
}

pub fn run(_: Args) -> Outcome {
    Err(Failure("this command is not implemented".into()))
}

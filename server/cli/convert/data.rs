//! `yangls convert --to json|xml`

use super::Args;
use crate::cli::data::{Validator, locate};
use crate::cli::{Failure, Outcome, Status, output};
use crate::data::write;
use crate::data::{Data, Model, Options};
use crate::syntax::data::Encoding;
use crate::workspace::{Severity, Workspace, file_name};

pub fn convert(args: &Args, encoding: Encoding) -> Outcome {
    if Workspace::is_folder(&args.file) || file_name::format_of(&args.file).is_some() {
        return Err(Failure(format!(
            "{}: expected a file of XML or JSON data; a module converts --to yin or yang",
            args.file.display()
        )));
    }
    let (inputs, paths) = args.data.open(std::slice::from_ref(&args.file), &args.search_path)?;
    let job = Validator::new(&inputs, &args.data).job(&paths[0])?;
    let loaded = job.load(&inputs)?;
    let schema = loaded.modules.schema(&inputs.workspace);
    let model = Model::new(&schema, &loaded.modules);
    let data = Data::read(
        &model,
        &loaded.source.document,
        &Options { operational: None, ..job.options(&loaded) },
    )?;
    let converted = write::convert(&data, encoding);
    inputs.report_problems();
    let (text, faults) = match converted {
        Ok((text, notes)) => (Some(text), notes),
        Err(faults) => (None, faults),
    };
    for fault in faults.iter().chain(&loaded.source.guess) {
        let say = if fault.severity == Severity::Error { output::error } else { output::warning };
        say(&locate(&loaded.source, fault));
    }
    text.iter().try_for_each(|it| output::print(it))?;
    // With a guessed encoding the text may be garbled, which no script should take for a success.
    Ok(Status::failing_if(text.is_none() || loaded.source.guess.is_some()))
}

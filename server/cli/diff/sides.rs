//! Opens the two sides, and tells of what is wrong with their files.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;

use super::Args;
use crate::cli::inputs::Inputs;
use crate::cli::{Failure, output};
use crate::module_set::ModuleSet;
use crate::versioning::report::{Obstacle, Report, Side};
use crate::workspace::{Overrides, Workspace, absolute};

/// The old one, then the new.
pub struct Sides {
    pub inputs: [Inputs; 2],
    sides: [Side; 2],
}

impl Sides {
    pub fn open(args: &Args) -> Result<Sides, Failure> {
        let old = args.old.clone().unwrap_or(".".into());
        let paths = [old.clone(), args.new.clone().unwrap_or(old)];
        let libraries = [&args.old_library, &args.new_library];
        let open = |side: usize| {
            let flags =
                Overrides { library: libraries[side].clone(), ..args.search_path.overrides() };
            Inputs::open(&paths[side..=side], flags)
        };
        let inputs = [open(0)?, open(1)?];
        if Workspace::is_folder(&paths[0]) != Workspace::is_folder(&paths[1]) {
            return Err(Failure("expected two files or two folders, found one of each".into()));
        }
        let has_devices = libraries.iter().any(|it| it.is_some());
        let sides = [
            side(&inputs[0], &paths[0], false, has_devices)?,
            side(&inputs[1], &paths[1], true, has_devices)?,
        ];
        if !has_devices && sides.iter().all(|it| it.files.is_empty()) {
            let [old, new] = paths.each_ref().map(|it| it.display());
            return Err(Failure(format!("there are no modules in {old} or in {new}")));
        }
        Ok(Sides { inputs, sides })
    }

    pub fn both(&self) -> [&Side; 2] {
        self.sides.each_ref()
    }

    pub fn are_files(&self) -> bool {
        self.sides[0].is_one_file
    }

    pub fn name(&self, path: &Path, is_new: bool) -> String {
        self.inputs[usize::from(is_new)].name(path)
    }

    pub fn describe(&self, Obstacle { is_in_new, path, line, message }: &Obstacle) -> String {
        let line = line.map_or(String::new(), |it| format!(":{it}"));
        format!("{}{line}: {message}", self.name(path, *is_in_new))
    }

    pub fn report_problems(&self, report: &Report) {
        for module in &report.modules {
            let Some((old, new)) = module.old.as_ref().zip(module.new.as_ref()) else { continue };
            let names = [self.name(&old.path, false), self.name(&new.path, true)];
            if let Some((was, is)) = old.revision().zip(new.revision()).filter(|(was, is)| is < was)
            {
                output::warning(&format!(
                    "{}: revision {is} is earlier than {was}; the old revision is the first argument",
                    names[1]
                ));
            }
            let others = self.passed_over(&module.passed_over);
            if !others.is_empty() {
                output::warning(&format!(
                    "several files hold module \"{}\": {} is compared with {}, and {} with none",
                    module.name,
                    names[0],
                    names[1],
                    others.join(", ")
                ));
            }
        }
        for gap in report.modules.iter().flat_map(|it| &it.gaps) {
            let (file, line) =
                (self.name(&gap.site.file.path, gap.is_in_new), gap.site.position().0);
            output::warning(&format!(
                "{file}:{line}: {}, so the comparison is incomplete",
                gap.message
            ));
        }
        let [old, new] = &self.inputs;
        old.report_problems();
        let reported: Vec<PathBuf> =
            old.workspace.problems().into_iter().map(|it| it.path).collect();
        new.report_problems_except(&reported);
        let guesses = old.workspace.guessed_encodings();
        new.report_guessed_encodings(|path| guesses.iter().all(|it| it.path != path));
    }

    pub fn passed_over(&self, [old, new]: &[Vec<PathBuf>; 2]) -> Vec<String> {
        old.iter()
            .map(|it| self.name(it, false))
            .chain(new.iter().map(|it| self.name(it, true)))
            .collect()
    }
}

fn side(inputs: &Inputs, path: &Path, is_new: bool, has_devices: bool) -> Result<Side, Failure> {
    let (workspace, is_one_file) = (inputs.workspace.clone(), !Workspace::is_folder(path));
    let mut top = absolute(path);
    if is_one_file {
        top.pop();
    }
    let mut side = Side { workspace, is_new, top, files: Vec::new(), is_one_file, device: None };
    let (workspace, start) = (&inputs.workspace, side.start());
    if let (Some(library), Some(fault)) =
        (&workspace.flags().library, workspace.device_fault(&start))
    {
        return Err(Failure(format!("{}: {fault}", library.display())));
    }
    side.device = ModuleSet::of_library(workspace, &start).filter(|_| has_devices).map(Arc::new);
    // A library says which of the folder's files matter.
    if side.device.is_none() || is_one_file {
        let files: Vec<_> = inputs.files.par_iter().map(|it| inputs.load(it)).collect();
        side.files = files.into_iter().collect::<Result<_, _>>()?;
        side.files.retain(|file| is_one_file || !file.is_submodule());
    }
    if has_devices && side.device.is_none() {
        side.device = Some(Arc::new(side.whole_set()?));
    }
    Ok(side)
}

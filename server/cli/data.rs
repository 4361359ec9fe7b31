//! What the commands that read instance data share: their flags, and the way from a file to findings.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rayon::prelude::*;

use super::findings::{Finding, Place};
use super::inputs::{Inputs, SearchPath};
use super::{Failure, output};
use crate::data::{ChosenSet, Code, Fault, Modules, Options};
use crate::rules::{self, Category, Fix};
use crate::syntax::data::{Document, Encoding};
use crate::workspace::settings::{DataSettings, DataType};
use crate::workspace::{
    LoadError, Overrides, Workspace, absolute, file_name, read_decoded, read_standard_input,
};

const STANDARD_INPUT: &str = "-";

/// With `-p`, the options that choose a module set for any command that works on a whole device.
#[derive(clap::Args, Default)]
pub struct SetFlags {
    /// Support only these features of MODULE; 'MODULE:' is none and '*:' none in any other; repeatable
    #[arg(short = 'F', long, value_name = "MODULE:FEATURE,...", conflicts_with = "library")]
    pub features: Vec<String>,
    /// Take the modules, features and deviations from a device's YANG library
    #[arg(long, value_name = "FILE")]
    pub library: Option<PathBuf>,
}

#[derive(clap::Args, Default)]
pub struct DataFlags {
    /// Implement this module, or those in this folder; repeatable [default: those that the data names]
    #[arg(short = 'm', long = "module", value_name = "FILE_OR_DIR")]
    modules: Vec<PathBuf>,
    #[command(flatten)]
    set: SetFlags,
    /// What the data is [default: the envelope decides; without one config, or get if it has state]
    #[arg(short = 't', long = "type", value_enum, value_name = "TYPE")]
    data_type: Option<DataType>,
    /// The parent of a subtree, or the operation of a reply, as /m:list[key='x'] or /m:list=x
    #[arg(long, value_name = "PATH")]
    at: Option<String>,
    /// The datastore that an operation, a notification or a subtree refers to
    #[arg(long, value_name = "FILE")]
    operational: Option<PathBuf>,
}

impl SetFlags {
    /// Imports are also looked for where `modules` are.
    pub fn overrides(&self, search_path: &SearchPath, modules: &[PathBuf]) -> Overrides {
        let folder_of = |it: &PathBuf| {
            if Workspace::is_folder(it) {
                absolute(it)
            } else {
                absolute(it).parent().map(Into::into).unwrap_or_default()
            }
        };
        let mut folders: Vec<_> = modules.iter().map(folder_of).collect();
        folders.dedup();
        let mut overrides = Overrides { library: self.library.clone(), ..search_path.overrides() };
        // The folder of a lone file is searched anyway, and only so far as it may be a home folder.
        if folders.len() > 1
            || self.library.is_some()
            || modules.iter().any(|it| Workspace::is_folder(it))
        {
            overrides.path.extend(folders.into_iter().filter(|it| Workspace::is_folder(it)));
        }
        overrides
    }

    pub fn settings(&self, modules: &[PathBuf]) -> DataSettings {
        DataSettings {
            modules: modules.iter().map(|it| absolute(it)).collect(),
            features: self.features.clone(),
            library: self.library.as_deref().map(absolute),
            ..DataSettings::default()
        }
    }
}

impl DataFlags {
    pub fn is_given(&self) -> bool {
        self.over(&DataSettings::default()) != DataSettings::default()
    }

    /// With the data files that `arguments` are, or hold as folders.
    pub fn open(
        &self,
        arguments: &[PathBuf],
        search_path: &SearchPath,
    ) -> Result<(Inputs, Vec<PathBuf>), Failure> {
        let on_disk: Vec<_> =
            arguments.iter().filter(|it| *it != STANDARD_INPUT).cloned().collect();
        let inputs = Inputs::open(&on_disk, self.set.overrides(search_path, &self.modules))?;
        let mut files = BTreeSet::new();
        for argument in arguments {
            let path = absolute(argument);
            if !Workspace::is_folder(&path) {
                files.insert(path);
                continue;
            }
            let inside = inputs.workspace.data_files_in(&path);
            if inside.is_empty() {
                return Err(Failure(format!(
                    "{}: the folder has no .xml or .json file",
                    argument.display()
                )));
            }
            files.extend(inside);
        }
        Ok((inputs, files.into_iter().collect()))
    }

    /// A flag that names modules replaces all that the settings say of the set.
    fn over(&self, of_file: &DataSettings) -> DataSettings {
        let mut settings = self.set.settings(&self.modules);
        if settings.modules.is_empty() && settings.library.is_none() {
            let features =
                if settings.features.is_empty() { &of_file.features } else { &settings.features };
            settings = DataSettings { features: features.clone(), ..of_file.clone() };
        }
        DataSettings {
            data_type: self.data_type.or(of_file.data_type),
            at: self.at.clone().or(of_file.at.clone()),
            operational: self.operational.as_deref().map(absolute).or(of_file.operational.clone()),
            ..settings
        }
    }
}

/// A file of data, read.
pub struct Source {
    pub path: PathBuf,
    /// As the user would write it.
    pub name: String,
    pub document: Document,
    /// If its encoding had to be guessed.
    pub guess: Option<Fault>,
}

impl Source {
    pub fn read(inputs: &Inputs, path: &Path) -> Result<Source, Failure> {
        let is_standard_input = path.ends_with(STANDARD_INPUT) && !inputs.workspace.exists(path);
        let name = if is_standard_input { "<stdin>".into() } else { inputs.name(path) };
        let read = if is_standard_input { read_standard_input() } else { read_decoded(path) };
        let (text, saved_as) = read.map_err(|error: LoadError| format!("{name}: {error}"))?;
        let by_name =
            || file_name::encoding_of(path).or(text.trim().is_empty().then_some(Encoding::Xml));
        let Some(encoding) = Encoding::of(&text).or_else(by_name) else {
            return Err(Failure(format!(
                "{name}: it starts with neither \"<\" for XML nor \"{{\" for JSON; a module is for `yangls check`"
            )));
        };
        let guess =
            saved_as.guess().map(|it| Fault::new(Code::Unchecked, saved_as.first_doubt(&text), it));
        Ok(Source { path: path.into(), name, document: Document::parse(text, encoding), guess })
    }

    pub fn place(&self, span: crate::syntax::Span) -> Place {
        Place::new(self.name.clone(), self.document.source(), self.document.lines(), span)
    }

    fn findings(&self, inputs: &Inputs, faults: Vec<Fault>) -> Vec<Finding> {
        let settings = inputs.workspace.settings(&self.path);
        let finding = |fault: Fault| {
            let (rule, severity) = rules::data::judge(&fault, &settings)?;
            let related = fault.related.into_iter().map(|it| match it.module {
                Some(file) => (Place::in_module(inputs, &file, it.span), it.message),
                None => (self.place(it.span), it.message),
            });
            Some(Finding {
                place: self.place(fault.span),
                severity,
                category: Category::Data,
                code: rule.code,
                message: fault.message,
                related: related.collect(),
                fix: fault.fix.map(|(title, edits)| Fix::new(title, edits)),
                cause: None,
                module: String::new(),
                path: Some(fault.path),
            })
        };
        self.guess.clone().into_iter().chain(faults).filter_map(finding).collect()
    }
}

/// On one line, for standard error.
pub fn locate(source: &Source, fault: &Fault) -> String {
    let Place { file, start, .. } = source.place(fault.span);
    format!("{file}:{}:{}: {}", start.line, start.column, fault.message)
}

/// Makes each module set once, however many files use it.
pub struct Validator<'a> {
    inputs: &'a Inputs,
    flags: &'a DataFlags,
    sets: Vec<(DataSettings, Option<PathBuf>, Arc<ChosenSet>)>,
}

/// One file, with how it is checked.
pub struct Job {
    path: PathBuf,
    settings: DataSettings,
    set: Arc<ChosenSet>,
}

pub struct Loaded {
    pub source: Source,
    pub operational: Option<Source>,
    pub modules: Modules,
}

impl<'a> Validator<'a> {
    pub fn new(inputs: &'a Inputs, flags: &'a DataFlags) -> Validator<'a> {
        Validator { inputs, flags, sets: Vec::new() }
    }

    pub fn job(&mut self, path: &Path) -> Result<Job, Failure> {
        let workspace = &self.inputs.workspace;
        let settings = self
            .flags
            .over(workspace.settings(path).data_of(path).unwrap_or(&DataSettings::default()));
        // A library's modules are searched for from the file's folder.
        let folder = path
            .parent()
            .filter(|_| settings.modules.is_empty() || settings.library.is_some())
            .map(Path::to_owned);
        let set = match self.sets.iter().find(|it| it.0 == settings && it.1 == folder) {
            Some(known) => known.2.clone(),
            None => {
                let set = Arc::new(ChosenSet::new(workspace, path, &settings)?);
                self.sets.push_mut((settings.clone(), folder, set)).2.clone()
            }
        };
        Ok(Job { path: path.into(), settings, set })
    }

    /// In order of file and position. It warns of the faults of the modules.
    pub fn findings(mut self, paths: &[PathBuf]) -> Result<Vec<Finding>, Failure> {
        let jobs = paths.iter().map(|path| self.job(path)).collect::<Result<Vec<_>, _>>()?;
        let (inputs, progress) = (self.inputs, output::progress("Validating", jobs.len()));
        let each = jobs
            .par_iter()
            .map(|job| job.run(inputs, paths.len() > 1).inspect(|_| progress.inc(1)));
        let (mut findings, mut remarks) = (Vec::new(), BTreeSet::new());
        for outcome in each.collect::<Vec<_>>() {
            let (found, remarked) = outcome?;
            findings.extend(found);
            remarks.extend(remarked);
        }
        drop(progress);
        remarks.iter().for_each(|it| output::warning(it));
        findings.sort_by(|a, b| (a.key(), &a.path).cmp(&(b.key(), &b.path)));
        // Several files may refer to one datastore.
        findings.dedup_by(|a, b| (a.key(), &a.path) == (b.key(), &b.path));
        Ok(findings)
    }
}

impl Job {
    pub fn load(&self, inputs: &Inputs) -> Result<Loaded, Failure> {
        self.with_modules(inputs, Source::read(inputs, &self.path)?)
    }

    fn with_modules(&self, inputs: &Inputs, source: Source) -> Result<Loaded, Failure> {
        let operational =
            self.settings.operational.as_ref().map(|it| Source::read(inputs, it)).transpose()?;
        let documents: Vec<_> =
            [&source].into_iter().chain(&operational).map(|it| &it.document).collect();
        let modules = Modules::for_documents(
            &inputs.workspace,
            &self.path,
            &documents,
            &self.set,
            self.settings.at.as_deref(),
        )?;
        Ok(Loaded { source, operational, modules })
    }

    pub fn options<'a>(&'a self, loaded: &'a Loaded) -> Options<'a> {
        let operational = loaded.operational.as_ref().map(|it| &it.document);
        Options { data_type: self.settings.data_type, at: self.settings.at.as_deref(), operational }
    }

    /// One file that cannot be read does not stop a run over many.
    fn run(
        &self,
        inputs: &Inputs,
        is_among_many: bool,
    ) -> Result<(Vec<Finding>, Vec<String>), Failure> {
        let loaded = match Source::read(inputs, &self.path) {
            Err(Failure(message)) if is_among_many => {
                let (rule, place) = (
                    ("file-unreadable", crate::workspace::Severity::Error),
                    Place::whole_file(inputs.name(&self.path)),
                );
                return Ok((
                    Vec::from_iter(Finding::outside_modules(
                        inputs, &self.path, rule, place, message,
                    )),
                    Vec::new(),
                ));
            }
            source => self.with_modules(inputs, source?)?,
        };
        let validate = |source: &Source, options: &Options| {
            let faults = loaded.modules.validate(
                &inputs.workspace,
                &self.path,
                &source.document,
                options,
            )?;
            Ok::<_, Failure>(source.findings(inputs, faults))
        };
        let mut findings = validate(&loaded.source, &self.options(&loaded))?;
        if let Some(datastore) = loaded.operational.as_ref().filter(|it| it.path != self.path) {
            findings.extend(validate(
                datastore,
                &Options { data_type: Some(DataType::Get), ..Options::default() },
            )?);
        }
        Ok((findings, loaded.modules.remarks.clone()))
    }
}

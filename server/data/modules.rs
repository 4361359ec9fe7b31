//! The modules that a document is checked against.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use super::envelope;
use crate::module_set::{ModuleSet, Remark, Selection};
use crate::schema::{Linkage, Schema};
use crate::syntax::argument::name::{QName, is_identifier};
use crate::syntax::data::{Document, Element, Encoding, Form};
use crate::syntax::nearest;
use crate::workspace::settings::DataSettings;
use crate::workspace::{Severity, SourceFile, Workspace};

/// No document is searched for more.
const MAX_NAMES: usize = 5_000;

/// What the flags or the settings say, which is the same for many documents.
pub struct ChosenSet {
    /// `None` leaves it to each document.
    set: Option<Arc<ModuleSet>>,
    features: Vec<Selection>,
    remarks: Vec<String>,
}

/// Threads share it, and it lasts as long as `is_current`.
pub struct Modules {
    pub(super) set: Arc<ModuleSet>,
    /// Whether the user chose the set. If not, a module that it lacks is merely unknown.
    pub(super) is_given: bool,
    /// Whether the user said which features there are.
    pub(super) knows_features: bool,
    /// Those that the envelopes need, beside the set.
    pub(super) of_envelopes: Vec<String>,
    /// The modules that the device lists and that are not found.
    pub(super) missing: Vec<String>,
    /// The faults of the modules, which may leave data unchecked.
    pub remarks: Vec<String>,
    linkage: Linkage,
    mentioned: Mentioned,
    wider: OnceLock<Option<Box<Modules>>>,
}

fn grave(remarks: BTreeSet<Remark>) -> Vec<String> {
    remarks.iter().filter(|it| it.severity == Severity::Error).map(Remark::to_string).collect()
}

impl ChosenSet {
    pub fn of_set(set: Arc<ModuleSet>) -> ChosenSet {
        ChosenSet { set: Some(set), features: Vec::new(), remarks: Vec::new() }
    }

    /// For the data file at `path`. Where `settings` name no set, the `library` setting counts.
    pub fn new(
        workspace: &Workspace,
        path: &Path,
        settings: &DataSettings,
    ) -> Result<ChosenSet, String> {
        let selection =
            |it: &String| it.parse().map_err(|cause| format!("features \"{it}\": {cause}"));
        let features = settings.features.iter().map(selection).collect::<Result<Vec<_>, _>>()?;
        let is_open = settings.modules.is_empty() && features.is_empty();
        let of_workspace = || workspace.settings(path).library.clone().filter(|_| is_open);
        let (set, remarks) = match settings.library.clone().or_else(of_workspace) {
            Some(_) if !features.is_empty() => {
                return Err(
                    "a library says which features there are, so none can be selected".into()
                );
            }
            Some(library) => {
                (Some(ModuleSet::of_library_at(workspace, &library, path)?), Vec::new())
            }
            None if settings.modules.is_empty() => (None, Vec::new()),
            None => {
                let (set, remarks) = ModuleSet::of_paths(workspace, &settings.modules, &features)?;
                (Some(set), grave(remarks))
            }
        };
        Ok(ChosenSet { set: set.map(Arc::new), features, remarks })
    }
}

impl Modules {
    /// All of a set, whatever the document.
    pub fn of_set(set: Arc<ModuleSet>) -> Modules {
        Modules::new(set, &[], Mentioned::default())
    }

    fn new(set: Arc<ModuleSet>, of_envelopes: &[Arc<SourceFile>], mentioned: Mentioned) -> Modules {
        Modules {
            linkage: set.linkage(of_envelopes),
            missing: set.missing().map(|it| it.name.clone()).collect(),
            of_envelopes: of_envelopes.iter().map(|it| it.name().to_owned()).collect(),
            is_given: true,
            knows_features: true,
            remarks: Vec::new(),
            wider: OnceLock::new(),
            set,
            mentioned,
        }
    }

    /// For `documents`, which are the one at `path` and the datastore that it refers to.
    pub fn for_documents(
        workspace: &Workspace,
        path: &Path,
        documents: &[&Document],
        chosen: &ChosenSet,
        at: Option<&str>,
    ) -> Result<Modules, String> {
        let mentioned = Mentioned::in_all(documents, at);
        let is_of_envelope = |it: &str| envelope::MODULES.iter().any(|known| it.ends_with(known));
        if let Some(set) = &chosen.set {
            let is_wanted = |it: &str| is_of_envelope(it) || it == envelope::NETCONF;
            let mut others = mentioned.files(workspace, path, is_wanted);
            others.retain(|it| set.implemented(it.name()).is_none());
            return Ok(Modules {
                remarks: chosen.remarks.clone(),
                ..Modules::new(set.clone(), &others, mentioned)
            });
        }
        let (mut set, remarks) = match documents.first().and_then(|it| envelope::inline_library(it))
        {
            Some(listing) => (ModuleSet::of_listing(workspace, listing, path), BTreeSet::new()),
            None => {
                ModuleSet::of_files(workspace, &mentioned.files(workspace, path, |_| true), &[])
            }
        };
        if set.is_of_library() {
            let others = mentioned.files(workspace, path, is_of_envelope);
            return Ok(Modules::new(Arc::new(set), &others, mentioned));
        }
        // One flag serves many documents, of which some do not use the module.
        let mut features = chosen.features.clone();
        features.retain(|it| {
            it.module().is_none_or(|name| {
                set.implemented(name).is_some() || workspace.find(path, name, None).is_none()
            })
        });
        set.select_features(&features)?;
        Ok(Modules {
            is_given: false,
            knows_features: !chosen.features.is_empty(),
            remarks: grave(remarks),
            ..Modules::new(Arc::new(set), &[], mentioned)
        })
    }

    /// If the document at `path` chose them: with the modules that it could be meant to use, because they
    /// import its own or have nearly a name that it spells. They give suggestions, and no constraints.
    pub fn wider(&self, workspace: &Workspace, path: &Path) -> &Modules {
        let widen = || {
            let implemented = self.set.modules().iter().filter(|it| it.implemented);
            let mut names: BTreeSet<_> =
                implemented.flat_map(|it| workspace.modules_importing(path, &it.name)).collect();
            let known = workspace.module_names(path);
            let spelled =
                self.mentioned.namespaces.iter().filter_map(|it| it.rsplit([':', '/']).next());
            for name in spelled.chain(self.mentioned.names.iter().map(|it| it.0.as_str())) {
                let is_known = known.iter().any(|it| it == name);
                let meant = if is_known {
                    Some(name)
                } else {
                    nearest(name, known.iter().map(String::as_str))
                };
                names.extend(meant.map(String::from));
            }
            names.retain(|it| self.set.module(it).is_none());
            let others: Vec<_> =
                names.iter().filter_map(|it| workspace.find(path, it, None)).collect();
            let linkage = (!others.is_empty()).then(|| self.set.linkage(&others))?;
            let Modules { is_given, knows_features, .. } = *self;
            Some(Box::new(Modules {
                linkage,
                is_given,
                knows_features,
                ..Modules::of_set(self.set.clone())
            }))
        };
        self.wider.get_or_init(|| (!self.is_given).then(widen)?).as_deref().unwrap_or(self)
    }

    /// Whether `for_documents` would give the same again.
    pub fn is_current(
        &self,
        workspace: &Workspace,
        documents: &[&Document],
        at: Option<&str>,
    ) -> bool {
        let wider = self.wider.get().and_then(Option::as_deref).unwrap_or(self);
        wider.linkage.is_current(workspace) && (self.mentioned == Mentioned::in_all(documents, at))
    }

    pub fn schema(&self, workspace: &Workspace) -> Schema {
        Schema::linked_as(workspace, self.linkage.clone())
    }

    /// Whether a document that starts so is the data of a module that can be found. It searches only
    /// for a name that could be YANG's.
    pub fn recognise(workspace: &Workspace, path: &Path, start: &Document) -> bool {
        let opened = envelope::open(start);
        let tops = opened.payloads.iter().flat_map(|it| &it.tops);
        let mut tried = BTreeSet::new();
        let mut namespaces = tops.filter_map(|it| it.namespace()).filter(|it| tried.insert(*it));
        namespaces.any(|it| match start.encoding() {
            Encoding::Xml => workspace.module_with_namespace(path, it).is_some(),
            Encoding::Json => is_identifier(it) && workspace.find(path, it, None).is_some(),
        })
    }
}

/// What documents call modules by.
#[derive(Default, PartialEq)]
struct Mentioned {
    namespaces: BTreeSet<String>,
    /// With the revision, where an instance-data file gives one.
    names: BTreeSet<(String, Option<String>)>,
    /// What stands before a colon in a JSON value, and so may be anything.
    guesses: BTreeSet<String>,
}

impl Mentioned {
    fn in_all(documents: &[&Document], at: Option<&str>) -> Mentioned {
        let mut found = Mentioned::default();
        at.into_iter().for_each(|it| found.note_value(it));
        for document in documents {
            let namespaces = document.namespaces().take(MAX_NAMES).map(String::from);
            match document.encoding() {
                Encoding::Xml => found.namespaces.extend(namespaces),
                Encoding::Json => {
                    found.names.extend(namespaces.map(|it| (it, None)));
                    let strings = document.elements().filter(|it| it.form() == Form::String);
                    strings.map(Element::value).for_each(|it| found.note_value(it));
                }
            }
            found.names.extend(envelope::listed_modules(document));
        }
        found
    }

    fn note_value(&mut self, value: &str) {
        if !value.contains(':') {
            return;
        }
        let is_separator = |c: char| value.starts_with('/') && "/[]='\" ".contains(c);
        for name in value.split(is_separator).map(|it| QName::split(it, 0)).filter(QName::is_valid)
        {
            if let Some(module) = name
                .prefix
                .filter(|it| self.guesses.len() < MAX_NAMES && !self.guesses.contains(*it))
            {
                self.guesses.insert(module.into());
            }
        }
    }

    fn files(
        &self,
        workspace: &Workspace,
        from: &Path,
        is_wanted: impl Fn(&str) -> bool,
    ) -> Vec<Arc<SourceFile>> {
        // The revision that is asked for comes last among those of its name, and so is first here.
        let named = self.names.iter().rev().filter(|it| is_wanted(&it.0) && is_identifier(&it.0));
        let mut files: Vec<_> =
            named.filter_map(|(name, date)| workspace.find(from, name, date.as_deref())).collect();
        let namespaces =
            self.namespaces.iter().filter(|it| is_wanted(it) && !envelope::is_protocol(it));
        files.extend(namespaces.filter_map(|it| workspace.module_with_namespace(from, it)));
        let mut guesses = self.guesses.iter().filter(|it| is_wanted(it)).peekable();
        let known =
            if guesses.peek().is_some() { workspace.module_names(from) } else { Vec::new() };
        let guesses = guesses.filter(|it| known.binary_search(it).is_ok());
        files.extend(guesses.filter_map(|it| workspace.find(from, it, None)));
        let mut seen = BTreeSet::new();
        files.retain(|it| !it.is_submodule() && seen.insert(it.name().to_owned()));
        files
    }
}

//! The modules that a document is checked against.

use std::collections::BTreeSet;
use std::path::Path;
use std::sync::{Arc, OnceLock};

use super::envelope;
use super::mentioned::Mentioned;
use crate::module_set::{ModuleSet, Remark, Selection};
use crate::schema::{Linkage, Schema};
use crate::syntax::argument::name::is_identifier;
use crate::syntax::data::{Document, Encoding};
use crate::syntax::instance::IETF_NAMESPACES;
use crate::syntax::nearest;
use crate::workspace::settings::DataSettings;
use crate::workspace::{Severity, SourceFile, Workspace};

/// A document that names no module yet is offered all that are in reach, if they are no more.
const MAX_OFFERED: usize = 300;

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
            let mut others = mentioned.files(workspace, path, is_wanted).concat();
            others.retain(|it| set.implemented(it.name()).is_none());
            return Ok(Modules {
                remarks: chosen.remarks.clone(),
                ..Modules::new(set.clone(), &others, mentioned)
            });
        }
        let [used, named] = mentioned.files(workspace, path, |_| true);
        let (mut set, remarks) = match documents.first().and_then(|it| envelope::inline_library(it))
        {
            Some(listing) => (ModuleSet::of_listing(workspace, listing, path), BTreeSet::new()),
            None => ModuleSet::of_files(workspace, &used, &[]),
        };
        if set.is_of_library() {
            let others = mentioned.files(workspace, path, is_of_envelope).concat();
            return Ok(Modules::new(Arc::new(set), &others, mentioned));
        }
        // One flag serves many documents, of which some do not use the module.
        let mut features = chosen.features.clone();
        features.retain(|it| {
            it.module().is_none_or(|name| {
                set.implemented(name).is_some() || workspace.find(path, name, None).is_none()
            })
        });
        match chosen.features.is_empty() {
            true => set.assume_every_feature(),
            false => set.select_features(&features)?,
        }
        Ok(Modules {
            is_given: false,
            knows_features: !chosen.features.is_empty(),
            remarks: grave(remarks),
            of_envelopes: Vec::new(),
            ..Modules::new(Arc::new(set), &named, mentioned)
        })
    }

    /// If the document at `path` chose them: with the modules that it could be meant to use, because they
    /// import its own or have nearly a name that it spells. They give suggestions, and no constraints.
    pub fn wider(&self, workspace: &Workspace, path: &Path) -> &Modules {
        let widen = || (!self.is_given).then(|| Box::new(self.widened(workspace, path)));
        self.wider.get_or_init(widen).as_deref().unwrap_or(self)
    }

    /// As `wider`, whoever chose them.
    pub fn widened(&self, workspace: &Workspace, path: &Path) -> Modules {
        let implemented =
            self.set.modules().iter().filter(|it| it.implemented).map(|it| it.name.as_str());
        let own: Vec<_> = implemented.filter(|it| !envelope::MODULES.contains(it)).collect();
        let mut names: BTreeSet<_> =
            own.iter().flat_map(|it| workspace.modules_importing(path, it)).collect();
        let known = workspace.module_names(path);
        if own.is_empty() && known.len() <= MAX_OFFERED {
            names.extend(known.iter().cloned());
        }
        for name in self.mentioned.names() {
            let is_known = known.iter().any(|it| it == name);
            let meant =
                if is_known { Some(name) } else { nearest(name, known.iter().map(String::as_str)) };
            names.extend(meant.map(String::from));
        }
        names.extend(self.linkage.files().iter().map(|it| it.name().to_owned()));
        names.retain(|it| self.set.module(it).is_none());
        let others = names.iter().filter_map(|it| workspace.find(path, it, None));
        let others: Vec<_> = others.filter(|it| !it.is_submodule()).collect();
        let wide = Modules::new(self.set.clone(), &others, Mentioned::default());
        Modules {
            is_given: false,
            knows_features: self.knows_features,
            of_envelopes: Vec::new(),
            ..wide
        }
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
            // With a slip in it, an IETF namespace is still that of YANG data.
            Encoding::Xml => {
                it.starts_with(IETF_NAMESPACES)
                    || workspace.module_with_namespace(path, it).is_some()
            }
            Encoding::Json => is_identifier(it) && workspace.find(path, it, None).is_some(),
        })
    }
}

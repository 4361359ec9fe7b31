//! A module set as instance data (RFC 7951) of one of the three library models.

use rayon::prelude::*;
use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use super::set::{Compiled, ModuleSet};
use crate::schema::Status;
use crate::syntax::Format;
use crate::syntax::library::{LIBRARY_MODULE, ListedModule};
use crate::workspace::{FileName, SourceFile};

/// Of the one module set, and of the one schema.
const SET_NAME: &str = "complete";

#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Model {
    /// `yang-library`
    Rfc8525,
    /// `modules-state`
    Rfc7895,
    /// `modules`, from the draft that became RFC 7895
    Draft,
}

/// A module that adds leaves to RFC 8525's `yang-library`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub enum Augmentation {
    /// module-version, submodule-version, deprecated-nodes-present and obsolete-nodes-present
    #[value(name = "ietf-semver")]
    Semver,
    /// version
    #[value(name = "ietf-yang-library-semver")]
    LibrarySemver,
    /// deprecated-nodes-implemented and obsolete-nodes-absent
    #[value(name = "ietf-yang-library-status")]
    LibraryStatus,
}

pub struct Encoding {
    pub model: Model,
    pub base_url: Option<String>,
    pub augmentations: Vec<Augmentation>,
    /// Identities of `ietf-datastores`.
    pub datastores: Vec<String>,
    pub implements_deprecated: bool,
    pub implements_obsolete: bool,
}

/// `object` without the members that are null or an empty list.
fn pruned(mut object: Value) -> Value {
    if let Some(members) = object.as_object_mut() {
        members.retain(|_, it| !it.is_null() && it.as_array().is_none_or(|list| !list.is_empty()));
    }
    object
}

/// The modules that are found.
fn entries(set: &ModuleSet) -> impl ParallelIterator<Item = (&ListedModule, &Compiled)> {
    set.modules().par_iter().filter_map(|it| Some((it, set.compiled(it)?)))
}

impl Encoding {
    pub fn encode(&self, set: &ModuleSet) -> Value {
        let (top, id, mut content) = match self.model {
            Model::Rfc8525 => ("yang-library", "content-id", self.yang_library(set)),
            Model::Rfc7895 => ("modules-state", "module-set-id", self.modules(set)),
            Model::Draft => ("modules", "module-set-id", self.modules(set)),
        };
        content[id] = set_id(&content, set).into();
        json!({ format!("{LIBRARY_MODULE}:{top}"): content })
    }

    fn location(&self, file: &SourceFile) -> Option<String> {
        let name = FileName::build(file.name(), file.revision(), Format::Yang)?;
        let base = self.base_url.as_deref()?;
        Some(format!("{}/{name}", base.strip_suffix('/').unwrap_or(base)))
    }

    fn has(&self, augmentation: Augmentation) -> bool {
        self.augmentations.contains(&augmentation)
    }

    fn yang_library(&self, set: &ModuleSet) -> Value {
        let listed = |is_implemented| {
            let wanted = entries(set).filter(|it| it.0.implemented == is_implemented);
            wanted.map(|(listed, entry)| self.module(set, listed, entry)).collect::<Vec<_>>()
        };
        let module_set = json!({ "name": SET_NAME, "module": listed(true), "import-only-module": listed(false) });
        let status = |value: bool| self.has(Augmentation::LibraryStatus).then_some(value);
        let schema = json!({
            "name": SET_NAME,
            "module-set": [SET_NAME],
            "ietf-yang-library-status:deprecated-nodes-implemented": status(self.implements_deprecated),
            "ietf-yang-library-status:obsolete-nodes-absent": status(!self.implements_obsolete),
        });
        let datastore =
            |name| json!({ "name": format!("ietf-datastores:{name}"), "schema": SET_NAME });
        json!({
            "module-set": [pruned(module_set)],
            "schema": [pruned(schema)],
            "datastore": self.datastores.iter().map(datastore).collect::<Vec<_>>(),
        })
    }

    fn module(&self, set: &ModuleSet, listed: &ListedModule, entry: &Compiled) -> Value {
        let is_implemented = listed.implemented;
        let has_semver = is_implemented && self.has(Augmentation::Semver);
        // The leaves of ietf-semver hold three numbers and nothing else.
        let plain_version = |file: &SourceFile| {
            let version = file.version().filter(|_| has_semver)?.version.to_string();
            version.bytes().all(|it| it.is_ascii_digit() || it == b'.').then_some(version)
        };
        let version = |file: &SourceFile| {
            file.version()
                .filter(|_| self.has(Augmentation::LibrarySemver))
                .map(|it| it.version.to_string())
        };
        let submodules = entry.submodules.iter().map(|file| {
            pruned(json!({
                "name": file.name(),
                "revision": file.revision(),
                "location": Vec::from_iter(self.location(file)),
                "ietf-semver:submodule-version": plain_version(file),
                "ietf-yang-library-semver:version": version(file),
            }))
        });
        let file = &entry.file;
        // With nothing obsolete to leave out, the module is all there (model-update section 2.4).
        let has_all_obsolete =
            || self.implements_obsolete || !set.has_nodes_that_are(Status::Obsolete, entry);
        let has_all_deprecated =
            || self.implements_deprecated || !set.has_nodes_that_are(Status::Deprecated, entry);
        pruned(json!({
            "name": file.name(),
            "revision": file.revision().or((!is_implemented).then_some("")),
            "namespace": entry.namespace,
            "location": Vec::from_iter(self.location(file)),
            "submodule": submodules.collect::<Vec<_>>(),
            "feature": listed.features,
            "deviation": listed.deviations,
            "ietf-semver:module-version": plain_version(file),
            "ietf-semver:deprecated-nodes-present": has_semver.then(has_all_deprecated),
            "ietf-semver:obsolete-nodes-present": has_semver.then(has_all_obsolete),
            "ietf-yang-library-semver:version": version(file),
        }))
    }

    /// The content of the two older models.
    fn modules(&self, set: &ModuleSet) -> Value {
        let is_draft = self.model == Model::Draft;
        let named = |file: &SourceFile| json!({ "name": file.name(), "revision": file.revision().unwrap_or(""), "schema": self.location(file) });
        let deviation = |name: &String| {
            let revision = &set.implemented(name)?.revision;
            Some(json!({ "name": name, "revision": revision.as_deref().unwrap_or("") }))
        };
        let modules = entries(set).map(|(listed, entry)| {
            let mut module = named(&entry.file);
            module["namespace"] = json!(entry.namespace);
            module["feature"] = json!(listed.features);
            module["deviation"] = listed.deviations.iter().filter_map(deviation).collect();
            module[if is_draft { "conformance" } else { "conformance-type" }] =
                json!(if listed.implemented { "implement" } else { "import" });
            let submodules: Value = entry.submodules.iter().map(|it| pruned(named(it))).collect();
            if !is_draft {
                module["submodule"] = submodules;
            } else if !entry.submodules.is_empty() {
                module["submodules"] = json!({ "submodule": submodules });
            }
            pruned(module)
        });
        json!({ "module-set-id": null, "module": modules.collect::<Vec<_>>() })
    }
}

/// A digest of all that is reported, and of the versions, which may change within a day.
fn set_id(content: &Value, set: &ModuleSet) -> String {
    let files = entries(set).flat_map_iter(|(_, entry)| entry.files());
    let versions: Vec<_> = files.map(|file| file.version().map(ToString::to_string)).collect();
    let digest = Sha256::digest(json!([content, versions]).to_string());
    digest.iter().take(16).map(|byte| format!("{byte:02x}")).collect()
}

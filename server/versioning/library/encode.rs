//! A module set as instance data (RFC 7951) of one of the three library models.

use serde_json::{Value, json};
use sha2::{Digest, Sha256};

use super::{Entry, ModuleSet};
use crate::syntax::Format;
use crate::workspace::device::LIBRARY_MODULE;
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
            let entries =
                set.entries.iter().filter(move |it| set.is_implemented(it.0) == is_implemented);
            entries.map(move |(_, entry)| self.module(entry, is_implemented)).collect::<Vec<_>>()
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

    fn module(&self, entry: &Entry, is_implemented: bool) -> Value {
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
        let has_all_obsolete = self.implements_obsolete || !entry.has_obsolete_nodes;
        let has_all_deprecated = self.implements_deprecated || !entry.has_deprecated_nodes;
        pruned(json!({
            "name": file.name(),
            "revision": file.revision().or((!is_implemented).then_some("")),
            "namespace": entry.namespace,
            "location": Vec::from_iter(self.location(file)),
            "submodule": submodules.collect::<Vec<_>>(),
            "feature": entry.features,
            "deviation": entry.deviations,
            "ietf-semver:module-version": plain_version(file),
            "ietf-semver:deprecated-nodes-present": has_semver.then_some(has_all_deprecated),
            "ietf-semver:obsolete-nodes-present": has_semver.then_some(has_all_obsolete),
            "ietf-yang-library-semver:version": version(file),
        }))
    }

    /// The content of the two older models.
    fn modules(&self, set: &ModuleSet) -> Value {
        let is_draft = self.model == Model::Draft;
        let named = |file: &SourceFile| json!({ "name": file.name(), "revision": file.revision().unwrap_or(""), "schema": self.location(file) });
        let deviation = |name| {
            let (_, revision) = set.implemented.get(name)?;
            Some(json!({ "name": name, "revision": revision.as_deref().unwrap_or("") }))
        };
        let modules = set.entries.iter().map(|(key, entry)| {
            let mut module = named(&entry.file);
            module["namespace"] = json!(entry.namespace);
            module["feature"] = json!(entry.features);
            module["deviation"] = entry.deviations.iter().filter_map(deviation).collect();
            module[if is_draft { "conformance" } else { "conformance-type" }] =
                json!(if set.is_implemented(key) { "implement" } else { "import" });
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
    let files = set.entries.values().flat_map(|it| it.submodules.iter().chain([&it.file]));
    let versions: Vec<_> = files.map(|file| file.version().map(ToString::to_string)).collect();
    let digest = Sha256::digest(json!([content, versions]).to_string());
    digest.iter().take(16).map(|byte| format!("{byte:02x}")).collect()
}

//! The keys of `yangls.toml`. Their comments are the descriptions in its JSON schema.

use std::collections::BTreeMap;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

/// Settings of yangls, the YANG language server and checker.
#[derive(Default, Deserialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
#[schemars(title = "yangls.toml")]
pub(super) struct Keys {
    /// Folders to search for imported modules, with their subfolders, in this order.
    pub path: Vec<String>,
    /// Files and folders that are not part of the workspace, written as in .gitignore.
    pub exclude: Vec<String>,
    /// The git ref or the folder that holds the released revisions.
    #[schemars(with = "String")]
    pub baseline: Option<String>,
    /// A file with the YANG library or the NETCONF hello of a device.
    #[schemars(with = "String")]
    pub library: Option<String>,
    /// Also check the authoring guidelines of RFC 8407.
    pub guidelines: bool,
    /// The severity of a rule, by its code.
    pub rules: BTreeMap<String, Level>,
    /// The team's own module tags, each with its description.
    pub tags: BTreeMap<String, String>,
    /// Which modules the files of instance data are checked against. The first entry that has a file counts.
    pub data: Vec<DataKeys>,
    pub format: FormatSettings,
    pub editor: EditorSettings,
    pub compatibility: super::Compatibility,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Severity {
    Error,
    Warning,
    Info,
    Hint,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
            Severity::Info => "info",
            Severity::Hint => "hint",
        }
    }
}

#[derive(Clone, Copy, Debug, Deserialize, Serialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(super) enum Level {
    Error,
    Warning,
    Info,
    Hint,
    Off,
}

impl Level {
    pub fn severity(self) -> Option<Severity> {
        match self {
            Level::Error => Some(Severity::Error),
            Level::Warning => Some(Severity::Warning),
            Level::Info => Some(Severity::Info),
            Level::Hint => Some(Severity::Hint),
            Level::Off => None,
        }
    }
}

/// Files of instance data, with their module set.
#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
pub(super) struct DataKeys {
    /// The XML and JSON files, as patterns such as configs/**/*.xml.
    pub files: Vec<String>,
    /// The modules that are implemented, or folders of them.
    #[serde(default)]
    pub modules: Vec<String>,
    /// The only features that a module supports, each written as module:a,b.
    #[serde(default)]
    pub features: Vec<String>,
    /// A file with the YANG library or the NETCONF hello of a device, in place of modules and features.
    #[serde(default)]
    #[schemars(with = "String")]
    pub library: Option<String>,
    /// What the files hold. By default their envelopes and content decide.
    #[serde(default, rename = "type")]
    #[schemars(with = "DataType")]
    pub data_type: Option<DataType>,
    /// The path of the node that holds the files' top-level nodes.
    #[serde(default)]
    #[schemars(with = "String")]
    pub at: Option<String>,
    /// A file with the datastore that operations, notifications and subtrees refer to.
    #[serde(default)]
    #[schemars(with = "String")]
    pub operational: Option<String>,
}

#[derive(
    Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize, JsonSchema, clap::ValueEnum,
)]
#[serde(rename_all = "lowercase")]
pub enum DataType {
    /// A whole configuration
    Config,
    /// Configuration and state, complete
    Data,
    /// Configuration or state, of which any part may be missing
    Get,
    /// The content of an edit-config
    Edit,
    /// The request of an rpc or an action
    Rpc,
    /// The reply to one
    Reply,
    /// A notification
    Notif,
    /// A subtree filter
    Filter,
}

pub(super) const MAX_INDENT: usize = 16;

/// How modules are formatted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct FormatSettings {
    /// The number of spaces for each level.
    #[schemars(range(min = 1, max = MAX_INDENT))]
    pub indent: usize,
    /// The column after which an argument moves to a line of its own.
    pub line_width: usize,
    /// Sort substatements into the canonical order of RFC 7950.
    pub canonical_order: bool,
}

impl Default for FormatSettings {
    fn default() -> Self {
        FormatSettings { indent: 2, line_width: 72, canonical_order: false }
    }
}

/// The optional features of the editor.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize, JsonSchema)]
#[serde(default, deny_unknown_fields)]
pub struct EditorSettings {
    /// Show hints inside lines, such as the version that an import resolved to.
    pub inlay_hints: bool,
    /// Show the number of references above each definition.
    pub code_lens: bool,
    /// Colour names by what they mean.
    pub semantic_tokens: bool,
    /// Report on files that are not open too.
    pub workspace_diagnostics: bool,
}

impl Default for EditorSettings {
    fn default() -> Self {
        EditorSettings {
            inlay_hints: true,
            code_lens: false,
            semantic_tokens: true,
            workspace_diagnostics: false,
        }
    }
}

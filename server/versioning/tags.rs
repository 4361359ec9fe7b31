//! Module tags (RFC 8819).

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::Arc;

use super::children_known_as;
use crate::schema::Schema;
use crate::syntax::instance::Element;
use crate::syntax::{Keyword, Stmt};
use crate::workspace::{Known, SourceFile, Workspace};

/// The module that defines `module-tag`.
pub const MODULE: &str = "ietf-module-tags";

/// A tag, or a prefix of tags, in an IANA registry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Registered {
    pub name: &'static str,
    pub meaning: &'static str,
    pub reference: &'static str,
}

const fn class(name: &'static str, meaning: &'static str) -> Registered {
    Registered { name, meaning, reference: "RFC 8199" }
}

const fn entry(name: &'static str, meaning: &'static str) -> Registered {
    Registered { name, meaning, reference: "RFC 8819" }
}

pub const REGISTERED: [Registered; 16] = [
    class("ietf:network-element-class", "Models one device, or a function of one."),
    class("ietf:network-service-class", "Models a service that spans the devices of a network."),
    class("ietf:sdo-defined-class", "Published by a standards body."),
    class("ietf:vendor-defined-class", "Published by a vendor for its products."),
    class("ietf:user-defined-class", "Written by an operator for its own network."),
    entry("ietf:hardware", "About physical equipment, such as its inventory."),
    entry("ietf:software", "About software, such as the operating system that is installed."),
    entry("ietf:protocol", "Models a protocol; a second tag often says of which kind."),
    entry("ietf:qos", "About quality of service."),
    entry(
        "ietf:network-service-app",
        "About an application that serves the network, such as DNS, DHCP or NTP.",
    ),
    entry(
        "ietf:system-management",
        "About managing the system itself, as with syslog, SNMP or NETCONF.",
    ),
    entry("ietf:oam", "About operations, administration and maintenance, as with BFD."),
    entry("ietf:routing", "About routing: its protocols, tables and policy."),
    entry("ietf:security", "About security, such as keys and access control."),
    entry("ietf:signaling", "About signaling in the control plane."),
    entry("ietf:link-management", "About managing links."),
];

pub const IETF_PREFIX: &str = "ietf:";

pub const PREFIXES: [Registered; 3] = [
    entry(IETF_PREFIX, "A tag from the IANA registry."),
    entry("vendor:", "A tag of whoever implements the module. The vendor's name should come next."),
    entry("user:", "A tag that an operator chooses for its own use."),
];

pub fn registered(tag: &str) -> Option<&'static Registered> {
    REGISTERED.iter().find(|it| it.name == tag)
}

/// `None` for a tag whose prefix is reserved for the future.
pub fn prefix_of(tag: &str) -> Option<&'static Registered> {
    PREFIXES.iter().find(|it| tag.starts_with(it.name))
}

/// The characters that no tag holds.
const FORBIDDEN: [char; 3] = ['\t', '\r', '\n'];

pub fn is_legal(tag: &str) -> bool {
    !tag.is_empty() && !tag.contains(FORBIDDEN)
}

/// The file's `module-tag` statements, whose argument is the tag.
pub fn of(file: &SourceFile) -> impl Iterator<Item = Stmt<'_>> {
    file.tree.root().into_iter().flat_map(|root| children_known_as(file, root, Known::ModuleTag))
}

/// A tag that a team has made up.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct OwnTag {
    /// From the `[tags]` setting.
    pub description: Option<String>,
    /// How many files have it.
    pub files: usize,
}

/// The tags of the `[tags]` setting, and the `vendor:` and `user:` tags in the workspace of `from`.
pub fn own(workspace: &Workspace, from: &Path) -> BTreeMap<String, OwnTag> {
    let is_own = |tag: &str| {
        is_legal(tag) && prefix_of(tag).is_some_and(|it| it.name != IETF_PREFIX && it.name != tag)
    };
    let mut tags: BTreeMap<String, OwnTag> = (workspace.tags_in_use(from).iter())
        .filter(|(tag, _)| is_own(tag))
        .map(|(tag, &files)| (tag.clone(), OwnTag { description: None, files }))
        .collect();
    for (tag, description) in &workspace.settings(from).tags {
        tags.entry(tag.clone()).or_default().description = Some(description.clone());
    }
    tags
}

/// What `ietf-module-tags` data says of one module.
#[derive(Debug, Default)]
pub struct Configured {
    pub added: BTreeSet<String>,
    pub masked: BTreeSet<String>,
}

impl Configured {
    /// By module, from XML or JSON in any envelope.
    pub fn parse(text: &str) -> Result<BTreeMap<String, Configured>, String> {
        let document = Element::parse(text)?;
        let is_top = |it: &&Element| {
            it.is(MODULE, "module-tags") || it.is("ietf-module-tags-state", "module-tags-state")
        };
        let top = document.all().find(is_top).ok_or("found no `module-tags` container")?;
        let mut all = BTreeMap::<String, Configured>::new();
        for module in top.children("module") {
            let name = module.value("name").ok_or("a module has no name")?;
            let Configured { added, masked } = all.entry(name.to_owned()).or_default();
            for (leaf, tags) in [("tag", added), ("masked-tag", masked)] {
                if let Some(tag) = module.values(leaf).find(|it| !is_legal(it)) {
                    return Err(format!(
                        "{tag:?} in \"{name}\" is not a tag: it is empty, or holds a tab or a line break"
                    ));
                }
                tags.extend(module.values(leaf).map(String::from));
            }
        }
        Ok(all)
    }

    /// Turns a module's own tags into those of the operational datastore (RFC 8819 section 4.2).
    pub fn apply(&self, tags: &mut BTreeSet<String>) {
        tags.extend(self.added.iter().cloned());
        tags.retain(|tag| !self.masked.contains(tag));
    }
}

/// The legal tags of a module and of its submodules.
pub fn of_module(workspace: &Workspace, module: &Arc<SourceFile>) -> BTreeSet<String> {
    let legal = |file: &SourceFile| -> Vec<String> {
        of(file).map(Stmt::arg).filter(|it| is_legal(it)).map(Into::into).collect()
    };
    if module.tree.root().and_then(|root| root.child(Keyword::Include)).is_none() {
        return legal(module).into_iter().collect();
    }
    Schema::new(workspace, module).module().units().flat_map(|unit| legal(unit.file())).collect()
}

//! Module tags (RFC 8819).

use std::collections::BTreeMap;
use std::path::Path;

use super::children_known_as;
use crate::syntax::Stmt;
use crate::workspace::{Known, SourceFile, Workspace};

/// The module that defines `module-tag`, and its customary prefix.
pub const MODULE: &str = "ietf-module-tags";
pub const MODULE_PREFIX: &str = "tags";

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
    entry("ietf:routing", "About routing."),
    entry("ietf:security", "About security."),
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
pub const FORBIDDEN: [char; 3] = ['\t', '\r', '\n'];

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

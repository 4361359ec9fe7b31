//! What a file says of itself, small enough to keep for every file.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::{Export, Known};
use crate::syntax::argument::version::{Scheme, Version};
use crate::syntax::{Keyword, Stmt, StmtId, Tree};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DeclaredVersion {
    pub scheme: Scheme,
    pub version: Version,
    pub statement: StmtId,
}

/// Displays as its scheme spells it.
impl std::fmt::Display for DeclaredVersion {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.pad(&self.version.spelled(self.scheme))
    }
}

#[derive(Debug, Default)]
pub(super) struct Header {
    pub name: String,
    pub is_submodule: bool,
    pub belongs_to: Option<String>,
    pub prefix: Option<String>,
    pub namespace: Option<String>,
    /// Modules by prefix.
    pub imports: FxHashMap<String, String>,
    pub includes: Vec<String>,
    pub revision: Option<String>,
    pub version: Option<DeclaredVersion>,
    /// Of the whole file, once the catalog has asked for them.
    pub exports: OnceLock<Box<[Export]>>,
}

impl Header {
    pub fn of(tree: &Tree) -> Header {
        let Some(root) = tree.root() else { return Header::default() };
        let is_submodule = root.is(Keyword::Submodule);
        let mut header = Header { name: root.arg().into(), is_submodule, ..Header::default() };
        let mut newest: Option<Stmt> = None;
        let mut extensions = Vec::new();
        for child in root.children() {
            match child.keyword() {
                Keyword::Prefix if header.prefix.is_none() => {
                    header.prefix = Some(child.arg().into())
                }
                Keyword::BelongsTo if is_submodule && header.belongs_to.is_none() => {
                    header.belongs_to = Some(child.arg().into());
                    header.prefix =
                        child.child_arg(Keyword::Prefix).map(Into::into).or(header.prefix);
                }
                Keyword::Import => {
                    if let Some(prefix) = child.child_arg(Keyword::Prefix) {
                        header.imports.entry(prefix.into()).or_insert_with(|| child.arg().into());
                    }
                }
                Keyword::Namespace if header.namespace.is_none() => {
                    header.namespace = Some(child.arg().into())
                }
                Keyword::Include => header.includes.push(child.arg().into()),
                Keyword::Revision if newest.is_none_or(|it| it.arg() < child.arg()) => {
                    newest = Some(child);
                }
                Keyword::Prefixed => extensions.push(child),
                _ => {}
            }
        }
        header.revision = newest.map(|revision| revision.arg().into());
        let in_revision = newest.into_iter().flat_map(Stmt::children);
        header.version = in_revision.chain(extensions).find_map(|it| header.version_in(it));
        header
    }

    pub fn module_of_prefix(&self, prefix: &str) -> Option<&str> {
        if self.prefix.as_deref() == Some(prefix) {
            return Some(self.module());
        }
        self.imports.get(prefix).map(String::as_str)
    }

    /// The module that the file is, or is part of.
    pub fn module(&self) -> &str {
        self.belongs_to.as_deref().unwrap_or(&self.name)
    }

    pub fn extension<'a>(&'a self, statement: Stmt<'a>) -> Option<(&'a str, &'a str)> {
        let (prefix, name) = statement.extension_name()?;
        Some((self.module_of_prefix(prefix)?, name))
    }

    pub fn known_extension(&self, statement: Stmt) -> Option<Known> {
        let (prefix, name) = statement.extension_name()?;
        Known::ALL
            .iter()
            .any(|row| row.1 == name)
            .then(|| Known::of(self.module_of_prefix(prefix)?, name))?
    }

    fn version_in(&self, statement: Stmt) -> Option<DeclaredVersion> {
        let known = self.known_extension(statement)?;
        let scheme = known.scheme().filter(|_| known.may_stand_in(statement.parent()))?;
        let version = Version::parse(statement.arg(), scheme).ok()?;
        Some(DeclaredVersion { scheme, version, statement: statement.id() })
    }

    pub fn version(&self) -> Option<&Version> {
        self.version.as_ref().map(|declared| &declared.version)
    }

    /// All that decides whether an import chooses the file.
    pub fn identity(&self) -> (&str, Option<&str>, Option<&Version>) {
        (&self.name, self.revision.as_deref(), self.version())
    }

    /// The modules and submodules that it imports or includes.
    pub fn needs(&self) -> impl Iterator<Item = &str> {
        self.imports.values().chain(&self.includes).map(String::as_str)
    }
}

//! What XML says of an extension, and what its definition asks for (RFC 7950 section 13.1).

use rustc_hash::FxHashMap;

use crate::syntax::{Keyword, Stmt, Tree};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct YinExtension {
    /// With the YANG prefix, whatever the prefix in XML.
    pub keyword: String,
    pub argument: Option<YinArgument>,
}

/// Where YIN has an extension's argument.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum YinArgument {
    Attribute(String),
    Element(String),
}

impl YinArgument {
    /// As an `extension` statement defines it.
    pub fn defined_by(extension: Stmt) -> Option<YinArgument> {
        let argument = extension.child(Keyword::Argument)?;
        Some(match argument.child_arg(Keyword::YinElement) {
            Some("true") => YinArgument::Element(argument.arg().into()),
            _ => YinArgument::Attribute(argument.arg().into()),
        })
    }

    /// As the use of an extension has it. `None` in YANG.
    pub fn written_in(statement: Stmt<'_>) -> Option<&YinArgument> {
        statement.tree().yin_extensions.get(&statement.id())?.argument.as_ref()
    }
}

impl std::fmt::Display for YinArgument {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            YinArgument::Attribute(name) => write!(formatter, "the attribute `{name}`"),
            YinArgument::Element(name) => write!(formatter, "the child element <{name}>"),
        }
    }
}

/// The modules that were found for a file's imports.
#[derive(Default)]
pub(super) struct Definers<'a> {
    namespaces: FxHashMap<&'a str, &'a str>,
    roots: FxHashMap<&'a str, Stmt<'a>>,
}

impl<'a> Definers<'a> {
    pub fn new(modules: &[&'a Tree]) -> Definers<'a> {
        let mut definers = Definers::default();
        for root in modules.iter().filter_map(|tree| tree.root()) {
            if let Some(namespace) = root.child_arg(Keyword::Namespace) {
                definers.namespaces.insert(root.arg(), namespace);
                definers.roots.insert(namespace, root);
            }
        }
        definers
    }

    pub fn namespace_of(&self, module: &str) -> Option<&'a str> {
        self.namespaces.get(module).copied()
    }

    /// `None` if the extension's definition is not known.
    pub fn argument(&self, namespace: &str, name: &str) -> Option<Option<YinArgument>> {
        self.roots.get(namespace)?.definition(Keyword::Extension, name).map(YinArgument::defined_by)
    }
}

//! One parsed file.

use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError, Weak};

use super::encoding::{Encoding, EncodingFault};
use super::header::{DeclaredVersion, Header};
use super::{Known, file_name};
use crate::syntax::{Format, Keyword, Stmt, Tree};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Disk,
    Buffer,
    Summary,
}

pub struct SourceFile {
    pub path: PathBuf,
    pub origin: Origin,
    pub tree: Tree,
    pub(super) header: Arc<Header>,
    encoding: Encoding,
    rereading: Mutex<Option<Rereading>>,
}

/// A YIN file as it reads with these modules, if that differs.
struct Rereading {
    modules: Vec<Weak<SourceFile>>,
    file: Option<Arc<SourceFile>>,
}

impl SourceFile {
    /// As YIN if `path` says so.
    pub fn parse(path: PathBuf, origin: Origin, text: String) -> SourceFile {
        let format = file_name::format_of(&path).unwrap_or(Format::Yang);
        SourceFile::new(path, origin, Tree::parse(text, format))
    }

    pub fn new(path: PathBuf, origin: Origin, tree: Tree) -> SourceFile {
        let header = Arc::new(Header::of(&tree));
        let (encoding, rereading) = Default::default();
        SourceFile { path, origin, tree, header, encoding, rereading }
    }

    pub(super) fn saved_as(self, encoding: Encoding) -> SourceFile {
        SourceFile { encoding, ..self }
    }

    /// This YIN file, with its extensions matched to `modules`.
    pub(super) fn reread_with(self: Arc<Self>, modules: &[Arc<SourceFile>]) -> Arc<SourceFile> {
        let mut last = self.rereading.lock().unwrap_or_else(PoisonError::into_inner);
        last.take_if(|it| !it.modules.iter().map(Weak::as_ptr).eq(modules.iter().map(Arc::as_ptr)));
        let Rereading { file, .. } = last.get_or_insert_with(|| {
            let trees: Vec<_> = modules.iter().chain([&self]).map(|it| &it.tree).collect();
            let file = self.tree.reread_with(&trees).map(|tree| {
                Arc::new(
                    SourceFile::new(self.path.clone(), self.origin, tree).saved_as(self.encoding),
                )
            });
            Rereading { modules: modules.iter().map(Arc::downgrade).collect(), file }
        });
        file.clone().unwrap_or_else(|| self.clone())
    }

    pub fn is_untitled(&self) -> bool {
        file_name::is_untitled(&self.path)
    }

    /// Of the module or submodule, from the content; empty if there is none.
    pub fn name(&self) -> &str {
        &self.header.name
    }

    /// The module that the file is named after; empty if it is not named as a module's is.
    pub fn stem(&self) -> &str {
        file_name::FileName::of(&self.path).map_or("", |it| it.module)
    }

    /// For a file that may have lost its content.
    pub fn name_or_stem(&self) -> &str {
        if self.name().is_empty() { self.stem() } else { self.name() }
    }

    pub fn is_submodule(&self) -> bool {
        self.header.is_submodule
    }

    pub fn belongs_to(&self) -> Option<&str> {
        self.header.belongs_to.as_deref()
    }

    /// The newest date.
    pub fn revision(&self) -> Option<&str> {
        self.header.revision.as_deref()
    }

    /// That of the newest revision, or of the module as a whole, if it is legal.
    pub fn version(&self) -> Option<&DeclaredVersion> {
        self.header.version.as_ref()
    }

    pub fn namespace(&self) -> Option<&str> {
        self.header.namespace.as_deref()
    }

    pub fn own_prefix(&self) -> Option<&str> {
        self.header.prefix.as_deref()
    }

    /// The name of an imported module, or of the one that the file is or belongs to.
    pub fn module_of_prefix(&self, prefix: &str) -> Option<&str> {
        self.header.module_of_prefix(prefix)
    }

    pub fn prefix_of_module(&self, module: &str) -> Option<&str> {
        if module == self.header.module() {
            return self.own_prefix();
        }
        let imports = self.tree.body(|it| it == Keyword::Import);
        imports.filter(|import| import.arg() == module).find_map(|it| it.child_arg(Keyword::Prefix))
    }

    /// The defining module and the name of the extension that `statement` uses.
    pub fn extension<'a>(&'a self, statement: Stmt<'a>) -> Option<(&'a str, &'a str)> {
        self.header.extension(statement)
    }

    pub fn known_extension(&self, statement: Stmt) -> Option<Known> {
        self.header.known_extension(statement)
    }

    pub fn encoding(&self) -> Encoding {
        self.encoding
    }

    pub fn encoding_fault(&self) -> Option<EncodingFault> {
        self.encoding.fault(self.tree.text(), self.tree.format())
    }

    /// Whether the two are one module: the same file, or identical copies.
    pub fn is_copy_of(&self, other: &SourceFile) -> bool {
        self.path == other.path || self.tree.text() == other.tree.text()
    }
}

impl std::fmt::Debug for SourceFile {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.path.fmt(formatter)
    }
}

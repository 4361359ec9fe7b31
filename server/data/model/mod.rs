//! A module set as the data tree that it describes. Each part is compiled when data first reaches it.

mod members;
mod shape;

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use elsa::FrozenVec;
use rustc_hash::FxHashMap;

pub use members::{Choice, Members};
pub use shape::{Lack, Shape};

use super::modules::Modules;
use super::values::{Alternative, alternatives_of};
use crate::module_set::Absence;
use crate::schema::{DataExtension, Decl, DeclId, Module, Schema};
use crate::syntax::Keyword;
use crate::syntax::argument::pattern::Matcher;
use crate::syntax::data::Encoding;
use crate::workspace::Workspace;

pub type SharedMatcher = Rc<RefCell<Option<Matcher>>>;

pub struct Model<'a> {
    schema: &'a Schema,
    pub(super) modules: &'a Modules,
    namespaces: Vec<Namespace<'a>>,
    by_name: FxHashMap<&'a str, usize>,
    by_uri: FxHashMap<&'a str, usize>,
    root: OnceCell<Box<Shape<'a>>>,
    annotations: OnceCell<FxHashMap<DeclId, Vec<Alternative<'a>>>>,
    /// The values that no document or module spells in their canonical form.
    texts: FrozenVec<String>,
    matchers: RefCell<FxHashMap<DeclId, SharedMatcher>>,
    derivations: RefCell<FxHashMap<(&'a str, DeclId), Option<bool>>>,
}

/// A module, in the revision that data is written for.
pub struct Namespace<'a> {
    pub name: &'a str,
    pub uri: &'a str,
    pub prefix: &'a str,
    pub module: Module<'a>,
    pub is_implemented: bool,
}

impl PartialEq for Namespace<'_> {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

impl<'a> Namespace<'a> {
    /// What a document calls it.
    pub fn spelling(&self, encoding: Encoding) -> &'a str {
        if encoding == Encoding::Xml { self.uri } else { self.name }
    }

    pub fn annotations(&self) -> impl Iterator<Item = Decl<'a>> + use<'a> {
        let extensions = self.module.top_level(Keyword::Prefixed);
        extensions.filter(|it| it.data_extension() == Some(DataExtension::Annotation))
    }
}

impl<'a> Model<'a> {
    /// `schema` is that of `modules`.
    pub fn new(schema: &'a Schema, modules: &'a Modules) -> Model<'a> {
        let (mut namespaces, mut by_name, mut by_uri) =
            (Vec::new(), FxHashMap::default(), FxHashMap::default());
        for module in schema.modules() {
            let (name, file) = (module.name(), module.main().file());
            if *by_name.entry(name).or_insert(namespaces.len()) < namespaces.len() {
                continue;
            }
            let uri = file.namespace().unwrap_or_default();
            by_uri.entry(uri).or_insert(namespaces.len());
            let is_implemented = modules.set.implemented(name).is_some()
                || modules.of_envelopes.iter().any(|it| it == name);
            namespaces.push(Namespace {
                name,
                uri,
                prefix: file.own_prefix().unwrap_or(name),
                module,
                is_implemented,
            });
        }
        let (root, annotations, texts, matchers, derivations) = Default::default();
        Model {
            schema,
            modules,
            namespaces,
            by_name,
            by_uri,
            root,
            annotations,
            texts,
            matchers,
            derivations,
        }
    }

    pub fn workspace(&self) -> &'a Workspace {
        self.schema.workspace()
    }

    /// It holds the top-level nodes and the structures of all modules.
    pub fn root(&'a self) -> &'a Shape<'a> {
        self.root.get_or_init(|| Box::new(Shape::root(self)))
    }

    /// The implemented modules, then those that are only imported.
    pub fn namespaces(&self) -> &[Namespace<'a>] {
        &self.namespaces
    }

    pub fn named(&self, name: &str) -> Option<&Namespace<'a>> {
        self.by_name.get(name).map(|&it| &self.namespaces[it])
    }

    /// By what a document in `encoding` calls it.
    pub fn namespace(&self, spelling: &str, encoding: Encoding) -> Option<&Namespace<'a>> {
        let all = if encoding == Encoding::Xml { &self.by_uri } else { &self.by_name };
        all.get(spelling).map(|&it| &self.namespaces[it])
    }

    /// Whether a module that it does not have is certainly not in the set.
    pub fn is_closed(&self) -> bool {
        self.modules.is_given && self.modules.missing.is_empty()
    }

    /// Why the set lacks an enum, a bit, an identity or an annotation.
    pub fn absence_of(&self, statement: Decl<'a>) -> Option<Absence<'a>> {
        let may_be = self.modules.knows_features && statement.may_hold(Keyword::IfFeature);
        may_be.then(|| self.modules.set.absence_of_statement(statement))?
    }

    /// Words to add where a feature is off only because its module is not implemented.
    pub fn hint_for(&self, absence: Absence<'a>) -> String {
        let features = absence.cause.references().into_iter().filter_map(|it| it.resolve().ok());
        let mut modules =
            features.map(|it| it.module().name()).filter(|_| !self.modules.set.is_of_library());
        let imported = modules.find(|it| self.modules.set.implemented(it).is_none());
        imported
            .map(|it| format!("; \"{it}\" is only imported, so add it to the modules"))
            .unwrap_or_default()
    }

    /// Of a value such as `module:name`.
    pub fn identity(&self, value: &str) -> Option<Decl<'a>> {
        let (module, name) = value.split_once(':')?;
        self.named(module)?.module.definition(Keyword::Identity, name)
    }

    /// `None` if a base on the way is not found.
    pub fn derives(&self, value: &'a str, base: Decl<'a>) -> Option<bool> {
        let mut known = self.derivations.borrow_mut();
        *known
            .entry((value, base.key()))
            .or_insert_with(|| self.identity(value)?.derives_from(base))
    }

    /// Of an `md:annotation` statement.
    pub fn alternatives_of_annotation(&'a self, definition: Decl<'a>) -> &'a [Alternative<'a>] {
        let compile =
            |it: Decl<'a>| (it.key(), alternatives_of(self, it.child(Keyword::Type), None));
        let all = self.annotations.get_or_init(|| {
            self.namespaces.iter().flat_map(Namespace::annotations).map(compile).collect()
        });
        all.get(&definition.key()).map_or(&[], Vec::as_slice)
    }

    pub fn keep(&self, text: String) -> &str {
        self.texts.push_get(text)
    }

    pub(super) fn matcher(&self, pattern: Decl) -> SharedMatcher {
        let new = || Rc::new(RefCell::new(Matcher::new(pattern.arg())));
        self.matchers.borrow_mut().entry(pattern.key()).or_insert_with(new).clone()
    }
}

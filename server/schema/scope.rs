//! Resolves the names of typedefs, groupings, identities, features and extensions (RFC 7950
//! sections 5.5 and 6.2.1).

use std::cell::{Cell, OnceCell, RefCell};

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::recent::Recent;
use super::{Builtin, Decl, DeclId, Module, Schema, Unit};
use crate::syntax::argument::if_feature;
use crate::syntax::argument::name::QName;
use crate::syntax::{Keyword, Span};

/// Up to this many files, asking each is faster than a table for the whole module.
const FEW_UNITS: usize = 16;

/// So it is for this many questions, which is all that a keystroke has.
const FEW_QUESTIONS: usize = 16;

type DefinitionTable = FxHashMap<Keyword, FxHashMap<Box<str>, DeclId>>;

/// The top-level definitions of the modules that have many files.
pub(super) struct Definitions {
    by_module: Box<[OnceCell<DefinitionTable>]>,
    questions: Cell<usize>,
}

impl Definitions {
    pub fn new(modules: usize) -> Definitions {
        Definitions { by_module: vec![OnceCell::new(); modules].into(), questions: Cell::new(0) }
    }
}

/// What statements have been found to name.
#[derive(Default)]
pub(super) struct Referents {
    last: Recent<DeclId, Result<DeclId, Unresolved>>,
    /// By `uses`. Counting, expanding and several rules each go through all of those.
    groupings: RefCell<FxHashMap<DeclId, DeclId>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unresolved {
    UnknownPrefix,
    /// The answer lies in something that is missing or broken, and has its own diagnostic.
    Unavailable,
    NotFound,
}

/// A name by which a statement refers to a definition.
#[derive(Clone, Copy)]
pub struct Reference<'a> {
    pub from: Decl<'a>,
    /// The keyword of the definition.
    pub kind: Keyword,
    /// Positioned in the argument's value, or for an extension in the keyword.
    pub name: QName<'a>,
}

impl Schema {
    /// The other reasons last as long as the links do.
    fn note(&self, reason: Unresolved) {
        if reason == Unresolved::NotFound {
            self.trace.miss();
        }
    }
}

impl<'a> Reference<'a> {
    pub fn resolve(self) -> Result<Decl<'a>, Unresolved> {
        let (schema, find) = (self.from.schema(), || self.from.resolve(self.kind, self.name));
        // Only an `if-feature` can have several.
        if self.kind == Keyword::Feature {
            return find();
        }
        let (Referents { last, groupings }, key) = (&schema.referents, self.from.key());
        let found = last.get(key, || match self.from.known_grouping() {
            Some(grouping) => Ok(grouping),
            None => find().map(Decl::key).inspect(|&found| {
                if self.kind == Keyword::Grouping {
                    groupings.borrow_mut().insert(key, found);
                }
            }),
        });
        found.map(|id| schema.decl(id)).inspect_err(|&reason| schema.note(reason))
    }

    /// The source of the name with its prefix.
    pub fn span(self) -> Span {
        self.source_of(self.name.range())
    }

    /// The source of the name without its prefix.
    pub fn name_span(self) -> Span {
        self.source_of(self.name.name_range())
    }

    pub fn prefix_span(self) -> Option<Span> {
        self.name.prefix_range().map(|range| self.source_of(range))
    }

    fn source_of(self, range: std::ops::Range<usize>) -> Span {
        if self.kind != Keyword::Extension {
            return self.from.span_of(range);
        }
        let keyword = self.from.keyword_span();
        if keyword.range().len() == self.from.keyword_text().len() {
            Span::new(keyword.start() + range.start, keyword.start() + range.end)
        } else {
            keyword
        }
    }
}

impl<'a> Module<'a> {
    /// The top-level definition with this keyword and name, in the module or a submodule.
    pub fn definition(self, kind: Keyword, name: &str) -> Option<Decl<'a>> {
        let Definitions { by_module, questions } = &self.schema.definitions;
        if self.units().len() <= FEW_UNITS || questions.replace(questions.get() + 1) < FEW_QUESTIONS
        {
            return self.units().find_map(|unit| unit.root()?.local_definition(kind, name));
        }
        let table = by_module[self.id as usize].get_or_init(|| {
            let mut table = DefinitionTable::default();
            for definition in self.body_where(Keyword::is_definition) {
                let of_kind = table.entry(definition.keyword()).or_default();
                of_kind.entry(definition.arg().into()).or_insert(definition.key());
            }
            table
        });
        Some(self.schema.decl(*table.get(&kind)?.get(name)?))
    }
}

impl<'a> Decl<'a> {
    /// The first child that is a definition with this keyword and name.
    pub fn local_definition(self, kind: Keyword, name: &str) -> Option<Decl<'a>> {
        self.definition(kind, name).map(|found| Decl::new(self.unit(), found))
    }

    /// What `name` means where this statement stands.
    pub fn resolve(self, kind: Keyword, name: QName) -> Result<Decl<'a>, Unresolved> {
        let module = self.unit().module_of(name.prefix)?;
        let enclosing = (module == self.module())
            .then(|| self.ancestors().find_map(|scope| scope.local_definition(kind, name.name)));
        let missing =
            if module.is_complete() { Unresolved::NotFound } else { Unresolved::Unavailable };
        let found = enclosing.flatten().or_else(|| module.definition(kind, name.name));
        found.ok_or(missing).inspect_err(|&reason| self.schema().note(reason))
    }

    /// The definitions that the statement names. Only `if-feature` can name several, and a built-in
    /// type is none.
    #[inline]
    pub fn references(self) -> SmallVec<[Reference<'a>; 1]> {
        if self.is(Keyword::IfFeature) {
            return self.features();
        }
        self.reference().map_or_else(SmallVec::new, |it| SmallVec::from_buf([it]))
    }

    fn features(self) -> SmallVec<[Reference<'a>; 1]> {
        let features = if_feature::parse(self.arg()).map(|it| it.features()).unwrap_or_default();
        features
            .into_iter()
            .map(|name| Reference { from: self, kind: Keyword::Feature, name })
            .collect()
    }

    #[inline]
    fn reference(self) -> Option<Reference<'a>> {
        let (kind, text) = match self.keyword() {
            Keyword::Type if Builtin::from_name(self.arg()).is_none() => {
                (Keyword::Typedef, self.arg())
            }
            Keyword::Uses => (Keyword::Grouping, self.arg()),
            Keyword::Base => (Keyword::Identity, self.arg()),
            Keyword::Prefixed => (Keyword::Extension, self.keyword_text()),
            _ => return None,
        };
        Some(Reference { from: self, kind, name: QName::split(text, 0) })
    }

    /// The definition that a `type`, `uses`, `base` or extension names.
    pub fn target(self) -> Option<Decl<'a>> {
        match self.known_grouping() {
            Some(grouping) => Some(self.schema().decl(grouping)),
            None => self.reference()?.resolve().ok(),
        }
    }

    #[inline]
    fn known_grouping(self) -> Option<DeclId> {
        let groupings =
            self.is(Keyword::Uses).then(|| self.schema().referents.groupings.borrow())?;
        groupings.get(&self.key()).copied()
    }

    /// The statements that would name a `grouping` or `typedef` called `name` if this one held it,
    /// unless a nearer definition hides that.
    pub fn referrers_to(self, kind: Keyword, name: &'a str) -> impl Iterator<Item = Decl<'a>> {
        let is_root = self.parent().is_none();
        let roots = self.schema().units().take_while(move |_| is_root).filter_map(Unit::root);
        let scopes = roots.chain((!is_root).then_some(self));
        let referrers = scopes.flat_map(move |scope| {
            scope.referrers(kind, name).map(move |it| Decl::new(scope.unit(), it))
        });
        referrers.filter(move |it| {
            it.unit().module_of(QName::split(it.arg(), 0).prefix) == Ok(self.module())
        })
    }

    /// The statements of the schema that name this grouping or typedef.
    pub fn users(self) -> impl Iterator<Item = Decl<'a>> {
        let referrers = self
            .parent()
            .into_iter()
            .flat_map(move |it| it.referrers_to(self.keyword(), self.arg()));
        referrers.filter(move |it| it.target() == Some(self))
    }

    /// The definitions of one kind that this statement can name without a prefix, innermost first.
    pub fn visible(self, kind: Keyword) -> impl Iterator<Item = Decl<'a>> {
        let nested = self.ancestors().filter(|scope| scope.parent().is_some());
        nested.flat_map(move |scope| scope.children_of(kind)).chain(self.module().top_level(kind))
    }

    /// Whether this identity is derived from `base`, which no identity is from itself. `None` if a
    /// base on the way does not resolve.
    pub fn derives_from(self, base: Decl) -> Option<bool> {
        let mut known = self.schema().types.derivations.borrow_mut();
        let is_base =
            |it: Decl| it.arg() == base.arg() && it.module().name() == base.module().name();
        let (mut seen, mut pending) = (FxHashSet::from_iter([self]), vec![self]);
        let (mut answer, mut is_one_line) = (Some(false), true);
        while let Some(identity) = pending.pop().filter(|_| answer != Some(true)) {
            for (index, parent) in identity.children_of(Keyword::Base).map(Decl::target).enumerate()
            {
                is_one_line &= index == 0;
                let through_parent = match parent {
                    Some(it) if is_base(it) => Some(true),
                    Some(it) if let Some(&earlier) = known.get(&(it.key(), base.key())) => earlier,
                    Some(it) => {
                        pending.extend(seen.insert(it).then_some(it));
                        continue;
                    }
                    None => None,
                };
                if answer != Some(true) && through_parent != Some(false) {
                    answer = through_parent;
                }
            }
        }
        // Along a single line of bases, the answer holds for every identity that was passed.
        known
            .extend(seen.iter().filter(|_| is_one_line).map(|it| ((it.key(), base.key()), answer)));
        answer
    }
}

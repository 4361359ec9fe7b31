//! Types, with every restriction on the way from the built-in type applied (RFC 7950 section 9).

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use elsa::FrozenVec;
use rustc_hash::{FxHashMap, FxHashSet};

use super::recent::Recent;
use super::{Builtin, Decl, DeclId, Node, NodeId, Schema};
use crate::syntax::Keyword;
use crate::syntax::argument::range::{self, Ranges};

/// A union with more members than this, counting those of nested unions, accepts any default.
const MAX_UNION_MEMBERS: usize = 1024;

#[derive(Default)]
pub(super) struct Types {
    all: FrozenVec<Box<TypeData>>,
    of_node: Recent<NodeId, Option<u32>>,
    is_plain: Recent<NodeId, bool>,
    builtins: [OnceCell<u32>; Builtin::ALL.len()],
    /// By `typedef`, or by `type` with substatements. `None` if it does not resolve.
    known: RefCell<FxHashMap<DeclId, Option<u32>>>,
    /// Each `default` with a `pattern` that it satisfies, along with all that follow in `patterns`.
    pub satisfied: RefCell<FxHashSet<(DeclId, DeclId)>>,
    /// Whether an identity is derived from another.
    pub derivations: RefCell<FxHashMap<(DeclId, DeclId), Option<bool>>>,
}

#[derive(Clone)]
struct TypeData {
    builtin: Builtin,
    /// The range of a number, or the length of a string or binary.
    bounds: Option<Ranges>,
    /// The `range` or `length` that gave them.
    bounded_by: Option<DeclId>,
    fraction_digits: u8,
    /// The `type` statement that names the built-in type, if it has substatements.
    specification: Option<DeclId>,
    /// The nearest `type` statement with patterns, and the type that it restricts.
    patterns: Option<(DeclId, u32)>,
    members: Option<Rc<Members>>,
    /// Only for a union. The types derived from one share it.
    union: Option<Rc<OnceCell<Alternatives>>>,
    requires_instance: bool,
    default: Option<DeclId>,
    units: Option<DeclId>,
}

struct Alternatives {
    all: Vec<Option<u32>>,
    leafrefs: Vec<u32>,
}

#[derive(Default)]
struct Members {
    list: Vec<(DeclId, i64)>,
    by_name: OnceCell<FxHashMap<Box<str>, usize>>,
}

/// An `enum` with its value, or a `bit` with its position.
#[derive(Clone, Copy)]
pub struct Member<'a> {
    pub decl: Decl<'a>,
    pub value: i64,
}

#[derive(Clone, Copy)]
pub struct Type<'a> {
    schema: &'a Schema,
    id: u32,
}

super::module::identified_by_id!(Type);

impl<'a> Node<'a> {
    /// The type of a leaf or leaf-list, if it resolves.
    pub fn value_type(self) -> Option<Type<'a>> {
        let find = || Some(self.property(Keyword::Type)?.resolved_type()?.id);
        self.schema.types.of_node.get(self.id, find).map(|id| Type { schema: self.schema, id })
    }

    /// As `value_type`, if that could hold a leafref or give a default. Most types cannot, and are not
    /// worked out.
    #[inline]
    pub fn indirect_type(self) -> Option<Type<'a>> {
        let is_plain = || {
            let builtin = self.property_arg(Keyword::Type).and_then(Builtin::from_name);
            builtin.is_some_and(|it| !matches!(it, Builtin::Leafref | Builtin::Union))
        };
        (!self.schema.types.is_plain.get(self.id, is_plain)).then(|| self.value_type())?
    }
}

impl<'a> Decl<'a> {
    /// The type that a `type` or `typedef` statement describes, unless a name on the way does not
    /// resolve or the chain is circular.
    pub fn resolved_type(self) -> Option<Type<'a>> {
        let schema = self.schema();
        // A chain of typedefs can be far longer than the stack is deep.
        let mut chain = smallvec::SmallVec::<[Decl; 4]>::new();
        let mut next = Some(self);
        let mut found = loop {
            let Some(statement) = next else { break None };
            if statement.is(Keyword::Typedef) || statement.children().next().is_some() {
                let mut known = schema.types.known.borrow_mut();
                if let Some(&id) = known.get(&statement.key()) {
                    break id.map(|id| Type { schema, id });
                }
                known.insert(statement.key(), None);
                chain.push(statement);
            }
            if statement.is(Keyword::Typedef) {
                next = statement.child(Keyword::Type);
            } else if let Some(builtin) = Builtin::from_name(statement.arg()) {
                break Some(Type::of_builtin(schema, builtin));
            } else {
                next = statement.target();
            }
        }?;
        for statement in chain.into_iter().rev() {
            found = if statement.is(Keyword::Typedef) {
                found.named(statement)
            } else {
                found.restricted(statement)
            };
            schema.types.known.borrow_mut().insert(statement.key(), Some(found.id));
        }
        Some(found)
    }

    /// The type that a `type` statement names, before its own restrictions.
    pub fn base_type(self) -> Option<Type<'a>> {
        match Builtin::from_name(self.arg()) {
            Some(builtin) => Some(Type::of_builtin(self.schema(), builtin)),
            None => self.target()?.resolved_type(),
        }
    }

    /// The typedefs between a `type` statement and its built-in type, nearest first.
    pub fn typedef_chain(self) -> impl Iterator<Item = Decl<'a>> {
        let first = self.resolved_type().and_then(|_| self.target());
        std::iter::successors(first, |typedef| typedef.child(Keyword::Type)?.target())
    }
}

impl<'a> Type<'a> {
    fn add(schema: &'a Schema, data: TypeData) -> Type<'a> {
        schema.types.all.push(Box::new(data));
        Type { schema, id: schema.types.all.len() as u32 - 1 }
    }

    fn data(self) -> &'a TypeData {
        &self.schema.types.all[self.id as usize]
    }

    fn of_builtin(schema: &'a Schema, builtin: Builtin) -> Type<'a> {
        let id = *schema.types.builtins[builtin as usize].get_or_init(|| {
            let any_length = matches!(builtin, Builtin::String | Builtin::Binary)
                .then_some((0, u64::MAX.into()));
            let data = TypeData {
                builtin,
                bounds: builtin
                    .bounds()
                    .or(any_length)
                    .map(|(low, high)| Ranges::between(low, high)),
                bounded_by: None,
                fraction_digits: 0,
                specification: None,
                patterns: None,
                members: None,
                union: None,
                requires_instance: true,
                default: None,
                units: None,
            };
            Type::add(schema, data).id
        });
        Type { schema, id }
    }

    fn named(self, typedef: Decl) -> Type<'a> {
        let own = |keyword| typedef.child(keyword).map(Decl::key);
        let (default, units) = (own(Keyword::Default), own(Keyword::Units));
        if default.or(units).is_none() {
            return self;
        }
        let base = self.data().clone();
        Type::add(
            self.schema,
            TypeData { default: default.or(base.default), units: units.or(base.units), ..base },
        )
    }

    /// A restriction that is wrong is left out; a rule reports it.
    fn restricted(self, statement: Decl) -> Type<'a> {
        let mut data = self.data().clone();
        if Builtin::from_name(statement.arg()).is_some() {
            data.specification = Some(statement.key());
            data.union = (data.builtin == Builtin::Union).then(Rc::default);
        }
        if data.builtin == Builtin::Decimal64 && data.fraction_digits == 0 {
            let digits =
                statement.child_arg(Keyword::FractionDigits).and_then(|it| it.parse().ok());
            data.fraction_digits = digits.filter(|it| (1..=18).contains(it)).unwrap_or(0);
        }
        for &keyword in data.builtin.restrictions() {
            let Some(restriction) = statement.child(keyword) else { continue };
            match (keyword, &data.bounds) {
                (Keyword::Range | Keyword::Length, Some(base)) => {
                    if let Ok(bounds) =
                        range::restrict(restriction.arg(), base, data.fraction_digits)
                    {
                        (data.bounds, data.bounded_by) = (Some(bounds), Some(restriction.key()));
                    }
                }
                (Keyword::Pattern, _) => data.patterns = Some((statement.key(), self.id)),
                (Keyword::Enum | Keyword::Bit, _) => {
                    data.members = Some(Rc::new(self.number(statement, keyword)))
                }
                (Keyword::RequireInstance, _) => {
                    data.requires_instance = restriction.arg() != "false"
                }
                _ => {}
            }
        }
        Type::add(self.schema, data)
    }

    /// RFC 7950 sections 9.6.4.2 and 9.7.4.2.
    fn number(self, statement: Decl, keyword: Keyword) -> Members {
        let numbering = if keyword == Keyword::Enum { Keyword::Value } else { Keyword::Position };
        let mut highest: Option<i64> = None;
        let numbered = statement.children_of(keyword).map(|member| {
            let value = (self.member(member.arg()).map(|inherited| inherited.value))
                .or_else(|| member.child_arg(numbering)?.parse().ok())
                .unwrap_or(highest.map_or(0, |it| it.saturating_add(1)));
            highest = highest.max(Some(value));
            (member.key(), value)
        });
        Members { list: numbered.collect(), by_name: OnceCell::new() }
    }

    pub fn builtin(self) -> Builtin {
        self.data().builtin
    }

    /// The values of a number, scaled by `fraction_digits`.
    pub fn range(self) -> Option<&'a Ranges> {
        self.data().bounds.as_ref().filter(|_| self.builtin().bounds().is_some())
    }

    /// The lengths of a string or binary.
    pub fn length(self) -> Option<&'a Ranges> {
        self.data().bounds.as_ref().filter(|_| self.builtin().bounds().is_none())
    }

    /// Whether this `range` or `length` was applied last, which shows that it is valid.
    pub fn is_bounded_by(self, restriction: Decl) -> bool {
        self.data().bounded_by == Some(restriction.key())
    }

    /// The `range` or `length` that was applied last.
    pub fn bounding_statement(self) -> Option<Decl<'a>> {
        self.data().bounded_by.map(|id| self.schema.decl(id))
    }

    /// Zero for an integer, and for a decimal64 that lacks them.
    pub fn fraction_digits(self) -> u8 {
        self.data().fraction_digits
    }

    /// The `pattern` statements that a value has to satisfy, the most derived first.
    pub fn patterns(self) -> impl Iterator<Item = Decl<'a>> {
        let schema = self.schema;
        std::iter::successors(self.data().patterns, move |&(_, id)| {
            Type { schema, id }.data().patterns
        })
        .flat_map(move |(statement, _)| schema.decl(statement).children_of(Keyword::Pattern))
    }

    /// The enums or bits.
    pub fn members(self) -> impl ExactSizeIterator<Item = Member<'a>> {
        let list = self.data().members.as_ref().map_or(&[][..], |members| &members.list);
        list.iter().map(move |&(id, value)| Member { decl: self.schema.decl(id), value })
    }

    pub fn member(self, name: &str) -> Option<Member<'a>> {
        let members = self.data().members.as_ref()?;
        let by_name = members.by_name.get_or_init(|| {
            self.members().enumerate().map(|(index, it)| (it.decl.arg().into(), index)).collect()
        });
        let (id, value) = members.list[*by_name.get(name)?];
        Some(Member { decl: self.schema.decl(id), value })
    }

    fn specified(self, builtin: Builtin, keyword: Keyword) -> impl Iterator<Item = Decl<'a>> {
        let specification = self.data().specification.filter(|_| self.builtin() == builtin);
        specification.into_iter().flat_map(move |id| self.schema.decl(id).children_of(keyword))
    }

    /// The `base` statements of an identityref.
    pub fn bases(self) -> impl Iterator<Item = Decl<'a>> {
        self.specified(Builtin::Identityref, Keyword::Base)
    }

    /// The `path` statement of a leafref.
    pub fn path(self) -> Option<Decl<'a>> {
        self.specified(Builtin::Leafref, Keyword::Path).next()
    }

    pub fn requires_instance(self) -> bool {
        self.data().requires_instance
    }

    /// The `type` statements directly in a union.
    pub fn union_members(self) -> impl Iterator<Item = Decl<'a>> {
        self.specified(Builtin::Union, Keyword::Type)
    }

    /// The types that a value is tried against, in order: the members of a union and of the unions
    /// in it, or else this type alone. `None` stands for what does not resolve.
    pub fn alternatives(self) -> smallvec::SmallVec<[Option<Type<'a>>; 4]> {
        match self.flattened() {
            Some(union) => union.all.iter().map(|id| id.map(|id| Type { id, ..self })).collect(),
            None => smallvec::smallvec![Some(self).filter(|it| it.builtin() != Builtin::Union)],
        }
    }

    /// Those of `alternatives` that are leafrefs.
    pub fn leafrefs(self) -> impl Iterator<Item = Type<'a>> {
        let members = self.flattened().into_iter().flat_map(|union| &union.leafrefs);
        members
            .map(move |&id| Type { id, ..self })
            .chain((self.builtin() == Builtin::Leafref).then_some(self))
    }

    fn flattened(self) -> Option<&'a Alternatives> {
        Some(self.data().union.as_ref()?.get_or_init(|| {
            let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
            let mut pending = vec![Some(self)];
            while let Some(next) = pending.pop() {
                match next {
                    _ if seen.len() > MAX_UNION_MEMBERS => {
                        found.push(None);
                        break;
                    }
                    Some(it) if !seen.insert(it) => {}
                    Some(union) if union.builtin() == Builtin::Union => {
                        let start = pending.len();
                        pending.extend(union.union_members().map(Decl::resolved_type));
                        pending[start..].reverse();
                    }
                    _ => found.push(next),
                }
            }
            let leafrefs = found.iter().flatten().filter(|it| it.builtin() == Builtin::Leafref);
            Alternatives {
                leafrefs: leafrefs.map(|it| it.id).collect(),
                all: found.iter().map(|it| it.map(|it| it.id)).collect(),
            }
        }))
    }

    /// The nearest `default` of a typedef on the way.
    pub fn default(self) -> Option<Decl<'a>> {
        self.data().default.map(|id| self.schema.decl(id))
    }

    /// The nearest `units` of a typedef on the way.
    pub fn units(self) -> Option<Decl<'a>> {
        self.data().units.map(|id| self.schema.decl(id))
    }
}

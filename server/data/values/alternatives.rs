//! A type as a flat list: the members of its unions, with each leafref replaced by its target's.

use std::cell::{OnceCell, RefCell};

use rustc_hash::{FxHashMap, FxHashSet};

use super::Convention;
use crate::data::model::{Model, Namespace, Shape, SharedMatcher};
use crate::data::xpath::Program;
use crate::schema::{Builtin, Decl, Node, Type};
use crate::syntax::Keyword;
use crate::syntax::data::Form;

/// Unions and leafrefs are followed for this many steps, which also ends a circle.
const MAX_STEPS: usize = 2_048;

pub struct Alternative<'a> {
    /// Neither a union nor a leafref. `None` if it is not found.
    pub value_type: Option<Type<'a>>,
    /// What its `type` statement calls it.
    pub name: &'a str,
    /// The leafref of the node itself that leads to it.
    pub reference: Option<Reference<'a>>,
    pub convention: Convention,
    pub(super) patterns: Vec<Pattern<'a>>,
    /// The canonical form of each module and name that has passed.
    pub(super) known_identities: RefCell<FxHashMap<(&'a str, &'a str), &'a str>>,
}

pub struct Reference<'a> {
    pub path: Decl<'a>,
    requires_instance: bool,
    origin: Node<'a>,
    program: OnceCell<Program<'a>>,
}

pub(super) struct Pattern<'a> {
    pub statement: Decl<'a>,
    pub is_inverted: bool,
    pub matcher: SharedMatcher,
}

/// Of a `type` statement, and of the node that has it, which a leafref needs. There is at least one.
pub fn alternatives_of<'a>(
    model: &'a Model<'a>,
    statement: Option<Decl<'a>>,
    node: Option<Node<'a>>,
) -> Vec<Alternative<'a>> {
    let (mut all, mut steps) = (Vec::new(), 0);
    let mut pending = vec![(statement, node, None::<Type>)];
    while let Some((statement, owner, leafref)) = pending.pop() {
        steps += 1;
        let resolved = statement.and_then(Decl::resolved_type).filter(|_| steps < MAX_STEPS);
        match resolved {
            Some(union) if union.union_members().next().is_some() => {
                let start = pending.len();
                pending.extend(union.union_members().map(|it| (Some(it), owner, leafref)));
                pending[start..].reverse();
            }
            Some(own) if own.builtin() == Builtin::Leafref => {
                let target =
                    owner.zip(own.path()).and_then(|(owner, path)| owner.path_target(path));
                let statement = target.and_then(|it| it.property(Keyword::Type));
                pending.push((statement, target, leafref.or(Some(own))));
            }
            _ => {
                let value_type = resolved.filter(|it| it.builtin() != Builtin::Union);
                let pattern = |statement: Decl<'a>| Pattern {
                    statement,
                    is_inverted: statement.child(Keyword::Modifier).is_some(),
                    matcher: model.matcher(statement),
                };
                all.push(Alternative {
                    value_type,
                    name: statement.map_or("leafref", |it| it.arg()),
                    reference: leafref.zip(node).and_then(|(it, node)| Reference::new(it, node)),
                    convention: statement.map_or(Convention::None, Convention::of),
                    patterns: value_type
                        .into_iter()
                        .flat_map(Type::patterns)
                        .map(pattern)
                        .collect(),
                    known_identities: RefCell::default(),
                });
            }
        }
    }
    all
}

impl<'a> Alternative<'a> {
    pub fn is(&self, builtin: Builtin) -> bool {
        self.value_type.is_some_and(|it| it.builtin() == builtin)
    }

    /// RFC 7951 section 6.
    pub fn json_form(&self) -> Form {
        use Builtin::*;
        match self.value_type.map(Type::builtin) {
            Some(Int8 | Int16 | Int32 | Uint8 | Uint16 | Uint32) => Form::Number,
            Some(Boolean) => Form::Boolean,
            Some(Empty) => Form::Null,
            _ => Form::String,
        }
    }

    pub fn needs_instance(&self) -> bool {
        match &self.reference {
            Some(reference) => reference.requires_instance,
            None => {
                self.is(Builtin::InstanceIdentifier)
                    && self.value_type.is_some_and(Type::requires_instance)
            }
        }
    }

    /// The values of an identityref that the model's modules define. First come those of implemented
    /// modules that are current, and from which no other is derived.
    pub fn identities(
        &self,
        model: &'a Model<'a>,
    ) -> impl Iterator<Item = (&'a Namespace<'a>, Decl<'a>)> + use<'a> {
        let bases: Vec<_> =
            self.value_type.into_iter().flat_map(Type::bases).filter_map(Decl::target).collect();
        let modules =
            model.namespaces().iter().filter(|it| it.is_implemented || !model.modules.is_given);
        let all = modules.flat_map(|module| {
            module.module.top_level(Keyword::Identity).map(move |it| (module, it))
        });
        let is_value = |it: Decl<'a>| {
            bases.iter().all(|&base| it.derives_from(base) == Some(true))
                && model.absence_of(it).is_none()
        };
        let mut all: Vec<_> = all.filter(|it| !bases.is_empty() && is_value(it.1)).collect();
        let general: FxHashSet<_> = all
            .iter()
            .flat_map(|it| it.1.children_of(Keyword::Base))
            .filter_map(Decl::target)
            .collect();
        all.sort_by_key(|(module, it)| (it.status(), !module.is_implemented, general.contains(it)));
        all.into_iter()
    }
}

impl<'a> Reference<'a> {
    fn new(leafref: Type<'a>, origin: Node<'a>) -> Option<Reference<'a>> {
        let (path, requires_instance) = (leafref.path()?, leafref.requires_instance());
        Some(Reference { path, requires_instance, origin, program: OnceCell::new() })
    }

    /// `shape` has this type.
    pub fn program(&'a self, shape: &'a Shape<'a>) -> &'a Program<'a> {
        self.program.get_or_init(|| Program::new(shape, self.path, self.origin))
    }
}

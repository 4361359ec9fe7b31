//! What a node can hold, with the choices and conditions between it and its children.

use std::cell::OnceCell;

use rustc_hash::FxHashMap;

use super::{Lack, Shape};
use crate::data::xpath::Program;
use crate::schema::{Config, DataExtension, Decl, Node, NodeKind, Status};
use crate::syntax::Keyword;
use crate::syntax::argument::name::{QName, words};

#[derive(Default)]
pub struct Members<'a> {
    /// In schema order.
    pub shapes: Vec<Shape<'a>>,
    pub choices: Vec<Choice<'a>>,
    pub cases: Vec<Case<'a>>,
    pub conditions: Vec<Condition<'a>>,
    pub(super) keys: Vec<u32>,
    /// Whether some may be missing, because what defines them is not found.
    pub is_open: bool,
    by_name: FxHashMap<&'a str, Vec<u32>>,
    /// Without and with state.
    demanding: [OnceCell<Vec<u32>>; 2],
}

pub struct Choice<'a> {
    pub node: Node<'a>,
    pub case: Option<u32>,
    pub conditions: Vec<u32>,
    pub default: Option<u32>,
    pub is_mandatory: bool,
}

pub struct Case<'a> {
    pub node: Node<'a>,
    pub choice: u32,
}

/// A `when`.
pub struct Condition<'a> {
    pub statement: Decl<'a>,
    /// Whether it stands in a data node, and not in a `uses`, an `augment`, a choice or a case.
    pub is_own: bool,
    /// The first node that it is about.
    origin: Node<'a>,
    program: OnceCell<Program<'a>>,
}

/// What a node gets from the choices and cases around it.
#[derive(Clone, Default)]
struct Surroundings<'a> {
    case: Option<u32>,
    conditions: Vec<u32>,
    lack: Option<Lack<'a>>,
    is_structure: bool,
}

impl<'a> Members<'a> {
    pub(super) fn of(parent: &'a Shape<'a>) -> Members<'a> {
        let mut members = Members::default();
        let Some(node) = parent.node else {
            for namespace in parent.model.namespaces() {
                members.add_children(parent, namespace.module.root(), &Surroundings::default());
                members.add_structures(parent, namespace.module.structures());
            }
            // That of one module says nothing of the others.
            members.is_open = false;
            return members;
        };
        members.add_children(parent, node, &Surroundings::default());
        let key = node.property_arg(Keyword::Key).unwrap_or_default();
        let key_shape = |name| members.named(QName::split(name, 0).name).find(|it| it.is_key());
        members.keys = words(key).filter_map(|(_, name)| Some(key_shape(name)?.index)).collect();
        members
    }

    fn add_structures(&mut self, root: &'a Shape<'a>, structures: Node<'a>) {
        let around = Surroundings { is_structure: true, ..Surroundings::default() };
        for structure in structures.children() {
            // The name of a `yang-data` is not in the data (RFC 8040 section 8).
            match structure.decl().and_then(Decl::data_extension) {
                Some(DataExtension::YangData) => self.add_children(root, structure, &around),
                _ => self.add(root, structure, around.clone()),
            }
        }
    }

    fn add_children(&mut self, parent: &'a Shape<'a>, holder: Node<'a>, around: &Surroundings<'a>) {
        self.is_open |= holder.is_open();
        holder.children().for_each(|child| self.add(parent, child, around.clone()));
    }

    fn add(&mut self, parent: &'a Shape<'a>, node: Node<'a>, mut around: Surroundings<'a>) {
        let namespace = parent.model.named(node.module().name());
        let modules = parent.model.modules;
        around.lack = around.lack.or_else(|| match namespace.filter(|it| it.is_implemented) {
            Some(it) if modules.of_envelopes.iter().any(|name| name == it.name) => None,
            Some(_) => modules.set.absence_in_whole(node).map(Lack::Removed),
            None => Some(Lack::NotImplemented),
        });
        if node.is_conditional() {
            let statements: Vec<Decl> = node.conditions(Keyword::When).collect();
            around
                .conditions
                .extend(statements.into_iter().rev().map(|it| self.condition(it, node)));
        }
        match node.kind() {
            NodeKind::Choice => self.add_choice(parent, node, around),
            NodeKind::Case => self.add_children(parent, node, &around),
            _ => {
                let index = self.shapes.len() as u32;
                let shape = |side: Node<'a>| {
                    let mut shape = Shape::root(parent.model);
                    (shape.node, shape.kind, shape.name) = (Some(side), side.kind(), node.name());
                    (shape.parent, shape.namespace, shape.index) = (Some(parent), namespace, index);
                    (shape.case, shape.conditions) = (around.case, around.conditions.clone());
                    (shape.lack, shape.is_structure) = (around.lack, around.is_structure);
                    shape.is_state = side.config() == Config::False;
                    shape
                };
                let has_sides = matches!(node.kind(), NodeKind::Rpc | NodeKind::Action);
                let mut sides = has_sides.then(|| node.children()).into_iter().flatten();
                let mut first = shape(sides.next().unwrap_or(node));
                first.reply = sides.next().map(|it| Box::new(shape(it)));
                self.shapes.push(first);
                self.by_name.entry(node.name()).or_default().push(index);
            }
        }
    }

    fn add_choice(&mut self, parent: &'a Shape<'a>, node: Node<'a>, around: Surroundings<'a>) {
        let choice = self.choices.len();
        let is_in_force =
            around.lack.is_none() && !around.is_structure && node.status() != Status::Obsolete;
        let is_mandatory = is_in_force && node.is_mandatory_itself();
        let conditions = around.conditions.clone();
        self.choices.push(Choice {
            node,
            case: around.case,
            conditions,
            default: None,
            is_mandatory,
        });
        self.is_open |= node.is_open();
        let default = node.property_arg(Keyword::Default).map(|it| QName::split(it, 0).name);
        for case in node.children() {
            if Some(case.name()) == default {
                self.choices[choice].default.get_or_insert(self.cases.len() as u32);
            }
            self.cases.push(Case { node: case, choice: choice as u32 });
            self.add(
                parent,
                case,
                Surroundings { case: Some(self.cases.len() as u32 - 1), ..around.clone() },
            );
        }
    }

    fn condition(&mut self, statement: Decl<'a>, origin: Node<'a>) -> u32 {
        let is_own = !origin.kind().is_choice_or_case() && statement.parent() == origin.decl();
        let is_same =
            |it: &Condition| it.statement == statement && it.origin.module() == origin.module();
        let known = (!is_own).then(|| self.conditions.iter().rposition(is_same)).flatten();
        known.unwrap_or_else(|| {
            self.conditions.push(Condition { statement, is_own, origin, program: OnceCell::new() });
            self.conditions.len() - 1
        }) as u32
    }

    /// In any module.
    pub fn named<'s>(
        &'s self,
        name: &str,
    ) -> impl Iterator<Item = &'s Shape<'a>> + Clone + use<'s, 'a> {
        self.by_name.get(name).into_iter().flatten().map(|&it| &self.shapes[it as usize])
    }

    /// `case` and those around it, each after its choice.
    pub fn cases_around(&self, case: Option<u32>) -> impl Iterator<Item = (u32, u32)> {
        let with_choice = |case: Option<u32>| case.map(|it| (self.cases[it as usize].choice, it));
        std::iter::successors(with_choice(case), move |it| {
            with_choice(self.choices[it.0 as usize].case)
        })
    }

    /// Whether `a` and `b` are in different cases of one choice.
    pub fn exclude_each_other(&self, a: Option<u32>, b: Option<u32>) -> bool {
        self.cases_around(a).any(|a| self.cases_around(b).any(|b| a.0 == b.0 && a.1 != b.1))
    }

    /// Those that have something to check when they are not written. Without this, each list entry
    /// would grow all the containers and defaults that it could have.
    pub fn demanding(&'a self, has_state: bool) -> impl Iterator<Item = &'a Shape<'a>> {
        let is_demanding = |shape: &&'a Shape<'a>| {
            let is_possible =
                shape.lack.is_none() && (has_state || !shape.is_state) && !shape.is_obsolete();
            let has_checks = || match shape.is_always_there() {
                true => !shape.musts().is_empty() || shape.members().demands_anything(has_state),
                false
                    if shape
                        .node
                        .is_none_or(|it| !it.kind().has_value() || it.defaults().is_empty()) =>
                {
                    false
                }
                false => {
                    !shape.musts().is_empty()
                        || shape.defaults().iter().any(|it| it.needs_instance())
                }
            };
            is_possible && !shape.is_structure && (shape.is_mandatory() || has_checks())
        };
        let find = || self.shapes.iter().filter(is_demanding).map(|it| it.index).collect();
        self.demanding[usize::from(has_state)]
            .get_or_init(find)
            .iter()
            .map(|&it| &self.shapes[it as usize])
    }

    pub fn demands_anything(&'a self, has_state: bool) -> bool {
        self.choices.iter().any(|it| it.is_mandatory) || self.demanding(has_state).next().is_some()
    }
}

impl<'a> Condition<'a> {
    /// `holder` has these members.
    pub fn program(&'a self, holder: &'a Shape<'a>) -> &'a Program<'a> {
        self.program.get_or_init(|| Program::new(holder, self.statement, self.origin))
    }
}

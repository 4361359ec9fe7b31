//! Which schema nodes a change reaches. A typedef or a grouping is compared once, so what was found
//! there is noted again for each further use.

use std::ops::Range;
use std::sync::Arc;

use super::{Change, Class};
use crate::schema::{Config, Module, Node};

/// Marks a choice or a case among the steps of a route.
const UNWRITTEN: &str = "?";

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Presence {
    #[default]
    Both,
    OnlyOld,
    OnlyNew,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Reached {
    /// As `Node::path`, with a mark on each choice and case.
    route: String,
    /// The module whose comparison met the node.
    pub module: Arc<str>,
    pub presence: Presence,
    /// A node that comes or goes does so with all below it, and can be both.
    pub is_config: bool,
    pub is_state: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step<'a> {
    pub module: &'a str,
    pub name: &'a str,
    /// False for a choice or a case.
    pub is_in_data: bool,
}

impl Reached {
    pub fn of(node: Node, module: &Arc<str>, presence: Presence) -> Reached {
        fn holds_state(node: Node) -> bool {
            node.config() == Config::False
                || (node.config() == Config::True && node.children().any(holds_state))
        }
        Reached {
            route: route_to(node),
            module: module.clone(),
            presence,
            is_config: node.config() == Config::True,
            is_state: match presence {
                Presence::Both => node.config() == Config::False,
                _ => holds_state(node),
            },
        }
    }

    /// For a node that data has.
    pub fn in_data(node: Node) -> Reached {
        Reached::of(node, &node.module().name().into(), Presence::Both)
    }

    /// Whether a change of `class` to this node is one to the nodes below it too.
    pub fn affects_descendants(&self, class: Class) -> bool {
        class == Class::Breaking || self.presence != Presence::Both
    }

    pub fn is_at_place_of(&self, other: &Reached) -> bool {
        self.route == other.route
    }

    /// The schema path.
    pub fn path(&self) -> String {
        self.route.replace(UNWRITTEN, "")
    }

    pub fn steps(&self) -> impl Iterator<Item = Step<'_>> {
        let mut module = "";
        self.route.split('/').skip(1).map(move |step| {
            let written = step.trim_start_matches(UNWRITTEN);
            let name;
            (module, name) = written.split_once(':').unwrap_or((module, written));
            Step { module, name, is_in_data: written.len() == step.len() }
        })
    }
}

fn route_to(node: Node) -> String {
    let mut steps: Vec<Node> = node.with_ancestors().collect();
    steps.pop();
    let (mut route, mut namespace) = (String::new(), None);
    for step in steps.into_iter().rev() {
        route.extend(["/", if step.kind().is_choice_or_case() { UNWRITTEN } else { "" }]);
        if namespace.replace(step.module().name()) != namespace {
            route.extend([step.module().name(), ":"]);
        }
        route.push_str(step.name());
    }
    route
}

/// The nodes with which a module's own begin: at the top, and where it augments others.
pub fn top_nodes(module: Module<'_>) -> impl Iterator<Item = Node<'_>> {
    let points = if module.extent().is_ok() { module.attachment_points() } else { Vec::new() };
    let children = points.into_iter().flat_map(Node::children);
    children.filter(move |it| it.module() == module && !it.is_removed())
}

/// Each meeting of a change with a node, in order. It stays empty unless it is `on`.
#[derive(Default)]
pub(super) struct Log {
    module: Option<Arc<str>>,
    /// The index of the change, and no node for a definition that is compared on its own.
    entries: Vec<(usize, Option<Reached>)>,
}

/// What was logged at and below one node.
#[derive(Clone)]
pub(super) struct Passage {
    entries: Range<usize>,
    route_length: usize,
}

impl Log {
    pub fn on(module: &str) -> Log {
        Log { module: Some(module.into()), entries: Vec::new() }
    }

    pub fn end(&self) -> usize {
        self.entries.len()
    }

    pub fn note(&mut self, change: usize, node: Option<Node>, presence: Presence) {
        let Some(module) = &self.module else { return };
        let node = node.filter(|it| !it.is_in_template());
        self.entries.push((change, node.map(|it| Reached::of(it, module, presence))));
    }

    /// The changes of a type, for another node that has it.
    pub fn repeat_at(&mut self, entries: Range<usize>, node: Option<Node>) {
        for index in entries {
            self.note(self.entries[index].0, node, Presence::Both);
        }
    }

    pub fn passage(&self, start: usize, node: Node) -> Passage {
        let route_length = if start < self.end() { route_to(node).len() } else { 0 };
        Passage { entries: start..self.end(), route_length }
    }

    /// The changes of a grouping's node, for another use of it.
    pub fn repeat_below(&mut self, passage: Passage, node: Node) {
        let route = if passage.entries.is_empty() { return } else { route_to(node) };
        for index in passage.entries {
            if let (change, Some(first)) = &self.entries[index] {
                let route =
                    [&route, first.route.get(passage.route_length..).unwrap_or("")].concat();
                self.entries.push((*change, Some(Reached { route, ..first.clone() })));
            }
        }
    }

    /// A node that meets a change twice, as through two members of a union, does so in a row.
    pub fn hand_over(&mut self, changes: &mut [Change]) {
        for (change, node) in std::mem::take(&mut self.entries) {
            let reach = &mut changes[change].reach;
            reach.extend(node.filter(|it| reach.last() != Some(it)));
        }
    }
}

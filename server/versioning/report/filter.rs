//! Chooses the changes that a report lists. The classes and the verdicts stay those of the whole.

use super::module::{Entry, ModuleReport};
use super::side::Side;
use crate::schema::{Node, Schema};
use crate::versioning::compare::{Class, Reached, Step};

#[derive(Default)]
pub struct Filter {
    /// Empty for all.
    pub classes: Vec<Class>,
    pub nodes: Option<Nodes>,
    /// Empty for everywhere.
    pub under: Vec<Subtree>,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Nodes {
    Config,
    State,
}

/// A data path or a schema path. A step may have its module's name or prefix, and predicates.
#[derive(Clone)]
pub struct Subtree {
    pub text: String,
    steps: Vec<WantedStep>,
}

#[derive(Clone)]
struct WantedStep {
    /// Empty for any.
    modules: Vec<String>,
    name: String,
}

impl std::str::FromStr for Subtree {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Subtree, &'static str> {
        let (mut bare, mut depth, mut quote) = (String::new(), 0usize, None);
        for c in text.chars() {
            match c {
                _ if quote.is_some() => quote = quote.filter(|&it| it != c),
                '\'' | '"' if depth > 0 => quote = Some(c),
                '[' => depth += 1,
                ']' if depth > 0 => depth -= 1,
                _ if depth == 0 => bare.push(c),
                _ => {}
            }
        }
        let step = |step: &str| {
            // RESTCONF writes the keys after the name.
            let step = step.split('=').next().unwrap_or(step).trim();
            let (module, name) = step.split_once(':').map_or((None, step), |it| (Some(it.0), it.1));
            WantedStep {
                modules: module.into_iter().map(String::from).collect(),
                name: name.into(),
            }
        };
        let steps: Vec<_> = bare.split('/').filter(|it| !it.is_empty()).map(step).collect();
        match depth == 0 && steps.iter().all(|it| !it.name.is_empty()) {
            true => Ok(Subtree { text: text.into(), steps }),
            false => Err("expected a path, such as /ietf-interfaces:interfaces/interface"),
        }
    }
}

impl WantedStep {
    fn is(&self, module: &str, name: &str) -> bool {
        self.name == name && (self.modules.is_empty() || self.modules.iter().any(|it| it == module))
    }
}

impl Subtree {
    /// Each with its module or prefix, if it has one.
    pub fn steps(&self) -> impl Iterator<Item = (Option<&str>, &str)> {
        self.steps.iter().map(|it| (it.modules.first().map(String::as_str), it.name.as_str()))
    }

    /// Lets each prefix stand for the modules that have it.
    pub fn expand_prefixes(&mut self, modules: &[ModuleReport]) {
        for step in &mut self.steps {
            let files = modules.iter().flat_map(|it| it.old.iter().chain(&it.new));
            let having = files.filter(|it| {
                it.own_prefix().is_some_and(|it| step.modules.first().is_some_and(|own| own == it))
            });
            let names: Vec<String> = having.map(|it| it.name().to_owned()).collect();
            step.modules.extend(names);
        }
    }

    /// `Some(true)` if the node is in the subtree, and `Some(false)` if it is above it.
    fn relation(&self, node: &Reached) -> Option<bool> {
        fn walk(wanted: &[WantedStep], steps: &[Step]) -> Option<bool> {
            let Some((next, further)) = wanted.split_first() else { return Some(true) };
            let Some((step, rest)) = steps.split_first() else { return Some(false) };
            let taken = next.is(step.module, step.name).then(|| walk(further, rest)).flatten();
            taken.max((!step.is_in_data).then(|| walk(wanted, rest)).flatten())
        }
        walk(&self.steps, &node.steps().collect::<Vec<_>>())
    }

    /// Whether either side has such a node, so that a path which is mistyped is not taken for unchanged.
    pub fn exists(&self, sides: [&Side; 2], modules: &[ModuleReport]) -> bool {
        fn is_below(parent: Node, wanted: &[WantedStep]) -> bool {
            let Some((next, further)) = wanted.split_first() else { return true };
            let mut children = parent.children_through_choices();
            children.any(|it| next.is(it.module().name(), it.name()) && is_below(it, further))
        }
        let mut reached = modules
            .iter()
            .flat_map(|it| it.entries.iter().flat_map(|it| &it.change.reach).chain(&it.top_nodes));
        reached.any(|it| self.relation(it) == Some(true))
            || sides.iter().any(|side| {
                let files = modules
                    .iter()
                    .filter_map(|it| if side.is_new { it.new.clone() } else { it.old.clone() });
                let files: Vec<_> = files.collect();
                let schema = files
                    .first()
                    .map(|first| Schema::with_companions(&side.workspace, first, &files));
                let mut modules = schema.iter().flat_map(Schema::modules);
                modules.any(|it| {
                    is_below(it.root(), &self.steps) || is_below(it.structures(), &self.steps)
                })
            })
    }
}

impl Filter {
    pub fn is_empty(&self) -> bool {
        self.classes.is_empty() && !self.is_by_node()
    }

    /// For something of `class` at one node, if that is known.
    pub fn admits(&self, class: Class, node: Option<&Reached>) -> bool {
        self.admits_class(class) && node.is_none_or(|it| self.admits_node(it, class))
    }

    fn is_by_node(&self) -> bool {
        self.nodes.is_some() || !self.under.is_empty()
    }

    fn admits_class(&self, class: Class) -> bool {
        self.classes.is_empty() || self.classes.contains(&class)
    }

    /// What breaks a node breaks all below it.
    fn admits_node(&self, node: &Reached, class: Class) -> bool {
        let is_near = |it: &Subtree| {
            it.relation(node).is_some_and(|is_in| is_in || node.affects_descendants(class))
        };
        self.nodes.is_none_or(|it| if it == Nodes::Config { node.is_config } else { node.is_state })
            && (self.under.is_empty() || self.under.iter().any(is_near))
    }

    fn narrow(&self, Entry { change, .. }: &mut Entry) -> bool {
        if !self.admits_class(change.class) {
            return false;
        } else if !self.is_by_node() || (change.is_of_identity() && self.under.is_empty()) {
            return true;
        }
        let class = change.class;
        change.reach.retain(|it| self.admits_node(it, class));
        let first = change.reach.first().filter(|_| change.path.starts_with('/'));
        change.path = first.map_or(std::mem::take(&mut change.path), Reached::path);
        !change.reach.is_empty()
    }

    pub(super) fn apply(&self, module: &mut ModuleReport) {
        module.entries.retain_mut(|it| self.narrow(it));
        let class = module.class;
        module.top_nodes.retain(|it| self.admits_node(it, class));
        let comes_or_goes = (module.old.is_none() || module.new.is_none())
            && self.admits_class(class)
            && (!self.is_by_node() || !module.top_nodes.is_empty());
        let is_doubtful =
            module.is_doubtful && self.admits_class(Class::Breaking) && !self.is_by_node();
        module.is_hidden = module.entries.is_empty() && !comes_or_goes && !is_doubtful;
    }
}

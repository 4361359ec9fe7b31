//! The nodes of a sample, by its extent and its plan.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Extent;
use super::plan::{Plan, source_of};
use crate::data::model::{Model, Shape};
use crate::data::path::Step;
use crate::data::values::Value;
use crate::data::write::{Content, Output, Spelling, examples};
use crate::schema::{Node, NodeKind};

const MAX_NODES: usize = 200_000;

/// Of a list whose `min-elements` asks for more.
const MAX_ENTRIES: u64 = 16;

pub(super) struct Draft<'e, 'a> {
    model: &'a Model<'a>,
    extent: Extent<'e>,
    /// The nodes of other modules that hold the wanted ones, or that these refer to.
    needed: FxHashSet<Node<'a>>,
    /// For a leaf in the first entry of its list, the second, and so on.
    values: FxHashMap<(*const Shape<'a>, usize), Option<Value<'a>>>,
    count: usize,
}

/// Where in the sample a node is.
#[derive(Clone, Copy)]
struct Place<'p, 'a> {
    plan: &'p Plan,
    /// What is left of the path.
    steps: &'p [Step<'a>],
    /// How many levels may follow it.
    depth: usize,
    /// The step to the nearest list entry, or to the node itself.
    step: Option<&'p Step<'a>>,
    /// Which entry of its list it is in.
    nth: usize,
}

impl<'e, 'a> Draft<'e, 'a> {
    pub fn new(model: &'a Model<'a>, extent: Extent<'e>) -> Self {
        let wanted = extent.modules.iter().filter_map(|it| model.named(it));
        let needed = wanted
            .flat_map(|it| it.module.attachment_points())
            .flat_map(Node::with_ancestors)
            .collect();
        Draft { model, extent, needed, values: FxHashMap::default(), count: 0 }
    }

    pub fn write(&mut self, plan: &Plan, steps: &[Step<'a>]) -> Result<Vec<Output<'a>>, String> {
        let place = Place {
            plan,
            steps,
            depth: self.extent.depth.unwrap_or(usize::MAX),
            step: None,
            nth: 0,
        };
        loop {
            let known = self.needed.len();
            self.count = 0;
            let tops = self.children(self.model.root(), place);
            if self.count > MAX_NODES {
                return Err(format!(
                    "the sample has more nodes than the limit of {MAX_NODES}; narrow it with --path or --depth"
                ));
            } else if self.needed.len() == known {
                return Ok(tops);
            }
        }
    }

    fn is_wanted(&self, shape: &Shape<'a>) -> bool {
        let modules = self.extent.modules;
        modules.is_empty()
            || modules.iter().any(|it| it == shape.module_name())
            || shape.node.is_some_and(|it| self.needed.contains(&it))
    }

    /// Whether its parent is not valid without it.
    fn is_demanded(&self, shape: &'a Shape<'a>) -> bool {
        let Some(siblings) = shape.parent.map(Shape::members) else { return false };
        let is_of_mandatory_choice = siblings
            .cases_around(shape.case)
            .any(|it| siblings.choices[it.0 as usize].is_mandatory);
        let holds_demands = || {
            let mut demanding = shape.members().demanding(self.extent.has_state);
            shape.members().choices.iter().any(|it| it.is_mandatory)
                || demanding.any(|it| self.is_demanded(it))
        };
        is_of_mandatory_choice
            || shape.serves_a_key()
            || (shape.case.is_none()
                && (shape.is_mandatory() || (shape.is_always_there() && holds_demands())))
    }

    /// In schema order, without the keys.
    fn chosen(&self, parent: &'a Shape<'a>, place: Place<'_, 'a>) -> Vec<&'a Shape<'a>> {
        let (members, next, left_out) =
            (parent.members(), place.steps.first().map(|it| it.shape), &place.plan.left_out);
        let is_above_operation =
            place.steps.iter().any(|it| it.shape.is_operation() || it.shape.is_structure);
        let is_possible = |it: &&'a Shape<'a>| {
            let is_datastore =
                !it.is_operation() && !it.is_structure && (self.extent.has_state || !it.is_state);
            let is_other = !it.is_key() && next != Some(it);
            it.lack.is_none()
                && !it.is_obsolete()
                && is_datastore
                && is_other
                && (left_out.is_empty() || !left_out.contains(&it.path()))
        };
        let is_shown = |it: &'a Shape<'a>| next.is_none() && place.depth > 0 && self.is_wanted(it);
        let is_needed = |it: &'a Shape<'a>| !is_above_operation && self.is_demanded(it);
        let mut candidates: Vec<_> = parent
            .children()
            .iter()
            .filter(is_possible)
            .filter(|it| is_shown(it) || is_needed(it))
            .collect();
        // The first to come decides its choices: the path, what is wanted, and then the default cases.
        let is_default = |it: &Shape| {
            members
                .cases_around(it.case)
                .all(|(choice, case)| members.choices[choice as usize].default == Some(case))
        };
        candidates.sort_by_key(|it| (!self.is_wanted(it), !is_default(it)));
        let mut chosen = Vec::from_iter(next);
        for shape in candidates {
            if shape.case.is_none()
                || !chosen.iter().any(|it| members.exclude_each_other(it.case, shape.case))
            {
                chosen.push(shape);
            }
        }
        // A case that has data brings its own mandatory nodes.
        let is_of_chosen_case = |it: &&'a Shape<'a>| {
            it.case.is_some()
                && it.is_mandatory()
                && !chosen.contains(it)
                && chosen.iter().any(|other| other.case == it.case)
        };
        let brought: Vec<_> =
            parent.children().iter().filter(is_possible).filter(is_of_chosen_case).collect();
        chosen.extend(brought);
        chosen.retain(|it| !it.is_key());
        chosen.sort_by_key(|it| it.index);
        chosen
    }

    fn children(&mut self, parent: &'a Shape<'a>, place: Place<'_, 'a>) -> Vec<Output<'a>> {
        let mut outputs = Vec::new();
        for shape in parent.keys().chain(self.chosen(parent, place)) {
            let own = place.steps.first().filter(|it| it.shape == shape);
            let (steps, depth) = match place.steps {
                [] => (place.steps, place.depth.saturating_sub(1)),
                [_, rest @ ..] if own.is_some() => (rest, place.depth),
                _ => (&[][..], 0),
            };
            for entry in 0..shape.min_elements().clamp(1, MAX_ENTRIES) as usize {
                let (step, nth) = match shape.is_repeated() {
                    true => (own.filter(|_| entry == 0), entry),
                    false => (place.step, place.nth),
                };
                outputs.extend(self.node(
                    shape,
                    Place { steps, depth, step, nth, ..place },
                    own.is_some(),
                ));
            }
        }
        outputs
    }

    fn node(
        &mut self,
        shape: &'a Shape<'a>,
        place: Place<'_, 'a>,
        is_on_the_path: bool,
    ) -> Option<Output<'a>> {
        self.count += 1;
        let content = match shape.kind {
            _ if self.count > MAX_NODES => return None,
            NodeKind::Leaf | NodeKind::LeafList => match self.value(shape, place) {
                Some(it) => Content::Value(it.text, Spelling::of(Some(it.alternative))),
                None if shape.is_key() || shape.is_mandatory() || is_on_the_path => {
                    Content::Value("", Spelling::of(None))
                }
                None => return None,
            },
            _ => Content::Children(self.children(shape, place)),
        };
        let is_empty =
            matches!(&content, Content::Children(it) if it.is_empty()) && shape.is_always_there();
        // Where the depth ends, an empty container shows that there is more.
        let is_pointless = is_empty && place.depth > 0 && !is_on_the_path;
        (!is_pointless).then(|| Output::of(shape, content))
    }

    fn value(&mut self, shape: &'a Shape<'a>, place: Place<'_, 'a>) -> Option<Value<'a>> {
        if !self.extent.modules.is_empty() {
            let target = shape
                .node
                .filter(|_| shape.alternatives().iter().any(|it| it.needs_instance()))
                .and_then(Node::leafref_target);
            self.needed.extend(target.into_iter().flat_map(Node::with_ancestors));
        }
        let is_about_it = |key: &Shape<'a>| key == shape || key.key_target() == shape.node;
        let given =
            place.step.and_then(|it| it.values.iter().find(|it| is_about_it(it.0))).map(|it| it.1);
        let planned = || {
            let text = (place.nth == 0 && !place.plan.values.is_empty())
                .then(|| place.plan.values.get(&source_of(shape)))??;
            examples(shape).find(|it| it.text == text)
        };
        given.or_else(planned).or_else(|| {
            *self.values.entry((shape, place.nth)).or_insert_with(|| nth_example(shape, place.nth))
        })
    }
}

fn nth_example<'a>(shape: &'a Shape<'a>, nth: usize) -> Option<Value<'a>> {
    let mut seen = FxHashSet::default();
    examples(shape).filter(|it| seen.insert(it.text)).take(nth + 1).last()
}

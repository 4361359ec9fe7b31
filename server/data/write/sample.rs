//! A skeleton document: every node once, with one case of each choice, and valid where it can be.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Content, Output, Spelling, examples, text_of};
use crate::data::fault::{Code, Fault};
use crate::data::model::{Model, Shape};
use crate::data::path::{self, Step};
use crate::data::read::{Data, Options};
use crate::data::tree::{Origin, Tree};
use crate::data::values::Value;
use crate::schema::NodeKind;
use crate::syntax::data::{Document, Encoding};
use crate::workspace::Severity;
use crate::workspace::settings::DataType;

const MAX_NODES: usize = 200_000;

/// Of a list whose `min-elements` asks for more.
const MAX_ENTRIES: u64 = 16;

/// Leaving a node out may break the constraints of others, which then go too.
const MAX_ROUNDS: usize = 12;

pub struct Extent<'e> {
    pub path: Option<&'e str>,
    pub depth: Option<usize>,
    pub has_state: bool,
}

struct Sampler<'a> {
    has_state: bool,
    /// The nodes that would break a constraint. The check has its own shapes, so these go by path.
    left_out: FxHashSet<String>,
    values: FxHashMap<(*const Shape<'a>, usize), Option<Value<'a>>>,
    count: usize,
}

/// With a warning if it is not valid.
pub fn sample<'a>(
    model: &'a Model<'a>,
    extent: &Extent,
    encoding: Encoding,
) -> Result<(String, Option<String>), String> {
    let steps =
        path::location(model, extent.path.unwrap_or("/")).map_err(|it| format!("--path: {it}"))?.0;
    if let Some(absent) = steps.iter().find(|it| it.shape.lack.is_some()) {
        return Err(format!("--path: the module set does not have {}", absent.shape));
    }
    let has_state = extent.has_state || steps.iter().any(|it| it.shape.is_state);
    let is_datastore = !steps.iter().any(|it| it.shape.is_operation());
    let data_type =
        is_datastore.then_some(if has_state { DataType::Data } else { DataType::Config });
    let mut sampler = Sampler {
        has_state,
        left_out: FxHashSet::default(),
        values: FxHashMap::default(),
        count: 0,
    };
    let mut round = 0;
    loop {
        (round, sampler.count) = (round + 1, 0);
        let tops =
            sampler.children(model.root(), &steps, extent.depth.unwrap_or(usize::MAX), None, 0);
        if sampler.count > MAX_NODES {
            return Err(format!(
                "the sample has more nodes than the limit of {MAX_NODES}; narrow it with --path or --depth"
            ));
        }
        let text = text_of(model, &tops, encoding);
        let known = sampler.left_out.len();
        let errors = sampler.check(model, Document::parse(text.clone(), encoding), data_type)?;
        if sampler.left_out.len() > known && round < MAX_ROUNDS {
            continue;
        }
        let warning = match errors.first() {
            _ if tops.is_empty() => Some("the modules have no configuration; --state adds state, and --path takes an operation".into()),
            Some(first) => Some(format!("the sample is not valid until you fill it in ({} in all): {} at {}", errors.len(), first.message, first.path)),
            None => None,
        };
        return Ok((text, warning));
    }
}

impl<'a> Sampler<'a> {
    /// Notes the nodes that have to go.
    fn check(
        &mut self,
        model: &Model,
        document: Document,
        data_type: Option<DataType>,
    ) -> Result<Vec<Fault>, String> {
        let schema = model.modules.schema(model.workspace());
        let model = Model::new(&schema, model.modules);
        let mut data = Data::read(&model, &document, &Options { data_type, ..Options::default() })?;
        data.check_constraints();
        data.trees.iter().for_each(|tree| self.leave_out_the_faulty(tree));
        Ok(data.faults().into_iter().filter(|it| it.severity == Severity::Error).collect())
    }

    fn leave_out_the_faulty<'t>(&mut self, tree: &Tree<'t>) {
        for (fault, item, _) in tree.faults.iter().filter(|it| tree[it.1].origin == Origin::Written)
        {
            let shape = tree[*item].shape;
            let Some(parent) = shape.parent else { continue };
            match fault.code {
                Code::When => {
                    let alike = parent
                        .children()
                        .iter()
                        .filter(|it| it.conditions.starts_with(&shape.conditions));
                    self.left_out.extend(alike.map(Shape::path));
                }
                Code::Reference if shape.is_key() && !parent.is_mandatory() => {
                    self.left_out.insert(parent.path());
                }
                Code::Must | Code::Reference | Code::Value
                    if !shape.is_key() && !shape.is_mandatory() =>
                {
                    self.left_out.insert(shape.path());
                }
                _ => {}
            }
        }
    }

    /// `steps` is what is left of the path, `depth` how many levels may follow it, and `own` the step to
    /// `parent`. In the `nth` entry of a list, each leaf has its `nth` example.
    fn children(
        &mut self,
        parent: &'a Shape<'a>,
        steps: &[Step<'a>],
        depth: usize,
        own: Option<&Step<'a>>,
        nth: usize,
    ) -> Vec<Output<'a>> {
        let (members, next) = (parent.members(), steps.first());
        let is_above_operation =
            steps.iter().any(|it| it.shape.is_operation() || it.shape.is_structure);
        let is_possible = |it: &&'a Shape<'a>| {
            let is_datastore =
                !it.is_operation() && !it.is_structure && (self.has_state || !it.is_state);
            it.lack.is_none()
                && !it.is_obsolete()
                && is_datastore
                && (self.left_out.is_empty() || !self.left_out.contains(&it.path()))
        };
        let is_needed = |it: &'a Shape<'a>| {
            let is_of_mandatory_choice =
                members.cases_around(it.case).any(|it| members.choices[it.0 as usize].is_mandatory);
            // The keys of OpenConfig's lists refer to the leaves of such a container.
            let holds_keys = it.is_always_there()
                && parent
                    .keys()
                    .any(|key| key.node.and_then(|it| it.leafref_target()?.parent()) == it.node);
            it.is_mandatory()
                || is_of_mandatory_choice
                || holds_keys
                || (it.is_always_there() && self.demands(it))
        };
        let is_key_target = |it: &Shape<'a>| {
            parent.parent.is_some_and(|list| {
                list.keys().any(|key| key.node.and_then(|it| it.leafref_target()) == it.node)
            })
        };
        let is_wanted = |it: &&'a Shape<'a>| match next {
            Some(_) if is_above_operation || parent.parent.is_none() => false,
            None if depth > 0 => true,
            _ => is_needed(it) || is_key_target(it),
        };
        let mut candidates: Vec<_> = parent
            .children()
            .iter()
            .filter(|it| !it.is_key())
            .filter(is_possible)
            .filter(is_wanted)
            .collect();
        candidates.retain(|&it| next.is_none_or(|next| next.shape != it));
        // The first to come decides its choices: the path, and then the default cases.
        let is_default = |it: &Shape| {
            members
                .cases_around(it.case)
                .all(|(choice, case)| members.choices[choice as usize].default == Some(case))
        };
        candidates.sort_by_key(|it| !is_default(it));
        let mut chosen: Vec<&'a Shape<'a>> = next.map(|it| it.shape).into_iter().collect();
        for shape in candidates {
            if shape.case.is_none()
                || !chosen.iter().any(|it| members.exclude_each_other(it.case, shape.case))
            {
                chosen.push(shape);
            }
        }
        chosen.sort_by_key(|it| it.index);
        let mut outputs = Vec::new();
        for shape in parent.keys().chain(chosen) {
            let step = next.filter(|it| it.shape == shape);
            let (steps, depth) = match (step, next) {
                (Some(_), _) => (&steps[1..], depth),
                (None, Some(_)) => (&[][..], 0),
                (None, None) => (steps, depth.saturating_sub(1)),
            };
            for entry in 0..shape.min_elements().clamp(1, MAX_ENTRIES) as usize {
                let step = step.filter(|_| entry == 0).or(own.filter(|_| !shape.is_repeated()));
                outputs.extend(self.node(
                    shape,
                    steps,
                    depth,
                    step,
                    if shape.is_repeated() { entry } else { nth },
                ));
            }
        }
        outputs
    }

    fn demands(&self, container: &'a Shape<'a>) -> bool {
        let members = container.members();
        let is_demanded = |it: &'a Shape<'a>| {
            it.case.is_none() && (it.is_mandatory() || (it.is_always_there() && self.demands(it)))
        };
        members.choices.iter().any(|it| it.is_mandatory)
            || members.demanding(self.has_state).any(is_demanded)
    }

    fn node(
        &mut self,
        shape: &'a Shape<'a>,
        steps: &[Step<'a>],
        depth: usize,
        step: Option<&Step<'a>>,
        nth: usize,
    ) -> Option<Output<'a>> {
        self.count += 1;
        let content = match shape.kind {
            _ if self.count > MAX_NODES => return None,
            NodeKind::Leaf | NodeKind::LeafList => {
                let is_about_it = |key: &Shape<'a>| {
                    key == shape || key.node.and_then(|it| it.leafref_target()) == shape.node
                };
                let given = step
                    .and_then(|it| it.values.iter().find(|it| is_about_it(it.0)))
                    .map(|it| it.1);
                let value = given.or_else(|| {
                    *self.values.entry((shape, nth)).or_insert_with(|| nth_example(shape, nth))
                });
                let is_needed = shape.is_key()
                    || shape.is_mandatory()
                    || step.is_some_and(|it| it.shape == shape);
                value
                    .map(|it| Content::Value(it.text, Spelling::of(Some(it.alternative))))
                    .or(is_needed.then(|| Content::Value("", Spelling::of(None))))?
            }
            _ => Content::Children(self.children(shape, steps, depth, step, nth)),
        };
        let is_empty =
            matches!(&content, Content::Children(it) if it.is_empty()) && shape.is_always_there();
        let is_pointless = is_empty
            && depth > 0
            && step.is_none_or(|it| it.shape != shape)
            && shape.case.is_none();
        (!is_pointless).then(|| Output::of(shape, content))
    }
}

fn nth_example<'a>(shape: &'a Shape<'a>, nth: usize) -> Option<Value<'a>> {
    let mut seen = FxHashSet::default();
    examples(shape).filter(|it| seen.insert(it.text)).take(nth + 1).last()
}

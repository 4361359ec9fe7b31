//! A skeleton document: every node once, with one case of each choice, and valid where it can be.
//!
//! A draft is written and checked. What the check finds changes the plan for the next.

mod draft;
mod plan;

use draft::Draft;
use plan::Plan;

use super::text_of;
use crate::data::fault::Fault;
use crate::data::model::Model;
use crate::data::path;
use crate::data::read::{Data, Options};
use crate::syntax::data::{Document, Encoding};
use crate::workspace::Severity;
use crate::workspace::settings::DataType;

/// Leaving a node out may break the constraints of others, which then go too.
const MAX_ROUNDS: usize = 12;

#[derive(Clone, Copy, Default)]
pub struct Extent<'e> {
    /// Of other modules it has only what these need. None means all.
    pub modules: &'e [String],
    pub path: Option<&'e str>,
    pub depth: Option<usize>,
    pub has_state: bool,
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
    let modules = if steps.is_empty() { extent.modules } else { &[] };
    let mut draft = Draft::new(model, Extent { has_state, modules, ..*extent });
    let (mut plan, mut round) = (Plan::default(), 0);
    loop {
        round += 1;
        let tops = draft.write(&plan, &steps)?;
        let (text, before) = (text_of(model, &tops, encoding), plan.size());
        let errors = check(model, &Document::parse(text.clone(), encoding), data_type, &mut plan)?;
        if plan.size() > before && round < MAX_ROUNDS {
            continue;
        }
        let warning = match errors.first() {
            _ if tops.is_empty() => Some("the sample has no configuration; --state adds state, and --path takes an operation".into()),
            Some(first) => Some(format!("the sample is not valid until you fill it in ({} in all): {} at {}", errors.len(), first.message, first.path)),
            None => None,
        };
        return Ok((text, warning));
    }
}

/// With a model of its own, since a model cannot outlive a document that it has read.
fn check(
    model: &Model,
    document: &Document,
    data_type: Option<DataType>,
    plan: &mut Plan,
) -> Result<Vec<Fault>, String> {
    let schema = model.modules.schema(model.workspace());
    let model = Model::new(&schema, model.modules);
    let mut data = Data::read(&model, document, &Options { data_type, ..Options::default() })?;
    data.check_constraints();
    let errors = data.faults().into_iter().filter(|it| it.severity == Severity::Error).collect();
    data.trees.iter_mut().for_each(|tree| plan.learn_from(tree));
    Ok(errors)
}

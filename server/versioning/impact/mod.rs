//! What an upgrade does to one document (draft-ietf-netmod-yang-versioning-reqs section 5, 5.3).
//!
//! The document is read against the old modules and the new. What is wrong only with the new has
//! become invalid, and what reads otherwise has changed its meaning. The report supplies the causes.

mod causes;
mod defaults;
mod faults;
mod items;

use std::sync::Arc;

use super::compare::{Change, Class, Reached};
use super::report::{Report, Side};
use crate::data::{ChosenSet, Code, Data, Fault, ItemId, Model, Modules, Options, Origin, Tree};
use crate::module_set::ModuleSet;
use crate::syntax::Span;
use crate::syntax::data::Document;
use crate::workspace::Severity;
use crate::workspace::settings::DataType;
use causes::Causes;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    Invalid,
    /// Obsolete, or deprecated on a device that does not promise such nodes.
    Unsupported,
    Meaning,
    Deprecated,
}

impl Effect {
    pub const ALL: [Effect; 4] =
        [Effect::Invalid, Effect::Unsupported, Effect::Meaning, Effect::Deprecated];

    pub fn name(self) -> &'static str {
        match self {
            Effect::Invalid => "invalid",
            Effect::Unsupported => "unsupported",
            Effect::Meaning => "meaning",
            Effect::Deprecated => "deprecated",
        }
    }

    pub fn class(self) -> Class {
        if self == Effect::Deprecated { Class::Compatible } else { Class::Breaking }
    }
}

pub struct Impact<'r> {
    pub effect: Effect,
    /// In the document's source. For what is not written, that of the nearest ancestor that is.
    pub span: Span,
    /// As RFC 7951 writes an instance-identifier.
    pub path: String,
    pub message: String,
    pub node: Option<Reached>,
    pub cause: Option<&'r Change>,
}

pub struct Upgrade<'r> {
    /// In the order of the document.
    pub impacts: Vec<Impact<'r>>,
    /// What is wrong with the old modules already, or cannot be checked, and so is not judged.
    pub unjudged: Vec<Fault>,
}

/// The module sets of the two sides, for any number of documents.
pub struct Judge<'r> {
    sides: [&'r Side; 2],
    sets: [ChosenSet; 2],
    causes: Causes<'r>,
}

impl<'r> Judge<'r> {
    pub fn new(sides: [&'r Side; 2], report: &'r Report) -> Result<Judge<'r>, String> {
        let set = |side: &Side| {
            let set: Arc<ModuleSet> =
                side.device.clone().map_or_else(|| side.whole_set().map(Arc::new), Ok)?;
            Ok::<_, String>(ChosenSet::of_set(set))
        };
        Ok(Judge { sides, sets: [set(sides[0])?, set(sides[1])?], causes: Causes::of(report) })
    }

    /// Fails, with the place if there is one, on a document of which nothing can be said.
    pub fn upgrade(
        &self,
        document: &Document,
        options: Options,
    ) -> Result<Upgrade<'r>, (Option<Span>, String)> {
        if let Some(error) = document.errors().first() {
            return Err((Some(document.in_source(error.span)), error.message.to_string()));
        }
        let modules = |index: usize| {
            let side = self.sides[index];
            Modules::for_documents(
                &side.workspace,
                &side.start(),
                &[document],
                &self.sets[index],
                options.at,
            )
        };
        let unplaced = |message| (None, message);
        let modules = [modules(0).map_err(unplaced)?, modules(1).map_err(unplaced)?];
        let schemas = [0, 1].map(|it| modules[it].schema(&self.sides[it].workspace));
        let models = [0, 1].map(|it| Model::new(&schemas[it], &modules[it]));
        let read = |index: usize, data_type| {
            Data::read(&models[index], document, &Options { data_type, ..options })
                .map_err(unplaced)
        };

        // Content decides the type, so a node that has become state would change it.
        let mut old = read(0, options.data_type)?;
        let data_type = options.data_type.or(old
            .trees
            .iter()
            .all(is_configuration)
            .then_some(DataType::Config));
        if old.trees.iter().any(|it| data_type.is_some_and(|wanted| it.data_type != wanted)) {
            old = read(0, data_type)?;
        }
        let mut new = read(1, data_type)?;
        old.check_constraints();
        new.check_constraints();
        let faults = [old.faults(), new.faults()];
        if let Some(limit) = faults
            .iter()
            .flatten()
            .find(|it| it.code == Code::Limit && it.severity == Severity::Error)
        {
            return Err((Some(limit.span), limit.message.clone()));
        } else if !old.trees.iter().any(|tree| written(tree).next().is_some()) {
            let first = faults[0].first();
            let cause = first.map_or(String::new(), |it| format!(": {}", it.message));
            return Err((
                first.map(|it| it.span),
                format!("it has no data of the old modules{cause}"),
            ));
        }

        // A folder has modules that the device may lack, and only a library tells.
        let has_all_modules = self.sides[1].workspace.flags().library.is_some();
        let mut upgrade = faults::compare(faults, [&old, &new], &self.causes, has_all_modules);
        for old in &mut old.trees {
            let new = new.trees.iter_mut().find(|it| it.holder == old.holder);
            items::compare(old, new, &self.causes, has_all_modules, &mut upgrade.impacts);
        }
        upgrade.impacts.sort_by_key(|it| (it.span.start, it.effect));
        Ok(upgrade)
    }
}

fn written<'t>(tree: &'t Tree) -> impl Iterator<Item = ItemId> + 't {
    tree.ids().filter(|&it| tree[it].origin == Origin::Written)
}

/// The reply to a `get-config` is a whole configuration too.
fn is_configuration(tree: &Tree) -> bool {
    matches!(tree.data_type, DataType::Config | DataType::Get)
        && written(tree).all(|it| !tree[it].shape.is_state)
}

//! Which features a module set supports.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::condition::truth;
use super::set::{Compiled, ModuleSet};
use crate::syntax::argument::name::{QName, is_identifier};
use crate::syntax::{Keyword, Stmt};
use crate::workspace::SourceFile;

/// `module:a,b`. `module:` is no feature, and `*` is every module or every feature.
#[derive(Clone, Debug)]
pub struct Selection {
    module: String,
    features: Vec<String>,
}

const ALL: &str = "*";

/// Features that depend on each other are followed this far, which bounds the recursion.
const MAX_CHAIN: usize = 1000;

impl std::str::FromStr for Selection {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Selection, &'static str> {
        const FORM: &str = "expected MODULE:FEATURE,FEATURE, or MODULE: for none of its features";
        let (module, list) = text.split_once(':').ok_or(FORM)?;
        let features = list.split(',').map(str::trim).filter(|it| !it.is_empty());
        let selection = Selection {
            module: module.trim().into(),
            features: features.map(Into::into).collect(),
        };
        let mut names = selection.features.iter().chain(std::slice::from_ref(&selection.module));
        if !names.all(|it| it == ALL || is_identifier(it)) {
            return Err(FORM);
        } else if selection.module == ALL && selection.features.iter().any(|it| it != ALL) {
            return Err("a feature needs the name of its module");
        }
        Ok(selection)
    }
}

impl Selection {
    /// `None` for `*`.
    pub fn module(&self) -> Option<&str> {
        Some(self.module.as_str()).filter(|it| *it != ALL)
    }
}

/// A module's name and that of one of its features.
type FeatureName<'a> = (&'a str, &'a str);

/// Each with the file and the statement that define it.
type Features<'a> = BTreeMap<FeatureName<'a>, (&'a SourceFile, Stmt<'a>)>;

fn defined_in(module: &Compiled) -> Features<'_> {
    let each = module.files().flat_map(|file| {
        let features =
            file.tree.body(|it| it == Keyword::Feature).filter(|it| is_identifier(it.arg()));
        features.map(move |it| ((module.file.name(), it.arg()), (file, it)))
    });
    each.collect()
}

/// `None` if no selection is about `module`.
fn selected_in<'a>(selections: &'a [Selection], module: &str) -> Option<BTreeSet<&'a str>> {
    let mut lists = selections.iter().filter(|it| it.module == module).peekable();
    lists.peek()?;
    Some(lists.flat_map(|it| it.features.iter().map(String::as_str)).collect())
}

impl ModuleSet {
    /// An implemented module supports the features that are selected for it, else those selected for
    /// `*`, else all; and of these only the ones whose own `if-feature` holds (RFC 7950 section 7.20.1).
    pub fn select_features(&mut self, selections: &[Selection]) -> Result<(), String> {
        let supported = whose_conditions_hold(self.selected(selections)?, selections)?;
        let mut by_module: FxHashMap<String, Vec<String>> = FxHashMap::default();
        for (module, feature) in supported.into_keys() {
            by_module.entry(module.into()).or_default().push(feature.into());
        }
        for module in
            Arc::make_mut(&mut self.listing).modules.iter_mut().filter(|it| it.implemented)
        {
            module.features = by_module.remove(&module.name).unwrap_or_default();
        }
        Ok(())
    }

    pub fn assume_every_feature(&mut self) {
        self.has_every_feature = true;
    }

    fn selected(&self, selections: &[Selection]) -> Result<Features<'_>, String> {
        let is_stranger =
            |it: &&Selection| it.module != ALL && self.implemented(&it.module).is_none();
        if let Some(it) = selections.iter().find(is_stranger) {
            return Err(format!("\"{}\" is not among the implemented modules", it.module));
        }
        let implemented = self.modules().par_iter().filter(|it| it.implemented);
        let mut all = Features::new();
        for module in implemented.filter_map(|it| self.compiled(it)).collect::<Vec<_>>() {
            let (name, defined) = (module.file.name(), defined_in(module));
            let wanted = selected_in(selections, name).or_else(|| selected_in(selections, ALL));
            let mut wanted = wanted.unwrap_or([ALL].into());
            let wants_all = wanted.remove(ALL);
            if let Some(unknown) = wanted.iter().find(|it| !defined.contains_key(&(name, **it))) {
                return Err(format!("module \"{name}\" has no feature \"{unknown}\""));
            }
            all.extend(defined.into_iter().filter(|(it, _)| wants_all || wanted.contains(it.1)));
        }
        Ok(all)
    }
}

/// Fails if that leaves out a feature that a selection names.
fn whose_conditions_hold<'a>(
    mut selected: Features<'a>,
    selections: &[Selection],
) -> Result<Features<'a>, String> {
    // One pass settles all but cycles and the longest chains.
    loop {
        let conditions = Conditions { selected: &selected, failures: RefCell::default() };
        let failed = |&name: &FeatureName<'a>| Some((name, conditions.failure(name, 0)?));
        let unsupported: Vec<_> = selected.keys().filter_map(failed).collect();
        if unsupported.is_empty() {
            return Ok(selected);
        }
        for ((module, feature), condition) in unsupported {
            if selected_in(selections, module).is_some_and(|it| it.contains(feature)) {
                return Err(format!(
                    "feature \"{feature}\" of \"{module}\" needs \"{condition}\"; only the selected \
                     features of implemented modules are supported"
                ));
            }
            selected.remove(&(module, feature));
        }
    }
}

/// Evaluates the `if-feature` statements of the selected features, each once.
struct Conditions<'s, 'a> {
    selected: &'s Features<'a>,
    /// The condition that is false, if one is. Also `None` during the evaluation, which ends a cycle.
    failures: RefCell<FxHashMap<FeatureName<'a>, Option<&'a str>>>,
}

impl<'a> Conditions<'_, 'a> {
    fn failure(&self, name: FeatureName<'a>, depth: usize) -> Option<&'a str> {
        if let Some(&known) = self.failures.borrow().get(&name) {
            return known;
        }
        self.failures.borrow_mut().insert(name, None);
        let &(file, feature) = self.selected.get(&name)?;
        let is_supported = |needed: QName<'a>| {
            let module = needed.prefix.map_or(Some(name.0), |it| file.module_of_prefix(it))?;
            let needed = (module, needed.name);
            // A module that is only imported has no features.
            if !self.selected.contains_key(&needed) {
                return Some(false);
            }
            (depth < MAX_CHAIN).then(|| self.failure(needed, depth + 1).is_none())
        };
        let mut conditions = feature.children_of(Keyword::IfFeature).map(Stmt::arg);
        let failure = conditions.find(|it| truth(it, &is_supported) == Some(false));
        self.failures.borrow_mut().insert(name, failure);
        failure
    }
}

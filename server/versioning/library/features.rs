//! Which features a module set supports.

use std::cell::RefCell;
use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::{Entry, ModuleSet};
use crate::syntax::argument::name::{QName, is_identifier};
use crate::syntax::{Keyword, Stmt};
use crate::versioning::device::truth;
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

impl Entry {
    fn defined_features(&self) -> impl Iterator<Item = (&SourceFile, Stmt<'_>)> {
        self.submodules.iter().chain([&self.file]).flat_map(|file| {
            let features = file.tree.body(|it| it == Keyword::Feature);
            features.filter(|it| is_identifier(it.arg())).map(|it| (&**file, it))
        })
    }
}

impl ModuleSet {
    /// An implemented module supports the features that are selected for it, else those selected for
    /// `*`, else all; and of these only the ones whose own `if-feature` holds (RFC 7950 section 7.20.1).
    pub fn select_features(&mut self, selections: &[Selection]) -> Result<(), String> {
        if let Some(it) = selections
            .iter()
            .find(|it| it.module != ALL && !self.implemented.contains_key(&it.module))
        {
            return Err(format!("\"{}\" is not among the implemented modules", it.module));
        }
        let selected = |module: &str| {
            let mut lists = selections.iter().filter(|it| it.module == module).peekable();
            lists.peek()?;
            Some(
                lists
                    .flat_map(|it| it.features.iter().map(String::as_str))
                    .collect::<BTreeSet<_>>(),
            )
        };
        for (name, key) in &self.implemented {
            let Some(entry) = self.entries.get_mut(key) else { continue };
            let mut wanted = selected(name).or_else(|| selected(ALL)).unwrap_or([ALL].into());
            let wants_all = wanted.remove(ALL);
            let mut features: BTreeSet<String> =
                entry.defined_features().map(|it| it.1.arg().into()).collect();
            if let Some(unknown) = wanted.iter().find(|it| !features.contains(**it)) {
                return Err(format!("module \"{name}\" has no feature \"{unknown}\""));
            }
            features.retain(|it| wants_all || wanted.contains(it.as_str()));
            entry.features = features;
        }
        // One pass settles all but cycles and the longest chains.
        loop {
            let unsupported = Conditions::of(self).unsupported();
            if unsupported.is_empty() {
                return Ok(());
            }
            for (module, feature, condition) in unsupported {
                if selected(&module).is_some_and(|it| it.contains(feature.as_str())) {
                    return Err(format!(
                        "feature \"{feature}\" of \"{module}\" needs \"{condition}\"; only the \
                         selected features of implemented modules are supported"
                    ));
                }
                self.implemented_entry(&module).map(|entry| entry.features.remove(&feature));
            }
        }
    }
}

/// A module's name and that of one of its features.
type FeatureName<'a> = (&'a str, &'a str);

/// Evaluates the `if-feature` statements of the selected features, each once.
struct Conditions<'a> {
    selected: BTreeMap<FeatureName<'a>, (&'a SourceFile, Stmt<'a>)>,
    /// The condition that is false, if one is. Also `None` during the evaluation, which ends a cycle.
    failures: RefCell<FxHashMap<FeatureName<'a>, Option<&'a str>>>,
}

impl<'a> Conditions<'a> {
    fn of(set: &'a ModuleSet) -> Conditions<'a> {
        let selected = set.entries.values().flat_map(|entry| {
            let features =
                entry.defined_features().filter(|it| entry.features.contains(it.1.arg()));
            features.map(|it| ((entry.file.name(), it.1.arg()), it))
        });
        Conditions { selected: selected.collect(), failures: RefCell::default() }
    }

    /// Each as its module, its name and the condition that is false.
    fn unsupported(&self) -> Vec<(String, String, String)> {
        let failed = |&name: &FeatureName<'a>| {
            Some((name.0.into(), name.1.into(), self.failure(name, 0)?.into()))
        };
        self.selected.keys().filter_map(failed).collect()
    }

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

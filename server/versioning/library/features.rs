//! Which features a module set supports.

use std::collections::BTreeSet;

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
            let features =
                file.tree.root().into_iter().flat_map(|it| it.children_of(Keyword::Feature));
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
        loop {
            let unsupported = self.features_with_false_conditions();
            if unsupported.is_empty() {
                return Ok(());
            }
            for (module, feature, condition) in unsupported {
                if selected(&module).is_some_and(|it| it.contains(feature.as_str())) {
                    return Err(format!(
                        "feature \"{feature}\" of \"{module}\" needs \"{condition}\""
                    ));
                }
                self.implemented_entry(&module).map(|entry| entry.features.remove(&feature));
            }
        }
    }

    /// Each as its module, its name and the condition.
    fn features_with_false_conditions(&self) -> Vec<(String, String, String)> {
        let implemented = |name: &str| self.entries.get(self.implemented.get(name)?);
        let mut found = Vec::new();
        for (module, entry) in self.implemented.keys().filter_map(|it| Some((it, implemented(it)?)))
        {
            for (file, feature) in
                entry.defined_features().filter(|it| entry.features.contains(it.1.arg()))
            {
                let is_supported = |name: QName| {
                    let module =
                        name.prefix.map_or(Some(module.as_str()), |it| file.module_of_prefix(it));
                    Some(implemented(module?)?.features.contains(name.name))
                };
                let mut conditions = feature.children_of(Keyword::IfFeature).map(Stmt::arg);
                let failed = conditions.find(|it| truth(it, &is_supported) == Some(false));
                found.extend(failed.map(|it| (module.clone(), feature.arg().into(), it.into())));
            }
        }
        found
    }
}

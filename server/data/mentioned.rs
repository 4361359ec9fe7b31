//! The modules that documents name.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::sync::Arc;

use super::envelope;
use crate::syntax::Keyword;
use crate::syntax::argument::name::{QName, is_identifier};
use crate::syntax::data::{Document, Element, Encoding};
use crate::workspace::{SourceFile, Workspace};

/// No document is searched for more.
const MAX_MODULES: usize = 5_000;

/// Of the names that follow one prefix in values. One that is an identity settles the matter.
const MAX_NAMES: usize = 8;

/// Stands for a name that is certainly a node's.
const NODE: &str = "";

/// A module by what a document calls it.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Mention {
    /// With the revision that an instance-data file gives. These come first, and so decide.
    Listed(String, Option<String>),
    Name(String),
    Namespace(String),
}

/// Each with the names that it qualifies. What stands before a colon in a value may be anything.
#[derive(Default, PartialEq)]
pub struct Mentioned(BTreeMap<Mention, BTreeSet<String>>);

impl Mention {
    fn new(spelling: &str, encoding: Encoding) -> Mention {
        match encoding {
            Encoding::Xml => Mention::Namespace(spelling.into()),
            Encoding::Json => Mention::Name(spelling.into()),
        }
    }

    fn spelling(&self) -> &str {
        let (Mention::Listed(it, _) | Mention::Name(it) | Mention::Namespace(it)) = self;
        it
    }
}

/// With the name of each if the value is one name, as an identity is, and `NODE` if it is a path.
fn prefixes_in(value: &str) -> impl Iterator<Item = (&str, &str)> {
    let value = if value.contains(':') { value.trim() } else { "" };
    let is_path = value.starts_with('/');
    let names =
        value.split(move |c| is_path && "/[]='\" ".contains(c)).map(|it| QName::split(it, 0));
    names
        .filter(QName::is_valid)
        .filter_map(move |it| Some((it.prefix?, if is_path { NODE } else { it.name })))
}

impl Mentioned {
    pub fn in_all(documents: &[&Document], at: Option<&str>) -> Mentioned {
        let mut found = Mentioned::default();
        for (module, _) in prefixes_in(&format!("/{}", at.unwrap_or_default())) {
            found.note(Mention::Name(module.into()), [NODE]);
        }
        documents.iter().for_each(|it| found.add(it));
        found
    }

    fn note<'n>(&mut self, mention: Mention, names: impl IntoIterator<Item = &'n str>) {
        if self.0.len() < MAX_MODULES {
            self.0.entry(mention).or_default().extend(names.into_iter().map(String::from));
        }
    }

    fn add(&mut self, document: &Document) {
        let encoding = document.encoding();
        let mut is_used = vec![false; document.namespaces().count()];
        let mut in_values = BTreeMap::<&str, BTreeSet<&str>>::new();
        for element in document.elements() {
            element.namespace_index().into_iter().for_each(|it| is_used[it] = true);
            let own = (!element.has_children()).then(|| Element::value(element));
            for (prefix, name) in own.into_iter().flat_map(prefixes_in) {
                let spelling = if encoding == Encoding::Xml {
                    element.namespace_of(prefix)
                } else {
                    Some(prefix)
                };
                let Some(spelling) = spelling.filter(|_| in_values.len() < MAX_MODULES) else {
                    continue;
                };
                let names = in_values.entry(spelling).or_default();
                if names.len() < MAX_NAMES {
                    names.insert(name);
                }
            }
            for namespace in element.attributes().filter_map(|it| it.namespace()) {
                in_values.entry(namespace).or_default().insert(NODE);
            }
        }
        for (name, revision) in envelope::listed_modules(document) {
            self.note(Mention::Listed(name, revision), [NODE]);
        }
        for (spelling, is_used) in document.namespaces().zip(is_used) {
            self.note(Mention::new(spelling, encoding), is_used.then_some(NODE));
        }
        in_values
            .into_iter()
            .for_each(|(spelling, names)| self.note(Mention::new(spelling, encoding), names));
    }

    /// What could be the names of the modules whose nodes are used.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        let used = self.0.iter().filter(|it| it.1.contains(NODE));
        used.filter_map(|it| it.0.spelling().rsplit([':', '/']).next())
    }

    /// Those whose nodes or identities are used, and those that are merely named.
    pub fn files(
        &self,
        workspace: &Workspace,
        from: &Path,
        is_wanted: impl Fn(&str) -> bool,
    ) -> [Vec<Arc<SourceFile>>; 2] {
        let known = std::cell::LazyCell::new(|| workspace.module_names(from));
        let (mut found, mut seen) = ([Vec::new(), Vec::new()], BTreeSet::new());
        for (mention, names) in self.0.iter().filter(|it| is_wanted(it.0.spelling())) {
            let file = match mention {
                Mention::Namespace(it) if envelope::is_protocol(it) => None,
                Mention::Namespace(it) => workspace.module_with_namespace(from, it),
                _ if !is_identifier(mention.spelling()) => None,
                Mention::Listed(name, revision) => workspace.find(from, name, revision.as_deref()),
                Mention::Name(it) if !names.contains(NODE) && known.binary_search(it).is_err() => {
                    None
                }
                Mention::Name(it) => workspace.find(from, it, None),
            };
            let Some(file) =
                file.filter(|it| !it.is_submodule() && seen.insert(it.name().to_owned()))
            else {
                continue;
            };
            let is_used = names.contains(NODE) || {
                let mut body =
                    file.tree.body(|it| matches!(it, Keyword::Identity | Keyword::Include));
                body.any(|it| {
                    names.contains(it.arg()) || (it.is(Keyword::Include) && !names.is_empty())
                })
            };
            found[usize::from(!is_used)].push(file);
        }
        found
    }
}

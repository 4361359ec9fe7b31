//! What a library lists.

/// The module that defines all three models of the library.
pub const LIBRARY_MODULE: &str = "ietf-yang-library";

#[derive(Clone, Debug, Default)]
pub struct Listing {
    /// Sorted by name and revision.
    pub modules: Vec<ListedModule>,
    /// A warning for each entry that could not be used.
    pub left_out: Vec<String>,
    pub deprecated: DeprecatedNodes,
}

/// Where a device does not promise to implement them.
#[derive(Clone, Debug, Default)]
pub struct DeprecatedNodes {
    /// The modules whose `deprecated-nodes-present` is false.
    pub lacking: Vec<String>,
    /// Whether `deprecated-nodes-implemented` is false for a whole schema.
    pub are_unpromised: bool,
}

impl DeprecatedNodes {
    pub fn may_lack(&self, module: &str) -> bool {
        self.are_unpromised || self.lacking.iter().any(|it| it == module)
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ListedModule {
    pub name: String,
    pub revision: Option<String>,
    pub implemented: bool,
    /// Sorted.
    pub features: Vec<String>,
    pub deviations: Vec<String>,
    pub submodules: Vec<(String, Option<String>)>,
}

impl Listing {
    /// A revision that several module sets list has all that any of them gives it.
    pub fn new(mut modules: Vec<ListedModule>, left_out: Vec<String>) -> Listing {
        fn key(module: &ListedModule) -> (&str, &Option<String>, bool) {
            (&module.name, &module.revision, module.implemented)
        }
        fn tidy<T: Ord>(list: &mut Vec<T>) {
            list.sort();
            list.dedup();
        }
        modules.sort_by(|a, b| key(a).cmp(&key(b)));
        modules.dedup_by(|repeat, first| {
            let is_repeat = key(repeat) == key(first);
            if is_repeat {
                first.features.append(&mut repeat.features);
                first.deviations.append(&mut repeat.deviations);
                first.submodules.append(&mut repeat.submodules);
            }
            is_repeat
        });
        for module in &mut modules {
            tidy(&mut module.features);
            tidy(&mut module.deviations);
            tidy(&mut module.submodules);
        }
        Listing { modules, left_out, deprecated: DeprecatedNodes::default() }
    }

    /// The implemented revision, else the newest that is only imported.
    pub fn module(&self, name: &str) -> Option<&ListedModule> {
        let first = self.modules.partition_point(|module| module.name.as_str() < name);
        let revisions = self.modules[first..].iter().take_while(|module| module.name == name);
        revisions.max_by_key(|module| module.implemented)
    }
}

impl ListedModule {
    pub fn has_feature(&self, name: &str) -> bool {
        self.features.binary_search_by(|it| it.as_str().cmp(name)).is_ok()
    }
}

//! What a device reports of its modules.

pub mod instance;
mod missing;
mod reader;

use std::sync::OnceLock;

pub use reader::parse;

/// The module that defines all three models of the library.
pub const LIBRARY_MODULE: &str = "ietf-yang-library";

#[derive(Debug, Default)]
pub struct DeviceLibrary {
    /// Sorted by name. Of one name, the implemented and the newer come later.
    pub modules: Vec<DeviceModule>,
    /// A warning for each entry that could not be used.
    pub left_out: Vec<String>,
    /// Set once the modules that cannot be found have been reported.
    looked_for: OnceLock<()>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct DeviceModule {
    pub name: String,
    pub revision: Option<String>,
    pub implemented: bool,
    /// Sorted.
    pub features: Vec<String>,
    pub deviations: Vec<String>,
    pub submodules: Vec<(String, Option<String>)>,
}

impl DeviceLibrary {
    /// A revision that several module sets list has all that any of them gives it.
    fn new(mut modules: Vec<DeviceModule>, left_out: Vec<String>) -> DeviceLibrary {
        fn key(module: &DeviceModule) -> (&str, bool, &Option<String>) {
            (&module.name, module.implemented, &module.revision)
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
        DeviceLibrary { modules, left_out, looked_for: OnceLock::new() }
    }

    /// The implemented revision, else the newest that is only imported.
    pub fn module(&self, name: &str) -> Option<&DeviceModule> {
        let through = self.modules.partition_point(|module| module.name.as_str() <= name);
        self.modules[..through].last().filter(|module| module.name == name)
    }
}

impl DeviceModule {
    pub fn has_feature(&self, name: &str) -> bool {
        self.features.binary_search_by(|it| it.as_str().cmp(name)).is_ok()
    }
}

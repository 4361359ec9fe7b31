//! What a device reports of its modules.

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct DeviceLibrary {
    pub modules: Vec<DeviceModule>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct DeviceModule {
    pub name: String,
    pub revision: Option<String>,
    pub implemented: bool,
    pub features: Vec<String>,
    pub deviations: Vec<String>,
    pub submodules: Vec<(String, Option<String>)>,
}

impl DeviceLibrary {
    /// The implemented revision, else the newest that is only imported.
    pub fn module(&self, name: &str) -> Option<&DeviceModule> {
        let named = self.modules.iter().filter(|module| module.name == name);
        named.max_by_key(|module| (module.implemented, &module.revision))
    }
}

pub fn parse(_text: &str) -> Result<DeviceLibrary, String> {
    Err("this is not YANG library data".into())
}

//! The settings for a file: flags, over the nearest settings file, over the editor's.

mod compatibility;
mod data;
mod keys;
mod layer;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use ignore::gitignore::{Gitignore, GitignoreBuilder};

pub use compatibility::{Compatibility, Rating, TextRating};
pub use data::{DataEntry, DataSettings};
pub use keys::{DataType, EditorSettings, FormatSettings, Severity};
use keys::{Keys, Level};
use layer::Layer;

use super::{LoadError, Workspace, absolute, folder_of};

pub const FILE_NAME: &str = "yangls.toml";
pub const YANG_LSP_FILE_NAME: &str = "yang.settings";

/// Stands where a path would in the problems of the editor's settings.
const EDITOR: &str = "editor settings";

/// What the command line sets. Paths start from the current folder.
#[derive(Clone, Debug, Default)]
pub struct Overrides {
    pub path: Vec<PathBuf>,
    pub baseline: Option<String>,
    pub library: Option<PathBuf>,
    pub guidelines: bool,
    /// The codes of the rules that fail the run, and so cannot be off.
    pub denied: Vec<String>,
}

/// What the editor sets, in the keys of the settings file.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct FromEditor {
    pub general: serde_json::Value,
    /// For a root that has settings of its own, all of them.
    pub by_folder: BTreeMap<PathBuf, serde_json::Value>,
}

#[derive(Clone, Debug, Default)]
pub struct Settings {
    /// The `yangls.toml` or `yang.settings` that they come from.
    pub file: Option<PathBuf>,
    pub path: Vec<PathBuf>,
    pub baseline: Option<Baseline>,
    pub library: Option<PathBuf>,
    pub guidelines: bool,
    /// Descriptions by tag.
    pub tags: BTreeMap<String, String>,
    pub data: Vec<DataEntry>,
    pub format: FormatSettings,
    pub editor: EditorSettings,
    pub compatibility: Compatibility,
    rules: BTreeMap<String, Level>,
    denied: Vec<String>,
    exclude: Vec<Gitignore>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Baseline {
    /// As it was written: a git ref, unless `folder` exists.
    pub name: String,
    pub folder: PathBuf,
    /// The folder of the settings or the command that named it.
    pub from: PathBuf,
}

impl Settings {
    /// `Some(None)` for a rule that is off.
    pub fn severity_of(&self, code: &str) -> Option<Option<Severity>> {
        self.rules.get(code).map(|it| it.severity()).filter(|it| it.is_some() || !self.denies(code))
    }

    /// Whether `--deny` names the rule, which then runs even if it is off.
    pub fn denies(&self, code: &str) -> bool {
        self.denied.iter().any(|it| it == code)
    }

    /// The keys of `[rules]`.
    pub fn rule_codes(&self) -> impl Iterator<Item = &str> {
        self.rules.keys().map(String::as_str)
    }

    /// Where to say that a problem with them is.
    pub fn source(&self) -> &Path {
        self.file.as_deref().unwrap_or(Path::new(EDITOR))
    }

    pub(super) fn excludes(&self, path: &Path, is_folder: bool) -> bool {
        self.exclude.iter().any(|rules| {
            let inside = path.strip_prefix(rules.path());
            let inside = inside.ok().filter(|it| *it != Path::new(""));
            inside.is_some_and(|it| rules.matched_path_or_any_parents(it, is_folder).is_ignore())
        })
    }

    /// The JSON schema of `yangls.toml`.
    pub fn schema() -> serde_json::Value {
        let generator = schemars::generate::SchemaSettings::draft07().into_generator();
        generator.into_root_schema_for::<Keys>().to_value()
    }
}

impl Workspace {
    pub fn settings(&self, file: &Path) -> Arc<Settings> {
        self.settings_in(folder_of(file))
    }

    pub(super) fn settings_in(&self, folder: &Path) -> Arc<Settings> {
        self.derived.settings_by_folder.get(folder, || {
            let own = self.own_settings(folder);
            if own.file.is_some() {
                return own;
            }
            // A library's imports are resolved as those of the project that uses it.
            let in_use = self.settings_in_use();
            let mut projects = in_use.iter().filter(|settings| settings.file.is_some());
            let names_it = |it: &&Arc<Settings>| it.path.iter().any(|top| folder.starts_with(top));
            let naming = projects.clone().find(names_it);
            let is_outside = self.root_of(folder).is_none();
            let naming = naming.or_else(|| in_use.iter().find(names_it).filter(|_| is_outside));
            let is_entry = self.setup.entry_folders.contains(folder)
                || (folder.has_root() && self.has_buffer_in(folder));
            let is_foreign = is_outside && !is_entry;
            naming.or_else(|| projects.next().filter(|_| is_foreign)).cloned().unwrap_or(own)
        })
    }

    /// Those of the roots, the open files and the files asked about, each once.
    pub fn settings_in_use(&self) -> &[Arc<Settings>] {
        self.derived.projects.get_or_init(|| {
            let mut all: Vec<Arc<Settings>> = Vec::new();
            for settings in self.entry_folders().map(|folder| self.own_settings(folder)) {
                if !all.iter().any(|it| Arc::ptr_eq(it, &settings)) {
                    all.push(settings);
                }
            }
            all
        })
    }

    pub(super) fn entry_folders(&self) -> impl Iterator<Item = &Path> {
        let named = self.roots().iter().chain(&self.setup.entry_folders).map(PathBuf::as_path);
        named.chain(self.buffers.keys().map(|path| folder_of(path)))
    }

    fn own_settings(&self, folder: &Path) -> Arc<Settings> {
        let top = self.setup.top.as_deref().unwrap_or(Path::new(""));
        let upwards = |name| {
            let above = folder.ancestors().filter(|it| it.has_root() && it.starts_with(top));
            let mut paths = above.map(|it| it.join(name));
            paths.find(|path| self.disk.text(path) != Err(LoadError::NotFound))
        };
        let file = upwards(FILE_NAME).or_else(|| upwards(YANG_LSP_FILE_NAME));
        let root = self.root_of(folder).or(self.roots().first().map(PathBuf::as_path));
        let scope = self.root_of(folder).and_then(|root| self.editor_scope(root)).cloned();
        let key = (file, root.map(Path::to_owned).unwrap_or_default(), scope);
        self.derived.settings.get(&key, || {
            let (file, root, scope) = &key;
            let FromEditor { general, by_folder } = &self.setup.editor_settings;
            let of_editor = scope.as_ref().map_or(general, |scope| &by_folder[scope]);
            Arc::new(self.read_settings(file.as_deref(), root, of_editor))
        })
    }

    /// The folder whose own settings in the editor are those of `root`.
    fn editor_scope(&self, root: &Path) -> Option<&PathBuf> {
        let mut scopes = self.setup.editor_settings.by_folder.keys();
        match self.setup.top {
            None => scopes.find(|scope| *scope == root),
            // The roots of a baseline have no links, and are cut down to its repository.
            Some(_) => scopes.rfind(|scope| {
                root.starts_with(dunce::canonicalize(scope).as_ref().unwrap_or(scope))
            }),
        }
    }

    fn read_settings(
        &self,
        file: Option<&Path>,
        root: &Path,
        of_editor: &serde_json::Value,
    ) -> Settings {
        let of_file = file.map_or_else(Layer::default, |path| match self.text(path) {
            Ok(text) if path.ends_with(FILE_NAME) => Layer::of_toml(&text),
            Ok(text) => Layer::of_yang_settings(&text),
            Err(error) => Layer::broken(error.to_string()),
        });
        let of_editor = Layer::of_editor(of_editor);
        let Keys { guidelines, rules, tags, format, editor, compatibility, .. } =
            of_file.over(&of_editor);
        let flags = self.flags();
        let mut settings = Settings {
            file: file.map(Path::to_owned),
            path: flags.path.iter().map(|folder| absolute(folder)).collect(),
            baseline: (flags.baseline.clone()).map(|name| Baseline {
                folder: absolute(Path::new(&name)),
                from: absolute(Path::new("")),
                name,
            }),
            library: flags.library.as_deref().map(absolute),
            guidelines: guidelines || flags.guidelines,
            exclude: Vec::new(),
            denied: flags.denied.clone(),
            data: Vec::new(),
            tags,
            format,
            editor,
            compatibility,
            rules,
        };
        if let Some(file) = file {
            self.add_paths(&mut settings, &of_file, file, folder_of(file));
        }
        self.add_paths(&mut settings, &of_editor, Path::new(EDITOR), &absolute(root));
        settings
    }

    /// Adds the keys whose paths start from `base`, below those that `settings` has.
    fn add_paths(&self, settings: &mut Settings, layer: &Layer, source: &Path, base: &Path) {
        layer.faults.iter().for_each(|fault| self.report(source, fault));
        let keys = layer.keys();
        let expand = |text: &str| match shellexpand::full(text) {
            Ok(expanded) => Some(absolute(&base.join(expanded.as_ref()))),
            Err(error) => {
                let variable = error.var_name;
                self.report(source, format!("\"{text}\" is ignored: ${variable} is not set"));
                None
            }
        };
        for (text, folder) in keys.path.iter().filter_map(|text| Some((text, expand(text)?))) {
            if !self.disk.exists(&folder) {
                self.report(source, format!("\"{text}\" in \"path\" does not exist"));
            }
            settings.path.push(folder);
        }
        settings.library = settings.library.take().or_else(|| expand(keys.library.as_ref()?));
        let report = |fault: String| self.report(source, fault);
        settings
            .data
            .extend(keys.data.into_iter().map(|it| DataEntry::new(it, base, expand, report)));
        let baseline =
            |name: String| Some(Baseline { folder: expand(&name)?, from: base.into(), name });
        settings.baseline = settings.baseline.take().or_else(|| baseline(keys.baseline?));
        let mut exclude = GitignoreBuilder::new(base);
        for pattern in &keys.exclude {
            let from_top = pattern.strip_prefix("./").map(|rest| format!("/{rest}"));
            if let Err(error) = exclude.add_line(None, from_top.as_ref().unwrap_or(pattern)) {
                self.report(source, format!("a pattern in \"exclude\" is ignored: {error}"));
            }
        }
        settings.exclude.extend(exclude.build().ok().filter(|rules| !rules.is_empty()));
    }
}

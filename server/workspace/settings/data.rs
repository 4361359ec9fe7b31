//! The `[[data]]` setting.

use std::path::{Path, PathBuf};

use globset::{GlobBuilder, GlobMatcher};

use super::Settings;
use super::keys::{DataKeys, DataType};
use crate::workspace::file_name::encoding_of;

/// How a file of instance data is checked, by the settings or the flags.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct DataSettings {
    pub modules: Vec<PathBuf>,
    pub features: Vec<String>,
    pub library: Option<PathBuf>,
    pub data_type: Option<DataType>,
    pub at: Option<String>,
    pub operational: Option<PathBuf>,
}

#[derive(Clone, Debug)]
pub struct DataEntry {
    pub(in crate::workspace) patterns: Vec<Pattern>,
    pub settings: DataSettings,
}

#[derive(Clone, Debug)]
pub(in crate::workspace) struct Pattern {
    pub text: String,
    /// The file, or the folder that the part before the first wildcard names.
    pub top: PathBuf,
    /// For the paths below `top`, with how many steps they have, unless `**` makes that any number.
    pub rest: Option<(GlobMatcher, Option<usize>)>,
}

impl DataEntry {
    pub(super) fn new(
        keys: DataKeys,
        base: &Path,
        expand: impl Fn(&str) -> Option<PathBuf>,
        report: impl Fn(String),
    ) -> DataEntry {
        let pattern = |text: &String| {
            let wild = text.find(['*', '?', '[', '{']).filter(|&at| !text[..at].ends_with('$'));
            let split = wild.map_or(text.len(), |at| text[..at].rfind('/').map_or(0, |it| it + 1));
            let (top, rest) = text.split_at(split);
            let glob = GlobBuilder::new(rest).literal_separator(true).build();
            let glob = glob
                .inspect_err(|it| report(format!("a pattern in \"data\" is ignored: {it}")))
                .ok()?;
            let depth = (!rest.contains("**")).then(|| rest.split('/').count());
            Some(Pattern {
                text: text.clone(),
                top: if top.is_empty() { base.to_owned() } else { expand(top)? },
                rest: wild.map(|_| (glob.compile_matcher(), depth)),
            })
        };
        let settings = DataSettings {
            modules: keys.modules.iter().filter_map(|it| expand(it)).collect(),
            features: keys.features,
            library: keys.library.and_then(|it| expand(&it)),
            data_type: keys.data_type,
            at: keys.at,
            operational: keys.operational.and_then(|it| expand(&it)),
        };
        DataEntry { patterns: keys.files.iter().filter_map(pattern).collect(), settings }
    }
}

impl Pattern {
    /// A folder stands for the XML and JSON files below it, and a wildcard matches only those.
    pub fn matches(&self, path: &Path) -> bool {
        let Ok(below) = path.strip_prefix(&self.top) else { return false };
        let is_data = encoding_of(path).is_some();
        match &self.rest {
            None => below == Path::new("") || is_data,
            Some((glob, _)) => glob.is_match(below) && (is_data || !self.text.ends_with('*')),
        }
    }
}

impl Settings {
    /// Of the first entry that has the file.
    pub fn data_of(&self, file: &Path) -> Option<&DataSettings> {
        let has_it = |entry: &&DataEntry| entry.patterns.iter().any(|it| it.matches(file));
        self.data.iter().find(has_it).map(|entry| &entry.settings)
    }
}

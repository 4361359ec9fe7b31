//! What is left out of a set, or in doubt.

use std::path::PathBuf;

use crate::workspace::{Origin, Severity, SourceFile};

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub struct Remark {
    pub severity: Severity,
    /// `None` for a built-in summary.
    pub path: Option<PathBuf>,
    pub module: String,
    pub message: String,
}

impl Remark {
    pub(super) fn new(severity: Severity, file: &SourceFile, message: impl Into<String>) -> Remark {
        let path = (file.origin != Origin::Summary).then(|| file.path.clone());
        Remark { severity, path, module: file.name().into(), message: message.into() }
    }
}

impl std::fmt::Display for Remark {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match &self.path {
            Some(path) => write!(formatter, "{}: {}", path.display(), self.message),
            None => write!(formatter, "{}: {}", self.module, self.message),
        }
    }
}

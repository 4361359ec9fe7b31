//! What the rules find, and how it can be mended.

use std::path::PathBuf;
use std::sync::Arc;

use super::Rule;
use crate::syntax::{Edit, Span};
use crate::workspace::{Severity, SourceFile};

#[derive(Clone)]
pub struct Diagnostic {
    pub rule: &'static Rule,
    pub severity: Severity,
    pub file: Arc<SourceFile>,
    pub span: Span,
    pub message: String,
    pub related: Vec<Related>,
    pub tag: Option<Tag>,
    /// The best first.
    pub fixes: Vec<Fix>,
    pub cause: Option<Cause>,
}

/// A mistake that other files may suffer from too, so that a run over many can report it once.
#[derive(Clone)]
pub enum Cause {
    /// A module or submodule that is not found, with the revision if only that is missing.
    Absent(String),
    /// A fault at this place in a grouping of another module.
    Grouping(Arc<SourceFile>, Span),
    /// A fault at this place in a typedef of another module, which is the same at every use.
    Typedef(Arc<SourceFile>, Span),
    /// A syntax error at this place in a file that is imported or included.
    Syntax(Arc<SourceFile>, Span),
    /// The mistyped target of an `augment` in another file, whose nodes a path goes through.
    Augment(Arc<SourceFile>, Span),
}

#[derive(Clone)]
pub struct Related {
    pub file: Arc<SourceFile>,
    pub span: Span,
    pub message: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tag {
    /// Struck through.
    Deprecated,
    /// Dimmed.
    Unnecessary,
}

#[derive(Clone, Debug)]
pub struct Fix {
    pub title: String,
    /// In the diagnostic's file.
    pub edits: Vec<Edit>,
    /// Whether it is certain to keep what the author meant, so that `check --fix` applies it.
    pub is_safe: bool,
    /// Happens to the diagnostic's file, after the edits.
    pub file_operation: Option<FileOperation>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum FileOperation {
    Rename(PathBuf),
    Copy(PathBuf),
}

impl Fix {
    /// A fix that the author has to choose.
    pub fn new(title: impl Into<String>, edits: impl IntoIterator<Item = Edit>) -> Fix {
        Fix {
            title: title.into(),
            edits: edits.into_iter().collect(),
            is_safe: false,
            file_operation: None,
        }
    }

    pub fn safe_if(self, is_safe: bool) -> Fix {
        Fix { is_safe, ..self }
    }
}

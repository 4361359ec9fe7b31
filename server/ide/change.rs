//! Changes to files, which an editor applies.

use std::path::PathBuf;
use std::sync::Arc;

use crate::syntax::Edit;
use crate::workspace::{Origin, SourceFile, Workspace};

#[derive(Clone, Default)]
pub struct Change {
    /// Holds a file at most once.
    pub edits: Vec<(Arc<SourceFile>, Vec<Edit>)>,
    /// Done after the edits.
    pub file_operations: Vec<FileOperation>,
    /// Whether the edits are worth having in an editor that cannot do the operations.
    pub file_operations_are_optional: bool,
}

impl Change {
    pub fn in_file(file: &Arc<SourceFile>, edits: Vec<Edit>) -> Change {
        Change { edits: vec![(file.clone(), edits)], ..Change::default() }
    }

    pub fn add_edit(&mut self, file: &Arc<SourceFile>, edit: Edit) {
        match self.edits.iter_mut().rfind(|(edited, _)| edited.path == file.path) {
            Some((_, edits)) => edits.push(edit),
            None => self.edits.push((file.clone(), vec![edit])),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum FileOperation {
    Rename { from: PathBuf, to: PathBuf },
    Create { path: PathBuf, text: String },
}

/// A change that the user picks from a menu.
#[derive(Clone)]
pub struct Action {
    pub title: String,
    pub kind: ActionKind,
    pub change: Change,
    /// What the user has to know before the change applies.
    pub notice: Option<String>,
}

impl Action {
    pub fn quick_fix(title: String, change: Change) -> Action {
        Action { title, kind: ActionKind::QuickFix, change, notice: None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ActionKind {
    QuickFix,
    Extract,
    Inline,
    Rewrite,
    /// Acts on the whole file.
    Source,
}

/// Describes the file, if it is not the user's to change.
pub(super) fn read_only(workspace: &Workspace, file: &SourceFile) -> Option<String> {
    if file.origin == Origin::Summary {
        return Some(format!("the built-in summary of \"{}\"", file.name()));
    }
    let describe = || format!("{}, which is in a library folder", file.path.display());
    workspace.is_library(&file.path).then(describe)
}

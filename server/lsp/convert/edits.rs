//! A change as the workspace edit that this client can apply.

use std::collections::HashMap;

use tower_lsp_server::ls_types::*;

use crate::ide::{Change, FileOperation};
use crate::lsp::{Result, Snapshot, refusal};
use crate::workspace::Search;

const CONFIRMATION: &str = "confirmation";

impl Snapshot {
    /// Refuses file operations that the client lacks, or that would replace a file or break a link.
    pub fn workspace_edit(&self, change: &Change) -> Result<WorkspaceEdit> {
        self.confirmed_edit(change, None)
    }

    /// Like `workspace_edit`; a client that can will show `notice` and ask before it applies.
    pub fn confirmed_edit(&self, change: &Change, notice: Option<&str>) -> Result<WorkspaceEdit> {
        let operations = match change.file_operations.iter().try_for_each(|it| self.allow(it)) {
            Ok(()) => &change.file_operations[..],
            Err(_) if change.file_operations_are_optional => &[],
            Err(error) => return Err(error),
        };
        let edited = change.edits.iter().filter(|(_, edits)| !edits.is_empty());
        let edited = edited.map(|(file, edits)| {
            let positions = self.positions(file);
            (&file.path, edits.iter().map(|edit| positions.text_edit(edit)).collect::<Vec<_>>())
        });
        if operations.is_empty() && !self.client.document_changes {
            let changes = edited.map(|(path, edits)| (self.uri(path), edits));
            return Ok(WorkspaceEdit::new(changes.collect()));
        }

        let notice = notice.filter(|_| self.client.change_annotations);
        let annotation_id = notice.map(|_| CONFIRMATION.to_owned());
        let annotate = |text_edit| match annotation_id.clone() {
            Some(annotation_id) => OneOf::Right(AnnotatedTextEdit { text_edit, annotation_id }),
            None => OneOf::Left(text_edit),
        };
        let edit_step = |path: &std::path::PathBuf, edits: Vec<TextEdit>| {
            let version = self.documents.get(path).map(|document| document.version);
            DocumentChangeOperation::Edit(TextDocumentEdit {
                text_document: OptionalVersionedTextDocumentIdentifier {
                    uri: self.uri(path),
                    version,
                },
                edits: edits.into_iter().map(annotate).collect(),
            })
        };
        let mut steps: Vec<_> = edited.map(|(path, edits)| edit_step(path, edits)).collect();
        for operation in operations {
            let annotation_id = annotation_id.clone();
            match operation {
                FileOperation::Rename { from, to } => {
                    let (old_uri, new_uri) = (self.uri(from), self.uri(to));
                    let rename = RenameFile { old_uri, new_uri, options: None, annotation_id };
                    steps.push(DocumentChangeOperation::Op(ResourceOp::Rename(rename)));
                }
                FileOperation::Create { path, text } => {
                    let create = CreateFile { uri: self.uri(path), options: None, annotation_id };
                    steps.push(DocumentChangeOperation::Op(ResourceOp::Create(create)));
                    steps
                        .push(edit_step(path, vec![TextEdit::new(Range::default(), text.clone())]));
                }
            }
        }
        Ok(WorkspaceEdit {
            changes: None,
            document_changes: Some(DocumentChanges::Operations(steps)),
            change_annotations: notice.map(confirmation),
        })
    }

    fn allow(&self, operation: &FileOperation) -> Result<()> {
        let (target, verb, is_supported) = match operation {
            FileOperation::Rename { to, .. } => (to, "rename", self.client.renames_files),
            FileOperation::Create { path, .. } => (path, "create", self.client.creates_files),
        };
        let name = target.file_name().unwrap_or_default().display();
        if !is_supported {
            Err(refusal(format!("this needs the file {name}, and the editor cannot {verb} files")))
        } else if self.workspace.exists(target) {
            Err(refusal(format!("the file {name} exists already")))
        } else if let FileOperation::Rename { from, .. } = operation
            && let Some(link) = self.workspace.links_leading_to(from, Search::Quick).first()
        {
            // The protocol has no way to change a link.
            Err(refusal(format!("renaming the file would break the link {}", link.display())))
        } else {
            Ok(())
        }
    }
}

fn confirmation(notice: &str) -> HashMap<String, ChangeAnnotation> {
    let label = notice.to_owned();
    let annotation = ChangeAnnotation { label, needs_confirmation: Some(true), description: None };
    HashMap::from([(CONFIRMATION.to_owned(), annotation)])
}

//! `textDocument/codeAction` in instance data.

use tower_lsp_server::ls_types::*;

use crate::ide::data::DataFile;
use crate::lsp::Snapshot;
use crate::lsp::diagnostics::data_diagnostics;

/// For the faults that meet the range, and those that the client names.
pub(super) fn quick_fixes(
    snapshot: &Snapshot,
    file: &DataFile,
    params: &CodeActionParams,
) -> impl Iterator<Item = CodeAction> {
    let positions = snapshot.positions_in_data(file);
    let span = positions.span(params.range);
    let version = snapshot.documents.get(&file.path).map(|it| it.version);
    data_diagnostics(snapshot, file).into_iter().filter_map(move |(diagnostic, fault)| {
        let is_named = || params.context.diagnostics.iter().any(|it| it.range == diagnostic.range);
        let (title, edits) = fault.fix.filter(|_| fault.span.meets(span) || is_named())?;
        let (uri, edits) =
            (params.text_document.uri.clone(), edits.iter().map(|it| positions.text_edit(it)));
        let edit = match snapshot.client.document_changes {
            true => {
                let text_document = OptionalVersionedTextDocumentIdentifier { uri, version };
                let edit =
                    TextDocumentEdit { text_document, edits: edits.map(OneOf::Left).collect() };
                WorkspaceEdit {
                    document_changes: Some(DocumentChanges::Edits(vec![edit])),
                    ..WorkspaceEdit::default()
                }
            }
            false => WorkspaceEdit::new([(uri, edits.collect())].into()),
        };
        let (kind, diagnostics) = (Some(CodeActionKind::QUICKFIX), Some(vec![diagnostic]));
        Some(CodeAction { title, kind, diagnostics, edit: Some(edit), ..CodeAction::default() })
    })
}

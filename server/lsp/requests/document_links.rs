//! `textDocument/documentLink`.

use tower_lsp_server::ls_types::*;

use crate::ide::navigation::linkage;
use crate::lsp::{Result, Snapshot};

pub fn document_links(
    snapshot: &Snapshot,
    params: DocumentLinkParams,
) -> Result<Option<Vec<DocumentLink>>> {
    let file = snapshot.file(&params.text_document.uri)?;
    let positions = snapshot.positions(&file);
    let links =
        linkage::links(&snapshot.workspace, &file).map(|(statement, target)| DocumentLink {
            range: positions.range(statement.value_span()),
            target: Some(snapshot.uri(&target.path)),
            tooltip: None,
            data: None,
        });
    Ok(Some(links.collect()))
}

//! `textDocument/references`.

use tower_lsp_server::ls_types::*;

use crate::ide::navigation;
use crate::lsp::{Result, Snapshot};

pub fn references(snapshot: &Snapshot, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
    let (file, offset) = snapshot.file_at(&params.text_document_position)?;
    let Some((_, symbols)) = navigation::symbols_at(&snapshot.workspace, &file, offset) else {
        return Ok(None);
    };
    let mut found = Vec::new();
    for symbol in &symbols {
        found.extend(params.context.include_declaration.then(|| symbol.location()));
        found.extend(navigation::references(&snapshot.workspace, symbol));
    }
    navigation::sort_and_merge(&mut found);
    Ok(Some(snapshot.locations(&found)))
}

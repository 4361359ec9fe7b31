//! `textDocument/codeLens` and `codeLens/resolve`: how often each definition is referred to.

use serde_json::json;
use tower_lsp_server::ls_types::*;

use crate::ide::navigation;
use crate::lsp::{Result, Snapshot};

/// A command of the client, which declares `experimental.yanglsShowReferences` if it has it.
const SHOW_REFERENCES: &str = "yangls.showReferences";

pub fn code_lens(snapshot: &Snapshot, params: CodeLensParams) -> Result<Option<Vec<CodeLens>>> {
    let file = snapshot.file(&params.text_document.uri)?;
    if !snapshot.workspace.settings(&file.path).editor.code_lens {
        return Ok(Some(Vec::new()));
    }
    let positions = snapshot.positions(&file);
    let definitions =
        file.tree.statements().filter(|it| it.keyword().is_definition() && it.has_arg());
    let lenses = definitions.map(|definition| CodeLens {
        range: positions.range(definition.value_span()),
        command: None,
        data: Some(json!(params.text_document.uri)),
    });
    Ok(Some(lenses.collect()))
}

pub fn resolve(snapshot: &Snapshot, lens: CodeLens) -> Result<CodeLens> {
    let Some(uri) = lens.data.clone().and_then(|it| serde_json::from_value::<Uri>(it).ok()) else {
        return Ok(lens);
    };
    let file = snapshot.file(&uri)?;
    let offset = snapshot.positions(&file).offset(lens.range.start);
    let (_, symbols) =
        navigation::symbols_at(&snapshot.workspace, &file, offset).unwrap_or_default();
    let found: Vec<_> =
        symbols.iter().flat_map(|it| navigation::references(&snapshot.workspace, it)).collect();
    let title = format!("{} reference{}", found.len(), if found.len() == 1 { "" } else { "s" });
    let command = if snapshot.client.shows_references {
        let arguments =
            vec![json!(uri), json!(lens.range.start), json!(snapshot.locations(&found))];
        Command::new(title, SHOW_REFERENCES.to_owned(), Some(arguments))
    } else {
        Command::new(title, String::new(), None)
    };
    Ok(CodeLens { command: Some(command), ..lens })
}

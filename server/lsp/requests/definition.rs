//! `textDocument/definition`.

use tower_lsp_server::ls_types::*;

use crate::ide::data::Target;
use crate::ide::navigation::{self, Symbol};
use crate::lsp::convert::Locator;
use crate::lsp::{Result, Snapshot};

pub fn definition(
    snapshot: &Snapshot,
    params: GotoDefinitionParams,
) -> Result<Option<GotoDefinitionResponse>> {
    if let Some((file, positions, offset)) =
        snapshot.data_file_at(&params.text_document_position_params)
    {
        return Ok(file.definition(&snapshot.workspace, offset).and_then(|(span, target)| {
            match target {
                Target::InModule(symbol) => response(
                    snapshot,
                    positions.range(span),
                    &[symbol],
                    snapshot.client.definition_links,
                ),
                Target::InDocument(span) => Some(
                    vec![Location::new(snapshot.uri(&file.path), positions.range(span))].into(),
                ),
            }
        }));
    }
    let (file, offset) = snapshot.file_at(&params.text_document_position_params)?;
    Ok(navigation::definition(&snapshot.workspace, &file, offset).and_then(|(span, targets)| {
        let origin = snapshot.positions(&file).range(span);
        response(snapshot, origin, &targets, snapshot.client.definition_links)
    }))
}

pub(super) fn response(
    snapshot: &Snapshot,
    origin: Range,
    targets: &[Symbol],
    as_links: bool,
) -> Option<GotoDefinitionResponse> {
    if targets.is_empty() {
        return None;
    }
    if !as_links {
        return Some(
            targets.iter().map(|it| snapshot.location(&it.location())).collect::<Vec<_>>().into(),
        );
    }
    let mut locator = Locator::new(snapshot);
    let link = |target: &Symbol| {
        let whole = locator.locate(&target.file, target.statement().span());
        LocationLink {
            origin_selection_range: Some(origin),
            target_uri: whole.uri,
            target_range: whole.range,
            target_selection_range: locator.range(&target.file, target.location().span),
        }
    };
    Some(targets.iter().map(link).collect::<Vec<_>>().into())
}

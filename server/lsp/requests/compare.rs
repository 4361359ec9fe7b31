//! `yangls/compare`.

use serde::{Deserialize, Serialize};
use tower_lsp_server::ls_types::{TextDocumentIdentifier, WorkDoneProgressParams};

use crate::ide::release;
use crate::lsp::{Result, Snapshot, refusal};
use crate::render::changes::{self, Detail};
use crate::versioning::report::{ModuleReport, Report};

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct CompareParams {
    text_document: TextDocumentIdentifier,
    #[serde(flatten)]
    pub work_done_progress_params: WorkDoneProgressParams,
}

#[derive(Serialize)]
pub struct Compared {
    baseline: String,
    markdown: String,
}

pub fn compare(snapshot: &Snapshot, params: CompareParams) -> Result<Option<Compared>> {
    let file = snapshot.file(&params.text_document.uri)?;
    let Some((review, assessment)) = release::assess(&snapshot.workspace, &file) else {
        return match snapshot.workspace.baseline(&file, true).map_err(refusal)? {
            Some(_) => Err(refusal(
                "the module or its baseline has errors that keep the two from being compared",
            )),
            None => Ok(None),
        };
    };
    let report = Report { modules: vec![ModuleReport::of(assessment, &[])], unfiltered: None };
    let markdown = changes::markdown(&report, Detail::Full);
    Ok(Some(Compared { baseline: review.baseline, markdown }))
}

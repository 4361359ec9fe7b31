//! `yangls/versionStatus`.

use serde::Serialize;

use crate::ide::release;
use crate::lsp::{Result, Snapshot};
use crate::versioning::compare::Class;

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub struct VersionStatus {
    module: String,
    revision: Option<String>,
    version: Option<String>,
    /// The same as `version` once that is large enough.
    required_version: Option<String>,
    class: Option<Class>,
}

pub fn version_status(
    snapshot: &Snapshot,
    params: super::DocumentParams,
) -> Result<Option<VersionStatus>> {
    let file = snapshot.file(&params.text_document.uri)?;
    if file.name().is_empty() {
        return Ok(None);
    }
    let assessment = release::assess(&snapshot.workspace, &file).map(|(_, assessment)| assessment);
    Ok(Some(VersionStatus {
        module: file.name().to_owned(),
        revision: file.revision().map(str::to_owned),
        version: file.version().map(ToString::to_string),
        required_version: assessment.as_ref().and_then(|it| Some(it.spelled(it.version_due()?))),
        class: assessment.map(|it| it.class),
    }))
}

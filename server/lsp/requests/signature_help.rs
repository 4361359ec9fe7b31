//! `textDocument/signatureHelp`.

use tower_lsp_server::ls_types::*;

use crate::ide::signature::{self, Signature};
use crate::lsp::{Result, Snapshot};

pub const TRIGGER_CHARACTERS: &[&str] = &["(", ","];

/// While a signature is shown, this leads back to that of the call around it.
pub const RETRIGGER_CHARACTERS: &[&str] = &[")"];

pub fn signature_help(
    snapshot: &Snapshot,
    params: SignatureHelpParams,
) -> Result<Option<SignatureHelp>> {
    let (file, offset) = snapshot.file_at(&params.text_document_position_params)?;
    let Some(Signature { function, parameters, active }) = signature::at(&file.tree, offset) else {
        return Ok(None);
    };
    // An index past the last highlights none, where an absent one would mean the first.
    let active_parameter = Some(active.unwrap_or(parameters.len()) as u32);
    let parameter = |range: std::ops::Range<usize>| ParameterInformation {
        label: match snapshot.client.parameter_offsets {
            true => ParameterLabel::LabelOffsets([range.start as u32, range.end as u32]),
            false => ParameterLabel::Simple(function.signature[range].to_owned()),
        },
        documentation: None,
    };
    let signature = SignatureInformation {
        label: function.signature.to_owned(),
        documentation: Some(Documentation::String(function.summary.to_owned())),
        parameters: Some(parameters.into_iter().map(parameter).collect()),
        active_parameter: None,
    };
    Ok(Some(SignatureHelp {
        signatures: vec![signature],
        active_signature: Some(0),
        active_parameter,
    }))
}

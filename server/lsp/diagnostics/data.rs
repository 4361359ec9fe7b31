//! The faults of instance data in the types of the protocol.

use tower_lsp_server::ls_types::*;

use super::severity::severity_of;
use crate::data::Fault;
use crate::ide::data::DataFile;
use crate::lsp::Snapshot;
use crate::lsp::convert::Locator;
use crate::rules;

/// Without those that the settings turn off.
pub fn data_diagnostics(snapshot: &Snapshot, file: &DataFile) -> Vec<(Diagnostic, Fault)> {
    let (settings, positions) =
        (snapshot.workspace.settings(&file.path), snapshot.positions_in_data(file));
    let (mut locator, uri) = (Locator::new(snapshot), snapshot.uri(&file.path));
    let convert = |fault: Fault| {
        let (rule, severity) = rules::data::judge(&fault, &settings)?;
        let related = fault.related.iter().map(|it| DiagnosticRelatedInformation {
            location: match &it.module {
                Some(module) => locator.locate(module, it.span),
                None => Location::new(uri.clone(), positions.range(it.span)),
            },
            message: it.message.clone(),
        });
        let diagnostic = Diagnostic {
            range: positions.range(fault.span),
            severity: Some(severity_of(severity)),
            code: Some(NumberOrString::String(rule.code.to_owned())),
            source: Some("yangls".to_owned()),
            message: rules::data::with_path(&fault.message, &fault.path),
            related_information: (snapshot.client.related_information && !fault.related.is_empty())
                .then(|| related.collect()),
            ..Diagnostic::default()
        };
        Some((diagnostic, fault))
    };
    file.faults(&snapshot.workspace).into_iter().filter_map(convert).collect()
}

//! A file's diagnostics in the types of the protocol.

use std::hash::{DefaultHasher, Hasher};
use std::path::Path;

use tower_lsp_server::ls_types::*;

use super::data::data_diagnostics;
use super::severity::severity_of;
use crate::lsp::Snapshot;
use crate::lsp::convert::Locator;
use crate::rules::{self, Tag};

#[derive(Clone)]
pub struct Report {
    pub items: Vec<Diagnostic>,
    /// The same for the same items, in any session.
    pub id: String,
    /// Whether the file is another program's XML or JSON, of which nothing is said.
    pub is_foreign: bool,
}

impl Report {
    pub fn new(snapshot: &Snapshot, diagnostics: &[rules::Diagnostic]) -> Report {
        let mut locator = Locator::new(snapshot);
        let items = diagnostics.iter().map(|it| convert(snapshot, &mut locator, it));
        Report::from_items(items.collect())
    }

    /// Empty for a file that cannot be read, which is a problem of the workspace.
    pub fn of_file(snapshot: &Snapshot, path: &Path) -> Report {
        if let Some(file) = snapshot.data_file(path) {
            return Report::from_items(
                data_diagnostics(snapshot, &file).into_iter().map(|it| it.0).collect(),
            );
        } else if snapshot.is_xml_or_json(path) {
            return Report { is_foreign: true, ..Report::default() };
        }
        match snapshot.workspace.reporting(path, snapshot.workspace.load(path)) {
            Some(file) => Report::new(snapshot, &snapshot.diagnostics(&file)),
            None => Report::default(),
        }
    }

    fn from_items(items: Vec<Diagnostic>) -> Report {
        let mut hasher = DefaultHasher::new();
        hasher.write(&serde_json::to_vec(&items).unwrap_or_default());
        Report { items, id: format!("{:x}", hasher.finish()), is_foreign: false }
    }

    pub fn into_full(self) -> FullDocumentDiagnosticReport {
        FullDocumentDiagnosticReport { result_id: Some(self.id), items: self.items }
    }
}

impl Default for Report {
    fn default() -> Report {
        Report::from_items(Vec::new())
    }
}

pub fn convert(
    snapshot: &Snapshot,
    locator: &mut Locator,
    found: &rules::Diagnostic,
) -> Diagnostic {
    let client = &snapshot.client;
    let range = locator.range(&found.file, found.span);
    let related = found.related.iter().map(|related| DiagnosticRelatedInformation {
        location: locator.locate(&related.file, related.span),
        message: related.message.clone(),
    });
    let tag = found.tag.and_then(|tag| match tag {
        Tag::Deprecated => client.deprecated_diagnostics.then_some(DiagnosticTag::DEPRECATED),
        Tag::Unnecessary => client.unnecessary_diagnostics.then_some(DiagnosticTag::UNNECESSARY),
    });
    Diagnostic {
        range,
        severity: Some(severity_of(found.severity)),
        code: Some(NumberOrString::String(found.rule.code.to_owned())),
        source: Some("yangls".to_owned()),
        message: found.message.clone(),
        related_information: (client.related_information && !found.related.is_empty())
            .then(|| related.collect()),
        tags: tag.map(|tag| vec![tag]),
        ..Diagnostic::default()
    }
}

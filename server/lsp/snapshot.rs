//! Everything that a request may read, fixed at the moment it arrived.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock};

use rustc_hash::FxHashMap;
use tower_lsp_server::jsonrpc::Error;
use tower_lsp_server::ls_types::{TextDocumentPositionParams, Uri};

use super::abilities::Abilities;
use super::documents::Document;
use super::history::History;
use super::positions::Positions;
use super::uris::Uris;
use super::{Result, lock};
use crate::rules::{self, Diagnostic, Front};
use crate::workspace::{SourceFile, Workspace, file_name, summaries};

const UNKNOWN_DOCUMENT: &str = "unknown document";

type Checked = Arc<OnceLock<Arc<Vec<Diagnostic>>>>;

#[derive(Clone)]
pub struct Snapshot {
    pub workspace: Workspace,
    pub client: Arc<Abilities>,
    pub(super) documents: Arc<FxHashMap<PathBuf, Document>>,
    pub(super) history: Arc<History>,
    pub(super) uris: Arc<Uris>,
    /// Shared by the snapshots of one moment.
    pub(super) checked: Arc<Mutex<FxHashMap<PathBuf, Checked>>>,
}

impl Snapshot {
    /// An open document, or else a file on disk.
    pub fn file(&self, uri: &Uri) -> Result<Arc<SourceFile>> {
        let path = self.uris.path(uri).filter(|path| !self.is_xml_or_json(path));
        let file = path.and_then(|path| self.workspace.load(&path).ok());
        let file = file.ok_or_else(|| Error {
            data: Some(UNKNOWN_DOCUMENT.into()),
            ..Error::invalid_params(format!(
                "{} is no module that is open or readable",
                uri.as_str()
            ))
        })?;
        self.uris.learn(uri);
        Ok(file)
    }

    /// Whether the file is XML or JSON, and so never a module.
    pub fn is_xml_or_json(&self, path: &Path) -> bool {
        self.documents
            .get(path)
            .map_or(file_name::encoding_of(path).is_some(), |it| it.data.is_some())
    }

    pub fn file_at(&self, params: &TextDocumentPositionParams) -> Result<(Arc<SourceFile>, usize)> {
        let file = self.file(&params.text_document.uri)?;
        let offset = self.positions(&file).offset(params.position);
        Ok((file, offset))
    }

    pub fn positions(&self, file: &Arc<SourceFile>) -> Positions {
        let lacks_mark = self.documents.get(&file.path).is_some_and(Document::has_byte_order_mark)
            && !file.tree.text().starts_with('\u{FEFF}');
        Positions::new(file.clone(), self.client.encoding, lacks_mark)
    }

    /// A built-in summary becomes a file here, as the client may open it.
    pub fn uri(&self, path: &Path) -> Uri {
        if !self.is_xml_or_json(path)
            && self.workspace.is_library(path)
            && let Ok(file) = self.workspace.load(path)
            && let Err(error) = summaries::write_out(&file)
        {
            tracing::warn!("cannot write {}: {error}", path.display());
        }
        self.documents.get(path).map_or_else(|| self.uris.uri(path), |open| open.uri.clone())
    }

    /// A second asker waits for the first instead of checking again.
    pub fn diagnostics(&self, file: &Arc<SourceFile>) -> Arc<Vec<Diagnostic>> {
        let checked = lock(&self.checked).entry(file.path.clone()).or_default().clone();
        checked.get_or_init(|| Arc::new(self.check(file))).clone()
    }

    fn check(&self, file: &Arc<SourceFile>) -> Vec<Diagnostic> {
        let memory = self.documents.get(&file.path).map(|document| &document.memory);
        let report = match memory.and_then(|memory| lock(memory).clone()) {
            Some(earlier) => rules::check_again(&self.workspace, file, &earlier),
            None => rules::check(&self.workspace, file, Front::Editor),
        };
        if let Some((memory, newer)) = memory.zip(report.memory) {
            *lock(memory) = Some(Arc::new(newer));
        }
        report.diagnostics
    }
}

/// Whether this is the error of `Snapshot::file`.
pub fn is_unknown_document(error: &Error) -> bool {
    error.data.as_ref().is_some_and(|data| data == UNKNOWN_DOCUMENT)
}

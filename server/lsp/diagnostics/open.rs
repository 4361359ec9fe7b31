//! Diagnostics of open documents.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use rustc_hash::FxHashMap;
use tower_lsp_server::ls_types::*;

use super::report::Report;
use crate::lsp::history::{Inputs, Moment};
use crate::lsp::session::Session;
use crate::lsp::worker::on_worker;
use crate::lsp::{Result, Snapshot, lock};

/// Importers are checked again only when typing pauses for this long.
const PAUSE: Duration = Duration::from_millis(80);

pub struct OpenDocuments {
    session: Arc<Session>,
    /// What was last pushed for each.
    published: Mutex<FxHashMap<PathBuf, Publication>>,
}

struct Publication {
    moment: Moment,
    report_id: String,
}

/// Has the grammar parse a document that was just opened, and reads its baseline, beside its first check.
pub fn prepare(snapshot: Snapshot, path: PathBuf) {
    let workspace = snapshot.workspace;
    let Ok(file) = workspace.load(&path) else { return };
    let parsed = file.clone();
    tokio::task::spawn_blocking(move || parsed.tree.grammar_tree().is_some());
    tokio::task::spawn_blocking(move || workspace.baseline(&file, true).is_ok());
}

impl OpenDocuments {
    pub fn start(session: &Arc<Session>) -> Arc<OpenDocuments> {
        let open =
            Arc::new(OpenDocuments { session: session.clone(), published: Mutex::default() });
        tokio::spawn(open.clone().follow_imports());
        if !session.abilities.pulls_diagnostics {
            tokio::spawn(open.clone().push_edited());
        }
        open
    }

    /// Clears the diagnostics of a document that was closed.
    pub async fn withdraw(&self, path: &Path, uri: Uri) {
        let session = &self.session;
        lock(&self.published).remove(path);
        if !session.abilities.pulls_diagnostics {
            session.client.publish_diagnostics(uri, Vec::new(), None).await;
        }
    }

    /// Answers for the newest text, also when that arrives during the check.
    pub async fn pull(&self, params: DocumentDiagnosticParams) -> Result<DocumentDiagnosticReport> {
        let session = &self.session;
        session.settled().await;
        let report = loop {
            let snapshot = session.snapshot_for_pull();
            let Some(path) = snapshot.uris.learn(&params.text_document.uri) else {
                break Report::default();
            };
            if let Some(report) = check(session, &snapshot, &path).await? {
                break report;
            }
        };
        Ok(if params.previous_result_id.as_ref() == Some(&report.id) {
            DocumentDiagnosticReport::Unchanged(RelatedUnchangedDocumentDiagnosticReport {
                related_documents: None,
                unchanged_document_diagnostic_report: UnchangedDocumentDiagnosticReport {
                    result_id: report.id,
                },
            })
        } else {
            DocumentDiagnosticReport::Full(RelatedFullDocumentDiagnosticReport {
                related_documents: None,
                full_document_diagnostic_report: report.into_full(),
            })
        })
    }

    /// Pushes the diagnostics of each document as soon as it is opened or edited.
    async fn push_edited(self: Arc<Self>) {
        let session = &self.session;
        let mut changes = session.changes();
        let mut handled = 0;
        loop {
            changes.next().await;
            session.settled().await;
            let snapshot = session.fresh_snapshot();
            for (path, _) in snapshot.documents.iter().filter(|(_, it)| it.changed_at > handled) {
                self.publish(&snapshot, path).await;
            }
            handled = snapshot.history.now;
        }
    }

    async fn publish(&self, snapshot: &Snapshot, path: &Path) {
        let session = &self.session;
        let Ok(Some(report)) = check(session, snapshot, path).await else { return };
        let (document, moment) = (&snapshot.documents[path], snapshot.history.now);
        let is_news = {
            let mut published = lock(&self.published);
            let last = published.get(path);
            if last.is_some_and(|last| last.moment > moment) {
                return;
            }
            let is_news =
                last.is_none_or(|it| it.moment < document.changed_at || it.report_id != report.id);
            published.insert(path.to_owned(), Publication { moment, report_id: report.id });
            is_news
        };
        if is_news {
            let (uri, version) = (document.uri.clone(), Some(document.version));
            session.client.publish_diagnostics(uri, report.items, version).await;
        }
    }

    /// Brings the open documents up to date when other files or the settings change.
    async fn follow_imports(self: Arc<Self>) {
        let session = &self.session;
        let mut handled = session.with_state(|state| state.now());
        let mut changes = session.changes();
        loop {
            changes.next_pause(PAUSE).await;
            let snapshot = session.snapshot();
            let job_snapshot = snapshot.clone();
            let affected =
                on_worker(move || affected(&job_snapshot, handled)).await.unwrap_or_default();
            handled = snapshot.history.now;
            session.show_problems(&snapshot).await;
            if !affected.is_empty() {
                ask_to_refresh(session);
            }
            if !session.abilities.pulls_diagnostics {
                for path in &affected {
                    self.publish(&snapshot, path).await;
                }
            }
        }
    }
}

/// `None` if the document has changed meanwhile.
async fn check(session: &Session, snapshot: &Snapshot, path: &Path) -> Result<Option<Report>> {
    let (job_snapshot, job_path) = (snapshot.clone(), path.to_owned());
    let report = on_worker(move || Report::of_file(&job_snapshot, &job_path)).await?;
    session.show_problems(snapshot).await;
    let checked = snapshot.documents.get(path).map(|document| document.changed_at);
    let newest = session.with_state(|state| state.document(path).map(|it| it.changed_at));
    Ok((checked == newest).then_some(report))
}

/// The open documents whose inputs have changed since both `handled` and their own last edit.
fn affected(snapshot: &Snapshot, handled: Moment) -> Vec<PathBuf> {
    let is_affected = |path: &Path, since: Moment| {
        since < snapshot.history.now
            && snapshot.workspace.load(path).is_ok_and(|file| {
                snapshot.history.has_changed(&Inputs::of(&snapshot.workspace, &file), since)
            })
    };
    let documents = snapshot.documents.iter();
    let affected = documents.filter(|(path, it)| is_affected(path, handled.max(it.changed_at)));
    affected.map(|(path, _)| path.clone()).collect()
}

/// Does not wait for the client's answers.
fn ask_to_refresh(session: &Session) {
    fn ask<R: request::Request<Params = ()> + 'static>(session: &Session, is_supported: bool) {
        if is_supported {
            let client = session.client.clone();
            tokio::spawn(async move { client.send_request::<R>(()).await.is_ok() });
        }
    }
    let client = &session.abilities;
    let pulls_again = client.pulls_diagnostics && client.refreshes_diagnostics;
    ask::<request::WorkspaceDiagnosticRefresh>(session, pulls_again);
    ask::<request::InlayHintRefreshRequest>(session, client.refreshes_inlay_hints);
    ask::<request::SemanticTokensRefresh>(session, client.refreshes_semantic_tokens);
    ask::<request::CodeLensRefresh>(session, client.refreshes_code_lenses);
}

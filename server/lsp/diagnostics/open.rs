//! Diagnostics of open documents.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use tower_lsp_server::ls_types::*;

use super::checker::{Checker, StopAt};
use super::delivery::Delivery;
use super::report::Report;
use crate::lsp::history::{Inputs, Moment};
use crate::lsp::session::Session;
use crate::lsp::worker::on_worker;
use crate::lsp::{Result, Snapshot};

/// Importers are checked again only when typing pauses for this long.
const PAUSE: Duration = Duration::from_millis(80);

pub struct OpenDocuments {
    session: Arc<Session>,
    delivery: Arc<Delivery>,
    checker: Checker,
}

impl OpenDocuments {
    pub fn start(session: &Arc<Session>, delivery: &Arc<Delivery>) -> Arc<OpenDocuments> {
        let open = Arc::new(OpenDocuments {
            session: session.clone(),
            delivery: delivery.clone(),
            checker: Checker::new(session),
        });
        tokio::spawn(open.clone().push_edited());
        tokio::spawn(open.clone().follow_imports());
        open
    }

    pub fn opened(self: &Arc<Self>, path: PathBuf) {
        // The grammar parses it and git reads its baseline beside its first check.
        let snapshot = self.session.snapshot();
        let (is_module, workspace) = (!snapshot.is_xml_or_json(&path), snapshot.workspace);
        if is_module && let Ok(file) = workspace.load(&path) {
            let parsed = file.clone();
            tokio::task::spawn_blocking(move || parsed.tree.grammar_tree().is_some());
            tokio::task::spawn_blocking(move || workspace.baseline(&file, true).is_ok());
        }
        let this = self.clone();
        tokio::spawn(async move {
            if this.delivery.misses_first_pull().await {
                this.start_pushing(&[path]).await;
            }
        });
    }

    pub fn closed(&self, path: &Path) {
        self.checker.forget(path);
        self.delivery.withdraw(path);
    }

    /// Answers for the newest text, also when that arrives during the check, unless the typing
    /// goes on and on.
    pub async fn pull(&self, params: DocumentDiagnosticParams) -> Result<DocumentDiagnosticReport> {
        let path = self.session.with_state(|state| state.path(&params.text_document.uri));
        let open = path.as_deref().filter(|path| self.delivery.is_open(path));
        self.delivery.note_pull(|path| Some(path) == open);
        self.session.settled().await;
        let report = loop {
            let Some(path) = &path else { break Report::default() };
            let snapshot = self.session.snapshot_for_pull();
            if let Some(report) = self.checker.check(&snapshot, path, StopAt::OwnEdit).await? {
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
        let mut changes = self.session.changes();
        let mut handled = 0;
        loop {
            changes.next().await;
            self.session.settled().await;
            let (mut edited, now) =
                self.session.with_state(|state| (state.edited_since(handled), state.now()));
            handled = now;
            edited.retain(|path| self.delivery.is_pushed(path));
            for path in edited {
                self.push(&self.session.snapshot_for_push(&path), &path, StopAt::OwnEdit).await;
            }
        }
    }

    /// False if the check was outdated.
    async fn push(&self, snapshot: &Snapshot, path: &Path, stop_at: StopAt) -> bool {
        if !snapshot.documents.contains_key(path) {
            return true;
        }
        match self.checker.check(snapshot, path, stop_at).await {
            Ok(Some(report)) => self.delivery.push_open(snapshot, path, report),
            Ok(None) => return false,
            // The panic is in the log, and would only happen again.
            Err(_) => {}
        }
        true
    }

    /// For documents that the client should have pulled.
    async fn start_pushing(&self, paths: &[PathBuf]) {
        for path in paths.iter().filter(|path| self.delivery.is_open(path)) {
            let snapshot = self.session.snapshot();
            self.delivery.start_pushing(&snapshot, path);
            self.push(&snapshot, path, StopAt::OwnEdit).await;
        }
    }

    /// Brings the open documents up to date when other files or the settings change.
    async fn follow_imports(self: Arc<Self>) {
        let mut handled = self.session.with_state(|state| state.now());
        let mut changes = self.session.changes();
        let mut unpushed = BTreeSet::new();
        loop {
            changes.next_pause(PAUSE).await;
            self.session.settled().await;
            let snapshot = self.session.snapshot();
            let job_snapshot = snapshot.clone();
            let affected =
                on_worker(move || affected(&job_snapshot, handled)).await.unwrap_or_default();
            handled = snapshot.history.now;
            // A window with only another program's files open hears nothing from us.
            let is_ours = |path: &PathBuf| !snapshot.is_xml_or_json(path);
            if snapshot.documents.is_empty() || snapshot.documents.keys().any(is_ours) {
                self.session.show_problems(&snapshot);
            }
            if !affected.is_empty() {
                self.ask_to_refresh(affected.clone());
            }
            unpushed.extend(affected);
            for path in std::mem::take(&mut unpushed) {
                // What a change has stopped waits for the pause after that change.
                if self.delivery.is_pushed(&path)
                    && !self.push(&snapshot, &path, StopAt::AnyChange).await
                {
                    unpushed.insert(path);
                }
            }
        }
    }

    /// Does not wait for the client's answers.
    fn ask_to_refresh(self: &Arc<Self>, affected: Vec<PathBuf>) {
        fn ask<R: request::Request<Params = ()> + 'static>(session: &Session, is_supported: bool) {
            if is_supported {
                let client = session.client.clone();
                tokio::spawn(async move { client.send_request::<R>(()).await.is_ok() });
            }
        }
        let (session, client) = (&self.session, &self.session.abilities);
        if client.pulls_diagnostics {
            let this = self.clone();
            tokio::spawn(async move {
                if !this.delivery.refresh().await {
                    this.start_pushing(&affected).await;
                }
            });
        }
        ask::<request::InlayHintRefreshRequest>(session, client.refreshes_inlay_hints);
        ask::<request::SemanticTokensRefresh>(session, client.refreshes_semantic_tokens);
        ask::<request::CodeLensRefresh>(session, client.refreshes_code_lenses);
    }
}

/// The open documents whose inputs have changed since both `handled` and their own last edit.
fn affected(snapshot: &Snapshot, handled: Moment) -> Vec<PathBuf> {
    let is_affected = |path: &Path, since: Moment| {
        if snapshot.is_xml_or_json(path) {
            return snapshot.history.has_changed(&Inputs::AnyModule, since)
                && snapshot.may_be_data(path);
        }
        since < snapshot.history.now
            && snapshot.workspace.load(path).is_ok_and(|file| {
                snapshot.history.has_changed(&Inputs::of(&snapshot.workspace, &file), since)
            })
    };
    let documents = snapshot.documents.iter();
    let affected = documents.filter(|(path, it)| is_affected(path, handled.max(it.changed_at)));
    affected.map(|(path, _)| path.clone()).collect()
}

//! Diagnostics of the workspace's files that are not open, where the settings ask for them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use rustc_hash::FxHashSet;
use tower_lsp_server::ls_types::*;

use super::report::Report;
use crate::lsp::history::{Inputs, Moment};
use crate::lsp::progress::Progress;
use crate::lsp::session::Session;
use crate::lsp::worker::on_worker;
use crate::lsp::{Result, Snapshot, lock};
use crate::rules::{self, Front};

/// Closed files are checked only when typing pauses for this long.
const PAUSE: Duration = Duration::from_millis(300);

pub struct ClosedFiles {
    session: Arc<Session>,
    results: tokio::sync::Mutex<BTreeMap<PathBuf, Checked>>,
    /// Clients pull every few seconds, whether or not anything has changed.
    last_pull: Mutex<Option<Moment>>,
}

struct Checked {
    moment: Moment,
    inputs: Inputs,
    report: Report,
}

impl ClosedFiles {
    pub fn start(session: &Arc<Session>) -> Arc<ClosedFiles> {
        let closed = Arc::new(ClosedFiles {
            session: session.clone(),
            results: Default::default(),
            last_pull: Mutex::default(),
        });
        if !session.abilities.pulls_diagnostics {
            tokio::spawn(closed.clone().push());
        }
        closed
    }

    /// Lists the files that have diagnostics or had some.
    pub async fn pull(
        &self,
        params: WorkspaceDiagnosticParams,
    ) -> Result<WorkspaceDiagnosticReport> {
        let session = &self.session;
        session.settled().await;
        let mut results = self.results.lock().await;
        let snapshot = session.fresh_snapshot();
        if *lock(&self.last_pull) != Some(snapshot.history.now) {
            update(session, &snapshot, &mut results, || false).await?;
            *lock(&self.last_pull) = Some(snapshot.history.now);
        }

        let known = |it: PreviousResultId| Some((snapshot.uris.learn(&it.uri)?, Some(it.value)));
        let faulty = results.iter().filter(|(_, checked)| !checked.report.items.is_empty());
        let mut listed: BTreeMap<_, _> = faulty.map(|(path, _)| (path.clone(), None)).collect();
        listed.extend(params.previous_result_ids.into_iter().filter_map(known));
        listed.retain(|path, _| !snapshot.documents.contains_key(path));
        let clean = Report::default();
        let item = |(path, previous_id): (PathBuf, Option<String>)| {
            let report = results.get(&path).map_or(&clean, |checked| &checked.report);
            let (uri, version) = (snapshot.uri(&path), None);
            match previous_id.filter(|id| *id == report.id) {
                Some(result_id) => WorkspaceUnchangedDocumentDiagnosticReport {
                    uri,
                    version,
                    unchanged_document_diagnostic_report: UnchangedDocumentDiagnosticReport {
                        result_id,
                    },
                }
                .into(),
                None => WorkspaceFullDocumentDiagnosticReport {
                    uri,
                    version,
                    full_document_diagnostic_report: report.clone().into_full(),
                }
                .into(),
            }
        };
        Ok(WorkspaceDiagnosticReport { items: listed.into_iter().map(item).collect() })
    }

    /// A pass gives way to any change, and the next one goes on from there.
    async fn push(self: Arc<Self>) {
        let session = &self.session;
        let mut changes = session.changes();
        loop {
            changes.next_pause(PAUSE).await;
            let snapshot = session.snapshot();
            let mut results = self.results.lock().await;
            update(session, &snapshot, &mut results, || changes.is_pending())
                .await
                .unwrap_or_default();
        }
    }
}

/// Checks the files whose results are out of date, until `gives_way`.
async fn update(
    session: &Session,
    snapshot: &Snapshot,
    results: &mut BTreeMap<PathBuf, Checked>,
    gives_way: impl Fn() -> bool,
) -> Result<()> {
    let job_snapshot = snapshot.clone();
    let mut files = on_worker(move || wanted_files(&job_snapshot)).await?;
    let wanted: FxHashSet<&PathBuf> = files.iter().collect();
    let unwanted: Vec<_> = results.extract_if(.., |path, _| !wanted.contains(path)).collect();
    for (path, _) in unwanted.iter().filter(|(_, checked)| !checked.report.items.is_empty()) {
        publish(session, snapshot, path, &[]).await;
    }
    files.retain(|path| {
        results.get(path).is_none_or(|it| snapshot.history.has_changed(&it.inputs, it.moment))
    });

    let progress = Progress::begin(session, "Checking YANG modules", files.len());
    for path in files.into_iter().take_while(|_| !gives_way()) {
        let (job_snapshot, job_path) = (snapshot.clone(), path.clone());
        let outcome = on_worker(move || check(&job_snapshot, &job_path)).await.ok().flatten();
        let (inputs, report) = outcome.unwrap_or((Inputs::Everything, Report::default()));
        // The client may have lost the old ones, if the file was open meanwhile.
        let had_some = results.get(&path).is_some_and(|old| !old.report.items.is_empty());
        if had_some || !report.items.is_empty() {
            publish(session, snapshot, &path, &report.items).await;
        }
        results.insert(path, Checked { moment: snapshot.history.now, inputs, report });
        progress.advance(1);
    }
    session.show_problems(snapshot).await;
    Ok(())
}

async fn publish(session: &Session, snapshot: &Snapshot, path: &Path, items: &[Diagnostic]) {
    let is_closed = session.with_state(|state| state.document(path).is_none());
    if is_closed && !session.abilities.pulls_diagnostics {
        session.client.publish_diagnostics(snapshot.uri(path), items.to_vec(), None).await;
    }
}

fn wanted_files(snapshot: &Snapshot) -> Vec<PathBuf> {
    let workspace = &snapshot.workspace;
    let is_wanted = |path: &Path| workspace.settings(path).editor.workspace_diagnostics;
    // A workspace that does not ask is not even listed.
    if !workspace.settings_in_use().iter().any(|it| it.editor.workspace_diagnostics) {
        return Vec::new();
    }
    let mut files = workspace.files();
    files.retain(|path| is_wanted(path) && !snapshot.documents.contains_key(path));
    files
}

/// Unlike `Snapshot::diagnostics`, keeps no file in memory.
fn check(snapshot: &Snapshot, path: &Path) -> Option<(Inputs, Report)> {
    let workspace = &snapshot.workspace;
    let file = workspace.reporting(path, workspace.load(path))?;
    let diagnostics = rules::check(workspace, &file, Front::Editor).diagnostics;
    Some((Inputs::of(workspace, &file), Report::new(snapshot, &diagnostics)))
}

//! Diagnostics of the workspace's files that are not open, where the settings ask for them.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use rustc_hash::FxHashSet;
use tokio::sync::watch;
use tower_lsp_server::jsonrpc::ErrorCode;
use tower_lsp_server::ls_types::*;

use super::delivery::Delivery;
use super::report::Report;
use crate::lsp::history::{Inputs, Moment};
use crate::lsp::progress::Progress;
use crate::lsp::session::Session;
use crate::lsp::task::Task;
use crate::lsp::{Result, Snapshot, lock};
use crate::rules::{self, Front};

/// Closed files are checked only when typing pauses for this long.
const PAUSE: Duration = Duration::from_millis(300);
const TITLE: &str = "Checking YANG modules";

pub struct ClosedFiles {
    session: Arc<Session>,
    delivery: Arc<Delivery>,
    results: tokio::sync::Mutex<Results>,
    /// No capability says whether a client pulls closed files, so they are pushed until it does.
    is_pulled: watch::Sender<bool>,
    /// Of the results that were pulled last, until the client is told that they are old.
    pulled_at: Mutex<Option<Moment>>,
}

type Results = BTreeMap<PathBuf, Checked>;

struct Checked {
    moment: Moment,
    inputs: Inputs,
    report: Report,
}

impl ClosedFiles {
    pub fn start(session: &Arc<Session>, delivery: &Arc<Delivery>) -> Arc<ClosedFiles> {
        let closed = Arc::new(ClosedFiles {
            session: session.clone(),
            delivery: delivery.clone(),
            results: Default::default(),
            is_pulled: watch::Sender::new(false),
            pulled_at: Mutex::default(),
        });
        tokio::spawn(closed.clone().follow_changes());
        closed
    }

    /// Lists the files that have diagnostics or had some.
    pub async fn pull(
        &self,
        params: WorkspaceDiagnosticParams,
    ) -> Result<WorkspaceDiagnosticReport> {
        self.is_pulled.send_replace(self.session.abilities.pulls_diagnostics);
        self.delivery.note_pull(|path| !self.delivery.is_open(path));
        let (task, token) = (Task::default(), params.work_done_progress_params.work_done_token);
        let _progress = Progress::begin(&self.session, &task.job, TITLE, token);
        self.session.settled().await;
        let mut results = self.results.lock().await;
        let snapshot = self.session.fresh_snapshot();
        // Clients pull every few seconds, whether or not anything has changed.
        if *lock(&self.pulled_at) != Some(snapshot.history.now) {
            self.update(&task, &snapshot, &mut results).await?;
            *lock(&self.pulled_at) = Some(snapshot.history.now);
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

    async fn follow_changes(self: Arc<Self>) {
        let mut changes = self.session.changes();
        loop {
            changes.next_pause(PAUSE).await;
            self.session.settled().await;
            let mut results = self.results.lock().await;
            let snapshot = self.session.snapshot();
            if results.is_empty() && !is_wanted_anywhere(&snapshot) {
                continue;
            }
            if *self.is_pulled.borrow() {
                self.ask_for_pull(snapshot.history.now);
            } else {
                self.push(&snapshot, &mut results).await;
            }
        }
    }

    fn ask_for_pull(&self, now: Moment) {
        if lock(&self.pulled_at).take_if(|moment| *moment != now).is_some() {
            let delivery = self.delivery.clone();
            tokio::spawn(async move { delivery.refresh().await });
        }
    }

    /// A pass gives way to any change, and the next one goes on from there.
    async fn push(&self, snapshot: &Snapshot, results: &mut Results) {
        let (task, mut is_pulled) = (Task::default(), self.is_pulled.subscribe());
        let _progress = Progress::begin(&self.session, &task.job, TITLE, None);
        tokio::select! {
            biased;
            () = self.session.wait_until(|state| state.now() != snapshot.history.now) => {}
            _ = is_pulled.wait_for(|is_pulled| *is_pulled) => {}
            _ = self.update(&task, snapshot, results) => {}
        }
    }

    /// Checks the files whose results are out of date. It may be dropped at any point.
    async fn update(&self, task: &Task, snapshot: &Snapshot, results: &mut Results) -> Result<()> {
        let deliver = |path: &Path, report: &Report| {
            if !*self.is_pulled.borrow() {
                self.delivery.push_closed(snapshot, path, report);
            }
        };
        let mut files = task.run(snapshot, wanted_files).await?;
        let wanted: FxHashSet<&PathBuf> = files.iter().collect();
        for (path, _) in results.extract_if(.., |path, _| !wanted.contains(path)) {
            deliver(&path, &Report::default());
        }
        files.retain(|path| {
            results.get(path).is_none_or(|it| snapshot.history.has_changed(&it.inputs, it.moment))
        });

        task.job.expect_files(files.len());
        for path in files {
            let own_path = path.clone();
            let outcome = match task.run(snapshot, move |it| check(it, &own_path)).await {
                Err(error) if error.code == ErrorCode::RequestCancelled => return Err(error),
                outcome => outcome.ok().flatten(),
            };
            let (inputs, report) = outcome.unwrap_or((Inputs::Everything, Report::default()));
            deliver(&path, &report);
            results.insert(path, Checked { moment: snapshot.history.now, inputs, report });
            task.job.finish_file();
        }
        self.session.show_problems(snapshot);
        Ok(())
    }
}

fn is_wanted_anywhere(snapshot: &Snapshot) -> bool {
    snapshot.workspace.settings_in_use().iter().any(|it| it.editor.workspace_diagnostics)
}

fn wanted_files(snapshot: &Snapshot) -> Vec<PathBuf> {
    let workspace = &snapshot.workspace;
    let is_wanted = |path: &Path| workspace.settings(path).editor.workspace_diagnostics;
    // A workspace that does not ask is not even listed.
    if !is_wanted_anywhere(snapshot) {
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

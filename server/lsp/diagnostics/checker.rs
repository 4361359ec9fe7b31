//! Checks a document, and stops when a change outdates the check.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;
use tokio::sync::OnceCell;

use super::report::Report;
use crate::lsp::history::Moment;
use crate::lsp::session::Session;
use crate::lsp::state::State;
use crate::lsp::task::Task;
use crate::lsp::{Result, Snapshot, lock};

/// When a document's checks have all been stopped for this long, the next one runs to its end.
/// Otherwise typing that is faster than checking would show no diagnostics until it paused.
const PATIENCE: Duration = Duration::from_secs(1);

pub struct Checker {
    session: Arc<Session>,
    documents: Mutex<FxHashMap<PathBuf, Outcomes>>,
}

#[derive(Default)]
struct Outcomes {
    /// The start of the first check that was stopped since one last ended.
    starved_since: Option<Instant>,
    /// When the newest text that was checked to the end was typed.
    checked_text: Option<Moment>,
    /// That of one moment, so that a push and a pull of it take one worker between them.
    report: (Moment, Arc<OnceCell<Report>>),
}

/// Which changes outdate a check.
#[derive(Clone, Copy, PartialEq)]
pub enum StopAt {
    OwnEdit,
    AnyChange,
}

impl Checker {
    pub fn new(session: &Arc<Session>) -> Checker {
        Checker { session: session.clone(), documents: Mutex::default() }
    }

    /// `None` if the check is outdated.
    pub async fn check(
        &self,
        snapshot: &Snapshot,
        path: &Path,
        stop_at: StopAt,
    ) -> Result<Option<Report>> {
        let started = Instant::now();
        let starved_since = lock(&self.documents).get(path).and_then(|it| it.starved_since);
        let is_spared = starved_since.is_some_and(|since| started - since >= PATIENCE);
        let text = snapshot.documents.get(path).map(|document| document.changed_at);
        let newest_text = |state: &State| state.document(path).map(|it| it.changed_at);
        let is_outdated = |state: &State| match stop_at {
            _ if is_spared => newest_text(state).is_some() != text.is_some(),
            StopAt::OwnEdit => newest_text(state) != text,
            StopAt::AnyChange => state.now() != snapshot.history.now,
        };
        let (task, own_path) = (Task::default(), path.to_owned());
        let shared = text.map(|_| self.report_at(snapshot.history.now, path)).unwrap_or_default();
        let checking =
            shared.get_or_try_init(|| task.run(snapshot, move |it| Report::of_file(it, &own_path)));
        let report = tokio::select! {
            biased;
            () = self.session.wait_until(is_outdated) => None,
            report = checking => Some(report?.clone()),
        };
        if report.as_ref().is_some_and(|it| !it.is_foreign) {
            self.session.show_problems(snapshot);
        }
        if self.session.with_state(|state| newest_text(state).is_none()) {
            self.forget(path);
            return Ok(report);
        }
        let mut documents = lock(&self.documents);
        let outcomes = documents.entry(path.to_owned()).or_default();
        if report.is_none() {
            outcomes.starved_since.get_or_insert(started);
        } else if text >= outcomes.checked_text {
            (outcomes.starved_since, outcomes.checked_text) = (None, text);
            return Ok(report);
        }
        Ok(None)
    }

    fn report_at(&self, moment: Moment, path: &Path) -> Arc<OnceCell<Report>> {
        let mut documents = lock(&self.documents);
        let last = &mut documents.entry(path.to_owned()).or_default().report;
        if last.0 != moment {
            *last = (moment, Arc::default());
        }
        last.1.clone()
    }

    pub fn forget(&self, path: &Path) {
        lock(&self.documents).remove(path);
    }
}

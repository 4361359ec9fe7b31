//! Which diagnostics are pushed, going by what the client declares and what it then does.
//!
//! A client may keep pushed and pulled diagnostics side by side, so what was pushed for a file is
//! withdrawn when the client pulls it.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};
use std::time::Duration;

use rustc_hash::FxHashMap;
use tower_lsp_server::ls_types::notification::PublishDiagnostics;
use tower_lsp_server::ls_types::{Diagnostic, PublishDiagnosticsParams, Uri};

use super::report::Report;
use crate::lsp::history::Moment;
use crate::lsp::session::Session;
use crate::lsp::{Snapshot, lock};

/// How long a client gets to send a pull that is due.
const GRACE: Duration = Duration::from_secs(2);

pub struct Delivery {
    session: Arc<Session>,
    conduct: Mutex<Conduct>,
    pushed: Mutex<FxHashMap<PathBuf, Pushed>>,
}

/// What a client that was offered pulling has done so far.
#[derive(Default)]
struct Conduct {
    pulls: u64,
    /// It opened a document and has pulled nothing since.
    never_pulls: bool,
    pulls_when_asked: bool,
}

struct Pushed {
    uri: Uri,
    moment: Moment,
    /// `None` until the first push.
    report_id: Option<String>,
}

impl Delivery {
    pub fn new(session: &Arc<Session>) -> Arc<Delivery> {
        let session = session.clone();
        Arc::new(Delivery { session, conduct: Mutex::default(), pushed: Mutex::default() })
    }

    /// Whether an open document's diagnostics are pushed.
    pub fn is_pushed(&self, path: &Path) -> bool {
        !self.session.abilities.pulls_diagnostics
            || lock(&self.conduct).never_pulls
            || lock(&self.pushed).contains_key(path)
    }

    /// The client pulls the files that are `covered`. One that pulls without having been offered
    /// it cannot be asked to pull again, so it stays pushed to.
    pub fn note_pull(&self, is_covered: impl Fn(&Path) -> bool) {
        if !self.session.abilities.pulls_diagnostics {
            return;
        }
        let mut conduct = lock(&self.conduct);
        conduct.pulls += 1;
        conduct.never_pulls = false;
        for (_, pushed) in lock(&self.pushed).extract_if(|path, _| is_covered(path)) {
            self.send(pushed.uri, Vec::new(), None);
        }
    }

    /// After a document was opened: whether the client turns out not to pull at all.
    pub async fn misses_first_pull(&self) -> bool {
        if !self.session.abilities.pulls_diagnostics || lock(&self.conduct).pulls > 0 {
            return false;
        }
        tokio::time::sleep(GRACE).await;
        let mut conduct = lock(&self.conduct);
        conduct.never_pulls = conduct.pulls == 0;
        conduct.never_pulls
    }

    /// Asks the client to pull again. False if it refuses, or has never yet obeyed and does not now.
    pub async fn refresh(&self) -> bool {
        let pulls = lock(&self.conduct).pulls;
        let client = self.session.client.clone();
        let asking = tokio::spawn(async move { client.workspace_diagnostic_refresh().await });
        let deadline = tokio::time::Instant::now() + GRACE;
        if let Ok(Ok(Err(_refusal))) = tokio::time::timeout_at(deadline, asking).await {
            return false;
        }
        tokio::time::sleep_until(deadline).await;
        let mut conduct = lock(&self.conduct);
        conduct.pulls_when_asked |= conduct.pulls > pulls;
        conduct.pulls_when_asked
    }

    /// Has an open document pushed until the client pulls it.
    pub fn start_pushing(&self, snapshot: &Snapshot, path: &Path) {
        let unsent = || Pushed { uri: snapshot.uri(path), moment: 0, report_id: None };
        lock(&self.pushed).entry(path.to_owned()).or_insert_with(unsent);
    }

    /// Each version gets a push of its own, also where nothing has changed.
    pub fn push_open(&self, snapshot: &Snapshot, path: &Path, report: Report) {
        if !self.is_pushed(path) || !self.is_open(path) {
            return;
        }
        if report.is_foreign {
            return self.withdraw(path);
        }
        let (document, moment) = (&snapshot.documents[path], snapshot.history.now);
        let mut pushed = lock(&self.pushed);
        if pushed.get(path).is_some_and(|last| last.moment > moment) {
            return;
        }
        let report_id = Some(report.id);
        let is_known = |it: &Pushed| it.moment >= document.changed_at && it.report_id == report_id;
        if !pushed.get(path).is_some_and(is_known) {
            self.send(document.uri.clone(), report.items, Some(document.version));
        }
        pushed.insert(path.to_owned(), Pushed { uri: document.uri.clone(), moment, report_id });
    }

    pub fn push_closed(&self, snapshot: &Snapshot, path: &Path, report: &Report) {
        if self.is_open(path) {
            return;
        }
        if report.items.is_empty() {
            return self.withdraw(path);
        }
        let (uri, report_id) = (snapshot.uri(path), Some(report.id.clone()));
        let mut pushed = lock(&self.pushed);
        if pushed.get(path).is_none_or(|last| last.report_id != report_id) {
            self.send(uri.clone(), report.items.clone(), None);
        }
        pushed.insert(path.to_owned(), Pushed { uri, moment: snapshot.history.now, report_id });
    }

    pub fn withdraw(&self, path: &Path) {
        if let Some(pushed) = lock(&self.pushed).remove(path).filter(|it| it.report_id.is_some()) {
            self.send(pushed.uri, Vec::new(), None);
        }
    }

    pub fn is_open(&self, path: &Path) -> bool {
        self.session.with_state(|state| state.document(path).is_some())
    }

    fn send(&self, uri: Uri, diagnostics: Vec<Diagnostic>, version: Option<i32>) {
        let params = PublishDiagnosticsParams { uri, diagnostics, version };
        self.session.notify::<PublishDiagnostics>(params);
    }
}

//! Shows the user how far a job has come, and lets them cancel it.

use std::sync::Arc;
use std::time::Duration;

use tokio::sync::oneshot;
use tokio::time::timeout;
use tower_lsp_server::ls_types::*;

use super::lock;
use super::session::Session;
use crate::workspace::Job;

/// A job that ends sooner gets no indicator of the server's making, which would only flicker.
const DELAY: Duration = Duration::from_millis(100);
const REPORT_INTERVAL: Duration = Duration::from_millis(200);

/// The client's indicator ends when this is dropped.
pub struct Progress {
    _ending: oneshot::Sender<()>,
    /// That of a request ends here and now, as its token is void once the request is answered.
    of_request: Option<Indicator>,
}

#[derive(Clone)]
struct Indicator {
    session: Arc<Session>,
    job: Arc<Job>,
    token: ProgressToken,
}

impl Progress {
    /// `token` is the `workDoneToken` of a request.
    pub fn begin(
        session: &Arc<Session>,
        job: &Arc<Job>,
        title: &'static str,
        token: Option<ProgressToken>,
    ) -> Progress {
        let (ending, mut ended) = oneshot::channel();
        let (session, job) = (session.clone(), job.clone());
        if let Some(token) = token {
            let indicator = Indicator { session, job, token };
            indicator.begin(title);
            let of_request = Some(indicator.clone());
            tokio::spawn(async move { indicator.report_until(ended).await });
            return Progress { _ending: ending, of_request };
        }
        if session.abilities.progress {
            tokio::spawn(async move {
                if timeout(DELAY, &mut ended).await.is_ok() {
                    return;
                }
                let client = &session.client;
                let token = ProgressToken::String(format!("yangls/{}", client.next_request_id()));
                if client.create_work_done_progress(token.clone()).await.is_ok() {
                    let indicator = Indicator { session, job, token };
                    indicator.begin(title);
                    indicator.report_until(ended).await;
                    indicator.end();
                }
            });
        }
        Progress { _ending: ending, of_request: None }
    }

    /// The user has cancelled the job at its indicator.
    pub fn cancel(session: &Session, token: &ProgressToken) {
        if let Some(job) = lock(&session.shown_jobs).get(token) {
            job.cancel();
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some(indicator) = &self.of_request {
            indicator.end();
        }
    }
}

impl Indicator {
    fn begin(&self, title: &str) {
        lock(&self.session.shown_jobs).insert(self.token.clone(), self.job.clone());
        self.send(WorkDoneProgress::Begin(WorkDoneProgressBegin {
            title: title.to_owned(),
            cancellable: Some(true),
            message: None,
            percentage: Some(0),
        }));
    }

    async fn report_until(&self, mut ended: oneshot::Receiver<()>) {
        let (mut reported, mut percentage) = ((0, 0), 0);
        // A timeout looks at its future first, so no report follows the end.
        while timeout(REPORT_INTERVAL, &mut ended).await.is_err() {
            let (done, expected) = self.job.progress();
            if std::mem::replace(&mut reported, (done, expected)) == reported || expected == 0 {
                continue;
            }
            // A job may find more files on its way, but the protocol lets no percentage fall.
            percentage = (100 * done / expected).clamp(percentage, 100);
            self.send(WorkDoneProgress::Report(WorkDoneProgressReport {
                cancellable: Some(true),
                message: Some(format!("{done} of {expected} files")),
                percentage: Some(percentage as u32),
            }));
        }
    }

    fn end(&self) {
        lock(&self.session.shown_jobs).remove(&self.token);
        self.send(WorkDoneProgress::End(WorkDoneProgressEnd { message: None }));
    }

    fn send(&self, step: WorkDoneProgress) {
        let (token, value) = (self.token.clone(), ProgressParamsValue::WorkDone(step));
        self.session.notify::<notification::Progress>(ProgressParams { token, value });
    }
}

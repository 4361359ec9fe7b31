//! Shows how far a pass over the workspace's files has come.

use std::time::Duration;

use tokio::sync::watch;
use tower_lsp_server::ls_types::ProgressToken;

use super::session::Session;

const REPORT_INTERVAL: Duration = Duration::from_millis(200);

/// The client's indicator ends when this is dropped.
pub struct Progress {
    done: watch::Sender<usize>,
}

impl Progress {
    pub fn begin(session: &Session, title: &'static str, total: usize) -> Progress {
        let (done, mut updates) = watch::channel(0);
        let client = session.client.clone();
        let show = async move {
            let token = ProgressToken::String(format!("yangls/{}", client.next_request_id()));
            if client.create_work_done_progress(token.clone()).await.is_err() {
                return;
            }
            let shown =
                client.progress(token, title).with_message("").with_percentage(0).begin().await;
            while updates.changed().await.is_ok() {
                let done = *updates.borrow();
                let percentage = (100 * done / total) as u32;
                shown.report_with_message(format!("{done} of {total} files"), percentage).await;
                tokio::time::sleep(REPORT_INTERVAL).await;
            }
            shown.finish().await;
        };
        if session.abilities.progress && total > 0 {
            tokio::spawn(show);
        }
        Progress { done }
    }

    pub fn advance(&self, files: usize) {
        self.done.send_modify(|done| *done += files);
    }
}

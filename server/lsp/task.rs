//! Analysis that stops when nobody waits for it any more.

use std::sync::Arc;

use tower_lsp_server::jsonrpc::Error;

use super::worker::on_worker;
use super::{Result, Snapshot};
use crate::workspace::{Cancelled, Job};

/// Cancels its job when it is dropped, as the future of a cancelled request is.
#[derive(Default)]
pub struct Task {
    pub job: Arc<Job>,
}

impl Task {
    /// Runs one part of the job on a worker thread.
    pub async fn run<T: Send + 'static>(
        &self,
        snapshot: &Snapshot,
        work: impl FnOnce(&Snapshot) -> T + Send + 'static,
    ) -> Result<T> {
        let (job, snapshot) = (self.job.clone(), snapshot.clone());
        let outcome = on_worker(move || {
            let original = snapshot.workspace.clone();
            original.run_job(&job, |workspace| work(&Snapshot { workspace, ..snapshot }))
        });
        outcome.await?.map_err(|Cancelled| Error::request_cancelled())
    }
}

impl Drop for Task {
    fn drop(&mut self) {
        self.job.cancel();
    }
}

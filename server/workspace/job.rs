//! Stopping work that nobody waits for any more, and counting how far it has come.
//!
//! Stopping unwinds the stack, so no function needs a result type for it. A `Memo` or `OnceLock`
//! that was being filled stays empty, and the next asker fills it. Other caches have to be whole
//! wherever the work may stop.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};

use super::Workspace;

/// One piece of work, shared by the threads that do it and whoever waits for it.
#[derive(Debug, Default)]
pub struct Job {
    is_cancelled: AtomicBool,
    files_done: AtomicUsize,
    files_expected: AtomicUsize,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Cancelled;

impl Job {
    pub fn cancel(&self) {
        self.is_cancelled.store(true, Relaxed);
    }

    pub fn expect_files(&self, count: usize) {
        self.files_expected.fetch_add(count, Relaxed);
    }

    pub fn finish_file(&self) {
        self.files_done.fetch_add(1, Relaxed);
    }

    /// The files that are done, and those known of so far.
    pub fn progress(&self) -> (usize, usize) {
        (self.files_done.load(Relaxed), self.files_expected.load(Relaxed))
    }
}

impl Workspace {
    /// Runs `work` on a copy that belongs to `job`. A cache must not keep that copy, or it would
    /// stop later work.
    pub fn run_job<T>(
        &self,
        job: &Arc<Job>,
        work: impl FnOnce(Workspace) -> T,
    ) -> Result<T, Cancelled> {
        let workspace = Workspace { job: Some(job.clone()), ..self.clone() };
        let outcome = catch_unwind(AssertUnwindSafe(|| {
            workspace.stop_if_cancelled();
            work(workspace)
        }));
        outcome.map_err(|payload| *payload.downcast().unwrap_or_else(|panic| resume_unwind(panic)))
    }

    /// A copy that a cache may keep.
    pub fn without_job(&self) -> Workspace {
        Workspace { job: None, ..self.clone() }
    }

    /// Returns to `run_job` if the job is cancelled. Cheap enough for every node.
    #[inline]
    pub fn stop_if_cancelled(&self) {
        if self.job.as_ref().is_some_and(|job| job.is_cancelled.load(Relaxed)) {
            // Unlike a panic, this prints nothing.
            resume_unwind(Box::new(Cancelled));
        }
    }

    /// Adds to the files that the job will go through.
    pub fn expect_files(&self, count: usize) {
        if let Some(job) = &self.job {
            job.expect_files(count);
        }
    }

    /// Counts one of the expected files, and stops if the job is cancelled.
    pub fn finish_file(&self) {
        if let Some(job) = &self.job {
            job.finish_file();
        }
        self.stop_if_cancelled();
    }
}

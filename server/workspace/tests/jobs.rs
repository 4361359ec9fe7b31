//! Cancelling work, and counting it.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::workspace;
use crate::workspace::memo::Memo;
use crate::workspace::warm;
use crate::workspace::{Cancelled, Job};

#[test]
fn work_stops_at_the_next_file_and_other_work_goes_on() {
    let (workspace, job) = (workspace(&[]), Arc::<Job>::default());
    let outcome = workspace.run_job(&job, |workspace| {
        workspace.expect_files(10);
        for index in 0..10 {
            if index == 3 {
                job.cancel();
            }
            workspace.finish_file();
        }
    });
    assert_eq!((outcome, job.progress()), (Err(Cancelled), (4, 10)));
    assert_eq!(workspace.run_job(&job, |_| 1), Err(Cancelled));
    assert_eq!(workspace.run_job(&Arc::default(), |it| it.stop_if_cancelled()), Ok(()));
}

#[test]
fn a_value_whose_computing_was_stopped_is_computed_again() {
    let (memo, job) = (Memo::<u8, u8>::default(), Arc::<Job>::default());
    let outcome = workspace(&[]).run_job(&job, |workspace| {
        memo.get(&0, || {
            job.cancel();
            workspace.stop_if_cancelled();
            1
        })
    });
    assert_eq!((outcome, memo.get(&0, || 2)), (Err(Cancelled), 2));
}

#[test]
fn every_thread_of_a_job_stops() {
    let (job, started) = (Arc::<Job>::default(), AtomicUsize::new(0));
    let outcome = workspace(&[]).run_job(&job, |workspace| {
        warm(&[(); 100_000], |()| {
            started.fetch_add(1, Relaxed);
            job.cancel();
            workspace.stop_if_cancelled();
        });
    });
    assert_eq!(outcome, Err(Cancelled));
    assert!(started.into_inner() <= std::thread::available_parallelism().unwrap().get());
}

#[test]
fn a_panic_is_not_taken_for_a_cancellation() {
    let run = || workspace(&[]).run_job(&Arc::default(), |_| panic!("a fault"));
    assert!(catch_unwind(AssertUnwindSafe(run)).is_err());
}

//! The language server: the only folder that knows protocol types.
//!
//! One thread takes the messages in order and applies each change before it reads the next.
//! A request gets a [`Snapshot`] and runs on a worker thread.

mod abilities;
mod backend;
mod capabilities;
mod convert;
mod data;
mod diagnostics;
mod documents;
mod errors;
mod framing;
mod history;
mod open_data;
mod polling;
mod positions;
mod progress;
mod requests;
mod session;
mod settings;
mod snapshot;
mod state;
mod task;
mod transport;
mod uris;
mod worker;

use std::process::ExitCode;

use errors::{Result, refusal};
use snapshot::Snapshot;
use worker::lock;

/// Enough that a few slow requests do not hold up a quick one.
const MAX_WORKERS: usize = 8;

/// Serves one client on stdin and stdout, until it says `exit` or closes stdin.
pub fn serve() -> ExitCode {
    let level = std::env::var("YANGLS_LOG").ok().and_then(|level| level.parse().ok());
    let level = level.unwrap_or(tracing::Level::WARN);
    tracing_subscriber::fmt().with_writer(std::io::stderr).with_max_level(level).init();
    // Huge pages speed up a command, but a server that lives for days would keep them half empty.
    #[cfg(target_os = "linux")]
    if let Err(error) = rustix::thread::disable_transparent_huge_pages(true) {
        tracing::debug!("huge pages stay on: {error}");
    }
    run().unwrap_or_else(|error| {
        tracing::error!("the server cannot go on: {error}");
        ExitCode::FAILURE
    })
}

fn run() -> std::io::Result<ExitCode> {
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_time()
        .thread_stack_size(crate::STACK_SIZE)
        .max_blocking_threads(MAX_WORKERS)
        .build()?;
    let (service, socket) = backend::service().finish();
    let outcome = runtime.block_on(transport::run(service, socket));
    // Nobody waits for what the workers are still computing.
    runtime.shutdown_background();
    outcome
}

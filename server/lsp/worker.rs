//! Work on other threads than the one that takes the messages.

use std::sync::{Mutex, MutexGuard, PoisonError};

use tokio::sync::oneshot;
use tower_lsp_server::jsonrpc::{Error, Result};

/// Runs `job` on a worker thread. If the future is dropped while the job waits for a thread, as
/// when its request is cancelled, the job never starts. A panic becomes an error.
pub async fn on_worker<T: Send + 'static>(job: impl FnOnce() -> T + Send + 'static) -> Result<T> {
    let (sender, receiver) = oneshot::channel();
    tokio::task::spawn_blocking(move || !sender.is_closed() && sender.send(job()).is_ok());
    receiver.await.map_err(|_| Error {
        message: "yangls failed on this request; its log has the details".into(),
        ..Error::internal_error()
    })
}

/// A panic fails one request, so a lock that it held stays usable.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test]
    async fn a_panic_fails_its_own_job_only() {
        let failed = on_worker(|| -> u8 { panic!("a fault in a handler") }).await;
        assert_eq!(failed.unwrap_err().code, Error::internal_error().code);
        assert_eq!(on_worker(|| 1).await, Ok(1));
    }
}

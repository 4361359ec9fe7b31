//! When to look for changes on disk that no client reports.

use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::Snapshot;
use super::session::Session;
use super::state::{Poll, State};
use super::worker::on_worker;

const INTERVAL: Duration = Duration::from_secs(1);
/// A request waits for a look at the disk only where that takes less than this.
const CHEAP: Duration = Duration::from_millis(3);
/// Looks that nobody asked for take one part in this many of the time.
const SHARE: u32 = 20;

impl Session {
    /// For a request, which may come before the client's report of a change, or without one.
    pub fn fresh_snapshot(&self) -> Snapshot {
        self.snapshot_polling_if(|state| suits_a_request(state.last_poll, state.is_typing()))
    }

    /// The typing goes on even if a pull has parsed the edit already.
    pub fn snapshot_for_push(&self, path: &Path) -> Snapshot {
        self.snapshot_polling_if(|state| {
            let is_edited = state.document(path).is_some_and(|it| it.is_edited);
            suits_a_request(state.last_poll, is_edited || state.is_typing())
        })
    }

    /// From a client that watches no files, a pull that follows no edit asks what has changed
    /// around the document, whatever that costs.
    pub fn snapshot_for_pull(&self) -> Snapshot {
        let is_blind = !self.abilities.watches_files;
        self.snapshot_polling_if(|state| {
            let is_typing = std::mem::take(&mut state.is_edited_since_pull);
            is_blind && !is_typing || suits_a_request(state.last_poll, is_typing)
        })
    }

    fn snapshot_polling_if(&self, is_worthwhile: impl Fn(&mut State) -> bool) -> Snapshot {
        self.with_state(|state| {
            if is_worthwhile(state) {
                state.poll_disk();
            }
            state.snapshot()
        })
    }

    /// Even a client that watches files reports nothing outside its folders.
    pub async fn keep_polling_disk(self: Arc<Session>) {
        let mut pause = INTERVAL;
        loop {
            tokio::time::sleep(pause).await;
            // A copy looks first, so that the messages are held up only by a real change.
            let mut copy = self.snapshot().workspace;
            let look = move || {
                let started = Instant::now();
                (copy.refresh(), Poll::since(started))
            };
            let Ok((has_changed, poll)) = on_worker(look).await else { continue };
            self.with_state(|state| match has_changed {
                true => state.poll_disk(),
                false => state.last_poll = poll,
            });
            pause = INTERVAL.max(poll.cost * SHARE);
        }
    }
}

fn suits_a_request(last: Poll, is_typing: bool) -> bool {
    let is_due = last.started.elapsed() >= last.cost * SHARE;
    last.cost <= CHEAP && (!is_typing || is_due)
}

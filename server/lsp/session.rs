//! What the handlers and the background tasks share while a client is connected.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use rustc_hash::FxHashSet;
use tokio::sync::watch;
use tower_lsp_server::Client;
use tower_lsp_server::ls_types::MessageType;

use super::abilities::Abilities;
use super::history::Moment;
use super::state::State;
use super::{Snapshot, lock};
use crate::rules;
use crate::workspace::Problem;

pub struct Session {
    pub client: Client,
    pub abilities: Arc<Abilities>,
    /// Held while the client is being asked for its settings.
    pub asking_for_settings: tokio::sync::Mutex<()>,
    state: Mutex<State>,
    moment: watch::Sender<Moment>,
    shown_problems: Mutex<FxHashSet<String>>,
}

impl Session {
    pub fn new(client: Client, state: State) -> Session {
        Session {
            client,
            abilities: state.client(),
            asking_for_settings: tokio::sync::Mutex::default(),
            moment: watch::Sender::new(state.now()),
            state: Mutex::new(state),
            shown_problems: Mutex::default(),
        }
    }

    /// Wakes the background tasks if `action` changes anything.
    pub fn with_state<T>(&self, action: impl FnOnce(&mut State) -> T) -> T {
        let mut state = lock(&self.state);
        let outcome = action(&mut state);
        self.moment.send_if_modified(|moment| std::mem::replace(moment, state.now()) != *moment);
        outcome
    }

    pub fn snapshot(&self) -> Snapshot {
        self.with_state(State::snapshot)
    }

    /// Waits for settings that are on their way, lest an import be reported missing for a moment.
    pub async fn settled(&self) {
        drop(self.asking_for_settings.lock().await);
    }

    pub fn changes(&self) -> Changes {
        let mut receiver = self.moment.subscribe();
        receiver.mark_changed();
        Changes(receiver)
    }

    /// Shows each fault of the settings or the folders once.
    pub async fn show_problems(&self, snapshot: &Snapshot) {
        let mut problems = snapshot.workspace.problems();
        for settings in snapshot.workspace.settings_in_use() {
            let unknown = settings.rule_codes().filter(|code| rules::by_code(code).is_none());
            problems.extend(unknown.map(|code| Problem {
                path: settings.source().to_owned(),
                message: rules::no_such_rule(code),
            }));
        }
        for problem in problems {
            let message = format!("{}: {}", problem.path.display(), problem.message);
            if lock(&self.shown_problems).insert(message.clone()) {
                self.client.show_message(MessageType::WARNING, message).await;
            }
        }
    }
}

/// A background task's view of the changes. At first, one is pending.
pub struct Changes(watch::Receiver<Moment>);

impl Changes {
    pub async fn next(&mut self) {
        self.0.changed().await.expect("the task that waits holds the session");
    }

    /// Waits for a change, and then until there has been none for `quiet`.
    pub async fn next_pause(&mut self, quiet: Duration) {
        self.next().await;
        while tokio::time::timeout(quiet, self.next()).await.is_ok() {}
    }

    pub fn is_pending(&self) -> bool {
        self.0.has_changed().unwrap_or(false)
    }
}

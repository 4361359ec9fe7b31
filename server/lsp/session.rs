//! What the handlers and the background tasks share while a client is connected.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use futures::FutureExt;
use rustc_hash::{FxHashMap, FxHashSet};
use tokio::sync::watch;
use tower_lsp_server::Client;
use tower_lsp_server::ls_types::notification::{Notification, ShowMessage};
use tower_lsp_server::ls_types::{MessageType, ProgressToken, ShowMessageParams};

use super::abilities::Abilities;
use super::history::Moment;
use super::state::State;
use super::{Snapshot, lock};
use crate::rules;
use crate::workspace::{Job, Problem};

pub struct Session {
    pub client: Client,
    pub abilities: Arc<Abilities>,
    /// Held while the client is being asked for its settings.
    pub asking_for_settings: tokio::sync::Mutex<()>,
    /// The jobs that have an indicator of progress, by its token.
    pub shown_jobs: Mutex<FxHashMap<ProgressToken, Arc<Job>>>,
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
            shown_jobs: Mutex::default(),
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

    pub async fn wait_until(&self, condition: impl Fn(&State) -> bool) {
        let mut changes = Changes(self.moment.subscribe());
        while !self.with_state(|state| condition(state)) {
            changes.next().await;
        }
    }

    /// Sends at once, so in the order of the calls and before any later response.
    pub fn notify<N: Notification>(&self, params: N::Params) {
        // The first poll queues the message, and later ones would only wait for it to be taken.
        self.client.send_notification::<N>(params).now_or_never();
    }

    /// Shows each fault of the settings or the folders once.
    pub fn show_problems(&self, snapshot: &Snapshot) {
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
                self.notify::<ShowMessage>(ShowMessageParams {
                    typ: MessageType::WARNING,
                    message,
                });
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
}

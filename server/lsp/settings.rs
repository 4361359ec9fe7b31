//! The settings that come from the editor.

use std::path::PathBuf;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use serde_json::{Map, Value};
use tower_lsp_server::ls_types::ConfigurationItem;

use super::lock;
use super::session::Session;
use crate::workspace::Settings;
use crate::workspace::settings::FromEditor;

pub const SECTION: &str = "yangls";

/// How long diagnostics wait for a client that is slow to send its settings.
const PATIENCE: Duration = Duration::from_millis(500);

pub struct EditorSettings {
    session: Arc<Session>,
    initial: Map<String, Value>,
    known: Mutex<Known>,
}

#[derive(Default)]
struct Known {
    /// The section that came with the last `workspace/didChangeConfiguration`.
    sent: Value,
    applied: FromEditor,
    /// How often the client was asked.
    questions: u64,
    /// The last of them that it has answered.
    answered: u64,
}

impl EditorSettings {
    /// The options may be the section itself or hold it.
    pub fn new(session: Arc<Session>, options: &Value) -> EditorSettings {
        let mut initial = Map::new();
        merge(&mut initial, options.get(SECTION).unwrap_or(options));
        let settings = EditorSettings { session, initial, known: Mutex::default() };
        settings.apply(|applied| applied.general = settings.over_initial(&Value::Null));
        settings
    }

    /// `sent` is what came with `workspace/didChangeConfiguration`.
    pub async fn changed(&self, sent: &Value) {
        let section = sent.get(SECTION).or_else(|| is_bare_section(sent).then_some(sent));
        lock(&self.known).sent = section.cloned().unwrap_or_default();
        if let Some(section) = section {
            self.apply(|applied| applied.general = self.over_initial(section));
        }
        self.ask().await;
    }

    /// Asks for the settings that hold outside the workspace folders, and for those of each folder.
    pub async fn ask(&self) {
        if !self.session.abilities.configuration {
            return;
        }
        let asking = self.session.asking_for_settings.lock().await;
        let question = {
            let mut known = lock(&self.known);
            known.questions += 1;
            known.questions
        };
        let (folders, uris): (Vec<_>, Vec<_>) =
            self.session.with_state(|state| state.folders()).into_iter().unzip();
        let scopes = std::iter::once(None).chain(uris.into_iter().map(Some));
        let item = |scope_uri| ConfigurationItem { scope_uri, section: Some(SECTION.to_owned()) };
        let mut request =
            std::pin::pin!(self.session.client.configuration(scopes.map(item).collect()));
        let answer = tokio::time::timeout(PATIENCE, &mut request).await;
        drop(asking);
        let answer = match answer {
            Ok(answer) => answer,
            Err(_) => request.await,
        };
        match answer.as_deref() {
            Ok([general, own @ ..]) => self.accept(question, general, folders.into_iter().zip(own)),
            _ => tracing::warn!("the client sent no settings: {answer:?}"),
        }
    }

    /// A client that has nothing for a scope answers null.
    fn accept<'a>(
        &self,
        question: u64,
        general: &Value,
        folders: impl Iterator<Item = (PathBuf, &'a Value)>,
    ) {
        let general = {
            let mut known = lock(&self.known);
            if known.answered > question {
                return;
            }
            known.answered = question;
            self.over_initial(if general.is_null() { &known.sent } else { general })
        };
        let folders = folders.filter(|(_, section)| !section.is_null());
        let folders = folders.map(|(folder, section)| (folder, self.over_initial(section)));
        let by_folder = folders.filter(|(_, own)| *own != general).collect();
        self.apply(|applied| *applied = FromEditor { general, by_folder });
    }

    fn over_initial(&self, section: &Value) -> Value {
        let mut settings = self.initial.clone();
        merge(&mut settings, section);
        if settings.is_empty() { Value::Null } else { Value::Object(settings) }
    }

    fn apply(&self, change: impl FnOnce(&mut FromEditor)) {
        let applied = &mut lock(&self.known).applied;
        let before = applied.clone();
        change(applied);
        if *applied != before {
            self.session.with_state(|state| state.set_editor_settings(applied.clone()));
        }
    }
}

/// Some editors send the keys without the section around them, and others every tool's settings.
fn is_bare_section(sent: &Value) -> bool {
    let is_ours = |keys: &Map<_, _>| {
        let schema = Settings::schema();
        keys.keys().all(|key: &String| schema["properties"].get(key).is_some())
    };
    sent.as_object().is_some_and(|keys| !keys.is_empty() && is_ours(keys))
}

/// Editors send null for a setting that is not set.
fn merge(settings: &mut Map<String, Value>, newer: &Value) {
    for (key, value) in newer.as_object().into_iter().flatten() {
        match (settings.get_mut(key), value) {
            (_, Value::Null) => {}
            (Some(Value::Object(table)), Value::Object(_)) => merge(table, value),
            _ => drop(settings.insert(key.clone(), value.clone())),
        }
    }
}

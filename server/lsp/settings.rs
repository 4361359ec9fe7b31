//! The settings that come from the editor.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use serde_json::{Map, Value};
use tower_lsp_server::ls_types::ConfigurationItem;

use super::lock;
use super::session::Session;
use crate::workspace::Settings;

pub const SECTION: &str = "yangls";

/// How long diagnostics wait for a client that is slow to send its settings.
const PATIENCE: Duration = Duration::from_millis(500);

pub struct EditorSettings {
    session: Arc<Session>,
    initial: Map<String, Value>,
    applied: Mutex<Map<String, Value>>,
}

impl EditorSettings {
    /// The options may be the section itself or hold it.
    pub fn new(session: Arc<Session>, options: &Value) -> EditorSettings {
        let mut initial = Map::new();
        merge(&mut initial, options.get(SECTION).unwrap_or(options));
        let settings = EditorSettings { session, initial, applied: Mutex::default() };
        settings.apply(&Value::Null);
        settings
    }

    /// `sent` is what came with `workspace/didChangeConfiguration`.
    pub async fn reload(&self, sent: &Value) {
        let section = sent.get(SECTION).or_else(|| is_bare_section(sent).then_some(sent));
        if let Some(section) = section {
            self.apply(section);
        }
        if !self.session.abilities.configuration {
            return;
        }
        let asking = self.session.asking_for_settings.lock().await;
        let item = ConfigurationItem { scope_uri: None, section: Some(SECTION.to_owned()) };
        let mut request = std::pin::pin!(self.session.client.configuration(vec![item]));
        let answer = tokio::time::timeout(PATIENCE, &mut request).await;
        drop(asking);
        let answer = match answer {
            Ok(answer) => answer,
            Err(_) => request.await,
        };
        match answer.as_deref() {
            Ok([Value::Null]) if section.is_some() => {}
            Ok([settings]) => self.apply(settings),
            _ => tracing::warn!("the client sent no settings: {answer:?}"),
        }
    }

    fn apply(&self, section: &Value) {
        let mut settings = self.initial.clone();
        merge(&mut settings, section);
        if std::mem::replace(&mut *lock(&self.applied), settings.clone()) != settings {
            self.session.with_state(|state| state.set_editor_settings(Value::Object(settings)));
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

//! One source of settings. What is wrong in it is reported and left out, and the rest applies.

use serde::Deserialize;
use serde_json::{Map, Value, json};

use super::keys::{Keys, MAX_INDENT};

#[derive(Default)]
pub(super) struct Layer {
    pub values: Map<String, Value>,
    pub faults: Vec<String>,
}

impl Layer {
    pub fn of_toml(text: &str) -> Layer {
        // TOML has no lone CR, which old editors end lines with.
        let text = text.replace("\r\n", "\n").replace('\r', "\n");
        let mut lines: Vec<&str> = text.split('\n').collect();
        let mut first_fault = None;
        // Each line at fault is dropped, to save the others.
        const MAX_BROKEN_LINES: usize = 20;
        for _ in 0..MAX_BROKEN_LINES {
            let text = lines.join("\n");
            let error = match text.parse::<toml::Table>() {
                Ok(table) => {
                    let mut layer = Layer::of_json(&json!(table));
                    layer.faults = first_fault.map_or(layer.faults, |fault| vec![fault]);
                    return layer;
                }
                Err(error) => error,
            };
            let offset = text.floor_char_boundary(error.span().map_or(0, |span| span.start));
            let line = text[..offset].matches('\n').count();
            first_fault.get_or_insert_with(|| toml_fault(line, lines[line], error.message()));
            let Some(broken) = lines[..=line].iter().rposition(|it| !it.trim().is_empty()) else {
                break;
            };
            lines[broken] = "";
        }
        Layer { values: Map::new(), faults: first_fault.into_iter().collect() }
    }

    /// The `yang.settings` of the yang-lsp server.
    pub fn of_yang_settings(text: &str) -> Layer {
        let json: Value = match serde_json::from_str(text) {
            Ok(json) => json,
            Err(error) => return Layer::broken(format!("not valid JSON: {error}")),
        };
        let folders = |key: &str| -> Vec<String> {
            let list = std::env::split_paths(json[key].as_str().unwrap_or_default());
            list.map(|it| it.to_string_lossy().into_owned()).filter(|it| !it.is_empty()).collect()
        };
        let from_top =
            |it: &String| format!("/{}", it.trim_start_matches("./").trim_start_matches('/'));
        let exclude: Vec<_> = folders("excludePath").iter().map(from_top).collect();
        Layer::of_json(&json!({ "path": folders("yangPath"), "exclude": exclude }))
    }

    pub fn of_editor(json: &Value) -> Layer {
        let mut json = json.get("yangls").unwrap_or(json).clone();
        if let Some(keys) = json.as_object_mut() {
            // These say how the editor runs the server.
            keys.retain(|key, _| !matches!(key.as_str(), "server" | "trace"));
        }
        Layer::of_json(&json)
    }

    pub fn broken(fault: String) -> Layer {
        Layer { values: Map::new(), faults: vec![fault] }
    }

    fn of_json(json: &Value) -> Layer {
        let mut layer = Layer::default();
        match json {
            Value::Object(keys) => keys.iter().for_each(|(key, value)| layer.add(key, value)),
            other if is_unset(other) => {}
            _ => layer.faults.push("the settings must be an object".into()),
        }
        layer
    }

    fn add(&mut self, key: &str, value: &Value) {
        let fault = |value: &Value| Keys::deserialize(&json!({ key: value })).err();
        let value = match value {
            _ if is_unset(value) => return,
            Value::String(_) if matches!(key, "path" | "exclude") => json!([value]),
            Value::Object(table) if fault(&json!({})).is_none() => {
                let mut table = table.clone();
                table.retain(|inner, value| {
                    let fault = fault(&json!({ inner: value })).map(|error| error.to_string());
                    let fault = fault.or_else(|| out_of_range(key, inner, value));
                    let is_kept = fault.is_none();
                    let fault = fault.filter(|_| !value.is_null());
                    self.faults
                        .extend(fault.map(|fault| ignored(&format!("{key}.{inner}"), &fault)));
                    is_kept
                });
                Value::Object(table)
            }
            _ => value.clone(),
        };
        match fault(&value) {
            Some(error) => self.faults.push(ignored(key, &error.to_string())),
            None => drop(self.values.insert(key.into(), value)),
        }
    }

    /// Tables are merged key by key.
    pub fn over(&self, lower: &Layer) -> Keys {
        let mut merged = lower.values.clone();
        for (key, value) in &self.values {
            match (merged.get_mut(key), value) {
                (Some(Value::Object(lower)), Value::Object(upper)) => lower.extend(upper.clone()),
                _ => drop(merged.insert(key.clone(), value.clone())),
            }
        }
        Keys::deserialize(&Value::Object(merged)).unwrap_or_default()
    }

    pub fn keys(&self) -> Keys {
        self.over(&Layer::default())
    }
}

/// How editors send a setting that the user has not set. Lua has one empty table for both kinds.
fn is_unset(value: &Value) -> bool {
    *value == Value::Null || *value == json!("") || *value == json!([]) || *value == json!({})
}

fn out_of_range(table: &str, key: &str, value: &Value) -> Option<String> {
    let is_fit = value.as_u64().is_some_and(|spaces| (1..=MAX_INDENT as u64).contains(&spaces));
    ((table, key) == ("format", "indent") && !is_fit).then(|| format!("expected 1 to {MAX_INDENT}"))
}

/// Serde's message, in the words of TOML.
fn ignored(key: &str, cause: &str) -> String {
    let words = [
        ("unknown field", "unknown key"),
        ("unknown variant", "unknown value"),
        ("a sequence", "a list"),
        ("a map", "a table"),
        ("usize", "a whole number"),
        ("struct Compatibility", "a table"),
        ("struct FormatSettings", "a table"),
        ("struct EditorSettings", "a table"),
        ("struct DataKeys", "a table"),
        ("missing field", "missing key"),
    ];
    let cause = words.iter().fold(cause.to_owned(), |cause, (from, to)| cause.replace(from, to));
    format!("the setting \"{key}\" is ignored: {cause}")
}

fn toml_fault(line: usize, text: &str, cause: &str) -> String {
    let cause = if text.contains(['“', '”', '‘', '’']) {
        "it has curly quotes, where TOML needs straight ones"
    } else if text.contains('\u{a0}') {
        "it has a no-break space, where TOML needs a plain one"
    } else {
        cause.trim()
    };
    format!("line {} is ignored: {cause}", line + 1)
}

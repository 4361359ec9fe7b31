//! The editor's settings for each workspace folder.

use serde_json::{Value, json};

use super::client::Client;
use super::{capabilities, module};

fn folder(client: &Client, name: &str) -> Value {
    json!({ "uri": client.uri(name), "name": name })
}

/// `settings` are those of the folders, which are all of the workspace.
fn start(files: &[(&str, &str)], settings: &[(&str, Value)]) -> Client {
    let mut client = Client::uninitialized(files);
    let folders: Vec<_> = settings.iter().map(|(name, _)| folder(&client, name)).collect();
    for (name, settings) in settings {
        client.folder_settings.insert(client.uri(name), settings.clone());
    }
    client.initialize(json!({ "capabilities": capabilities::full(), "workspaceFolders": folders }));
    client.wait_for("workspace/configuration");
    client
}

fn level(level: &str) -> Value {
    json!({ "rules": { "unknown-type": level } })
}

fn severity(client: &mut Client, name: &str) -> Value {
    client.open_with(name, &module("m", "leaf a { type t; }"));
    client.diagnostics(name)[0]["severity"].take()
}

#[test]
fn a_file_has_the_settings_of_its_innermost_folder_or_else_the_general_ones() {
    let folders =
        [("a", level("warning")), ("a/inner", Value::Null), ("b", level("hint")), ("c", json!({}))];
    let mut client = start(&[], &folders);
    client.configure(level("info"));
    let expected = [("a/deep", 2), ("a/inner", 3), ("b", 4), ("c", 1), ("outside", 3)];
    for (folder, expected) in expected {
        assert_eq!(severity(&mut client, &format!("{folder}/m.yang")), expected, "{folder}");
    }
}

#[test]
fn the_settings_of_a_folder_are_asked_for_when_it_is_added_and_when_they_change() {
    let mut client = start(&[], &[("a", level("warning"))]);
    client.folder_settings.insert(client.uri("b"), level("hint"));
    let event = json!({ "added": [folder(&client, "b")], "removed": [folder(&client, "a")] });
    client.notify("workspace/didChangeWorkspaceFolders", json!({ "event": event }));
    assert_eq!(severity(&mut client, "b/m.yang"), 4);
    assert_eq!(severity(&mut client, "a/m.yang"), 1);

    client.folder_settings.insert(client.uri("b"), level("info"));
    client.notify("workspace/didChangeConfiguration", json!({ "settings": null }));
    assert_eq!(client.diagnostics("b/m.yang")[0]["severity"], 3);
}

#[test]
fn the_search_path_of_a_folder_serves_that_folder_and_the_libraries_on_it() {
    let importer = module("m", "import t { prefix t; } leaf a { type t:t; }");
    let files = [
        ("a/m.yang", &*importer),
        ("b/m.yang", &importer),
        ("first/t.yang", &module("t", "import u { prefix u; } typedef t { type u:u; }")),
        ("second/u.yang", &module("u", "typedef u { type string; }")),
    ];
    let path = json!({ "path": ["../first", "../second"] });
    let mut client = start(&files, &[("a", json!({})), ("b", path)]);
    for (name, faults) in [("a/m.yang", 1), ("b/m.yang", 0), ("first/t.yang", 0)] {
        client.open(name);
        assert_eq!(client.diagnostics(name).len(), faults, "{name}");
    }
}

#[test]
fn each_folder_is_formatted_in_its_own_way() {
    let indent = |spaces| json!({ "format": { "indent": spaces } });
    let mut client = start(&[], &[("a", indent(3)), ("b", indent(5))]);
    for (name, spaces) in [("a/m.yang", 3), ("b/m.yang", 5)] {
        client.open_with(name, "module m { prefix m; }");
        client.diagnostics(name);
        let mut params = client.document(name);
        params["options"] = json!({ "tabSize": 2, "insertSpaces": true });
        let edits = client.request("textDocument/formatting", params);
        client.apply_edits(name, &edits);
        assert!(client.text(name).contains(&format!("\n{}prefix", " ".repeat(spaces))), "{name}");
    }
}

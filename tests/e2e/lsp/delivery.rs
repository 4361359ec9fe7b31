//! Whether diagnostics are pulled or pushed goes by what a client declares and does.

use serde_json::{Value, json};

use super::client::Client;
use super::{PUBLISH, capabilities, importer_and_import, module};

const REFRESH: &str = "workspace/diagnostic/refresh";

/// The codes in the next push for `name`.
fn pushed(client: &mut Client, name: &str) -> Vec<String> {
    let uri = client.uri(name);
    let push = client.take(|it| it["method"] == PUBLISH && it["params"]["uri"] == uri);
    let items = push["params"]["diagnostics"].as_array().unwrap();
    items.iter().map(|it| it["code"].as_str().unwrap().to_owned()).collect()
}

fn with_both_open(capabilities: Value) -> Client {
    let mut client = Client::with_capabilities(&importer_and_import(), capabilities);
    for name in ["types.yang", "main.yang"] {
        client.open(name);
        assert_eq!(client.codes(name), [""; 0]);
    }
    client
}

fn with_faulty_closed_file(capabilities: Value) -> Client {
    let settings = ("yangls.toml", "[editor]\nworkspace_diagnostics = true\n");
    let files = [("a.yang", &*module("a", "leaf a { type t; }")), settings];
    Client::with_capabilities(&files, capabilities)
}

#[test]
fn pulling_is_offered_to_a_client_that_can_be_asked_again_whatever_its_name() {
    for name in ["Neovim", "emacs", "helix", "Visual Studio Code"] {
        for (key, refreshes) in
            [("diagnostics", true), ("diagnostic", true), ("diagnostics", false), ("other", true)]
        {
            let workspace = json!({ key: { "refreshSupport": refreshes } });
            let capabilities =
                json!({ "textDocument": { "diagnostic": {} }, "workspace": workspace });
            let mut client = Client::uninitialized(&[]);
            client.initialize(
                json!({ "capabilities": capabilities, "clientInfo": { "name": name } }),
            );
            let is_offered = client.server.get("diagnosticProvider").is_some();
            assert_eq!(is_offered, refreshes && key != "other", "{name}: {workspace}");
        }
    }
}

#[test]
fn a_client_that_pulls_unasked_is_answered_and_still_pushed_to() {
    let mut client = with_both_open(json!({ "textDocument": { "diagnostic": {} } }));
    let pulled = client.request("textDocument/diagnostic", client.document("main.yang"));
    assert_eq!(pulled["items"], json!([]));
    client.replace("types.yang", "typedef t", "typedef u");
    assert_eq!(pushed(&mut client, "main.yang"), ["unknown-type"]);
}

#[test]
fn helix_is_asked_to_pull_again() {
    let mut client = with_both_open(capabilities::pulling_helix());
    client.replace("types.yang", "typedef t", "typedef u");
    client.wait_for(REFRESH);
    assert_eq!(client.codes("main.yang"), ["unknown-type"]);
}

#[test]
fn a_client_that_does_not_pull_is_pushed_to_until_it_does() {
    let mut client = Client::start(&[("a.yang", &module("a", "leaf a { type t; }"))]);
    client.open("a.yang");
    assert_eq!(pushed(&mut client, "a.yang"), ["unknown-type"]);
    client.replace("a.yang", "type t", "type u");
    assert_eq!(pushed(&mut client, "a.yang"), ["unknown-type"]);

    assert_eq!(client.codes("a.yang"), ["unknown-type"]);
    assert_eq!(pushed(&mut client, "a.yang"), [""; 0]);
    client.replace("a.yang", "type u", "type v");
    assert_eq!(client.codes("a.yang"), ["unknown-type"]);
    client.request("shutdown", Value::Null);
    assert!(client.received.iter().all(|message| message["method"] != PUBLISH));
}

#[test]
fn a_client_that_refuses_or_ignores_a_refresh_is_pushed_to() {
    for refuses in [true, false] {
        let mut client = with_both_open(capabilities::full());
        client.refused_method = refuses.then_some(REFRESH);
        client.replace("types.yang", "typedef t", "typedef u");
        assert_eq!(pushed(&mut client, "main.yang"), ["unknown-type"]);
        client.replace("types.yang", "typedef u", "typedef t");
        assert_eq!(pushed(&mut client, "main.yang"), [""; 0]);
    }
}

#[test]
fn closed_files_are_pushed_to_a_client_that_pulls_only_documents() {
    let mut client = with_faulty_closed_file(capabilities::pulling_helix());
    assert_eq!(pushed(&mut client, "a.yang"), ["unknown-type"]);
    client.open("a.yang");
    assert_eq!(client.codes("a.yang"), ["unknown-type"]);
    while !pushed(&mut client, "a.yang").is_empty() {}
    client.close("a.yang");
    assert_eq!(pushed(&mut client, "a.yang"), ["unknown-type"]);
    client.write("a.yang", &module("a", ""));
    assert_eq!(pushed(&mut client, "a.yang"), [""; 0]);
}

#[test]
fn a_client_that_pulls_closed_files_has_the_pushes_withdrawn_and_is_told_of_changes() {
    let mut client = with_faulty_closed_file(capabilities::full());
    assert_eq!(pushed(&mut client, "a.yang"), ["unknown-type"]);
    let pulled = client.request("workspace/diagnostic", json!({ "previousResultIds": [] }));
    assert_eq!(pulled["items"][0]["items"][0]["code"], "unknown-type");
    assert_eq!(pushed(&mut client, "a.yang"), [""; 0]);
    client.write("a.yang", &module("a", "leaf a { type u; } leaf b { type v; }"));
    client.report_change("a.yang");
    client.wait_for(REFRESH);
    assert!(client.received.iter().all(|message| message["method"] != PUBLISH));
}

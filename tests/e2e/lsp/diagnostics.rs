//! Pushed and pulled diagnostics, and what makes them change.

use serde_json::{Value, json};

use super::client::Client;
use super::{PUBLISH, capabilities, importer_and_import, module};

const CLEAN: [&str; 0] = [];

fn pull(client: &mut Client, previous: &Value) -> Value {
    let mut params = client.document("main.yang");
    params["previousResultId"] = previous.clone();
    client.request("textDocument/diagnostic", params)
}

#[test]
fn a_client_that_pulls_is_never_pushed_to_but_asked_to_pull_again() {
    let mut client = Client::start(&importer_and_import());
    client.open("types.yang");
    client.open("main.yang");
    let first = pull(&mut client, &Value::Null);
    assert_eq!(first["items"], json!([]));
    assert_eq!(pull(&mut client, &first["resultId"])["kind"], "unchanged");

    client.replace("types.yang", "typedef t", "typedef u");
    client.wait_for("workspace/diagnostic/refresh");
    assert_eq!(pull(&mut client, &first["resultId"])["items"][0]["code"], "unknown-type");
    client.close("types.yang");
    assert_eq!(client.codes("main.yang"), CLEAN);
    assert!(client.received.iter().all(|message| message["method"] != PUBLISH));
}

#[test]
fn pushed_diagnostics_follow_edits_imports_and_closing() {
    let mut client = Client::with_capabilities(&importer_and_import(), json!({}));
    client.open("main.yang");
    client.open("types.yang");
    assert_eq!(client.codes("main.yang"), CLEAN);
    client.replace("types.yang", "typedef t", "typedef u");
    assert_eq!(client.codes("main.yang"), ["unknown-type"]);
    client.replace("main.yang", "t:t", "t:u");
    assert_eq!(client.codes("main.yang"), CLEAN);
    client.replace("main.yang", "t:u", "t:v");
    assert_eq!(client.codes("main.yang"), ["unknown-type"]);
    client.close("main.yang");
    assert_eq!(client.codes("main.yang"), CLEAN);
    assert!(client.received.iter().all(|message| message["method"] == PUBLISH));
}

#[test]
fn tags_and_related_information_go_only_to_clients_that_declare_them() {
    let body = "typedef t { type string; status deprecated; }
                leaf a { type t; status deprecated; } leaf a { type string; }";
    for (capabilities, expected) in [(capabilities::full(), true), (json!({}), false)] {
        let mut client = Client::with_capabilities(&[("a.yang", &module("a", body))], capabilities);
        client.open("a.yang");
        let found = client.diagnostics("a.yang");
        assert_eq!(found.iter().any(|it| it["tags"] == json!([2])), expected);
        assert_eq!(found.iter().any(|it| it.get("relatedInformation").is_some()), expected);
    }
}

#[test]
fn a_watching_client_reports_changes_on_disk() {
    let [main, (name, types)] = importer_and_import();
    let mut client = Client::start(&[main]);
    let registration = &client.wait_for("client/registerCapability")["registrations"][0];
    assert_eq!(registration["method"], "workspace/didChangeWatchedFiles");
    client.open("main.yang");
    assert_eq!(client.diagnostics("main.yang").len(), 1);

    let files = |client: &Client| json!({ "files": [{ "uri": client.uri("lib") }] });
    client.write(&format!("lib/{name}"), types);
    client.notify("workspace/didCreateFiles", files(&client));
    assert_eq!(client.codes("main.yang"), CLEAN);
    client.write("lib/types.yang", &types.replace("typedef t", "typedef u"));
    client.report_change("lib/types.yang");
    assert_eq!(client.codes("main.yang"), ["unknown-type"]);
    std::fs::remove_dir_all(client.path("lib")).unwrap();
    client.notify("workspace/didDeleteFiles", files(&client));
    assert_ne!(client.codes("main.yang"), ["unknown-type"]);
}

#[test]
fn changes_on_disk_are_found_for_a_client_that_cannot_watch() {
    for capabilities in [json!({}), capabilities::pulling()] {
        let mut client = Client::with_capabilities(&importer_and_import(), capabilities);
        client.open("main.yang");
        assert_eq!(client.codes("main.yang"), CLEAN);
        client.write("types.yang", &module("types", ""));
        assert_eq!(client.codes("main.yang"), ["unknown-type"]);
    }
}

#[test]
fn the_settings_file_outranks_the_editor_and_both_are_live() {
    let severity = |client: &mut Client| client.diagnostics("a.yang")[0]["severity"].take();
    let rule = |level: &str| json!({ "rules": { "unknown-type": level } });
    let mut client = Client::uninitialized(&[("a.yang", &module("a", "leaf a { type t; }"))]);
    client.initialize(
        json!({ "capabilities": capabilities::full(), "initializationOptions": rule("warning") }),
    );
    client.open("a.yang");
    assert_eq!(severity(&mut client), 2);
    client.configure(rule("info"));
    assert_eq!(severity(&mut client), 3);
    client.write("yangls.toml", "[rules]\nunknown-type = \"hint\"\n");
    client.report_change("yangls.toml");
    assert_eq!(severity(&mut client), 4);
}

#[test]
fn a_broken_settings_file_is_reported_once() {
    let mut client = Client::start(&[("a.yang", &module("a", "")), ("yangls.toml", "path = [")]);
    client.open("a.yang");
    assert!(
        client.wait_for("window/showMessage")["message"].as_str().unwrap().contains("yangls.toml")
    );
    client.report_change("yangls.toml");
    assert_eq!(client.codes("a.yang"), CLEAN);
    assert!(client.received.iter().all(|message| message["method"] != "window/showMessage"));
}

#[test]
fn a_mistyped_rule_in_the_settings_is_reported() {
    let mut client = Client::start(&[]);
    client.configure(json!({ "rules": { "unknown-typo": "off" } }));
    let shown = client.wait_for("window/showMessage");
    assert!(shown["message"].as_str().unwrap().contains("unknown-typo"));
}

#[test]
fn closed_files_are_pulled_when_the_setting_is_on() {
    let mut client = Client::start(&importer_and_import());
    let pull_all = |client: &mut Client, previous: &Value| {
        let known = previous.as_array().unwrap().iter();
        let known: Vec<_> =
            known.map(|it| json!({ "uri": it["uri"], "value": it["resultId"] })).collect();
        client.request("workspace/diagnostic", json!({ "previousResultIds": known }))["items"]
            .take()
    };
    client.open("types.yang");
    client.replace("types.yang", "typedef t", "typedef u");
    assert_eq!(pull_all(&mut client, &json!([])), json!([]));

    client.configure(json!({ "editor": { "workspace_diagnostics": true } }));
    let first = pull_all(&mut client, &json!([]));
    assert_eq!(first[0]["uri"], client.uri("main.yang"));
    assert_eq!(first[0]["items"][0]["code"], "unknown-type");
    assert_eq!(pull_all(&mut client, &first)[0]["kind"], "unchanged");
    client.replace("types.yang", "typedef u", "typedef t");
    assert_eq!(pull_all(&mut client, &first)[0]["items"], json!([]));
}

#[test]
fn closed_files_are_pushed_when_the_setting_is_on() {
    let mut client =
        Client::with_capabilities(&[("a.yang", &module("a", "leaf a { type t; }"))], json!({}));
    client.configure(json!({ "editor": { "workspace_diagnostics": true } }));
    assert_eq!(client.codes("a.yang"), ["unknown-type"]);
    client.configure(json!({}));
    assert_eq!(client.codes("a.yang"), CLEAN);
}

#[test]
fn pulled_diagnostics_have_tags_unless_the_client_lists_others() {
    let text = module(
        "a",
        "typedef t { type string; status deprecated; } leaf a { type t; status deprecated; }",
    );
    let other_tags = json!({ "tagSupport": { "valueSet": [1] } });
    for (declared, expected) in [(json!({}), json!([2])), (other_tags, Value::Null)] {
        let mut capabilities = capabilities::pulling();
        capabilities["textDocument"]["diagnostic"] = declared;
        let mut client = Client::with_capabilities(&[("a.yang", &text)], capabilities);
        client.open("a.yang");
        assert_eq!(client.diagnostics("a.yang")[0]["tags"], expected);
    }
}

#[test]
fn settings_may_come_without_their_section() {
    let text = module("a", "leaf a { type t; }");
    let mut client = Client::with_capabilities(&[("a.yang", &text)], capabilities::pulling());
    client.open("a.yang");
    for settings in
        [json!({ "rules": { "unknown-type": "off" } }), json!({ "python": {}, "rules": {} })]
    {
        client.notify("workspace/didChangeConfiguration", json!({ "settings": settings }));
        assert_eq!(client.codes("a.yang"), CLEAN);
    }
}

#[test]
fn a_commit_moves_the_baseline() {
    let text = |body: &str| module("a", &format!("revision 2020-01-01; {body}"));
    let mut client = Client::start(&[("a.yang", &text(""))]);
    client.project.commit();
    client.write("a.yang", &text("leaf a { type string; }"));
    client.open("a.yang");
    assert_eq!(client.codes("a.yang"), ["revision-missing"]);
    client.project.commit();
    client.wait_for("workspace/diagnostic/refresh");
    assert_eq!(client.codes("a.yang"), CLEAN);
}

#[test]
fn a_file_that_cannot_be_read_is_reported() {
    let mut client = Client::start(&[]);
    std::fs::File::create(client.path("a.yang")).unwrap().set_len((128 << 20) + 1).unwrap();
    client.request("textDocument/diagnostic", client.document("a.yang"));
    assert!(client.wait_for("window/showMessage").to_string().contains("larger than the limit"));
}

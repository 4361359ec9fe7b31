//! Keeping texts in step: edits, encodings and URIs.

use serde_json::{Value, json};

use super::client::Client;
use super::text::Encoding;
use super::{capabilities, importer_and_import, module};

/// The text under the only diagnostic.
fn flagged(client: &mut Client, name: &str) -> String {
    let found = client.diagnostics(name);
    assert_eq!(found.len(), 1, "{found:#?}");
    client.text_at(name, &found[0]["range"])
}

#[test]
fn positions_count_in_the_agreed_encoding() {
    for (offered, agreed) in
        [(json!(["utf-8"]), Encoding::Utf8), (json!(["utf-32"]), Encoding::Utf16)]
    {
        let mut client =
            Client::with_capabilities(&[], json!({ "general": { "positionEncodings": offered } }));
        assert!(client.encoding == agreed);
        let long = "é😀".repeat(500);
        client
            .open_with("a.yang", &module("a", &format!("/* {long} */ leaf a {{ type string; }}")));
        client.replace("a.yang", "string", "strung");
        assert_eq!(flagged(&mut client, "a.yang"), "strung");
    }
}

#[test]
fn every_kind_of_line_break_ends_a_line() {
    for line_break in ["\r", "\r\n"] {
        let mut client = Client::start(&[]);
        client
            .open_with("a.yang", &module("a", "leaf a { type string; }").replace('\n', line_break));
        client.replace("a.yang", "string", "strung");
        assert_eq!(flagged(&mut client, "a.yang"), "strung");
    }
}

#[test]
fn a_byte_order_mark_in_the_buffer_takes_its_column() {
    let mut client = Client::start(&[]);
    client.open_with(
        "a.yang",
        &format!("\u{FEFF}{}", module("a", "leaf a { type string; }").replace('\n', " ")),
    );
    client.replace("a.yang", "string", "strung");
    assert_eq!(flagged(&mut client, "a.yang"), "strung");
}

#[test]
fn a_request_sees_the_edits_before_it_and_no_later_one() {
    let mut client = Client::start(&[]);
    client.open_with("a.yang", "module v0;");
    let mut ask = |version: usize| {
        client.replace("a.yang", &format!("v{}", version - 1), &format!("v{version}"));
        (version, client.send_request("textDocument/documentSymbol", client.document("a.yang")))
    };
    for (version, id) in (1..50).map(&mut ask).collect::<Vec<_>>() {
        assert_eq!(client.response(id).unwrap()[0]["name"], format!("v{version}"));
    }
}

#[test]
fn a_position_past_the_end_is_the_end() {
    let mut client = Client::start(&[]);
    client.open_with("a.yang", "module a");
    let far = json!({ "line": u32::MAX, "character": u32::MAX });
    let mut params = client.document("a.yang");
    params["textDocument"]["version"] = json!(2);
    params["contentChanges"] = json!([{ "range": { "start": far, "end": far }, "text": "b;" }]);
    params["positions"] = json!([far]);
    client.notify("textDocument/didChange", params.clone());
    let selection = client.request("textDocument/selectionRange", params);
    assert_eq!(selection[0]["range"]["end"], json!({ "line": 0, "character": 10 }));
}

#[test]
fn uris_are_answered_as_the_client_spelled_them() {
    for spelling in ["a%401.0.0%2Bb.yang", "a@1.0.0+b.yang", "%61.yang", "[x]/a.yang"] {
        let mut client = Client::with_capabilities(&[], json!({}));
        let uri = format!("{}/{spelling}", client.uri(""));
        client.open_with(&uri, &module("a", ""));
        assert_eq!(client.wait_for("textDocument/publishDiagnostics")["uri"], uri);
        assert_eq!(
            client.request("workspace/symbol", json!({ "query": "a" }))[0]["location"]["uri"],
            uri
        );
    }
}

#[test]
fn an_untitled_buffer_imports_from_the_workspace() {
    let [(_, main), types] = importer_and_import();
    let mut client = Client::start(&[types]);
    client.open_with("untitled:Untitled-1", main);
    assert_eq!(client.codes("untitled:Untitled-1"), [""; 0]);
    client.replace("untitled:Untitled-1", "t:t", "t:u");
    assert_eq!(client.codes("untitled:Untitled-1"), ["unknown-type"]);
}

#[test]
fn yin_is_checked_in_place() {
    let yin = r#"<module name="a" xmlns="urn:ietf:params:xml:ns:yang:yin:1">
  <namespace uri="urn:a"/><prefix value="a"/>
  <leaf name="a"><type name="strung"/></leaf>
</module>"#;
    let mut client = Client::start(&[("a.yin", yin)]);
    client.open("a.yin");
    assert_eq!(flagged(&mut client, "a.yin"), "strung");
}

#[test]
fn a_file_outside_any_folder_finds_its_neighbours() {
    let mut client = Client::uninitialized(&importer_and_import());
    client.initialize(
        json!({ "capabilities": capabilities::full(), "workspaceFolders": Value::Null }),
    );
    client.open("main.yang");
    assert_eq!(client.codes("main.yang"), [""; 0]);
}

#[test]
fn folders_come_and_go() {
    let [(_, main), (_, types)] = importer_and_import();
    let mut client = Client::uninitialized(&[("one/main.yang", main), ("two/types.yang", types)]);
    let [one, two] = ["one", "two"].map(|name| json!([{ "uri": client.uri(name), "name": name }]));
    client.initialize(json!({ "capabilities": capabilities::full(), "workspaceFolders": one }));
    client.open("one/main.yang");
    for (added, removed, expected) in [(&two, &json!([]), 0), (&json!([]), &two, 1)] {
        let event = json!({ "event": { "added": added, "removed": removed } });
        client.notify("workspace/didChangeWorkspaceFolders", event);
        assert_eq!(client.diagnostics("one/main.yang").len(), expected);
    }
}

#[test]
fn a_location_in_a_summary_can_be_opened() {
    let text =
        module("a", "import ietf-inet-types { prefix inet; } leaf a { type inet:port-number; }");
    let mut client = Client::with_capabilities(&[("a.yang", &text)], json!({}));
    let found = client.request("textDocument/definition", client.at("a.yang", "inet:po$0rt"));
    let found = found.get(0).unwrap_or(&found);
    assert_eq!(client.text_at(&client.name(&found["uri"]), &found["range"]), "port-number");
}

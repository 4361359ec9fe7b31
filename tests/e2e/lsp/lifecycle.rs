//! Starting, ending, and messages that make no sense.

use serde_json::{Value, json};

use super::client::Client;
use super::module;

fn error_code(outcome: Result<Value, Value>) -> Value {
    outcome.expect_err("an error")["code"].take()
}

fn assert_serves(client: &mut Client) {
    client.open_with("untitled:alive", "module alive;");
    let outline = client.request("textDocument/documentSymbol", client.document("untitled:alive"));
    assert_eq!(outline[0]["name"], "alive");
}

#[test]
fn exit_after_shutdown_succeeds_with_stdin_left_open() {
    let mut client = Client::start(&[]);
    assert_eq!(client.request("shutdown", Value::Null), Value::Null);
    assert_eq!(error_code(client.try_request("workspace/symbol", json!({ "query": "" }))), -32600);
    client.notify("exit", Value::Null);
    assert_eq!(client.connection.exit_code(), Some(0));
}

#[test]
fn exit_without_shutdown_fails() {
    let mut client = Client::start(&[]);
    client.notify("exit", Value::Null);
    assert_eq!(client.connection.exit_code(), Some(1));
}

#[test]
fn the_server_ends_with_its_input() {
    let mut client = Client::start(&[]);
    client.connection.process.stdin = None;
    assert_eq!(client.connection.exit_code(), Some(1));
}

#[test]
fn nothing_is_served_before_initialize() {
    let mut client = Client::uninitialized(&[]);
    client.open_with("untitled:early", "");
    assert_eq!(error_code(client.try_request("workspace/symbol", json!({ "query": "" }))), -32002);
    client.initialize(json!({ "capabilities": {} }));
    assert_eq!(client.server["typeHierarchyProvider"], true);
    assert_eq!(error_code(client.try_request("initialize", json!({ "capabilities": {} }))), -32600);
    assert_serves(&mut client);
}

#[test]
fn malformed_messages_are_answered_and_the_server_goes_on() {
    let mut client = Client::start(&[]);
    let cases = [
        ("{ not json", Value::Null, -32700),
        ("", Value::Null, -32700),
        ("[1, 2]", Value::Null, -32600),
        (r#"{"id": "a", "method": "shutdown"}"#, json!("a"), -32600),
        (r#"{"jsonrpc": "2.0", "id": "b", "method": 7}"#, json!("b"), -32600),
        (r#"{"jsonrpc": "2.0", "id": "c", "method": "no/such"}"#, json!("c"), -32601),
        (r#"{"jsonrpc": "2.0", "id": "d", "method": "$/no/such"}"#, json!("d"), -32601),
        (r#"{"jsonrpc": "2.0", "id": "e", "method": "textDocument/hover"}"#, json!("e"), -32602),
    ];
    for (body, id, code) in cases {
        client.connection.send_body(body);
        assert_eq!(error_code(client.response(id)), code, "{body}");
    }
    client.connection.send_bytes(b"Content-Length: many\r\n\r\n{}");
    assert_eq!(error_code(client.response(Value::Null)), -32700);
    client.notify("textDocument/didChange", json!({ "textDocument": 1 }));
    client.connection.send(json!({ "id": 999, "result": null }));
    assert_serves(&mut client);
}

#[test]
fn an_unknown_document_has_nothing_in_it() {
    let mut client = Client::start(&[]);
    for name in ["absent.yang", "untitled:absent"] {
        let mut params = client.document(name);
        params["position"] = json!({ "line": 0, "character": 0 });
        params["textDocument"]["version"] = json!(2);
        params["contentChanges"] = json!([{ "text": "module" }]);
        client.notify("textDocument/didChange", params.clone());
        client.notify("textDocument/didClose", params.clone());
        assert_eq!(client.request("textDocument/hover", params.clone()), Value::Null);
        assert_eq!(client.request("textDocument/documentSymbol", params), Value::Null);
        assert_eq!(client.codes(name), [""; 0]);
    }
}

#[test]
fn a_cancelled_request_is_answered_at_once() {
    let mut client =
        Client::start(&[("a.yang", &module("a", &"leaf a { type t; }\n".repeat(20_000)))]);
    let id = client.send_request("textDocument/diagnostic", client.document("a.yang"));
    client.notify("$/cancelRequest", json!({ "id": id }));
    assert_eq!(error_code(client.response(id)), -32800);
    client.notify("$/cancelRequest", json!({ "id": 12345 }));
    assert_serves(&mut client);
}

#[test]
fn a_client_is_not_refused_for_leaving_out_a_field_or_adding_empty_params() {
    let text_document = json!({ "diagnostic": {}, "semanticTokens": {}, "codeAction": { "codeActionLiteralSupport": {} } });
    let mut capabilities = super::capabilities::pulling();
    capabilities["textDocument"] = text_document;
    capabilities["window"] = json!({ "showDocument": {} });
    let mut client = Client::with_capabilities(&[], capabilities);
    assert!(client.server["diagnosticProvider"].is_object());
    assert_eq!(client.request("shutdown", json!({})), Value::Null);
    client.notify("exit", json!({}));
    assert_eq!(client.connection.exit_code(), Some(0));
}

//! Quick fixes, with the file renames and copies among them.

use serde_json::{Value, json};

use super::client::Client;
use super::{capabilities, module};

const VERSIONED: &str = "types@2.3.1_non_compatible+build7.yang";

fn start(capabilities: Value) -> Client {
    let types = "import ietf-yang-semver { prefix ys; }
revision 2026-01-01 { ys:version \"2.3.1_non_compatible+build7\"; }
typedef t { type string; }";
    let main = module("main", "import types { prefix t; } leaf a { type t:t; }");
    let files = [("types.yang", &*module("types", types)), ("main.yang", &*main)];
    let mut client = Client::with_capabilities(&files, capabilities);
    client.open("main.yang");
    client.open("types.yang");
    client
}

/// The quick fix in `name` that has a file operation of this kind.
fn file_fix(client: &mut Client, name: &str, kind: &str) -> Option<Value> {
    let has_operation = |action: &Value| {
        let steps = action["edit"]["documentChanges"].as_array();
        action["kind"] == "quickfix" && steps.into_iter().flatten().any(|step| step["kind"] == kind)
    };
    client.actions(name, &client.text(name)).into_iter().find(has_operation)
}

fn only(client: &mut Client, name: &str, kind: &str) -> Value {
    let mut params = client.over(name, &client.text(name));
    params["context"] = json!({ "diagnostics": [], "only": [kind] });
    client.request("textDocument/codeAction", params)
}

#[test]
fn a_rename_leaves_everything_right_without_a_file_event() {
    let emacs = json!({ "experimental": { "yanglsFileOperations": true } });
    for capabilities in [capabilities::full(), capabilities::helix(), emacs] {
        let mut client = start(capabilities);
        assert_eq!(client.codes("types.yang"), ["file-name-version"]);
        let fix = file_fix(&mut client, "types.yang", "rename").unwrap();
        assert_eq!(fix["diagnostics"][0]["code"], "file-name-version");
        client.apply(&fix["edit"]);
        assert_eq!(client.codes(VERSIONED), [""; 0]);
        client.close(VERSIONED);
        client.replace("main.yang", "leaf a", "leaf b");
        assert_eq!(client.codes("main.yang"), [""; 0]);
        let found = client.request("workspace/symbol", json!({ "query": "types" }));
        assert_eq!(
            Vec::from_iter(
                found.as_array().unwrap().iter().map(|it| client.name(&it["location"]["uri"]))
            ),
            [VERSIONED]
        );
    }
}

#[test]
fn a_copy_has_the_text_of_the_original() {
    let mut client = start(capabilities::full());
    let fix = file_fix(&mut client, "types.yang", "create").unwrap();
    client.apply(&fix["edit"]);
    assert_eq!(client.text(VERSIONED), client.text("types.yang"));
    assert_eq!(client.codes("types.yang"), [""; 0]);
}

#[test]
fn file_operations_need_a_client_that_declares_them() {
    let edit = json!({ "documentChanges": true, "resourceOperations": ["create"] });
    let mut client = start(json!({ "workspace": { "workspaceEdit": edit } }));
    assert!(file_fix(&mut client, "types.yang", "create").is_some());
    assert_eq!(file_fix(&mut client, "types.yang", "rename"), None);
    assert_eq!(file_fix(&mut start(json!({})), "types.yang", "create"), None);
}

#[test]
fn an_existing_file_is_never_replaced() {
    let mut client = start(capabilities::full());
    assert!(file_fix(&mut client, "types.yang", "rename").is_some());
    client.write(VERSIONED, "someone's notes");
    assert_eq!(file_fix(&mut client, "types.yang", "rename"), None);
    assert_eq!(file_fix(&mut client, "types.yang", "create"), None);
}

#[test]
fn fix_all_applies_the_safe_fixes_and_only_is_honoured() {
    let tags = "import ietf-module-tags { prefix t; }\n".to_owned()
        + &"t:module-tag \"user:a\";\n".repeat(3);
    let mut client = Client::with_capabilities(&[("a.yang", &module("a", &tags))], json!({}));
    client.open("a.yang");
    assert_eq!(client.codes("a.yang"), ["tag-duplicate"; 2]);
    let kinds = |actions: &Value| {
        Vec::from_iter(actions.as_array().unwrap().iter().map(|it| it["kind"].clone()))
    };
    assert_eq!(kinds(&only(&mut client, "a.yang", "quickfix")), ["quickfix"; 2]);
    assert_eq!(only(&mut client, "a.yang", "quick"), json!([]));
    assert!(kinds(&only(&mut client, "a.yang", "source")).contains(&json!("source.fixAll")));

    let all = only(&mut client, "a.yang", "source.fixAll");
    assert_eq!(kinds(&all), ["source.fixAll"]);
    client.apply(&all[0]["edit"]);
    assert_eq!(client.codes("a.yang"), [""; 0]);
}

#[test]
fn fix_all_goes_on_with_what_a_fix_reveals() {
    let text =
        |tags: &str| module("a", &format!("import ietf-module-tags {{ prefix t; }}\r\n{tags}"));
    let tag = "t:module-tag \"user:é\";\r\n";
    let pasted = text(&format!("{tag}t:module-tag “user:é”;\r\n"));
    let mut client = Client::start(&[("a.yang", &pasted)]);
    client.open("a.yang");
    let all = only(&mut client, "a.yang", "source.fixAll");
    client.apply(&all[0]["edit"]);
    assert_eq!(client.text("a.yang"), text(tag));
}

#[test]
fn helix_is_served_in_its_own_terms() {
    let text = module("a", "/* é */ leaf a { type strin; }");
    let mut client = Client::with_capabilities(&[("a.yang", &text)], capabilities::helix());
    assert_eq!(client.server["positionEncoding"], "utf-8");
    client.open("a.yang");
    assert_eq!(client.codes("a.yang"), ["unknown-type"]);
    let fix = client.actions("a.yang", "strin").remove(0);
    client.apply(&fix["edit"]);
    assert_eq!(client.text("a.yang"), text.replace("strin", "string"));
    assert_eq!(client.codes("a.yang"), [""; 0]);

    client.request("shutdown", Value::Null);
    client.notify("exit", Value::Null);
    assert_eq!(client.connection.exit_code(), Some(0));
    let declared =
        ["textDocument/publishDiagnostics", "workspace/configuration", "client/registerCapability"];
    for message in &client.received {
        assert!(declared.contains(&message["method"].as_str().unwrap()), "{message}");
    }
}

//! Completion and refactorings.

use serde_json::{Value, json};

use super::capabilities;
use super::client::Client;

const TYPES: &str = "module types { namespace urn:t; prefix t;
  typedef speed { type uint8; status deprecated; description \"In [Mb/s](x).\"; }
  grouping port { leaf speed { type speed; } }
  container ports { leaf count { type uint8; } }
}";

/// With `body` open in a module beside `types`.
fn editing(capabilities: Value, body: &str) -> Client {
    let text = format!("module a {{\n  namespace urn:a;\n  prefix a;\n  {body}\n}}\n");
    let files = [("types.yang", TYPES), ("a.yang", &*text)];
    let mut client = Client::with_capabilities(&files, capabilities);
    client.open("a.yang");
    client
}

fn item(client: &mut Client, marked: &str, label: &str) -> Value {
    let list = client.request("textDocument/completion", client.at("a.yang", marked));
    let found = list["items"].as_array().unwrap().iter().find(|it| it["label"] == label);
    found.unwrap_or_else(|| panic!("no {label} in {list}")).clone()
}

fn accept(client: &mut Client, item: &Value) {
    let mut edits = item["additionalTextEdits"].as_array().cloned().unwrap_or_default();
    edits.push(item["textEdit"].clone());
    client.apply_edits("a.yang", &edits.into());
}

#[test]
fn a_tag_in_an_unclosed_string_replaces_the_typed_one() {
    let body = "import ietf-module-tags { prefix t; }\n  /* 😀 */ t:module-tag \"ietf:rou";
    let mut client = editing(capabilities::full(), body);
    let routing = item(&mut client, "ietf:rou$0", "ietf:routing");
    assert_eq!(client.text_at("a.yang", &routing["textEdit"]["range"]), "ietf:rou");
    assert!(routing["documentation"]["value"].as_str().unwrap().contains("RFC 8819"));
    assert_eq!((&routing["sortText"], &routing["insertText"]), (&json!("000"), &json!("routing")));
}

#[test]
fn a_type_brings_its_import() {
    let mut client = editing(capabilities::full(), "leaf x { type spe; }");
    let speed = item(&mut client, "type spe$0", "t:speed");
    assert_eq!((&speed["filterText"], &speed["tags"]), (&json!("speed"), &json!([1])));
    assert!(!speed["documentation"]["value"].as_str().unwrap().contains("[Mb/s](x)"));
    accept(&mut client, &speed);
    assert!(client.text("a.yang").contains("  import types {\n    prefix t;\n  }\n"));
    assert!(client.diagnostics("a.yang").iter().all(|it| it["severity"] != 1));
}

#[test]
fn documentation_waits_for_a_client_that_resolves_it() {
    let mut client = editing(capabilities::helix(), "leaf x { type t:; }");
    let speed = item(&mut client, "type t:$0", "t:speed");
    assert_eq!(speed["documentation"], Value::Null);
    let resolved = client.request("completionItem/resolve", speed);
    assert!(resolved["documentation"].to_string().contains("Mb/s"), "{resolved}");
}

#[test]
fn only_a_client_with_snippets_gets_them() {
    let leaf = |capabilities| item(&mut editing(capabilities, "lea"), "lea$0", "leaf");
    let template = "leaf ${1:name} {\n  type ${2:string};\n\\}";
    assert_eq!(leaf(capabilities::full())["textEdit"]["newText"], template);
    assert_eq!(leaf(json!({}))["textEdit"]["newText"], "leaf");
}

#[test]
fn a_path_is_completed_step_by_step() {
    let mut client = editing(json!({}), "import types { prefix t; }\n  deviation \"/t:ports/\";");
    let count = item(&mut client, "ports/$0", "t:count");
    accept(&mut client, &count);
    assert!(client.text("a.yang").contains("\"/t:ports/t:count\";"));
}

#[test]
fn an_empty_file_becomes_a_valid_module() {
    let mut client =
        Client::with_capabilities(&[("a.yang", "")], json!({"textDocument": {"diagnostic": {}}}));
    client.open("a.yang");
    let skeleton = item(&mut client, "$0", "module");
    accept(&mut client, &skeleton);
    assert!(client.text("a.yang").starts_with("module a {"));
    assert_eq!(client.codes("a.yang"), [""; 0]);
}

#[test]
fn each_refactoring_leaves_a_valid_module() {
    let body = "import types { prefix t; }\n  uses t:port;\n  leaf x { type int8 { range 1..9; } }";
    let mut client = editing(capabilities::full(), body);
    for (selected, kind, title, result) in [
        (
            "uses t:port",
            "refactor.inline",
            "Inline grouping \"port\"",
            "leaf speed { type t:speed; }",
        ),
        ("int8", "refactor.extract", "Extract typedef \"x-type\"", "leaf x { type x-type; }"),
        ("leaf x", "refactor.extract", "Extract grouping \"x-group\"", "uses x-group;"),
    ] {
        let actions = client.actions("a.yang", selected);
        let action = actions.iter().find(|it| it["title"] == title).expect(title);
        assert_eq!(action["kind"], kind);
        client.apply(&action["edit"]);
        assert!(client.text("a.yang").contains(result), "{}", client.text("a.yang"));
        assert!(client.diagnostics("a.yang").iter().all(|it| it["severity"] != 1));
    }
}

#[test]
fn only_a_client_that_lists_kinds_gets_the_later_ones() {
    let listing = json!({ "completionItemKind": { "valueSet": [22] } });
    for (completion, kind) in [(listing, 22), (json!({}), 5)] {
        let capabilities = json!({ "textDocument": { "completion": completion } });
        let mut client = editing(capabilities, "augment /t:;");
        assert_eq!(item(&mut client, "/t:$0", "t:ports")["kind"], kind);
    }
}

#[test]
fn an_empty_list_is_incomplete_so_that_helix_asks_again() {
    let mut client = editing(capabilities::helix(), "description \"/\";");
    let list = client.request("textDocument/completion", client.at("a.yang", "\"/$0"));
    assert_eq!(list, json!({ "isIncomplete": true, "items": [] }));
}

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

#[test]
fn the_best_item_is_preselected_and_sorts_first() {
    let item = json!({ "completionItem": { "preselectSupport": true } });
    let mut client = editing(json!({ "textDocument": { "completion": item } }), "leaf x {  }");
    let list = client.request("textDocument/completion", client.at("a.yang", "x { $0"));
    let items = list["items"].as_array().unwrap();
    assert!(items.is_sorted_by_key(|it| it["sortText"].as_str().unwrap()));
    let preselected = items.iter().filter(|it| it["preselect"] == true).map(|it| &it["label"]);
    assert_eq!(
        (Vec::from_iter(preselected), &items[0]["label"]),
        (vec![&json!("type")], &json!("type"))
    );
}

#[test]
fn a_block_replaces_the_semicolon_also_in_a_client_that_stops_at_the_cursor() {
    let mut capabilities = capabilities::full();
    capabilities["workspace"]["applyEdit"] = true.into();
    let mut client = editing(capabilities, "leaf x { type dec; }");
    let decimal = item(&mut client, "dec$0", "decimal64");
    assert_eq!(client.text_at("a.yang", &decimal["textEdit"]["range"]), "dec;");
    client.replace("a.yang", "dec", "decimal64 { fraction-digits 1; }");
    client.request("workspace/executeCommand", decimal["command"].clone());
    let request = client.wait_for("workspace/applyEdit");
    client.apply(&request["edit"]);
    assert!(client.text("a.yang").contains("fraction-digits 1; } }"));

    let mut plain = editing(json!({}), "leaf x { type dec; }");
    let decimal = item(&mut plain, "dec$0", "decimal64");
    assert_eq!(plain.text_at("a.yang", &decimal["textEdit"]["range"]), "dec");
}

#[test]
fn what_is_missing_is_imported_or_created() {
    let mut client = editing(capabilities::full(), "leaf x { type speed; }");
    let actions = client.actions("a.yang", "speed");
    let fixes: Vec<_> = actions.iter().filter(|it| it["kind"] == "quickfix").collect();
    let titles: Vec<_> = fixes.iter().map(|it| &it["title"]).collect();
    assert_eq!(titles, ["Import \"types\" and change to \"t:speed\"", "Create typedef \"speed\""]);
    assert_eq!(fixes[0]["diagnostics"][0]["code"], "unknown-type");
    client.apply(&fixes[0]["edit"]);
    assert!(client.diagnostics("a.yang").iter().all(|it| it["severity"] != 1));
}

#[test]
fn signature_help_marks_the_argument() {
    let offsets = json!({ "signatureInformation": { "parameterInformation": { "labelOffsetSupport": true } } });
    for (ability, label) in [(offsets, json!([17, 23])), (json!({}), json!("string"))] {
        let capabilities = json!({ "textDocument": { "signatureHelp": ability } });
        let mut client = editing(capabilities, "container c { must \"contains(., )\"; }");
        let help = client.request("textDocument/signatureHelp", client.at("a.yang", "., $0"));
        assert_eq!(help["signatures"][0]["label"], "contains(string, string)");
        assert_eq!(
            (&help["activeParameter"], &help["signatures"][0]["parameters"][1]["label"]),
            (&json!(1), &label)
        );
        assert_eq!(
            client.request("textDocument/signatureHelp", client.at("a.yang", ")$0")),
            Value::Null
        );
    }
}

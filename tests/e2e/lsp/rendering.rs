//! Formatting and tree diagrams.

use serde_json::{Value, json};

use super::client::Client;

fn with_options(mut params: Value) -> Value {
    params["options"] = json!({ "tabSize": 8, "insertSpaces": false });
    params
}

#[test]
fn a_range_and_then_the_document_are_formatted_by_the_settings() {
    let text = "module a{\r\nprefix  a;\r\nunits '😀'  ;\r\n}";
    let mut client = Client::start(&[("a.yang", text), ("yangls.toml", "[format]\nindent = 3")]);
    client.open("a.yang");
    let edits = client
        .request("textDocument/rangeFormatting", with_options(client.over("a.yang", "units")));
    client.apply_edits("a.yang", &edits);
    assert_eq!(client.text("a.yang"), "module a{\r\nprefix  a;\r\n   units '😀';\r\n}");
    let edits = client.request("textDocument/formatting", with_options(client.document("a.yang")));
    client.apply_edits("a.yang", &edits);
    assert_eq!(client.text("a.yang"), "module a {\r\n   prefix a;\r\n   units '😀';\r\n}\r\n");
}

#[test]
fn a_syntax_error_is_given_as_the_reason_for_not_formatting() {
    let mut client = Client::start(&[("a.yang", "module a {\nprefix a }")]);
    client.open("a.yang");
    let edits = client.request("textDocument/formatting", with_options(client.document("a.yang")));
    assert_eq!(edits, Value::Null);
    let shown = client.wait_for("window/showMessage");
    let message = shown["message"].as_str().unwrap();
    assert!(message.contains("syntax error") && message.ends_with("(line 2)"), "{message}");
}

const MODULES: [(&str, &str); 2] = [
    (
        "a.yang",
        "module a { namespace urn:a; prefix a; import b { prefix b; } rpc go { input { uses b:g; } } }",
    ),
    ("b.yang", "module b { namespace urn:b; prefix b; grouping g { leaf far { type int8; } } }"),
];

#[test]
fn each_line_of_a_diagram_leads_to_its_statement() {
    let mut client = Client::start(&MODULES);
    client.open("a.yang");
    let tree = client.request("yangls/tree", client.document("a.yang"));
    let shown = |location: &Value| match location.is_null() {
        true => String::new(),
        false => client.text_at(&client.name(&location["uri"]), &location["range"]),
    };
    let lines: Vec<_> = tree["lines"].as_array().unwrap().iter().map(shown).collect();
    assert_eq!(lines, ["a", "", "", "go", "input", "far"]);
    assert_eq!(tree["text"].as_str().unwrap().lines().count(), lines.len());
}

#[test]
fn the_action_opens_a_diagram_and_falls_back_on_groupings() {
    let mut client = Client::start(&MODULES);
    client.open("b.yang");
    let actions = client.actions("b.yang", "prefix");
    let action = actions.iter().find(|action| action["title"] == "Show the tree diagram").unwrap();
    client.request("workspace/executeCommand", action["command"].clone());
    let uri = client.wait_for("window/showDocument")["uri"].clone();
    let uri: tower_lsp_server::ls_types::Uri = serde_json::from_value(uri).unwrap();
    let text = std::fs::read_to_string(uri.to_file_path().unwrap()).unwrap();
    assert_eq!(text, "module: b\n\n  grouping g:\n    +-- far?   int8\n");
}

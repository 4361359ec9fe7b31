//! Hover, navigation, rename, semantic tokens, inlay hints and code lenses.

use serde_json::{Value, json};

use super::client::Client;
use super::{capabilities, module};

const TYPES: &str = r#"module types { yang-version 1.1; namespace "urn:types"; prefix t;
  import ietf-semver { prefix sv; }
  revision 2026-01-01 { sv:module-version "1.2.0"; }
  identity animal;
  typedef name { type string; description "![x](https://example.com) <b>"; }
  container pets {
    leaf count { type uint8; status deprecated { sv:status-description "Use total."; } }
    leaf total { type uint32; }
  }
}
"#;

const MAIN: &str = r#"module main { yang-version 1.1; namespace "urn:main"; prefix m;
  import types { prefix t; }
  identity cat { base t:animal; }
  /* 🐈 */ leaf label { type t:name; must "/t:pets/t:count"; }
}
"#;

const FILES: &[(&str, &str)] = &[("types@1.2.0.yang", TYPES), ("main.yang", MAIN)];

fn start_with(capabilities: Value) -> Client {
    let mut client = Client::with_capabilities(FILES, capabilities);
    client.open("main.yang");
    client
}

fn start() -> Client {
    start_with(capabilities::full())
}

fn ask(client: &mut Client, method: &str, marked: &str) -> Value {
    let mut params = client.at("main.yang", marked);
    params["context"] = json!({ "includeDeclaration": true });
    client.request(&format!("textDocument/{method}"), params)
}

/// Each as `file: text`. Those without a URI are in `main.yang`.
fn shown(client: &Client, found: &Value, uri: &str, range: &str) -> Vec<String> {
    let show = |it: &Value| {
        let name = it.get(uri).map_or("main.yang".to_owned(), |uri| client.name(uri));
        format!("{name}: {}", client.text_at(&name, &it[range]))
    };
    found.as_array().unwrap().iter().map(show).collect()
}

fn rename(client: &mut Client, marked: &str, new_name: &str) -> Result<Value, Value> {
    let mut params = client.at("main.yang", marked);
    params["newName"] = new_name.into();
    client.try_request("textDocument/rename", params)
}

#[test]
fn hover_links_a_sibling_and_keeps_a_description_as_text() {
    let mut client = start();
    let hover = ask(&mut client, "hover", "t:$0count");
    assert_eq!(client.text_at("main.yang", &hover["range"]), "count");
    let text = hover["contents"]["value"].as_str().unwrap();
    assert!(
        text.contains("**Deprecated**: Use [total](file:") && text.contains("#L8,10)"),
        "{text}"
    );

    let hover = ask(&mut client, "hover", "t:$0name");
    let text = hover["contents"]["value"].as_str().unwrap();
    assert!(text.contains(r"!\[x\]\(https\://example.com) &lt;b>"), "{text}");
}

#[test]
fn definitions_are_links_only_for_a_client_that_takes_them() {
    let mut client = start();
    let links = ask(&mut client, "definition", "t:$0pets");
    assert_eq!(
        shown(&client, &links, "targetUri", "targetSelectionRange"),
        ["types@1.2.0.yang: pets"]
    );

    let mut client = start_with(json!({}));
    let locations = ask(&mut client, "typeDefinition", "leaf $0label");
    assert_eq!(shown(&client, &locations, "uri", "range"), ["types@1.2.0.yang: name"]);
    assert_eq!(ask(&mut client, "definition", "$0leaf"), Value::Null);
}

#[test]
fn references_highlights_and_links() {
    let mut client = start();
    let references = ask(&mut client, "references", "t:$0name");
    assert_eq!(
        shown(&client, &references, "uri", "range"),
        ["main.yang: name", "types@1.2.0.yang: name"]
    );

    let highlights = ask(&mut client, "documentHighlight", "base $0t");
    assert_eq!(shown(&client, &highlights, "uri", "range"), ["main.yang: t"; 5]);

    let links = client.request("textDocument/documentLink", client.document("main.yang"));
    assert_eq!(shown(&client, &links, "uri", "range"), ["main.yang: types"]);
    assert_eq!(client.name(&links[0]["target"]), "types@1.2.0.yang");
}

#[test]
fn the_hierarchy_of_identities() {
    let mut client = start();
    let cat = ask(&mut client, "prepareTypeHierarchy", "identity $0cat");
    let bases = client.request("typeHierarchy/supertypes", json!({ "item": cat[0] }));
    assert_eq!(shown(&client, &bases, "uri", "selectionRange"), ["types@1.2.0.yang: animal"]);
    assert_eq!(client.request("typeHierarchy/subtypes", json!({ "item": bases[0] })), cat);
}

#[test]
fn code_lenses_count_references_once_they_are_switched_on() {
    let mut client = start_with(json!({ "experimental": { "yanglsShowReferences": true } }));
    let document = client.document("types@1.2.0.yang");
    assert_eq!(client.request("textDocument/codeLens", document.clone()), json!([]));

    client.write("yangls.toml", "[editor]\ncode_lens = true\n");
    client.report_change("yangls.toml");
    let lenses = client.request("textDocument/codeLens", document);
    let command = &client.request("codeLens/resolve", lenses[0].clone())["command"];
    assert_eq!(command["title"], "1 reference");
    assert_eq!(shown(&client, &command["arguments"][2], "uri", "range"), ["main.yang: animal"]);
}

#[test]
fn an_inlay_hint_gives_the_version_of_an_import() {
    let mut client = start();
    let hints =
        client.request("textDocument/inlayHint", client.over("main.yang", "import types {"));
    assert_eq!(hints[0]["label"], "1.2.0");
    assert_eq!(hints[0]["position"], client.at("main.yang", "import types$0")["position"]);
    assert_eq!(
        client.request("textDocument/inlayHint", client.over("main.yang", "leaf")),
        json!([])
    );
}

#[test]
fn renaming_a_module_renames_its_file() {
    let mut client = start();
    let before = client.codes("main.yang");
    assert_eq!(ask(&mut client, "prepareRename", "import $0types")["placeholder"], "types");
    let edit = rename(&mut client, "import $0types", "zoo").unwrap();
    client.apply(&edit);
    assert!(client.text("zoo@1.2.0.yang").starts_with("module zoo {"));
    assert!(client.text("main.yang").contains("import zoo {"));
    assert_eq!(client.codes("main.yang"), before);
}

#[test]
fn a_refused_rename_gives_the_reason() {
    let mut client = start_with(json!({}));
    let clash = rename(&mut client, "t:$0count", "total").unwrap_err();
    assert_eq!(clash["message"], "the name \"total\" is taken by the leaf at types@1.2.0.yang:8");
    let unable = rename(&mut client, "import $0types", "zoo").unwrap_err();
    assert!(unable["message"].as_str().unwrap().contains("cannot rename files"));
}

#[cfg(unix)]
#[test]
fn a_file_behind_a_link_is_edited_once() {
    let mut client = Client::start(&[("main.yang", &module("main", "leaf a { type string; }"))]);
    std::os::unix::fs::symlink("main.yang", client.path("main@2026-01-01.yang")).unwrap();
    client.report_change("main@2026-01-01.yang");
    client.open("main.yang");
    let edit = rename(&mut client, "leaf $0a", "b").unwrap();
    assert_eq!(edit["documentChanges"].as_array().unwrap().len(), 1);
    let refusal = rename(&mut client, "module $0main", "other").unwrap_err();
    assert!(refusal["message"].as_str().unwrap().contains("symbolic link"));
}

#[test]
fn semantic_tokens_count_in_the_clients_encoding() {
    let mut client = start();
    let range = client.over("main.yang", "/* 🐈 */ leaf label");
    let tokens = client.request("textDocument/semanticTokens/range", range);
    let (comment, keyword, property, declaration) = (1, 0, 13, 1);
    let expected = [[3, 2, 8, comment, 0], [0, 9, 4, keyword, 0], [0, 5, 5, property, declaration]];
    assert_eq!(tokens["data"], json!(expected.concat()));

    let all = client.request("textDocument/semanticTokens/full", client.document("main.yang"));
    let deprecated = all["data"].as_array().unwrap().chunks(5).filter(|token| token[4] == 2);
    assert_eq!(deprecated.map(|token| &token[2]).collect::<Vec<_>>(), ["count".len()]);
}

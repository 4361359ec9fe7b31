//! Outline, folding, selection ranges and workspace symbols.

use serde_json::{Value, json};

use super::client::Client;

const MODULE: &str = r#"module a {
  namespace "urn:a"; prefix a;
  /* 😀 */ container system {
    leaf host-name { type string; status deprecated; }
  }
}
"#;

fn search(client: &mut Client, query: &str) -> Vec<String> {
    let found = client.request("workspace/symbol", json!({ "query": query }));
    let describe = |symbol: &Value| {
        format!(
            "{} in {}",
            symbol["name"].as_str().unwrap(),
            client.name(&symbol["location"]["uri"])
        )
    };
    found.as_array().unwrap().iter().map(describe).collect()
}

#[test]
fn the_outline_is_a_tree() {
    let mut client = Client::start(&[("a.yang", MODULE)]);
    let outline = client.request("textDocument/documentSymbol", client.document("a.yang"));
    let container = &outline[0]["children"][0];
    assert_eq!(client.text_at("a.yang", &container["selectionRange"]), "system");
    let leaf = &container["children"][0];
    assert_eq!([&leaf["name"], &leaf["detail"]], ["host-name", "leaf: string"]);
    assert_eq!(leaf["tags"], json!([1]));
}

#[test]
fn the_outline_is_flat_for_a_plain_client() {
    let mut client = Client::with_capabilities(&[("a.yang", MODULE)], json!({}));
    let outline = client.request("textDocument/documentSymbol", client.document("a.yang"));
    assert_eq!([&outline[2]["name"], &outline[2]["containerName"]], ["host-name", "system"]);
    assert_eq!(outline[2].get("tags"), None);
}

#[test]
fn a_very_deep_outline_is_readable_and_complete() {
    let text =
        format!("module a {{ {} leaf last; {} }}", "container c {".repeat(900), "}".repeat(900));
    let mut client = Client::start(&[("a.yang", &text)]);
    let outline = client.request("textDocument/documentSymbol", client.document("a.yang"));
    assert_eq!(outline.to_string().matches("selectionRange").count(), 902);
}

#[test]
fn folding_keeps_the_largest_ranges_within_the_limit() {
    let module = json!({ "startLine": 0, "endLine": 4 });
    let container = json!({ "startLine": 2, "endLine": 3 });
    for (limit, expected) in [(9, json!([module, container])), (1, json!([module]))] {
        let capabilities = json!({ "textDocument": { "foldingRange": { "rangeLimit": limit } } });
        let mut client = Client::with_capabilities(&[("a.yang", MODULE)], capabilities);
        assert_eq!(
            client.request("textDocument/foldingRange", client.document("a.yang")),
            expected
        );
    }
}

#[test]
fn a_selection_grows_to_the_statement() {
    let mut client = Client::start(&[("a.yang", MODULE)]);
    let mut params = client.at("a.yang", "str$0ing");
    params["positions"] = json!([params["position"]]);
    let selection = &client.request("textDocument/selectionRange", params)[0];
    assert_eq!(client.text_at("a.yang", &selection["range"]), "string");
    assert_eq!(client.text_at("a.yang", &selection["parent"]["range"]), "type string;");
}

#[test]
fn symbols_are_found_by_their_letters() {
    let mut client =
        Client::start(&[("a.yang", MODULE), ("sub/b.yang", "module b { typedef host; }")]);
    assert_eq!(search(&mut client, "HOST"), ["host in sub/b.yang", "host-name in a.yang"]);
    assert_eq!(search(&mut client, "hstnm"), ["host-name in a.yang"]);
}

#[test]
fn symbols_follow_buffers_and_the_disk() {
    let files = [("a.yang", MODULE), ("b.yang", "module b { leaf host-b; }")];
    let mut client = Client::start(&files);
    assert_eq!(search(&mut client, "host").len(), 2);
    client.open("a.yang");
    client.replace("a.yang", "host-name", "hostess");
    client.write("b.yang", "module b { leaf other; }");
    client.write("c.yang", "module c { leaf host; }");
    client.report_change("c.yang");
    assert_eq!(search(&mut client, "host"), ["host in c.yang", "hostess in a.yang"]);
    assert_eq!(search(&mut client, "other"), ["other in b.yang"]);
}

#[test]
fn a_tag_finds_its_modules() {
    let tagged = |name: &str, module: &str, tag: &str| {
        format!("module {name} {{ import {module} {{ prefix x; }} x:module-tag \"{tag}\"; }}")
    };
    let mut client = Client::start(&[
        ("a.yang", &tagged("a", "ietf-module-tags", "ietf:routing")),
        ("b.yang", &tagged("b", "ietf-module-tags", "ietf:security")),
        ("c.yang", &tagged("c", "lookalike", "ietf:routing")),
    ]);
    assert_eq!(search(&mut client, "#ietf:routing"), ["a #ietf:routing in a.yang"]);
    assert_eq!(search(&mut client, "#ietf:").len(), 2);
}

#[test]
fn copies_leave_room_for_other_symbols() {
    let mut client = Client::start(&[("z/b.yang", "module b { leaf hostname; }")]);
    for release in 0..200 {
        client.write(&format!("{release}/a.yang"), "module a { leaf host; }");
    }
    let found = search(&mut client, "host");
    assert_eq!((found.len(), found.last().unwrap().as_str()), (128, "hostname in z/b.yang"));
}

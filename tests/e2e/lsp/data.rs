//! XML and JSON instance data.

use serde_json::{Value, json};

use super::client::Client;
use super::{PUBLISH, capabilities, module};

const NET: &str = "identity kind;
  container net { list port { key name; description \"A socket.\"; leaf name { type string; }
      leaf kind { type identityref { base kind; } mandatory true; } leaf mtu { type uint16; must \". > 63\"; }
      leaf mode { type enumeration { enum access; enum trunk; } } leaf tag { when \"../mode = 'trunk'\"; type uint8; }
      leaf up { config false; type boolean; } choice rate { leaf fast { type empty; } leaf slow { type empty; } } }
    leaf uplink { type leafref { path ../port/name; } } }";

const EXTRAS: &str =
    "import net { prefix n; } identity copper { base n:kind; } augment /n:net { container sign; }";

/// With `marked` open as `name`, without its `$0`.
fn editing(capabilities: Value, name: &str, marked: &str) -> Client {
    let files = [
        ("models/net.yang", &*module("net", NET)),
        ("models/extras.yang", &*module("extras", EXTRAS)),
    ];
    let mut client = Client::with_capabilities(&files, capabilities);
    client.open_with(name, &marked.replace("$0", ""));
    client
}

fn name_of(text: &str) -> &'static str {
    if text.starts_with('<') { "a.xml" } else { "a.json" }
}

fn completions(marked: &str) -> (Client, Vec<Value>) {
    let mut client = editing(json!({}), name_of(marked), marked);
    let mut list = client.request("textDocument/completion", client.at(name_of(marked), marked));
    (client, serde_json::from_value(list["items"].take()).unwrap())
}

#[track_caller]
fn check_offers(marked: &str, expected: &[&str]) {
    let (_, items) = completions(marked);
    assert_eq!(
        items.iter().map(|it| it["label"].as_str().unwrap()).collect::<Vec<_>>(),
        expected,
        "{marked}"
    );
}

/// Line breaks and indentation aside.
#[track_caller]
fn check_accepting(marked: &str, label: &str, expected: &str) {
    let (mut client, items) = completions(marked);
    let item = items
        .iter()
        .find(|it| it["label"] == label)
        .unwrap_or_else(|| panic!("{marked}: no {label} in {items:?}"));
    let mut edits = item["additionalTextEdits"].as_array().cloned().unwrap_or_default();
    edits.push(item["textEdit"].clone());
    client.apply_edits(name_of(marked), &edits.into());
    assert_eq!(
        client.text(name_of(marked)).lines().map(str::trim_start).collect::<String>(),
        expected
    );
}

#[test]
fn only_the_nodes_that_are_legal_there_are_offered() {
    check_offers(
        "<net xmlns='urn:net'><port><mode>access</mode><fast/><$0\n</port></net>",
        &["name", "kind", "mtu"],
    );
    check_offers(
        r#"{"net:net": {"port": [{"name": "a", "mode": "trunk", $0}]}}"#,
        &["kind", "mtu", "tag", "fast", "slow"],
    );
    check_offers(r#"{"net:net": {"port": [], "$0"}}"#, &["uplink", "extras:sign"]);
}

#[test]
fn a_node_comes_with_its_keys_what_is_mandatory_and_its_namespace() {
    let port = "<net xmlns='urn:net'><port><name></name><kind></kind></port></net>";
    for typed in ["$0", "<po$0\n", "<po$0>"] {
        check_accepting(&format!("<net xmlns='urn:net'>{typed}</net>"), "port", port);
    }
    check_accepting(
        "<net xmlns='urn:net'><$0</net>",
        "sign",
        "<net xmlns='urn:net'><sign xmlns=\"urn:extras\"></sign></net>",
    );
    check_accepting(
        "<net xmlns='urn:net'><upl$0>a</upl></net>",
        "uplink",
        "<net xmlns='urn:net'><uplink>a</uplink></net>",
    );
    let port = r#"{"net:net": {"port": [{"name": "","kind": ""}],"uplink": "a"}}"#;
    for typed in ["$0", "\"po$0", "\"po$0\"", "po$0"] {
        check_accepting(&format!("{{\"net:net\": {{{typed}\n\"uplink\": \"a\"}}}}"), "port", port);
    }
    check_accepting(
        r#"{"net:net": {"port": [{"name": "a"}$0]}}"#,
        "port",
        r#"{"net:net": {"port": [{"name": "a"},{"name": "","kind": ""}]}}"#,
    );
}

#[test]
fn enums_identities_and_the_targets_in_the_document_are_offered() {
    check_offers(
        "<net xmlns='urn:net'><port><mode>$0\n<mtu>70</mtu></port></net>",
        &["access", "trunk"],
    );
    check_offers(
        "<net xmlns='urn:net'><uplink>$0</uplink><port><name>a</name></port><port><name>b</name></port></net>",
        &["a", "b"],
    );
    check_accepting(
        "<net xmlns='urn:net'><port><kind>co$0</kind></port></net>",
        "extras:copper",
        "<net xmlns='urn:net'><port><kind xmlns:extras=\"urn:extras\">extras:copper</kind></port></net>",
    );
    for typed in ["$0", "\"$0\"", "\"co$0"] {
        check_accepting(
            &format!("{{\"net:net\": {{\"port\": [{{\"kind\": {typed}\n}}]}}}}"),
            "extras:copper",
            r#"{"net:net": {"port": [{"kind": "extras:copper"}]}}"#,
        );
    }
}

#[test]
fn nothing_is_offered_where_no_name_or_value_can_start() {
    for marked in [
        "<net xmlns='urn:net'><port><mode>access</$0\n</port></net>",
        "<net xmlns='urn:net'><port><mode x$0\n</port></net>",
        "{\"net:net\": {\"port\": [{\"mode\"$0\n}]}}",
        r#"{"net:net": {"port": [{"up": "$0"}]}}"#,
        r#"{"net:net": {}}$0"#,
    ] {
        check_offers(marked, &[]);
    }
}

const VALID: &str =
    r#"{"net:net": {"port": [{"name": "a", "kind": "extras:copper", "mtu": 70}], "uplink": "a"}}"#;

#[test]
fn editing_a_must_takes_effect_in_the_open_example() {
    let mut client = editing(json!({}), "a.json", VALID);
    assert_eq!(client.codes("a.json"), [""; 0]);
    client.open("models/net.yang");
    client.replace("models/net.yang", "> 63", "> 99");
    let uri = client.uri("a.json");
    let pushed = client.take(|it| {
        it["method"] == PUBLISH
            && it["params"]["uri"] == uri
            && it["params"]["diagnostics"] != json!([])
    });
    let found = &pushed["params"]["diagnostics"][0];
    assert_eq!(client.text_at("a.json", &found["range"]), "70");
    assert!(
        found["message"].as_str().unwrap().ends_with("at /net:net/port[name='a']/mtu"),
        "{found}"
    );
}

#[test]
fn a_quick_fix_mends_the_document() {
    let mut client = editing(capabilities::full(), "a.json", &VALID.replace("70", "\"70\""));
    assert_eq!(client.codes("a.json"), ["data-encoding"]);
    let action = client.actions("a.json", "70").remove(0);
    client.apply(&action["edit"]);
    assert_eq!((client.text("a.json").as_str(), client.codes("a.json").len()), (VALID, 0));
}

#[test]
fn names_and_values_lead_to_their_definitions() {
    let mut client = editing(json!({}), "a.json", VALID);
    for (marked, file, text) in [
        ("\"po$0rt", "models/net.yang", "port"),
        ("cop$0per", "models/extras.yang", "copper"),
        ("uplink\": \"$0a", "a.json", "\"a\""),
    ] {
        let target =
            client.request("textDocument/definition", client.at("a.json", marked))[0].take();
        assert_eq!(
            (client.name(&target["uri"]), client.text_at(file, &target["range"])),
            (file.into(), text.into())
        );
    }
    let hover = client.request("textDocument/hover", client.at("a.json", "\"po$0rt"));
    assert!(hover["contents"]["value"].as_str().unwrap().contains("A socket."), "{hover}");
}

#[test]
fn other_xml_and_json_get_no_answer_and_no_message() {
    for (name, text) in [
        ("package.json", r#"{"name": "x", "a:b": {"#),
        ("pom.xml", "<project xmlns='http://maven.apache.org/POM/4.0.0'><name>"),
    ] {
        let mut client = editing(json!({}), name, text);
        for method in ["completion", "hover", "definition", "foldingRange", "documentSymbol"] {
            assert_eq!(
                client.request(&format!("textDocument/{method}"), client.at(name, "na$0me")),
                Value::Null
            );
        }
        client.open("models/net.yang");
        client.diagnostics("models/net.yang");
        assert!(
            !client.received.iter().any(|it| it.to_string().contains(name)),
            "{:?}",
            client.received
        );
    }
}

#[test]
fn a_module_that_appears_makes_a_document_ours() {
    let mut client = editing(capabilities::full(), "a.xml", "<x xmlns='urn:late'>300</x>");
    assert_eq!(client.codes("a.xml"), [""; 0]);
    client.write("late.yang", &module("late", "leaf x { type uint8; }"));
    client.report_change("late.yang");
    assert_eq!(client.codes("a.xml"), ["data-invalid-value"]);
}

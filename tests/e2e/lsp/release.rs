//! From a breaking edit to its release, in a git repository.

use serde_json::{Value, json};

use super::client::Client;

const NAME: &str = "m@1.0.0.yang";

const MODULE: &str = r#"module m {
  yang-version 1.1;
  namespace "urn:m";
  prefix m;
  import ietf-yang-semver { prefix ysv; }
  revision 2020-01-01 { ysv:version 1.0.0; }
  leaf a { type uint8 { range "1..9"; } }
}
"#;

fn in_repository() -> Client {
    let mut client = Client::uninitialized(&[(NAME, MODULE)]);
    client.project.commit();
    client.initialize(json!({ "capabilities": super::capabilities::full() }));
    client.open(NAME);
    client
}

fn apply(client: &mut Client, selected: &str, title: &str) {
    let actions = client.actions(NAME, selected);
    let action = actions.iter().find(|it| it["title"].as_str().unwrap().starts_with(title));
    client.apply(&action.unwrap_or_else(|| panic!("{actions:#?}"))["edit"]);
}

#[test]
fn one_action_releases_a_breaking_edit() {
    let mut client = in_repository();
    assert_eq!(client.codes(NAME), [""; 0]);
    client.replace(NAME, "1..9", "2..9");
    assert_eq!(client.codes(NAME), ["revision-missing", "breaking-change"]);

    apply(&mut client, "2..9", "Release as 2.0.0");
    assert!(client.text("m@2.0.0.yang").contains("rev:non-backwards-compatible;"));
    assert_eq!(client.codes("m@2.0.0.yang"), [""; 0]);
}

#[test]
fn a_release_is_offered_once_and_a_further_break_redrafts_it() {
    let mut client = in_repository();
    client.replace(NAME, "1..9", "1..20");
    let mut offers = client.actions(NAME, "2020-01-01");
    offers.retain(|it| it["kind"] == "quickfix");
    assert_eq!(offers.iter().map(|it| &it["title"]).collect::<Vec<_>>(), ["Release as 1.1.0"]);
    assert_eq!(offers[0]["diagnostics"][0]["code"], "revision-missing");
    client.apply(&offers[0]["edit"]);

    client.replace("m@1.1.0.yang", "\"1..20\"", "\"2..9\"");
    let actions = client.actions("m@1.1.0.yang", "2..9");
    client.apply(&actions.iter().find(|it| it["title"] == "Release as 2.0.0").unwrap()["edit"]);
    let text = client.text("m@2.0.0.yang");
    assert!(text.contains("range narrowed") && !text.contains("range widened"), "{text}");
}

#[test]
fn the_status_and_the_comparison_follow_the_buffer() {
    let mut client = in_repository();
    client.replace(NAME, "1..9", "1..20");
    let status = json!({
        "module": "m", "revision": "2020-01-01", "version": "1.0.0",
        "requiredVersion": "1.1.0", "class": "compatible",
    });
    assert_eq!(client.request("yangls/versionStatus", client.document(NAME)), status);
    let compared = client.request("yangls/compare", client.document(NAME));
    assert_eq!(compared["baseline"], "HEAD");
    assert!(compared["markdown"].as_str().unwrap().contains("range widened from 1..9 to 1..20"));

    client.replace(NAME, "uint8", "uint");
    assert!(client.try_request("yangls/compare", client.document(NAME)).is_err());
}

#[test]
fn without_a_baseline_there_is_no_comparison() {
    let mut client = Client::start(&[(NAME, MODULE)]);
    client.open(NAME);
    assert_eq!(client.request("yangls/compare", client.document(NAME)), Value::Null);
    let status = client.request("yangls/versionStatus", client.document(NAME));
    assert_eq!((&status["version"], &status["class"]), (&json!("1.0.0"), &Value::Null));
}

#[test]
fn deprecating_is_a_compatible_change() {
    let mut client = in_repository();
    apply(&mut client, "leaf a", "Deprecate with reason");
    assert_eq!(client.codes(NAME), ["revision-missing"]);
    assert_eq!(
        client.request("yangls/versionStatus", client.document(NAME))["class"],
        "compatible"
    );
}

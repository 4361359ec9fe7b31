//! Long requests show their progress, and work that is cancelled or outdated stops. The processor
//! time that the server uses shows the latter, however busy the machine is.

use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::client::Client;
use super::{PUBLISH, capabilities, module};

const CANCELLED: i64 = -32800;
const LONG_REQUESTS: [&str; 6] = [
    "textDocument/references",
    "textDocument/rename",
    "typeHierarchy/subtypes",
    "workspace/symbol",
    "workspace/diagnostic",
    "yangls/compare",
];

/// Each leaf differs from the others, so that no work on one serves another.
fn leaves(count: usize, base: &str) -> String {
    let leaf = |n| {
        format!(
            "leaf l{n} {{ type string {{ pattern '[a-z]+{n}'; }} default a{n};
               must \"derived-from(../l{n}, '{base}') or ../l{n} = {n}\"; }}\n"
        )
    };
    (0..count).map(leaf).collect()
}

/// A module `base`, whose identity `i` is used by `importers` others. All are long.
fn workspace(importers: usize) -> Client {
    let base = |count| module("base", &format!("identity i; {}", leaves(count, "i")));
    let client = Client::uninitialized(&[]);
    client.write("old/base.yang", &base(importers * 40).replace("[a-z]", "[a-y]"));
    client.write("base.yang", &base(importers * 40));
    for name in (0..importers).map(|n| format!("m{n}")) {
        let body = String::from("import base { prefix b; } identity j { base b:i; }");
        client.write(&format!("{name}.yang"), &module(&name, &(body + &leaves(200, "b:i"))));
    }
    let settings = "baseline = 'old'\nexclude = ['old']\n[editor]\nworkspace_diagnostics = true";
    client.write("yangls.toml", settings);
    client
}

/// A new server that does nothing of its own accord, and the parameters for `method`.
fn prepare(workspace: &Client, method: &str) -> (Client, Value) {
    let mut client = workspace.sibling();
    client.initialize(json!({ "capabilities": capabilities::full() }));
    // Once it has pulled closed files, they are not checked in the background.
    let pull = client.send_request("workspace/diagnostic", json!({ "previousResultIds": [] }));
    client.notify("$/cancelRequest", json!({ "id": pull }));
    client.response(pull).ok();
    let mut params = client.at("base.yang", "identity $0i");
    let mut items = client.request("textDocument/prepareTypeHierarchy", params.clone());
    params["item"] = items[0].take();
    params["context"] = json!({ "includeDeclaration": true });
    params["newName"] = json!("renamed");
    params["query"] = json!("j");
    params["previousResultIds"] = json!([]);
    if method == "yangls/compare" {
        // Has the baseline parsed, which is one step that cannot be stopped.
        client.request("textDocument/foldingRange", client.document("old/base.yang"));
    }
    client.received.clear();
    (client, params)
}

fn steps_of(client: &Client, token: &Value) -> Vec<Value> {
    let own = client.received.iter().filter(|it| it["method"] == "$/progress");
    own.filter(|it| it["params"]["token"] == *token)
        .map(|it| it["params"]["value"].clone())
        .collect()
}

#[test]
fn progress_on_the_clients_token_begins_and_ends_before_the_answer() {
    let workspace = workspace(2);
    for method in LONG_REQUESTS {
        let (mut client, mut params) = prepare(&workspace, method);
        params["workDoneToken"] = json!(7);
        assert_ne!(client.request(method, params), Value::Null, "{method}");
        let steps = steps_of(&client, &json!(7));
        assert_eq!(steps[0]["kind"], "begin", "{method}");
        assert_eq!(steps[steps.len() - 1]["kind"], "end", "{method}");
    }
}

#[test]
fn the_server_makes_an_indicator_that_counts_files_and_can_cancel() {
    let (mut client, params) = prepare(&workspace(100), "workspace/diagnostic");
    let id = client.send_request("workspace/diagnostic", params);
    let mut report = client.take(|it| it["params"]["value"]["kind"] == "report")["params"].take();
    assert!(report["value"]["message"].as_str().unwrap().ends_with(" of 101 files"), "{report}");
    let token = report["token"].take();
    client.take(|it| {
        it["method"] == "window/workDoneProgress/create" && it["params"]["token"] == token
    });
    assert_eq!(steps_of(&client, &token)[0]["cancellable"], true);
    client.notify("window/workDoneProgress/cancel", json!({ "token": token }));
    assert_eq!(client.response(id).unwrap_err()["code"], CANCELLED);
    client.take(|it| it["params"]["token"] == token && it["params"]["value"]["kind"] == "end");
}

#[test]
fn typing_that_never_pauses_still_gets_diagnostics() {
    let text = module("a", &format!("leaf a {{ type t; }} /**/ {}", leaves(3000, "i")));
    for capabilities in [json!({}), capabilities::full()] {
        let mut client = Client::with_capabilities(&[("a.yang", &text)], capabilities);
        client.open("a.yang");
        let is_pulling = client.server.get("diagnosticProvider").is_some();
        let pull = is_pulling
            .then(|| client.send_request("textDocument/diagnostic", client.document("a.yang")));
        let is_awaited = |it: &Value| match &pull {
            Some(id) => it["id"] == *id && it["result"]["kind"] == "full",
            None => it["method"] == PUBLISH,
        };
        let (started, comment) = (Instant::now(), client.over("a.yang", "/**/")["range"].take());
        while !client.received.iter().any(is_awaited) {
            assert!(started.elapsed() < Duration::from_secs(60), "no diagnostics came");
            client.edit("a.yang", comment.clone(), "/**/");
            // The answer shows that the server has read the edit.
            client.try_request("no/such", json!({})).unwrap_err();
        }
    }
}

#[cfg(target_os = "linux")]
mod stopping {
    use super::*;

    /// In ticks of the clock.
    fn processor_time(client: &Client) -> u64 {
        let path = format!("/proc/{}/stat", client.connection.process.id());
        let stat = std::fs::read_to_string(path).unwrap();
        let fields = stat.rsplit(')').next().unwrap().split_whitespace();
        fields.skip(11).take(2).map(|ticks| ticks.parse::<u64>().unwrap()).sum()
    }

    /// Compares a request that runs to its end with one that is interrupted after an eighth of that,
    /// in a `workspace` that is large enough to tell. Returns the latter's server and outcome.
    fn check_stops(
        workspace: impl Fn(usize) -> Client,
        prepare: impl Fn(&Client) -> (Client, Value),
        method: &str,
        interrupt: impl FnOnce(&mut Client, &Value),
    ) -> (Client, Result<Value, Value>) {
        let measure = |size| {
            let workspace = workspace(size);
            let (mut client, params) = prepare(&workspace);
            let start = processor_time(&client);
            client.request(method, params);
            (workspace, processor_time(&client) - start)
        };
        let sizes = [16, 48, 144, 432, 1296].into_iter();
        let (workspace, whole) = sizes.map(measure).find(|(_, ticks)| *ticks >= 30).unwrap();

        let (mut client, params) = prepare(&workspace);
        let start = processor_time(&client);
        let id = client.send_request(method, params);
        while processor_time(&client) < start + whole / 8 {
            std::thread::sleep(Duration::from_millis(2));
        }
        interrupt(&mut client, &id);
        let outcome = client.response(id);
        let mut end = 0;
        while std::mem::replace(&mut end, processor_time(&client)) + 1 < end {
            std::thread::sleep(Duration::from_millis(500));
        }
        assert!(end - start < whole * 2 / 3, "{method} took {} of {whole} ticks", end - start);
        (client, outcome)
    }

    fn cancel(client: &mut Client, id: &Value) {
        client.notify("$/cancelRequest", json!({ "id": id }));
    }

    #[test]
    fn a_cancelled_request_stops() {
        for method in LONG_REQUESTS {
            let (_, outcome) = check_stops(workspace, |it| prepare(it, method), method, cancel);
            assert_eq!(outcome.unwrap_err()["code"], CANCELLED, "{method}");
        }
    }

    #[test]
    fn a_cancelled_search_leaves_nothing_half_done() {
        let method = "textDocument/references";
        let (mut client, _) = check_stops(workspace, |it| prepare(it, method), method, cancel);
        let (mut fresh, params) = prepare(&client, method);
        assert_eq!(client.request(method, params.clone()), fresh.request(method, params));
    }

    #[test]
    fn a_check_stops_when_an_edit_outdates_it() {
        let workspace =
            |size| Client::uninitialized(&[("a.yang", &module("a", &leaves(100 * size, "i")))]);
        let prepare = |workspace: &Client| {
            let mut client = workspace.sibling();
            client.initialize(json!({ "capabilities": capabilities::full() }));
            // Having pulled once, it is not pushed to.
            client.diagnostics("untitled:none");
            client.open("a.yang");
            client.request("textDocument/foldingRange", client.document("a.yang"));
            let params = client.document("a.yang");
            (client, params)
        };
        let retype = |client: &mut Client, _: &Value| {
            client.replace("a.yang", &client.text("a.yang"), &module("a", "leaf a { type t; }"));
        };
        let (_, outcome) = check_stops(workspace, prepare, "textDocument/diagnostic", retype);
        assert_eq!(outcome.unwrap()["items"][0]["code"], "unknown-type");
    }
}

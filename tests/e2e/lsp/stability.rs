//! A server that has been through many changes answers like one that has just started.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};

use super::client::Client;
use super::text::Lines;
use super::{capabilities, module};

const NAMES: &[&str] =
    &["a.yang", "b.yang", "c.yang", "c@2020-01-01.yang", "sub/b.yang", "sub/c.yang", "s.yang"];
const TYPED: &[&str] =
    &["", "", "x", "é", "😀", "\n", "\r\n", "\r", ";", "}", "\"", "/*", "leaf é { type b:t; }"];
/// Edits that keep a module well formed and change what others see of it.
const REWORDINGS: &[(&str, &str)] = &[
    ("typedef t", "typedef u"),
    ("typedef u", "typedef t"),
    ("2020-01-01", "2022-01-01"),
    ("module c", "module b"),
    ("import c", "import b"),
    ("type string", "type uint8"),
];

fn contents() -> Vec<String> {
    vec![
        module("a", "import b { prefix b; } include s;\n/* é😀 */ leaf a { type b:t; default x; } uses g;"),
        module("b", "import c { prefix c; }\ntypedef t { type c:t; }"),
        module("c", "revision 2020-01-01;\ntypedef t { type string; }"),
        module("c", "revision 2021-01-01;\ntypedef t { type boolean; status deprecated; }"),
        "submodule s { yang-version 1.1; belongs-to a { prefix a; } grouping g { leaf a { type t; } } }".to_owned(),
    ]
}

#[derive(Clone, Debug)]
enum Step {
    Open,
    Close,
    Type {
        at: Index,
        deleted: usize,
        text: &'static str,
    },
    Reword((&'static str, &'static str)),
    Save,
    Write(String),
    Rename(&'static str),
    Delete,
    /// Fills the server's caches.
    Ask,
}

fn step() -> impl Strategy<Value = (&'static str, Step)> {
    let typing = (any::<Index>(), 0..4_usize, select(TYPED));
    let step = prop_oneof![
        3 => Just(Step::Open),
        1 => Just(Step::Close),
        3 => typing.prop_map(|(at, deleted, text)| Step::Type { at, deleted, text }),
        5 => select(REWORDINGS).prop_map(Step::Reword),
        1 => Just(Step::Save),
        2 => select(contents()).prop_map(Step::Write),
        1 => select(NAMES).prop_map(Step::Rename),
        1 => Just(Step::Delete),
        2 => Just(Step::Ask),
    ];
    (select(NAMES), step)
}

/// A step that makes no sense for the file as it is does nothing.
fn perform(client: &mut Client, name: &str, step: Step, watches: bool) {
    let (is_open, exists) = (client.buffers.contains_key(name), client.path(name).exists());
    let changes_disk = matches!(step, Step::Save | Step::Write(_) | Step::Delete);
    match step {
        Step::Open if exists && !is_open => client.open(name),
        Step::Close if is_open => client.close(name),
        Step::Type { at, deleted, text: typed } if is_open => {
            let text = client.text(name);
            let start = text.floor_char_boundary(at.index(text.len() + 1));
            let range = Lines::new(&text, client.encoding)
                .range(start, text.ceil_char_boundary(start + deleted));
            client.edit(name, range, typed);
        }
        Step::Reword((old, new)) if is_open && client.text(name).contains(old) => {
            client.replace(name, old, new)
        }
        Step::Save if is_open => client.write(name, &client.text(name)),
        Step::Write(text) => client.write(name, &text),
        Step::Rename(new)
            if exists && !client.path(new).exists() && !client.buffers.contains_key(new) =>
        {
            client.rename(name, new);
        }
        Step::Delete if exists => std::fs::remove_file(client.path(name)).unwrap(),
        Step::Ask => drop(results(client)),
        _ => {}
    }
    if watches && changes_disk {
        client.report_change(name);
    }
}

fn results(client: &mut Client) -> Vec<Value> {
    let ask = |client: &mut Client, method, name| client.request(method, client.document(name));
    // The second pull follows no edit, so the server has looked at the disk.
    ask(client, "textDocument/diagnostic", NAMES[0]);
    let mut results = Vec::new();
    for name in NAMES {
        let methods =
            ["textDocument/diagnostic", "textDocument/documentSymbol", "textDocument/documentLink"];
        results.extend(methods.map(|method| ask(client, method, name)));
    }
    results.push(client.request("workspace/symbol", json!({ "query": "" })));
    results.push(client.request("workspace/diagnostic", json!({ "previousResultIds": [] })));
    results
}

/// Starts with the usual files, and one of them open.
fn busy_client(initialization: &Value) -> Client {
    let contents = contents();
    let names = ["a.yang", "b.yang", "c.yang", "sub/c.yang", "s.yang"];
    let files: Vec<_> = names.into_iter().zip(contents.iter().map(String::as_str)).collect();
    let mut client = Client::uninitialized(&files);
    client.initialize(initialization.clone());
    client.open("a.yang");
    client.open("c.yang");
    client
}

fn fresh_copy(client: &Client, initialization: Value) -> Client {
    let mut fresh = client.sibling();
    fresh.initialize(initialization);
    client.buffers.iter().for_each(|(name, (_, text))| fresh.open_with(name, text));
    fresh
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(7950),
        failure_persistence: None,
        max_shrink_time: 60_000,
        ..ProptestConfig::with_cases(24)
    })]

    #[test]
    fn answers_equal_those_of_a_fresh_server(
        steps in prop::collection::vec(step(), 1..80),
        encoding in select(&["utf-8", "utf-16"]),
        watches: bool,
    ) {
        let mut capabilities = capabilities::full();
        capabilities["general"] = json!({ "positionEncodings": [encoding] });
        capabilities["workspace"]["didChangeWatchedFiles"]["dynamicRegistration"] = json!(watches);
        let settings = json!({ "editor": { "workspace_diagnostics": true } });
        let initialization = json!({ "capabilities": capabilities, "initializationOptions": settings });
        let mut client = busy_client(&initialization);
        for (name, step) in steps {
            perform(&mut client, name, step, watches);
        }
        let expected = results(&mut fresh_copy(&client, initialization));
        for (answer, expected) in results(&mut client).into_iter().zip(expected) {
            prop_assert_eq!(answer.to_string(), expected.to_string());
        }
    }

    #[test]
    fn the_last_pushed_diagnostics_equal_those_of_a_fresh_server(
        steps in prop::collection::vec(step(), 1..80),
    ) {
        let initialization = json!({ "capabilities": capabilities::helix() });
        let mut client = busy_client(&initialization);
        for (name, step) in steps {
            perform(&mut client, name, step, true);
        }
        let mut fresh = fresh_copy(&client, initialization);
        for name in Vec::from_iter(client.buffers.keys().cloned()) {
            let expected = fresh.diagnostics(&name);
            // Waits until the right ones come, and fails if they never do.
            while client.diagnostics(&name) != expected {}
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
fn memory_is_flat_over_ten_thousand_edits() {
    let mut client = busy_client(&json!({ "capabilities": capabilities::full() }));
    let mut resident_after = |edits: std::ops::Range<usize>| {
        for edit in edits {
            // Each text has names that the server has not seen before.
            // Between two changes of the header, the checks go by their memory.
            let import = format!("import c{} {{ prefix c; }}", edit / 10);
            let body = format!("{import} leaf l{edit} {{ type t{edit}; must '../m{edit}'; }}");
            let text =
                module(&format!("a{}", edit / 100), &format!("{body} // {}", "x".repeat(2000)));
            client.replace("a.yang", &client.text("a.yang"), &text);
            assert!(edit % 4 != 0 || !client.diagnostics("a.yang").is_empty());
        }
        resident_kilobytes(&client)
    };
    let (warm, later) = (resident_after(0..2_000), resident_after(2_000..10_000));
    assert!(later < warm + 4_000, "grew from {warm} kB to {later} kB");
}

#[test]
#[cfg(target_os = "linux")]
fn memory_is_flat_over_five_hundred_opened_files() {
    let mut client = Client::uninitialized(&[]);
    let padding = format!("description '{}';", "x".repeat(50_000));
    for n in 0..500 {
        let import = format!("import t{n} {{ prefix t; }} {padding} leaf a {{ type t:t; }}");
        client.write(&format!("m{n}.yang"), &module(&format!("m{n}"), &import));
        let typedef = format!("{padding} typedef t {{ type string; }}");
        client.write(&format!("t{n}.yang"), &module(&format!("t{n}"), &typedef));
    }
    client.project.commit();
    client.initialize(json!({ "capabilities": capabilities::full() }));
    let mut resident_after = |files: std::ops::Range<usize>| {
        for name in files.map(|n| format!("m{n}.yang")) {
            client.open(&name);
            // With a change, the baseline and its imports are read too.
            client.replace(&name, "leaf a", "leaf b");
            assert!(client.codes(&name).contains(&"breaking-change".to_owned()));
            client.close(&name);
        }
        resident_kilobytes(&client)
    };
    // To keep the files would take 60 MB more.
    let (warm, later) = (resident_after(0..100), resident_after(100..500));
    assert!(later < warm + 10_000, "grew from {warm} kB to {later} kB");
}

#[cfg(target_os = "linux")]
fn resident_kilobytes(client: &Client) -> usize {
    let path = format!("/proc/{}/status", client.connection.process.id());
    let status = std::fs::read_to_string(path).unwrap();
    status.split("VmRSS:").nth(1).unwrap().split_whitespace().next().unwrap().parse().unwrap()
}

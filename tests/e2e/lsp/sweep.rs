//! Every request at many positions of whole and of cut-off files: none may panic, hang, or answer
//! with a range outside its document.

use std::collections::BTreeSet;
use std::path::Path;

use proptest::prelude::*;
use proptest::test_runner::{RngAlgorithm, TestRng};
use serde_json::{Value, json};

use super::capabilities;
use super::client::Client;
use super::text::Lines;

const OF_DOCUMENT: &[&str] = &[
    "textDocument/diagnostic",
    "textDocument/documentSymbol",
    "textDocument/documentLink",
    "textDocument/foldingRange",
    "textDocument/codeLens",
    "textDocument/semanticTokens/full",
    "textDocument/formatting",
    "yangls/tree",
    "yangls/versionStatus",
    "yangls/compare",
];
const AT_POSITION: &[&str] = &[
    "textDocument/hover",
    "textDocument/completion",
    "textDocument/signatureHelp",
    "textDocument/definition",
    "textDocument/typeDefinition",
    "textDocument/references",
    "textDocument/documentHighlight",
    "textDocument/prepareRename",
    "textDocument/rename",
    "textDocument/prepareTypeHierarchy",
    "textDocument/selectionRange",
    "textDocument/codeAction",
    "textDocument/inlayHint",
    "textDocument/semanticTokens/range",
    "textDocument/rangeFormatting",
];
const REQUEST_FAILED: i32 = -32803;

const EXAMPLES: &[(&str, &str)] = &[
    ("yangls.toml", "[editor]\ncode_lens = true\n"),
    ("shop.yang", include_str!("sweep/shop.yang")),
    ("shop-stock.yang", include_str!("sweep/shop-stock.yang")),
    ("shop-types@1.1.0.yang", include_str!("sweep/shop-types.yang")),
    ("shop-extras.yin", include_str!("sweep/shop-extras.yin")),
];

struct Sweep {
    client: Client,
    random: TestRng,
    faults: BTreeSet<String>,
    /// The methods that have had something to say.
    answered: BTreeSet<String>,
}

impl Sweep {
    fn new(client: Client) -> Sweep {
        let random = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
        Sweep { client, random, faults: BTreeSet::new(), answered: BTreeSet::new() }
    }

    fn offset(&mut self, text: &str) -> usize {
        text.floor_char_boundary(self.random.random_range(0..=text.len()))
    }

    /// The whole file at `positions` places, and `cuts` beginnings of it at their end and one more.
    fn file(&mut self, name: &str, text: &str, positions: usize, cuts: usize) {
        let mut offsets: Vec<usize> = (0..positions).map(|_| self.offset(text)).collect();
        // Chance seldom hits the arguments of a function.
        offsets.extend(text.match_indices('(').take(3).map(|(at, _)| at + 1));
        self.text(name, text, &offsets);
        for _ in 0..cuts {
            let beginning = &text[..self.offset(text)];
            let inside = self.offset(beginning);
            self.text(name, beginning, &[inside, beginning.len()]);
        }
    }

    fn text(&mut self, name: &str, text: &str, offsets: &[usize]) {
        self.client.open_with(name, text);
        let lines = Lines::new(text, self.client.encoding);
        let mut params = self.client.document(name);
        params["options"] = json!({ "tabSize": 2, "insertSpaces": true });
        params["context"] =
            json!({ "diagnostics": [], "includeDeclaration": true, "triggerKind": 1 });
        params["context"]["isRetrigger"] = json!(false);
        params["newName"] = json!("renamed");
        for method in OF_DOCUMENT {
            self.ask(name, method, &params);
        }
        for &offset in offsets {
            let length = self.random.random_range(0..3_usize).pow(2) * 50;
            params["position"] = lines.position(offset);
            params["positions"] = json!([params["position"]]);
            params["range"] = lines.range(offset, text.floor_char_boundary(offset + length));
            for method in AT_POSITION {
                self.ask(name, method, &params);
            }
        }
        self.client.close(name);
        self.client.received.clear();
    }

    fn ask(&mut self, name: &str, method: &str, params: &Value) {
        let result = self.client.try_request(method, params.clone());
        let fault = match &result {
            Ok(result) => self.stray_range(method, result, name),
            Err(error) => (error["code"] != REQUEST_FAILED).then(|| error.to_string()),
        };
        let (length, position) = (self.client.buffers[name].1.len(), &params["position"]);
        let place = format!("{method} at {position} in the first {length} bytes of {name}");
        self.faults.extend(fault.map(|fault| format!("{place}: {fault}")));

        let result = result.unwrap_or_default();
        if !result.is_null() && result != json!([]) {
            self.answered.insert(method.to_owned());
        }
        let first = result.get("items").unwrap_or(&result)[0].clone();
        match method {
            _ if first.is_null() => {}
            "textDocument/completion" => self.ask(name, "completionItem/resolve", &first),
            "textDocument/codeLens" => self.ask(name, "codeLens/resolve", &first),
            "textDocument/prepareTypeHierarchy" => {
                self.ask(name, "typeHierarchy/supertypes", &json!({ "item": first }));
                self.ask(name, "typeHierarchy/subtypes", &json!({ "item": first }));
            }
            _ => {}
        }
    }

    fn stray_range(&self, method: &str, result: &Value, name: &str) -> Option<String> {
        let mut ranges = Vec::new();
        if method.contains("semanticTokens") {
            ranges.extend(token_ranges(&result["data"]).map(|range| (None, range)));
        }
        collect_ranges(result, None, &mut ranges);
        ranges.sort_by_key(|(uri, _)| *uri);
        ranges.chunk_by(|a, b| a.0 == b.0).find_map(|group| {
            let name = group[0].0.map_or(name.to_owned(), |uri| self.client.name(&json!(uri)));
            // A file that an edit creates starts empty.
            let is_new =
                !self.client.buffers.contains_key(&name) && !self.client.path(&name).exists();
            let text = if is_new { String::new() } else { self.client.text(&name) };
            let lines = Lines::new(&text, self.client.encoding);
            let (_, stray) = group.iter().find(|(_, range)| lines.span(range).is_none())?;
            Some(format!("{stray} is not in {name}"))
        })
    }

    fn finish(self) {
        assert!(self.faults.is_empty(), "{}", Vec::from_iter(self.faults).join("\n"));
    }
}

fn range(line: u64, start: u64, end: u64) -> Value {
    json!({ "start": { "line": line, "character": start }, "end": { "line": line, "character": end } })
}

fn token_ranges(data: &Value) -> impl Iterator<Item = Value> {
    let tokens = data.as_array().map_or(&[][..], Vec::as_slice).chunks(5);
    tokens.scan((0, 0), |(line, start), token| {
        let [lines, columns, length] = [0, 1, 2].map(|index| token[index].as_u64().unwrap());
        *line += lines;
        *start = if lines == 0 { *start + columns } else { columns };
        Some(range(*line, *start, *start + length))
    })
}

/// Each with the URI of its document, unless that is the one asked about.
fn collect_ranges<'a>(
    value: &'a Value,
    uri: Option<&'a str>,
    ranges: &mut Vec<(Option<&'a str>, Value)>,
) {
    let uris = [&value["uri"], &value["targetUri"], &value["textDocument"]["uri"]];
    let uri = uris.into_iter().find_map(Value::as_str).or(uri);
    match value {
        Value::Array(items) => items.iter().for_each(|item| collect_ranges(item, uri, ranges)),
        _ if value["start"].is_object() => ranges.push((uri, value.clone())),
        _ if value["character"].is_u64() => {
            ranges.push((uri, json!({ "start": value, "end": value })))
        }
        _ if value["endLine"].is_u64() => {
            ranges.push((uri, range(value["endLine"].as_u64().unwrap(), 0, 0)))
        }
        Value::Object(members) => {
            for (key, member) in members {
                match key.as_str() {
                    "data" => {}
                    "originSelectionRange" => collect_ranges(member, None, ranges),
                    _ if key.starts_with("file:") => collect_ranges(member, Some(key), ranges),
                    _ => collect_ranges(member, uri, ranges),
                }
            }
        }
        _ => {}
    }
}

#[test]
fn examples() {
    for (capabilities, line_break) in
        [(capabilities::full(), "\n"), (capabilities::helix(), "\r\n")]
    {
        let client = Client::with_capabilities(EXAMPLES, capabilities);
        client.project.commit();
        let mut sweep = Sweep::new(client);
        for (name, text) in &EXAMPLES[1..] {
            sweep.file(name, &text.replace('\n', line_break), 60, 15);
        }
        let silent =
            OF_DOCUMENT.iter().chain(AT_POSITION).filter(|it| !sweep.answered.contains(**it));
        assert_eq!(Vec::from_iter(silent), [&""; 0]);
        sweep.finish();
    }
}

/// `SWEEP_EVERY=1` takes every file instead of a sample.
#[test]
#[ignore = "needs the corpus"]
fn corpus() {
    let every = std::env::var("SWEEP_EVERY").map_or(40, |count| count.parse().unwrap());
    let corpus = dunce::canonicalize(crate::support::corpus()).unwrap();
    let is_module = |path: &Path| path.extension().is_some_and(|it| it == "yang");
    let files = ignore::WalkBuilder::new(&corpus)
        .standard_filters(false)
        .sort_by_file_path(Path::cmp)
        .build();
    let files: Vec<_> =
        files.map(|it| it.unwrap().into_path()).filter(|it| is_module(it)).collect();
    assert!(!files.is_empty());

    let mut client = Client::uninitialized(&[]);
    let folders = json!([{ "uri": client.uri(corpus.to_str().unwrap()), "name": "corpus" }]);
    let settings = json!({ "editor": { "code_lens": true } });
    client.initialize(json!({
        "capabilities": capabilities::full(),
        "workspaceFolders": folders,
        "initializationOptions": settings,
    }));
    let mut sweep = Sweep::new(client);
    for path in files.iter().step_by(every) {
        let text = String::from_utf8_lossy(&std::fs::read(path).unwrap()).into_owned();
        sweep.file(path.to_str().unwrap(), &text, 5, 2);
    }
    sweep.finish();
}

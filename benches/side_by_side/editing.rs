//! What an author waits for in the editor.

use std::path::{Path, PathBuf};
use std::time::Instant;

use serde_json::{Value, json};

use crate::client::Client;
use crate::generator::{self, Generator};
use crate::measure::{folder_of, heading, milliseconds_since, script_rows};
use crate::shared;

/// A name and a file, whose folder is the workspace.
fn documents(shared: &Path, scratch: &Path) -> Vec<(String, PathBuf)> {
    let published = std::fs::read_dir(shared.join("corpus/ietf")).expect("the corpus").flatten();
    let ospf = published
        .filter(|it| it.file_name().to_string_lossy().starts_with("ietf-ospf@"))
        .map(|it| it.path());
    let mut documents = vec![("`ietf-ospf`".to_owned(), ospf.max().expect("ietf-ospf"))];
    for kilobytes in [500, 1300] {
        let mut generator = Generator::new(&scratch.join(kilobytes.to_string()));
        documents.push((
            format!("{kilobytes} kB"),
            generator::one_large_file(&mut generator, kilobytes).remove(0),
        ));
    }
    documents
}

pub fn latency(scratch: &Path) {
    let Some(shared) = shared() else { return };
    let fields = ["server", "open_ms", "edit_ms", "edit_p95_ms", "edits_missed", "peak_mb"];
    heading(&[
        "File",
        "Server",
        "First diagnostics, ms",
        "Keystroke, ms",
        "p95, ms",
        "Edits missed",
        "Peak MB",
    ]);
    for (name, file) in documents(&shared, scratch) {
        for row in script_rows(&shared.join("tools/latency.py"), &file, true) {
            println!(
                "| {name} | {} |",
                fields.map(|it| row[it].to_string().replace('"', "")).join(" | ")
            );
        }
    }
}

/// The 95th percentile of completion and of hover, over 200 seeded keywords and arguments.
fn percentiles(client: &mut Client, document: &Value, text: &str) -> String {
    let starts_statement =
        |line: &&str| line.trim_end().ends_with([';', '{']) && line.trim().contains(' ');
    let lines: Vec<(usize, &str)> =
        text.lines().enumerate().filter(|(_, line)| starts_statement(line)).collect();
    let cells = ["textDocument/completion", "textDocument/hover"].map(|method| {
        let mut random = fastrand::Rng::with_seed(6020);
        let mut times = [(); 200].map(|()| {
            let (line, content) = lines[random.usize(..lines.len())];
            let character = random.usize(content.len() - content.trim_start().len()..content.len());
            let start = Instant::now();
            client.request(method, json!({"textDocument": document, "position": {"line": line, "character": character}}));
            milliseconds_since(start)
        });
        times.sort_by(f64::total_cmp);
        format!("{:.1}", times[times.len() * 95 / 100])
    });
    cells.join(" | ")
}

pub fn requests(scratch: &Path) {
    let Some(shared) = shared() else { return };
    heading(&["File", "Completion p95, ms", "Hover p95, ms"]);
    for (name, file) in documents(&shared, scratch) {
        let mut client = Client::start(folder_of(&file));
        let (document, text) = client.open(&file);
        println!("| {name} | {} |", percentiles(&mut client, &document, &text));
        client.finish();
    }
}

/// 165,000 files: 83 releases, each hard links to one generated tree of 2,000 files and 40 MB.
pub fn repository(scratch: &Path) {
    let modules = generator::augmenters(&mut Generator::new(&scratch.join("vendor/0")), 1999);
    let in_release = |release: usize, module: &Path| {
        scratch.join(format!("vendor/{release}")).join(module.file_name().expect("a name"))
    };
    for release in 1..83 {
        std::fs::create_dir(scratch.join(format!("vendor/{release}"))).expect("a scratch folder");
        modules
            .iter()
            .for_each(|it| std::fs::hard_link(it, in_release(release, it)).expect("a link"));
    }
    heading(&[
        "First diagnostics, ms",
        "References, ms",
        "Found",
        "Peak MB so far",
        "Completion p95 while indexing, ms",
        "Hover p95 while indexing, ms",
        "Peak MB once indexed",
    ]);
    let start = Instant::now();
    let mut client = Client::start(scratch);
    let (document, text) = client.open(&in_release(40, &modules[0]));
    let opened = milliseconds_since(start);
    let line =
        text.lines().position(|line| line.contains("container area-7 ")).expect("a container");
    let (position, start) = (json!({"line": line, "character": 14}), Instant::now());
    let params = json!({"textDocument": document, "position": position, "context": {"includeDeclaration": false}});
    let found = client.request("textDocument/references", params).as_array().map_or(0, Vec::len);
    let (searched, searching_peak) = (milliseconds_since(start), client.finish());

    let mut client = Client::start(scratch);
    let (document, text) = client.open(&in_release(40, &modules[1]));
    client.ask("workspace/symbol", json!({"query": "percent"}));
    let while_indexing = percentiles(&mut client, &document, &text);
    client.request("workspace/symbol", json!({"query": "label"}));
    println!(
        "| {opened:.0} | {searched:.0} | {found} | {searching_peak} | {while_indexing} | {} |",
        client.finish()
    );
}

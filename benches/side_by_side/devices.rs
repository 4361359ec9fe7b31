//! The central modules of real devices: a cold check, typing in them, and finding their references.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Instant;

use serde_json::{Value, json};

use crate::client::Client;
use crate::generator::{self, Generator};
use crate::measure::{Cost, PEER, cost, folder_of, heading, milliseconds_since, script_rows};
use crate::{YANGLS, shared};

/// Names a folder with the modules of a Cisco IOS XE release.
const CISCO: &str = "YANGLS_BENCH_CISCO_XE";

/// A file in a copy of its device's folder.
struct Subject {
    name: String,
    file: PathBuf,
    is_module: bool,
}

fn copy(from: &Path, to: PathBuf) -> PathBuf {
    std::fs::create_dir_all(&to).expect("a scratch folder");
    for entry in std::fs::read_dir(from).expect("a device's modules").flatten() {
        if let Ok(bytes) = std::fs::read(entry.path()) {
            std::fs::write(to.join(entry.file_name()), bytes).expect("room for the modules");
        }
    }
    to
}

fn file_of(folder: &Path, module: &str) -> PathBuf {
    let files =
        std::fs::read_dir(folder).expect("a device's modules").flatten().map(|it| it.path());
    let is_it = |file: &PathBuf| {
        file.file_stem().and_then(|it| it.to_str()?.split('@').next()) == Some(module)
    };
    files.filter(is_it).max().unwrap_or_else(|| panic!("no {module} in {}", folder.display()))
}

fn cisco(scratch: &Path) -> Option<PathBuf> {
    let folder = std::env::var_os(CISCO).map(|it| copy(it.as_ref(), scratch.join("xe")));
    if folder.is_none() {
        println!("Cisco's modules are left out: {CISCO} is not set\n");
    }
    folder
}

fn subjects(shared: &Path, scratch: &Path) -> Vec<Subject> {
    let mut subjects = Vec::new();
    let mut add = |folder: &Path, module: &str, note: &str, is_module| {
        subjects.push(Subject {
            name: format!("`{module}`{note}"),
            file: file_of(folder, module),
            is_module,
        });
    };
    add(
        &copy(&shared.join("vendors/junos"), scratch.join("junos")),
        "junos-conf-routing-instances",
        "",
        true,
    );
    if let Some(folder) = cisco(scratch) {
        add(&folder, "Cisco-IOS-XE-native", "", true);
        add(&folder, "Cisco-IOS-XE-interfaces", "", false);
    }
    let router = scratch.join("router");
    generator::router(&mut Generator::new(&router), 150);
    add(&router, "router", " (generated)", true);
    add(&router, "part-0", " (generated)", false);
    add(&router, "part-1", " (generated)", false);
    subjects
}

fn check(path: &Path) -> Cost {
    let mut command = Command::new(YANGLS);
    command.arg("check").arg(path);
    cost(&mut [command]).expect("yangls runs")
}

pub fn cold(scratch: &Path) {
    let Some(shared) = shared() else { return };
    let subjects = subjects(&shared, scratch);
    heading(&["Module", "yangls", "yanglint"]);
    for Subject { name, file, .. } in subjects.iter().filter(|it| it.is_module) {
        let (own, mut yanglint) = (check(file), Command::new("yanglint"));
        yanglint.args(["-i", "-p"]).args([folder_of(file), file]);
        let peer = cost(&mut [yanglint])
            .map(|it| format!("{it}: {:.1}×", it.milliseconds / own.milliseconds));
        println!("| {name} | {own} | {} |", peer.as_deref().unwrap_or("not installed"));
    }
}

/// Commits the folder of `file`, so that each well-formed state of it is compared with its baseline.
fn commit(file: &Path) -> bool {
    let steps =
        ["init -q", "add .", "-c user.name=bench -c user.email=bench@example.com commit -qm bench"];
    steps.into_iter().all(|arguments| {
        let status =
            Command::new("git").current_dir(folder_of(file)).args(arguments.split(' ')).status();
        status.is_ok_and(|it| it.success())
    })
}

pub fn typing(scratch: &Path) {
    let Some(shared) = shared() else { return };
    let subjects = subjects(&shared, scratch);
    heading(&[
        "File",
        "Cold check, ms",
        "Keystroke, ms",
        "p95, ms",
        "In git, p95, ms",
        "Peak MB",
        PEER,
    ]);
    // The generated module's own file has no leaf to type beside.
    for Subject { name, file, .. } in subjects.iter().filter(|it| !it.file.ends_with("router.yang"))
    {
        let type_in = |with_peer| {
            let rows = script_rows(&shared.join("tools/typing_latency.py"), file, with_peer);
            assert_eq!(rows[0]["right"], true, "the diagnostics of {name} were wrong");
            rows
        };
        let (cold, rows) = (check(file).milliseconds, type_in(true));
        let in_git = commit(file).then(|| type_in(false)[0]["key_p95_ms"].to_string());
        let _ = std::fs::remove_dir_all(folder_of(file).join(".git"));
        let share = |field: &str| {
            format!("{} (1/{:.0})", rows[0][field], cold / rows[0][field].as_f64().expect("a time"))
        };
        let peer = rows.get(1).map(|it| format!("{} ms, {} MB", it["key_ms"], it["peak_mb"]));
        println!(
            "| {name} | {cold:.0} | {} | {} | {} | {} | {} |",
            share("key_ms"),
            share("key_p95_ms"),
            in_git.as_deref().unwrap_or("no git"),
            rows[0]["peak_mb"],
            peer.as_deref().unwrap_or("not installed"),
        );
    }
}

pub fn references(scratch: &Path) {
    let Some(folder) = cisco(scratch) else { return };
    heading(&["Check of the tree, ms", "References, ms", "Repeated, ms", "Found"]);
    let whole = check(&folder).milliseconds;
    let mut client = Client::start(&folder);
    let (document, text) = client.open(&file_of(&folder, "Cisco-IOS-XE-native"));
    let found =
        text.lines().enumerate().find_map(|(line, it)| Some((line, it.find("container native ")?)));
    let (line, column) = found.expect("the container");
    let position = json!({"line": line, "character": column + "container ".len()});
    let params = json!({"textDocument": document, "position": position, "context": {"includeDeclaration": false}});
    let [(first, hits), (again, _)]: [(f64, Value); 2] = [(); 2].map(|()| {
        let start = Instant::now();
        let hits = client.request("textDocument/references", params.clone());
        (milliseconds_since(start), hits)
    });
    println!("| {whole:.0} | {first:.0} | {again:.1} | {} |", hits.as_array().map_or(0, Vec::len));
    client.finish();
}

//! Runs commands and prints tables.

use std::path::Path;
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use serde_json::Value;
use wait4::Wait4;

pub const PEER: &str = "netconf-language-server";

/// A measurement repeats until it has taken this long, or has run `MOST_RUNS` times.
const PATIENCE: Duration = Duration::from_secs(3);
const MOST_RUNS: usize = 15;

#[derive(Clone, Copy, Default)]
pub struct Cost {
    pub milliseconds: f64,
    pub megabytes: f64,
    pub failures: usize,
}

impl std::fmt::Display for Cost {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(formatter, "{:.0} ms, {:.0} MB", self.milliseconds, self.megabytes)?;
        if self.failures > 0 { write!(formatter, " ({} failed)", self.failures) } else { Ok(()) }
    }
}

/// The median run of `commands`, one after the other, with the largest process's peak memory.
/// `None` if the program is not installed.
pub fn cost(commands: &mut [Command]) -> Option<Cost> {
    forget_own_peak();
    let (mut runs, began) = (Vec::new(), Instant::now());
    while runs.is_empty() || (runs.len() < MOST_RUNS && began.elapsed() < PATIENCE) {
        let (mut run, start) = (Cost::default(), Instant::now());
        for command in commands.iter_mut() {
            let ended =
                command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().ok()?.wait4().ok()?;
            run.megabytes = run.megabytes.max(ended.rusage.maxrss as f64 / (1 << 20) as f64);
            run.failures += usize::from(!ended.status.success());
        }
        runs.push(Cost { milliseconds: milliseconds_since(start), ..run });
    }
    runs.sort_by(|a, b| a.milliseconds.total_cmp(&b.milliseconds));
    Some(runs[runs.len() / 2])
}

/// On Linux a child's peak memory starts at its parent's, which generating modules has raised.
fn forget_own_peak() {
    let _ = std::fs::write("/proc/self/clear_refs", "5");
}

pub fn folder_of(file: &Path) -> &Path {
    file.parent().expect("a folder")
}

pub fn milliseconds_since(start: Instant) -> f64 {
    start.elapsed().as_secs_f64() * 1000.0
}

/// What a timer of `../shared/tools` prints for `file`: our row, and then the peer's if it is installed.
pub fn script_rows(script: &Path, file: &Path, with_peer: bool) -> Vec<Value> {
    let mut command = Command::new("python3");
    command.arg("-B").arg(script).args([folder_of(file), file]).arg(crate::YANGLS);
    let output =
        command.args((with_peer && is_installed(PEER)).then_some(PEER)).output().expect("python3");
    eprint!("{}", String::from_utf8_lossy(&output.stderr));
    let lines = String::from_utf8_lossy(&output.stdout);
    lines.lines().map(|line| serde_json::from_str(line).expect("a JSON line")).collect()
}

fn is_installed(program: &str) -> bool {
    let path = std::env::var_os("PATH").unwrap_or_default();
    std::env::split_paths(&path).any(|folder| folder.join(program).is_file())
}

pub fn heading(columns: &[&str]) {
    println!("| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}

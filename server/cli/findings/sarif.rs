//! Findings as SARIF 2.1.0, with all that GitHub's code scanning requires.

use std::collections::BTreeSet;
use std::path::Path;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

use super::finding::{Finding, Place};
use super::repository::RepositoryPaths;
use crate::cli::output;
use crate::rules::{self, Rule};
use crate::syntax::LineIndex;
use crate::workspace::{Severity, Workspace, absolute, read_text};

/// GitHub refuses a run with more.
const MAX_RESULTS: usize = 25_000;

/// In characters, for a rule's descriptions.
const MAX_DESCRIPTION: usize = 1024;

pub fn log(workspace: &Workspace, findings: &[Finding]) -> Value {
    let paths = RepositoryPaths::new(workspace, findings);
    let findings = gravest(findings);
    let codes: BTreeSet<_> = findings.iter().map(|finding| finding.code).collect();
    let rules: Value = codes.into_iter().filter_map(rules::by_code).map(descriptor).collect();
    let mut results = Vec::new();
    for of_file in findings.chunk_by(|a, b| a.place.file == b.place.file) {
        // A file that cannot be read has a finding that says so.
        let text = read_text(&absolute(of_file[0].place.file.as_ref())).unwrap_or_default();
        let hashes = line_hashes(&text);
        results.extend(of_file.iter().map(|finding| {
            let line = finding.place.start.line.min(hashes.len());
            result(&paths, finding, &hashes[line - 1])
        }));
    }
    let driver = json!({ "name": "yangls", "version": env!("CARGO_PKG_VERSION"), "rules": rules });
    json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{ "tool": { "driver": driver }, "columnKind": "unicodeCodePoints", "results": results }],
    })
}

fn gravest(findings: &[Finding]) -> Vec<&Finding> {
    let mut kept: Vec<_> = findings.iter().collect();
    if kept.len() > MAX_RESULTS {
        output::warning(&format!(
            "SARIF has only the gravest {MAX_RESULTS} of {} findings, the most that GitHub takes; \
             --format json has all",
            kept.len()
        ));
        kept.sort_by_key(|finding| finding.severity);
        kept.truncate(MAX_RESULTS);
        kept.sort_by_key(|finding| finding.key());
    }
    kept
}

fn descriptor(rule: &Rule) -> Value {
    let description: String = rule.explanation.chars().take(MAX_DESCRIPTION).collect();
    json!({
        "id": rule.code,
        "shortDescription": { "text": rule.summary },
        "fullDescription": { "text": description },
        "help": { "text": rule.explanation, "markdown": rule.explanation },
        "defaultConfiguration": { "level": level(rule.severity) },
        "properties": { "tags": [rule.category.name()] },
    })
}

fn result(paths: &RepositoryPaths, finding: &Finding, line_hash: &str) -> Value {
    let related = finding.related.iter().enumerate().map(|(id, (place, words))| {
        json!({ "id": id, "physicalLocation": location(paths, place), "message": message(words) })
    });
    json!({
        "ruleId": finding.code,
        "level": level(finding.severity),
        "message": message(&finding.whole_message()),
        "locations": [{ "physicalLocation": location(paths, &finding.place) }],
        "partialFingerprints": { "primaryLocationLineHash": line_hash },
        "relatedLocations": related.collect::<Value>(),
    })
}

/// For each line, the fingerprint by which GitHub follows an alert from commit to commit. Its upload
/// action warns of any other than its own: a polynomial over the next 100 UTF-16 units that are not
/// blanks, and a count of the lines so far that have the same.
fn line_hashes(text: &str) -> Vec<String> {
    const WINDOW: usize = 100;
    const BASE: u64 = 37;
    let lines = LineIndex::new(text);
    let (mut units, mut starts) = (Vec::new(), Vec::new());
    for line in (0..lines.count()).map(|line| &text[lines.span(line).range()]) {
        starts.push(units.len());
        let content = line.trim_end_matches(['\n', '\r']);
        units.extend(content.replace([' ', '\t'], "").encode_utf16());
        units.push(if content.len() < line.len() { b'\n'.into() } else { u16::MAX });
    }
    units.extend([0; WINDOW]);
    let mut counts = FxHashMap::default();
    let fingerprint = |start: usize| {
        let add = |hash: u64, &unit: &u16| hash.wrapping_mul(BASE).wrapping_add(unit.into());
        let hash = units[start..start + WINDOW].iter().fold(0, add);
        format!("{hash:x}:{}", counts.entry(hash).and_modify(|it| *it += 1).or_insert(1usize))
    };
    starts.into_iter().map(fingerprint).collect()
}

fn level(severity: Severity) -> &'static str {
    if severity <= Severity::Warning { severity.name() } else { "note" }
}

/// In SARIF `[text](target)` is a link and `{0}` a placeholder (sections 3.11.5 and 3.11.6).
fn message(words: &str) -> Value {
    let mut text = words.to_owned();
    if text.contains("](") {
        text = text.replace('\\', r"\\").replace('[', r"\[").replace(']', r"\]");
    }
    json!({ "text": text.replace('{', "{{").replace('}', "}}") })
}

fn location(paths: &RepositoryPaths, Place { file, start, end, .. }: &Place) -> Value {
    const ESCAPED: &AsciiSet =
        &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'@');
    let file = paths.of(file);
    let path = utf8_percent_encode(file, ESCAPED).to_string();
    let uri = match Path::new(file).is_absolute() {
        true => format!("file:///{}", path.trim_start_matches('/')),
        false => path,
    };
    json!({
        "artifactLocation": { "uri": uri },
        "region": {
            "startLine": start.line, "startColumn": start.column,
            "endLine": end.line, "endColumn": end.column,
        },
    })
}

#[test]
fn line_hashes_are_those_of_github() {
    // Values that GitHub publishes with its upload action.
    assert_eq!(line_hashes(""), ["c129715d7a2bc9a3:1"]);
    assert_eq!(line_hashes("a\r\n\tb\rc\nd")[..2], ["271789c17abda88f:1", "54703d4cd895b18:1"]);
    let repeated = line_hashes(&"container c;\n".repeat(20));
    assert_eq!(repeated[1], repeated[0].replace(":1", ":2"));
}

//! Findings for programs: JSON, SARIF and GitHub's workflow commands.

use std::collections::BTreeSet;
use std::path::Path;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use serde_json::{Value, json};

use super::finding::{Finding, Place};
use super::output::terminal_safe;
use crate::rules;
use crate::workspace::Severity;

pub fn json(findings: &[Finding]) -> Value {
    let at = |Place { file, start, end, .. }: &Place| {
        json!({
            "file": file,
            "line": start.line, "column": start.column,
            "end_line": end.line, "end_column": end.column,
        })
    };
    let object = |finding: &Finding| {
        let mut object = at(&finding.place);
        object["severity"] = finding.severity.name().into();
        object["category"] = finding.category.name().into();
        object["code"] = finding.code.into();
        object["message"] = finding.message.as_str().into();
        if !finding.related.is_empty() {
            let related = finding.related.iter().map(|(place, message)| {
                let mut related = at(place);
                related["message"] = message.as_str().into();
                related
            });
            object["related"] = related.collect();
        }
        object
    };
    findings.iter().map(object).collect()
}

pub fn sarif(findings: &[Finding]) -> Value {
    let codes: BTreeSet<_> = findings.iter().map(|finding| finding.code).collect();
    let rules = codes.into_iter().filter_map(rules::by_code).map(|rule| {
        json!({
            "id": rule.code,
            "shortDescription": { "text": rule.summary },
            "help": { "text": rule.explanation, "markdown": rule.explanation },
            "defaultConfiguration": { "level": sarif_level(rule.severity) },
            "properties": { "tags": [rule.category.name()] },
        })
    });
    let results = findings.iter().map(|finding| {
        let related = finding.related.iter().enumerate().map(|(id, (place, message))| {
            json!({ "id": id, "physicalLocation": sarif_location(place), "message": sarif_message(message) })
        });
        json!({
            "ruleId": finding.code,
            "level": sarif_level(finding.severity),
            "message": sarif_message(&finding.message),
            "locations": [{ "physicalLocation": sarif_location(&finding.place) }],
            "relatedLocations": related.collect::<Value>(),
        })
    });
    let driver = json!({ "name": "yangls", "version": env!("CARGO_PKG_VERSION"), "rules": rules.collect::<Value>() });
    json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": driver },
            "columnKind": "unicodeCodePoints",
            "results": results.collect::<Value>(),
        }],
    })
}

fn sarif_level(severity: Severity) -> &'static str {
    if severity <= Severity::Warning { severity.name() } else { "note" }
}

/// In SARIF `[text](target)` is a link and `{0}` a placeholder (sections 3.11.5 and 3.11.6).
fn sarif_message(message: &str) -> Value {
    let mut text = message.to_owned();
    if text.contains("](") {
        text = text.replace('\\', r"\\").replace('[', r"\[").replace(']', r"\]");
    }
    json!({ "text": text.replace('{', "{{").replace('}', "}}") })
}

fn sarif_location(Place { file, start, end, .. }: &Place) -> Value {
    const ESCAPED: &AsciiSet =
        &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'@');
    let path = utf8_percent_encode(&with_slashes(file), ESCAPED).to_string();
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

fn with_slashes(file: &str) -> String {
    file.replace(std::path::MAIN_SEPARATOR, "/")
}

pub fn github(findings: &[Finding]) -> String {
    let data = |text: &str| {
        let escaped = text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A");
        terminal_safe(&escaped).into_owned()
    };
    let command = |finding: &Finding| {
        let Place { file, start, end, .. } = &finding.place;
        let level =
            if finding.severity <= Severity::Warning { finding.severity.name() } else { "notice" };
        let file = data(&with_slashes(file)).replace(':', "%3A").replace(',', "%2C");
        // GitHub takes columns only within one line.
        let extent = match start.line == end.line {
            true => format!("col={},endColumn={}", start.column, end.column),
            false => format!("endLine={}", end.line),
        };
        let (line, code, message) = (start.line, finding.code, data(&finding.message));
        format!("::{level} file={file},line={line},{extent},title={code}::{message}\n")
    };
    findings.iter().map(command).collect()
}

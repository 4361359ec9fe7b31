//! Findings for programs: JSON, and GitHub's workflow commands.

use serde_json::{Value, json};

use super::finding::{Finding, Place};
use super::repository::RepositoryPaths;
use crate::cli::output::terminal_safe;
use crate::workspace::{Severity, Workspace};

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
        if let Some(path) = &finding.path {
            object["path"] = path.as_str().into();
        }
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

pub fn github(workspace: &Workspace, findings: &[Finding]) -> String {
    let paths = RepositoryPaths::new(workspace, findings);
    let data = |text: &str| {
        let escaped = text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A");
        terminal_safe(&escaped).into_owned()
    };
    let command = |finding: &Finding| {
        let Place { file, start, end, .. } = &finding.place;
        let level =
            if finding.severity <= Severity::Warning { finding.severity.name() } else { "notice" };
        let file = data(paths.of(file)).replace(':', "%3A").replace(',', "%2C");
        // GitHub takes columns only within one line.
        let extent = match start.line == end.line {
            true => format!("col={},endColumn={}", start.column, end.column),
            false => format!("endLine={}", end.line),
        };
        let (line, code, message) = (start.line, finding.code, data(&finding.whole_message()));
        format!("::{level} file={file},line={line},{extent},title={code}::{message}\n")
    };
    findings.iter().map(command).collect()
}

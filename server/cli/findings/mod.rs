//! How a command prints its findings, and which of them fail it.

mod finding;
mod machine;
mod repository;
mod sarif;
mod text;

pub use finding::{Cause, Finding, Place};

use super::{Failure, Status, output};
use crate::rules;
use crate::workspace::{Severity, Workspace};

/// The `--format`, `--deny` and `--deny-warnings` options, to flatten into a command's arguments.
#[derive(clap::Args)]
pub struct Reporting {
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    #[command(flatten)]
    pub denial: Denial,
    /// Exit with 1 on warnings too
    #[arg(long)]
    deny_warnings: bool,
}

/// The `--deny` option alone, for a command that has formats of its own.
#[derive(clap::Args)]
pub struct Denial {
    /// Exit with 1 on the findings of these rules, whatever their severity; repeatable
    #[arg(long = "deny", value_name = "CODE,...", value_delimiter = ',', value_parser = rule_code)]
    pub codes: Vec<String>,
}

#[derive(Clone, Copy, Default, clap::ValueEnum)]
enum Format {
    /// Messages with source excerpts
    #[default]
    Text,
    /// One array of diagnostics
    Json,
    /// SARIF 2.1.0, for code scanning
    Sarif,
    /// Annotations for GitHub Actions
    Github,
}

/// A misspelt code would let every build pass.
fn rule_code(text: &str) -> Result<String, String> {
    let code = text.trim();
    rules::by_code(code).map(|rule| rule.code.to_owned()).ok_or_else(|| rules::no_such_rule(code))
}

impl Denial {
    pub fn denies(&self, code: &str) -> bool {
        self.codes.iter().any(|it| it == code)
    }
}

impl Reporting {
    /// `findings` are in order of file and position, and `files` is how many were checked.
    pub fn print(
        &self,
        workspace: &Workspace,
        findings: &[Finding],
        files: usize,
    ) -> Result<(), Failure> {
        match self.format {
            Format::Text => output::print_styled(&text::render(findings, files, &self.denial)),
            Format::Json => output::print_json(&machine::json(findings)),
            Format::Sarif => output::print_json(&sarif::log(workspace, findings)),
            Format::Github => output::print(&machine::github(workspace, findings)),
        }
    }

    /// Ask last: the warnings on standard error count for `--deny-warnings`.
    pub fn status(&self, findings: &[Finding]) -> Status {
        let least_failing = if self.deny_warnings { Severity::Warning } else { Severity::Error };
        let fails = |it: &Finding| it.severity <= least_failing || self.denial.denies(it.code);
        Status::failing_if(
            findings.iter().any(fails) || (self.deny_warnings && output::warning_count() > 0),
        )
    }
}

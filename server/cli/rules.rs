//! `yangls rules`

use super::{Failure, Outcome, Status, output};
use crate::rules::{self, Rule};

#[derive(clap::Args)]
pub struct Args {
    /// The rule to explain
    code: Option<String>,
    /// Print the whole reference as Markdown
    #[arg(long, conflicts_with = "code")]
    markdown: bool,
}

pub fn run(args: Args) -> Outcome {
    let text = match args.code {
        Some(code) => {
            explanation(rules::by_code(&code).ok_or_else(|| Failure(rules::no_such_rule(&code)))?)
        }
        None if args.markdown => rules::reference(),
        None => list(),
    };
    output::print(&text)?;
    Ok(Status::Fine)
}

fn list() -> String {
    let width = rules::all().map(|rule| rule.code.len()).max().unwrap_or_default();
    let row = |rule: &Rule| {
        let (category, severity) = (rule.category.name(), rule.default_level());
        format!("{:width$}  {category:10}  {severity:7}  {}\n", rule.code, rule.summary)
    };
    rules::all().map(row).collect()
}

fn explanation(rule: &Rule) -> String {
    let Rule { code, summary, explanation, .. } = rule;
    let (category, severity) = (rule.category.name(), rule.default_level());
    format!("{code} ({category}, {severity})\n\n{summary}.\n\n{}\n", explanation.trim_end())
}

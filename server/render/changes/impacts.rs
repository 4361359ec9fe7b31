//! What an upgrade does to files of data.

use std::fmt::Write;

use super::markdown::{code, table, words};
use super::{Detail, Namer};
use crate::versioning::compare::Change;
use crate::versioning::impact::{Effect, Impact};

/// The impacts on one file, each with its line and column.
pub struct FileImpacts<'r> {
    /// As the user would write it.
    pub name: String,
    pub impacts: Vec<((usize, usize), Impact<'r>)>,
    /// Whether a filter has left some out.
    pub is_filtered: bool,
    /// How many faults it has under the old modules too, or parts that cannot be checked.
    pub unjudged: usize,
}

impl FileImpacts<'_> {
    pub fn count(&self, effect: Effect) -> usize {
        self.impacts.iter().filter(|it| it.1.effect == effect).count()
    }

    fn totals(&self) -> String {
        let count = |effect: Effect| {
            let what =
                if effect == Effect::Meaning { "with another meaning" } else { effect.name() };
            Some(self.count(effect)).filter(|&it| it > 0).map(|count| format!("{count} {what}"))
        };
        let counts: Vec<String> = Effect::ALL.into_iter().filter_map(count).collect();
        let found = match (counts.is_empty(), self.is_filtered) {
            (true, true) => "the filter leaves nothing".into(),
            (true, false) => "it stays valid, with the same meaning".into(),
            (false, true) => format!("the filter leaves {}", counts.join(", ")),
            (false, false) => counts.join(", "),
        };
        let rest = if self.unjudged > 0 { ", apart from what could not be judged" } else { "" };
        format!("{found}{rest}.")
    }
}

/// The change, and where it is in the new modules.
fn cause(change: &Change, name: Namer) -> (String, String) {
    (
        format!("{}: {}", change.path, change.message),
        format!("{}:{}", name(&change.new.file.path, true), change.new.position().0),
    )
}

pub fn text(files: &[FileImpacts], detail: Detail, name: Namer) -> String {
    let mut text = String::new();
    for file in files {
        for ((line, _), impact) in file.impacts.iter().filter(|_| detail == Detail::Full) {
            let _ = writeln!(
                text,
                "{}:{line}: {}: {}: {}",
                file.name,
                impact.effect.name(),
                impact.path,
                impact.message
            );
            if let Some((change, place)) = impact.cause.map(|it| cause(it, name)) {
                let _ = writeln!(text, "  because of {change} ({place})");
            }
        }
        let _ = writeln!(text, "{}: {}", file.name, file.totals());
    }
    text
}

pub fn markdown(files: &[FileImpacts], detail: Detail, name: Namer) -> String {
    let mut blocks = Vec::new();
    for file in files {
        blocks.push(format!("### {}: {}", code(&file.name), file.totals()));
        let row = |((line, _), impact): &((usize, usize), Impact)| {
            let cause = impact
                .cause
                .map(|it| cause(it, name))
                .map(|(change, place)| format!("{} ({})", words(&change), code(&place)));
            let place = code(&format!("{}:{line}", file.name));
            [
                place,
                impact.effect.name().into(),
                code(&impact.path),
                words(&impact.message),
                cause.unwrap_or_default(),
            ]
        };
        let rows = file.impacts.iter().filter(|_| detail == Detail::Full).map(row);
        blocks.extend(table(["Place", "Effect", "Path", "What happens", "Cause"], rows));
    }
    blocks.join("\n\n") + "\n"
}

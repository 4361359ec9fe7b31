//! The description of a new revision, drafted from its changes.

use super::layout::has_same_words;
use super::pair::Pair;
use super::{Assessment, Change, Class};
use crate::syntax::{Edit, Keyword, Stmt, editing, line_ending};
use crate::versioning::history;

/// How many changes a draft lists.
const MAX_LISTED: usize = 12;

/// The width of a draft, which leaves an RFC's 72 columns room for indentation.
const TEXT_WIDTH: usize = 60;

const HEADINGS: [&str; 3] =
    ["Non-backwards-compatible changes:", "Backwards-compatible changes:", "Waived changes:"];
const NO_NEWS: &str = "Editorial changes.";

impl Assessment {
    /// A `description` statement.
    pub(super) fn notes(&self) -> String {
        source(&self.draft())
    }

    /// Brings the draft in the new revision up to date, and keeps what the author wrote around it.
    /// `None` if it is up to date, or the description is all the author's.
    pub fn redraft(&self) -> Option<Edit> {
        let newest = history::revisions(&self.new).into_iter().next();
        self.redraft_in(newest.filter(|_| self.has_new_revision())?.statement)
    }

    pub(super) fn redraft_in(&self, revision: Stmt) -> Option<Edit> {
        let description = revision.child(Keyword::Description)?;
        let paragraphs = paragraphs(description.arg());
        let start = paragraphs
            .iter()
            .position(|it| HEADINGS.contains(&it[0].trim()) || it[0].trim() == NO_NEWS)?;
        let (drafted, after): (Vec<_>, Vec<_>) =
            paragraphs[start..].iter().partition(|it| is_drafted(it));
        let draft = self.draft();
        let old: Vec<&str> = drafted.into_iter().flatten().copied().collect();
        if has_same_words(Pair { old: &old.join(" "), new: &draft.join(" ") }) {
            return None;
        }
        let lines = (paragraphs[..start].iter().flatten().copied())
            .chain(draft.iter().map(String::as_str))
            .chain(after.into_iter().flatten().copied());
        let laid_out = editing::insert_after(description, &source(&Vec::from_iter(lines))).text;
        let lines: Vec<&str> = laid_out.trim_start().lines().map(str::trim_end).collect();
        Some(Edit::replace(description.span(), lines.join(line_ending(description.tree().text()))))
    }

    /// The gravest changes first.
    fn draft(&self) -> Vec<String> {
        let heading = |change: &Change| match change.class {
            _ if change.waiver.is_some() => 2,
            Class::Breaking => 0,
            _ => 1,
        };
        let is_news = |it: &&Change| !it.is_inherited && it.class > Class::Editorial;
        let mut changes: Vec<&Change> = self.comparison.changes.iter().filter(is_news).collect();
        changes.sort_by_key(|it| heading(it));
        let mut lines = Vec::new();
        let listed = &changes[..changes.len().min(MAX_LISTED)];
        for group in listed.chunk_by(|a, b| heading(a) == heading(b)) {
            lines.push(HEADINGS[heading(group[0])].to_owned());
            let items = group.iter().map(|it| format!("{}: {}.", it.path, it.message));
            lines.extend(items.flat_map(|it| list_item(&it.replace('"', "'"))));
        }
        match changes.len() {
            0 => lines.push(NO_NEWS.into()),
            count if count > MAX_LISTED => lines.push(format!("And {} more.", count - MAX_LISTED)),
            _ => {}
        }
        lines
    }
}

fn source(lines: &[impl AsRef<str>]) -> String {
    let mut text = String::new();
    for (index, line) in lines.iter().map(AsRef::as_ref).enumerate() {
        let start = if line.is_empty() { "\n" } else { "\n\t " };
        text.extend([if index == 0 { "" } else { start }, line]);
    }
    format!("description\n\t\"{}\";", text.replace('\\', r"\\").replace('"', "\\\""))
}

fn list_item(text: &str) -> Vec<String> {
    let mut lines = vec!["-".to_owned()];
    for word in text.split_whitespace() {
        match lines
            .last_mut()
            .filter(|line| line.len() == 1 || line.len() + word.len() < TEXT_WIDTH)
        {
            Some(line) => line.extend([" ", word]),
            None => lines.push(format!("  {word}")),
        }
    }
    lines
}

/// Each list item with its further lines, and each other line alone.
fn paragraphs(text: &str) -> Vec<Vec<&str>> {
    let mut paragraphs: Vec<Vec<&str>> = Vec::new();
    for line in text.lines() {
        match paragraphs.last_mut().filter(|it| it[0].starts_with("- ") && line.starts_with("  ")) {
            Some(item) => item.push(line),
            None => paragraphs.push(vec![line]),
        }
    }
    paragraphs
}

fn is_drafted(paragraph: &[&str]) -> bool {
    let text = paragraph.join(" ");
    let words: Vec<&str> = text.split_whitespace().collect();
    match words[..] {
        ["And", count, "more."] => count.parse::<usize>().is_ok(),
        ["-", path, ..] if path.starts_with('/') => path.ends_with(':'),
        ["-", keyword, name, ..] => {
            name.ends_with(':')
                && (keyword.contains(':') || Keyword::from_name(keyword).is_builtin())
        }
        _ => HEADINGS.contains(&text.trim()) || text.trim() == NO_NEWS,
    }
}

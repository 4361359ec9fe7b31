//! What changed between two revisions or two releases, as text or as Markdown.

use std::fmt::Write;
use std::sync::Arc;

use super::markdown::{code_span, escape};
use crate::versioning::compare::{Assessment, Change, Class, Site};
use crate::workspace::SourceFile;

/// What became of one module.
pub enum Fate {
    Added(Arc<SourceFile>),
    Removed(Arc<SourceFile>),
    /// With its derived versions, if it declares none.
    Kept(Box<Assessment>, Option<[String; 2]>),
}

impl Fate {
    pub fn kept(assessment: Assessment) -> Fate {
        let derived = assessment.derived_versions().map(|both| both.map(|it| it.to_string()));
        Fate::Kept(Box::new(assessment), derived)
    }

    pub fn name(&self) -> &str {
        match self {
            Fate::Added(file) | Fate::Removed(file) => file.name(),
            Fate::Kept(assessment, _) => assessment.new.name(),
        }
    }

    pub fn class(&self) -> Class {
        match self {
            Fate::Added(_) => Class::Compatible,
            Fate::Removed(_) => Class::Breaking,
            Fate::Kept(assessment, _) => assessment.class,
        }
    }

    pub fn assessment(&self) -> Option<&Assessment> {
        if let Fate::Kept(assessment, _) = self { Some(assessment) } else { None }
    }

    /// Such as `1.0.0 to 1.1.0: breaking`.
    fn headline(&self) -> String {
        let label = |file: &SourceFile| match (file.version(), file.revision()) {
            (Some(version), _) => version.to_string(),
            (None, date) => date.unwrap_or("(no revision)").to_owned(),
        };
        match self {
            Fate::Added(file) => format!("{}: added", label(file)),
            Fate::Removed(file) => format!("{}: removed", label(file)),
            Fate::Kept(it, _) => {
                format!("{} to {}: {}", label(&it.old), label(&it.new), it.class.name())
            }
        }
    }

    /// Sentences on the version and the marker.
    fn verdict(&self) -> Vec<String> {
        let Fate::Kept(it, derived) = self else { return Vec::new() };
        let mut sentences = Vec::new();
        if it.class == Class::Unchanged {
            return sentences;
        }
        if let Some(required) = &it.required {
            let remark = if it.version_is_too_small() {
                " The declared version understates the change."
            } else {
                ""
            };
            sentences.push(format!("Required version: {}.{remark}", it.spelled(required)));
        }
        sentences.extend(
            derived.iter().map(|[old, new]| format!("Derived version: {new}, after {old}.")),
        );
        if !it.has_new_revision() {
            sentences.push("There is no new revision.".into());
        } else if it.is_marker_due() && !it.declares_breaking() {
            sentences.push("The new revision is not marked non-backwards-compatible.".into());
        }
        sentences
    }

    /// The gravest first, and those that do not count last.
    fn changes(&self) -> Vec<&Change> {
        let mut changes: Vec<_> =
            self.assessment().iter().flat_map(|it| &it.comparison.changes).collect();
        changes.sort_by_key(|change| (change.is_inherited, std::cmp::Reverse(change.class)));
        changes
    }
}

fn sentence(change: &Change) -> String {
    let note = match (change.is_inherited, change.is_unproven) {
        (true, _) => " (inherited from an import; does not count)",
        (false, true) => " (unproven)",
        (false, false) => "",
    };
    format!("{}{note}", change.message)
}

/// The line and the column of the statement, both from 1.
pub fn position(site: &Site) -> (usize, usize) {
    let (line, column) = site.file.tree.line_and_column(site.statement().span().start());
    (line + 1, column + 1)
}

/// For several modules, how many there are of each class.
fn totals(modules: &[Fate]) -> Option<String> {
    let count = |class: Class| {
        let count = modules.iter().filter(|it| it.class() == class).count();
        (count > 0).then(|| format!("{count} {}", class.name()))
    };
    let classes = [Class::Breaking, Class::Compatible, Class::Editorial, Class::Unchanged];
    let counts: Vec<String> = classes.into_iter().filter_map(count).collect();
    (modules.len() > 1).then(|| format!("{} modules: {}.", modules.len(), counts.join(", ")))
}

/// Among several modules, those that have no change are only counted.
fn worth_showing(modules: &[Fate]) -> impl Iterator<Item = &Fate> {
    let has_news = |it: &Fate| it.class() != Class::Unchanged || !it.changes().is_empty();
    modules.iter().filter(move |it| modules.len() == 1 || has_news(it))
}

/// `name_files` names the old and the new file of a change.
pub fn text(modules: &[Fate], name_files: impl Fn(&Change) -> [String; 2]) -> String {
    let section = |module: &Fate| {
        let mut text = format!("{} {}\n", module.name(), module.headline());
        for change in module.changes() {
            let [old, new] = name_files(change);
            let (old_line, new_line) = (position(&change.old).0, position(&change.new).0);
            let _ = writeln!(
                text,
                "  {:<10}  {}: {}",
                change.class.name(),
                change.path,
                sentence(change)
            );
            let _ = writeln!(text, "  {:<10}  {old}:{old_line} -> {new}:{new_line}", "");
        }
        module.verdict().iter().fold(text, |text, sentence| text + sentence + "\n")
    };
    let sections = worth_showing(modules).map(section).chain(totals(modules).map(|it| it + "\n"));
    sections.collect::<Vec<_>>().join("\n")
}

pub fn markdown(modules: &[Fate]) -> String {
    let printable = |text: &str| text.replace(char::is_control, " ");
    let words = |text: &str| escape(&printable(text), false);
    // A table is split at its bars before code spans are read.
    let code = |text: &str| code_span(&printable(text)).replace('|', "\\|");
    let mut blocks: Vec<String> = totals(modules).into_iter().collect();
    for module in worth_showing(modules) {
        blocks.push(format!("### {} {}", code(module.name()), words(&module.headline())));
        let verdict = module.verdict().join(" ");
        blocks.extend((!verdict.is_empty()).then(|| words(&verdict)));
        let row = |change: &Change| {
            let emphasis =
                if change.class == Class::Breaking && !change.is_inherited { "**" } else { "" };
            let [old, new] = [&change.old, &change.new].map(|site| {
                let name = site.file.path.file_name().unwrap_or_default().to_string_lossy();
                code(&format!("{name}:{}", position(site).0))
            });
            let (class, path, sentence) =
                (change.class.name(), code(&change.path), words(&sentence(change)));
            format!("\n| {emphasis}{class}{emphasis} | {path} | {sentence} | {old} | {new} |")
        };
        let rows: String = module.changes().into_iter().map(row).collect();
        let head = "| Class | Path | Change | Old | New |\n|---|---|---|---|---|";
        blocks.extend((!rows.is_empty()).then(|| format!("{head}{rows}")));
    }
    blocks.join("\n\n") + "\n"
}

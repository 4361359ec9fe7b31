//! For a pull request or a ticket.

use std::path::Path;

use super::{Detail, wording};
use crate::render::markdown::{code_span, escape};
use crate::versioning::report::{Entry, ModuleReport, Report};

pub fn markdown(report: &Report, detail: Detail) -> String {
    let wants_changes = detail == Detail::Summary || report.unfiltered.is_some();
    let mut blocks: Vec<String> = wording::module_totals(report).into_iter().collect();
    blocks.extend(wants_changes.then(|| wording::change_totals(report)));
    if detail == Detail::Summary {
        let row = |it: &ModuleReport| {
            [title(it), words(&wording::headline(it)), wording::breaks(it).unwrap_or_default()]
        };
        let rows = report.modules.iter().filter(|it| it.breaks()).map(row);
        blocks.extend(table(["Module", "Step", "Changes"], rows));
        return blocks.join("\n\n") + "\n";
    }
    for module in wording::worth_showing(report) {
        blocks.push(format!("### {} {}", title(module), words(&wording::headline(module))));
        let closing = wording::closing(module).join(" ");
        blocks.extend((!closing.is_empty()).then(|| words(&closing)));
        blocks.extend(table(
            ["Class", "Path", "Change", "Old", "New"],
            module.listed().into_iter().map(row),
        ));
    }
    blocks.join("\n\n") + "\n"
}

fn title(module: &ModuleReport) -> String {
    let file = module.new.as_ref().filter(|_| module.is_one_of_several);
    code(&module.name)
        + &file.map_or(String::new(), |it| format!(" in {}", code(&file_name(&it.path))))
}

fn row(entry: &Entry) -> [String; 5] {
    let change = &entry.change;
    let emphasis = if entry.breaks() && !change.is_inherited { "**" } else { "" };
    let [old, new] = [&change.old, &change.new]
        .map(|site| code(&format!("{}:{}", file_name(&site.file.path), site.position().0)));
    let class = format!("{emphasis}{}{emphasis}", wording::label(entry));
    [class, code(&change.path), words(&wording::sentence(entry)), old, new]
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

/// `None` without rows.
pub(super) fn table<const N: usize>(
    head: [&str; N],
    rows: impl Iterator<Item = [String; N]>,
) -> Option<String> {
    let rows: String = rows.map(|cells| format!("\n| {} |", cells.join(" | "))).collect();
    (!rows.is_empty()).then(|| format!("| {} |\n|{}{rows}", head.join(" | "), "---|".repeat(N)))
}

pub(super) fn words(text: &str) -> String {
    escape(&text.replace(char::is_control, " "), false)
}

/// A table is split at its bars before code spans are read.
pub(super) fn code(text: &str) -> String {
    code_span(&text.replace(char::is_control, " ")).replace('|', "\\|")
}

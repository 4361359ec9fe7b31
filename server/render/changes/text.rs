//! For a terminal.

use std::fmt::Write;

use super::{Detail, Namer, wording};
use crate::versioning::report::{ModuleReport, Report};

pub fn text(report: &Report, detail: Detail, name: Namer) -> String {
    let wants_changes = detail == Detail::Summary || report.unfiltered.is_some();
    let totals = wording::module_totals(report)
        .into_iter()
        .chain(wants_changes.then(|| wording::change_totals(report)));
    let totals: String = totals.map(|it| it + "\n").collect();
    let mut sections: Vec<String> = match detail {
        Detail::Full => wording::worth_showing(report).map(|it| section(it, name)).collect(),
        Detail::Summary => {
            let line = |module: &ModuleReport| {
                let count = wording::breaks(module).map_or(String::new(), |it| format!(" ({it})"));
                format!("{}{count}\n", heading(module, name))
            };
            vec![report.modules.iter().filter(|it| it.breaks()).map(line).collect()]
        }
    };
    sections.push(totals);
    sections.retain(|it| !it.is_empty());
    sections.join("\n")
}

fn heading(module: &ModuleReport, name: Namer) -> String {
    let file = module.new.as_ref().filter(|_| module.is_one_of_several);
    let place = file.map_or(String::new(), |it| format!("in {} ", name(&it.path, true)));
    format!("{} {place}{}", module.name, wording::headline(module))
}

fn section(module: &ModuleReport, name: Namer) -> String {
    let mut text = heading(module, name) + "\n";
    for entry in module.listed() {
        let change = &entry.change;
        let [old, new] = [(&change.old, false), (&change.new, true)].map(|(site, is_new)| {
            format!("{}:{}", name(&site.file.path, is_new), site.position().0)
        });
        let _ = writeln!(
            text,
            "  {:<10}  {}: {}",
            wording::label(entry),
            change.path,
            wording::sentence(entry)
        );
        let _ = writeln!(text, "  {:<10}  {old} -> {new}", "");
    }
    wording::closing(module).iter().fold(text, |text, sentence| text + sentence + "\n")
}

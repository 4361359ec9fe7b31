//! Modules, and the imports, includes and prefixes that lead to them.

use std::sync::Arc;

use super::{MAX_LISTED, arguments, documentation, heading, listed};
use crate::ide::navigation::linked_root;
use crate::ide::{Location, Markup};
use crate::schema::{Decl, Module};
use crate::syntax::{Keyword, Span};
use crate::versioning::{constraints, tags};
use crate::workspace::{Origin, SourceFile, Unmet};

pub fn is_linkage(statement: Decl) -> bool {
    matches!(statement.keyword(), Keyword::Import | Keyword::Include | Keyword::BelongsTo)
}

/// Such as `1.2.0 (2026-01-01)`; empty if the file has neither.
fn edition(file: &SourceFile) -> String {
    match (file.version(), file.revision()) {
        _ if file.origin == Origin::Summary => "built-in summary".to_owned(),
        (Some(version), Some(date)) => format!("{version} ({date})"),
        (Some(version), None) => version.to_string(),
        (None, date) => date.unwrap_or_default().to_owned(),
    }
}

/// The line that says which module, in which version, a definition comes from.
pub fn origin(markup: &mut Markup, module: Module) {
    let edition = edition(module.main().file());
    markup.paragraph().text("Module ").code(module.name());
    if !edition.is_empty() {
        markup.text(format!(", {edition}"));
    }
}

/// Of a `module` or `submodule` statement.
pub fn module(markup: &mut Markup, root: Decl) {
    heading(markup, root);
    markup.text(edition(root.file()));
    details(markup, root);
}

fn details(markup: &mut Markup, root: Decl) {
    let file = root.file();
    if file.origin == Origin::Summary {
        markup
            .paragraph()
            .text("This summary stands in until the real module is on the search path.");
    }
    documentation(markup, |keyword| root.child(keyword));
    markup.rule();
    arguments(markup, "Namespace", root.child(Keyword::Namespace));
    arguments(markup, "Belongs to", root.child(Keyword::BelongsTo));
    listed(markup, "Tags", tags::of(file), |markup, tag| {
        markup.code(tag.arg());
    });
    if file.origin != Origin::Summary {
        link_to_file(markup.item().text("File: "), file);
    }
}

fn link_to_file(markup: &mut Markup, file: &Arc<SourceFile>) {
    let name = file.path.file_name().unwrap_or_default().to_string_lossy();
    markup.link(name, Location { file: file.clone(), span: Span::default() });
}

/// Of a `prefix` statement.
pub fn prefix(markup: &mut Markup, statement: Decl) {
    match statement.parent() {
        Some(holder) if is_linkage(holder) => linkage(markup, holder),
        Some(root) => module(markup, root),
        None => {}
    }
}

/// Of an `import`, `include` or `belongs-to`.
pub fn linkage(markup: &mut Markup, statement: Decl) {
    let Some(root) = linked_root(statement) else { return };
    heading(markup, root);
    markup.text(edition(root.file()));
    // First, as the description of a module is long.
    if !statement.is(Keyword::BelongsTo) {
        choice_among(markup, statement, 2);
    }
    details(markup.paragraph(), root);
}

/// What an `import` or `include` asks for, and the revisions that there are to choose from.
pub fn choice(markup: &mut Markup, statement: Decl) {
    choice_among(markup, statement, 0);
}

/// Without constraints, says nothing of fewer than `fewest` candidates.
fn choice_among(markup: &mut Markup, statement: Decl, fewest: usize) {
    let (file, workspace) = (statement.file(), statement.schema().workspace());
    let constraints = constraints::of(file, *statement);
    let resolution = workspace.resolve(file, *statement);
    let mut candidates = workspace.candidates(&file.path, statement.arg());
    if constraints.is_empty() && resolution.unmet.is_none() && candidates.len() < fewest {
        return;
    }
    markup.paragraph();
    for constraint in constraints.iter().take(MAX_LISTED) {
        markup.line().text(format!("Asks for {}.", constraint.demand.explain()));
    }
    let Some(chosen) = resolution.file else {
        markup.paragraph().text("No revision of ").code(statement.arg()).text(" was found.");
        return;
    };
    // The candidates hold one file for each revision, which need not be the chosen copy.
    candidates.retain(|it| edition(it) != edition(&chosen));
    let unlisted = candidates.len().saturating_sub(MAX_LISTED);
    candidates.truncate(MAX_LISTED);
    candidates.push(chosen.clone());
    let age = |file: &SourceFile| {
        (file.revision().map(str::to_owned), file.version().map(|it| it.version.numbers()))
    };
    candidates.sort_by_cached_key(|it| std::cmp::Reverse(age(it)));
    markup.paragraph().text("Found:");
    for candidate in &candidates {
        let edition = Some(edition(candidate)).filter(|it| !it.is_empty());
        markup.item().text(edition.as_deref().unwrap_or("no revision")).text(" in ");
        link_to_file(markup, candidate);
        if Arc::ptr_eq(candidate, &chosen) {
            markup.text(": ").bold("chosen").text(match resolution.unmet {
                None => "",
                Some(Unmet::Device) => ", as the device's revision was not found",
                Some(_) => ", as no revision is what the import asks for",
            });
        } else if !constraints.is_empty()
            && !constraints.iter().any(|it| it.demand.admits(candidate))
        {
            markup.text(": not admitted");
        }
    }
    if unlisted > 0 {
        markup.item().text(format!("and {unlisted} more"));
    }
}

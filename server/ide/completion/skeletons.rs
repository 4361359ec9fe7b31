//! The start of a new module, which is named after its file.

use super::item::{Item, ItemKind};
use super::request::Request;
use super::versions;
use crate::ide::Snippet;
use crate::syntax::argument::name::is_identifier;
use crate::syntax::{Keyword, Stmt};
use crate::workspace::file_name::Label;
use crate::workspace::{FileName, SourceFile};

fn file_name(file: &SourceFile) -> Option<FileName<'_>> {
    FileName::of(&file.path).filter(|name| !file.is_untitled() && is_identifier(name.module))
}

pub fn own_name(request: &mut Request) {
    if let Some(name) = file_name(request.file()) {
        request.add(Item::new(name.module, ItemKind::Module).detail("the name of the file"));
    }
}

/// `typed` is the statement that the word under the cursor starts.
pub fn offer(request: &mut Request, typed: Option<Stmt>) {
    if request.unit.tree().top_level().any(|it| Some(it) != typed || it.has_arg()) {
        return;
    }
    for keyword in [Keyword::Module, Keyword::Submodule] {
        let snippet = skeleton(request.file(), keyword);
        let item = Item::new(keyword.name(), ItemKind::Skeleton).explained(keyword.summary());
        let item = Item { text: snippet.plain().to_owned(), snippet: Some(snippet), ..item };
        request.add(item.detail(format!("a new {keyword}")));
    }
}

fn skeleton(file: &SourceFile, keyword: Keyword) -> Snippet {
    let file_name = file_name(file);
    let name = file_name.as_ref().map_or("name", |it| it.module);
    let last_word = name.rsplit('-').find(|word| is_identifier(word)).unwrap_or(name);
    let date = match file_name.as_ref().and_then(|it| it.label) {
        Some(Label::Date(date)) => date.to_owned(),
        _ => versions::date_of_today(),
    };
    let mut snippet = Snippet::default();
    snippet.text(keyword.name()).text(" ");
    match file_name {
        Some(_) => snippet.text(name),
        None => snippet.placeholder(name),
    };
    snippet.text(" {\n  yang-version 1.1;\n  ");
    if keyword == Keyword::Module {
        snippet.text("namespace \"").placeholder(&format!("urn:example:{name}"));
        snippet.text("\";\n  prefix ").placeholder(last_word).text(";");
    } else {
        snippet.text("belongs-to ").placeholder("module");
        snippet.text(" {\n    prefix ").placeholder("prefix").text(";\n  }");
    }
    snippet.text("\n\n  description\n    \"").placeholder("What this models.");
    snippet.text(&format!("\";\n\n  revision {date} {{\n    description\n      \""));
    snippet.placeholder("Initial revision.").text("\";\n  }\n\n").cursor().text("\n}\n");
    snippet
}

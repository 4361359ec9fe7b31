//! The names and prefixes of modules, and the skeleton of a new one.

use super::documentation::Documentation;
use super::item::{Item, ItemKind, Rank};
use super::request::Request;
use super::{nearby, versions};
use crate::ide::Snippet;
use crate::schema::Decl;
use crate::syntax::argument::name::is_identifier;
use crate::syntax::{Keyword, editing};
use crate::workspace::file_name::Label;
use crate::workspace::{FileName, SourceFile, summaries};

/// The argument of an `import`, an `include` or a `belongs-to`.
pub fn linkable<'a>(request: &mut Request<'a>, statement: Decl<'a>) {
    let (file, keyword) = (request.file(), statement.keyword());
    let own_module = file.belongs_to().unwrap_or(file.name());
    let names = nearby::names(request);
    let read = nearby::read(request, &names, |request, found| {
        let fits = match keyword {
            Keyword::Include => found.belongs_to() == Some(own_module),
            Keyword::Import => !found.is_submodule() && !request.importer.leads_back(found),
            _ => !found.is_submodule(),
        };
        if !fits {
            return;
        }
        let mut item = Item::new(found.name(), ItemKind::Module).detail(versions::edition(found));
        if let Some(root) = found.tree.root() {
            item.documentation = Documentation::of(found, root);
        }
        let prefix = match keyword {
            Keyword::Import => request.importer.prefix_for(found, &[]),
            Keyword::BelongsTo => found.own_prefix().map(String::from),
            _ => None,
        };
        if let Some(prefix) = prefix.or_else(|| found.own_prefix().map(String::from))
            && keyword != Keyword::Include
            && request.is_unfinished()
        {
            let indent = editing::indent_unit(&file.tree);
            let mut snippet = Snippet::default();
            snippet.text(&format!("{} {{\n{indent}prefix {prefix};\n}}", found.name()));
            item.snippet = Some(snippet);
        }
        request.add(item);
    });
    // Any of the files that there was no time to read may fit, but a built-in module is no submodule.
    let may_fit =
        |name: &str| keyword != Keyword::Include || summaries::names().all(|it| it != name);
    for name in &names.0[read..] {
        if name != own_module && may_fit(name) && request.wants(name) {
            request.add(Item::new(name, ItemKind::Module).rank(Rank::Unlikely));
        }
    }
}

/// The prefix that the imported module gives itself (RFC 7950 section 7.1.4).
pub fn prefix(request: &mut Request, statement: Decl) {
    let file = statement.file();
    let is_linkage = |it: &Decl| it.is(Keyword::Import) || it.is(Keyword::BelongsTo);
    let Some(linkage) = statement.parent().filter(is_linkage) else { return };
    let module = request.workspace.resolve(file, *linkage).file;
    let is_free = |it: &&str| file.module_of_prefix(it).is_none_or(|name| name == linkage.arg());
    if let Some(prefix) = module.as_ref().and_then(|it| it.own_prefix()).filter(is_free) {
        request.add_value(Item::new(prefix, ItemKind::Value).detail("the module's own prefix"));
    }
}

fn file_name(file: &SourceFile) -> Option<FileName<'_>> {
    FileName::of(&file.path).filter(|name| !file.is_untitled() && is_identifier(name.module))
}

pub fn own_name(request: &mut Request) {
    if let Some(name) = file_name(request.file()) {
        request.add(Item::new(name.module, ItemKind::Module).detail("the name of the file"));
    }
}

pub fn skeletons(request: &mut Request) {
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

//! `textDocument/completion` and `completionItem/resolve`.

use serde_json::json;
use tower_lsp_server::jsonrpc::Error;
use tower_lsp_server::ls_types::*;

use crate::ide::Change;
use crate::ide::completion::{self, Completions, Item, ItemKind};
use crate::lsp::positions::Positions;
use crate::lsp::{Result, Snapshot};

pub const TRIGGER_CHARACTERS: &[&str] = &[":", "/", "\"", "'", "[", "<", ">"];

/// Follows an item that replaces a `;` after the cursor, because some clients replace only up to it.
pub const COMMAND: &str = "yangls.finishCompletion";

pub fn completion(
    snapshot: &Snapshot,
    params: CompletionParams,
) -> Result<Option<CompletionResponse>> {
    let trigger = params.context.and_then(|it| it.trigger_character);
    let (Completions { span, typed, items, is_incomplete }, positions) = match snapshot
        .data_file_at(&params.text_document_position)
    {
        Some((file, positions, offset)) => (
            completion::data::complete(&snapshot.workspace, &file, offset, trigger.is_some()),
            positions,
        ),
        // These two are for XML.
        None if matches!(trigger.as_deref(), Some("<" | ">")) => return Ok(None),
        None => {
            let (file, offset) = snapshot.file_at(&params.text_document_position)?;
            (completion::complete(&snapshot.workspace, &file, offset), snapshot.positions(&file))
        }
    };
    let converter = Converter {
        snapshot,
        uri: params.text_document_position.text_document.uri,
        range: positions.range(span),
        positions,
        typed,
    };
    // Helix forgets a complete list that is empty, and would ask no more while its menu is open.
    let is_incomplete = is_incomplete || items.is_empty();
    let items = items.into_iter().enumerate().map(|(index, item)| converter.item(index, item));
    Ok(Some(CompletionResponse::List(CompletionList { is_incomplete, items: items.collect() })))
}

pub fn resolve(snapshot: &Snapshot, mut item: CompletionItem) -> Result<CompletionItem> {
    let subject = item.data.clone().and_then(|data| serde_json::from_value(data).ok());
    let markup =
        subject.and_then(|it| completion::Documentation::Of(it).markup(&snapshot.workspace));
    item.documentation = markup.map(|it| snapshot.documentation(&it)).or(item.documentation);
    Ok(item)
}

/// What is left to do for the item that was inserted at a position.
pub fn finish(snapshot: &Snapshot, arguments: Vec<LSPAny>) -> Result<Option<WorkspaceEdit>> {
    let (uri, position): (Uri, Position) = serde_json::from_value(arguments.into())
        .map_err(|_| Error::invalid_params(format!("{COMMAND} takes a URI and a position")))?;
    let file = snapshot.file(&uri)?;
    let edit = completion::stray_semicolon(&file.tree, snapshot.positions(&file).offset(position));
    edit.map(|it| snapshot.workspace_edit(&Change::in_file(&file, vec![it]))).transpose()
}

struct Converter<'a> {
    snapshot: &'a Snapshot,
    uri: Uri,
    positions: Positions,
    range: Range,
    typed: String,
}

impl Converter<'_> {
    fn item(&self, index: usize, item: Item) -> CompletionItem {
        let (snapshot, client) = (self.snapshot, &self.snapshot.client);
        let (new_text, format) = match &item.snippet {
            Some(snippet) if client.snippets => snapshot.snippet(snippet),
            _ => (item.text, InsertTextFormat::PLAIN_TEXT),
        };
        let end = item.snippet_end.filter(|_| format == InsertTextFormat::SNIPPET);
        let range =
            end.map_or(self.range, |it| Range::new(self.range.start, self.positions.position(it)));
        let finish = || {
            let arguments = vec![json!(self.uri), json!(range.start)];
            Command::new("Remove the semicolon".to_owned(), COMMAND.to_owned(), Some(arguments))
        };
        let (documentation, data) = match &item.documentation {
            completion::Documentation::Of(subject) if client.resolves_documentation => {
                (None, serde_json::to_value(subject).ok())
            }
            other => (other.markup(&snapshot.workspace), None),
        };
        let (filter_text, insert_text) = matching_texts(&item.label, &self.typed);
        CompletionItem {
            kind: Some(kind(item.kind, client.later_completion_kinds)),
            detail: Some(item.detail).filter(|it| !it.is_empty()),
            documentation: documentation.map(|it| snapshot.documentation(&it)),
            deprecated: (item.is_deprecated && !client.completion_tags).then_some(true),
            tags: (item.is_deprecated && client.completion_tags)
                .then(|| vec![CompletionItemTag::DEPRECATED]),
            preselect: (index == 0 && client.preselects).then_some(true),
            command: (end.is_some() && client.applies_edits).then(finish),
            sort_text: Some(format!("{index:03}")),
            filter_text: filter_text.map(String::from),
            insert_text: insert_text.map(String::from),
            insert_text_format: Some(format),
            text_edit: Some(CompletionTextEdit::Edit(TextEdit::new(range, new_text))),
            additional_text_edits: item.further_edit.map(|it| vec![self.positions.text_edit(&it)]),
            data,
            label: item.label,
            ..CompletionItem::default()
        }
    }
}

/// The `filterText` and the `insertText` by which every editor finds that an item matches.
///
/// Neovim wants the `filterText` to start with all that the edit replaces. Eglot compares only the
/// symbol at the cursor, which starts after a `:` or a bracket, with the `filterText` or else the
/// `insertText`. No editor inserts the latter when there is an edit.
fn matching_texts<'a>(label: &'a str, typed: &str) -> (Option<&'a str>, Option<&'a str>) {
    let symbol_start = typed.rfind([':', '[', '(']).map(|at| at + 1);
    let name = label.split_once(':').map_or(label, |(_, name)| name);
    match symbol_start {
        Some(start) if label.starts_with(typed) => (None, Some(&label[start..])),
        None if !label.starts_with(typed) && name.starts_with(typed) => (Some(name), Some(name)),
        _ => (Some(label), None),
    }
}

/// A client that lists no kinds knows only those up to `Reference`.
fn kind(kind: ItemKind, has_later_kinds: bool) -> CompletionItemKind {
    match kind {
        ItemKind::Identity | ItemKind::Member if !has_later_kinds => CompletionItemKind::VALUE,
        ItemKind::Branch if !has_later_kinds => CompletionItemKind::FIELD,
        ItemKind::Keyword => CompletionItemKind::KEYWORD,
        ItemKind::Skeleton => CompletionItemKind::SNIPPET,
        ItemKind::Module => CompletionItemKind::MODULE,
        ItemKind::Type => CompletionItemKind::CLASS,
        ItemKind::Grouping => CompletionItemKind::INTERFACE,
        ItemKind::Identity => CompletionItemKind::CONSTANT,
        ItemKind::Feature => CompletionItemKind::PROPERTY,
        ItemKind::Branch => CompletionItemKind::STRUCT,
        ItemKind::Leaf => CompletionItemKind::FIELD,
        ItemKind::Function => CompletionItemKind::FUNCTION,
        ItemKind::Member => CompletionItemKind::ENUM_MEMBER,
        ItemKind::Value => CompletionItemKind::VALUE,
    }
}

//! `textDocument/documentSymbol`.

#![expect(deprecated, reason = "the protocol's symbols cannot be built without `deprecated`")]

use tower_lsp_server::ls_types::*;

use crate::ide::outline::{self, Entry};
use crate::lsp::positions::Positions;
use crate::lsp::{Result, Snapshot};
use crate::syntax::{Keyword, Stmt};

/// Symbols below this depth are listed side by side, as JSON readers limit the depth.
const MAX_DEPTH: usize = 50;

pub fn outline(
    snapshot: &Snapshot,
    params: DocumentSymbolParams,
) -> Result<Option<DocumentSymbolResponse>> {
    let file = snapshot.file(&params.text_document.uri)?;
    let positions = snapshot.positions(&file);
    let entries = outline::outline(&file.tree);
    let has_tags = snapshot.client.outline_tags;
    if snapshot.client.nested_symbols {
        return Ok(Some(nested(&entries, &positions, has_tags, 0).into()));
    }
    let symbol = |(entry, container): (&Entry, Option<&Entry>)| {
        let range = positions.range(entry.statement.span());
        let location = Location::new(params.text_document.uri.clone(), range);
        let container = container.map(|it| outline::name(it.statement));
        information(entry.statement, location, container, has_tags)
    };
    Ok(Some(flatten(&entries).into_iter().map(symbol).collect::<Vec<_>>().into()))
}

fn nested(
    entries: &[Entry],
    positions: &Positions,
    has_tags: bool,
    depth: usize,
) -> Vec<DocumentSymbol> {
    let symbol = |entry: &Entry| DocumentSymbol {
        name: outline::name(entry.statement),
        detail: Some(outline::detail(entry.statement)),
        kind: kind(entry.statement),
        tags: tags(entry.statement, has_tags),
        deprecated: None,
        range: positions.range(entry.statement.span()),
        selection_range: positions.range(entry.statement.arg_span()),
        children: (depth < MAX_DEPTH && !entry.children.is_empty())
            .then(|| nested(&entry.children, positions, has_tags, depth + 1)),
    };
    if depth < MAX_DEPTH {
        entries.iter().map(symbol).collect()
    } else {
        flatten(entries).into_iter().map(|(entry, _)| symbol(entry)).collect()
    }
}

/// Every entry in source order, with the one that contains it.
fn flatten<'a>(entries: &'a [Entry<'a>]) -> Vec<(&'a Entry<'a>, Option<&'a Entry<'a>>)> {
    let mut pending: Vec<_> = entries.iter().rev().map(|entry| (entry, None)).collect();
    let next = || {
        let (entry, container) = pending.pop()?;
        pending.extend(entry.children.iter().rev().map(|child| (child, Some(entry))));
        Some((entry, container))
    };
    std::iter::from_fn(next).collect()
}

pub fn information(
    statement: Stmt,
    location: Location,
    container_name: Option<String>,
    has_tags: bool,
) -> SymbolInformation {
    SymbolInformation {
        name: outline::name(statement),
        kind: kind(statement),
        tags: tags(statement, has_tags),
        deprecated: None,
        location,
        container_name,
    }
}

fn tags(statement: Stmt, has_tags: bool) -> Option<Vec<SymbolTag>> {
    (has_tags && outline::is_deprecated(statement)).then(|| vec![SymbolTag::DEPRECATED])
}

/// Only kinds that every client knows.
fn kind(statement: Stmt) -> SymbolKind {
    use Keyword::*;
    match statement.keyword() {
        Module | Submodule => SymbolKind::MODULE,
        Typedef => SymbolKind::CLASS,
        Grouping | Uses => SymbolKind::INTERFACE,
        Identity => SymbolKind::CONSTANT,
        Feature => SymbolKind::BOOLEAN,
        Extension => SymbolKind::PROPERTY,
        Leaf | Anydata | Anyxml => SymbolKind::FIELD,
        List | LeafList => SymbolKind::ARRAY,
        Choice | Case => SymbolKind::ENUM,
        Rpc | Notification => SymbolKind::FUNCTION,
        Action => SymbolKind::METHOD,
        Augment | Deviation => SymbolKind::PACKAGE,
        _ => SymbolKind::NAMESPACE,
    }
}

//! The parts of a statement that a snippet writes after its keyword.

use super::item::Item;
use super::ranking::usual;
use super::request::Request;
use super::versions::date_of_today;
use crate::ide::Snippet;
use crate::syntax::{ArgumentKind, Edit, Keyword, Span, Tree, editing};

pub const PREFIX_PLACEHOLDER: &str = "prefix";

/// The argument, with the blank before it.
pub fn write_head(snippet: &mut Snippet, keyword: Keyword) {
    use ArgumentKind::*;
    let (quote, placeholder) = match (keyword, keyword.argument()) {
        (_, None) => return,
        (Keyword::Revision, _) => ("", &*date_of_today()),
        _ if let Some(word) = usual::argument(keyword) => ("", word),
        (Keyword::Type, _) => ("", "string"),
        (Keyword::Uses, _) => ("", "grouping"),
        (Keyword::Base, _) => ("", "identity"),
        (Keyword::IfFeature, _) => ("", "feature"),
        (Keyword::Prefix, _) => ("", PREFIX_PLACEHOLDER),
        (Keyword::Enum, _) | (_, Identifier | Date) => ("", keyword.yin_argument()),
        (_, OneOf(choices)) => ("", choices[0]),
        (_, Integer(..) | MaxElements) => ("", "1"),
        (_, Pattern) => ("'", "expression"),
        _ => ("\"", keyword.yin_argument()),
    };
    snippet.text(" ").text(quote).placeholder(placeholder).text(quote);
}

/// A block with `children`, or else with the cursor.
pub fn write_block(request: &Request, snippet: &mut Snippet, children: &[Keyword]) {
    let indent = editing::indent_unit(request.unit.tree());
    snippet.text(" {\n");
    for &child in children {
        write_head(snippet.text(indent).text(child.name()), child);
        snippet.text(";\n");
    }
    if children.is_empty() {
        snippet.text(indent).cursor().text("\n");
    }
    snippet.text("}");
}

/// `item` as a snippet that goes on with a block, if the statement has none. It replaces the `;`.
pub fn with_block(request: &Request, item: Item, write_child: impl FnOnce(&mut Snippet)) -> Item {
    let Some(end) = request.word.end_of_statement() else { return item };
    let mut snippet = Snippet::default();
    write_child(
        snippet.text(&item.text).text(" {\n").text(editing::indent_unit(request.unit.tree())),
    );
    snippet.text("\n}");
    let snippet_end = (end > request.word.span().end()).then_some(end);
    Item { snippet: Some(snippet), snippet_end, ..item }
}

/// Removes the `;` that a block from `with_block` was to replace, if the editor has left it after
/// the statement at `offset`.
pub fn stray_semicolon(tree: &Tree, offset: usize) -> Option<Edit> {
    let end = tree.statement_at(offset)?.block_span()?.end();
    let rest = tree.text()[end..].trim_start_matches([' ', '\t']).strip_prefix(';')?;
    Some(Edit::delete(Span::new(end, tree.text().len() - rest.len())))
}

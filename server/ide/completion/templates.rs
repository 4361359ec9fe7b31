//! The parts of a statement that a snippet writes after its keyword.

use super::request::Request;
use super::versions::date_of_today;
use crate::ide::Snippet;
use crate::syntax::{ArgumentKind, Keyword, editing};

/// The argument, with the blank before it.
pub fn write_head(snippet: &mut Snippet, keyword: Keyword) {
    use ArgumentKind::*;
    let (quote, placeholder) = match (keyword, keyword.argument()) {
        (_, None) => return,
        (Keyword::Revision, _) => ("", &*date_of_today()),
        (Keyword::YangVersion, _) => ("", "1.1"),
        (Keyword::Config, _) => ("", "false"),
        (Keyword::Status, _) => ("", "deprecated"),
        (Keyword::OrderedBy, _) => ("", "user"),
        (Keyword::Type, _) => ("", "string"),
        (Keyword::Uses, _) => ("", "grouping"),
        (Keyword::Base, _) => ("", "identity"),
        (Keyword::IfFeature, _) => ("", "feature"),
        (Keyword::Prefix, _) => ("", "prefix"),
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

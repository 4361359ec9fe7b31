//! Semantic tokens, of a document or a range.

use tower_lsp_server::ls_types::*;

use crate::ide::highlighting::{self, Kind, Token};
use crate::lsp::{Result, Snapshot};
use crate::syntax::Span;

/// Only types of the protocol itself, which every theme has colours for.
const TYPES: [(Kind, SemanticTokenType); 16] = [
    (Kind::Keyword, SemanticTokenType::KEYWORD),
    (Kind::Comment, SemanticTokenType::COMMENT),
    (Kind::String, SemanticTokenType::STRING),
    (Kind::Number, SemanticTokenType::NUMBER),
    (Kind::Pattern, SemanticTokenType::REGEXP),
    (Kind::Operator, SemanticTokenType::OPERATOR),
    (Kind::Namespace, SemanticTokenType::NAMESPACE),
    (Kind::Type, SemanticTokenType::TYPE),
    (Kind::Grouping, SemanticTokenType::INTERFACE),
    (Kind::Identity, SemanticTokenType::CLASS),
    (Kind::Feature, SemanticTokenType::VARIABLE),
    (Kind::Extension, SemanticTokenType::MACRO),
    (Kind::Member, SemanticTokenType::ENUM_MEMBER),
    (Kind::Node, SemanticTokenType::PROPERTY),
    (Kind::Function, SemanticTokenType::FUNCTION),
    (Kind::Notification, SemanticTokenType::EVENT),
];

type Applies = fn(&Token) -> bool;

const MODIFIERS: [(SemanticTokenModifier, Applies); 4] = [
    (SemanticTokenModifier::DECLARATION, |token| token.is_declaration),
    (SemanticTokenModifier::DEPRECATED, |token| token.is_deprecated),
    (SemanticTokenModifier::DEFAULT_LIBRARY, |token| token.is_builtin),
    (SemanticTokenModifier::DOCUMENTATION, |token| token.is_documentation),
];

pub fn legend() -> SemanticTokensLegend {
    SemanticTokensLegend {
        token_types: TYPES.map(|(_, name)| name).into(),
        token_modifiers: MODIFIERS.map(|(name, _)| name).into(),
    }
}

pub fn full(
    snapshot: &Snapshot,
    params: SemanticTokensParams,
) -> Result<Option<SemanticTokensResult>> {
    Ok(Some(encoded(snapshot, &params.text_document.uri, None)?.into()))
}

pub fn range(
    snapshot: &Snapshot,
    params: SemanticTokensRangeParams,
) -> Result<Option<SemanticTokensRangeResult>> {
    Ok(Some(encoded(snapshot, &params.text_document.uri, Some(params.range))?.into()))
}

fn encoded(snapshot: &Snapshot, uri: &Uri, range: Option<Range>) -> Result<SemanticTokens> {
    let file = snapshot.file(uri)?;
    if !snapshot.workspace.settings(&file.path).editor.semantic_tokens {
        return Ok(SemanticTokens::default());
    }
    let (positions, text) = (snapshot.positions(&file), file.tree.text());
    let visible = range.map_or(Span::new(0, text.len()), |it| positions.span(it));
    let (types, modifiers) = (TYPES.map(|(kind, _)| kind), MODIFIERS.map(|(_, applies)| applies));
    let mut previous = Position::default();
    let encode = |token: Token| {
        let start = positions.position(token.span.start());
        let before = std::mem::replace(&mut previous, start);
        let margin = if start.line == before.line { before.character } else { 0 };
        SemanticToken {
            delta_line: start.line - before.line,
            delta_start: start.character - margin,
            length: positions.length(&text[token.span.range()]),
            token_type: types.iter().position(|&it| it == token.kind).unwrap_or_default() as u32,
            token_modifiers_bitset: (modifiers.iter().rev())
                .fold(0, |bits, applies| bits << 1 | u32::from(applies(&token))),
        }
    };
    let tokens = highlighting::tokens(&snapshot.workspace, &file, visible);
    Ok(SemanticTokens { result_id: None, data: tokens.into_iter().map(encode).collect() })
}

//! The colours of what an argument holds besides names.

use std::ops::Range;

use super::{Kind, Token};
use crate::ide::navigation::{Occurrence, pieces};
use crate::schema::{Builtin, Decl};
use crate::syntax::argument::if_feature;
use crate::syntax::argument::xpath::{self, TokenKind};
use crate::syntax::{ArgumentKind, Keyword};

/// For the quotes, and for whatever has no colour of its own.
pub fn of_whole(statement: Decl) -> Token {
    use Keyword::*;
    let kind = if statement.is(Pattern) { Kind::Pattern } else { Kind::String };
    let is_documentation =
        matches!(statement.keyword(), Description | Reference | Contact | Organization);
    Token { is_documentation, ..Token::new(statement.arg_span(), kind) }
}

pub fn add_syntax(tokens: &mut Vec<Token>, statement: Decl, occurrences: &[Occurrence]) {
    use ArgumentKind::*;
    let mut map = Option::None;
    let mut add = |range: Range<usize>, kind, is_builtin| {
        let spans = pieces(map.get_or_insert_with(|| statement.arg_map()), range);
        tokens.extend(spans.into_iter().map(|it| Token { is_builtin, ..Token::new(it, kind) }));
    };
    let argument_kind = statement.keyword().argument();
    let is_plain_default = statement.is(Keyword::Default) && occurrences.is_empty();
    if matches!(argument_kind, Text | Pattern | Uri) && !is_plain_default {
        return;
    }
    let text = statement.arg();
    let whole = 0..text.len();
    match argument_kind {
        Reference if statement.is(Keyword::Type) && Builtin::from_name(text).is_some() => {
            add(whole, Kind::Type, true)
        }
        Text if matches!(text, "true" | "false") => add(whole, Kind::Member, true),
        Text | OneOf(_) | Integer(..) | MaxElements if is_number(text) => {
            add(whole, Kind::Number, false)
        }
        OneOf(words) if words.contains(&text) => add(whole, Kind::Member, true),
        MaxElements if text == "unbounded" => add(whole, Kind::Member, true),
        Date => add(whole, Kind::Number, false),
        Identifier if occurrences.is_empty() => add(whole, Kind::Node, false),
        Ranges => add_ranges(text, &mut add),
        XPath | LeafrefPath => {
            for token in statement.xpath().tokens() {
                let kind = match token.kind {
                    TokenKind::Function => Kind::Function,
                    TokenKind::Word => Kind::Keyword,
                    TokenKind::Number => Kind::Number,
                    TokenKind::Symbol => Kind::Operator,
                    TokenKind::Name | TokenKind::Literal => continue,
                };
                let is_known = || xpath::function(&text[token.range()]).is_some();
                add(token.range(), kind, token.kind == TokenKind::Function && is_known());
            }
        }
        SchemaPath | Uniques => {
            text.match_indices('/').for_each(|(at, _)| add(at..at + 1, Kind::Operator, false));
        }
        FeatureExpression => {
            for (range, token) in if_feature::tokens(text) {
                match token {
                    if_feature::Token::Operator => add(range, Kind::Keyword, false),
                    if_feature::Token::Symbol => add(range, Kind::Operator, false),
                    if_feature::Token::Feature(_) => {}
                }
            }
        }
        _ => {}
    }
}

fn is_number(text: &str) -> bool {
    let digits = text.strip_prefix(['-', '+']).unwrap_or(text);
    let are_digits = |part: &str| !part.is_empty() && part.bytes().all(|it| it.is_ascii_digit());
    digits.splitn(2, '.').all(are_digits)
}

fn add_ranges(text: &str, add: &mut impl FnMut(Range<usize>, Kind, bool)) {
    let mut separators: Vec<_> = text.match_indices("..").chain(text.match_indices('|')).collect();
    separators.sort_unstable();
    let mut start = 0;
    for (end, separator) in separators.into_iter().chain([(text.len(), "")]) {
        let bound = text[start..end].trim();
        let bound_start = end - text[start..end].trim_start().len();
        let range = bound_start..bound_start + bound.len();
        match bound {
            "min" | "max" => add(range, Kind::Member, true),
            _ if is_number(bound) => add(range, Kind::Number, false),
            _ => {}
        }
        start = end + separator.len();
        if !separator.is_empty() {
            add(end..start, Kind::Operator, false);
        }
    }
}

//! The tokens of strict JSON. What is no token is reported, and becomes a broken value.

use std::borrow::Cow;

use jsonc_parser::tokens::Token as Scanned;
use jsonc_parser::{Scanner, ScannerOptions};

use crate::syntax::data::{Content, Form};
use crate::syntax::{Edit, Span};

const STRICT: ScannerOptions = ScannerOptions {
    allow_single_quoted_strings: false,
    allow_hexadecimal_numbers: false,
    allow_unary_plus_numbers: false,
    allow_bare_decimal_point_numbers: false,
    allow_non_finite_numbers: false,
    allow_extended_string_escapes: false,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    OpenObject,
    CloseObject,
    OpenArray,
    CloseArray,
    Comma,
    Colon,
    Value(Form),
    End,
}

pub struct Token<'a> {
    pub kind: Kind,
    pub span: Span,
    /// Without quotes.
    pub inside: Span,
    pub unescaped: Option<Cow<'a, str>>,
}

pub struct Tokens<'a> {
    text: &'a str,
    /// Where the scanner's text starts. It starts anew after an error.
    base: usize,
    scanner: Scanner<'a>,
}

fn ends_word(c: char) -> bool {
    c.is_whitespace() || matches!(c, ',' | ':' | '{' | '}' | '[' | ']' | '"' | '/')
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str, base: usize) -> Tokens<'a> {
        Tokens { text, base, scanner: Scanner::new(&text[base..], &STRICT) }
    }

    pub fn next(&mut self, content: &mut Content) -> Token<'a> {
        loop {
            let gap_start = self.base + self.scanner.token_end();
            let scanned = self.scanner.scan();
            let span = Span::new(
                self.base + self.scanner.token_start(),
                self.base + self.scanner.token_end(),
            );
            if !self.text.as_bytes()[gap_start..span.start()].is_ascii() {
                let gap = Span::new(gap_start, span.start());
                let plain = self.text[gap.range()].replace(|c: char| !c.is_ascii(), " ");
                content.flaw(
                    gap,
                    "JSON has only plain spaces between its values",
                    Some(Edit::replace(gap, plain)),
                );
            }
            let is_whole = || self.text[span.end()..].chars().next().is_none_or(ends_word);
            let kind = match scanned {
                Ok(None) => Kind::End,
                Ok(Some(Scanned::OpenBrace)) => Kind::OpenObject,
                Ok(Some(Scanned::CloseBrace)) => Kind::CloseObject,
                Ok(Some(Scanned::OpenBracket)) => Kind::OpenArray,
                Ok(Some(Scanned::CloseBracket)) => Kind::CloseArray,
                Ok(Some(Scanned::Comma)) => Kind::Comma,
                Ok(Some(Scanned::Colon)) => Kind::Colon,
                Ok(Some(Scanned::Number(_))) if is_whole() => Kind::Value(Form::Number),
                Ok(Some(Scanned::Boolean(_))) if is_whole() => Kind::Value(Form::Boolean),
                Ok(Some(Scanned::Null)) if is_whole() => Kind::Value(Form::Null),
                Ok(Some(Scanned::String(value)))
                    if self.text[span.range()].bytes().all(|it| it >= b' ') =>
                {
                    let inside = Span::new(span.start() + 1, span.end() - 1);
                    let unescaped = Some(value).filter(|it| matches!(it, Cow::Owned(_)));
                    return Token { kind: Kind::Value(Form::String), span, inside, unescaped };
                }
                Ok(Some(Scanned::CommentLine(_) | Scanned::CommentBlock(_))) => {
                    content.flaw(span, "JSON has no comments", Some(Edit::delete(span)));
                    continue;
                }
                _ => return self.broken(span.start(), content),
            };
            return Token { kind, span, inside: span, unescaped: None };
        }
    }

    fn broken(&mut self, start: usize, content: &mut Content) -> Token<'a> {
        let rest = &self.text[start..];
        let (span, inside);
        if let Some(quoted) = rest.strip_prefix('"') {
            let mut is_escaped = false;
            let is_end = |c: char| {
                let is_end = c == '\r' || c == '\n' || (c == '"' && !is_escaped);
                is_escaped = c == '\\' && !is_escaped;
                is_end
            };
            inside = Span::new(start + 1, start + 1 + quoted.find(is_end).unwrap_or(quoted.len()));
            let is_closed = self.text[inside.end()..].starts_with('"');
            span = Span::new(start, inside.end() + usize::from(is_closed));
            match is_closed {
                true => content.flaw(
                    span,
                    "the string has a control character or an escape that JSON lacks",
                    None,
                ),
                false => content.damage(
                    span,
                    "the string does not end on its line",
                    Some(Edit::insert(span.end(), "\"")),
                ),
            }
        } else {
            let first = rest.ceil_char_boundary(1);
            let word = &rest[..rest[first..].find(ends_word).map_or(rest.len(), |it| first + it)];
            span = Span::new(start, start + word.len());
            inside = span;
            let cause = match word.chars().next() {
                Some('\'' | '“' | '”' | '‘' | '’') => {
                    "a string needs straight double quotes"
                }
                Some('0'..='9' | '+' | '-' | '.') => {
                    "it is no JSON number, and a string needs quotes"
                }
                _ => "a string needs quotes",
            };
            let shown = &word[..word.floor_char_boundary(40)];
            content.damage(span, format!("{shown} is not JSON: {cause}"), None);
        }
        *self = Tokens::new(self.text, span.end());
        Token { kind: Kind::Value(Form::Broken), span, inside, unescaped: None }
    }
}

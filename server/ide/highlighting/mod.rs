//! Colours for all of a file's text: semantic tokens.

mod arguments;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use super::navigation::{Occurrence, Resolver};
use crate::schema::{Decl, Schema};
use crate::syntax::{Format, Keyword, Span, quoting};
use crate::workspace::{SourceFile, Workspace};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Keyword,
    Comment,
    String,
    Number,
    Pattern,
    Operator,
    /// A module or a prefix.
    Namespace,
    Type,
    Grouping,
    Identity,
    Feature,
    Extension,
    /// An enum or a bit, or a word such as `true`.
    Member,
    Node,
    /// An rpc, an action or an XPath function.
    Function,
    Notification,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub span: Span,
    pub kind: Kind,
    pub is_declaration: bool,
    pub is_deprecated: bool,
    pub is_builtin: bool,
    pub is_documentation: bool,
}

impl Token {
    fn new(span: Span, kind: Kind) -> Token {
        Token {
            span,
            kind,
            is_declaration: false,
            is_deprecated: false,
            is_builtin: false,
            is_documentation: false,
        }
    }
}

/// Those that meet `visible`, in order. None is empty, overlaps another or holds a line break.
pub fn tokens(workspace: &Workspace, file: &Arc<SourceFile>, visible: Span) -> Vec<Token> {
    let schema = Schema::new(workspace, file);
    let mut resolver = Resolver::quick();
    let mut found = Vec::new();
    for statement in schema.unit().decls() {
        if statement.keyword_span().cover(statement.arg_span()).meets(visible) {
            of_statement(&mut found, &resolver.occurrences(statement), statement);
        }
    }
    let comments = file.tree.comments().iter().filter(|it| it.meets(visible));
    found.extend(comments.map(|&it| Token::new(it, Kind::Comment)));
    found.sort_by_key(|token| token.span.start);

    let (text, mut done) = (file.tree.text(), 0);
    let mut result = Vec::with_capacity(found.len());
    for token in found {
        // Damaged text can have been read in two ways.
        let start = token.span.start().max(done);
        done = done.max(token.span.end());
        let lines = lines(text, start, done).filter(|line| line.meets(visible));
        result.extend(lines.map(|span| Token { span, ..token }));
    }
    result
}

/// The part of `start..end` in each line, without the indentation of those after the first.
fn lines(text: &str, start: usize, end: usize) -> impl Iterator<Item = Span> {
    let mut next = start;
    let spans = text.get(start..end).unwrap_or_default().split(['\r', '\n']).map(move |line| {
        let kept = if next == start { line } else { line.trim_start_matches([' ', '\t']) };
        next += line.len() + 1;
        Span::new(next - 1 - kept.len(), next - 1)
    });
    spans.filter(|span| !span.is_empty())
}

fn of_statement(found: &mut Vec<Token>, occurrences: &[Occurrence], statement: Decl) {
    if statement.keyword().is_builtin() {
        found.push(Token::new(statement.keyword_span(), Kind::Keyword));
    }
    let mut inner: Vec<Token> = occurrences.iter().flat_map(of_name).collect();
    if !statement.has_arg() {
        return found.append(&mut inner);
    }
    arguments::add_syntax(&mut inner, statement, occurrences);
    inner.sort_by_key(|token| token.span.start);

    // What those leave of the argument has the colour of the whole.
    let (text, argument) = (statement.tree().text(), statement.arg_span());
    let whole = arguments::of_whole(statement);
    let is_yang = statement.tree().format() == Format::Yang;
    let mut parts: Vec<Span> =
        quoting::parts(text, argument).take_while(|_| is_yang).map(|part| part.span).collect();
    let is_quoted = !parts.is_empty();
    parts.extend((!is_quoted).then_some(argument));
    let mut inner = inner.into_iter().peekable();
    for part in parts {
        let mut done = part.start;
        while let Some(token) = inner.next_if(|token| token.span.start < part.end) {
            if is_quoted && done < token.span.start {
                found.push(Token { span: Span { start: done, end: token.span.start }, ..whole });
            }
            done = done.max(token.span.end);
            found.push(token);
        }
        if done < part.end && (is_quoted || done == part.start) {
            found.push(Token { span: Span { start: done, end: part.end }, ..whole });
        }
    }
}

fn of_name<'o>(occurrence: &'o Occurrence) -> impl Iterator<Item = Token> + 'o {
    use Keyword::*;
    let meanings = &occurrence.meanings;
    let kind = match meanings.first().map_or(occurrence.expected, |it| it.decl.keyword()) {
        Module | Submodule | Prefix => Kind::Namespace,
        Typedef => Kind::Type,
        Grouping => Kind::Grouping,
        Identity => Kind::Identity,
        Feature => Kind::Feature,
        Extension => Kind::Extension,
        Enum | Bit => Kind::Member,
        Rpc | Action => Kind::Function,
        Notification => Kind::Notification,
        _ => Kind::Node,
    };
    let is_deprecated = !meanings.is_empty() && meanings.iter().all(|it| it.is_retired());
    let is_declaration = occurrence.is_declaration;
    let token = move |&span| Token { is_declaration, is_deprecated, ..Token::new(span, kind) };
    occurrence.pieces.iter().map(token)
}

//! What is wrong with a document, or could not be checked.

use std::sync::Arc;

use crate::schema::Decl;
use crate::syntax::{Edit, Span};
use crate::workspace::{Severity, SourceFile};

/// `rules/data.rs` explains each.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Code {
    Syntax,
    Envelope,
    UnknownNode,
    NotAllowed,
    Encoding,
    Value,
    Annotation,
    Missing,
    Duplicate,
    TooMany,
    Choice,
    When,
    Must,
    Reference,
    Nonstandard,
    Unchecked,
    Limit,
}

#[derive(Clone, Debug)]
pub struct Fault {
    pub code: Code,
    pub severity: Severity,
    pub span: Span,
    pub message: String,
    /// As RFC 7951 writes an instance-identifier.
    pub path: String,
    pub related: Vec<Related>,
    pub fix: Option<(String, Vec<Edit>)>,
}

#[derive(Clone, Debug)]
pub struct Related {
    /// `None` for the document itself.
    pub module: Option<Arc<SourceFile>>,
    pub span: Span,
    pub message: String,
}

impl Fault {
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Fault {
        let is_certain = !matches!(code, Code::Nonstandard | Code::Unchecked);
        Fault {
            code,
            severity: if is_certain { Severity::Error } else { Severity::Warning },
            span,
            message: message.into(),
            path: "/".into(),
            related: Vec::new(),
            fix: None,
        }
    }

    pub(super) fn warning_if(self, is_in_doubt: bool) -> Fault {
        if is_in_doubt { Fault { severity: Severity::Warning, ..self } } else { self }
    }

    /// For what is as it should be, and still worth knowing.
    pub(super) fn info(self) -> Fault {
        Fault { severity: Severity::Info, ..self }
    }

    pub(super) fn because_of(mut self, statement: Option<Decl>, message: &str) -> Fault {
        self.related.extend(statement.map(|it| Related {
            module: Some(it.file().clone()),
            span: it.keyword_span().cover(it.arg_span()),
            message: message.into(),
        }));
        self
    }

    pub(super) fn see(mut self, span: Span, message: impl Into<String>) -> Fault {
        self.related.push(Related { module: None, span, message: message.into() });
        self
    }

    /// No edits are no fix.
    pub(super) fn fixed_by(
        self,
        title: impl Into<String>,
        edits: impl IntoIterator<Item = Edit>,
    ) -> Fault {
        let edits: Vec<Edit> = edits.into_iter().collect();
        Fault { fix: (!edits.is_empty()).then(|| (title.into(), edits)), ..self }
    }
}

/// A value or an expression in a message: on one line, and short.
pub(super) fn shown(text: &str) -> String {
    const MAX_BYTES: usize = 200;
    let kept = &text[..text.floor_char_boundary(MAX_BYTES)];
    let escaped = |c: char| if c.is_control() { c.escape_default().to_string() } else { c.into() };
    kept.chars().map(escaped).collect::<String>() + if kept.len() < text.len() { "..." } else { "" }
}

/// The argument of a statement, which may span lines.
pub(super) fn one_line(statement: Decl) -> String {
    statement.arg().split_whitespace().collect::<Vec<_>>().join(" ")
}

//! The word that a completion replaces, and what stands around it.

use crate::ide::site::{Text, is_name_part};
use crate::syntax::Span;
use crate::syntax::argument::name::QName;

pub struct Word<'a> {
    /// The keyword or argument that it is part of.
    pub text: Text<'a>,
    source: &'a str,
    /// Where it starts in `text.before`.
    start: usize,
    /// How much of `text.after` belongs to it.
    rest: usize,
}

impl<'a> Word<'a> {
    /// A name with its prefix, until `choose` says otherwise.
    pub fn new(source: &'a str, text: Text<'a>) -> Word<'a> {
        let mut word = Word { text, source, start: 0, rest: 0 };
        word.choose(is_name_part);
        word
    }

    /// Makes it the run of characters around the cursor that `belongs` accepts.
    pub fn choose(&mut self, belongs: impl Fn(char) -> bool) {
        self.start = self.text.before.trim_end_matches(&belongs).len();
        self.rest = self.text.after.len() - self.text.after.trim_start_matches(&belongs).len();
    }

    /// Up to the cursor.
    pub fn typed(&self) -> &str {
        &self.text.before[self.start..]
    }

    pub fn prefix(&self) -> Option<&str> {
        QName::split(self.typed(), 0).prefix
    }

    /// The argument's value up to the word.
    pub fn leading(&self) -> &str {
        &self.text.before[..self.start]
    }

    /// The source that follows the word.
    pub fn trailing(&self) -> &'a str {
        &self.source[self.span().end()..]
    }

    pub fn span(&self) -> Span {
        let typed = self.typed().len().min(self.text.replaceable);
        Span::new(self.text.offset - typed, self.text.offset + self.rest)
    }

    /// Whether it is the last thing on its line, but for closing braces and a comment.
    pub fn ends_line(&self) -> bool {
        let rest = self.trailing().trim_start_matches([' ', '\t']);
        rest.is_empty() || rest.starts_with(['\n', '\r', '}', '/'])
    }

    /// Where the statement ends, if nothing but a `;` follows the word, so that it can get a block.
    pub fn end_of_statement(&self) -> Option<usize> {
        self.text.quote.is_none().then_some(())?;
        match self.trailing().trim_start_matches([' ', '\t']).strip_prefix(';') {
            Some(rest) => Some(self.source.len() - rest.len()),
            None if self.trailing().trim_start().starts_with(['{', ';']) => None,
            None => self.ends_line().then(|| self.span().end()),
        }
    }

    /// Whether `label` starts with what is typed, or its name after a prefix does.
    pub fn starts(&self, label: &str) -> bool {
        let name = label.rsplit(':').next().unwrap_or_default();
        label.starts_with(self.typed()) || name.starts_with(self.typed())
    }
}

/// Whether `text` has `letters` in this order, in any case.
pub fn has_letters(text: &str, letters: &str) -> bool {
    let mut rest = text.bytes();
    letters.bytes().all(|wanted| rest.any(|it| it.eq_ignore_ascii_case(&wanted)))
}

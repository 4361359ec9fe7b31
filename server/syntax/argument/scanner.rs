//! The cursor that the expression parsers share.

use super::{ArgumentError, MAX_DEPTH, is_space};

pub(super) type Parsed<T> = Result<T, ArgumentError>;

pub(super) struct Scanner<'a> {
    text: &'a str,
    pub at: usize,
    depth: usize,
}

impl<'a> Scanner<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, at: 0, depth: 0 }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn since(&self, start: usize) -> &'a str {
        &self.text[start..self.at]
    }

    pub fn peek(&self) -> Option<char> {
        self.rest().chars().next()
    }

    pub fn next(&mut self) -> Option<char> {
        let c = self.peek()?;
        self.at += c.len_utf8();
        Some(c)
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(|c| !wanted(c)).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    pub fn skip_space(&mut self) {
        self.take_while(is_space);
    }

    /// The rest of the text from its first character that is not a separator.
    pub fn ahead(&self) -> &'a str {
        self.rest().trim_start_matches(is_space)
    }

    pub fn eat(&mut self, token: &str) -> bool {
        let found = self.rest().starts_with(token);
        if found {
            self.at += token.len();
        }
        found
    }

    /// Takes separators and then `token`, or nothing.
    pub fn eat_spaced(&mut self, token: &str) -> bool {
        let found = self.ahead().starts_with(token);
        if found {
            self.skip_space();
            self.at += token.len();
        }
        found
    }

    pub fn expect_spaced(&mut self, token: &str) -> Parsed<()> {
        if self.eat_spaced(token) { Ok(()) } else { Err(self.expected(&format!("{token:?}"))) }
    }

    pub fn expect_end(&self, otherwise: &str) -> Parsed<()> {
        if self.ahead().is_empty() { Ok(()) } else { Err(self.expected(otherwise)) }
    }

    /// Enters the construct that the one-byte token before the cursor opens, and gives its offset.
    pub fn descend(&mut self) -> Parsed<usize> {
        self.depth += 1;
        if self.depth > MAX_DEPTH {
            let message = format!("nesting is deeper than the limit of {MAX_DEPTH} levels");
            return Err(ArgumentError::new(self.at - 1..self.at, message));
        }
        Ok(self.at - 1)
    }

    pub fn ascend(&mut self) {
        self.depth -= 1;
    }

    /// Leaves the construct opened at `open` by taking its closing bracket.
    pub fn close(&mut self, open: usize, bracket: &str) -> Parsed<()> {
        if self.ahead().is_empty() {
            let message =
                format!("{:?} is never closed: expected {bracket:?}", &self.text[open..=open]);
            return Err(ArgumentError::new(open..open + 1, message));
        }
        self.ascend();
        self.expect_spaced(bracket)
    }

    /// An error on the next word or character, or on the last character if none is left.
    pub fn expected(&self, what: &str) -> ArgumentError {
        let ahead = self.ahead();
        let Some(first) = ahead.chars().next() else {
            let last = self.text.trim_end_matches(is_space).char_indices().next_back();
            let range = last.map_or(0..self.text.len(), |(at, c)| at..at + c.len_utf8());
            return ArgumentError::new(range, format!("expected {what}, but the argument ends"));
        };
        let word = ahead.find(|c| !is_name_char(c)).unwrap_or(ahead.len());
        let found = &ahead[..word.max(first.len_utf8())];
        let start = self.text.len() - ahead.len();
        ArgumentError::new(start..start + found.len(), format!("expected {what}, found {found:?}"))
    }
}

/// Whether `c` may go on an XML name without a colon; YANG's identifiers are the ASCII ones.
pub(super) fn is_name_char(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '_' | '-' | '.' | '\u{b7}' | '\u{300}'..='\u{36f}')
}

//! Identifiers, with and without a prefix (RFC 7950 section 6.2).

use std::fmt;
use std::ops::Range;

use super::{ArgumentError, is_space};

pub fn is_identifier(text: &str) -> bool {
    static IS_IN_NAME: [bool; 256] = {
        let (mut table, mut byte) = ([false; 256], 0u8);
        while byte.is_ascii() {
            table[byte as usize] =
                byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b'.');
            byte += 1;
        }
        table
    };
    let mut bytes = text.bytes();
    bytes.next().is_some_and(|b| b.is_ascii_alphabetic() || b == b'_')
        && bytes.fold(true, |is_name, b| is_name & IS_IN_NAME[usize::from(b)])
}

/// `prefix:name` or `name`, as written from byte `start` of an argument.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct QName<'a> {
    pub prefix: Option<&'a str>,
    pub name: &'a str,
    pub start: usize,
}

impl<'a> QName<'a> {
    /// Splits at the first colon, whether or not the parts are identifiers.
    pub fn split(text: &'a str, start: usize) -> Self {
        match memchr::memchr(b':', text.as_bytes()) {
            Some(colon) => Self { prefix: Some(&text[..colon]), name: &text[colon + 1..], start },
            None => Self { prefix: None, name: text, start },
        }
    }

    /// Splits at the first colon, and requires the parts to be identifiers.
    pub fn parse(text: &'a str, start: usize) -> Result<Self, ArgumentError> {
        let name = Self::split(text, start);
        name.validate()?;
        Ok(name)
    }

    pub fn range(&self) -> Range<usize> {
        self.start..self.name_range().end
    }

    pub fn prefix_range(&self) -> Option<Range<usize>> {
        self.prefix.map(|prefix| self.start..self.start + prefix.len())
    }

    pub fn name_range(&self) -> Range<usize> {
        let start = self.start + self.prefix.map_or(0, |prefix| prefix.len() + 1);
        start..start + self.name.len()
    }

    pub fn is_valid(&self) -> bool {
        self.prefix.is_none_or(is_identifier) && is_identifier(self.name)
    }

    pub(super) fn validate(&self) -> Result<(), ArgumentError> {
        if self.is_valid() {
            return Ok(());
        }
        let message = format!(
            "{:?} is not a name: expected \"identifier\" or \"prefix:identifier\", where each \
             starts with a letter or \"_\" and goes on with letters, digits, \"_\", \"-\" or \".\"",
            self.to_string()
        );
        Err(ArgumentError::new(self.range(), message))
    }
}

impl fmt::Display for QName<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(prefix) = self.prefix {
            write!(f, "{prefix}:")?;
        }
        f.write_str(self.name)
    }
}

/// The words of a `key`, a `unique` or a bits value, each with its offset.
pub fn words(text: &str) -> impl Iterator<Item = (usize, &str)> {
    pieces(text, is_space).filter(|(_, word)| !word.is_empty())
}

/// Splits `text` at a one-byte separator, and gives each piece with its offset.
pub(super) fn pieces(
    text: &str,
    separator: impl Fn(char) -> bool,
) -> impl Iterator<Item = (usize, &str)> {
    text.split(separator).scan(0, |next, piece| {
        let start = *next;
        *next += piece.len() + 1;
        Some((start, piece))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn identifiers() {
        for valid in ["a", "_", "a-1.b_C", "xml"] {
            assert!(is_identifier(valid), "{valid}");
        }
        for invalid in ["", "1a", "-a", ".a", "a b", "a:b", "é"] {
            assert!(!is_identifier(invalid), "{invalid}");
        }
    }

    #[test]
    fn parts_keep_their_positions() {
        let name = QName::split("if:name", 10);
        assert_eq!(
            (name.range(), name.prefix_range(), name.name_range()),
            (10..17, Some(10..12), 13..17)
        );
        for invalid in [":a", "a:", "a:b:c", ""] {
            let name = QName::split(invalid, 0);
            assert!(!name.is_valid(), "{invalid}");
            assert_eq!(name.to_string(), invalid);
        }
    }

    #[test]
    fn words_split_only_at_yang_separators() {
        let found: Vec<_> = words(" a\r\n\tb\u{a0}c d").collect();
        assert_eq!(found, [(1, "a"), (5, "b\u{a0}c"), (10, "d")]);
    }
}

//! The tokens of YANG (RFC 7950 section 6.1), and the look-alikes that word processors make.

use super::lines::line_end;
use super::quoting::Part;
use super::tree::{TreeBuilder, Value};
use super::{Edit, Span, SyntaxError, SyntaxErrorKind};

/// Of special spaces, and of curly quotes. Each holds an edit in memory.
pub(super) const MAX_LOOK_ALIKES: usize = 1_000_000;

/// Receives what stands between tokens.
pub(super) trait Trivia {
    fn comment(&mut self, _span: Span) {}
    fn unclosed_comment(&mut self, _opening: Span) {}
    fn special_space(&mut self, _span: Span, _space: char) {}
}

pub(super) struct Discard;

impl Trivia for Discard {}

impl Trivia for TreeBuilder {
    fn comment(&mut self, span: Span) {
        self.comments.push(span);
    }

    fn unclosed_comment(&mut self, opening: Span) {
        self.errors.push(SyntaxError::malformed(opening, "this comment is never closed with `*/`"));
    }

    fn special_space(&mut self, span: Span, space: char) {
        let name = match space {
            '\u{a0}' | '\u{2007}' | '\u{202f}' => "no-break space",
            '\u{200b}' | '\u{feff}' => "zero-width space",
            '\u{c}' => "form feed",
            _ => "special space",
        };
        self.typography(span, " ", || {
            format!("{name} (U+{:04X}) where YANG needs a plain space", space as u32)
        });
    }
}

impl TreeBuilder {
    /// A pasted file has these all over, so the first error stands for all and mends them all.
    pub(super) fn typography(&mut self, span: Span, plain: &str, message: impl Fn() -> String) {
        let is_same_fault = |error: &&mut SyntaxError| {
            error.kind == SyntaxErrorKind::Typography
                && (error.repair[0].text == " ") == (plain == " ")
        };
        if self.is_past_limit() {
            return;
        }
        let edit = Edit::replace(span, plain);
        match self.errors.iter_mut().find(is_same_fault) {
            Some(error) if error.repair.len() < MAX_LOOK_ALIKES => error.repair.push(edit),
            Some(_) => {
                let message =
                    format!("{}, more often than the limit of {MAX_LOOK_ALIKES}", message());
                self.errors.push(SyntaxError::new(SyntaxErrorKind::Limit, span, message));
            }
            None => self.errors.push(
                SyntaxError::new(SyntaxErrorKind::Typography, span, message()).repaired_by(edit),
            ),
        }
    }
}

/// Whether `text` may have a control character or a noncharacter.
pub(super) fn has_unusual_bytes(text: &str) -> bool {
    // No branch per byte, so that the usual file is cleared with vector instructions.
    let is_unusual = |byte: u8| {
        (byte < 0x20) & (byte != b'\n') & (byte != b'\t') & (byte != b'\r') | (byte >= 0xef)
    };
    text.bytes().fold(false, |found, byte| found | is_unusual(byte))
}

fn is_special_space(character: char) -> bool {
    matches!(character, '\u{b}' | '\u{c}' | '\u{200b}' | '\u{feff}')
        || (!character.is_ascii() && character.is_whitespace())
}

/// The bytes at which a word may end.
static ENDS_WORD: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0;
    while byte < 256 {
        table[byte] =
            matches!(byte as u8, 0..=b' ' | b';' | b'{' | b'}' | b'"' | b'\'' | b'/' | 0x80..);
        byte += 1;
    }
    table
};

#[derive(Clone, Copy)]
pub(super) struct Lexer<'a> {
    pub text: &'a str,
    pub at: usize,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, at: usize) -> Lexer<'a> {
        Lexer { text, at }
    }

    pub fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    #[inline]
    pub fn skip_trivia(&mut self, sink: &mut impl Trivia) {
        self.skip_white_space();
        if !matches!(self.peek(), Some(b'!'..=b'.' | b'0'..=b'~')) {
            self.skip_any_trivia(sink);
        }
    }

    /// Returns whether there was any.
    #[inline(always)]
    pub fn skip_white_space(&mut self) -> bool {
        let start = self.at;
        while let Some(byte @ (b' ' | b'\n' | b'\t' | b'\r')) = self.peek() {
            self.at += 1;
            if byte == b'\n' {
                self.skip_indentation();
            }
        }
        self.at > start
    }

    fn skip_any_trivia(&mut self, sink: &mut impl Trivia) {
        let bytes = self.text.as_bytes();
        loop {
            self.skip_white_space();
            let start = self.at;
            match bytes[start..] {
                [b'/', b'/', ..] => self.at = line_end(self.text, start),
                [b'/', b'*', ..] => match memchr::memmem::find(&bytes[start + 2..], b"*/") {
                    Some(length) => self.at += length + 4,
                    None => {
                        sink.unclosed_comment(Span::new(start, start + 2));
                        self.at = bytes.len();
                    }
                },
                [0xb | 0xc | 0x80..=0xff, ..] => {
                    let Some(space) = self.special_space() else { return };
                    self.at += space.len_utf8();
                    if start > 0 || space != '\u{feff}' {
                        sink.special_space(Span::new(start, self.at), space);
                    }
                    continue;
                }
                _ => return,
            }
            sink.comment(Span::new(start, self.at));
        }
    }

    /// A third of a module is indentation, so it goes eight bytes at a time.
    #[inline]
    fn skip_indentation(&mut self) {
        while let Some(&chunk) = self.text.as_bytes()[self.at..].first_chunk::<8>() {
            let spaces =
                (u64::from_le_bytes(chunk) ^ u64::from_le_bytes([b' '; 8])).trailing_zeros() / 8;
            self.at += spaces as usize;
            if spaces < 8 {
                return;
            }
        }
    }

    fn special_space(&self) -> Option<char> {
        self.rest().chars().next().filter(|&character| is_special_space(character))
    }

    /// A keyword, which ends at a quote.
    pub fn keyword(&mut self) -> Span {
        self.word(false)
    }

    /// An unquoted string. YANG 1 allows quotes inside one.
    pub fn unquoted(&mut self) -> Span {
        self.word(true)
    }

    /// Up to the first byte at which a word may end, unless it starts with one.
    #[inline(always)]
    pub fn plain_word(&mut self) -> Option<Span> {
        let (start, rest) = (self.at, &self.text.as_bytes()[self.at..]);
        self.at += rest.iter().position(|&byte| ENDS_WORD[byte as usize]).unwrap_or(rest.len());
        (self.at > start).then(|| Span::new(start, self.at))
    }

    /// A closed string that starts here with a straight quote, and its value unless that needs decoding.
    #[inline]
    pub fn plain_string(&mut self) -> Option<(Span, Option<Value>)> {
        let (start, (&quote, rest)) = (self.at, self.text.as_bytes()[self.at..].split_first()?);
        let stop = memchr::memchr3(quote, b'\\', b'\n', rest)?;
        let is_verbatim = rest[stop] == quote && memchr::memchr(b'\r', &rest[..stop]).is_none();
        let after = match quote {
            _ if rest[stop] == quote => 0,
            b'"' => closing_double_quote(&rest[stop..])?,
            _ => memchr::memchr(quote, &rest[stop..])?,
        };
        self.at += stop + after + 2;
        Some((Span::new(start, self.at), is_verbatim.then_some(Value::Quoted)))
    }

    fn word(&mut self, is_argument: bool) -> Span {
        let (bytes, start) = (self.text.as_bytes(), self.at);
        loop {
            self.plain_word();
            match bytes[self.at..] {
                [] | [b' ' | b'\t' | b'\n' | b'\r' | b';' | b'{' | b'}', ..] => break,
                [b'/', b'/' | b'*', ..] => break,
                [b'"' | b'\'', ..] if !is_argument => break,
                _ => {}
            }
            // Between two other characters of an argument, a special space is legal.
            let run = self.rest().len() - self.rest().trim_start_matches(is_special_space).len();
            let joins = |next: &u8| !b" \t\r\n;{}".contains(next);
            if run > 0 && !(is_argument && bytes.get(self.at + run).is_some_and(joins)) {
                break;
            }
            self.at = self.text.ceil_char_boundary(self.at + run.max(1));
        }
        Span::new(start, self.at)
    }

    pub fn is_at_quote(&self) -> bool {
        matches!(self.peek(), Some(b'"' | b'\''))
            || (self.peek() == Some(0xe2) && self.rest().starts_with(['“', '”', '„', '‘', '’']))
    }

    /// A quoted string, if one starts here. Without a closing quote it takes the rest of the text.
    pub fn quoted(&mut self) -> Option<Part> {
        let opening = self.is_at_quote().then(|| self.rest().chars().next())??;
        let start = self.at;
        self.at += opening.len_utf8();
        let rest = self.rest();
        let closing = match opening {
            '"' => closing_double_quote(rest.as_bytes()),
            '\'' => memchr::memchr(b'\'', rest.as_bytes()),
            '‘' | '’' => closing_curly_quote(rest, &['’', '‘', '\'']),
            _ => closing_curly_quote(rest, &['”', '“', '"']),
        };
        let content = Span::new(self.at, self.at + closing.unwrap_or(rest.len()));
        self.at = self.text.ceil_char_boundary(content.end() + 1);
        let double_quoted = !matches!(opening, '\'' | '‘' | '’');
        Some(Part { span: Span::new(start, self.at), content, double_quoted })
    }
}

fn closing_double_quote(bytes: &[u8]) -> Option<usize> {
    let mut at = 0;
    loop {
        at += memchr::memchr2(b'"', b'\\', bytes.get(at..)?)?;
        if bytes[at] == b'"' {
            return Some(at);
        }
        at += 2;
    }
}

/// Prose has curly quotes and apostrophes of its own, so the string ends at one that `;`, `{` or
/// `+` follows, or else at the first.
fn closing_curly_quote(text: &str, quotes: &[char]) -> Option<usize> {
    let candidates = || text.match_indices(quotes).take(64);
    let ends_string = |&(at, quote): &(usize, &str)| {
        text[at + quote.len()..].trim_start().starts_with([';', '{', '+'])
    };
    candidates().find(ends_string).or_else(|| candidates().next()).map(|(at, _)| at)
}

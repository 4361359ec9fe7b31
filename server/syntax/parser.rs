//! Reads `keyword [argument] (";" | "{" statement* "}")`, mending local mistakes as it goes.

use std::sync::OnceLock;

use super::incremental::Kept;
use super::lexer::{Discard, Lexer};
use super::lines::line_end;
use super::quoting::Part;
use super::recovery::{self, BraceRepairs};
use super::tree::{TreeBuilder, Value};
use super::{ArgumentKind, Edit, Keyword, Span, SyntaxError, SyntaxErrorKind};

pub(super) struct Parser<'a> {
    lexer: Lexer<'a>,
    repairs: &'a BraceRepairs,
    /// In an open document, the statements that need no reading.
    kept: Option<&'a Kept<'a>>,
    pub builder: TreeBuilder,
    /// Where the last token ended.
    token_end: usize,
    /// Each `}` that closed nothing.
    pub surplus_braces: Vec<usize>,
    /// The start of each statement that has neither `;` nor `{`.
    pub unterminated: Vec<usize>,
    pub gave_up: bool,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str, repairs: &'a BraceRepairs, kept: Option<&'a Kept>) -> Parser<'a> {
        Parser {
            lexer: Lexer::new(text, 0),
            repairs,
            kept,
            builder: TreeBuilder::default(),
            token_end: 0,
            surplus_braces: Vec::new(),
            unterminated: Vec::new(),
            gave_up: false,
        }
    }

    /// Reads one statement's head, or one `}`. Returns false at the end of the text.
    #[inline]
    pub fn step(&mut self) -> bool {
        self.skip_trivia();
        let at = self.lexer.at;
        for _ in self.repairs.close_before.iter().filter(|&&offset| offset == at) {
            self.close_unclosed_block();
        }
        if self.builder.is_past_limit() {
            self.gave_up = true;
            return false;
        }
        if let Some(message) = self.builder.too_many_errors() {
            return self.give_up(message);
        }
        match self.lexer.peek() {
            None => return false,
            Some(b'}') => self.closing_brace(),
            Some(b';') => self.stray(Span::new(at, at + 1), "this `;` ends no statement"),
            Some(b'<') if self.code_marker() => {}
            Some(_) => match self.builder.limit_reached() {
                Some(message) => return self.give_up(message),
                None if self.kept_statement() || self.plain_statement().is_some() => {}
                None => self.statement(),
            },
        }
        true
    }

    #[inline]
    fn skip_trivia(&mut self) {
        self.token_end = self.lexer.at;
        self.lexer.skip_trivia(&mut self.builder);
    }

    fn give_up(&mut self, message: String) -> bool {
        let here = Span::new(self.lexer.at, self.lexer.text.ceil_char_boundary(self.lexer.at + 1));
        self.builder.errors.push(SyntaxError::new(SyntaxErrorKind::Limit, here, message));
        self.gave_up = true;
        false
    }

    /// Reports the first mistake in the current statement; later ones are mostly its echoes.
    fn damage(&mut self, error: SyntaxError) {
        if self.builder.current().is_none_or(|it| !std::mem::replace(&mut it.damaged, true)) {
            self.builder.errors.push(error);
        }
    }

    fn stray(&mut self, span: Span, message: &str) {
        self.builder
            .errors
            .push(SyntaxError::malformed(span, message).repaired_by(Edit::delete(span)));
        self.lexer.at = span.end();
    }

    fn closing_brace(&mut self) {
        let at = self.lexer.at;
        if self.builder.open.is_empty() || self.repairs.ignore.contains(&at) {
            self.surplus_braces.extend(self.builder.open.is_empty().then_some(at));
            self.stray(Span::new(at, at + 1), "this `}` closes no block");
        } else {
            self.lexer.at += 1;
            self.builder.close(self.lexer.at);
        }
    }

    fn close_unclosed_block(&mut self) {
        if let Some(record) = self.builder.current().copied() {
            self.damage(recovery::unclosed_block(self.lexer.text, &record, self.token_end));
            self.builder.close(self.token_end);
        }
    }

    fn code_marker(&mut self) -> bool {
        let Some(span) = recovery::code_marker(self.lexer.text, self.lexer.at) else {
            return false;
        };
        let kind = SyntaxErrorKind::CodeMarker;
        let errors = &mut self.builder.errors;
        match errors.iter_mut().find(|error| error.kind == kind) {
            Some(error) => error.repair.push(Edit::delete(span)),
            None => {
                let line = Span::new(
                    span.start(),
                    line_end(self.lexer.text, span.start()).min(span.end()),
                );
                let message =
                    "`<CODE BEGINS>` and `<CODE ENDS>` belong to the document, not to the module";
                errors.push(SyntaxError::new(kind, line, message).repaired_by(Edit::delete(span)));
            }
        }
        self.lexer.at = span.end();
        true
    }

    fn kept_statement(&mut self) -> bool {
        let Some(kept) = self.kept else { return false };
        let is_unrepaired = |span| !self.repairs.has_any_in(span);
        let end = kept.take(&mut self.builder, self.lexer.text, self.lexer.at, is_unrepaired);
        self.lexer.at = end.unwrap_or(self.lexer.at);
        end.is_some()
    }

    /// Reads the head of a statement that has no comment, no `+` and no mistake, as nearly all are.
    #[inline]
    fn plain_statement(&mut self) -> Option<()> {
        let (text, mut lexer) = (self.lexer.text, self.lexer);
        let head = lexer.plain_word()?;
        let is_apart = lexer.skip_white_space();
        let argument = match lexer.peek()? {
            b';' | b'{' => None,
            _ if !is_apart => return None,
            b'"' | b'\'' => Some(lexer.plain_string()?),
            _ => Some((lexer.plain_word()?, Some(Value::Bare))),
        };
        lexer.skip_white_space();
        matches!(lexer.peek()?, b';' | b'{').then_some(())?;
        self.builder.open(Keyword::from_name(&text[head.range()]), head);
        if let Some((span, value)) = argument {
            let value = value.unwrap_or_else(|| self.builder.decoded(OnceLock::new()));
            self.builder.set_argument(span, value);
        }
        self.lexer = lexer;
        self.terminator().then_some(())
    }

    #[inline(never)]
    fn statement(&mut self) {
        let text = self.lexer.text;
        let head = if self.lexer.is_at_quote() {
            Span::empty(self.lexer.at)
        } else {
            self.lexer.keyword()
        };
        let keyword = Keyword::from_name(&text[head.range()]);
        self.builder.open(keyword, head);
        if head.is_empty() {
            let found = Span::new(head.start(), text.ceil_char_boundary(head.start() + 1));
            self.damage(SyntaxError::malformed(found, "a statement starts with a keyword"));
        } else if self.lexer.is_at_quote() {
            let error = SyntaxError::malformed(head, "a space has to follow the keyword");
            self.damage(error.repaired_by(Edit::insert(head.end(), " ")));
        }
        self.skip_trivia();
        if self.lexer.is_at_quote() {
            self.quoted_argument(head);
        } else if !matches!(self.lexer.peek(), None | Some(b';' | b'{' | b'}')) {
            self.unquoted_argument();
        }
        if !self.terminator() {
            self.mend_terminator(keyword, head);
        }
    }

    #[inline]
    fn terminator(&mut self) -> bool {
        let at = self.lexer.at;
        if self.lexer.eat(b';') {
            self.builder.close(self.lexer.at);
        } else if self.lexer.eat(b'{') {
            self.open_block(at);
        }
        self.lexer.at > at
    }

    fn open_block(&mut self, at: usize) {
        if let Some(record) = self.builder.current() {
            record.block_start = at as u32;
        }
    }

    fn is_on_new_line(&self) -> bool {
        self.lexer.text.as_bytes()[self.token_end..self.lexer.at]
            .iter()
            .any(|byte| matches!(byte, b'\n' | b'\r'))
    }

    fn unquoted_argument(&mut self) {
        let mut ahead = self.lexer;
        let word = ahead.unquoted();
        ahead.skip_trivia(&mut Discard);
        let is_terminated = matches!(ahead.peek(), Some(b';' | b'{'));
        // After a lone keyword that is still being typed, the next line is a statement of its own.
        if !is_terminated && self.is_on_new_line() && recovery::starts_statement(self.lexer) {
            return;
        }
        self.builder.set_argument(word, Value::Bare);
        self.lexer.at = word.end();
        self.skip_trivia();
    }

    fn quoted_argument(&mut self, head: Span) {
        let text = self.lexer.text;
        let mut argument = Span::empty(self.lexer.at);
        let mut is_verbatim = true;
        while let Some(mut part) = self.lexer.quoted() {
            if recovery::cut_unclosed_string(&mut self.lexer, &mut part, head) {
                self.damage(recovery::unclosed_string(text, part));
            }
            self.curly_quotes(part);
            is_verbatim &= argument.is_empty() && part.holds_its_value(text);
            argument.end = part.span.end;
            self.skip_trivia();
            self.joining_plus();
        }
        let value = if is_verbatim { Value::Quoted } else { self.builder.decoded(OnceLock::new()) };
        self.builder.set_argument(argument, value);
    }

    fn joining_plus(&mut self) {
        let at = self.lexer.at;
        if self.lexer.eat(b'+') {
            self.skip_trivia();
            if !self.lexer.is_at_quote() {
                self.damage(SyntaxError::malformed(
                    Span::new(at, at + 1),
                    "a quoted string has to follow `+`",
                ));
            }
        } else if self.lexer.is_at_quote() {
            let quote = Span::new(at, self.lexer.text.ceil_char_boundary(at + 1));
            let error = SyntaxError::malformed(quote, "missing `+` between two strings");
            self.damage(error.repaired_by(Edit::insert(at, "+ ")));
        }
    }

    fn curly_quotes(&mut self, part: Part) {
        let opening = Span { start: part.span.start, end: part.content.start };
        let closing = Span { start: part.content.end, end: part.span.end };
        let plain = if part.double_quoted { "\"" } else { "'" };
        for quote in [opening, closing].into_iter().filter(|quote| quote.range().len() > 1) {
            let curly = &self.lexer.text[quote.range()];
            self.builder.typography(quote, plain, || {
                format!("curly quote {curly} where YANG needs the straight quote {plain}")
            });
        }
    }

    fn mend_terminator(&mut self, keyword: Keyword, head: Span) {
        let is_at_boundary = |parser: &Self| {
            matches!(parser.lexer.peek(), None | Some(b';' | b'{' | b'}'))
                || parser.is_on_new_line()
        };
        if !is_at_boundary(self) && !recovery::starts_statement(self.lexer) {
            let start = self.lexer.at;
            while !is_at_boundary(self) {
                if self.lexer.quoted().is_none() {
                    self.lexer.keyword();
                }
                self.skip_trivia();
            }
            let first_line = Span::new(start, self.token_end.min(line_end(self.lexer.text, start)));
            let is_quoted = self.builder.current().is_some_and(|it| it.value != Value::Bare);
            let advice = match (keyword.argument(), is_quoted) {
                (ArgumentKind::Text, true) => ": write a quote inside a string as \\\"",
                (ArgumentKind::Text | ArgumentKind::XPath | ArgumentKind::Keys, false) => {
                    ": an argument with spaces needs quotes"
                }
                _ => "",
            };
            self.damage(SyntaxError::malformed(
                first_line,
                format!("expected `;` or `{{` after the argument{advice}"),
            ));
            if self.terminator() {
                return;
            }
        }
        let end = self.token_end;
        let opens_block = self.repairs.open.contains(&head.start());
        if let Some(record) = self.builder.current().copied() {
            self.damage(recovery::missing_terminator(self.lexer.text, &record, end, opens_block));
        }
        if opens_block {
            self.open_block(end);
        } else {
            self.unterminated.push(head.start());
            self.builder.close(end);
        }
    }
}

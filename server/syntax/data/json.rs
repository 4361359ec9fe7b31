//! JSON to elements (RFC 7951 section 4).

mod tokens;

use tokens::{Kind, Token, Tokens};

use super::{Content, Form, Record, after_byte_order_mark};
use crate::syntax::{Edit, Span};

struct JsonReader<'a> {
    text: &'a str,
    tokens: Tokens<'a>,
    next: Token<'a>,
    /// Of the token before `next`.
    last_end: usize,
    content: Content,
    /// The token that would close each open object and array.
    closers: Vec<Kind>,
}

pub(super) fn read(text: &str) -> Content {
    let values = memchr::memchr3_iter(b',', b'{', b'[', text.as_bytes()).count();
    let mut content = Content::new(text, Form::Object, values);
    let mut tokens = Tokens::new(text, after_byte_order_mark(text));
    let next = tokens.next(&mut content);
    let mut reader = JsonReader { text, tokens, next, last_end: 0, content, closers: Vec::new() };
    match reader.next.kind {
        Kind::End => {}
        Kind::OpenObject => {
            reader.advance();
            reader.inside(0, Kind::CloseObject);
            if reader.next.kind != Kind::End {
                reader.content.damage(
                    reader.next.span,
                    "nothing can follow the top-level object",
                    None,
                );
            }
        }
        _ => {
            reader.content.damage(reader.next.span, "JSON data is an object: expected \"{\"", None)
        }
    }
    reader.content.close(0, text.len(), text.len());
    reader.content
}

impl<'a> JsonReader<'a> {
    fn advance(&mut self) -> Token<'a> {
        self.last_end = self.next.span.end();
        std::mem::replace(&mut self.next, self.tokens.next(&mut self.content))
    }

    fn is_at_name(&self) -> bool {
        self.next.kind == Kind::Value(Form::String)
            && self.text[self.next.span.end()..].trim_start().starts_with(':')
    }

    /// The members or entries of `id`, and its `closer`.
    fn inside(&mut self, id: u32, closer: Kind) {
        let opener = Span::new(self.last_end - 1, self.last_end);
        self.closers.push(closer);
        self.content.stop_if_too_deep(self.closers.len(), opener);
        let (mut comma, mut is_first) = (None, true);
        loop {
            let span = self.next.span;
            match self.next.kind {
                _ if self.content.has_stopped => break,
                kind if kind == closer => {
                    if let Some(comma) = comma {
                        self.content.flaw(
                            comma,
                            "JSON has no comma after the last value",
                            Some(Edit::delete(comma)),
                        );
                    }
                    self.advance();
                    self.closers.pop();
                    return self.content.close(id, span.start(), span.end());
                }
                kind if kind == Kind::End
                    || self.closers.iter().rev().take(2).any(|&it| it == kind) =>
                {
                    break;
                }
                _ if closer == Kind::CloseArray && self.is_at_name() => break,
                Kind::Comma => {
                    if is_first || comma.is_some() {
                        self.content.flaw(
                            span,
                            "this comma follows no value",
                            Some(Edit::delete(span)),
                        );
                    }
                    comma = Some(self.advance().span);
                }
                Kind::CloseObject | Kind::CloseArray | Kind::Colon => {
                    let message = format!("\"{}\" is out of place", &self.text[span.range()]);
                    self.content.damage(span, message, None);
                    self.advance();
                }
                _ => {
                    if comma.take().is_none() && !is_first && self.content.first_damage.is_none() {
                        let last = self.text.floor_char_boundary(self.last_end - 1);
                        let repair = Some(Edit::insert(self.last_end, ","));
                        self.content.flaw(
                            Span::new(last, self.last_end),
                            "a comma is missing after this",
                            repair,
                        );
                    }
                    is_first = false;
                    if closer == Kind::CloseObject { self.member(id) } else { self.entry(id) }
                }
            }
        }
        let message = format!("\"{}\" is never closed", &self.text[opener.range()]);
        self.content.damage(opener, message, None);
        self.content.records[id as usize].is_damaged = true;
        self.closers.pop();
        self.content.close(id, self.next.span.start(), self.next.span.start());
    }

    fn entry(&mut self, array: u32) {
        let Record { name, namespace, is_qualified, .. } = self.content.records[array as usize];
        let record = Record::new(Form::Broken, array, self.next.span.start());
        self.value(Record { name, namespace, is_qualified, ..record });
    }

    fn member(&mut self, object: u32) {
        let mut record = Record::new(Form::Broken, object, self.next.span.start());
        record.namespace = self.content.records[object as usize].namespace;
        if !matches!(self.next.kind, Kind::Value(_)) {
            self.content.damage(self.next.span, "expected the name of a member", None);
            return self.value(Record { is_damaged: true, ..record });
        }
        let Token { kind, span, inside, unescaped } = self.advance();
        record.name = inside;
        let name = unescaped.as_deref().unwrap_or(&self.text[inside.range()]);
        if let Some((module, _)) = name.split_once(':').filter(|_| !name.starts_with('@')) {
            (record.namespace, record.is_qualified) = (self.content.intern(module), true);
        }
        self.content.names.extend(unescaped.map(|it| (inside.start, it.into())));
        record.is_damaged = kind != Kind::Value(Form::String);
        if record.is_damaged {
            self.content.damage(span, "a member's name is a string in double quotes", None);
        }
        if self.next.kind == Kind::Colon {
            self.advance();
            return self.value(record);
        }
        self.content.damage(span, "expected \":\" and a value after the name", None);
        (record.is_damaged, record.content, record.span) = (true, Span::empty(span.end()), span);
        self.content.add(record);
    }

    fn value(&mut self, mut record: Record) {
        match self.next.kind {
            Kind::OpenObject | Kind::OpenArray => {
                let (form, closer) = match self.advance().kind {
                    Kind::OpenObject => (Form::Object, Kind::CloseObject),
                    _ => (Form::Array, Kind::CloseArray),
                };
                let id = self.content.add(Record {
                    form,
                    content: Span::empty(self.last_end),
                    ..record
                });
                self.inside(id, closer);
            }
            Kind::Value(form) if !self.is_at_name() => {
                let Token { span, inside, unescaped, .. } = self.advance();
                (record.form, record.content, record.span.end) = (form, inside, span.end);
                record.is_damaged |= form == Form::Broken;
                record.has_escapes = unescaped.is_some();
                let id = self.content.add(record);
                self.content.values.extend(unescaped.map(|it| (id, it.into())));
            }
            _ => {
                self.content.damage(record.name, "the member has no value", None);
                // The cursor may be anywhere on the rest of the line.
                let gap = &self.text[self.last_end..self.next.span.start()];
                let end = self.last_end + gap.find(['\r', '\n']).unwrap_or(gap.len());
                (record.is_damaged, record.content, record.span.end) =
                    (true, Span::empty(end), end as u32);
                self.content.add(record);
            }
        }
    }
}

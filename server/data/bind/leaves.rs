//! The value of a leaf, a leaf-list entry or an annotation.

use super::Binder;
use crate::data::fault::{Code, Fault, one_line, shown};
use crate::data::tree::{ItemId, Trust};
use crate::data::values::{
    self, Alternative, Lexeme, Names, Rejection, Value, describe, spell_identity,
};
use crate::schema::Builtin;
use crate::syntax::argument::is_space;
use crate::syntax::data::{Element, Encoding, Form};
use crate::syntax::{Edit, Keyword, Span};
use crate::workspace::settings::DataType;

/// A value in the document.
#[derive(Clone, Copy)]
pub(super) struct Written<'a> {
    pub lexeme: Lexeme<'a>,
    /// With its quotes.
    pub span: Span,
    /// The element that it is the value of, unless it is that of an attribute.
    pub element: Option<Element<'a>>,
}

pub(super) enum Outcome<'a> {
    /// Also where it is badly written, if its meaning is clear.
    Value(Value<'a>),
    Invalid,
    Unchecked,
}

impl<'a> Written<'a> {
    /// `None` if the element is no single value.
    pub fn of(element: Element<'a>, names: Names<'a>) -> Option<Written<'a>> {
        let is_empty_value = || element.children().map(Element::form).eq([Form::Null]);
        let (text, form) = match element.form() {
            Form::Array if is_empty_value() => ("", Form::Null),
            Form::Array | Form::Object | Form::Null | Form::Broken => return None,
            _ if element.has_children() => return None,
            form => (element.value(), form),
        };
        Some(Written {
            lexeme: Lexeme { text, form, names },
            span: element.value_span(),
            element: Some(element),
        })
    }

    /// Writes `text` in its place.
    fn replaced(self, text: &str, form: Form) -> Option<Edit> {
        let element = self.element?;
        match (element.form(), form) {
            (Form::Xml, _) if element.content_span().is_empty() => None,
            (Form::Xml, _) => {
                Some(Edit::replace(self.span, quick_xml::escape::partial_escape(text)))
            }
            (_, Form::Null) => Some(Edit::replace(self.span, "[null]")),
            (_, Form::Number | Form::Boolean) => Some(Edit::replace(self.span, text)),
            _ => Some(Edit::replace(self.span, serde_json::Value::from(text).to_string())),
        }
    }
}

impl<'a> Binder<'_, 'a> {
    pub(super) fn leaf(&mut self, item: ItemId, element: Element<'a>, is_deleted: bool) {
        let shape = self.tree[item].shape;
        let Some(written) = Written::of(element, Names::at(element, shape.namespace)) else {
            self.tree[item].trust = Trust::Faulty;
            let needs_none = is_deleted && element.form() == Form::Null;
            if !element.is_damaged() && !needs_none {
                self.tree.report(item, no_value(&shape.to_string(), shape.alternatives(), element));
            }
            return;
        };
        self.tree[item].value = written.lexeme.text;
        let needs_none =
            self.is(DataType::Filter) || (is_deleted && !shape.is_key() && !shape.is_repeated());
        if element.is_damaged() || (needs_none && written.lexeme.text.trim().is_empty()) {
            return;
        }
        match self.value(item, written, shape.alternatives(), shape) {
            Outcome::Value(value) => self.tree[item] = self.tree[item].with(value),
            Outcome::Invalid => self.tree[item].trust = Trust::Faulty,
            Outcome::Unchecked => {}
        }
    }

    pub(super) fn value(
        &mut self,
        item: ItemId,
        written: Written<'a>,
        alternatives: &'a [Alternative<'a>],
        what: &dyn std::fmt::Display,
    ) -> Outcome<'a> {
        let rejection = match values::parse(self.model, alternatives, written.lexeme) {
            Ok(value) => return Outcome::Value(value),
            Err(rejection) => rejection,
        };
        if rejection.is_undecided {
            let message = format!("the value of {what} is not checked: {}", rejection.reason);
            self.tree.report_once(item, Fault::new(Code::Unchecked, written.span, message));
            return Outcome::Unchecked;
        }
        let (value, fault) = match self.as_it_was_meant(written, alternatives, what) {
            Some((value, fault)) => (Outcome::Value(value), fault),
            None => (Outcome::Invalid, Some(self.invalid(written, rejection, what))),
        };
        fault.into_iter().for_each(|it| self.tree.report(item, it));
        value
    }

    /// The value, if only its quotes, its notation or the space around it are wrong.
    fn as_it_was_meant(
        &self,
        written: Written<'a>,
        alternatives: &'a [Alternative<'a>],
        what: &dyn std::fmt::Display,
    ) -> Option<(Value<'a>, Option<Fault>)> {
        let Lexeme { text, form, .. } = written.lexeme;
        let parse = |text, form| {
            values::parse(self.model, alternatives, Lexeme { text, form, ..written.lexeme }).ok()
        };
        let fault = |code, message: String, title: &str, value: Value, text: &str| {
            let form = value.alternative.json_form();
            let text = if form == Form::Number { value.text } else { text };
            Some(
                Fault::new(code, written.span, message)
                    .fixed_by(title, written.replaced(text, form)),
            )
        };
        if let Some(value) =
            parse(text, Form::Xml).filter(|_| form != Form::Xml && form != Form::Null)
        {
            let wanted = describe(value.alternative.json_form());
            let message = format!(
                "{what} is of type {}, which JSON writes as {wanted}",
                value.alternative.value_type?.builtin().name()
            );
            return Some((
                value,
                fault(Code::Encoding, message, &format!("Write it as {wanted}"), value, text),
            ));
        }
        let whole = text
            .parse::<f64>()
            .ok()
            .filter(|it| form == Form::Number && it.fract() == 0.0 && it.abs() < 1e15);
        if let Some(value) = whole.and_then(|it| parse(self.model.keep(it.to_string()), form)) {
            let message = format!("{what} is an integer, which is written {}", value.text);
            return Some((
                value,
                fault(Code::Nonstandard, message, "Write it as an integer", value, text),
            ));
        }
        let (trimmed, is_wrapped) = (text.trim_matches(is_space), text.contains('\n'));
        let is_binary = is_wrapped && alternatives.iter().any(|it| it.is(Builtin::Binary));
        let trimmed = if is_binary { self.model.keep(text.replace(is_space, "")) } else { trimmed };
        let value = parse(trimmed, form).filter(|_| trimmed.len() < text.len())?;
        // A filter's values are trimmed (RFC 6241 section 6.2.5).
        if self.is(DataType::Filter) {
            return Some((value, None));
        }
        let is_number = value.alternative.value_type.is_some_and(|it| it.range().is_some());
        let is_clear = is_number
            || is_binary
            || (is_wrapped && form == Form::Xml && !value.alternative.is(Builtin::String));
        let message = format!("the whitespace is part of the value, and {what} cannot have it");
        Some((
            value,
            fault(
                if is_clear { Code::Nonstandard } else { Code::Value },
                message,
                "Remove the whitespace",
                value,
                trimmed,
            ),
        ))
    }

    fn invalid(
        &self,
        written: Written<'a>,
        rejection: Rejection<'a>,
        what: &dyn std::fmt::Display,
    ) -> Fault {
        let Lexeme { text, form, .. } = written.lexeme;
        let value = match form {
            Form::Null => "[null]".to_owned(),
            Form::Number | Form::Boolean => shown(text),
            _ => format!("\"{}\"", shown(text)),
        };
        let mut message = format!("the value {value} of {what} {}", rejection.reason);
        let own_words = rejection.statement.and_then(|it| it.child(Keyword::ErrorMessage));
        message.extend(own_words.map(|it| format!(": {}", one_line(it))));
        let fault = |message| {
            Fault::new(Code::Value, written.span, message)
                .because_of(rejection.statement, "the restriction")
        };
        let Some(suggestion) = rejection.suggestion.as_deref() else { return fault(message) };
        let identity = self
            .model
            .identity(suggestion)
            .and_then(|it| Some((self.model.named(it.module().name())?, it.arg())));
        let (meant, declaration) = match identity.zip(written.element) {
            Some(((namespace, name), element)) => spell_identity(element, namespace, name),
            None => (suggestion.to_owned(), None),
        };
        let form = if self.encoding == Encoding::Json && form == Form::Boolean {
            form
        } else {
            Form::String
        };
        let edits = declaration.into_iter().chain(written.replaced(&meant, form));
        match meant == text {
            true => fault(message).fixed_by("Declare the prefix", edits),
            false => fault(format!("{message}; did you mean \"{meant}\"?"))
                .fixed_by(format!("Change to \"{meant}\""), edits),
        }
    }
}

pub(super) fn no_value(what: &str, alternatives: &[Alternative], element: Element) -> Fault {
    if let Some(child) = element.children().next().filter(|_| element.form() == Form::Xml) {
        return Fault::new(
            Code::Encoding,
            child.name_span(),
            format!("{what} holds a value, and no elements"),
        );
    }
    let wanted = alternatives.first().map_or(Form::String, Alternative::json_form);
    let found = if element.form() == Form::Null { "null" } else { describe(element.form()) };
    let fault = Fault::new(
        Code::Encoding,
        element.anchor(),
        format!("{what} has to be {} in JSON, and not {found}", describe(wanted)),
    );
    let is_empty = wanted == Form::Null && !element.has_children();
    fault.fixed_by(
        "Write it as [null]",
        is_empty.then(|| Edit::replace(element.value_span(), "[null]")),
    )
}

//! From the text of a value to its canonical form (RFC 7950 section 9, RFC 7951 section 6).

mod alternatives;
mod convention;
mod names;

use std::borrow::Cow;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

pub use alternatives::{Alternative, Reference, alternatives_of};
pub use convention::Convention;
pub use names::{Names, Unnamed, prefixes_in, requalified, spell_identity};

use super::fault::shown;
use super::model::{Model, Shape};
use super::path;
use crate::schema::{Builtin, Decl, Type};
use crate::syntax::argument::name::{QName, words};
use crate::syntax::argument::{is_space, number};
use crate::syntax::data::Form;
use crate::syntax::{Keyword, nearest};

#[derive(Clone, Copy)]
pub struct Value<'a> {
    /// Canonical, with the names of modules as JSON has them.
    pub text: &'a str,
    pub alternative: &'a Alternative<'a>,
}

/// A value as it is written.
#[derive(Clone, Copy)]
pub struct Lexeme<'a> {
    pub text: &'a str,
    /// `Xml` is text that may be of any type, and `Null` is `[null]`.
    pub form: Form,
    pub names: Names<'a>,
}

pub struct Rejection<'a> {
    /// It continues the words "the value".
    pub reason: String,
    pub statement: Option<Decl<'a>>,
    /// What was probably meant.
    pub suggestion: Option<String>,
    /// Whether something that the answer depends on is not found.
    pub is_undecided: bool,
}

impl From<String> for Rejection<'_> {
    fn from(reason: String) -> Self {
        Rejection { reason, statement: None, suggestion: None, is_undecided: false }
    }
}

impl From<&str> for Rejection<'_> {
    fn from(reason: &str) -> Self {
        reason.to_owned().into()
    }
}

impl<'a> Rejection<'a> {
    pub fn undecided(reason: impl Into<String>) -> Self {
        Rejection { is_undecided: true, ..reason.into().into() }
    }

    fn by(statement: Option<Decl<'a>>) -> impl FnOnce(String) -> Self {
        move |reason| Rejection { statement, ..reason.into() }
    }
}

impl Value<'_> {
    pub fn needs_instance(self) -> bool {
        self.alternative.needs_instance()
    }
}

/// The first of `alternatives` that takes the value (RFC 7950 section 9.12).
pub fn parse<'a>(
    model: &'a Model<'a>,
    alternatives: &'a [Alternative<'a>],
    lexeme: Lexeme<'a>,
) -> Result<Value<'a>, Rejection<'a>> {
    let mut rejections = Vec::new();
    for alternative in alternatives {
        match alternative.parse(model, lexeme) {
            Ok(text) => return Ok(Value { text, alternative }),
            Err(rejection) if alternatives.len() == 1 => return Err(rejection),
            Err(rejection) => rejections.push(rejection),
        }
    }
    if let Some(undecided) = rejections.iter().position(|it| it.is_undecided) {
        return Err(rejections.swap_remove(undecided));
    }
    const MAX_NAMED: usize = 8;
    let mut names: Vec<&str> = alternatives.iter().map(|it| it.name).collect();
    names.dedup();
    if names.len() > MAX_NAMED {
        names.splice(MAX_NAMED.., ["..."]);
    }
    Err(Rejection {
        suggestion: rejections.into_iter().find_map(|it| it.suggestion),
        ..format!("fits no member of the union: {}", names.join(", ")).into()
    })
}

pub fn default_of<'a>(shape: &'a Shape<'a>, default: Decl<'a>) -> Option<Value<'a>> {
    let lexeme = Lexeme { text: default.arg(), form: Form::Xml, names: Names::Module(default) };
    parse(shape.model, shape.alternatives(), lexeme).ok()
}

impl<'a> Alternative<'a> {
    pub fn parse(
        &'a self,
        model: &'a Model<'a>,
        lexeme: Lexeme<'a>,
    ) -> Result<&'a str, Rejection<'a>> {
        let Some(value_type) = self.value_type else {
            return Err(Rejection::undecided(
                "its type, or the target of its leafref, is not found",
            ));
        };
        if lexeme.form != Form::Xml && lexeme.form != self.json_form() {
            return Err(format!("has to be {} in JSON", describe(self.json_form())).into());
        }
        let text = lexeme.text;
        let bounded = || Rejection::by(value_type.bounding_statement());
        let canonical: Cow<str> = match value_type.builtin() {
            Builtin::String => self.parse_string(value_type, text)?,
            Builtin::Boolean if matches!(text, "true" | "false") => text.into(),
            Builtin::Boolean => {
                let suggestion = nearest(text, ["true", "false"]).map(String::from);
                return Err(Rejection { suggestion, .."is neither true nor false".into() });
            }
            Builtin::Empty if text.chars().all(is_space) => "".into(),
            Builtin::Empty => return Err("cannot be there: the type empty has none".into()),
            Builtin::Enumeration => member(model, value_type, text).map(|_| text)?.into(),
            Builtin::Bits => parse_bits(model, value_type, text)?.into(),
            Builtin::Binary if text.contains(is_space) => return Err("is not base64".into()),
            Builtin::Binary => {
                STANDARD.encode(value_type.check_binary(text).map_err(bounded())?).into()
            }
            Builtin::Identityref => self.parse_identity(model, value_type, lexeme)?.into(),
            Builtin::InstanceIdentifier => {
                path::identifier(model, text, lexeme.names, self.needs_instance())?
                    .to_string()
                    .into()
            }
            _ => {
                let number = parse_number(value_type, lexeme)?;
                value_type.check_range(number).map_err(bounded())?;
                let is_plain = text == "0" || !text.trim_start_matches('-').starts_with(['0', '+']);
                match value_type.fraction_digits() {
                    0 if is_plain => text.into(),
                    digits => number::format_scaled(number, digits).into(),
                }
            }
        };
        Ok(match canonical {
            Cow::Borrowed(text) => text,
            Cow::Owned(owned) if owned == text => text,
            Cow::Owned(owned) => model.keep(owned),
        })
    }

    fn parse_string(
        &self,
        value_type: Type<'a>,
        text: &'a str,
    ) -> Result<Cow<'a, str>, Rejection<'a>> {
        let is_plain = text.bytes().all(|it| (b' '..=b'~').contains(&it));
        if let Some(c) = text.chars().take_while(|_| !is_plain).find(|&c| !is_string_character(c)) {
            return Err(format!(
                "has the character U+{:04X}, which no string can have",
                u32::from(c)
            )
            .into());
        }
        let length = if is_plain { text.len() } else { text.chars().count() };
        value_type
            .check_length(length, "characters")
            .map_err(Rejection::by(value_type.bounding_statement()))?;
        for pattern in &self.patterns {
            let verb = match pattern.matcher.borrow_mut().as_mut().and_then(|it| it.matches(text)) {
                None => {
                    return Err(Rejection::undecided(
                        "one of its patterns is invalid or too large",
                    ));
                }
                Some(true) if pattern.is_inverted => "matches the inverted",
                Some(false) if !pattern.is_inverted => "does not match the",
                Some(_) => continue,
            };
            let reason = match self.name {
                "string" => format!("{verb} pattern '{}'", shown(pattern.statement.arg())),
                name => format!("{verb} pattern of {name}"),
            };
            return Err(Rejection::by(Some(pattern.statement))(reason));
        }
        Ok(self.convention.canonical(text))
    }

    /// RFC 7950 section 9.10.
    fn parse_identity(
        &self,
        model: &'a Model<'a>,
        value_type: Type<'a>,
        lexeme: Lexeme<'a>,
    ) -> Result<&'a str, Rejection<'a>> {
        let name = QName::split(lexeme.text, 0);
        let meant = |reason: String| {
            let identities: Vec<_> = self.identities(model).collect();
            let exact = identities.iter().find(|it| it.1.arg() == name.name);
            let near = || nearest(name.name, identities.iter().map(|it| it.1.arg()));
            let meant = exact.or_else(|| {
                near().and_then(|near| identities.iter().find(|it| it.1.arg() == near))
            });
            Rejection {
                suggestion: meant.map(|(module, it)| format!("{}:{}", module.name, it.arg())),
                ..reason.into()
            }
        };
        if !name.is_valid() {
            return Err(meant("is not the name of an identity".into()));
        }
        let namespace = match lexeme.names.resolve(model, name.prefix) {
            Ok(namespace) => namespace,
            Err(Unnamed::Undeclared(reason)) => return Err(meant(reason)),
            Err(Unnamed::Unknown(module)) => {
                let rejection =
                    meant(format!("is of \"{module}\", which is not among the modules"));
                let is_prefix =
                    rejection.suggestion.as_ref().and_then(|it| model.named(it.split(':').next()?));
                let is_certain =
                    model.is_closed() || is_prefix.is_some_and(|it| it.prefix == module);
                return Err(if is_certain {
                    rejection
                } else {
                    Rejection::undecided(format!("the module of \"{module}\" is not found"))
                });
            }
        };
        if let Some(known) = self.known_identities.borrow().get(&(namespace.name, name.name)) {
            return Ok(known);
        }
        let Some(identity) = namespace.module.definition(Keyword::Identity, name.name) else {
            return Err(match namespace.module.is_complete() {
                true => meant(format!("names no identity of \"{}\"", namespace.name)),
                false => {
                    Rejection::undecided(format!("a part of \"{}\" is not found", namespace.name))
                }
            });
        };
        for base in value_type.bases() {
            match base.target().and_then(|base| identity.derives_from(base)) {
                Some(true) => {}
                Some(false) => {
                    return Err(Rejection::by(Some(base))(format!(
                        "is not derived from the identity \"{}\"",
                        base.arg()
                    )));
                }
                None => return Err(Rejection::undecided("a base of the identity is not found")),
            }
        }
        let canonical = model.keep(format!("{}:{}", namespace.name, name.name));
        if matches!(lexeme.names, Names::Module(_)) {
            return Ok(canonical);
        } else if !namespace.is_implemented && model.modules.is_given {
            return Err(format!(
                "is of \"{}\", which is only imported; add it to the modules",
                namespace.name
            )
            .into());
        }
        supported(model, identity)?;
        self.known_identities.borrow_mut().insert((namespace.name, name.name), canonical);
        Ok(canonical)
    }
}

pub fn describe(form: Form) -> &'static str {
    match form {
        Form::Number => "a number",
        Form::Boolean => "true or false without quotes",
        Form::Null => "[null]",
        Form::Object => "an object",
        Form::Array => "an array",
        Form::String | Form::Xml | Form::Broken => "a string",
    }
}

/// RFC 7950 section 9.4.
fn is_string_character(c: char) -> bool {
    let is_noncharacter = u32::from(c) & 0xFFFE == 0xFFFE || ('\u{FDD0}'..='\u{FDEF}').contains(&c);
    (c >= ' ' || is_space(c)) && !is_noncharacter
}

fn parse_number<'a>(value_type: Type, lexeme: Lexeme) -> Result<i128, Rejection<'a>> {
    let text = lexeme.text;
    match (value_type.builtin(), value_type.fraction_digits()) {
        (Builtin::Decimal64, 0) => Err(Rejection::undecided("its type lacks fraction-digits")),
        // Only a module may write one in hexadecimal or octal (RFC 7950 section 9.2.1).
        (_, 0) if matches!(lexeme.names, Names::Module(_)) => {
            Ok(number::parse_integer(text.trim()).ok_or("is not an integer")?)
        }
        (_, 0) => text.parse().or_else(|error: std::num::ParseIntError| match error.kind() {
            std::num::IntErrorKind::PosOverflow | std::num::IntErrorKind::NegOverflow => {
                Ok(i128::MAX)
            }
            _ => Err("is not an integer".into()),
        }),
        (_, digits) => number::parse_scaled(text, digits).map_err(|_| {
            format!("is not a decimal number with at most {digits} fraction digits").into()
        }),
    }
}

fn supported<'a>(model: &'a Model<'a>, statement: Decl<'a>) -> Result<(), Rejection<'a>> {
    let absence = model.absence_of(statement);
    absence.map_or(Ok(()), |it| {
        Err(Rejection::by(Some(it.cause))(format!("is not available: {it}{}", model.hint_for(it))))
    })
}

/// The number of an enum or a bit.
fn member<'a>(
    model: &'a Model<'a>,
    value_type: Type<'a>,
    name: &str,
) -> Result<i64, Rejection<'a>> {
    let Some(member) = value_type.member(name) else {
        let suggestion =
            nearest(name, value_type.members().map(|it| it.decl.arg())).map(String::from);
        return Err(Rejection { suggestion, ..value_type.no_such_member(&shown(name)).into() });
    };
    supported(model, member.decl).map(|()| member.value)
}

fn parse_bits<'a>(
    model: &'a Model<'a>,
    value_type: Type<'a>,
    text: &str,
) -> Result<String, Rejection<'a>> {
    let mut bits = Vec::new();
    for (start, name) in words(text) {
        let in_place =
            |it: String| format!("{}{it}{}", &text[..start], &text[start + name.len()..]);
        let position = member(model, value_type, name)
            .map_err(|it| Rejection { suggestion: it.suggestion.map(in_place), ..it })?;
        bits.push((position, name));
    }
    bits.sort_unstable();
    if let Some(pair) = bits.windows(2).find(|pair| pair[0] == pair[1]) {
        return Err(format!("sets the bit \"{}\" twice", pair[0].1).into());
    }
    Ok(bits.into_iter().map(|it| it.1).collect::<Vec<_>>().join(" "))
}

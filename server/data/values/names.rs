//! What the prefixes inside a value mean.

use crate::data::model::{Model, Namespace};
use crate::schema::Decl;
use crate::syntax::Edit;
use crate::syntax::argument::name::QName;
use crate::syntax::argument::xpath::{TokenKind, XPath};
use crate::syntax::data::{Element, Encoding};

#[derive(Clone, Copy)]
pub enum Names<'a> {
    /// Those that are declared at this element.
    Xml(Element<'a>),
    /// The names of modules. No name means this one.
    Json(Option<&'a Namespace<'a>>),
    /// Those of the file that has this statement.
    Module(Decl<'a>),
}

pub enum Unnamed<'a> {
    /// With the reason, which continues the words "the value".
    Undeclared(String),
    /// The namespace or the name of a module that the model does not have.
    Unknown(&'a str),
}

impl<'a> Names<'a> {
    /// For the value of `element`, whose node is in `namespace`.
    pub fn at(element: Element<'a>, namespace: Option<&'a Namespace<'a>>) -> Names<'a> {
        match element.document().encoding() {
            Encoding::Xml => Names::Xml(element),
            Encoding::Json => Names::Json(namespace),
        }
    }

    pub fn resolve(
        self,
        model: &'a Model<'a>,
        prefix: Option<&'a str>,
    ) -> Result<&'a Namespace<'a>, Unnamed<'a>> {
        let undeclared = || match prefix {
            Some(prefix) => {
                Unnamed::Undeclared(format!("has the prefix \"{prefix}\", which is not declared"))
            }
            None => Unnamed::Undeclared("does not say which module it is of".into()),
        };
        let (spelling, encoding) = match (self, prefix) {
            (Names::Xml(element), _) => {
                (element.namespace_of(prefix.unwrap_or_default()), Encoding::Xml)
            }
            (Names::Json(own), None) => return own.ok_or_else(undeclared),
            (Names::Json(_), _) => (prefix, Encoding::Json),
            (Names::Module(it), None) => (Some(it.module().name()), Encoding::Json),
            (Names::Module(it), Some(prefix)) => {
                (it.file().module_of_prefix(prefix), Encoding::Json)
            }
        };
        let spelling = spelling.ok_or_else(undeclared)?;
        model.namespace(spelling, encoding).ok_or(Unnamed::Unknown(spelling))
    }
}

/// An identity as the value of `element`, and the edit that declares its prefix if none is.
pub fn spell_identity(
    element: Element,
    namespace: &Namespace,
    name: &str,
) -> (String, Option<Edit>) {
    if element.document().encoding() == Encoding::Json {
        return (format!("{}:{name}", namespace.name), None);
    }
    match element.prefix_of(namespace.uri) {
        Some("") => (name.to_owned(), None),
        Some(prefix) => (format!("{prefix}:{name}"), None),
        None => {
            let is_free = element.namespace_of(namespace.prefix).is_none();
            let prefix = if is_free { namespace.prefix } else { namespace.name };
            let declaration =
                format!(" xmlns:{prefix}=\"{}\"", quick_xml::escape::escape(namespace.uri));
            (format!("{prefix}:{name}"), Some(Edit::insert(element.name_span().end(), declaration)))
        }
    }
}

/// An XPath expression with other prefixes. `qualify` gets a name's own prefix, and that of the step
/// before it, which for the first is `inherited`. A literal that could be an identity is asked about
/// too, and stays as it is if it gets no answer.
pub fn requalified(
    text: &str,
    inherited: Option<&str>,
    qualify: &mut impl FnMut(Option<&str>, Option<&str>) -> Option<String>,
) -> String {
    let (mut edits, mut prefixes) = (Vec::new(), vec![inherited]);
    for token in XPath::new(text).tokens() {
        let (range, last) = (token.range(), prefixes.len() - 1);
        match (token.kind, &text[range.clone()]) {
            (TokenKind::Name, name) => {
                let name = QName::split(name, range.start);
                let prefix = qualify(name.prefix, prefixes[last]).map(|it| it + ":");
                edits.push(Edit::replace(
                    (range.start..name.name_range().start).into(),
                    prefix.unwrap_or_default(),
                ));
                prefixes[last] = name.prefix.or(prefixes[last]);
            }
            (TokenKind::Literal, literal) => {
                let name = QName::split(literal.trim_matches(['"', '\'']), range.start + 1);
                let prefix =
                    name.prefix.filter(|_| name.is_valid()).and_then(|it| qualify(Some(it), None));
                edits.extend(
                    name.prefix_range()
                        .zip(prefix)
                        .map(|(range, prefix)| Edit::replace(range.into(), prefix)),
                );
            }
            (TokenKind::Symbol, "[") => prefixes.push(prefixes[last]),
            (TokenKind::Symbol, "]") if last > 0 => prefixes.truncate(last),
            _ => {}
        }
    }
    Edit::apply(text, &edits).unwrap_or_else(|| text.to_owned())
}

/// The prefixes of the names in an XPath expression.
pub fn prefixes_in(text: &str) -> Vec<&str> {
    let xpath = XPath::new(text);
    let names = xpath.tokens().iter().filter(|it| it.kind == TokenKind::Name);
    names.filter_map(|it| QName::split(&text[it.range()], 0).prefix).collect()
}

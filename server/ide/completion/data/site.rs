//! What is being typed at the cursor, and what text a completion replaces.

use crate::syntax::Span;
use crate::syntax::data::{Document, Element, Encoding, Form};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// Between nodes, where not even a `<` or a quote is typed.
    Gap,
    /// The name of a node that has nothing else yet.
    NewName,
    /// The name of a node that has its value or its content.
    OldName,
    Value,
    /// A gap in an array.
    Entry,
}

pub(super) struct Site<'a> {
    pub role: Role,
    /// For a name or a gap the parent, for a value the leaf, and for an entry the array's parent.
    pub holder: Element<'a>,
    /// The element whose name is typed, or the array.
    pub own: Option<Element<'a>>,
    pub span: Span,
}

fn is_in_word(c: char) -> bool {
    c.is_alphanumeric() || matches!(c, '-' | '_' | '.' | ':')
}

fn word_at(text: &str, offset: usize, within: Span) -> Span {
    let start = within.start() + text[within.start()..offset].trim_end_matches(is_in_word).len();
    Span::new(start, text.len() - text[offset..].trim_start_matches(is_in_word).len())
}

impl<'a> Site<'a> {
    pub fn at(
        document: &'a Document,
        offset: usize,
        holds_a_value: impl Fn(Element<'a>) -> bool,
    ) -> Option<Site<'a>> {
        let (element, text) = (document.element_at(offset), document.text());
        let site = |role, holder, own, span| Some(Site { role, holder, own, span });
        if element.name_span().touches(offset)
            && !element.is_entry()
            && let Some(parent) = element.parent()
        {
            // An editor that closes brackets and quotes has made `<na>` or `"na"`.
            let (name, closer) =
                (element.name_span(), if element.form() == Form::Xml { '>' } else { '"' });
            let is_new = element.is_damaged()
                && (element.form() == Form::Broken || element.closing_name_span().is_none());
            let is_closed = is_new && text[name.end()..].starts_with(closer);
            let role = match text[..name.start()].ends_with(['<', '"']) {
                true if is_new
                    && !text[name.end() + usize::from(is_closed)..]
                        .trim_start_matches(' ')
                        .starts_with(':') =>
                {
                    Role::NewName
                }
                true => Role::OldName,
                false => Role::Gap,
            };
            return site(
                role,
                parent,
                Some(element),
                Span::new(
                    name.start(),
                    name.end() + usize::from(is_closed && role == Role::NewName),
                ),
            );
        }
        let content = element.content_span();
        let span = content.touches(offset).then(|| word_at(text, offset, content));
        let before = &text[..span.map_or(offset, Span::start)];
        let is_in_markup =
            document.encoding() == Encoding::Xml && before.rfind('<') > before.rfind('>');
        let is_outside_the_root = before.trim().is_empty()
            || (text[offset..].trim().is_empty() && document.first_damage().is_none());
        match element.form() {
            _ if is_in_markup => None,
            Form::Broken if content.is_empty() && before.trim_end().ends_with(':') => {
                site(Role::Value, element, None, Span::empty(offset))
            }
            Form::Broken if content.is_empty() && content.start == element.name_span().end + 1 => {
                None
            }
            _ if !content.touches(offset) => None,
            Form::Xml if holds_a_value(element) => {
                let is_whole = !element.is_damaged() && !text[content.range()].contains('\n');
                site(Role::Value, element, None, if is_whole { content } else { span? })
            }
            Form::Object if element.parent().is_none() && is_outside_the_root => None,
            Form::Xml | Form::Object => site(Role::Gap, element, None, span?),
            Form::Array => site(Role::Entry, element.parent()?, Some(element), Span::empty(offset)),
            _ => site(Role::Value, element, None, content),
        }
    }

    fn text(&self) -> &'a str {
        self.holder.document().text()
    }

    /// Whether the replaced text follows an opening quote.
    pub fn is_quoted(&self) -> bool {
        self.text()[..self.span.start()].ends_with('"')
    }

    pub fn is_before(&self, next: impl Fn(char) -> bool) -> bool {
        self.text()[self.span.end()..].trim_start().starts_with(next)
    }

    /// In JSON, what has to follow a new member or entry.
    pub fn comma(&self) -> &'static str {
        let is_needed =
            self.holder.form() != Form::Xml && self.is_before(|c| !matches!(c, ',' | '}' | ']'));
        if is_needed { "," } else { "" }
    }

    /// In JSON, where the member or the entry before a new one lacks its comma.
    pub fn missing_comma(&self) -> Option<usize> {
        let before = &self.text()[..self.span.start() - usize::from(self.role == Role::NewName)];
        let before = before.trim_end();
        (self.holder.form() != Form::Xml && !before.ends_with([',', '{', '[']))
            .then_some(before.len())
    }

    /// One level of the document's indentation.
    pub fn indent(&self) -> &'a str {
        let indents =
            self.text().lines().take(200).map(|it| &it[..it.len() - it.trim_start().len()]);
        indents.filter(|it| !it.is_empty()).min_by_key(|it| it.len()).unwrap_or("  ")
    }
}

//! YIN from statements (RFC 7950 section 13).

use super::{Comments, Obstacle, require_well_formed};
use crate::schema::Unit;
use crate::syntax::argument::is_space;
use crate::syntax::argument::name::{QName, is_identifier};
use crate::syntax::argument::uri::YIN_NAMESPACE;
use crate::syntax::{Keyword, Stmt};

/// Extensions are written as their definitions say, so this needs the imports.
pub fn to_yin(unit: Unit) -> Result<String, Obstacle> {
    let tree = unit.tree();
    require_well_formed(tree)?;
    let output = r#"<?xml version="1.0" encoding="UTF-8"?>"#.into();
    let mut writer = Writer { output, comments: Comments::of(tree), unit };
    tree.top_level().try_for_each(|root| writer.statement(root, 0))?;
    writer.comments_before(usize::MAX, 0);
    Ok(writer.output + "\n")
}

enum Argument<'a> {
    None,
    Attribute(&'a str),
    Element(String),
}

struct Writer<'a> {
    output: String,
    comments: Comments<'a>,
    unit: Unit<'a>,
}

impl<'a> Writer<'a> {
    fn statement(&mut self, statement: Stmt<'a>, column: usize) -> Result<(), Obstacle> {
        let (name, argument) = (statement.keyword_text(), self.argument(statement)?);
        self.comments_before(statement.span().start(), column);
        self.new_line(column);
        self.output.extend(["<", name]);
        if let Argument::Attribute(attribute) = argument {
            self.output.push(' ');
            self.attribute(attribute, statement.arg());
        }
        if statement.parent().is_none() {
            self.namespaces(statement);
        }
        if statement.children().next().is_none() && !matches!(argument, Argument::Element(_)) {
            self.output.push_str("/>");
            return Ok(());
        }
        self.output.push('>');
        if let Argument::Element(element) = argument {
            // A reader takes line breaks in a blank element for layout.
            let is_blank = statement.arg().chars().all(is_space);
            let text = escape(statement.arg(), if is_blank { "\n" } else { "" });
            self.new_line(column + 2);
            self.output.extend(["<", &element, ">", &text, "</", &element, ">"]);
        }
        statement.children().try_for_each(|child| self.statement(child, column + 2))?;
        self.comments_before(statement.span().end(), column + 2);
        self.new_line(column);
        self.output.extend(["</", name, ">"]);
        Ok(())
    }

    fn argument(&self, statement: Stmt<'a>) -> Result<Argument<'a>, Obstacle> {
        let (keyword, text) = (statement.keyword(), statement.keyword_text());
        let refuse = |message| Obstacle { span: statement.keyword_span(), message };
        if let Some((at, illegal)) = statement.arg().char_indices().find(|&(_, c)| !is_xml_char(c))
        {
            let message = format!("XML cannot hold the character U+{:04X}", illegal as u32);
            return Err(Obstacle { span: statement.span_of(at..at + illegal.len_utf8()), message });
        }
        let (name, prefix, is_element) = match QName::parse(text, 0) {
            _ if keyword.is_builtin() => (keyword.yin_argument(), None, keyword.has_yin_element()),
            Ok(name @ QName { prefix: Some(prefix), .. }) => {
                let definition = self
                    .namespace(prefix)
                    .and(self.unit.decl(statement.id()).resolve(Keyword::Extension, name).ok());
                let definition = definition.ok_or_else(|| {
                    refuse(format!("YIN needs the definition of `{text}` and its module's namespace, which are not found"))
                })?;
                let argument = definition.child(Keyword::Argument);
                let is_element =
                    argument.and_then(|it| it.child_arg(Keyword::YinElement)) == Some("true");
                (argument.map_or("", |it| it.arg()), Some(prefix), is_element)
            }
            _ => return Err(refuse(format!("`{text}` is not a keyword"))),
        };
        if !statement.has_arg() {
            Ok(Argument::None)
        } else if !is_identifier(name) {
            Err(refuse(format!("`{text}` takes no argument, so YIN has no place for one")))
        } else if is_element {
            Ok(Argument::Element(QName { prefix, name, start: 0 }.to_string()))
        } else {
            Ok(Argument::Attribute(name))
        }
    }

    fn namespaces(&mut self, root: Stmt<'a>) {
        let column = root.keyword_text().len() + 2;
        self.new_line(column);
        self.attribute("xmlns", YIN_NAMESPACE);
        let owners = std::iter::once(root).chain(
            root.children()
                .filter(|it| matches!(it.keyword(), Keyword::BelongsTo | Keyword::Import)),
        );
        let mut bound = rustc_hash::FxHashSet::from_iter(["xml", "xmlns"]);
        for prefix in owners.filter_map(|owner| owner.child_arg(Keyword::Prefix)) {
            if let Some(namespace) =
                self.namespace(prefix).filter(|_| is_identifier(prefix) && bound.insert(prefix))
            {
                self.new_line(column);
                self.attribute(&format!("xmlns:{prefix}"), namespace);
            }
        }
    }

    fn namespace(&self, prefix: &str) -> Option<&'a str> {
        let module = self.unit.module_of(Some(prefix)).ok()?;
        module
            .main()
            .root()?
            .child_arg(Keyword::Namespace)
            .filter(|uri| !uri.is_empty() && uri.chars().all(is_xml_char))
    }

    fn attribute(&mut self, name: &str, value: &str) {
        // XML reads a literal line break or tab in an attribute as a space.
        self.output.extend([name, "=\"", &escape(value, "\"\n\t"), "\""]);
    }

    fn comments_before(&mut self, offset: usize, column: usize) {
        while let Some(comment) = self.comments.next_before(offset) {
            if comment.starts_line {
                self.new_line(column);
            } else {
                self.output.push(' ');
            }
            self.output.push_str("<!--");
            for c in comment.text.replace("\r\n", "\n").chars() {
                // XML forbids two hyphens in a row within a comment.
                if c == '-' && self.output.ends_with('-') {
                    self.output.push(' ');
                }
                self.output.push(if is_xml_char(c) { c } else { char::REPLACEMENT_CHARACTER });
            }
            self.output.push_str(if self.output.ends_with(is_space) { "-->" } else { " -->" });
        }
    }

    fn new_line(&mut self, column: usize) {
        self.output.push('\n');
        self.output.extend(std::iter::repeat_n(' ', column));
    }
}

pub fn is_xml_char(c: char) -> bool {
    !matches!(c, '\0'..='\x08' | '\x0b' | '\x0c' | '\x0e'..='\x1f' | '\u{fffe}' | '\u{ffff}')
}

/// `text` with references for markup, for carriage returns, and for the characters of `also`.
pub fn escape(text: &str, also: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for c in text.chars() {
        match c {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '"' if also.contains(c) => escaped.push_str("&quot;"),
            '\t' | '\n' | '\r' if c == '\r' || also.contains(c) => {
                escaped += &format!("&#{};", c as u32)
            }
            _ => escaped.push(c),
        }
    }
    escaped
}

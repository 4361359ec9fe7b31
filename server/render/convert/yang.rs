//! YANG from statements: chooses the quoting, and leaves the layout to the formatter.

use super::{Comments, Obstacle, require_well_formed};
use crate::render::format::format;
use crate::syntax::quoting::{can_stand_unquoted, quote};
use crate::syntax::{ArgumentKind, Format, Keyword, Span, Stmt, Tree};
use crate::workspace::settings::FormatSettings;

pub fn to_yang(tree: &Tree, layout: FormatSettings) -> Result<String, Obstacle> {
    require_well_formed(tree)?;
    if let Ok(formatted) = format(tree, layout) {
        return Ok(formatted);
    }
    let mut writer = Writer { output: String::new(), comments: Comments::of(tree) };
    tree.top_level().for_each(|root| writer.statement(root));
    writer.comments_before(usize::MAX);
    format(&Tree::parse(writer.output, Format::Yang), layout).map_err(|refusal| Obstacle {
        span: Span::default(),
        message: format!("the YANG for this file is {refusal}"),
    })
}

struct Writer<'a> {
    output: String,
    comments: Comments<'a>,
}

impl Writer<'_> {
    fn statement(&mut self, statement: Stmt) {
        self.comments_before(statement.span().start());
        self.output.push('\n');
        self.output.push_str(statement.keyword_text());
        if statement.has_arg() {
            // The quote stands in the first column, so that the margin of a string is one space.
            self.output.push('\n');
            self.output.push_str(&argument(statement));
        }
        if statement.children().next().is_none() {
            return self.output.push(';');
        }
        self.output.push('{');
        statement.children().for_each(|child| self.statement(child));
        self.comments_before(statement.span().end());
        self.output.push_str("\n}");
    }

    fn comments_before(&mut self, offset: usize) {
        let mut can_join_line = true;
        while let Some(comment) = self.comments.next_before(offset) {
            self.output.push(if can_join_line && !comment.starts_line { ' ' } else { '\n' });
            can_join_line = comment.text.contains(['\n', '\r']);
            if can_join_line {
                self.output.extend(["/*", &comment.text.replace("*/", "* /"), "*/"]);
            } else {
                self.output.extend(["//", comment.text]);
            }
        }
    }
}

fn argument(statement: Stmt) -> String {
    use ArgumentKind::*;
    let (keyword, value) = (statement.keyword(), statement.arg());
    let is_word = keyword == Keyword::Enum
        || matches!(
            keyword.argument(),
            Identifier | Reference | OneOf(_) | Integer(..) | MaxElements | Date
        );
    if is_word && can_stand_unquoted(value) {
        return value.into();
    }
    if (keyword == Keyword::Pattern || value.contains(['\\', '"']))
        && !value.contains(['\'', '\n', '\r'])
    {
        return format!("'{value}'");
    }
    let mut text = String::from('"');
    for (index, line) in value.replace("\r\n", "\n").split(['\n', '\r']).enumerate() {
        if index > 0 {
            // A real line break would strip the spaces before it.
            text.push_str(if text.ends_with(' ') && !text.ends_with("\n ") {
                r"\n"
            } else {
                "\n "
            });
        }
        let quoted = quote(line);
        text.push_str(&quoted[1..quoted.len() - 1]);
    }
    text + "\""
}

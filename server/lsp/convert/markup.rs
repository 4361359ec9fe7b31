//! Formatted text and snippets, in the form that the client can show.

use tower_lsp_server::ls_types::{Documentation, InsertTextFormat, MarkupContent, MarkupKind};

use crate::ide::{Location, Markup, Piece, Snippet};
use crate::lsp::Snapshot;
use crate::render::markdown::{code_span, escape, fence};

impl Snapshot {
    pub fn hover_markup(&self, markup: &Markup) -> MarkupContent {
        self.markup(markup, self.client.hover_markdown)
    }

    /// For a completion item.
    pub fn documentation(&self, markup: &Markup) -> Documentation {
        match self.markup(markup, self.client.completion_markdown) {
            MarkupContent { kind: MarkupKind::PlainText, value } => Documentation::String(value),
            content => Documentation::MarkupContent(content),
        }
    }

    pub fn snippet(&self, snippet: &Snippet) -> (String, InsertTextFormat) {
        if self.client.snippets {
            (snippet.template().to_owned(), InsertTextFormat::SNIPPET)
        } else {
            (snippet.plain().to_owned(), InsertTextFormat::PLAIN_TEXT)
        }
    }

    fn markup(&self, markup: &Markup, is_markdown: bool) -> MarkupContent {
        let target = |location: &Location| {
            let (line, column) = location.file.tree.line_and_column(location.span.start());
            let uri =
                self.uri(&location.file.path).as_str().replace('(', "%28").replace(')', "%29");
            format!("{uri}#L{},{}", line + 1, column + 1)
        };
        let kind = if is_markdown { MarkupKind::Markdown } else { MarkupKind::PlainText };
        MarkupContent { kind, value: render(markup, is_markdown, target) }
    }
}

/// The gap before the next words. Of several in a row the widest counts.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Gap {
    None,
    Line,
    Paragraph,
    Rule,
}

fn render(markup: &Markup, is_markdown: bool, target: impl Fn(&Location) -> String) -> String {
    let mut output = String::new();
    let mut gap = Gap::None;
    let mut pieces = markup.pieces.iter().peekable();
    while let Some(piece) = pieces.next() {
        gap = gap.max(match piece {
            Piece::Line | Piece::Item => Gap::Line,
            Piece::Paragraph | Piece::CodeBlock(_) | Piece::Diagram(_) => Gap::Paragraph,
            Piece::Rule => Gap::Rule,
            _ => Gap::None,
        });
        let words = match piece {
            Piece::Line | Piece::Paragraph | Piece::Rule => continue,
            Piece::Item => "- ".to_owned(),
            Piece::Text(text) if is_markdown => {
                // Adjacent texts are escaped as one, since a construct could span them.
                let mut text = text.clone();
                while let Some(Piece::Text(next)) =
                    pieces.next_if(|it| matches!(it, Piece::Text(_)))
                {
                    text.push_str(next);
                }
                escape(&text, gap != Gap::None || output.is_empty() || output.ends_with("- "))
            }
            Piece::Bold(text) if is_markdown => format!("**{}**", escape(&one_line(text), false)),
            Piece::Code(code) if is_markdown => code_span(&one_line(code)),
            Piece::CodeBlock(source) if is_markdown => {
                format!("{0}yang\n{source}\n{0}", fence(source, 3))
            }
            Piece::Diagram(text) if is_markdown => {
                format!("{0}yang-tree\n{text}\n{0}", fence(text, 3))
            }
            Piece::Link(text, location) if is_markdown => {
                format!("[{}]({})", escape(&one_line(text), false), target(location))
            }
            Piece::Text(text)
            | Piece::Bold(text)
            | Piece::Code(text)
            | Piece::CodeBlock(text)
            | Piece::Diagram(text)
            | Piece::Link(text, _) => text.clone(),
        };
        output.push_str(match gap {
            _ if output.is_empty() => "",
            Gap::None => "",
            Gap::Line if is_markdown && !matches!(piece, Piece::Item) => "  \n",
            Gap::Line => "\n",
            Gap::Rule if is_markdown => "\n\n---\n\n",
            Gap::Paragraph | Gap::Rule => "\n\n",
        });
        output.push_str(&words);
        let is_block = matches!(piece, Piece::CodeBlock(_) | Piece::Diagram(_));
        gap = if is_block { Gap::Paragraph } else { Gap::None };
    }
    let is_unprintable = |c: char| c.is_control() && !matches!(c, '\n' | '\t');
    output.replace("\r\n", "\n").replace('\r', "\n").replace(is_unprintable, "\u{FFFD}")
}

fn one_line(text: &str) -> String {
    text.split(['\r', '\n']).map(str::trim).collect::<Vec<_>>().join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn check(markup: &Markup, markdown: &str, plain: &str) {
        assert_eq!(render(markup, true, |_| String::new()), markdown);
        assert_eq!(render(markup, false, |_| String::new()), plain);
    }

    fn check_text(text: &str, markdown: &str) {
        check(Markup::default().text(text), markdown, text);
    }

    #[test]
    fn lays_out_pieces() {
        let mut markup = Markup::default();
        markup.paragraph().code_block("leaf a").bold("Old").text(": use ").code("b").line();
        markup.text("Found:").item().text("1.0.0").item().text("2").paragraph().rule().text("End");
        check(
            markup.paragraph(),
            "```yang\nleaf a\n```\n\n**Old**: use `b`  \nFound:\n- 1.0.0\n- 2\n\n---\n\nEnd",
            "leaf a\n\nOld: use b\nFound:\n- 1.0.0\n- 2\n\nEnd",
        );
    }

    #[test]
    fn prose_is_left_alone() {
        let prose = "Use new-name (RFC 7950, section 7.1) & max_size > 1.";
        check_text(prose, prose);
    }

    #[test]
    fn text_stays_text() {
        check_text("![a](command:b) <img>", r"!\[a\]\(command:b) &lt;img>");
        check_text("http://a www.b c@d.e &#1;", r"http\://a www\.b c\@d.e \&#1;");
        check_text("# a\n    - b\n1. *c* _d_", "\\# a\n\\- b\n1\\. \\*c\\* \\_d\\_");
        check(Markup::default().text("http:").text("//a"), r"http\://a", "http://a");
    }

    #[test]
    fn code_cannot_close_its_fence() {
        check(Markup::default().code("`a\n\nb"), "`` `a  b ``", "`a\n\nb");
        check(
            Markup::default().code_block("```\u{1b}"),
            "````yang\n```\u{FFFD}\n````",
            "```\u{FFFD}",
        );
    }
}

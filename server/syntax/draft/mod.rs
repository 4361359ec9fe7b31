//! The modules in an Internet-Draft or an RFC, as plain text or as xml2rfc source.
//!
//! Each marker gives a module or an omission, so none passes in silence.

mod excerpt;
mod folding;
mod heading;
mod markers;
mod pages;
#[cfg(test)]
mod tests;
mod xml;

use std::ops::Range;

use super::lines::{indentation_at, line_end};
use super::parser::Parser;
use super::recovery::BraceRepairs;
use super::{Keyword, LineIndex, Span};
use excerpt::Excerpt;
use heading::{Heading, after_module_keyword, is_module_head};
use markers::{Marked, Markers};
use xml::Block;

/// Each module carries an empty line for every line before it, so their number is limited.
pub const MAX_MODULES: usize = 1000;

/// Further down, a module's own line numbers differ from the draft's; `Excerpt::place` stays exact.
const MAX_LINES_ABOVE: usize = 100_000;

#[derive(Default)]
pub struct Contents {
    /// At most one more than `MAX_MODULES`, in the order of the draft.
    pub components: Vec<Component>,
    pub omissions: Vec<Omission>,
}

/// A module that a draft marks as code (RFC 8407 section 3.2).
pub struct Component {
    /// On the same lines as in the draft, without page headers and footers.
    pub code: Excerpt,
    pub file_name: Option<String>,
    /// In the draft: the file name, or the marker if there is none.
    pub marker: Span,
    pub is_closed: bool,
}

/// Something that is marked as code, and is in no component.
pub struct Omission {
    /// In the draft.
    pub span: Span,
    pub cause: Cause,
}

#[derive(Debug, PartialEq, Eq)]
pub enum Cause {
    /// The code is in this other file.
    Elsewhere(String),
    OtherLanguage,
    NoModule,
    TextBeforeModule,
    NoStartMarker,
}

pub fn read(draft: &str) -> Contents {
    let start = draft.trim_start();
    let blocks = match start.starts_with('<') && markers::length_at(start).is_none() {
        true => xml::blocks(draft),
        false => vec![Block { content: pages::without_page_breaks(draft), ..Block::default() }],
    };
    let (lines, mut contents) = (LineIndex::new(draft), Contents::default());
    for block in &blocks {
        let Markers { marked, mut strays } = markers::find(&block.content.text);
        let by_attributes = block.marking.as_ref().filter(|_| marked.is_empty()).map(|marking| {
            let end = strays.pop().map_or(block.content.text.len(), |it| it.start);
            let heading = Heading::read(&block.content.text[..end], 0);
            let (name, marker) = (marking.name.clone(), marking.span);
            Code { block, name, marker, heading, end, is_closed: true }
        });
        let by_markers =
            marked.into_iter().map(|Marked { marker, mut heading, end, is_closed }| {
                let (name, written) = heading.name.take().unzip();
                let marker = block.content.place(written.unwrap_or(marker).into());
                Code { block, name, marker, heading, end, is_closed }
            });
        for code in by_markers.chain(by_attributes) {
            if contents.components.len() > MAX_MODULES {
                return contents;
            }
            code.add_to(&mut contents, &lines);
        }
        for stray in strays {
            contents.omit(block.content.place(stray.into()), Cause::NoStartMarker);
        }
    }
    contents
}

impl Contents {
    fn omit(&mut self, span: Span, cause: Cause) {
        self.omissions.push(Omission { span, cause });
    }
}

/// Code of any language in a block of the draft.
struct Code<'a> {
    block: &'a Block,
    name: Option<String>,
    /// In the draft.
    marker: Span,
    heading: Heading,
    end: usize,
    is_closed: bool,
}

impl Code<'_> {
    fn add_to(self, contents: &mut Contents, lines: &LineIndex) {
        let (content, first_word) = (&self.block.content, self.heading.first_word);
        let keyword = self.module_keyword();
        let end = match keyword {
            Some(keyword) if !self.is_closed => end_of_module(self.text(), keyword),
            _ => self.end,
        };
        let inclusions = &self.block.inclusions;
        let next = inclusions.get(inclusions.partition_point(|it| it.offset < self.heading.end));
        if self.names_other_language() && keyword.is_none() {
            return contents.omit(self.marker, Cause::OtherLanguage);
        } else if let Some(inclusion) = next.filter(|it| it.offset <= end) {
            return contents.omit(inclusion.span, Cause::Elsewhere(inclusion.target.clone()));
        }
        let start = match keyword {
            Some(keyword) if keyword > first_word => {
                let line = self.text()[first_word..line_end(self.text(), first_word)].trim_end();
                let span = content.place(Span::new(first_word, first_word + line.len()));
                contents.omit(span, Cause::TextBeforeModule);
                keyword
            }
            Some(_) => self.heading.end,
            // Its syntax errors say what is wrong with it.
            None if self.has_extension(".yang") && self.is_closed && self.has_statements() => {
                self.heading.end
            }
            None => {
                let may_be_yang = self.name.is_some() || first_word == end || self.has_statements();
                let cause = if may_be_yang { Cause::NoModule } else { Cause::OtherLanguage };
                return contents.omit(self.marker, cause);
            }
        };
        let code = self.excerpt(start..end, lines);
        let Code { name: file_name, marker, is_closed, .. } = self;
        contents.components.push(Component { code, file_name, marker, is_closed });
    }

    /// The block up to the end of the code.
    fn text(&self) -> &str {
        &self.block.content.text[..self.end]
    }

    fn has_extension(&self, extension: &str) -> bool {
        self.name.as_ref().is_some_and(|it| it.to_ascii_lowercase().ends_with(extension))
    }

    fn names_other_language(&self) -> bool {
        let has_any = self.name.as_ref().is_some_and(|it| it.contains('.'));
        has_any && !self.has_extension(".yang") && !self.has_extension(".yin")
    }

    /// The offsets of the first word and of each later line's.
    fn line_starts(&self) -> impl Iterator<Item = usize> {
        let mut at = self.heading.first_word;
        self.text()[at..].split_inclusive(['\n', '\r']).filter_map(move |line| {
            at += line.len();
            (!line.trim().is_empty()).then(|| at - line.trim_start().len())
        })
    }

    fn module_keyword(&self) -> Option<usize> {
        let (text, first_word) = (self.text(), self.heading.first_word);
        if self.names_other_language() {
            return is_module_head(&text[first_word..]).then_some(first_word);
        } else if after_module_keyword(&text[first_word..]).is_some() {
            return Some(first_word);
        }
        // With neither a name nor an end, a module further down may be an unmarked example.
        let is_bounded = self.is_closed || self.name.is_some();
        self.line_starts().find(|&at| is_bounded && is_module_head(&text[at..]))
    }

    fn has_statements(&self) -> bool {
        self.line_starts().any(|at| {
            let line = self.text()[at..line_end(self.text(), at)].trim_end();
            let is_statement = |part: &str| {
                part.split_whitespace().next().is_some_and(|it| Keyword::from_name(it).is_builtin())
            };
            line.ends_with([';', '{', '}']) && line.split('{').any(is_statement)
        })
    }

    fn excerpt(&self, range: Range<usize>, lines: &LineIndex) -> Excerpt {
        let content = &self.block.content;
        let line = lines.line_of(content.origin_of(range.start));
        let mut code = Excerpt::of_empty_lines(line.min(MAX_LINES_ABOVE));
        match self.heading.folding {
            Some(folding) => folding.unfold(content, range, &mut code),
            None => code.push_from(content, range),
        }
        code
    }
}

/// Without its end marker, a module ends at the brace that matches its first. If it has lost a brace
/// too, that is the one below its keyword.
fn end_of_module(text: &str, keyword: usize) -> usize {
    let repairs = BraceRepairs::default();
    let mut parser = Parser::new(&text[keyword..], &repairs, None);
    while parser.step() && !parser.builder.open.is_empty() {}
    let root = parser.builder.records.first().filter(|_| parser.builder.open.is_empty());
    let matching = root.map(|it| keyword + it.span.end());
    if let Some(end) = matching.filter(|_| parser.builder.errors.is_empty()) {
        return end;
    }
    let brace = format!("\n{}}}", indentation_at(text, keyword));
    let below = text[keyword..].find(&brace).map(|at| keyword + at + brace.len());
    below.or(matching).unwrap_or(text.len())
}

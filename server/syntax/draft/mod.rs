//! The modules in an Internet-Draft or an RFC, as plain text or as xml2rfc source.

#[cfg(test)]
mod tests;
mod xml;

use std::ops::Range;

use super::{LineIndex, Span};

const BEGINS: &str = "<CODE BEGINS>";
const ENDS: &str = "<CODE ENDS>";

/// Each module carries an empty line for every line before it, so their number is limited.
pub const MAX_MODULES: usize = 1000;

/// Further down, a module's own line numbers differ from the draft's; `Excerpt::place` stays exact.
const MAX_LINES_ABOVE: usize = 100_000;

/// A module that a draft marks as code (RFC 8407 section 3.2).
pub struct Component {
    /// On the same lines as in the draft, without page headers and footers.
    pub code: Excerpt,
    pub file_name: Option<String>,
    /// In the draft: the file name, or the marker if there is none.
    pub marker: Span,
    pub is_closed: bool,
}

/// Text taken from a draft in pieces.
#[derive(Default)]
pub struct Excerpt {
    pub text: String,
    /// Where each piece starts in `text`, and in the draft.
    pieces: Vec<(usize, usize)>,
}

impl Excerpt {
    fn push(&mut self, text: &str, origin: usize) {
        if !text.is_empty() {
            self.pieces.push((self.text.len(), origin));
            self.text.push_str(text);
        }
    }

    fn push_from(&mut self, other: &Excerpt, range: Range<usize>) {
        let mut start = range.start;
        while start < range.end {
            let next = other.pieces.get(other.pieces.partition_point(|piece| piece.0 <= start));
            let end = next.map_or(range.end, |piece| piece.0.min(range.end));
            self.push(&other.text[start..end], other.origin_of(start));
            start = end;
        }
    }

    fn origin_of(&self, offset: usize) -> usize {
        let index = self.pieces.partition_point(|piece| piece.0 <= offset).saturating_sub(1);
        self.pieces.get(index).map_or(0, |&(start, origin)| origin + offset.saturating_sub(start))
    }

    /// Where a span of the text is in the draft.
    pub fn place(&self, span: Span) -> Span {
        let start = self.origin_of(span.start());
        // The empty lines before the first piece stand for no text of the draft.
        if span.is_empty() || self.pieces.first().is_none_or(|first| span.end() <= first.0) {
            return Span::empty(start);
        }
        Span::new(start, self.origin_of(span.end() - 1) + 1)
    }

    /// Each with its line break.
    fn lines(&self) -> Vec<Range<usize>> {
        let index = LineIndex::new(&self.text);
        (0..index.count()).map(|line| index.span(line).range()).collect()
    }
}

/// At most one more than `MAX_MODULES`, in the order of the draft.
pub fn components(draft: &str) -> Vec<Component> {
    let start = draft.trim_start();
    let is_xml = ["<?xml", "<!", "<rfc"].iter().any(|it| start.starts_with(it));
    let blocks = if is_xml { xml::blocks(draft) } else { vec![(without_page_breaks(draft), None)] };
    let lines = LineIndex::new(draft);
    let found = blocks.iter().flat_map(|(block, by_attributes)| {
        let mut marked = marked_in(block);
        if marked.is_empty() {
            marked.extend(by_attributes.clone());
        }
        marked.into_iter().filter_map(|marked| marked.component(block, &lines))
    });
    found.take(MAX_MODULES + 1).collect()
}

/// Code of any language in a block of the draft.
#[derive(Clone)]
struct Marked {
    code: Range<usize>,
    file_name: Option<String>,
    marker: Span,
    is_closed: bool,
}

impl Marked {
    fn component(self, block: &Excerpt, lines: &LineIndex) -> Option<Component> {
        let text = &block.text[self.code.clone()];
        let first_line = text.lines().find(|line| is_module_line(line));
        let is_yang = match &self.file_name {
            Some(name) if name.to_ascii_lowercase().ends_with(".yang") => true,
            _ => first_line.is_some_and(|_| starts_as_module(text)),
        };
        if !is_yang {
            return None;
        }
        // Without its end marker, the module ends at the brace below its keyword.
        let length = first_line.filter(|_| !self.is_closed).and_then(|line| {
            let brace = format!("\n{}}}", &line[..line.len() - line.trim_start().len()]);
            Some(text.find(&brace)? + brace.len())
        });
        let line = lines.line_of(block.origin_of(self.code.start));
        let text_above = "\n".repeat(line.min(MAX_LINES_ABOVE));
        let mut code = Excerpt { text: text_above, pieces: Vec::new() };
        unfold(block, self.code.start..self.code.start + length.unwrap_or(text.len()), &mut code);
        let Marked { file_name, marker, is_closed, .. } = self;
        Some(Component { code, file_name, marker, is_closed })
    }
}

fn is_module_line(line: &str) -> bool {
    matches!(line.split_whitespace().next(), Some("module" | "submodule"))
}

fn starts_as_module(text: &str) -> bool {
    let text = text.trim_start();
    text.starts_with("//") || text.starts_with("/*") || is_module_line(text)
}

/// Copies `range`, and joins the lines that were folded as RFC 8792 says.
fn unfold(block: &Excerpt, range: Range<usize>, code: &mut Excerpt) {
    let text = &block.text[..range.end];
    let mut at = range.start;
    let notice = text[at..].trim_start().split_inclusive(['\n', '\r']).next().unwrap_or_default();
    if notice.contains("line wrapping per RFC 8792") {
        at = range.end - text[at..].trim_start().len() + notice.trim_end().len();
        let folds =
            text[at..].match_indices('\\').map(|(offset, _)| offset + at).collect::<Vec<_>>();
        for fold in folds.into_iter().filter(|fold| text[fold + 1..].starts_with(['\n', '\r'])) {
            let next = text[fold + 1..].trim_start();
            let rest = if notice.contains(r"'\\'") { next.strip_prefix('\\') } else { Some(next) };
            if let Some(rest) = rest.filter(|_| fold >= at) {
                code.push_from(block, at..fold);
                at = range.end - rest.len();
            }
        }
    }
    code.push_from(block, at..range.end);
}

/// A marker stands first on its line, where prose that speaks of it has quotes or more words.
fn marked_in(block: &Excerpt) -> Vec<Marked> {
    let text = &block.text;
    let mut all: Vec<Marked> = Vec::new();
    for line in block.lines() {
        let content = text[line.clone()].trim();
        let start = line.end - text[line.clone()].trim_start().len();
        let open =
            all.last_mut().filter(|last| last.code.end == text.len() && last.code.start <= start);
        if let Some(before) = content.strip_suffix(ENDS).filter(|it| matches!(it.trim(), "" | "}"))
        {
            if let Some(open) = open {
                (open.code.end, open.is_closed) = (start + before.len(), true);
            }
        } else if let Some(rest) = content.strip_prefix(BEGINS) {
            let after = start + BEGINS.len();
            let name = file_name(text, after);
            if name.is_none() && !rest.is_empty() && !is_module_line(rest) {
                continue;
            }
            if let Some(open) = open {
                open.code.end = start;
            }
            let (name, code_start) = name.map_or((None, after), |(name, end)| (Some(name), end));
            all.push(Marked {
                code: code_start..text.len(),
                file_name: name.clone().map(|name| text[name].to_owned()),
                marker: block.place(name.unwrap_or(start..after).into()),
                is_closed: false,
            });
        }
    }
    all
}

/// The name in `file "name"` at `at`, which may be on the next line, and the end of it all.
fn file_name(text: &str, at: usize) -> Option<(Range<usize>, usize)> {
    let is_quote = |c| matches!(c, '"' | '\'' | '“' | '”');
    let rest = text[at..].trim_start();
    let rest = rest.strip_prefix("file").or(rest.starts_with(is_quote).then_some(rest))?;
    let rest = rest.trim_start_matches([':', '=']).trim_start().trim_start_matches(is_quote);
    let length = rest.find(|c: char| is_quote(c) || c.is_whitespace()).unwrap_or(rest.len());
    let start = text.len() - rest.len();
    let end = text.len() - rest[length..].trim_start_matches(is_quote).len();
    Some((start..start + length, end))
}

/// Footers, form feeds and headers become empty lines.
fn without_page_breaks(draft: &str) -> Excerpt {
    let index = LineIndex::new(draft);
    let mut kept = Excerpt::default();
    let mut is_top_of_page = false;
    for span in (0..index.count()).map(|line| index.span(line)) {
        let line = &draft[span.range()];
        let content = line.trim_end_matches(['\n', '\r']);
        let page = content.trim_end().rsplit_once("[Page ").and_then(|it| it.1.strip_suffix(']'));
        let is_footer = page.is_some_and(|number| number.parse::<u32>().is_ok());
        is_top_of_page |= content.starts_with('\u{c}');
        let words = content.trim_start_matches('\u{c}').trim_end();
        let is_spread_out = !words.starts_with(' ') && words.contains("  ");
        let is_header =
            is_top_of_page && (is_spread_out || words.trim().starts_with("Internet-Draft"));
        is_top_of_page = is_footer || (is_top_of_page && words.is_empty());
        let dropped = if is_footer || is_header {
            content.len()
        } else {
            content.len() - content.trim_start_matches('\u{c}').len()
        };
        kept.push(&line[dropped..], span.start() + dropped);
    }
    kept
}

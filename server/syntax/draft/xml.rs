//! The text of xml2rfc source (RFC 7991).
//!
//! Drafts use entities that only external files define, which an XML parser refuses, so the markup
//! is only skipped.

use std::ops::Range;

use super::excerpt::Excerpt;
use super::markers;
use crate::syntax::Span;

/// Elements that do not end a line.
const INLINE: [&str; 9] = ["tt", "spanx", "em", "strong", "bcp14", "xref", "eref", "sub", "sup"];

/// One element whose attributes make all of it code, or the text between two such.
#[derive(Default)]
pub(super) struct Block {
    pub content: Excerpt,
    pub marking: Option<Marking>,
    pub inclusions: Vec<Inclusion>,
}

pub(super) struct Marking {
    pub name: Option<String>,
    /// In the draft: the name, or the tag if there is none.
    pub span: Span,
}

/// Text that is kept in another file.
pub(super) struct Inclusion {
    /// In the block.
    pub offset: usize,
    /// In the draft.
    pub span: Span,
    pub target: String,
}

impl Block {
    fn include(&mut self, draft: &str, target: Range<usize>) {
        let (offset, span) = (self.content.text.len(), target.clone().into());
        self.inclusions.push(Inclusion { offset, span, target: draft[target].into() });
    }
}

pub(super) fn blocks(draft: &str) -> Vec<Block> {
    let (mut blocks, mut block, mut at) = (Vec::new(), Block::default(), 0);
    loop {
        content(draft, &mut at, &mut block);
        if at == draft.len() {
            blocks.push(block);
            return blocks;
        }
        let tag = at..tag_end(draft, at);
        at = tag.end;
        let value = |name| attribute(draft, &tag, name).filter(|it| !it.is_empty());
        let inside = draft[tag.clone()].trim_start_matches(['<', '/']);
        let name =
            inside.split(|c: char| c.is_whitespace() || "/>".contains(c)).next().unwrap_or("");
        let is_code = matches!(name, "sourcecode" | "artwork");
        let is_end_tag = draft[tag.clone()].starts_with("</");
        if let Some(target) =
            value("href").filter(|_| name.ends_with("include")).or(value("include"))
        {
            block.include(draft, target);
        } else if !INLINE.contains(&name) {
            block.content.push("\n", tag.start);
        }
        if is_code && value("markers").is_some_and(|it| !matches!(&draft[it], "false" | "no")) {
            let name = value("name");
            let span = name.clone().unwrap_or(tag.clone()).into();
            let marking = Some(Marking { name: name.map(|it| draft[it].into()), span });
            blocks.push(std::mem::replace(&mut block, Block { marking, ..Block::default() }));
        }
        // What such an element holds itself is a copy of that file.
        let is_empty = || draft[..at].ends_with("/>") || draft[at..].trim_start().starts_with("</");
        if let Some(target) = value("src").filter(|_| is_code && is_empty()) {
            block.include(draft, target);
        }
        if is_code && block.marking.is_some() && (is_end_tag || draft[..at].ends_with("/>")) {
            blocks.push(std::mem::take(&mut block));
        }
    }
}

/// After the first `>` outside the attributes' values. A value holds no `<`, which bounds the search.
fn tag_end(draft: &str, start: usize) -> usize {
    let mut quote = None;
    for (at, character) in draft[start..].char_indices().skip(1) {
        match (quote, character) {
            (_, '<') => return start + at,
            (None, '>') => return start + at + 1,
            (None, '"' | '\'') => quote = Some(character),
            (Some(open), _) if open == character => quote = None,
            _ => {}
        }
    }
    draft.len()
}

const CDATA: &str = "<![CDATA[";

fn after(draft: &str, at: usize, end: &str) -> usize {
    draft[at..].find(end).map_or(draft.len(), |offset| at + offset + end.len())
}

fn attribute(draft: &str, tag: &Range<usize>, name: &str) -> Option<Range<usize>> {
    let text = &draft[tag.clone()];
    text.match_indices(name).find_map(|(at, _)| {
        let quoted = text[at + name.len()..].trim_start().strip_prefix('=')?.trim_start();
        let quote = quoted.chars().next().filter(|quote| matches!(quote, '"' | '\''))?;
        let start = tag.end - quoted.len() + 1;
        let value = start..start + quoted[1..].find(quote)?;
        text[..at].ends_with(char::is_whitespace).then_some(value)
    })
}

/// Adds the character data from `at` to the next tag.
fn content(draft: &str, at: &mut usize, block: &mut Block) {
    loop {
        let rest = &draft[*at..];
        let plain = rest.find(['<', '&']).unwrap_or(rest.len());
        block.content.push(&rest[..plain], *at);
        *at += plain;
        let rest = &rest[plain..];
        if rest.starts_with(CDATA) {
            let start = *at + CDATA.len();
            *at = after(draft, start, "]]>");
            block.content.push(draft[start..*at].trim_end_matches("]]>"), start);
        } else if rest.starts_with("<!--") {
            *at = after(draft, *at, "-->");
        } else if let Some(reference) = external_entity(draft, *at) {
            *at = reference.end;
            block.include(draft, reference);
        } else if rest.starts_with('&') {
            let (character, length) = entity(rest).unwrap_or(('&', 1));
            block.content.push(character.encode_utf8(&mut [0; 4]), *at);
            *at += length;
        } else if markers::length_at(rest).is_some() {
            block.content.push("<", *at);
            *at += 1;
        } else {
            return;
        }
    }
}

/// A reference to an entity of the draft's own that has a line, or an element, to itself.
fn external_entity(draft: &str, at: usize) -> Option<Range<usize>> {
    let name = draft[at..].strip_prefix('&').filter(|_| entity(&draft[at..]).is_none())?;
    let is_in_name = |c: char| c.is_alphanumeric() || "-_.".contains(c);
    let after = name.trim_start_matches(is_in_name).strip_prefix(';')?;
    let is_alone = draft[..at].trim_end_matches([' ', '\t']).ends_with(['\n', '\r', '>'])
        && after.trim_start_matches([' ', '\t']).starts_with(['\n', '\r', '<']);
    is_alone.then(|| at..draft.len() - after.len())
}

/// The character that the reference at the start of `text` stands for, and the reference's length.
fn entity(text: &str) -> Option<(char, usize)> {
    let end = text.bytes().take("&#x10FFFF;".len()).position(|byte| byte == b';')?;
    let character = match &text[1..end] {
        "lt" => '<',
        "gt" => '>',
        "amp" => '&',
        "quot" => '"',
        "apos" => '\'',
        name => char::from_u32(match name.strip_prefix("#x") {
            Some(digits) => u32::from_str_radix(digits, 16).ok()?,
            None => name.strip_prefix('#')?.parse().ok()?,
        })?,
    };
    Some((character, end + 1))
}

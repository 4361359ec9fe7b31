//! The `sourcecode` and `artwork` elements of xml2rfc source (RFC 7991).
//!
//! Drafts use entities that only external files define, which an XML parser refuses, so the two
//! elements are picked out by their tags.

use std::ops::Range;

use super::{Excerpt, Marked};

/// The text of each element, and its marking if its attributes make all of it a code component.
pub(super) fn blocks(draft: &str) -> Vec<(Excerpt, Option<Marked>)> {
    let mut blocks = Vec::new();
    let mut at = 0;
    while let Some(start) = draft[at..].find('<').map(|offset| at + offset) {
        let rest = &draft[start..];
        let end = if rest.starts_with("<!--") {
            "-->"
        } else if rest.starts_with(CDATA) {
            "]]>"
        } else {
            ">"
        };
        at = after(draft, start, end);
        let is_code = ["<sourcecode", "<artwork"].iter().any(|name| rest.starts_with(name));
        if !is_code || draft[..at].ends_with("/>") {
            continue;
        }
        let tag = start..at;
        let block = content(draft, &mut at);
        let name = attribute(draft, &tag, "name").filter(|name| !name.is_empty());
        let has_markers = attribute(draft, &tag, "markers").is_some_and(|it| &draft[it] == "true");
        let marked = has_markers.then(|| Marked {
            code: 0..block.text.len(),
            file_name: name.clone().map(|name| draft[name].to_owned()),
            marker: name.unwrap_or(tag).into(),
            is_closed: true,
        });
        blocks.push((block, marked));
    }
    blocks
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

/// The character data from `at` to the next tag.
fn content(draft: &str, at: &mut usize) -> Excerpt {
    let mut block = Excerpt::default();
    loop {
        let rest = &draft[*at..];
        let plain = rest.find(['<', '&']).unwrap_or(rest.len());
        block.push(&rest[..plain], *at);
        *at += plain;
        let rest = &rest[plain..];
        if rest.starts_with(CDATA) {
            let start = *at + CDATA.len();
            *at = after(draft, start, "]]>");
            block.push(draft[start..*at].trim_end_matches("]]>"), start);
        } else if rest.starts_with("<!--") {
            *at = after(draft, *at, "-->");
        } else if rest.starts_with('&') {
            let (character, length) = entity(rest).unwrap_or(('&', 1));
            block.push(character.encode_utf8(&mut [0; 4]), *at);
            *at += length;
        } else {
            return block;
        }
    }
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

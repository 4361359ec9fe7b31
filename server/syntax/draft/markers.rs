//! Finds `<CODE BEGINS>` and `<CODE ENDS>`, and tells them from prose that speaks of them.

use std::ops::Range;

use super::folding::Folding;
use super::heading::{Heading, is_module_head, strip_ignoring_case};

/// Code of any language.
pub(super) struct Marked {
    pub marker: Range<usize>,
    pub heading: Heading,
    /// The end marker, else the next start marker or the end of the text.
    pub end: usize,
    pub is_closed: bool,
}

#[derive(Default)]
pub(super) struct Markers {
    pub marked: Vec<Marked>,
    /// End markers that close nothing.
    pub strays: Vec<Range<usize>>,
}

struct Mention {
    range: Range<usize>,
    is_start: bool,
}

/// In any case and spacing, and also if it was escaped once too often.
pub(super) fn length_at(text: &str) -> Option<(usize, bool)> {
    let rest = text.strip_prefix('<').or(text.strip_prefix("&lt;"))?;
    let rest = strip_ignoring_case(rest.trim_start(), "code")?;
    let word = rest.trim_start_matches(|c: char| c.is_whitespace() || matches!(c, '-' | '_'));
    let rest = word.trim_start_matches(|c: char| c.is_ascii_alphabetic());
    let is_start = match word[..word.len() - rest.len()].to_ascii_lowercase().as_str() {
        "begins" | "begin" | "starts" | "start" => true,
        "ends" | "end" => false,
        _ => return None,
    };
    let closed = [">", "&gt;"].iter().find_map(|it| rest.trim_start_matches(' ').strip_prefix(it));
    Some((text.len() - closed.unwrap_or(rest).len(), is_start))
}

/// A line is often made a comment for the marker's sake.
fn is_decoration(character: char) -> bool {
    matches!(character, ' ' | '\t' | '/' | '*' | '#' | '-' | ';')
}

struct Mentions<'a> {
    text: &'a str,
    all: Vec<Mention>,
}

impl Mentions<'_> {
    fn is_first_on_line(&self, mention: &Mention) -> bool {
        let before = self.text[..mention.range.start].trim_end_matches(is_decoration);
        before.is_empty() || before.ends_with(['\n', '\r'])
    }

    fn is_alone(&self, mention: &Mention) -> bool {
        let after = self.text[mention.range.end..].trim_start_matches(is_decoration);
        self.is_first_on_line(mention) && (after.is_empty() || after.starts_with(['\n', '\r']))
    }

    fn is_end(&self, mention: &Mention) -> bool {
        let follows_code = self.text[..mention.range.start].trim_end().ends_with('}');
        !mention.is_start && (follows_code || self.is_alone(mention))
    }

    /// The heading after the mention at `index`, if that starts code.
    fn heading(&self, index: usize, is_in_code: bool) -> Option<Heading> {
        let (mention, next) = (&self.all[index], self.all.get(index + 1));
        let text = &self.text[..next.map_or(self.text.len(), |it| it.range.start)];
        let heading = Heading::read(text, mention.range.end);
        let is_marker = is_module_head(&text[heading.first_word..])
            || self.is_alone(mention)
            || (self.is_first_on_line(mention) && heading.end > mention.range.end)
            || (!is_in_code && next.is_some_and(|it| self.is_end(it)));
        is_marker.then_some(heading)
    }

    /// Where the code before `mention` ends, which is before a `//` or `/*` that hides the marker.
    fn end_of_code(&self, mention: &Mention, start: usize) -> usize {
        let code = self.text[..mention.range.start].trim_end_matches([' ', '\t']);
        let code = ["//", "/*", "--", "#"].iter().find_map(|it| code.strip_suffix(it));
        code.map_or(mention.range.start, str::len).max(start)
    }
}

pub(super) fn find(text: &str) -> Markers {
    let all = text.match_indices(['<', '&']).filter_map(|(at, _)| {
        length_at(&text[at..])
            .map(|(length, is_start)| Mention { range: at..at + length, is_start })
    });
    let mentions = Mentions { text, all: all.collect() };
    // A note on folding comes first in what it is about: the whole text, or the code right after it.
    let of_whole = text.trim_start().split(['\n', '\r']).next().and_then(Folding::announced_in);
    let (mut markers, mut prose_start, mut from_above) = (Markers::default(), 0, None);
    for (index, mention) in mentions.all.iter().enumerate() {
        let open = markers.marked.last_mut().filter(|it| !it.is_closed);
        if mentions.is_end(mention) {
            match open {
                Some(open) => {
                    open.end = mentions.end_of_code(mention, open.heading.first_word);
                    open.is_closed = true;
                }
                None if mentions.is_alone(mention) => markers.strays.push(mention.range.clone()),
                None => continue,
            }
        } else if mention.is_start
            && let Some(mut heading) = mentions.heading(index, open.is_some())
        {
            if let Some(open) = open {
                open.end = mention.range.start;
            }
            let above = text[prose_start..mention.range.start].trim_end();
            if let Some(line) = above.rsplit(['\n', '\r']).next().filter(|it| !it.is_empty()) {
                from_above = Folding::announced_in(line);
            }
            heading.folding = heading.folding.or(from_above).or(of_whole);
            let marker = mention.range.clone();
            markers.marked.push(Marked { marker, heading, end: text.len(), is_closed: false });
        } else {
            continue;
        }
        prose_start = mention.range.end;
    }
    markers
}

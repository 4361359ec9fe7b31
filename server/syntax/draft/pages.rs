//! The pages of a draft in plain text.

use super::excerpt::Excerpt;
use crate::syntax::LineIndex;

/// Footers, form feeds and headers become empty lines.
pub(super) fn without_page_breaks(draft: &str) -> Excerpt {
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

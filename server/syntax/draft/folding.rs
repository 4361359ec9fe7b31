//! Long lines folded as in RFC 8792.

use std::ops::Range;

use super::excerpt::Excerpt;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Folding {
    /// A backslash ends the line.
    Single,
    /// Another starts what continues it.
    Double,
}

impl Folding {
    /// If `text` holds the header of section 7.1.1 or 8.1.1, however it is decorated.
    pub fn announced_in(text: &str) -> Option<Folding> {
        let folding = if text.contains(r"\\") { Folding::Double } else { Folding::Single };
        let text = text.to_ascii_lowercase();
        (text.contains('\\') && text.contains("line wrapping per")).then_some(folding)
    }

    /// Copies `range` of `block` to `code`, with the folded lines joined.
    pub fn unfold(self, block: &Excerpt, range: Range<usize>, code: &mut Excerpt) {
        let (text, mut at) = (&block.text[..range.end], range.start);
        let folds = text[at..].match_indices('\\').map(|(offset, _)| offset + range.start);
        for fold in folds.filter(|fold| text[fold + 1..].starts_with(['\n', '\r'])) {
            let next = text[fold + 1..].trim_start();
            let rest = if self == Folding::Double { next.strip_prefix('\\') } else { Some(next) };
            if let Some(rest) = rest.filter(|_| fold >= at) {
                code.push_from(block, at..fold);
                at = range.end - rest.len();
            }
        }
        code.push_from(block, at..range.end);
    }
}

//! The formatter. It changes only the space between tokens and the margins of strings.

mod block;
mod head;
mod page;
#[cfg(test)]
mod tests;

use crate::syntax::{Edit, Format, Span, SyntaxError, Tree};
use crate::workspace::settings::FormatSettings;
use page::Page;

/// Why a file is left alone.
#[derive(Debug)]
pub enum Refusal<'a> {
    Syntax(&'a SyntaxError),
    Yin,
}

impl std::fmt::Display for Refusal<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Refusal::Syntax(error) => {
                write!(f, "not formatted because of a syntax error: {}", error.message)
            }
            Refusal::Yin => {
                f.write_str("not formatted: the file is YIN, and the formatter is for YANG")
            }
        }
    }
}

pub fn format<'a>(tree: &'a Tree, layout: FormatSettings) -> Result<String, Refusal<'a>> {
    Ok(lay_out(tree, layout)?.output)
}

/// The edits that format the statements on the lines of `range`. Any subset of a file's edits
/// keeps its meaning, because each covers whole statement heads and the lines that they share.
pub fn format_edits<'a>(
    tree: &'a Tree,
    layout: FormatSettings,
    range: Span,
) -> Result<Vec<Edit>, Refusal<'a>> {
    let page = lay_out(tree, layout)?;
    let (old, new) = (tree.text(), page.output.as_str());
    let mut from = (0, 0);
    let mut edits = Vec::new();
    for to in page.anchors.into_iter().chain([(old.len(), new.len())]) {
        if range.start() < to.0 && from.0 < range.end().max(range.start() + 1) {
            edits.extend(difference(&old[from.0..to.0], &new[from.1..to.1], from.0));
        }
        from = to;
    }
    Ok(edits)
}

fn lay_out<'a>(tree: &'a Tree, layout: FormatSettings) -> Result<Page<'a>, Refusal<'a>> {
    if tree.format() == Format::Yin {
        return Err(Refusal::Yin);
    }
    if let Some(error) = tree.errors().first() {
        return Err(Refusal::Syntax(error));
    }
    let mut page = Page::new(tree, layout);
    block::write_file(&mut page);
    Ok(page)
}

/// The edit that turns `old`, which begins at `start`, into `new` and spares their common ends.
fn difference(old: &str, new: &str, start: usize) -> Option<Edit> {
    if old == new {
        return None;
    }
    // No position of an editor lies inside a character or a CRLF.
    let can_cut = |text: &str, at: usize| {
        text.is_char_boundary(at) && !(text[..at].ends_with('\r') && text[at..].starts_with('\n'))
    };
    let same = old.bytes().zip(new.bytes()).take_while(|(a, b)| a == b).count();
    let head = (0..=same).rfind(|&at| can_cut(old, at) && can_cut(new, at))?;
    let (old, new) = (&old[head..], &new[head..]);
    let same = old.bytes().rev().zip(new.bytes().rev()).take_while(|(a, b)| a == b).count();
    let tail = (0..=same).rfind(|&n| can_cut(old, old.len() - n) && can_cut(new, new.len() - n))?;
    let span = Span::new(start + head, start + head + old.len() - tail);
    Some(Edit::replace(span, &new[..new.len() - tail]))
}

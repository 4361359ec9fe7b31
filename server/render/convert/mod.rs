//! Writes a file's statements, and its comments, in the other of the two syntaxes.

#[cfg(test)]
mod tests;
mod yang;
pub mod yin;

use crate::syntax::{Span, Tree};
pub use yang::to_yang;
pub use yin::to_yin;

/// Why a file cannot be written in the other syntax.
#[derive(Debug)]
pub struct Obstacle {
    pub span: Span,
    pub message: String,
}

/// Converting a guess would lose text.
fn require_well_formed(tree: &Tree) -> Result<(), Obstacle> {
    let obstacle = |span, message: &str| Err(Obstacle { span, message: message.into() });
    if let Some(error) = tree.errors().first().filter(|_| !tree.is_well_formed()) {
        return obstacle(error.span, &error.message);
    }
    let stray = tree.top_level().find(|&statement| Some(statement) != tree.root());
    if stray.is_some() || tree.root().is_none() {
        let span = stray.map(|statement| statement.keyword_span()).unwrap_or_default();
        return obstacle(
            span,
            "a file holds one `module` or `submodule` statement and nothing else",
        );
    }
    Ok(())
}

/// The comments of a file, in the order in which the output passes them.
struct Comments<'a> {
    text: &'a str,
    rest: &'a [Span],
}

struct Comment<'a> {
    /// Without the delimiters.
    text: &'a str,
    starts_line: bool,
}

impl<'a> Comments<'a> {
    fn of(tree: &'a Tree) -> Self {
        Comments { text: tree.text(), rest: tree.comments() }
    }

    fn next_before(&mut self, offset: usize) -> Option<Comment<'a>> {
        self.rest.first().filter(|span| span.start() < offset)?;
        let span = self.rest.split_off_first()?;
        let source = &self.text[span.range()];
        let text = [("//", ""), ("/*", "*/"), ("<!--", "-->")]
            .into_iter()
            .find_map(|(open, close)| source.strip_prefix(open)?.strip_suffix(close))?;
        let before = self.text[..span.start()].trim_end_matches([' ', '\t']);
        Some(Comment { text, starts_line: before.is_empty() || before.ends_with(['\n', '\r']) })
    }
}

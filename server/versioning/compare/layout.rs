//! Tells a change of layout or of comments from one of statements.

use super::pair::Pair;
use super::policy::Kind;
use crate::syntax::{Stmt, Tree};

/// Whether the texts differ in nothing but the spaces and line breaks between their words.
pub(super) fn has_same_words(texts: Pair<&str>) -> bool {
    texts.old.split_whitespace().eq(texts.new.split_whitespace())
}

/// For statements that mean the same, so that the spaces in their arguments are known not to matter.
pub(super) fn is_laid_out_anew<'a>(statements: Pair<impl Iterator<Item = Stmt<'a>>>) -> bool {
    let outline = statements.map(|all| {
        all.map(|it| {
            let argument: String = it.arg().split_whitespace().collect();
            (it.keyword_text(), argument, it.descendants().len())
        })
    });
    outline.old.eq(outline.new)
}

/// For files that mean the same. `None` if their statements differ, as in order.
pub(super) fn kind_of_edit(trees: Pair<&Tree>) -> Option<Kind> {
    let comments = trees.map(|tree| {
        tree.comments().iter().flat_map(|it| tree.text()[it.range()].split_whitespace())
    });
    let kind = if comments.old.eq(comments.new) { Kind::Layout } else { Kind::Comments };
    is_laid_out_anew(trees.map(Tree::statements)).then_some(kind)
}

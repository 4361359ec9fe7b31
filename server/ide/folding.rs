//! The parts of a file that an editor can fold away.

use std::ops::RangeInclusive;

use crate::syntax::{Keyword, Span, Stmt, Tree};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FoldKind {
    Statement,
    Comment,
    Imports,
}

pub struct Fold {
    /// From 0. The first stays in view.
    pub lines: RangeInclusive<usize>,
    pub kind: FoldKind,
}

/// In source order, at most one from each line.
pub fn folds(tree: &Tree) -> Vec<Fold> {
    let line_of = |offset| tree.lines().line_of(offset);
    let fold = |span: Span, kind| Fold { lines: line_of(span.start())..=line_of(span.end()), kind };
    let statement_fold = |statement: Span| {
        // A closing brace stays in view.
        let ends_in_brace = tree.text()[statement.range()].ends_with('}');
        let last = line_of(statement.end()).saturating_sub(usize::from(ends_in_brace));
        Fold { lines: line_of(statement.start())..=last, kind: FoldKind::Statement }
    };
    let tall = tree.shapes(|span| line_of(span.start()) < line_of(span.end()));
    let mut folds: Vec<Fold> = (linkage_runs(tree).into_iter())
        .map(|span| fold(span, FoldKind::Imports))
        .chain(tall.iter().map(|shape| statement_fold(shape.statement)))
        .chain(comment_runs(tree).into_iter().map(|span| fold(span, FoldKind::Comment)))
        .filter(|fold| fold.lines.start() < fold.lines.end())
        .collect();
    folds.sort_by_key(|fold| *fold.lines.start());
    folds.dedup_by_key(|fold| *fold.lines.start());
    folds
}

/// Two or more imports and includes in a row.
fn linkage_runs(tree: &Tree) -> Vec<Span> {
    let is_linkage = |it: &Stmt| it.is(Keyword::Import) || it.is(Keyword::Include);
    let children: Vec<Stmt> = tree.root().into_iter().flat_map(Stmt::children).collect();
    let cover = |run: &[Stmt]| match run {
        [first, .., last] => Some(first.span().cover(last.span())),
        _ => None,
    };
    children.chunk_by(|a, b| is_linkage(a) && is_linkage(b)).filter_map(cover).collect()
}

/// Comments with nothing but one line break between them count as one.
fn comment_runs(tree: &Tree) -> Vec<Span> {
    let line_of = |offset| tree.lines().line_of(offset);
    let adjoin = |a: &Span, b: &Span| {
        line_of(b.start()) <= line_of(a.end()) + 1
            && tree.text()[a.end()..b.start()].trim_start().is_empty()
    };
    tree.comments().chunk_by(adjoin).map(|run| run[0].cover(run[run.len() - 1])).collect()
}

#[cfg(test)]
mod tests {
    use super::FoldKind::*;
    use super::*;
    use crate::syntax::Format;

    fn check(lines: &[&str], expected: &[(RangeInclusive<usize>, FoldKind)]) {
        let folds = folds(&Tree::parse(lines.join("\n"), Format::Yang));
        assert_eq!(Vec::from_iter(folds.into_iter().map(|it| (it.lines, it.kind))), expected);
    }

    #[test]
    fn folds_blocks_strings_comments_and_imports() {
        check(
            &[
                "module m {",
                "  import a { prefix a; }",
                "  include b;",
                "  // one",
                "  // two",
                "",
                "  // alone",
                "  description",
                "    'text';",
                "  container c { container d {",
                "    leaf e;",
                "  } }",
                "}",
            ],
            &[
                (0..=11, Statement),
                (1..=2, Imports),
                (3..=4, Comment),
                (7..=8, Statement),
                (9..=10, Statement),
            ],
        );
    }
}

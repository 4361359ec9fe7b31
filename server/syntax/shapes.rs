//! Where the parts of statements stand, for folding and selecting.
//!
//! They come from the grammar's tree. YIN has none, and around an error the recovering reader knows
//! better where a block was meant to end, so there they come from the statements.

use tree_sitter::TreeCursor;

use super::grammar::{Kind, span_of};
use super::{Span, Tree};

#[derive(Debug, PartialEq, Eq)]
pub struct Shape {
    pub statement: Span,
    pub keyword: Span,
    pub argument: Option<Span>,
    pub block: Option<Span>,
}

impl Tree {
    /// In source order. A statement whose span is not `wanted` is left out with all that it holds.
    pub fn shapes(&self, wanted: impl Fn(Span) -> bool) -> Vec<Shape> {
        let faultless = self.errors().is_empty().then(|| self.grammar_tree()).flatten();
        let Some(parsed) = faultless.filter(|it| !it.root_node().has_error()) else {
            return self.recovered_shapes(wanted);
        };
        let mut shapes = Vec::new();
        in_block(&mut parsed.walk(), &wanted, &mut shapes);
        shapes
    }

    pub(super) fn recovered_shapes(&self, wanted: impl Fn(Span) -> bool) -> Vec<Shape> {
        let (mut shapes, mut levels) = (Vec::new(), vec![self.top_level()]);
        while let Some(level) = levels.last_mut() {
            let Some(statement) = level.find(|it| wanted(it.span())) else {
                levels.pop();
                continue;
            };
            levels.push(statement.children());
            shapes.push(Shape {
                statement: statement.span(),
                keyword: statement.keyword_span(),
                argument: statement.has_arg().then(|| statement.arg_span()),
                block: statement.block_span(),
            });
        }
        shapes
    }
}

fn each_child(cursor: &mut TreeCursor, mut visit: impl FnMut(&mut TreeCursor, Kind, Span)) {
    let mut has_more = cursor.goto_first_child();
    let has_any = has_more;
    while has_more {
        let node = cursor.node();
        visit(cursor, Kind::of(node), span_of(node));
        has_more = cursor.goto_next_sibling();
    }
    if has_any {
        cursor.goto_parent();
    }
}

fn in_block(cursor: &mut TreeCursor, wanted: &dyn Fn(Span) -> bool, shapes: &mut Vec<Shape>) {
    each_child(cursor, |cursor, kind, statement| {
        if kind != Kind::Statement || !wanted(statement) {
            return;
        }
        let index = shapes.len();
        shapes.push(Shape { statement, keyword: statement, argument: None, block: None });
        each_child(cursor, |cursor, kind, part| match kind {
            Kind::Keyword => shapes[index].keyword = part,
            Kind::Argument => shapes[index].argument = Some(part),
            Kind::Block => {
                shapes[index].block = Some(part);
                in_block(cursor, wanted, shapes);
            }
            _ => {}
        });
    });
}

//! The editors' tree-sitter grammar and our own parser must read valid YANG alike.

#[path = "../../grammar/tests/grammar/samples.rs"]
mod samples;

use std::ops::Range;
use std::path::Path;

use super::{Format, Stmt, Tree};

#[derive(Debug, PartialEq)]
struct Shape {
    statement: Range<usize>,
    keyword: Range<usize>,
    argument: Option<Range<usize>>,
    block: Option<Range<usize>>,
}

fn own_shape(statement: Stmt) -> Shape {
    Shape {
        statement: statement.span().range(),
        keyword: statement.keyword_span().range(),
        argument: statement.has_arg().then(|| statement.arg_span().range()),
        block: statement.block_span().map(|span| span.range()),
    }
}

fn grammar_shapes(parent: tree_sitter::Node, shapes: &mut Vec<Shape>) {
    for node in parent.children(&mut parent.walk()).filter(|node| node.kind() == "statement") {
        let field = |name| node.child_by_field_name(name).map(|child| child.byte_range());
        shapes.push(Shape {
            statement: node.byte_range(),
            keyword: field("keyword").unwrap(),
            argument: field("argument"),
            block: field("body"),
        });
        if let Some(block) = node.child_by_field_name("body") {
            grammar_shapes(block, shapes);
        }
    }
}

fn check(name: &str, text: String) {
    let mut expected = Vec::new();
    grammar_shapes(samples::parse(&text).root_node(), &mut expected);
    let tree = Tree::parse(text, Format::Yang);
    for (statement, expected) in tree.statements().zip(&expected) {
        assert_eq!(&own_shape(statement), expected, "{name}");
    }
    assert_eq!(tree.statements().len(), expected.len(), "{name}");
}

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

#[test]
fn on_the_valid_cases_of_the_grammar() {
    for case in samples::cases(repository()) {
        if !samples::shows_error(&case.tree) {
            check(&case.name, format!("module outer {{{}}}", case.text));
        }
    }
}

#[test]
#[ignore = "needs ../shared"]
fn on_the_valid_shared_files() {
    for path in samples::valid_shared_files(repository()) {
        check(&path.display().to_string(), samples::read(&path));
    }
}

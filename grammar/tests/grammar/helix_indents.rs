//! Helix's indent query, under a model of the rules in Helix's guide to such queries. The real editor
//! is tested by editors/test.sh, where it is installed.

use tree_sitter::{Node, Query, QueryCursor, StreamingIterator};

use crate::samples::read;
use crate::{parse, repository};

const STEP: isize = 2;

#[derive(Default)]
struct Indent {
    levels: isize,
    column: Option<usize>,
}

/// For the line that starts at `offset`, or would after a line break there.
fn computed(query: &Query, text: &str, offset: usize, is_new_line: bool) -> Indent {
    let tree = parse(text);
    let row = |at: usize, is_moved: bool| {
        text[..at].matches('\n').count() + usize::from(is_new_line && is_moved)
    };
    let first_row = |node: Node| row(node.start_byte(), node.start_byte() >= offset);
    let last_row = |node: Node| row(node.end_byte(), node.end_byte() > offset);
    let innermost = tree.root_node().descendant_for_byte_range(offset, offset);
    let around: Vec<_> = std::iter::successors(innermost, Node::parent).collect();

    let (mut indent, line) = (Indent::default(), row(offset, true));
    let mut cursor = QueryCursor::new();
    let mut matches = cursor.matches(query, tree.root_node(), text.as_bytes());
    while let Some(matched) = matches.next() {
        for capture in matched.captures().iter().filter(|it| around.contains(&it.node)) {
            let (first, last) = (first_row(capture.node), last_row(capture.node));
            let is_inside = first < line && line <= last;
            match query.capture_names()[capture.index as usize] {
                "indent.always" => indent.levels += isize::from(is_inside),
                "outdent" => indent.levels -= isize::from(first == line),
                "align" if is_inside => indent.column = Some(capture.node.start_position().column),
                "align" | "anchor" | "_end" => {}
                other => panic!("the model lacks @{other}"),
            }
        }
    }
    indent
}

/// The column after Enter. Helix adds to an earlier line's indentation the difference between what
/// it computes for the two.
fn column_after_enter(query: &Query, text: &str, offset: usize) -> isize {
    let new = computed(query, text, offset, true);
    let starts = std::iter::once(0).chain(text[..offset].match_indices('\n').map(|it| it.0 + 1));
    let relative = |start: usize| {
        let spaces = text[start..].find(|it| it != ' ')?;
        let earlier = computed(query, text, start + spaces, false);
        (earlier.column == new.column)
            .then(|| spaces as isize + STEP * (new.levels - earlier.levels))
    };
    let relative = Vec::from_iter(starts).into_iter().rev().take(4).find_map(relative);
    relative.unwrap_or(new.column.map_or(STEP * new.levels, |it| it as isize))
}

/// `body` is that of a leaf, at column 4. Enter is pressed at its `|`.
#[track_caller]
fn check(body: &str, expected: isize) {
    let source = read(&repository().join("editors/helix/queries/yang/indents.scm"));
    let query = Query::new(&parse("").language(), &source).unwrap();
    let body = body.replace('\n', "\n    ");
    let text = format!("module m {{\n  leaf a {{\n    {body}\n  }}\n}}\n");
    let offset = text.find('|').unwrap();
    assert_eq!(column_after_enter(&query, &text.replace('|', ""), offset), expected, "{text}");
}

#[test]
fn an_argument_on_the_next_line_is_indented() {
    for keyword in ["description", "reference", "must", "x:y", "prefix:long-extension"] {
        for (before, after) in [("", ""), ("type string;\n", ""), ("", "\ntype string;")] {
            check(&format!("{before}{keyword}|{after}"), 6);
        }
        check(&format!("{keyword} |"), 6);
        check(&format!("{keyword} |\"a\";"), 6);
    }
}

#[test]
fn the_next_statement_lines_up_with_the_last() {
    check("type string;|", 4);
    check("input;|", 4);
    check("description\n  \"a\";|", 4);
    check("description\n  \"a\n   b\";|", 4);
    check("description \"a\n             b\";|", 4);
    check("description\n  \"a\n   b\n   c\n   d\n   e\";|", 4);
    check("/* a\n * b */|", 4);
    check("type enumeration {\n  enum a;\n}|", 4);
}

#[test]
fn a_block_is_indented_and_its_end_is_not() {
    check("type string {|\n}", 6);
    check("type string {|}", 4);
    check("type string\n{|\n}", 6);
}

#[test]
fn a_string_goes_on_below_its_quote() {
    check("description\n  \"a|\";", 6);
    check("description\n  \"a\n   b|\";", 7);
}

//! An edited tree is the tree of its text, and says what the edit touched.

use super::{MODULE, parse, shape};
use crate::syntax::{Buffer, Delta, Keyword, Span, Tree};

const TYPED: [&str; 24] = [
    "a",
    "leaf",
    " b",
    ";",
    "{",
    "}",
    "\"",
    "'",
    " ",
    "\n",
    "\r\n",
    "\r",
    "+",
    "é",
    "“",
    "/*",
    "*/",
    "//",
    " a b; must b; type b;",
    "\u{a0}",
    "\u{c}",
    "\\",
    "x:y",
    "  container c {\n    typedef t;\n  }\n",
];

#[track_caller]
fn assert_same(edited: &Tree, before: &str) {
    let fresh = parse(edited.text());
    let case = format!("from\n{before}\nto\n{}", edited.text());
    assert_eq!((&edited.records, &edited.keywords), (&fresh.records, &fresh.keywords), "{case}");
    assert_eq!((edited.comments(), edited.errors()), (fresh.comments(), fresh.errors()), "{case}");
    assert_eq!(shape(edited), shape(&fresh), "{case}");
    if fresh.errors().is_empty() && edited.grammar.outcome().is_some() {
        assert_eq!(edited.shapes(|_| true), fresh.shapes(|_| true), "{case}");
    }
    let lines =
        |tree: &Tree| Vec::from_iter((0..tree.lines().count()).map(|it| tree.lines().span(it)));
    assert_eq!(lines(edited), lines(&fresh), "{case}");
    assert_eq!(edited.has_unusual_bytes(), fresh.has_unusual_bytes(), "{case}");
    for name in ["uint8", "string", "open", "b"] {
        let types = |tree: &Tree| {
            Vec::from_iter(
                tree.top_level()
                    .flat_map(|it| it.referrers(Keyword::Typedef, name))
                    .map(|it| it.id()),
            )
        };
        assert_eq!(types(edited), types(&fresh), "{case}");
        let paths =
            |tree: &Tree| Vec::from_iter(tree.paths_through(&[name]).iter().map(|it| it.id()));
        assert_eq!(paths(edited), paths(&fresh), "{case}");
    }
}

#[test]
fn any_sequence_of_edits_gives_the_tree_of_its_text() {
    let mut random = fastrand::Rng::with_seed(7);
    for _ in 0..600 {
        let (mut buffer, mut tree) = (Buffer::new(MODULE), parse(MODULE));
        for _ in 0..4 {
            for _ in 0..random.usize(1..3) {
                let text = String::from(buffer.rope());
                let start = text.floor_char_boundary(random.usize(..=text.len()));
                let length = if random.bool() { 0 } else { random.usize(..12) };
                let typed =
                    if random.u8(..4) == 0 { "" } else { TYPED[random.usize(..TYPED.len())] };
                match random.u8(..5) {
                    0 => buffer.replace_all(MODULE),
                    _ => buffer
                        .replace(Span::new(start, text.ceil_char_boundary(start + length)), typed),
                }
            }
            let edited = buffer.parse(&tree);
            assert_eq!(edited.text(), buffer.rope());
            assert_same(&edited, tree.text());
            tree = edited;
        }
    }
}

/// The statements that were entered, added and removed when `old` became `new`.
fn delta(old: &str, new: &str) -> [Vec<String>; 3] {
    let (mut buffer, before) = (Buffer::new(old), parse(old));
    buffer.replace_all(new);
    let after = buffer.parse(&before);
    assert_same(&after, old);
    let delta = Delta::between(&before, &after).unwrap();
    let name = |tree: &Tree, id| tree.statement(id).arg().to_owned();
    for statement in before.statements() {
        let successor = delta.moves.successor(statement.id());
        assert!(successor.is_none_or(|id| name(&after, id) == statement.arg()));
    }
    [
        delta.entered.iter().map(|&id| name(&after, id)).collect(),
        delta.added.iter().map(|&id| name(&after, id)).collect(),
        delta.removed.iter().map(|&(id, _)| name(&before, id)).collect(),
    ]
}

#[test]
fn only_the_statements_around_an_edit_are_read_again() {
    let edited = MODULE.replace("uint8;\n    }", "uint16;\n    }");
    assert_eq!(delta(MODULE, &edited), [&["kettle", "lid", "hinge"][..], &["uint16"], &["uint8"]]);
}

#[test]
fn the_same_holds_into_an_error_and_out_of_it() {
    let broken = MODULE.replace("    leaf hinge", "    anydata new {\n    leaf hinge");
    assert_eq!(delta(MODULE, &broken), [&["kettle", "lid"][..], &["new"], &[]]);
    assert_eq!(delta(&broken, MODULE), [&["kettle", "lid"][..], &[], &["new"]]);
}

#[test]
fn a_string_that_moves_to_another_column_has_changed() {
    let module = |blanks| format!("module m {{\n{blanks}units \"a\n          b\";\n}}");
    assert_eq!(delta(&module(" "), &module("  ")), [["m"], ["a\n b"], ["a\n  b"]]);
}

/// Tells one node of the grammar's tree from its copies.
fn last_string(tree: &Tree) -> usize {
    let (root, at) = (tree.grammar_tree().unwrap().root_node(), tree.text().find("How").unwrap());
    root.descendant_for_byte_range(at, at).unwrap().id()
}

#[test]
fn the_grammar_reuses_its_old_tree() {
    let (mut buffer, before) = (Buffer::new(MODULE), parse(MODULE));
    buffer.replace_all(&MODULE.replace("steam", "heat"));
    assert_eq!(last_string(&buffer.parse(&before)), last_string(&before));
}

#[test]
fn the_grammar_catches_up_when_an_error_is_mended() {
    let (mut buffer, mut trees) = (Buffer::new(MODULE), vec![parse(MODULE)]);
    for typed in ["anydata a {", "anydata a { x", "anydata a { x:y;", "anydata a { x:y; }"] {
        buffer.replace_all(
            &MODULE.replace("    leaf hinge", &format!("    {typed}\n    leaf hinge")),
        );
        trees.push(buffer.parse(&trees[trees.len() - 1]));
    }
    let is_parsed = trees.iter().map(|it| it.grammar.outcome().is_some());
    assert_eq!(Vec::from_iter(is_parsed), [true, true, false, false, true]);
    assert_eq!(last_string(&trees[4]), last_string(&trees[0]));
}

#[test]
fn an_edit_does_not_wait_for_the_grammars_first_tree() {
    let (mut buffer, first) = (Buffer::new(MODULE), parse(MODULE));
    let mut second = None;
    first.grammar.get_or_build(|| {
        buffer.replace_all(&MODULE.replace("steam", "heat"));
        second = Some(buffer.parse(&first));
        parse(MODULE).grammar_tree().cloned()
    });
    let second = second.unwrap();
    assert_same(&second, MODULE);
    buffer.replace_all(&MODULE.replace("steam", "warmth"));
    let third = buffer.parse(&second);
    assert_same(&third, second.text());
    assert_eq!(last_string(&third), last_string(&first));
}

use expect_test::{Expect, expect};
use proptest::prelude::*;

use super::*;
use crate::render::testing::{corpus, seeded, statements};

const IETF: FormatSettings = FormatSettings { indent: 2, line_width: 72, canonical_order: false };
const CANONICAL: FormatSettings = FormatSettings { canonical_order: true, ..IETF };

fn parse(text: &str) -> Tree {
    Tree::parse(text.into(), Format::Yang)
}

/// Every statement with its depth, and the words of every comment.
fn content(tree: &Tree, layout: FormatSettings) -> Vec<String> {
    let comments =
        tree.comments().iter().map(|it| tree.text()[it.range()].split_whitespace().collect());
    let mut content: Vec<_> = statements(tree).into_iter().chain(comments).collect();
    if layout.canonical_order {
        content.sort();
    }
    content
}

/// Formats `text`, and checks what has to hold for every text.
fn formatted(text: &str, layout: FormatSettings) -> String {
    let tree = parse(text);
    let output = format(&tree, layout).unwrap();
    let again = parse(&output);
    assert_eq!(content(&again, layout), content(&tree, layout), "the content changed");
    assert_eq!(format(&again, layout).unwrap(), output, "a second run changed the text");
    let edits = format_edits(&tree, layout, Span::new(0, text.len())).unwrap();
    assert_eq!(Edit::apply(text, &edits).unwrap(), output, "the edits give another text");
    output
}

fn check(layout: FormatSettings, text: &str, expected: Expect) {
    expected.assert_eq(&formatted(text, layout));
}

#[test]
fn ietf_layout() {
    check(
        IETF,
        "\n\nmodule m{prefix m;import a{prefix a;}import b{prefix b;}contact 'me';feature f;feature g;
         container c{\n\n\tleaf a{type string;description \"A.\";}\n\n\n\nlist\nl{}\n\n}}",
        expect![[r#"
            module m {
              prefix m;

              import a {
                prefix a;
              }
              import b {
                prefix b;
              }

              contact
                'me';

              feature f;
              feature g;

              container c {
                leaf a {
                  type string;
                  description
                    "A.";
                }

                list l {
                }
              }
            }
        "#]],
    );
}

#[test]
fn strings_move_with_their_quotes() {
    check(
        IETF,
        "leaf a { description \"one  \n                        two\n\n  three\n\t\t\tfour\n\";
         must 'a\n   or b'; when \"a\n              or b\"; e:note \"x\ny\"; pattern 'a'+\"b\\\\\" +\n'c'; }",
        expect![[r#"
            leaf a {
              description
                "one
                   two

                 three
                   four
                 ";
              must 'a
               or b';
              when "a
                    or b";
              e:note
                "x
                 y";
              pattern 'a'
                    + "b\\"
                    + 'c';
            }
        "#]],
    );
}

#[test]
fn an_argument_moves_down_if_it_then_fits() {
    check(
        FormatSettings { indent: 4, line_width: 24, ..IETF },
        "must a { error-message 'fit'; error-message 'fits below'; error-message 'fits nowhere at all'; }",
        expect![[r#"
            must a {
                error-message 'fit';
                error-message
                    'fits below';
                error-message 'fits nowhere at all';
            }
        "#]],
    );
}

#[test]
fn comments_keep_their_places() {
    check(
        IETF,
        "// file\nleaf /* a */ a // b\n{   // c\n\n/* d */ type t;  // e\n\n      /*\n       * f\n       */
         must 'x' + // g\n'y' /* h */;\n   /* i\n   j */\n} // k\n\n\n// l",
        expect![[r#"
            // file
            leaf /* a */
              a // b
            { // c
              /* d */
              type t; // e

              /*
               * f
               */
              must 'x' // g
                 + 'y' /* h */;
              /* i
              j */
            } // k

            // l
        "#]],
    );
}

#[test]
fn a_block_comment_moves_as_a_whole() {
    check(
        IETF,
        "container c {\n/* leaf a {\n     type t;\n\n   } */\n\t/* tab\n\t   bed */
        /* far\n     left\n       of it */\nleaf   b;   /* beside\n               it */ }",
        expect![[r#"
            container c {
              /* leaf a {
                   type t;

                 } */
              /* tab
                 bed */
              /* far
            left
              of it */
              leaf b; /* beside
                         it */
            }
        "#]],
    );
}

#[test]
fn canonical_order_takes_comments_and_extensions_along() {
    check(
        CANONICAL,
        "list l { leaf b { config false; e:x;\n// why\ntype t; // what\n} leaf a; key a; }",
        expect![[r#"
            list l {
              key a;
              leaf b {
                // why
                type t; // what
                config false;
                e:x;
              }
              leaf a;
            }
        "#]],
    );
}

#[test]
fn line_endings_and_the_byte_order_mark_stay() {
    for ending in ["\r\n", "\r"] {
        let output = formatted(&"\u{feff}a{\nb \"c\nd\";}".replace('\n', ending), IETF);
        assert_eq!(output, "\u{feff}a {\n  b\n    \"c\n     d\";\n}\n".replace('\n', ending));
    }
}

#[test]
fn a_range_leaves_other_lines_alone() {
    let text = "a{\nb  1;\nc  2;\nd  3;}";
    let edits = format_edits(&parse(text), IETF, Span::new(9, 15)).unwrap();
    assert_eq!(Edit::apply(text, &edits).unwrap(), "a{\nb  1;\n  c 2;\nd  3;}");
}

#[test]
fn a_syntax_error_is_refused() {
    for text in ["module m { leaf a }", "module m { contact “me”; }"] {
        assert!(matches!(format(&parse(text), IETF), Err(Refusal::Syntax(_))), "{text}");
    }
}

#[test]
#[ignore = "needs ../shared/corpus"]
fn real_modules_keep_their_content_and_settle_in_one_run() {
    for file in corpus().1 {
        println!("{file:?}");
        formatted(file.tree.text(), IETF);
        formatted(file.tree.text(), FormatSettings { indent: 4, line_width: 50, ..CANONICAL });
    }
}

/// Well-formed statements with any mix of whitespace, comments and quoting.
fn any_statements() -> impl Strategy<Value = String> {
    let gap = || r"( |\t|\n|\r\n|// é\n|/\*a\*/|/\*\n \*/){0,3}";
    let string = || r#""([aé \t\n]|\\n|\\\\|\r\n){0,12}"|'[a \t\n]{0,6}'"#;
    let head = move || {
        let joined =
            (string(), gap(), gap(), string()).prop_map(|(a, b, c, d)| format!("{a}{b}+{c}{d}"));
        let argument = prop_oneof!["x?", string(), joined];
        (gap(), "leaf|type|must|description|e:x|z", gap(), argument, gap())
            .prop_map(|(a, keyword, b, argument, c)| format!("{a}{keyword} {b}{argument}{c}"))
    };
    head().prop_map(|head| head + ";").prop_recursive(3, 12, 4, move |inner| {
        (head(), prop::collection::vec(inner, 0..4), gap())
            .prop_map(|(head, children, gap)| format!("{head}{{{}{gap}}}", children.concat()))
    })
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn no_layout_and_no_single_edit_changes_the_content(
        text in any_statements(),
        (indent, line_width, canonical_order) in (0..5_usize, 0..30_usize, any::<bool>()),
    ) {
        let (tree, layout) = (parse(&text), FormatSettings { indent, line_width, canonical_order });
        formatted(&text, layout);
        for edit in format_edits(&tree, layout, Span::new(0, text.len())).unwrap() {
            let edited = parse(&Edit::apply(&text, &[edit]).unwrap());
            assert_eq!(content(&edited, layout), content(&tree, layout));
        }
    }
}

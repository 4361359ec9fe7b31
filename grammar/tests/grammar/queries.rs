//! grammar/queries is the one source, in Neovim's capture names. `UPDATE_EXPECT=1` rewrites the
//! editors' copies from it. Only Helix's indents, which follow other rules, are written for it.

use std::collections::HashMap;
use std::fmt::Write;

use expect_test::{expect, expect_file};
use tree_sitter::{Query, QueryCursor, StreamingIterator};

use crate::samples::{files, read};
use crate::{parse, repository};

const HELIX_CAPTURES: &[(&str, &str)] = &[
    ("@boolean", "@constant.builtin.boolean"),
    ("@module", "@namespace"),
    ("@number", "@constant.numeric"),
    ("@string.escape", "@constant.character.escape"),
    ("@variable.member", "@variable.other.member"),
    (".inner", ".inside"),
    (".outer", ".around"),
];

fn source(name: &str) -> String {
    read(&repository().join(format!("grammar/queries/{name}.scm")))
}

fn compile(query: &str) -> Result<Query, tree_sitter::QueryError> {
    Query::new(&yangls::LANGUAGE.into(), query)
}

fn check_copies(folder: &str, names: &[&str], renames: &[(&str, &str)]) {
    for name in names {
        let query = renames.iter().fold(source(name), |query, (from, to)| query.replace(from, to));
        let copy = format!("; Generated from grammar/queries/{name}.scm.\n\n{query}");
        expect_file![repository().join(format!("editors/{folder}/{name}.scm"))].assert_eq(&copy);
    }
}

#[test]
fn neovim_copies_are_current() {
    let names = ["highlights", "folds", "indents", "textobjects"];
    check_copies("neovim/queries/yangls", &names, &[]);
}

#[test]
fn helix_copies_are_current() {
    let names = ["highlights", "textobjects"];
    check_copies("helix/queries/yang", &names, HELIX_CAPTURES);
}

#[test]
fn every_query_compiles() {
    for folder in ["grammar", "editors/neovim", "editors/helix"] {
        let paths = files(&repository().join(folder).join("queries"));
        assert!(!paths.is_empty(), "no query in {folder}");
        for path in paths {
            if let Err(error) = compile(&read(&path)) {
                panic!("{}: {error}", path.display());
            }
        }
    }
}

#[test]
fn no_highlight_is_private() {
    let query = compile(&source("highlights")).unwrap();
    assert!(query.capture_names().iter().all(|name| !name.starts_with('_')));
}

#[test]
fn highlights_depend_on_the_keyword() {
    let text = r#"leaf type { type t:x; config false; x:y z; units "a\n"; } // c"#;
    let (query, tree) = (compile(&source("highlights")).unwrap(), parse(text));
    let mut cursor = QueryCursor::new();
    let mut captures = cursor.captures(&query, tree.root_node(), text.as_bytes());
    let (mut found, mut names) = (String::new(), HashMap::new());
    while let Some((matched, index)) = captures.next() {
        let capture = matched.captures()[*index];
        let name = query.capture_names()[capture.index as usize];
        let earlier = names.insert(capture.node.id(), name);
        assert!(earlier.is_none_or(|it| it == name), "@{name} and {earlier:?} capture one node");
        if earlier.is_none() && !name.starts_with("punctuation") {
            writeln!(found, "{} {name}", &text[capture.node.byte_range()]).unwrap();
        }
    }
    expect![[r#"
        leaf keyword
        type variable.member
        type keyword
        t:x type
        config keyword
        false boolean
        x:y function.macro
        z string
        units keyword
        "a\n" string
        \n string.escape
        // c comment
    "#]]
    .assert_eq(&found);
}

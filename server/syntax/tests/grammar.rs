//! The grammar and the one-pass reader must read valid YANG alike.

#[path = "../../../grammar/tests/grammar/samples.rs"]
mod samples;

use std::path::Path;

use crate::syntax::{Buffer, Format, Tree};

fn check(name: &str, text: String) {
    let mut buffer = Buffer::new("");
    buffer.replace_all(&text);
    let lowered = buffer.parse(&Tree::parse(String::new(), Format::Yang));
    let read = Tree::parse(text, Format::Yang);
    assert!(!lowered.grammar_tree().unwrap().root_node().has_error(), "{name}");
    assert_eq!(lowered.shapes(|_| true), read.recovered_shapes(|_| true), "{name}");
    assert_eq!((&lowered.records, lowered.comments()), (&read.records, read.comments()), "{name}");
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

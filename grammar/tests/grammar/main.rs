mod helix_indents;
mod parsing;
mod queries;
mod samples;

use std::path::Path;

fn parse(text: &str) -> tree_sitter::Tree {
    let mut parser = tree_sitter::Parser::new();
    parser.set_language(&yangls::LANGUAGE.into()).unwrap();
    parser.parse(text, None).unwrap()
}

fn repository() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

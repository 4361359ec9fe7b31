use crate::samples::{cases, read, shows_error, valid_shared_files};
use crate::{parse, repository};

fn tree_of(text: &str) -> String {
    let mut tree = parse(text).root_node().to_sexp();
    for field in ["keyword: ", "argument: ", "body: "] {
        tree = tree.replace(field, "");
    }
    tree
}

#[test]
fn corpus_cases_give_their_trees_with_either_line_ending() {
    for case in cases(repository()) {
        assert_eq!(tree_of(&case.text), case.tree, "{}", case.name);
        let crlf = case.text.replace('\n', "\r\n");
        assert_eq!(tree_of(&crlf), case.tree, "{} (CRLF)", case.name);
    }
}

#[test]
fn abi_is_one_that_helix_and_neovim_both_load() {
    assert_eq!(parse("").language().abi_version(), 14);
}

#[test]
#[ignore = "needs ../shared"]
fn valid_shared_files_have_no_error_node() {
    let mut failed = valid_shared_files(repository());
    failed.retain(|path| shows_error(&tree_of(&read(path))));
    assert!(failed.is_empty(), "{failed:#?}");
}

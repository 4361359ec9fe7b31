//! Which parsed files are kept.

use super::*;
use crate::workspace::eviction::SPARE_TEXT;

/// `a` imports `b`, which imports `c`. Nothing imports `d`, which has `padding` bytes of comment.
fn all_parsed(padding: usize) -> Workspace {
    let files = [
        ("a.yang", &*importer("a", "b", "")),
        ("b.yang", &importer("b", "c", "")),
        ("c.yang", &module("c", "")),
        ("d.yang", &module("d", &format!("/*{}*/", " ".repeat(padding)))),
    ];
    let mut workspace = workspace(&files);
    workspace.set_buffer(&path("a.yang"), files[0].1.to_owned());
    files.iter().for_each(|(name, _)| drop(workspace.load(&path(name))));
    workspace
}

fn kept(workspace: &Workspace) -> Vec<String> {
    workspace.drop_unneeded_files();
    let mut names: Vec<_> = workspace.disk.parsed().iter().map(|it| it.name().to_owned()).collect();
    names.sort();
    names
}

#[test]
fn past_the_bound_only_what_open_documents_need_is_kept() {
    assert_eq!(kept(&all_parsed(0)), ["b", "c", "d"]);
    let workspace = all_parsed(SPARE_TEXT);
    assert_eq!(kept(&workspace), ["b", "c"]);
    assert_eq!(workspace.load(&path("d.yang")).unwrap().name(), "d");
}

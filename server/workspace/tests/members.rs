use super::*;

#[test]
fn own_files_leave_out_what_is_hidden_ignored_or_excluded() {
    let names = [
        "a.yang",
        "b/b.YIN",
        "b/kept.gen.yang",
        "b/made.gen.yang",
        "notes.txt",
        ".hidden/a.yang",
        ".#a.yang",
        "build/a.yang",
        "target/CACHEDIR.TAG",
        "target/a.yang",
        "vendor/v.yang",
        "node_modules/a.yang",
    ];
    let mut files = names.map(|name| (name, "")).to_vec();
    files.extend([
        (".gitignore", "build/\n*.gen.yang"),
        ("b/.gitignore", "!kept.*"),
        ("yangls.toml", "exclude = ['./vendor']\npath = ['vendor']"),
    ]);
    let workspace = workspace(&files);
    assert_eq!(workspace.files().iter().map(|it| short(it)).collect::<Vec<_>>(), names[..3]);
    assert!(workspace.is_library(&path("vendor/v.yang")) && !workspace.is_library(&path("a.yang")));
    assert!(workspace.module_names(&path("a.yang")).contains(&"v".to_owned()));
}

#[test]
fn a_root_is_never_excluded() {
    let mut workspace = workspace(&[("yangls.toml", "exclude = ['old']"), ("old/1/a.yang", "")]);
    assert_eq!(workspace.files().len(), 0);
    workspace.set_roots(vec![path("old")]);
    assert_eq!(workspace.files(), [path("old/1/a.yang")]);
}

#[test]
fn tags_are_counted_with_buffers_outranking_the_disk() {
    let tagged = |name, tag| {
        module(name, &format!("import ietf-module-tags {{ prefix t; }} t:module-tag {tag};"))
    };
    let mut workspace =
        workspace(&[("a.yang", &tagged("a", "user:x")), ("b/b.yang", &tagged("b", "user:x"))]);
    assert_eq!(*workspace.tags_in_use(&path("a.yang")), [("user:x".into(), 2)].into());
    workspace.set_buffer(&path("a.yang"), tagged("a", "user:y"));
    assert_eq!(
        *workspace.tags_in_use(&path("a.yang")),
        [("user:x".into(), 1), ("user:y".into(), 1)].into()
    );
}

#[test]
fn dependents_are_those_that_resolve_to_this_very_file() {
    let workspace = workspace(&[
        ("1/t.yang", &release(2020, "1.0.0")),
        ("1/direct.yang", &importer("direct", "t", "")),
        ("1/indirect.yang", &importer("indirect", "direct", "")),
        ("1/unrelated.yang", &module("unrelated", "")),
        ("2/t.yang", &release(2020, "1.0.0")),
        ("2/direct.yang", &importer("direct", "t", "")),
    ]);
    let found = workspace.dependents(&workspace.load(&path("1/t.yang")).unwrap());
    assert_eq!(
        found.iter().map(|it| short(&it.path)).collect::<Vec<_>>(),
        ["1/direct.yang", "1/indirect.yang"]
    );
}

#[test]
fn in_a_huge_workspace_the_neighbours_are_one_release() {
    let name = |release, index| (format!("releases/{release}/m{index}.yang").into(), String::new());
    let files = (0..3).flat_map(|release| (0..3_000).map(move |index| name(release, index)));
    let workspace = Workspace::in_memory(files.collect());
    let neighbours = workspace.neighbours(&path("releases/1/m0.yang"));
    assert!(!workspace.disk.has_listed(&path("releases/0")));
    assert_eq!(neighbours.len(), 3_000);
    assert!(neighbours.iter().all(|it| it.starts_with(path("releases/1"))));
}

use std::collections::BTreeMap;
use std::fs;

use proptest::prelude::*;

use super::*;

#[test]
fn a_buffer_outranks_the_disk_and_leaves_earlier_snapshots_alone() {
    let before = workspace(&[
        ("main.yang", &importer("main", "t", "sv:import-versions '[2';")),
        ("t.yang", &release(2020, "1.0.0")),
    ]);
    let mut after = before.clone();
    after.set_buffer(&path("t.yang"), release(2020, "2.0.0"));
    assert_eq!(resolved(&before, "main.yang"), "t.yang ImportVersions");
    assert_eq!(resolved(&after, "main.yang"), "t.yang");
    after.close_buffer(&path("t.yang"));
    assert_eq!(resolved(&after, "main.yang"), "t.yang ImportVersions");
}

#[test]
fn a_keystroke_keeps_every_cache() {
    let mut before = workspace(&[("t.yang", &release(2020, "1.0.0"))]);
    before.set_buffer(&path("main.yang"), importer("main", "t", ""));
    let mut after = before.clone();
    after.set_buffer(&path("main.yang"), importer("main", "t", "description x;"));
    assert!(Arc::ptr_eq(&before.choices, &after.choices));
    assert!(Arc::ptr_eq(&before.derived, &after.derived) && Arc::ptr_eq(&before.disk, &after.disk));
}

#[test]
fn half_typed_imports_are_not_remembered() {
    let mut workspace = workspace(&[]);
    for name in ["t", "ty", "typ"] {
        workspace.set_buffer(&path("main.yang"), importer("main", name, ""));
        assert_eq!(resolved(&workspace, "main.yang"), "nothing");
    }
    assert_eq!(workspace.choices.entries().len(), 1);
}

#[test]
fn untitled_buffers_import_and_are_imported() {
    let mut workspace = workspace(&[
        ("main.yang", &importer("main", "new", "")),
        ("t.yang", &release(2020, "1.0.0")),
    ]);
    workspace.set_buffer(Path::new("Untitled-1"), importer("new", "t", ""));
    assert_eq!(resolved(&workspace, "main.yang"), "Untitled-1");
    let untitled = workspace.load(Path::new("Untitled-1")).unwrap();
    assert_eq!(resolve_last(&workspace, &untitled).file.unwrap().path, path("t.yang"));
}

const NAMES: [&str; 6] =
    ["t.yang", "t@1.0.0.yang", "other.yang", "a/t.yang", "a/b/t.yang", "yangls.toml"];

fn content(name: &str, variant: u32) -> String {
    match (name, variant) {
        ("yangls.toml", _) => {
            format!("exclude = ['{}']", ["a", "b", "other.yang", "t.yang"][variant as usize])
        }
        (_, 0) => module("other", ""),
        _ => release(2020 + variant, &format!("{variant}.0.0")),
    }
}

fn answers(workspace: &Workspace, root: &Path) -> String {
    let imports = ["", "sv:import-versions '[1-2)';"].map(|constraints| {
        let main = SourceFile::parse(
            root.join("main.yang"),
            Origin::Buffer,
            importer("main", "t", constraints),
        );
        let Resolution { file, unmet } = resolve_last(workspace, &main);
        (file.map(|file| (file.path.clone(), file.tree.text().to_owned())), unmet)
    });
    format!("{imports:?} {:?}", workspace.files())
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 64,
        rng_seed: prop::test_runner::RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn after_any_changes_the_answers_are_those_of_a_fresh_workspace(
        steps in prop::collection::vec((0..4, prop::sample::select(&NAMES[..]), 0..4u32), 1..16),
    ) {
        let root = tempfile::tempdir().unwrap();
        let root = root.path();
        let open = || Workspace::new(vec![root.into()], Overrides::default());
        let mut workspace = open();
        let mut buffers = BTreeMap::new();
        for (action, name, variant) in steps {
            let (path, text) = (root.join(name), content(name, variant));
            let earlier = workspace.clone();
            match action {
                0 if name != "yangls.toml" => {
                    workspace.set_buffer(&path, text.clone());
                    buffers.insert(path, text);
                }
                1 => {
                    workspace.close_buffer(&path);
                    buffers.remove(&path);
                }
                2 => {
                    let _ = fs::remove_file(&path);
                    workspace.changed_on_disk(&[path]);
                }
                _ => {
                    fs::create_dir_all(folder_of(&path)).unwrap();
                    fs::write(&path, text).unwrap();
                    workspace.changed_on_disk(&[path]);
                }
            }
            // Work that is still running on the earlier snapshot must not leak into the later one.
            answers(&earlier, root);
            let mut fresh = open();
            buffers.iter().for_each(|(path, text)| fresh.set_buffer(path, text.clone()));
            prop_assert_eq!(answers(&workspace, root), answers(&fresh, root));
        }
    }
}

#[test]
fn a_refresh_finds_what_no_event_announced() {
    let root = tempfile::tempdir().unwrap();
    let file = root.path().join("t.yang");
    fs::write(&file, release(2020, "1.0.0")).unwrap();
    let mut workspace = Workspace::new(vec![root.path().into()], Overrides::default());
    let first = workspace.load(&file).unwrap();
    assert!(!workspace.refresh() && Arc::ptr_eq(&first, &workspace.load(&file).unwrap()));
    fs::write(&file, release(2021, "10.0.0")).unwrap();
    assert!(workspace.refresh());
    assert_eq!(workspace.load(&file).unwrap().revision(), Some("2021-01-01"));
}

#[test]
fn git_head_is_found_by_module_name_and_follows_new_commits() {
    let root = tempfile::tempdir().unwrap();
    let root = dunce::canonicalize(root.path()).unwrap();
    let commit = || {
        for arguments in [
            "init -q",
            "add -A",
            "-c user.name=t -c user.email=t@example.com -c commit.gpgsign=false commit -qm t",
        ] {
            let mut git = std::process::Command::new("git");
            git.args(arguments.split(' '))
                .current_dir(&root)
                .env_remove("GIT_DIR")
                .env_remove("GIT_INDEX_FILE");
            assert!(git.status().unwrap().success());
        }
    };
    fs::create_dir(root.join("old place")).unwrap();
    fs::write(root.join("old place/main@1.0.0.yang"), importer("main", "t", "")).unwrap();
    fs::write(root.join("t.yang"), release(2020, "1.0.0")).unwrap();
    let mut workspace = Workspace::new(vec![root.clone()], Overrides::default());
    workspace.set_buffer(&root.join("main.yang"), importer("main", "t", ""));
    let mut imported_at_head = || {
        workspace.refresh();
        let (past, old, _) =
            workspace.baseline(&workspace.load(&root.join("main.yang")).unwrap(), true).unwrap()?;
        Some(resolve_last(&past, &old).file?.version()?.to_string())
    };
    assert_eq!(imported_at_head(), None);
    commit();
    fs::write(root.join("t.yang"), release(2021, "2.0.0")).unwrap();
    assert_eq!(imported_at_head().unwrap(), "1.0.0");
    commit();
    assert_eq!(imported_at_head().unwrap(), "2.0.0");
}

use super::*;

#[test]
fn the_nearest_place_wins_over_newer_revisions_further_away() {
    let places = [
        "a/b/t.yang",
        "a/b/below/t.yang",
        "a/t.yang",
        "a/beside/t.yang",
        "far/t.yang",
        "/first/deep/t.yang",
        "/second/t.yang",
    ];
    let releases: Vec<_> =
        (2020..).zip(places).map(|(year, at)| (at, release(year, "1.0.0"))).collect();
    let main = importer("main", "t", "");
    for nearest in 0..places.len() {
        let mut files =
            vec![("a/b/main.yang", main.as_str()), ("yangls.toml", "path = ['/first', '/second']")];
        files.extend(releases[nearest..].iter().map(|(at, text)| (*at, text.as_str())));
        assert_eq!(resolved(&workspace(&files), "a/b/main.yang"), places[nearest]);
    }
}

#[test]
fn constraints_choose_the_file() {
    for (constraints, expected) in [
        ("", "t@2.0.0.yang"),
        ("revision-date 2020-01-01;", "t#1.0.0.YANG"),
        ("revision-date 1999-01-01;", "t@2.0.0.yang RevisionDate"),
        ("sv:import-versions '[1-2)';", "t@2030-01-01.yang"),
        ("sv:import-versions '[3';", "below/t.yang"),
        ("sv:import-versions '[4';", "t@2.0.0.yang ImportVersions"),
        ("sv:import-versions 'nonsense';", "t@2.0.0.yang"),
        ("own:import-versions '[1-2)';", "t@2.0.0.yang"),
        ("ys:recommended-min-version 2.0.1;", "below/t.yang"),
        ("ys:recommended-min-version 3.0.1;", "t@2.0.0.yang MinimumVersion"),
        ("rev:recommended-min-date 2023-01-01;", "below/t.yang"),
        ("rev:revision-or-derived 3.0.0;", "below/t.yang"),
        (
            "revision-date 2020-01-01; rev:recommended-min-date 2021-01-01;",
            "t#1.0.0.YANG MinimumDate",
        ),
    ] {
        let workspace = workspace(&[
            ("main.yang", &importer("main", "t", constraints)),
            ("t#1.0.0.YANG", &release(2020, "1.0.0")),
            // The content outranks the date in the name.
            ("t@2030-01-01.yang", &release(2021, "1.1.0")),
            ("t@2.0.0.yang", &release(2022, "2.0.0")),
            ("below/t.yang", &release(2023, "3.0.0")),
        ]);
        assert_eq!(resolved(&workspace, "main.yang"), expected, "{constraints}");
    }
}

#[test]
fn a_device_chooses_among_its_own_revisions() {
    let library = r#"{ "ietf-yang-library:modules-state": { "module": [
        { "name": "t", "revision": "2020-01-01", "conformance-type": "import" },
        { "name": "t", "revision": "2021-01-01", "conformance-type": "implement" } ] } }"#;
    for (constraints, expected) in [
        ("", "t@2.0.0.yang"),
        ("sv:import-versions '[1-2)';", "t@1.0.0.yang"),
        ("sv:import-versions '[3';", "t@2.0.0.yang ImportVersions"),
    ] {
        let workspace = workspace(&[
            ("yangls.toml", "library = 'device.json'"),
            ("device.json", library),
            ("main.yang", &importer("main", "t", constraints)),
            ("t@1.0.0.yang", &release(2020, "1.0.0")),
            ("t@2.0.0.yang", &release(2021, "2.0.0")),
            ("t@3.0.0.yang", &release(2022, "3.0.0")),
        ]);
        assert_eq!(resolved(&workspace, "main.yang"), expected, "{constraints}");
    }
}

#[test]
fn a_module_is_known_by_its_content() {
    let (main, other) = (importer("main", "t", ""), module("other", ""));
    let files =
        [("main.yang", &*main), ("t.yang", &other), ("types.yang", &release(2020, "1.0.0"))];
    assert_eq!(resolved(&workspace(&files), "main.yang"), "types.yang");
    assert_eq!(resolved(&workspace(&files[..2]), "main.yang"), "nothing");
}

#[test]
fn a_summary_meets_any_constraint_but_never_hides_a_real_file() {
    let main = importer("main", "ietf-inet-types", "revision-date 2013-07-15;");
    let files = [("main.yang", &*main), ("x/ietf-inet-types.yang", &module("ietf-inet-types", ""))];
    assert_eq!(resolved(&workspace(&files[..1]), "main.yang"), "summary");
    assert_eq!(resolved(&workspace(&files), "main.yang"), "x/ietf-inet-types.yang RevisionDate");
}

#[test]
fn a_submodule_belongs_to_the_revision_that_includes_it() {
    let owner =
        |date| module("m", &format!("include s {{ revision-date {date}; }} revision {date};"));
    let part = |date| format!("submodule s {{ belongs-to m {{ prefix m; }} revision {date}; }}");
    let workspace = workspace(&[
        ("m@2020-01-01.yang", &owner("2020-01-01")),
        ("m@2021-01-01.yang", &owner("2021-01-01")),
        ("s@2020-01-01.yang", &part("2020-01-01")),
        ("s@2021-01-01.yang", &part("2021-01-01")),
    ]);
    assert_eq!(resolved(&workspace, "s@2020-01-01.yang"), "m@2020-01-01.yang");
    assert_eq!(resolved(&workspace, "s@2021-01-01.yang"), "m@2021-01-01.yang");
}

#[test]
fn a_library_imports_through_the_path_of_the_project_that_uses_it() {
    let workspace = workspace(&[
        ("yangls.toml", "path = ['/one', '/two']"),
        ("/one/a.yang", &importer("a", "t", "")),
        ("/two/t.yang", &release(2020, "1.0.0")),
    ]);
    assert_eq!(resolved(&workspace, "/one/a.yang"), "/two/t.yang");
}

#[test]
fn candidates_hold_each_revision_once() {
    let (old, new) = (release(2020, "1.0.0"), release(2021, "1.1.0"));
    let workspace = workspace(&[("t@1.0.0.yang", &old), ("t.yang", &new), ("copy/t.yang", &new)]);
    let found = workspace.candidates(&path("main.yang"), "t");
    assert_eq!(
        found.iter().map(|it| short(&it.path)).collect::<Vec<_>>(),
        ["t.yang", "t@1.0.0.yang"]
    );
}

#[test]
fn among_many_releases_the_nearest_copy_of_the_newest_revision_wins() {
    let copy = |index| {
        (
            format!("r{index}/t@202{}-01-01.yang", index % 3).into(),
            release(2020 + index % 3, "1.0.0"),
        )
    };
    let files = (10..40u32).map(copy).chain([("main.yang".into(), importer("main", "t", ""))]);
    assert_eq!(
        resolved(&Workspace::in_memory(files.collect()), "main.yang"),
        "r11/t@2022-01-01.yang"
    );
}

#[test]
fn nothing_beyond_the_answer_is_listed() {
    let workspace = workspace(&[
        ("a/main.yang", &importer("main", "t", "")),
        ("a/t.yang", &release(2020, "1.0.0")),
        ("a/below/u.yang", ""),
        ("b/u.yang", ""),
    ]);
    assert_eq!(resolved(&workspace, "a/main.yang"), "a/t.yang");
    assert!(!["", "a/below", "b"].iter().any(|folder| workspace.disk.has_listed(&path(folder))));
}

#[test]
fn the_version_is_that_of_the_newest_revision_in_any_scheme() {
    for (body, expected) in [
        (
            "revision 2020-01-01 { sv:module-version 1.0.0; } revision 2021-01-01 { sv:module-version 1.1.0; }",
            "1.1.0",
        ),
        ("revision 2021-01-01; revision 2020-01-01 { sv:module-version 1.0.0; }", ""),
        ("revision 2020-01-01 { ys:version 1.0.1_compatible; }", "1.0.1_compatible"),
        ("revision 2020-01-01 { rev:revision-label 2.0.0; }", "2.0.0"),
        (
            "import cisco-semver { prefix c; } revision 2020-01-01 { c:module-version 1.0.1(M); }",
            "1.0.1(M)",
        ),
        ("import openconfig-extensions { prefix x; } x:openconfig-version 3.1.0;", "3.1.0"),
        ("sv:module-version 1.0.0;", ""),
    ] {
        let file = SourceFile::parse(path("m.yang"), Origin::Buffer, module("m", body));
        assert_eq!(file.version().map(ToString::to_string).unwrap_or_default(), expected, "{body}");
    }
}

#[test]
fn without_git_the_editor_compares_with_the_preceding_revision() {
    let workspace = workspace(&[
        ("t@1.0.0.yang", &release(2020, "1.0.0")),
        ("old/t.yang", &release(2021, "1.1.0")),
        ("t@2.0.0.yang", &release(2022, "2.0.0")),
    ]);
    let baseline = |name, in_editor| {
        let found = workspace.baseline(&workspace.load(&path(name)).unwrap(), in_editor).unwrap();
        found.map(|(_, old, label)| format!("{}, {label}", short(&old.path)))
    };
    assert_eq!(baseline("t@2.0.0.yang", true).unwrap(), "old/t.yang, revision 2021-01-01");
    assert_eq!(baseline("t@1.0.0.yang", true), None);
    assert_eq!(baseline("t@2.0.0.yang", false), None);
}

#[test]
fn a_baseline_folder_has_its_own_imports_and_borrows_the_rest() {
    let workspace = workspace(&[
        ("yangls.toml", "baseline = 'released'\nexclude = ['released']"),
        ("a.yang", &importer("a", "t", "")),
        ("b.yang", &importer("b", "u", "")),
        ("t.yang", &release(2021, "2.0.0")),
        ("u.yang", &module("u", "")),
        ("released/moved/a@1.0.0.yang", &importer("a", "t", "")),
        ("released/b.yang", &importer("b", "u", "")),
        ("released/t.yang", &release(2020, "1.0.0")),
    ]);
    let old_import = |name| {
        let (past, old, _) =
            workspace.baseline(&workspace.load(&path(name)).unwrap(), false).unwrap()?;
        Some(short(&resolve_last(&past, &old).file.unwrap().path))
    };
    assert_eq!(old_import("a.yang").unwrap(), "released/t.yang");
    assert_eq!(old_import("b.yang").unwrap(), "u.yang");
    assert_eq!(old_import("u.yang"), None);
}

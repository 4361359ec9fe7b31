//! `yangls diff --old-library --new-library`

use expect_test::expect;

use crate::report::releases;
use crate::support::{Project, Run};

/// Writes `FOLDER.json`, as `yangls library` makes it of `arguments`.
fn library(project: &Project, side: &str, arguments: &str) {
    let run = project.run(&["library"].into_iter().chain(arguments.split(' ')).collect::<Vec<_>>());
    assert_eq!(run.status, 0, "{run:?}");
    project.write(&format!("{side}.json"), run.stdout);
}

fn diff(project: &Project, arguments: &str) -> Run {
    let libraries = ["diff", "--old-library", "old.json", "--new-library", "new.json"];
    project.run(&libraries.into_iter().chain(arguments.split_whitespace()).collect::<Vec<_>>())
}

fn without_places(run: &Run) -> String {
    run.stdout.lines().filter(|it| !it.contains(" -> ")).map(|it| format!("{it}\n")).collect()
}

#[test]
fn features_and_deviations_decide_what_two_devices_serve() {
    let project = releases(&[
        (
            "m",
            "yang-version 1.1; feature lost; feature won; feature never;
grouping g { anydata deep { if-feature lost; } } identity kind { if-feature lost; }
container c { container d { uses g; } anydata fresh { if-feature won; } anydata cut; anydata back;
  leaf size { type uint8; } leaf mode { type enumeration { enum a; enum b { if-feature lost; } } } }
container hidden { if-feature never; «anydata a;|» } «grouping unused;|»",
        ),
        (
            "small",
            "import m { prefix m; } deviation /m:c/m:cut { deviate not-supported; }
deviation /m:c/m:size { deviate replace { type uint8 { range 1..9; } } }",
        ),
        ("large", "import m { prefix m; } deviation /m:c/m:back { deviate not-supported; }"),
        ("unlisted", "«anyxml a;|»"),
    ]);
    library(&project, "old", "old/m.yang old/large.yang -F m:lost");
    library(&project, "new", "new/m.yang new/small.yang -F m:won");
    let run = diff(&project, "old new");
    expect![[r#"
        large (no revision): removed

        m (no revision) to (no revision): breaking
          breaking    identity kind: identity "kind" is no longer supported: the device does not support feature "lost"
          breaking    /m:c/d/deep: anydata "deep" is no longer supported: the device does not support feature "lost"
          breaking    /m:c/size: range narrowed from 0..255 to 1..9
          breaking    /m:c/mode: enum "b" is no longer supported: the device does not support feature "lost"
          breaking    /m:c/cut: anydata "cut" is no longer supported: a deviation in "small" marks it not-supported
          compatible  /m:c/fresh: anydata "fresh" is now supported
          compatible  /m:c/back: anydata "back" is now supported

        small (no revision): added

        3 modules: 2 breaking, 1 compatible.
    "#]].assert_eq(&without_places(&run));
    assert_eq!((run.status, run.stderr.as_str()), (1, ""));
    assert_eq!(
        without_places(&diff(&project, "new")),
        without_places(&run),
        "one folder may hold both"
    );
}

#[test]
fn a_side_without_a_library_serves_all_of_its_folder() {
    let project = releases(&[
        ("m", "feature f; anyxml a { if-feature f; } anyxml b;"),
        ("d", "import m { prefix m; } deviation /m:b { deviate not-supported; }"),
    ]);
    library(&project, "new", "new -F m:");
    let run = project.run(&["diff", "old", "new", "--new-library", "new.json"]);
    assert!(
        run.stdout.contains("/m:a: anyxml \"a\" is no longer supported")
            && !run.stdout.contains("/m:b"),
        "{run:?}"
    );
}

#[test]
fn compatibility_is_not_assumed_of_a_device_without_deprecated_nodes() {
    let history = |version| {
        format!("import ietf-semver {{ prefix s; }} «|revision 2021-01-01 {{ s:module-version {version}; }}»
revision 2020-01-01 {{ s:module-version 1.0.0; }} anyxml a {{ «|status deprecated;» }}")
    };
    for (version, leaves, is_doubted) in [
        ("1.1.0", "--with ietf-semver --no-deprecated-nodes", true),
        ("1.1.0", "--with ietf-yang-library-status --no-deprecated-nodes --format xml", true),
        ("1.1.0", "--with ietf-semver", false),
        ("2.0.0", "--with ietf-semver --no-deprecated-nodes", false),
    ] {
        let project = releases(&[("m", &history(version))]);
        library(&project, "old", "old");
        library(&project, "new", &format!("new {leaves}"));
        for view in ["", "--summary", "--only breaking", "--format json", "--format markdown"] {
            let run = diff(&project, &format!("old new {view}"));
            let says_so = run.stdout.contains("compatibility cannot be assumed");
            assert_eq!(
                (says_so, run.status),
                (is_doubted, i32::from(is_doubted)),
                "{leaves} {view}: {run:?}"
            );
        }
    }
}

#[test]
fn a_library_or_a_module_that_cannot_be_read_stops_the_comparison() {
    let project = releases(&[("m", "revision «2020|2021»-01-01;")]);
    library(&project, "old", "old");
    let stops = |arguments, cause: &str| {
        let run = diff(&project, arguments);
        assert!(run.status == 2 && run.stderr.contains(cause), "{run:?}");
    };
    stops("old new", "new.json: no such file");
    project.write("new.json", "<oops");
    stops("old new", "new.json: not YANG library data");
    library(&project, "new", "new");
    stops("old", "the device implements m@2021-01-01, which is not found");
}

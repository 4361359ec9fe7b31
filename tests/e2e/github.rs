//! SARIF and annotations, as GitHub requires them.

use crate::support::{Project, Run, module};

/// The first finding's path in both formats, with the command run in `folder`.
#[track_caller]
fn path(project: &Project, folder: &str, argument: &str) -> String {
    let print = |format: &str| {
        let mut command = project.command();
        command.current_dir(project.path(folder)).args(["check", "--format", format, argument]);
        Run::of(&mut command, b"")
    };
    let place = &print("sarif").json()["runs"][0]["results"][0]["locations"][0];
    let uri = place["physicalLocation"]["artifactLocation"]["uri"].as_str().unwrap();
    let annotations = print("github").stdout;
    assert!(annotations.contains(&format!(" file={uri},")), "{uri}: {annotations}");
    uri.to_owned()
}

#[test]
fn paths_start_at_the_top_of_the_repository() {
    let project = Project::new("//- docs/empty");
    project.write("models/a.yang", module("a", "leaf x { type missing; }"));
    assert_eq!(path(&project, "models", "./a.yang"), "a.yang");
    project.git(&["init", "--quiet"]);
    let whole = project.path("models/a.yang");
    for (folder, argument) in
        [("models", "."), ("docs", "../models"), ("..", "project"), ("", whole.to_str().unwrap())]
    {
        assert_eq!(path(&project, folder, argument), "models/a.yang");
    }
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("../models/a.yang", project.path("docs/a.yang")).unwrap();
        assert_eq!(path(&project, "docs", "a.yang"), "models/a.yang");
    }
    project.git(&["init", "--quiet", "models"]);
    assert_eq!(path(&project, "", "models"), "models/a.yang");
}

#[test]
fn sarif_has_every_required_property() {
    let project = Project::new("");
    let sarif = |body: &str| {
        project.write("a.yang", module("a", body));
        project.run(&["check", "--format", "sarif"]).json()["runs"][0].take()
    };
    let run = sarif("leaf x { type missing; }");
    for pointer in [
        "/tool/driver/name",
        "/tool/driver/rules/0/id",
        "/tool/driver/rules/0/shortDescription/text",
        "/tool/driver/rules/0/fullDescription/text",
        "/tool/driver/rules/0/help/text",
        "/results/0/message/text",
        "/results/0/partialFingerprints/primaryLocationLineHash",
    ] {
        assert!(
            run.pointer(pointer).and_then(|it| it.as_str()).is_some_and(|it| !it.is_empty()),
            "{pointer}"
        );
    }
    let moved = sarif("container c;\n    leaf x { type missing; }");
    assert_eq!(
        moved["results"][0]["partialFingerprints"],
        run["results"][0]["partialFingerprints"]
    );
}

#[test]
fn sarif_past_the_limit_keeps_the_gravest_results() {
    let project = Project::new("//- yangls.toml\n[rules]\nunknown-keyword = 'hint'");
    for name in ["a", "b", "c"] {
        project.write(&format!("{name}.yang"), module(name, &"x;\n".repeat(8400)));
    }
    project.write("z.yang", module("z", "leaf x { type missing; }"));
    let run = project.run(&["check", "--format", "sarif"]);
    assert!(run.stderr.contains("25000 of 25201"), "{}", run.stderr);
    assert_eq!(run.stdout.matches("\"ruleId\"").count(), 25_000);
    assert!(run.stdout.contains("z.yang"));
}

//! `yangls check --baseline`

use crate::support::{Project, module};

const HISTORY: &str =
    "import ietf-semver { prefix s; }\nrevision 2020-01-01 { s:module-version 1.0.0; }";

fn released() -> Project {
    let project = Project::new("");
    project.write("m@1.0.0.yang", module("m", &format!("{HISTORY}\nleaf a {{ type int8; }}")));
    project.commit();
    project
}

#[test]
fn a_change_without_a_revision_is_an_error_only_with_a_baseline() {
    let project = released();
    assert_eq!(project.findings(&["--baseline", "HEAD"]), [""; 0]);
    project.write("m@1.0.0.yang", project.read("m@1.0.0.yang").replace("int8", "int16"));
    assert_eq!(project.findings(&[]), [""; 0]);
    assert_eq!(
        project.findings(&["--baseline", "HEAD"]),
        ["m@1.0.0.yang:5 revision-missing", "m@1.0.0.yang:6 breaking-change"]
    );
    assert_eq!(project.run(&["check", "--baseline", "HEAD"]).status, 1);
}

#[test]
fn the_baseline_is_found_after_the_file_is_renamed() {
    let project = released();
    std::fs::remove_file(project.path("m@1.0.0.yang")).unwrap();
    let history = HISTORY.replace("\n", "\nrevision 2021-01-01 { s:module-version 1.0.1; }\n");
    project.write(
        "m@1.0.1.yang",
        module("m", &format!("{history}\nleaf a {{ type int8; units m; }}")),
    );
    assert_eq!(
        project.findings(&["--baseline", "HEAD"]),
        ["m@1.0.1.yang:5 version-bump-too-small"]
    );
}

#[test]
fn a_change_in_a_submodule_needs_a_revision_of_its_module() {
    let project = Project::new("");
    let submodule = |body| format!("submodule s {{ belongs-to m {{ prefix m; }}\n{body} }}");
    project.write("m.yang", module("m", "include s;\nrevision 2020-01-01;"));
    project.write("s.yang", submodule("revision 2020-01-01;"));
    project.commit();
    project.write("s.yang", submodule("revision 2021-01-01; revision 2020-01-01; feature f;"));
    assert_eq!(project.findings(&["--baseline", "HEAD"]), ["m.yang:5 revision-missing"]);
}

//! What could not be checked never passes as fine.

use std::fs;

use crate::git::{break_module, released};
use crate::support::{Project, module};

/// The project is a clone that lacks what `filter` says of the tag `v1`, and whose origin is at hand.
pub fn partial_clone(filter: &str) -> Project {
    let project = Project::new("");
    let origin = |step: &str| {
        project.git(&["-C", "../origin"].into_iter().chain(step.split(' ')).collect::<Vec<_>>());
    };
    project.write("../origin/a/m.yang", released("m"));
    let steps =
        ["init -q", "config uploadpack.allowFilter true", "add .", "commit -qm 1", "tag v1"];
    steps.into_iter().for_each(origin);
    break_module(&project, "../origin/a/m.yang");
    origin("commit -qam 2");
    project.git(&["clone", "-q", "--no-local", "--filter", filter, "../origin", "."]);
    project
}

#[track_caller]
fn assert_stops(project: &Project, arguments: &[&str], cause: &str) {
    let run = project.run(arguments);
    assert_eq!((run.status, run.stdout.as_str()), (2, ""), "{run:?}");
    assert!(run.stderr.contains(cause), "{run:?}");
}

#[test]
fn a_baseline_that_a_partial_clone_lacks_stops_the_check() {
    for filter in ["blob:none", "tree:0"] {
        let project = partial_clone(filter);
        assert_stops(&project, &["check", "--baseline", "v1"], "partial clone");
        // The module is then looked for under its name.
        fs::rename(project.path("a"), project.path("b")).unwrap();
        project.write("yangls.toml", "baseline = 'v1'");
        assert_stops(&project, &["check"], "partial clone");
        // The way out that the docs give.
        project.git(&["diff", "--stat", "v1", "HEAD"]);
        assert_eq!(project.run(&["check"]).status, 1);
    }
}

#[test]
fn a_damaged_object_stops_the_check_also_if_it_is_an_import() {
    let project = Project::new("");
    project.write("t.yang", module("t", "typedef t { type int8; }"));
    project.git(&["init", "-q"]);
    project.git(&["add", "t.yang"]);
    let mut folders = fs::read_dir(project.path(".git/objects")).unwrap().flatten();
    let folder = folders.find(|it| it.file_name().len() == 2).unwrap();
    let object = fs::read_dir(folder.path()).unwrap().next().unwrap().unwrap().path();
    project.write("m.yang", module("m", "import t { prefix t; } leaf a { type t:t; }"));
    project.commit();
    project.write("m.yang", project.read("m.yang").replace("leaf a", "leaf b"));
    let bytes = fs::read(&object).unwrap();
    for length in [bytes.len() - 12, 3] {
        fs::remove_file(&object).unwrap();
        fs::write(&object, &bytes[..length]).unwrap();
        assert_stops(
            &project,
            &["check", "m.yang", "--baseline", "HEAD"],
            "t.yang: in the baseline",
        );
    }
}

#[test]
fn a_released_revision_that_cannot_be_compared_is_warned_of() {
    let unclosed = released("m").replace('}', "");
    let pointer = "version 1\noid sha256:1f\nsize 12\n".to_owned();
    for old in [unclosed, pointer, module("m", "uses gone;")] {
        let project = Project::new("");
        project.write("m.yang", &old);
        project.commit();
        project.write("m.yang", module("m", "revision 2021-01-01;"));
        let findings = project.findings(&["--baseline", "HEAD"]);
        assert!(findings.contains(&"m.yang:1 not-compared".into()), "{old}: {findings:?}");
    }
}

#[test]
fn so_is_one_that_a_filter_stored_under_an_earlier_file_name() {
    let project = Project::new("//- old/m@2020-01-01.yang\nversion 1\noid sha256:1f\nsize 12");
    project.commit();
    fs::remove_dir_all(project.path("old")).unwrap();
    for name in ["m", "new"] {
        project.write(&format!("{name}@2021-01-01.yang"), module(name, "revision 2021-01-01;"));
    }
    assert_eq!(project.findings(&["--baseline", "HEAD"]), ["m@2021-01-01.yang:1 not-compared"]);
}

#[test]
fn so_is_a_file_of_that_name_without_a_module() {
    let typo = released("m").replace("module", "modle");
    for old in ["", "// Moved.", "<html>404</html>", "module { }", &typo] {
        for name in ["m.yang", "sub/m@2020-01-01.yang", "s.yang"] {
            let project = Project::new("//- s.yang\nsubmodule s { belongs-to m { prefix m; } }");
            project.write("m.yang", module("m", "include s;"));
            let is_submodule = name == "s.yang";
            if is_submodule {
                project.write("v1/m.yang", project.read("m.yang"));
            }
            project.write(&format!("v1/{name}"), old);
            let expected = format!("{}.yang:1 not-compared", if is_submodule { "s" } else { "m" });
            let findings = project.findings(&["m.yang", "--baseline", "v1"]);
            assert_eq!(findings, [expected], "{name}: {old}");
        }
    }
}

#[cfg(unix)]
#[test]
fn a_dangling_link_in_a_baseline_folder_is_a_failure() {
    let project = Project::new("//- v1/notes.txt\ntext");
    project.write("m.yang", released("m"));
    std::os::unix::fs::symlink("gone", project.path("v1/m.yang")).unwrap();
    let run = project.run(&["check", "m.yang", "--baseline", "v1"]);
    assert!(run.status == 2 && run.stderr.contains("in the baseline"), "{run:?}");
}

#[cfg(unix)]
#[test]
fn so_is_one_in_a_commit_unless_it_leads_out_of_the_repository() {
    for (target, status) in [("gone.yang", 2), ("m.yang", 2), ("../elsewhere.yang", 0)] {
        let project = Project::new("");
        std::os::unix::fs::symlink(target, project.path("m.yang")).unwrap();
        project.commit();
        fs::remove_file(project.path("m.yang")).unwrap();
        project.write("m.yang", released("m"));
        let run = project.run(&["check", "--baseline", "HEAD"]);
        assert_eq!(
            (run.status, run.stderr.contains("leads to no file")),
            (status, status == 2),
            "{run:?}"
        );
    }
}

#[test]
fn an_earlier_revision_does_not_stand_in_for_one_that_cannot_be_read() {
    let history = |years: &[u32]| {
        module("m", &years.iter().map(|it| format!("revision {it}-01-01;")).collect::<String>())
    };
    for damaged in ["", "version 1\noid sha256:1f", "module m { description 'cut"] {
        for (name, is_hidden) in [("m@2021-01-01", true), ("m", true), ("m@2019-01-01", false)] {
            let project = Project::new("");
            project.write("old/m@2020-01-01.yang", history(&[2020]));
            project.write(&format!("old/{name}.yang"), damaged);
            project.write("new/m@2022-01-01.yang", history(&[2022, 2021, 2020]));
            let findings = project.findings(&["new", "--baseline", "old"]);
            let expected =
                Vec::from_iter(is_hidden.then_some("new/m@2022-01-01.yang:1 not-compared"));
            assert_eq!(findings, expected, "{name}: {damaged}");
            assert_eq!(project.run(&["diff", "old", "new"]).status, if is_hidden { 2 } else { 0 });
        }
    }
}

#[test]
fn a_baseline_folder_without_modules_is_warned_of() {
    let project = Project::new("//- v1/docs/notes.txt\ntext");
    project.write("m.yang", released("m"));
    let check = || project.run(&["check", "m.yang", "--baseline", "v1", "--deny-warnings"]);
    let run = check();
    assert!(run.status == 1 && run.stderr.contains("a folder without modules"), "{run:?}");
    project.write("v1/docs/other.yang", released("other"));
    assert_eq!(check().status, 0);
}

#[test]
fn a_setting_that_cannot_be_used_fails_deny_warnings() {
    let project = Project::new("//- device.xml\n<oops");
    project.write("a/m.yang", released("m"));
    assert_eq!(project.run(&["check", "--deny-warnings"]).status, 0);
    for file in ["yangls.toml", "a/yangls.toml"] {
        for setting in [
            "baseline = 'origin/main'",
            "baseline = '$YANGLS_UNSET'",
            "baseline = 1",
            "basline = 'v1'",
            "library = 'gone.xml'",
            "library = 'device.xml'",
        ] {
            project.write(file, setting);
            let run = project.run(&["check"]);
            assert!(run.status == 0 && !run.stdout.contains("no problems"), "{setting}: {run:?}");
            assert_eq!(project.run(&["check", "--deny-warnings"]).status, 1, "{setting}");
        }
        project.write(file, "");
    }
}

#[cfg(unix)]
#[test]
fn a_folder_that_cannot_be_listed_fails_every_command() {
    use std::os::unix::fs::PermissionsExt;
    use std::os::unix::process::CommandExt;

    let project = Project::new("");
    project.write("new/m.yang", released("m"));
    project.write("old/locked/m.yang", released("m"));
    let set_mode = |name, mode| {
        fs::set_permissions(project.path(name), fs::Permissions::from_mode(mode)).unwrap();
    };
    set_mode("..", 0o755);
    set_mode("old/locked", 0);
    // Root reads everything, and another user may not reach the binary where it was built.
    let is_root = fs::read_dir(project.path("old/locked")).is_ok();
    let copy = project.isolated("cp").args([env!("CARGO_BIN_EXE_yangls"), "../yangls"]).status();
    assert!(copy.unwrap().success());
    let status = |arguments: &str| {
        let mut command = project.isolated(project.path("../yangls").to_str().unwrap());
        if is_root {
            command.uid(65534);
        }
        let run = crate::support::Run::of(command.args(arguments.split(' ')), b"");
        assert!(format!("{run:?}").contains("locked"), "{run:?}");
        run.status
    };
    assert_eq!(status("check"), 1);
    for arguments in [
        "fmt --check",
        "diff old new",
        "library",
        "tags",
        "check new --baseline old",
        "check new --baseline old/locked",
    ] {
        assert_eq!(status(arguments), 2, "{arguments}");
    }
    project.write(".gitignore", "locked");
    assert_eq!(status("check"), 0);
    set_mode("old/locked", 0o755);
}
